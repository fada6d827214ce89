"""Tests for correlation in a panel's residuals, across countries and over time, with no refit."""

import numpy as np

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.factor.design import Design
from debtbook.estimators.factor.wald import upper_quantiles


def ljung_box(residuals: Array, lags: int) -> Array:
    """The statistic of each column of (..., T, N) residuals."""
    periods = residuals.shape[-2]
    centred = residuals - residuals.mean(axis=-2, keepdims=True)
    terms = [
        np.einsum("...tn,...tn->...n", centred[..., lag:, :], centred[..., :-lag, :]) ** 2
        / (periods - lag)
        for lag in range(1, lags + 1)
    ]
    return np.asarray(periods * (periods + 2) * sum(terms) / (centred**2).sum(axis=-2) ** 2)


def over_time(residuals: Array, lags: int, draws: int, seed: int) -> HypothesisTest:
    """The largest Ljung-Box statistic, against the same with whole periods shuffled."""

    def draw(rng: np.random.Generator, size: int) -> Array:
        orders = rng.random((size, len(residuals))).argsort(axis=1)
        return np.asarray(ljung_box(residuals[orders], lags).max(axis=1))

    stat = float(ljung_box(residuals, lags).max())
    stats = resample(draw, draws, seed, batch_size=100)
    return HypothesisTest(
        name="Largest Ljung-Box statistic, by permutation",
        null="no country's residuals are autocorrelated",
        stat=stat,
        pvalue=float(simulated_pvalue(stat, stats)),
        critical_values=upper_quantiles(stats),
        lags=lags,
        nobs=len(residuals),
    )


def across_countries(design: Design, draws: int, seed: int) -> HypothesisTest:
    """The mean correlation of members' residuals, against the same with their signs flipped."""
    panel = design.panel
    slopes = (np.linalg.pinv(panel.regressors) @ panel.outcome[..., None])[..., 0]
    errors = panel.errors(slopes) * panel.member
    squares = errors**2 @ panel.member.T
    scale = np.triu(np.sqrt(squares * squares.T), 1)
    terms = np.divide(errors @ errors.T, scale, out=np.zeros_like(scale), where=scale > 0)
    terms /= np.count_nonzero(scale)

    def mean_correlation(signs: Array) -> Array:
        return np.asarray(np.vecdot(signs @ terms, signs))

    def draw(rng: np.random.Generator, size: int) -> Array:
        return mean_correlation(rng.choice([-1.0, 1.0], (size, len(terms))))

    stat, stats = float(mean_correlation(np.ones(len(terms)))), resample(draw, draws, seed)
    return HypothesisTest(
        name="Mean correlation of the countries' shocks, by random signs",
        null="the countries' shocks are independent",
        stat=stat,
        pvalue=float(simulated_pvalue(stat, stats)),
        critical_values=upper_quantiles(stats),
        nobs=len(design.levels),
    )
