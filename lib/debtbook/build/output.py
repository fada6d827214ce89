"""The output folder: work is done beside the site, which is replaced only by a whole one."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from filelock import FileLock, Timeout

from debtbook.build.ledger import Ledger
from debtbook.errors import DebtbookError
from debtbook.exhibits.results import Results, write_whole

# This file in a site says that we made it, and whether it is the "book" or a "run".
_MARKER = ".debtbook-site"


@dataclass(frozen=True)
class Output:
    """The parts of an output folder."""

    root: Path

    @property
    def site(self) -> Path:
        return self.root / "html"

    @property
    def results(self) -> Path:
        return self.root / "results"

    @property
    def work(self) -> Path:
        return self.root / ".debtbook"

    @property
    def store(self) -> Path:
        return self.work / "executed"

    @property
    def stage(self) -> Path:
        return self.work / "stage"

    @property
    def kind(self) -> str:
        marker = self.site / _MARKER
        return marker.read_text(encoding="utf-8") if marker.is_file() else ""

    @cached_property
    def ledger(self) -> Ledger:
        return Ledger(self.root, self.work / "written.json")

    def publish(self, built: Path, kind: str) -> None:
        """Put a finished site in the place of the last one, with what must outlive that."""
        (built / _MARKER).write_text(kind, encoding="utf-8")
        new = _files_for(self.site, built)
        if self.site.exists():
            # Runs of several chapters share a site, whereas a book is whole.
            self._carry_over(self.site, built, keep_ours=kind == "run")
        self.ledger.announce(new)
        if self.site.exists():
            self.site.rename(self.work / "previous")
        built.rename(self.site)

    def _carry_over(self, folder: Path, built: Path, *, keep_ours: bool) -> None:
        for old in sorted(folder.iterdir()):
            new = built / old.name
            if old.is_dir() and not old.is_symlink() and not new.is_file():
                new.mkdir(exist_ok=True)
                self._carry_over(old, new, keep_ours=keep_ours)
            elif not os.path.lexists(new):
                if keep_ours or not self.ledger.is_ours(old):
                    shutil.copy2(old, new, follow_symlinks=False)
            elif old.name != _MARKER and not self.ledger.is_free(old, new):
                self.ledger.set_aside(old)

    def write_notebook(self, name: str, text: str) -> None:
        """Write a chapter's executed notebook."""
        write_whole(new := self.stage / "notebook.ipynb", text)
        self.ledger.put_beside(self.root / "notebooks" / f"{name}.ipynb", new)

    def write_results(self, name: str, results: Results) -> None:
        """Replace a chapter's results files, and clear away those that this run lacks."""
        results.write(staged := self.stage / "results" / name, name)
        self.ledger.put(files := _files_for(self.results, staged))
        for pattern in (
            f"kept/{name}/*",
            f"reconstruction/kept/{name}/*",
            f"reconstruction/**/{name}",
        ):
            for outdated in sorted(set(self.results.glob(f"{pattern}.csv")) - set(files)):
                self.ledger.remove(outdated)

    def tidy(self) -> None:
        """Clear what an ended build left, restoring the site if it ended between two renames."""
        previous = self.work / "previous"
        if previous.exists() and not self.site.exists():
            previous.rename(self.site)
        for folder in (previous, self.stage):
            shutil.rmtree(folder, ignore_errors=True)


def _files_for(target: Path, folder: Path) -> dict[Path, Path]:
    """A folder's files, by their places in another."""
    return {target / path.relative_to(folder): path for path in folder.rglob("*") if path.is_file()}


@contextmanager
def open_output(root: Path) -> Iterator[Output]:
    """The folder, for one build at a time. A site that we did not make is never replaced."""
    output = Output(root)
    if output.site.exists() and not output.kind and any(output.site.rglob("*")):
        raise DebtbookError(
            f"{output.site} holds files that debtbook did not make. Move them or use another --out."
        )
    try:
        output.work.mkdir(parents=True, exist_ok=True)
        held = FileLock(output.work / "lock").acquire(timeout=0)
    except Timeout:
        raise DebtbookError(f"Another build is writing to {root}. Wait for it to end.") from None
    except OSError as error:
        raise DebtbookError(
            f"Cannot write to {root}: {error.strerror}. Use another --out."
        ) from error
    with held:
        output.tidy()
        try:
            yield output
        finally:
            output.ledger.report()
            output.tidy()
