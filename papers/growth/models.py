"""Fitting a model that the data may not allow, and reading the fit."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.exhibits import NotComputed
from debtbook.exhibits.words import listing, number, p_value, percent

from ..attempts import computed

LEVEL = 0.1
# With fewer countries there are too few patterns of signs for the bootstrap by country.
FEWEST_SIGNS = 6

Fit = est.PanelThreshold
# An estimator with all its arguments given by name, the rows included.
Model = partial[Any]
Models = Mapping[str, Model]
Fits = Mapping[str, Fit | NotComputed]
Test = Callable[..., est.ThresholdTest]


def attempt(model: Model, **changes: Any) -> Fit | NotComputed:
    """The fit on the rows that have its variables, or why these data cannot give it."""
    options = model.keywords | changes
    used = [options["y"], "debt", *options["controls"], *options.get("endogenous", [])]
    present = options["panel"][used].notna()
    if absent := list(present.columns[~present.any()]):
        return NotComputed(f"The data lack the series for {listing(absent)}.")
    rows = options["panel"].loc[present.all(axis=1), [*used, *options.get("instruments", [])]]
    try:
        return model.func(**options | {"panel": rows.loc[:, ~rows.columns.duplicated()]})
    except DebtbookError as error:
        return NotComputed(str(error))


def estimate(models: Models) -> Fits:
    """Each model's fit, or the reason why it has none."""
    return {column: attempt(model) for column, model in models.items()}


def required(models: Models) -> dict[str, Fit]:
    """The fits of models without which the chapter cannot go on."""
    fits = estimate(models)
    for column, fit in fits.items():
        if isinstance(fit, NotComputed):
            raise DebtbookError(f"The {column} model cannot be estimated. {fit.reason}")
    return computed(fits)


def debt_slopes(fit: Fit) -> pd.Series:
    return fit.params[["debt (low)", "debt (high)"]]


def sign(fit: Fit, regime: str) -> str:
    term = f"debt ({regime})"
    if fit.pvalues[term] >= LEVEL:
        return "insignificant"
    return "positive" if fit.params[term] > 0 else "negative"


def slope(fit: Fit, regime: str) -> str:
    """A slope for a sentence: its value and its p-value."""
    term = f"debt ({regime})"
    return f"{number(fit.params[term], 3)} ({p_value(fit.pvalues[term])})"


def place(fit: Fit) -> str:
    return percent(fit.thresholds[0], 1)


def span(lowest: float, highest: float) -> str:
    """``from 63% to 69%``, or ``at 86%`` if the ends cannot be told apart."""
    ends = percent(lowest), percent(highest)
    return f"at {ends[0]}" if ends[0] == ends[1] else f"from {ends[0]} to {ends[1]}"


def summarise(fits: Mapping[Any, Fit], test: Test) -> pd.DataFrame:
    """A row for each fit: its threshold, the limits of its confidence set, and its test."""
    rows = [
        (*fit.thresholds, *fit.confidence_interval(), test(fit).pvalue) for fit in fits.values()
    ]
    return pd.DataFrame(rows, list(fits), ["threshold", "lower", "upper", "p"])
