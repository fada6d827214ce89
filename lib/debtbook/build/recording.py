"""Our committed estimates: rewriting them, and finding where a run has drifted from them."""

import math
from collections.abc import Iterator, Sequence
from operator import itemgetter
from pathlib import Path

from debtbook import contents
from debtbook.build.commands import editions
from debtbook.build.edition import Edition
from debtbook.build.job import prepare
from debtbook.build.output import open_output
from debtbook.data import has_archive
from debtbook.errors import DebtbookError
from debtbook.exhibits.causes import place
from debtbook.exhibits.report import PAPER_SOURCES
from debtbook.exhibits.results import Results, Row, recorded, recorded_folder
from debtbook.exhibits.text import is_number

# Room for another processor's rounding and an optimiser's last step; far below any printed digit.
RELATIVE_TOLERANCE = 1e-4
ABSOLUTE_TOLERANCE = 1e-6
# Sentences that quote rounded numbers could flip a digit; the outcome beside them is compared.
_UNCOMPARED = ("evidence", "sound_evidence", "to_date_evidence")
# A record in format 1 says nothing of these.
_ADDED = {"cause", "sound", "to_date"}


def _paper_runs(chapters: Sequence[str], data: str, out: Path) -> list[Edition]:
    if data not in PAPER_SOURCES:
        raise DebtbookError(f"Estimates are recorded on 'bundled' or 'archive', not {data!r}.")
    names = [contents.known_chapter(name) for name in chapters or contents.chapter_names()]
    jobs = [prepare(name, data) for name in names if data == "bundled" or has_archive(name)]
    with open_output(out) as output:
        return editions(jobs, output)


def record(chapters: Sequence[str], data: str, out: Path) -> list[str]:
    """Rewrite the record of the chapters, or of all, and return their names."""
    runs = _paper_runs(chapters, data, out)
    for edition in runs:
        edition.report.results.write(recorded_folder(data), edition.name)
    return [edition.name for edition in runs]


def check(chapters: Sequence[str], data: str, out: Path) -> list[str]:
    """Return the chapters' names if they give their recorded estimates; else say where not."""
    runs = _paper_runs(chapters, data, out)
    if found := [line for edition in runs for line in drift(edition)]:
        more = [f"... and {len(found) - 20} more."] if len(found) > 20 else []
        fix = f"If the change is meant, run: debtbook record --data {data}"
        raise DebtbookError("\n".join(["The estimates have drifted.", *found[:20], *more, fix]))
    return [edition.name for edition in runs]


def drift(edition: Edition) -> list[str]:
    """One line for each difference between a run and its record."""
    record = recorded(edition.name, edition.report.run.source)
    if record is None:
        return [f"{edition.name}: nothing is recorded."]
    return [f"{edition.name}: {line}" for line in differences(record, edition.report.results)]


def differences(old: Results, new: Results) -> Iterator[str]:
    # The order in which a chapter makes its exhibits is no result.
    yield from _rows("cells", *(sorted(one.cells, key=place) for one in (old, new)))
    by_key = itemgetter("exhibit", "key")
    yield from _rows("claims", *(sorted(one.checks, key=by_key) for one in (old, new)))
    for name in sorted(old.kept.keys() | new.kept.keys()):
        yield from _rows(name, old.kept.get(name, []), new.kept.get(name, []))
    if old.reconstruction or new.reconstruction:
        others = old.reconstruction or Results(), new.reconstruction or Results()
        yield from (f"reconstruction: {line}" for line in differences(*others))


def _rows(what: str, old: Sequence[Row], new: Sequence[Row]) -> Iterator[str]:
    if len(old) != len(new):
        yield f"{len(old)} rows of {what} are recorded, and the run gives {len(new)}."
        return
    for before, after in zip(old, new, strict=True):
        for column in sorted((before.keys() | after.keys() - _ADDED).difference(_UNCOMPARED)):
            was, now = before.get(column, ""), after.get(column, "")
            if not _same(was, now):
                where = ", ".join(list(before.values())[: 2 if what == "claims" else 3])
                yield f"{where}: {column} was {was!r} and is {now!r}."


def _same(was: str, now: str) -> bool:
    if is_number(was) and is_number(now):
        return math.isclose(
            float(was), float(now), rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE
        )
    return was == now
