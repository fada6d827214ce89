"""A run's countries, groups and periods, and the edition of the stocks that it uses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.lesson import Lesson

from .source import Source, read

PAPERS_END = pd.Period("2011Q2")
# The years of the paper's sample that the bundled stand-in covers.
STAND_IN = pd.Period("1981"), pd.Period("2011")
SHORTEST = {"Q": 24, "Y": 10}
SIDES = ("before", "after")
# A year's GDP is four quarters', so debt in percent of a quarter's is four times as large.
QUARTERS = 4
NO_GROUP = "This group needs two countries or more, and the South with Germany needs Germany."


@dataclass(frozen=True, eq=False)
class Study:
    """What is estimated on what. A group with fewer than two countries is left out."""

    source: Source
    groups: dict[str, list[str]]
    south: list[str]
    start: pd.Period
    end: pd.Period
    split: int
    other_splits: list[int]
    stocks: str
    dating: str
    seasonal: bool

    @property
    def euro(self) -> list[str]:
        return self.groups["EMU"]

    @property
    def regions(self) -> dict[str, list[str]]:
        """The groups of Table 1."""
        return self._among("EMU", "North", "South", "Non-EMU")

    @property
    def camps(self) -> dict[str, list[str]]:
        """The groups of Table 3, in which Germany goes with the South."""
        return self._among("EMU", "North without DE", "South with DE", "Non-EMU")

    def periods(self, split: int = 0) -> dict[str, slice]:
        """The whole sample, and its parts before a year and from it on."""
        first = pd.Period(str(split or self.split), "Y").asfreq(self.source.frequency, "start")
        return {
            "whole": slice(self.start, self.end),
            "before": slice(self.start, first - 1),
            "after": slice(first, self.end),
        }

    def can_split(self, year: int) -> bool:
        lengths = [(span.stop - span.start).n + 1 for span in self.periods(year).values()]
        return bool(min(lengths) >= SHORTEST[self.source.frequency])

    def debt_ratio(self, stocks: str) -> pd.DataFrame:
        """The run's ratio, from another edition of the stocks."""
        return self.source.ratio(self.source.debt(stocks, self.dating, seasonal=self.seasonal))

    def _among(self, *names: str) -> dict[str, list[str]]:
        return {name: self.groups[name] for name in names if name in self.groups}


def of_run(
    page: Lesson,
    countries: Sequence[str],
    north: Sequence[str],
    south: Sequence[str],
    splits: Sequence[int],
    stocks: str,
    dating: str,
    seasonal: bool,
) -> Study:
    """Check the parameters against the data. The first of ``splits`` is the main one."""
    known = page.data.wide("net_exports").columns
    countries = page.countries(countries, known)
    north, south = ([c for c in page.countries(g, known) if c in countries] for g in (north, south))
    groups, source = grouped(countries, north, south), read(page.data, countries)
    if not source.quarterly:
        page.stand_in("Annual data stand in for the paper's quarterly panel.")
    _require_choices(source, splits, stocks, dating)
    ratio = source.ratio(source.debt(source.newest if stocks == "auto" else stocks, dating))
    start, end = _sample(page, ratio.index.intersection(source.net_exports.dropna().index))
    stocks = _automatic(source, end) if stocks == "auto" else stocks
    split, others = splits[0], list[int]()
    study = Study(source, groups, south, start, end, split, others, stocks, dating, seasonal)
    if not study.can_split(split):
        raise DebtbookError(
            f"The sample {start} to {end} is too short to split in {split}: each side needs "
            f"{SHORTEST[source.frequency]} {unit(source)}s. Move start, end or split."
        )
    others += filter(study.can_split, splits[1:])
    return study


def grouped(countries: list[str], north: list[str], south: list[str]) -> dict[str, list[str]]:
    euro = north + south
    if set(north) & set(south) or len(euro) < 2:
        raise DebtbookError(
            "The chapter needs two euro countries or more, each in either north or south but not "
            "in both. Change countries, north or south."
        )
    groups = {
        "EMU": euro,
        "Non-EMU": [code for code in countries if code not in euro],
        "North": north,
        "South": south,
        "North without DE": [code for code in north if code != "DE"],
        "South with DE": [code for code in euro if code in [*south, "DE"] and "DE" in euro],
    }
    return {name: codes for name, codes in groups.items() if len(codes) > 1}


def _require_choices(source: Source, splits: Sequence[int], stocks: str, dating: str) -> None:
    if source.newest not in source.stocks:
        raise DebtbookError("Some countries have no stocks of debt. Add them, or use fewer.")
    for name, value, choices in (
        ("stocks", stocks, ["auto", *source.stocks]),
        ("dating", dating, ["first", "last"]),
    ):
        if value not in choices:
            raise DebtbookError(f"{name}={value!r} is not known here. Use {', '.join(choices)}.")
    for year in splits:
        if not isinstance(year, int) or not 1900 < year < 2200:
            raise DebtbookError(f"{year!r} is not a year. Write split and other_splits like 1997.")


def _sample(page: Lesson, available: pd.PeriodIndex) -> tuple[pd.Period, pd.Period]:
    if available.empty or available.freqstr[0] == "Q":
        return page.sample(available)
    # A stand-in is shorter than the paper's sample, whose ends are then trimmed, not refused.
    papers = {"start": pd.Period("1975"), "end": STAND_IN[1]}
    unchanged = [year for key, year in papers.items() if key not in page.run.changed]
    start, end = page.sample(pd.PeriodIndex(available.union(unchanged), freq="Y"))
    if available[0] > max(start, STAND_IN[0]) or available[-1] < end:
        page.depart(f"The data allow only {available[0]} to {available[-1]}.")
    start, end = max(start, available[0]), min(end, available[-1])
    page.run.start, page.run.end = str(start), str(end)
    return start, end


def _automatic(source: Source, end: pd.Period) -> str:
    """The paper's stocks for its own years, continued for later ones."""
    wanted = "extrapolated" if end.year <= PAPERS_END.year else "continued"
    return wanted if wanted in source.stocks else source.newest


def stacked(**wides: pd.DataFrame) -> pd.DataFrame:
    """Frames with countries across, as the columns of one panel."""
    frames = wides.values()
    countries = reduce(pd.Index.union, (wide.columns for wide in frames)).sort_values()
    periods = reduce(pd.Index.union, (wide.index for wide in frames)).sort_values()
    columns = {
        name: wide.reindex(index=periods, columns=countries).to_numpy().ravel("F")
        for name, wide in wides.items()
    }
    index = pd.MultiIndex.from_product([countries, periods], names=["country", "period"])
    held = [np.outer(countries.isin(wide.columns), periods.isin(wide.index)) for wide in frames]
    return pd.DataFrame(columns, index)[np.any(held, axis=0).ravel()]


def select(panel: pd.DataFrame, codes: Sequence[str], last: pd.Period) -> pd.DataFrame:
    """Some countries' rows of a panel, up to a period."""
    index = panel.index
    country, period = (index.names.index(name) for name in ("country", "period"))
    wanted = index.levels[country].isin(codes)[index.codes[country]]
    in_time = (index.levels[period] <= last)[index.codes[period]]
    return panel.take(np.flatnonzero(wanted & in_time & ~np.isnan(panel.to_numpy()).any(axis=1)))


def unit(source: Source) -> str:
    return "quarter" if source.quarterly else "year"
