"""Which countries and periods each system gets, and which only stand in for the paper's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.exhibits import NotComputed
from debtbook.lesson import Lesson

from ..attempts import attempt, computed
from .inputs import EURO_ENTRY, Inputs, direct_quotations
from .terms import (
    COUNTRIES,
    MODELS,
    NEW_MEMBERS,
    PAPER_END,
    frequency,
    longest_lag,
    named,
)

NEEDS = {
    "nominal": "exchange rates",
    "inflation": "monthly prices",
    "long_rate": "bond yields",
    "deficit": "quarterly deficits",
    "debt": "quarterly debts",
    "real": "monthly prices",
    "gdp": "quarterly GDP per head",
}
LACK = "These data lack "
# The paper took these from national sources. Ours begin late, so a part may stand in for the whole.
LATE = ("long_rate", "deficit", "debt", "gdp")
FEWEST_MONTHS, FEWEST_PERIODS, FEWEST_MOVES = 48, 20, 12


@dataclass(frozen=True, eq=False)
class System:
    """The series that are estimated together, and the options of their model.

    ``stand_in`` says how they fall short of the sample that was asked for. ``has_subjects`` is
    whether the paper's statements about this system can be tested on them at all.
    """

    frame: pd.DataFrame
    options: Mapping[str, Any]
    stand_in: str = ""
    has_subjects: bool = True
    fixed: Sequence[str] = field(default_factory=tuple)

    @property
    def span(self) -> str:
        return f"{self.frame.index[0]} to {self.frame.index[-1]}"


@dataclass(frozen=True, eq=False)
class Study:
    """A run's series, with the systems that they give and the reasons for the others."""

    series: Mapping[str, pd.DataFrame]
    specification: pd.DataFrame
    countries: Sequence[str]
    first: pd.Period
    last: pd.Period
    found: dict[str, System | NotComputed] = field(default_factory=dict)

    @property
    def systems(self) -> dict[str, System]:
        return computed(self.found)

    def members(self, name: str) -> list[str]:
        return list(self.specification.members[name].split())

    def is_direct(self, name: str) -> bool:
        return name in self.systems and not self.systems[name].stand_in

    def window(self, name: str, unit: str) -> tuple[pd.Period, pd.Period]:
        first = max(self.first, pd.Period(self.specification["first"][name]))
        return first.asfreq(unit), self.last.asfreq(unit)

    def one_by_one(self, **instead: pd.DataFrame) -> dict[tuple[str, str], pd.Series]:
        """Each country's own series within the sample, by country and system."""
        singles = {}
        for name, frame in {**self.series, **instead}.items():
            first, last = self.window(name, frequency(frame))
            for code, values in frame.loc[first:last].filter(self.countries).items():
                run = unbroken(values)
                if len(run) >= max(FEWEST_PERIODS, 3 * longest_lag(run)) and run.nunique() > 1:
                    singles[code, name] = run
        return singles

    def shortfall(self, name: str, values: pd.Series | pd.DataFrame) -> str:
        """How the values fall short of the sample. After 2003 a series may end when it must."""
        if (unit := frequency(values)) == "Y":
            return "annual data"
        first, last = self.window(name, unit)
        last = min(last, PAPER_END.asfreq(unit))
        if name == "nominal" and isinstance(values, pd.Series) and values.name in EURO_ENTRY:
            last = min(last, EURO_ENTRY[values.name][0] - 1)
        if name == "inflation":  # The first month of prices gives none.
            first = max(first, self.first + 1)
        return "a shorter sample" if values.index[0] > first or values.index[-1] < last else ""


def unbroken(values: Any) -> Any:
    """The longest run of periods with no missing value."""
    is_missing = np.isnan(np.column_stack([values.to_numpy(float)])).any(axis=1)
    gaps = np.r_[-1, np.flatnonzero(is_missing), len(values)]
    longest = np.diff(gaps).argmax()
    return values.iloc[gaps[longest] + 1 : gaps[longest + 1]]


def of_run(
    page: Lesson, rates: pd.DataFrame, countries: Sequence[str]
) -> tuple[list[str], pd.Period, pd.Period]:
    """The run's countries, and its first and last month."""
    codes = page.countries(countries, COUNTRIES)
    first, last = page.sample(rates[codes].dropna(how="all").index)
    if rates.loc[first:last, codes].filter(NEW_MEMBERS).notna().any().sum() < 2:
        raise DebtbookError(
            f"The chapter needs the exchange rates of two new members between {first} and {last}. "
            "Choose more countries or an earlier start; a currency ends when the euro replaces it."
        )
    return codes, first, last


def nearest(study: Study, name: str, members: Sequence[str], moving: pd.DataFrame) -> Any:
    """The system on the sample that was asked for, or else on the nearest inside it."""
    unit, paper = frequency(study.series[name]), study.specification.loc[name]
    first, last = study.window(name, unit)
    chosen = [code for code in members if code in study.countries]
    frame = study.series[name].loc[first:last, chosen].dropna(axis=1, how="all")
    lags = 1 if unit == "Y" else int(paper.k)
    fewest = FEWEST_PERIODS if name in LATE else FEWEST_MONTHS
    blocks = []
    fixed: list[str] = []
    while frame.shape[1] > 1:
        run = unbroken(frame)
        moves = (moving.reindex_like(run).diff().abs() > 1e-9).sum()
        if len(run) >= max(fewest, (frame.shape[1] + 1) * (lags + 2) + 5):
            if name not in LATE and moves.min() < FEWEST_MOVES:
                frame, fixed = frame.drop(columns=moves.idxmin()), [*fixed, moves.idxmin()]
                continue
            blocks.append((run, fixed))
        frame = frame.drop(columns=frame.count().idxmin())
    if not blocks:
        if unit == "Y" or study.series[name].isna().all(axis=None):
            return NotComputed(f"{LACK}{NEEDS[name]}.")
        return NotComputed("Fewer than two countries have a series that moves for long enough.")
    run, fixed = max(blocks, key=lambda block: block[0].size) if name in LATE else blocks[0]
    options = {"diff_lags": lags, "deterministic": MODELS[paper.model]}
    if isinstance(refusal := attempt(est.johansen, run, **options), NotComputed):
        return refusal
    is_whole = set(run) == set(study.members(name))
    faults = [study.shortfall(name, run), "" if is_whole else "other countries"]
    stand_in = " and ".join(filter(None, faults))
    stand_in = stand_in and f"A stand-in, with {stand_in}: {run.index[0]} to {run.index[-1]}."
    has_subjects = unit != "Y" and (is_whole or (name in LATE and chosen == list(members)))
    return System(run, options, stand_in, has_subjects, fixed)


def choose(
    page: Lesson,
    series: Mapping[str, pd.DataFrame],
    specification: pd.DataFrame,
    scope: tuple[Sequence[str], pd.Period, pd.Period],
    raw: Inputs,
    rates: pd.DataFrame,
) -> Study:
    """All seven systems. The lesson follows the nominal one, so it must exist."""
    study, quoted = Study(series, specification, *scope), direct_quotations(raw, rates)
    for name, frame in series.items():
        moving = quoted if name == "nominal" else frame
        study.found[name] = nearest(study, name, study.members(name), moving)
    if "nominal" not in study.systems:
        study.found["nominal"] = nearest(study, "nominal", NEW_MEMBERS, quoted)
    if isinstance(nominal := study.found["nominal"], NotComputed):
        raise DebtbookError(
            f"The exchange rates from {study.first} to {study.last} cannot be tested. "
            f"{nominal.reason} Choose more countries, or a sample of four years or more."
        )
    if nominal.stand_in and page.run.replication:
        page.depart(
            "The data lack part of the paper's exchange rates. They give those of "
            f"{named(nominal.frame)}, {nominal.span}."
        )
    return study
