"""The two sides of a table's cell: what the paper prints and what we estimate."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from statistics import NormalDist
from typing import Any

import pandas as pd

NUMERIC_KINDS = ("coefficient", "statistic", "pvalue", "share", "correlation", "other")
# A "given" number, such as a normalisation or a tabulated critical value, is shown but not judged.
KINDS = (*NUMERIC_KINDS, "date", "text", "given")
Key = tuple[str, str]


def normal_pvalue(ratio: float) -> float:
    """The two-sided p-value of a t-ratio."""
    return 2 * NormalDist().cdf(-abs(ratio))


def decimals(text: str) -> int:
    """The decimal places of a printed number: 2 for ``0.50``, 5 for ``1.2e-4``."""
    return -int(Decimal(text).as_tuple().exponent)


@dataclass(frozen=True)
class Printed:
    """A number as the paper prints it. The text keeps its precision.

    ``significant`` is the decision that it carries at the paper's level, if any.
    ``beneath`` names the column of the statistic under which a p-value is printed.
    ``like`` is a printed number that lends its precision to a cell which the paper lacks.
    """

    row: str
    column: str
    text: str
    kind: str
    panel: str = ""
    stars: str = ""
    se: str = ""
    t: str = ""
    significant: bool | None = None
    beneath: str = ""
    note: str = ""
    like: str = ""

    @property
    def key(self) -> Key:
        return self.row, self.column

    @property
    def std_error(self) -> float | None:
        """The printed standard error, or the one that the printed t-ratio implies."""
        if self.se:
            return float(self.se)
        return abs(float(self.text) / float(self.t)) if self.t and float(self.t) else None


@dataclass(frozen=True)
class Estimate:
    """Our number for one cell.

    Attributes
    ----------
    value
        A number, a period or a word.
    se, pvalue
        Its standard error and p-value, where it has them.
    rejects_at
        For a test known only by critical values: the smallest level that rejects, or 1.
    note
        Shown under the table and in the results file.
    stand_in
        Why the number comes from another sample or series than the paper's. It is then shown,
        but gets no verdict.
    simulation_error
        For a simulated number, the standard error of its gap from the printed one.
    """

    value: Any
    se: float | None = None
    pvalue: float | None = None
    rejects_at: float | None = None
    note: str = ""
    stand_in: str = ""
    simulation_error: float = 0.0

    def significant(self, level: float) -> bool | None:
        """The decision at a level, or None if the estimate carries none."""
        if self.pvalue is not None:
            return bool(self.pvalue < level)
        if self.rejects_at is not None:
            return bool(self.rejects_at <= level)
        return normal_pvalue(self.value / self.se) < level if self.se else None


@dataclass(frozen=True)
class NotComputed:
    """A cell that the data at hand cannot give. The reason names what is missing."""

    reason: str


def table_row(name: str, cells: Mapping[Any, Any] | pd.Series, prefix: str = "") -> dict[Key, Any]:
    """One row of a table's cells, from values by column."""
    return {(name, f"{prefix}{column}"): cell for column, cell in cells.items()}


def _known(number: float | None) -> float | None:
    return None if number is None or not math.isfinite(number) else float(number)


def as_estimate(supplied: Any) -> Estimate | NotComputed:
    """Read a plain value, a test's result or an ``Estimate``. NaN is not computed."""
    if isinstance(supplied, NotComputed):
        return supplied
    if hasattr(supplied, "stat"):
        supplied = Estimate(supplied.stat, pvalue=supplied.pvalue, rejects_at=supplied.rejects_at)
    elif not isinstance(supplied, Estimate):
        supplied = Estimate(supplied)
    value = supplied.value
    if pd.isna(value) or (isinstance(value, float) and math.isinf(value)):
        return NotComputed(supplied.note or "The estimate is not defined on these data.")
    return Estimate(
        str(value) if isinstance(value, str | pd.Period) else float(value),
        _known(supplied.se),
        _known(supplied.pvalue),
        _known(supplied.rejects_at),
        supplied.note,
        supplied.stand_in,
        _known(supplied.simulation_error) or 0.0,
    )
