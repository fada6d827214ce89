"""Printed numbers, verdicts, and side-by-side tables and figures."""

from debtbook.exhibits.cells import Estimate, NotComputed, table_row
from debtbook.exhibits.checks import Check
from debtbook.exhibits.ladder import MAIN, RECONSTRUCTION, Reading, Step
from debtbook.exhibits.questions import DOES_NOT_APPLY, INCONCLUSIVE, Finding
from debtbook.exhibits.style import (
    COLOURS,
    DASHES,
    DIVERGING,
    GREY,
    INK,
    OURS,
    PRINTED,
    SEQUENTIAL,
    canvas,
    years,
)
from debtbook.exhibits.verdicts import Verdict

__all__ = [
    "COLOURS",
    "DASHES",
    "DIVERGING",
    "DOES_NOT_APPLY",
    "GREY",
    "INCONCLUSIVE",
    "INK",
    "MAIN",
    "OURS",
    "PRINTED",
    "RECONSTRUCTION",
    "SEQUENTIAL",
    "Check",
    "Estimate",
    "Finding",
    "NotComputed",
    "Reading",
    "Step",
    "Verdict",
    "canvas",
    "table_row",
    "years",
]
