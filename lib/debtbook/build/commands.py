"""The whole book, or one chapter, from sources to site."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from debtbook import contents
from debtbook.build import rendering, staging
from debtbook.build.bibliography import bibliography
from debtbook.build.console import say, warn
from debtbook.build.downloads import download
from debtbook.build.edition import Edition, assemble
from debtbook.build.executing import execute_all
from debtbook.build.job import Job, prepare
from debtbook.build.output import Output, open_output
from debtbook.build.receipt import Receipt
from debtbook.data.loading import Paths
from debtbook.data.reach import account
from debtbook.data.series import declared

DEFAULT_OUT = Path("_build")


def editions(
    jobs: Sequence[Job], output: Output, meanwhile: Callable[[], None] = lambda: None
) -> list[Edition]:
    """Execute what has changed, and pass on what the data and the cells warn of."""
    for job in jobs:
        if job.dataset is not None:
            for note in job.dataset.notes:
                warn(f"{job.name}: {note}")
            if job.dataset.laid_over:
                for line in account(job.dataset, declared(job.name)):
                    say(f"{job.name}: {line}")
            if job.dataset.saved_at:
                say(f"{job.name}: --data {job.dataset.saved_at} repeats this run offline.")
    executions = execute_all(jobs, output.store, meanwhile)
    assembled = [assemble(job, executions[job.name]) for job in jobs]
    for edition in assembled:
        told = edition.job.dataset.notes if edition.job.dataset else ()
        added = [note for note in edition.report.run.notes if note not in told]
        for warning in (*added, *edition.warnings):
            warn(f"{edition.name}: {warning}")
        if edition.paper and (end := edition.report.run.scoring_end):
            say(f"{edition.name}: the data run past the paper's end. --end {end} scores them.")
    return assembled


def build_book(*, data: str = "bundled", out: Path = DEFAULT_OUT, quick: bool = False) -> Path:
    """Build ``out/html`` and ``out/results``, and return the site's first page."""
    with open_output(Path(out)) as output:
        jobs = [prepare(name, str(data), quick) for name in contents.notebook_names()]
        _make(output, jobs, "book")
        return output.site / "index.html"


def run_chapter(
    chapter: str,
    *,
    data: str = "bundled",
    parameters: Mapping[str, Any] | None = None,
    out: Path | None = None,
    quick: bool = False,
    update: Paths = (),
) -> Path:
    """Write one chapter's page, notebook and results, and return the page.

    They go to ``out``, or to ``runs/<chapter>`` inside a folder that is the whole book's.
    """
    job = prepare(contents.known_notebook(chapter), str(data), quick, parameters, update)
    root = Path(out or DEFAULT_OUT)
    if out is None or Output(root).kind == "book":
        root = root / "runs" / chapter
    with open_output(root) as output:
        _make(output, [job], "run")
        return output.site / "chapters" / f"{chapter}.html"


def _make(output: Output, jobs: Sequence[Job], kind: str) -> None:
    receipt = Receipt(output, jobs)
    executed = editions(jobs, output, rendering.get_ready)
    if receipt.is_met(kind):
        say("The site is up to date")
        return
    say("Rendering the site")
    if kind == "book":
        staging.stage_book(output.stage, executed)
    else:
        staging.stage_run(output.stage, *executed)
    output.publish(rendering.render(output.stage), kind)
    entries = bibliography().entries
    for edition in executed:
        output.write_notebook(edition.name, download(edition, entries, outputs=True))
        if edition.paper:
            output.write_results(edition.name, edition.report.results)
    receipt.keep(kind)
