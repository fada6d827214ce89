"""How far each chapter has come, and which of its sections it is working on."""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from nbformat import NotebookNode
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from debtbook.build.console import console, say
from debtbook.build.job import Job

# Where there is no terminal to draw bars on, such as a log: seconds between lines on one chapter.
QUIET_SECONDS = 10.0


def bars() -> Progress:
    return Progress(
        TextColumn("{task.description:12}", markup=False),
        BarColumn(bar_width=20),
        TimeElapsedColumn(),
        TextColumn("{task.fields[section]}", markup=False),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )


@contextmanager
def following(job: Job, progress: Progress) -> Iterator[Callable[[], None]]:
    """Show one job's progress. Call what this gives each time that a cell has run."""
    sections = _sections(job.notebook)
    say(f"{job.name}: executing {len(sections)} cells")
    task = progress.add_task(job.name, total=len(sections), section="Starting")
    done, last_said = 0, time.monotonic()

    def advance() -> None:
        nonlocal done, last_said
        done += 1
        if done < len(sections):
            progress.update(task, completed=done, section=sections[done])
            if progress.disable and time.monotonic() - last_said >= QUIET_SECONDS:
                say(f"{job.name}: cell {done + 1} of {len(sections)}, {sections[done]}")
                last_said = time.monotonic()

    yield advance
    progress.remove_task(task)
    say(f"{job.name}: done")


def _sections(notebook: NotebookNode) -> list[str]:
    """The heading that each code cell stands under."""
    sections, heading = [], "Starting"
    for cell in notebook.cells:
        if cell.cell_type == "code":
            sections.append(heading)
        elif headings := re.findall(r"^#{2,3} (.+)", cell.source, re.MULTILINE):
            heading = headings[-1]
    return sections
