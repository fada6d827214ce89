"""The cells of the paper's tables, from fitted models and tests."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import Estimate, table_row

from .design import QUARTERS, Study

Cells = dict[tuple[str, str], Any]
# By column of Table 1 or Table 3, such as "EMU / after".
Fits = Mapping[str, est.PooledMeanGroupResult]
PanelTests = Mapping[str, est.BreitungTest]
NO_GROWTH = "This needs the group's countries, and their GDP in national currency."


@dataclass(frozen=True, eq=False)
class CountryTests:
    """Table 2: the first two by country and period, and the last by country."""

    adf: Mapping[tuple[str, str], Any]
    ers: Mapping[tuple[str, str], Any]
    zivot: Mapping[str, Any]


def responses(fits: Fits) -> Cells:
    cells: Cells = {}
    for column, fit in fits.items():
        cells["response", column] = Estimate(fit.params["b"], fit.std_errors["b"])
        cells["adjustment", column] = Estimate(fit.adjustment, fit.adjustment_std_error)
        cells["observations", column] = fit.nobs
    return cells


def unit_roots(tests: CountryTests) -> Cells:
    cells: Cells = {}
    for (code, period), adf in tests.adf.items():
        row = {"rho": adf.rho, "ADF": adf, "ERS": tests.ers[code, period]}
        cells |= table_row(code, row, f"{period} / ")
    for code, test in tests.zivot.items():
        cells |= table_row(code, {"t": test, "break": test.break_dates[0]}, "Zivot-Andrews / ")
    return cells


def panel_unit_roots(tests: PanelTests) -> Cells:
    counts = {column: test.entities * test.periods for column, test in tests.items()}
    return table_row("lambda", tests) | table_row("observations", counts)


def in_the_text(study: Study, fits: Fits) -> Cells:
    source = study.source
    quarters = 1 if source.quarterly else QUARTERS
    values: dict[str, Any] = {"half_life": quarters * fits["EMU / whole"].half_life}
    for row, column in (("p_control", "Non-EMU / after"), ("p_south", "South / whole")):
        if column in fits:
            values[row] = fits[column].pvalues["b"]
    if source.local_gdp is not None:
        growth = 100 * source.local_gdp.pct_change().loc[study.start : study.end] / quarters
        if "DE" in growth:
            unified = "Our German GDP jumps in 1991, when the East is added."
            note = unified if source.data.base == "archive" else ""
            values["growth_germany"] = Estimate(growth["DE"].mean(), note=note)
        if study.south:
            values["growth_south"] = growth[study.south].mean(axis=None)
    return {(row, "Value"): value for row, value in values.items()}


def slopes(fits: Fits) -> pd.DataFrame:
    """What the sentences need of Table 1, a row for each column."""
    rows = {
        column: {
            "b": fit.params["b"],
            "se": fit.std_errors["b"],
            "half_life": fit.half_life,
            "peaks": len(fit.peaks),
        }
        for column, fit in fits.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")
