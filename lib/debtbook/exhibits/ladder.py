"""The ladder: from the paper's text on revised data to our best account of what was computed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from markupsafe import Markup

from debtbook.errors import DebtbookError
from debtbook.exhibits.causes import is_match
from debtbook.exhibits.cells import Key
from debtbook.exhibits.checks import Check
from debtbook.exhibits.layout import like_printed
from debtbook.exhibits.markup import render
from debtbook.exhibits.report import PAPER_SOURCES, Run
from debtbook.exhibits.results import Row, recorded, stored

MAIN, RECONSTRUCTION = "main run", "reconstruction"
KEPT_AS = "ladder"


@dataclass(frozen=True)
class Reading:
    """One way to read a paper, told by what it changes in the main run.

    Attributes
    ----------
    headline
        The estimates that the ladder shows, by heading.
    cells
        By table, the cells that take the place of the main run's. The others stay.
    claims
        Likewise the tests of the claims. They are reported for the reconstruction only.
    """

    headline: Mapping[str, Any]
    cells: Mapping[str, Mapping[Key, Any]] = field(default_factory=dict)
    claims: Mapping[str, Check] = field(default_factory=dict)


@dataclass(frozen=True)
class Step:
    """A row of the ladder.

    Attributes
    ----------
    name, chosen
        What the step changes, and how we came to choose it.
    source
        ``"bundled"`` or ``"archive"``. A run on other data shows the step from the record.
    reading
        Computes the step. It is called only on the step's own source, or on a user's data if
        the step is the last of its role.
    role
        ``MAIN`` or ``RECONSTRUCTION``, if the step is one of the two runs that are counted.
    """

    name: str
    chosen: str
    source: str
    reading: Callable[[], Reading]
    role: str = ""

    def __post_init__(self) -> None:
        if self.source not in PAPER_SOURCES or self.role not in ("", MAIN, RECONSTRUCTION):
            raise DebtbookError(
                f"The step {self.name!r} needs the source 'bundled' or 'archive', and as its role "
                "MAIN, RECONSTRUCTION or none."
            )


@dataclass(frozen=True)
class Rung:
    """A step as shown: computed in this run if ``live``, else recorded, or None if it is not."""

    step: Step
    found: Row | None
    live: bool
    data: str


def climb(steps: Sequence[Step], run: Run, judge: Callable[[Reading], list[Row]]) -> list[Rung]:
    """Each step, computed or recorded. On outside data the two counted runs follow again."""

    def computed(step: Step) -> Rung:
        rows = judge(reading := step.reading())
        found = {"step": step.name, **{k: stored(v) for k, v in reading.headline.items()}}
        found["matches"], found["printed"] = str(sum(map(is_match, rows))), str(len(rows))
        found["uncomputed"] = str(sum(not row["replicated"] for row in rows))
        return Rung(step, found, True, run.label)

    def from_record(step: Step) -> Rung:
        record = recorded(run.chapter, step.source)
        rows = {row["step"]: row for row in record.kept.get(KEPT_AS, [])} if record else {}
        data = "the archive" if step.source == "archive" else "the bundled data"
        return Rung(step, rows.get(step.name), False, data)

    rungs = [computed(s) if s.source == run.source else from_record(s) for s in steps]
    if run.source not in PAPER_SOURCES:
        for role, step in {step.role: step for step in steps if step.role}.items():
            rungs.append(computed(replace(step, name=f"The {role}, on your data", chosen="")))
    return rungs


def ladder_html(rungs: Sequence[Rung], printed: Mapping[str, str]) -> Markup:
    """``printed`` has the paper's value under each heading, whose precision ours take."""
    return render("ladder", rungs=rungs, printed=printed, like_printed=like_printed)
