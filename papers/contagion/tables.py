"""Our side of the paper's six tables."""

from dataclasses import replace
from typing import Any

import pandas as pd
from scipy.special import chdtrc

from debtbook import estimators as est
from debtbook.exhibits import Estimate, table_row
from debtbook.exhibits.cells import Key
from debtbook.lesson import Lesson

from . import printed
from .model import BREAKS, Chosen, Dates, Fit, Tests, dates_of, pairs, shares

Cells = dict[Key, Any]


def moments(debt: pd.DataFrame, tests: Chosen) -> Cells:
    described = debt.agg(["mean", "min", "max", "std"]).set_axis(["Mean", "Min", "Max", "SD"])
    cells: Cells = described.unstack().to_dict()
    for code, test in tests.items():
        cells |= table_row(code, {"ADF": test, "p-value": test.pvalue})
    return cells


def unit_roots(debt: pd.DataFrame, tests: Tests, earlier: int = 0) -> Cells:
    """``earlier`` ends the trend regressions' old regimes so many quarters before the dates."""
    cells: Cells = {}
    for code, three in tests.items():
        for name, test in three.items():
            cells |= table_row(code, {"TS": test, "R2": test.rsquared_adj}, f"{name} / ")
    for name in BREAKS:
        dates = dates_of({code: three[name] for code, three in tests.items()})
        cells |= break_dates(dates, f"{name} / ") | slopes(debt, dates, earlier)
    return _where_printed(2, cells)


def break_dates(dates: Dates, prefix: str = "") -> Cells:
    return {
        (code, f"{prefix}break {at}"): date
        for code, found in dates.items()
        for at, date in enumerate(found, 1)
    }


def moved(dates: Dates, earlier: int) -> Dates:
    return {code: [date - earlier for date in found] for code, found in dates.items()}


def slopes(debt: pd.DataFrame, dates: Dates, earlier: int) -> Cells:
    names = {count: name for name, count in BREAKS.items()}
    return {
        (code, f"{names[len(found)]} / slope {at}"): 100 * slope
        for code, found in moved(dates, earlier).items()
        for at, slope in est.breaking_trend(debt[code], found).slopes.items()
    }


def third_break(tests: Tests, third: Chosen) -> Cells:
    """For the countries that the paper prints, and any that it did not study."""
    shown = {
        code: replace(test, critical_values=tests[code]["Two breaks"].critical_values)
        for code, test in third.items()
        if code in printed.table(3).index or code not in printed.countries()
    }
    cells: Cells = {}
    for code, test in shown.items():
        cells |= table_row(code, {"TS": test, "R2": test.rsquared_adj})
    return cells | break_dates(dates_of(shown))


def parameters(fit: Fit, crisis: slice) -> Cells:
    cells: Cells = {
        key: Estimate(row.estimate, row.std_error, row.pvalue, rejects_at=1)
        for key, row in fit.tidy().iterrows()
    }
    return cells | {(code, "share"): share for code, share in shares(fit, crisis).items()}


def show_correlations(page: Lesson, fit: Fit) -> None:
    missing = "One of the two countries is not a member in this run."
    page.table("table-5", pairs(fit.interdependence).to_dict(), missing=missing)


def papers_z(checks: pd.DataFrame) -> pd.DataFrame:
    """The paper's test of the mean, which divides by the standard deviation."""
    stat = checks["mean"] / checks.sd
    return pd.DataFrame({"stat": stat, "pvalue": chdtrc(1, stat**2)})


def residuals(checks: pd.DataFrame) -> Cells:
    cells: Cells = {}
    for code, row in checks.join(papers_z(checks)).iterrows():
        found = {
            "Mean": row["mean"],
            "SD": row.sd,
            "Z": Estimate(row.stat, pvalue=row.pvalue),
            "Z p-value": row.pvalue,
            "LB (16)": Estimate(row.ljung_box, pvalue=row.ljung_box_pvalue),
            "LB p-value": row.ljung_box_pvalue,
        }
        cells |= table_row(code, found)
    return cells


def matched(page: Lesson, which: int, cells: Cells) -> int:
    """How many of these cells are exact or close."""
    return int(page.compare(f"table-{which}", cells).verdict.isin(["exact", "close"]).sum())


def _where_printed(which: int, cells: Cells) -> Cells:
    """Leave out the cells that the paper leaves blank."""
    frame = printed.table(which)
    return {
        (row, column): value
        for (row, column), value in cells.items()
        if row not in frame.index or pd.notna(frame.at[row, column])
    }
