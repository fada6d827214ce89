"""From the notebook's parameters to the countries, quarters and windows of a run."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from debtbook.data.countries import alpha2
from debtbook.errors import DebtbookError
from debtbook.exhibits.report import PAPER_SOURCES
from debtbook.lesson import Lesson

from ..places import named
from . import printed
from .model import Dates

LATER_MEMBERS = {"LV": 2014, "LT": 2015, "HR": 2023, "BG": 2026}
SHORTEST = 28  # quarters: room for three breaks, and three quarters in every regime
FEWEST = 3  # countries, for a common factor


@dataclass(frozen=True, eq=False)
class Study:
    """``ratios`` has the quarters of the data, and ``debt`` those of the sample."""

    ratios: pd.DataFrame
    debt: pd.DataFrame
    member: pd.DataFrame
    crisis: slice
    later_crisis: slice
    shock: pd.Period
    given_dates: Dates

    @property
    def in_crisis(self) -> pd.PeriodIndex:
        return self.debt.loc[self.crisis].index

    @property
    def outsiders(self) -> list[str]:
        return [code for code in self.debt if code not in euro_since()]


def euro_since() -> dict[str, int]:
    return printed.table(1).Start.astype(int).to_dict() | LATER_MEMBERS


def of_run(
    page: Lesson,
    countries: Sequence[str],
    crisis: Sequence[str],
    later_crisis: Sequence[str],
    shock: str,
    break_dates: Mapping[str, Any],
    longest: int,
) -> Study:
    """Check the parameters against the data, and note what the run leaves out or assumes."""
    held = page.data.wide("debt") / 100
    codes = _countries(page, countries, list(held))
    ratios = held[codes].dropna()
    start, end = page.sample(ratios.index)
    if (quarters := (end - start).n + 1) < SHORTEST:
        raise DebtbookError(
            f"The chapter needs {SHORTEST} quarters, but {start} to {end} has {quarters}. "
            "Choose a longer sample."
        )
    if quarters > longest:
        raise DebtbookError(
            f"The chapter takes at most {longest} quarters, but {start} to {end} has {quarters}. "
            "It tries every pair of break dates thousands of times, so its time grows with the "
            f"cube of the sample. Use --start {end - (longest - 1)}, or allow the wait with "
            f"-p longest {quarters}."
        )
    if (stop := start + (longest - 1)) < ratios.index[-1]:
        _note(page, f"The run leaves out the data after {stop}, since longest is {longest}.")
        ratios = ratios.loc[:stop]
    since, last = euro_since(), ratios.index[-1]
    member = {code: held.index.year >= since.get(code, 0) for code in codes}
    given = {
        _among(name, codes): [
            _quarter("break_dates", date, last) for date in np.atleast_1d(dates).tolist()
        ]
        for name, dates in break_dates.items()
    }
    study = Study(
        ratios,
        ratios.loc[start:end],
        pd.DataFrame(member, held.index).astype(int),
        _window("crisis", crisis, last),
        _window("later_crisis", later_crisis, last),
        _quarter("shock", shock, last),
        given,
    )
    if study.in_crisis.empty:
        raise DebtbookError(
            f"The crisis, {study.crisis.start} to {study.crisis.stop}, has no quarter in the "
            f"sample, {start} to {end}. Move crisis or the sample."
        )
    if study.member.loc[end].sum() < FEWEST:
        raise DebtbookError(
            f"A common factor needs three members, but by {end} the euro has not reached "
            f"{named(code for code in codes if not study.member.at[end, code])}. "
            "Add countries, or choose a later end."
        )
    if study.outsiders:
        _note(
            page,
            f"The run counts {named(study.outsiders)}, outside the euro area, as "
            f"{'members' if study.outsiders[1:] else 'a member'} throughout.",
        )
    return study


def require_a_rise(study: Study, indicator: pd.DataFrame) -> None:
    """Refuse an indicator that gives no member anything to catch."""
    others = indicator.rsub(indicator.sum(axis=1), axis=0)
    if not (others * study.member.loc[indicator.index]).any(axis=None):
        raise DebtbookError(
            f"From {study.in_crisis[0]} to {study.in_crisis[-1]}, no member sees another country's "
            "debt on a rising trend, so there is no contagion to measure. Move crisis, or set "
            "break_dates."
        )


def _countries(page: Lesson, wanted: Sequence[str], held: list[str]) -> list[str]:
    """The run's countries: the paper's first and in its order, which Table 5 needs."""
    asked = list(dict.fromkeys(name if name in held else alpha2(name) for name in wanted))
    absent = [code for code in asked if code not in held]
    if absent and "countries" in page.run.changed:
        raise DebtbookError(
            f"There is no debt ratio for {named(absent)} in {page.run.label}. Choose countries "
            f"among {','.join(held)}, or supply the series with --data."
        )
    if absent:
        page.depart(f"The data lack {len(absent)} of the paper's {len(asked)} countries.")
    codes = [code for code in dict.fromkeys([*euro_since(), *asked]) if code in {*asked} & {*held}]
    left_out = [code for code in held if code not in codes]
    if len(codes) < FEWEST:
        more = f"Name more, as in -p countries {','.join(codes + left_out)}."
        fix = more if len(held) >= FEWEST else "Add some to the data."
        raise DebtbookError(
            f"A common factor needs three countries or more, and the run has {len(codes)}. {fix}"
        )
    bundled = printed.countries() if page.run.base in PAPER_SOURCES else []
    if supplied := [code for code in left_out if code not in bundled]:
        them = "them" if supplied[1:] else "it"
        why = f"omits {them}" if "countries" in page.run.changed else "lists only the paper's 17"
        _note(
            page,
            f"The data also hold {named(supplied)}, which the run leaves out: the parameter "
            f"countries {why}. To include {them}, run with "
            f"-p countries {','.join(codes + supplied)}",
        )
    return codes


def _note(page: Lesson, note: str) -> None:
    if note not in page.run.notes:
        page.run.notes.append(note)


def _among(name: str, codes: list[str]) -> str:
    if (code := alpha2(name)) not in codes:
        raise DebtbookError(
            f"break_dates names {named([code])}, which is not in the run. Use {', '.join(codes)}."
        )
    return code


def _quarter(name: str, text: Any, last: pd.Period) -> pd.Period:
    if str(text).lower() == "last":
        return last
    if not re.fullmatch(r"[12]\d{3}Q[1-4]", str(text).upper()):
        raise DebtbookError(f"{name} has {text!r}, which is not a quarter. Write it like 2008Q4.")
    return pd.Period(text, "Q")


def _window(name: str, ends: Sequence[str], last: pd.Period) -> slice:
    if len(ends) != 2:
        raise DebtbookError(f"{name} needs a first and a last quarter. Write it like 2007Q4,last.")
    return slice(*(_quarter(name, text, last) for text in ends))
