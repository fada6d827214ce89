"""The names and small summaries that the two steps share."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.errors import DebtbookError

LEVEL, RESIDUAL_LEVEL = 0.05, 0.10
BREAKS = {"One break": 1, "Two breaks": 2}

Result = TypeVar("Result")
Label = TypeVar("Label", bound=Hashable)
# By country: a test, the three tests by name, and break dates.
Chosen = Mapping[str, Any]
Tests = Mapping[str, Mapping[str, Any]]
Dates = Mapping[str, Sequence[Any]]
Fit = est.ContagionModel


def dates_of(chosen: Chosen) -> Dates:
    """Each test's break dates. The ADF test has none."""
    return {code: getattr(test, "break_dates", ()) for code, test in chosen.items()}


def with_two_breaks(chosen: Chosen) -> list[str]:
    return [code for code, dates in dates_of(chosen).items() if len(dates) == 2]


def rejected(chosen: Chosen, simulated: Mapping[int, float] | None = None) -> list[str]:
    """Where a unit root is rejected. ``simulated`` has critical values by number of breaks."""
    bounds, dates = simulated or {}, dates_of(chosen)
    return [
        code
        for code, test in chosen.items()
        if test.stat < bounds.get(len(dates[code]), test.critical_values[LEVEL])
    ]


def infected(fit: Fit) -> int:
    """How many contagion coefficients are significantly positive."""
    return int(((fit.params.contagion > 0) & (fit.pvalues.contagion < LEVEL)).sum())


def shares(fit: Fit, crisis: slice) -> pd.Series:
    return fit.contagion_shares.loc[crisis].mean().dropna()


def autocorrelated(checks: pd.DataFrame) -> pd.Index:
    return checks.index[checks.ljung_box_pvalue < RESIDUAL_LEVEL]


def pairs(matrix: pd.DataFrame) -> pd.Series:
    """The entries below the diagonal."""
    below = np.tri(len(matrix), k=-1, dtype=bool)
    return matrix.astype(float).where(below).stack().dropna()


def implied_correlations(loadings: pd.Series, sigmas: pd.Series | float) -> pd.Series:
    """The correlation of each pair, for a factor without persistence."""
    with_factor = (loadings / np.hypot(loadings, sigmas)).to_frame()
    return pairs(with_factor @ with_factor.T)


def attempt(job: Callable[[], Result]) -> Result | None:
    """The job's result, or None if an estimator refuses these data."""
    try:
        return job()
    except DebtbookError:
        return None


def attempt_all(jobs: Mapping[Label, Callable[[], Result]]) -> dict[Label, Result]:
    """The results that these data allow."""
    return {name: found for name, job in jobs.items() if (found := attempt(job)) is not None}
