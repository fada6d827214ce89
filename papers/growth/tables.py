"""The cells of the paper's tables."""

from dataclasses import replace
from typing import Any

import pandas as pd

from debtbook.exhibits import Estimate, NotComputed
from debtbook.exhibits.cells import Key
from debtbook.lesson import Lesson

from ..attempts import computed
from . import printed
from .models import LEVEL, Fit, Fits, Model, Models, Test, attempt
from .sample import between

Cells = dict[Key, Any]
NO_SHORT_RATE = "Estimated without the short-term rate, which the data lack."
# A control that leaves a smaller share of the rows changes the sample, not only the model.
MOST_ROWS = 0.9


def _entries(fit: Fit, test: Test | None) -> dict[str, Estimate]:
    """One fit by the rows of the printed tables. Without a test, the search's are left out."""
    columns = zip(fit.params.index, fit.params, fit.std_errors, fit.pvalues, strict=True)
    terms = {term: Estimate(*numbers) for term, *numbers in columns}
    for term in {"lagged potential", "output gap"} & set(terms):
        terms["lagged growth"] = terms[term]
    values = {f"rows ({regime})": count for regime, count in fit.regime_counts.items()}
    if test and len(fit.thresholds) == 2:
        values |= dict(zip(["lower threshold", "upper threshold"], fit.thresholds, strict=True))
    elif test:
        values["threshold"] = fit.thresholds[0]
        values["from"], values["to"] = fit.confidence_interval()
    if test:
        values["p-value"] = test(fit).pvalue
    return terms | {row: Estimate(value) for row, value in values.items()}


def cells(name: str, fits: Fits, test: Test | None = None) -> Cells:
    found: Cells = {}
    for column, fit in fits.items():
        wanted = printed.rows(name, column)
        rows = dict.fromkeys(wanted, fit) if isinstance(fit, NotComputed) else _entries(fit, test)
        found |= {(row, column): rows[row] for row in wanted if row in rows}
    return found


def show(page: Lesson, name: str, fits: Fits, test: Test) -> None:
    page.table(name, cells(name, fits, test))


def more_controls(page: Lesson, models: Models, fits: Fits, test: Test) -> None:
    """Table 4."""
    found = cells("table-4", fits, test)
    for column, fit in computed(fits).items():
        if page.run.replication and fit.nobs < MOST_ROWS * len(models[column].keywords["panel"]):
            why = f"The added control is missing in many years, leaving {fit.nobs} observations."
            found |= {k: replace(v, stand_in=why) for k, v in found.items() if k[1] == column}
    repeated = NotComputed(
        "The model has no such term. The number in our copy of the paper repeats another column's."
    )
    page.table("table-4", found | dict.fromkeys(printed.REPEATED, repeated))


def lacks_short_rate(fit: Fit) -> bool:
    return "short rate" not in fit.params


def interest_rates(page: Lesson, fits: Fits, test: Test) -> None:
    """Table 6."""
    stand_in = NO_SHORT_RATE * any(map(lacks_short_rate, computed(fits).values()))
    page.table("table-6", cells("table-6", fits, test), missing=stand_in, stand_in=stand_in)


def from_1980(model: Model, panel: pd.DataFrame, earliest: int, test: Test) -> Cells:
    """The test for one threshold, and the best two, with the 1980s added to the model's rows."""
    last = model.keywords["panel"].index.get_level_values("year").max()
    options = {"panel": between(panel, max(1980, earliest), last), "trim": 0.05}
    one, two = attempt(model, **options), attempt(model, **options, n_thresholds=2)
    if earliest >= 1990:
        one = two = NotComputed("The data do not reach back into the 1980s.")
    decision = one if isinstance(one, NotComputed) else "yes" if test(one).rejects(LEVEL) else "no"
    lower, upper = (two, two) if isinstance(two, NotComputed) else two.thresholds
    found = {"significant": decision, "lower threshold": lower, "upper threshold": upper}
    return {(row, "dynamic"): value for row, value in found.items()}


def without(model: Model, codes: str) -> Fit | NotComputed:
    """The fit without the countries whose codes are given, with spaces between."""
    rows, left_out = model.keywords["panel"], codes.split()
    if not set(left_out) <= set(rows.index.get_level_values("country")):
        return NotComputed("This run does not have the country to leave out.")
    return attempt(model, panel=rows[~rows.index.isin(left_out, level="country")])


def fewer_countries(model: Model) -> Cells:
    fits = {codes: without(model, codes) for codes in printed.table("text-countries").index}
    found = fits | {codes: fit.thresholds[0] for codes, fit in computed(fits).items()}
    return {(codes, "threshold"): value for codes, value in found.items()}
