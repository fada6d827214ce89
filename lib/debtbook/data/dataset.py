"""A chapter's observations as a tidy table, and the shapes that estimators take."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from debtbook.errors import DebtbookError

COLUMNS = ["series", "country", "period", "value"]
JOIN_COLUMNS = ["series", "country", "period", "older", "newer", "gap", "method", "older_source"]
ORIGIN_COLUMNS = ["series", "country", "update", "first", "last", "factor"]
UPDATED = "updated"


def tidy(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Stack frames that have the four tidy columns; sort them and drop missing values."""
    table = pd.concat([part[COLUMNS] for part in parts]).dropna(subset="value")
    table = table.astype({"series": str, "country": str, "period": str, "value": float})
    return table.sort_values(COLUMNS[:3], ignore_index=True)


def from_wide(series: str, wide: pd.DataFrame) -> pd.DataFrame:
    """Tidy rows of one series, from a frame with periods down and countries across."""
    rows = wide.rename_axis(index="period", columns="country").stack().rename("value")
    return tidy([rows.reset_index().assign(series=series)])


def period_index(labels: Iterable[str]) -> pd.PeriodIndex:
    """Periods from tidy labels of one frequency: ``1999``, ``1999Q1`` or ``1999-01``."""
    texts = list(labels)
    frequency = "Q" if "Q" in texts[0] else "M" if "-" in texts[0] else "Y"
    return pd.PeriodIndex(texts, freq=frequency, name="period")


@dataclass(frozen=True, eq=False)
class Dataset:
    """The observations that a chapter runs on.

    Attributes
    ----------
    table
        The tidy table: ``series``, ``country``, ``period`` (text) and ``value``.
    source
        ``"bundled"``, ``"archive"``, ``"latest"``, ``"file"`` or ``"updated"``.
    label
        The source in words for the page. It holds no local path.
    notes
        What the reader should know, such as a stale series or the gap at a splice.
        A note may quote a user's file, so it is plain text, never markup.
    joins
        One row for each splice of current data to older ones: ``series``, ``country``, the
        ``period`` in which they are compared, the ``older`` and ``newer`` values there, their
        ``gap`` (newer less older), the ``method`` (``"ratio"``, ``"shift"`` or ``"none"``) that
        adjusted the history, and the ``older_source``.
    saved_at
        The folder that holds the providers' replies, which repeats the run offline.
    laid_over
        The data before any update; None if there was none.
    origins
        What each update supplied: ``series``, ``country``, the ``update`` in words, its ``first``
        and ``last`` periods, and the ``factor`` that it was divided by to change its base.
    """

    table: pd.DataFrame
    source: str
    label: str
    notes: tuple[str, ...] = ()
    joins: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=JOIN_COLUMNS))
    saved_at: Path | None = None
    laid_over: "Dataset | None" = None
    origins: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=ORIGIN_COLUMNS))

    @property
    def base(self) -> str:
        """The source, or the one that the updates were laid over."""
        return (self.laid_over or self).source

    def has(self, *series: str) -> bool:
        """Whether each of the series has any observation."""
        return set(series) <= set(self.table["series"].unique())

    def wide(self, series: str, countries: Sequence[str] | None = None) -> pd.DataFrame:
        """One series: every period from first to last down, countries across, NaN where absent."""
        rows = self.table[self.table["series"] == series]
        if rows.empty:
            held = ", ".join(self.table["series"].unique())
            raise DebtbookError(f"The data have no series {series!r}, only {held}. Add it.")
        wide = rows.pivot(index="period", columns="country", values="value")
        if countries is not None:
            if absent := [code for code in countries if code not in wide.columns]:
                raise DebtbookError(
                    f"Series {series!r} has no data for {', '.join(absent)}. "
                    f"Choose countries among {', '.join(wide.columns)}."
                )
            wide = wide[list(countries)].dropna(how="all")
        wide.index = period_index(wide.index)
        return wide.reindex(pd.period_range(wide.index.min(), wide.index.max(), name="period"))

    def country(self, country: str, series: Sequence[str]) -> pd.DataFrame:
        """One country: periods down, series of one frequency across."""
        columns = {name: self.wide(name, [country])[country] for name in series}
        return pd.concat(columns, axis=1, sort=True)

    def panel(self, series: Sequence[str], countries: Sequence[str] | None = None) -> pd.DataFrame:
        """Series of one frequency across, indexed by (country, period), NaN where absent.

        The countries are those of the first series, which must have all that are asked for.
        """
        first = self.wide(series[0], countries)
        wide = pd.concat({name: self.wide(name) for name in series}, axis=1, sort=True)
        wide = wide.reindex(columns=pd.MultiIndex.from_product([series, first.columns]))
        blocks = {code: wide.xs(code, axis=1, level=1) for code in first.columns}
        return pd.concat(blocks, names=["country", "period"])

    def to_csv(self) -> str:
        """The tidy table as CSV text."""
        return str(self.table[COLUMNS].to_csv(index=False, lineterminator="\n"))
