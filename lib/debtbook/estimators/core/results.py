"""The base of every result, and the one vocabulary of hypothesis tests."""

import math
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import ClassVar

import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks


def _show(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:.4g}" if abs(value) < 1e3 else f"{value:.1f}"


def _aligned(column: pd.Series) -> pd.Series:
    """Numbers to the same decimal places, about four digits for the column's typical one."""
    if column.dtype.kind != "f":
        return column
    sizes = column.abs().loc[lambda size: (size > 0) & (size < math.inf)]
    if "pvalue" in str(column.name) or sizes.empty:
        places = 4
    elif (sizes % 1 == 0).all():
        places = 0
    elif (places := max(3 - math.floor(math.log10(sizes.median())), 1)) > 7:
        return column
    return column.map(f"{{:.{places}f}}".format, na_action="ignore")


class Result(ABC):
    """A labelled result that prints well and gives a tidy table.

    Subclasses are ``@dataclass(frozen=True, repr=False, eq=False)``.
    """

    title: ClassVar[str] = "Result"

    @abstractmethod
    def tidy(self) -> pd.DataFrame:
        """The main numbers, one row for each."""

    def heading(self) -> str:
        """The first line of the printed result."""
        return self.title

    def details(self) -> Mapping[str, object]:
        """Short facts, such as the number of observations, printed under the heading."""
        return {}

    def caution(self) -> str:
        """Why the usual p-value or interval is unreliable at this size, and the call to use."""
        return ""

    def _details_line(self) -> str:
        return "; ".join(f"{name}: {_show(value)}" for name, value in self.details().items())

    def __repr__(self) -> str:
        table = self.tidy().to_string(float_format=_show, na_rep="")
        caution = textwrap.fill(f"Caution: {self.caution()}", 100) if self.caution() else ""
        return "\n".join(filter(None, [self.heading(), self._details_line(), table, caution]))

    def _repr_html_(self) -> str:
        shown = self.tidy().apply(_aligned)
        if shown.index.nlevels == shown.columns.nlevels == 1:
            # pandas gives the index's name a row of its own, but puts the columns' in the corner.
            shown = shown.rename_axis(index=None, columns=shown.index.name)
        table = shown.to_html(float_format=_show, na_rep="", border=0, max_rows=40)
        caution = self.caution() and f"<p><strong>Caution:</strong> {escape(self.caution())}</p>"
        return (
            f'<div class="db-result"><p><strong>{escape(self.heading())}</strong><br>'
            f'{escape(self._details_line())}</p><div class="db-scroll">{table}</div>{caution}</div>'
        )


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class HypothesisTest(Result):
    """The outcome of a test.

    Attributes
    ----------
    name, null
        The test and its null hypothesis, in words.
    stat, pvalue
        The statistic and its p-value, which is NaN where only critical values are known.
    critical_values
        Critical values by level, such as ``{0.05: -2.86}``.
    tail
        ``"right"`` if large statistics reject, ``"left"`` if small ones do.
    df, lags, nobs
        Degrees of freedom, lags and usable observations, where they apply.
    caveat
        Why the p-value is unreliable at this size, if we know that it is, and the call to use.
    """

    name: str
    null: str
    stat: float
    pvalue: float = float("nan")
    critical_values: Mapping[float, float] = field(default_factory=dict)
    tail: str = "right"
    df: int | tuple[int, int] | None = None
    lags: int | None = None
    nobs: int | None = None
    caveat: str = ""

    def rejects(self, level: float = 0.05) -> bool:
        """Whether the null is rejected: by the p-value, else by the critical value."""
        checks.level(level)
        if pd.notna(self.pvalue):
            return bool(self.pvalue < level)
        if level not in self.critical_values:
            raise DebtbookError(
                f"{self.name} has no critical value at level {level}. "
                f"Use one of {sorted(self.critical_values)}."
            )
        bound = self.critical_values[level]
        return bool(self.stat < bound if self.tail == "left" else self.stat > bound)

    @property
    def rejects_at(self) -> float:
        """The smallest known level at which the null is rejected, or 1 if there is none."""
        if pd.notna(self.pvalue):
            return float(self.pvalue)
        return min((level for level in self.critical_values if self.rejects(level)), default=1.0)

    def heading(self) -> str:
        return self.name

    def caution(self) -> str:
        return self.caveat

    def details(self) -> Mapping[str, object]:
        facts = {"null": self.null, "df": self.df, "lags": self.lags, "observations": self.nobs}
        return {name: value for name, value in facts.items() if value is not None}

    def tidy(self) -> pd.DataFrame:
        row = {"stat": self.stat, "pvalue": self.pvalue}
        row |= {f"critical {100 * at:g}%": cv for at, cv in sorted(self.critical_values.items())}
        return pd.DataFrame([row], index=pd.Index([self.name], name="test"))
