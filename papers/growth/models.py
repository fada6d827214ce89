"""Fitting a model that the data may not allow, and reading the fit."""

import pickle
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.exhibits import NotComputed
from debtbook.exhibits.words import listing, number, p_value, percent

from .. import attempts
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


@dataclass(frozen=True)
class _Job:
    """A model that equals any other with the same estimator, options and numbers."""

    identity: Hashable
    model: Callable[[], Fit] = field(compare=False)


# Most readings change a few of the paper's models, and leave the rest as they were.
@lru_cache(maxsize=500)
def _fitted(job: _Job) -> Fit | NotComputed:
    return attempts.attempt(job.model)


def _labels(index: pd.MultiIndex) -> Hashable:
    pairs = zip(index.levels, index.codes, strict=True)
    return tuple((level.name, *level.tolist(), codes.tobytes()) for level, codes in pairs)


def attempt(model: Model, **changes: Any) -> Fit | NotComputed:
    """The fit on the rows that have its variables, or why these data cannot give it."""
    options = model.keywords | changes
    panel = options.pop("panel")
    used = [options["y"], "debt", *options["controls"], *options.get("endogenous", [])]
    names = list(dict.fromkeys([*used, *options.get("instruments", [])]))
    values = panel.take([panel.columns.get_loc(name) for name in names], axis=1).to_numpy(float)
    present = ~np.isnan(values[:, [names.index(name) for name in used]])
    if absent := [name for name, held in zip(used, present.any(axis=0), strict=True) if not held]:
        return NotComputed(f"The data lack the series for {listing(absent)}.")
    kept = present.all(axis=1)
    values, index = values[kept], panel.index[kept]

    def fit() -> Fit:
        return model.func(**options, panel=pd.DataFrame(values, index, names))

    identity = model.func, pickle.dumps(sorted(options.items())), _labels(index), values.tobytes()
    return _fitted(_Job(identity, fit))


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
