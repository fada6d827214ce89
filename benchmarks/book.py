"""The book and its chapters against pages that only import the library, built from nothing."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import yaml

from benchmarks.measure import Row
from debtbook.contents import chapter_names
from debtbook.paths import BOOK_VARIABLE, book_root

BOOK_RATIO, RERUN_RATIO, REBUILD_SHARE = 3, 2, 0.05
MOST_MEGABYTES = 1000

_EMPTY_CHAPTER = """\
# %% [markdown]
# # {name}

# %% tags=["parameters"]
quick = False

# %%
from debtbook import estimators
from debtbook.notebook import open_page

page = open_page("{name}", globals())
"""


def _empty_book(root: Path) -> Path:
    (root / "chapters").mkdir(parents=True)
    shutil.copy(book_root() / "_config.yml", root)
    (root / "chapters" / "index.md").write_text("# Empty\n")
    for name in chapter_names():
        (root / "chapters" / f"{name}.py").write_text(_EMPTY_CHAPTER.format(name=name))
    chapters = [{"file": f"chapters/{name}"} for name in chapter_names()]
    toc = {"format": "jb-book", "root": "chapters/index", "chapters": chapters}
    (root / "_toc.yml").write_text(yaml.safe_dump(toc))
    return root


@dataclass(frozen=True, order=True)
class _Cost:
    """Seconds by the clock, and the most memory that all of a command's processes held at once."""

    seconds: float
    megabytes: float


def _cost(book: Path, *arguments: str | Path) -> _Cost:
    command = [sys.executable, "-m", "debtbook", *map(str, arguments)]
    # The targets are for two cores.
    environment = os.environ | {BOOK_VARIABLE: str(book), "LOKY_MAX_CPU_COUNT": "2"}
    start, most = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as log:
        build = psutil.Popen(command, env=environment, stdout=log, stderr=log)
        while build.poll() is None:
            with suppress(psutil.NoSuchProcess, psutil.TimeoutExpired):
                family = [build, *build.children(recursive=True)]
                most = max(most, sum(process.memory_info().rss for process in family))
                build.wait(0.1)
        if build.returncode:
            log.seek(0)
            sys.exit(log.read())
    return _Cost(time.perf_counter() - start, most / 1e6)


def _against(job: str, cost: _Cost, baseline: _Cost, limit: float) -> Row:
    ratio = cost.seconds / baseline.seconds
    found = f"{cost.seconds:.1f} s, {ratio:.2g}× as long, {cost.megabytes:.0f} MB"
    passed = ratio <= limit and cost.megabytes <= MOST_MEGABYTES
    return Row([job, found, f"{limit:g}×, {MOST_MEGABYTES} MB"], passed)


def book_rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        empty = _empty_book(folder / "empty")
        # Twice, so that the baseline does not pay for a cold disk.
        baseline = min(_cost(empty, "build", "--out", folder / turn) for turn in "ab")
        yield Row(["Five chapters that only import the library", f"{baseline.seconds:.1f} s", ""])
        whole, again = (_cost(book_root(), "build", "--out", folder / "book") for _ in range(2))
        yield _against("The book", whole, baseline, BOOK_RATIO)
        yield _against("The book again, against its first build", again, whole, REBUILD_SHARE)


def rerun_rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def rerun(book: Path, name: str) -> _Cost:
            """The better of two, each into an empty folder."""
            outs = (tempfile.mkdtemp(dir=folder) for _ in range(2))
            return min(_cost(book, "run", name, "--quick", "--out", out) for out in outs)

        baseline = rerun(_empty_book(folder / "empty"), chapter_names()[0])
        yield Row(["A page that only imports the library", f"{baseline.seconds:.1f} s", ""])
        for name in chapter_names():
            yield _against(f"{name} --quick", rerun(book_root(), name), baseline, RERUN_RATIO)
