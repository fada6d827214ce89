"""Two ways to estimate the short-period autocorrelation from long-period data."""

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.disaggregation.aggregated import AggregatedRegression, autocovariances

LIMIT = 0.999
MAX_ITERATIONS = 500


def by_likelihood(model: AggregatedRegression, allow_negative: bool) -> float:
    """The highest peak of the likelihood: found on a grid, then refined."""
    # Equal steps in artanh(rho) crowd towards one, where the likelihood bends fastest.
    edge = np.arctanh(LIMIT)
    grid = np.tanh(np.linspace(-edge, edge, 39) if allow_negative else np.linspace(0, edge, 20))
    heights = [model.fit(rho).loglik for rho in grid]
    best = int(np.argmax(heights))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    peak = minimize_scalar(
        lambda rho: -model.fit(rho).loglik, bounds=bounds, method="bounded", options={"xatol": 1e-9}
    )
    return float(peak.x if -peak.fun > heights[best] + 1e-10 else grid[best])


def by_iteration(model: AggregatedRegression) -> float:
    """The ``rho`` that implies the autocorrelation of its own residuals, starting from OLS."""
    rho = 0.0
    for _ in range(MAX_ITERATIONS):
        residuals = model.fit(rho).residuals
        centred = residuals - residuals.mean()
        if np.ptp(residuals) < 1e-12 * np.ptp(model.observed):
            return rho  # An exact fit leaves only rounding errors to correlate.
        autocorrelation = centred[1:] @ centred[:-1] / (centred @ centred)
        previous, rho = rho, _implied(model.weights, autocorrelation)
        if abs(rho - previous) < 1e-9:
            return rho
    raise DebtbookError("The iteration for rho does not settle. Use rho='ml' or a number.")


def _implied(weights: Array, autocorrelation: float) -> float:
    """For year-end stocks and quarters, this is the fourth root."""

    def excess(rho: float) -> float:
        variance, covariance = autocovariances(weights, rho, 2)
        return float(covariance / variance - autocorrelation)

    if autocorrelation <= 0:
        return 0.0
    if np.count_nonzero(weights) == 1:
        return min(float(autocorrelation ** (1 / len(weights))), LIMIT)
    return LIMIT if excess(LIMIT) <= 0 else float(brentq(excess, 0, LIMIT, xtol=1e-12))
