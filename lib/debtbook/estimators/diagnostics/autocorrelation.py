"""Tests for autocorrelation in the residuals of one equation or of a system."""

from dataclasses import replace

import numpy as np
import pandas as pd

from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.lags import lag_matrix
from debtbook.estimators.core.least_squares import partial_out
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.diagnostics.auxiliary import (
    chi_squared_test,
    explained_share,
    f_test,
    regressor_matrix,
    residual_matrix,
)


def _padded_lags(values: Array, lags: int) -> Array:
    """Lags with zeros before the sample, so that no observation is lost."""
    return lag_matrix(np.pad(values, ((lags, 0), (0, 0))), lags)


def breusch_godfrey(residuals: pd.Series, regressors: pd.DataFrame, *, lags: int) -> HypothesisTest:
    """Test one equation for autocorrelation at lags 1 to ``lags``, in the F form.

    The residuals are regressed on their own lags and the equation's regressors (Godfrey 1978).

    Examples
    --------
    >>> noise = pd.Series(np.random.default_rng(0).normal(size=200))
    >>> constant = pd.DataFrame({"constant": 1.0}, index=noise.index)
    >>> breusch_godfrey(noise + noise.shift(fill_value=0), constant, lags=2).rejects()
    True
    """
    checks.whole_number("lags", lags, minimum=1)
    values = checks.time_series(residuals, "residuals").to_numpy()[:, None]
    kept, nobs = regressor_matrix(regressors, residuals.index), len(values)
    checks.enough_observations(nobs, kept.shape[1] + lags + 1, "The Breusch-Godfrey test")
    share = explained_share(values, kept, _padded_lags(values, lags))
    df = (lags, nobs - kept.shape[1] - lags)
    return f_test("Breusch-Godfrey test", "no autocorrelation", share, df, nobs, lags)


def system_autocorrelation_test(
    residuals: pd.DataFrame, regressors: pd.DataFrame, *, lag: int
) -> HypothesisTest:
    """Test a system for autocorrelation at one lag (Johansen 1995, section 2.3).

    The statistic compares the residual covariance with and without the lagged residuals, and is
    chi-squared with n squared degrees of freedom.

    Examples
    --------
    >>> noise = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 2)))
    >>> constant = pd.DataFrame({"constant": 1.0}, index=noise.index)
    >>> system_autocorrelation_test(noise + noise.shift(4, fill_value=0), constant, lag=4).rejects()
    True
    """
    checks.whole_number("lag", lag, minimum=1)
    values = residual_matrix(residuals)
    kept, (nobs, n) = regressor_matrix(regressors, residuals.index), values.shape
    checks.enough_observations(nobs, max(kept.shape[1] + 2 * n, lag + n), "The system LM test")
    before = partial_out(kept, values)
    after = partial_out(np.hstack([kept, _padded_lags(values, lag)[:, -n:]]), values)
    gain = np.linalg.slogdet(before.T @ before)[1] - np.linalg.slogdet(after.T @ after)[1]
    stat = (nobs - kept.shape[1] - n - 0.5) * gain
    return chi_squared_test("System LM test", f"no autocorrelation at lag {lag}", stat, n**2, nobs)


def portmanteau(residuals: pd.DataFrame, *, lags: int, model_lags: int = 0) -> HypothesisTest:
    """The multivariate Ljung-Box test of all auto- and cross-correlations up to ``lags``.

    For residuals of a VAR with ``model_lags`` lags in levels, the statistic is chi-squared with
    n squared times ``lags - model_lags`` degrees of freedom (Hosking 1980).

    Examples
    --------
    >>> noise = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 2)))
    >>> portmanteau(noise, lags=12).df
    48
    """
    checks.whole_number("model_lags", model_lags)
    checks.whole_number("lags", lags, minimum=model_lags + 1)
    values = residual_matrix(residuals)
    nobs, n = values.shape
    checks.enough_observations(nobs, lags + 1, "The portmanteau test")
    white = np.linalg.qr(values - values.mean(axis=0)).Q
    terms = [np.sum((white[j:].T @ white[:-j]) ** 2) / (nobs - j) for j in range(1, lags + 1)]
    stat, df = nobs * (nobs + 2) * sum(terms), n**2 * (lags - model_lags)
    test = chi_squared_test("Portmanteau test", "no autocorrelation", stat, df, nobs, lags)
    # Residuals cannot show whether their model had unit roots, and a longer sample is no cure.
    caveat = (
        "If the VAR has unit roots, this test rejects too often. Use system_autocorrelation_test."
    )
    return replace(test, caveat=caveat) if model_lags else test
