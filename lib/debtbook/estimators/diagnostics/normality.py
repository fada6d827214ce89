"""Tests of normality from skewness and kurtosis."""

import numpy as np
import pandas as pd

from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.diagnostics.auxiliary import chi_squared_test, residual_matrix


def jarque_bera(residuals: pd.Series) -> HypothesisTest:
    """The Jarque-Bera test for one series.

    Examples
    --------
    >>> jarque_bera(pd.Series(np.random.default_rng(0).exponential(size=200))).rejects()
    True
    """
    values = checks.time_series(residuals, "residuals", ordered=False).to_numpy()
    checks.enough_observations(len(values), 4, "The Jarque-Bera test")
    scores = _scores(values)
    stat = len(values) / 6 * (np.mean(scores**3) ** 2 + (np.mean(scores**4) - 3) ** 2 / 4)
    return chi_squared_test("Jarque-Bera test", "normality", stat, 2, len(values))


def doornik_hansen(residuals: pd.DataFrame | pd.Series) -> HypothesisTest:
    """The omnibus test of Doornik and Hansen (1994), for one series or several.

    The series are made uncorrelated; the skewness and kurtosis of each are then transformed to be
    close to standard normal even in short samples, and their squares are summed.

    Examples
    --------
    >>> doornik_hansen(pd.DataFrame(np.random.default_rng(0).normal(size=(200, 3)))).df
    6
    """
    values = residual_matrix(residuals, ordered=False)
    nobs, n = values.shape
    checks.enough_observations(nobs, 8, "The Doornik-Hansen test")
    # U V' is the scores times the symmetric inverse root of their correlation matrix.
    left, _, right = np.linalg.svd(_scores(values), full_matrices=False)
    white = left @ right * np.sqrt(nobs)
    skewness, kurtosis = (white**3).mean(axis=0), (white**4).mean(axis=0)
    squares = _skewness_score(skewness, nobs) ** 2 + _kurtosis_score(skewness, kurtosis, nobs) ** 2
    return chi_squared_test("Doornik-Hansen test", "normality", squares.sum(), 2 * n, nobs)


def _scores(values: Array) -> Array:
    return np.asarray((values - values.mean(axis=0)) / values.std(axis=0))


def _skewness_score(skewness: Array, t: float) -> Array:
    """D'Agostino's transformation, for t observations."""
    beta = 3 * (t**2 + 27 * t - 70) * (t + 1) * (t + 3) / ((t - 2) * (t + 5) * (t + 7) * (t + 9))
    omega2 = np.sqrt(2 * (beta - 1)) - 1
    scaled = skewness * np.sqrt((omega2 - 1) * (t + 1) * (t + 3) / (12 * (t - 2)))
    return np.arcsinh(scaled) / np.sqrt(np.log(omega2) / 2)


def _kurtosis_score(skewness: Array, kurtosis: Array, t: float) -> Array:
    """A gamma variate given the skewness, made normal by the Wilson-Hilferty cube root."""
    common = (t + 5) * (t + 7) / (6 * (t - 3) * (t + 1) * (t**2 + 15 * t - 4))
    shape = common * ((t - 2) * (t**2 + 27 * t - 70) + (t - 7) * (t**2 + 2 * t - 5) * skewness**2)
    variate = common * (t**3 + 37 * t**2 + 11 * t - 313) * (kurtosis - 1 - skewness**2)
    return (np.cbrt(variate / (2 * shape)) - 1 + 1 / (9 * shape)) * np.sqrt(9 * shape)
