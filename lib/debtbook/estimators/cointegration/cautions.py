"""When a sample is too short for the usual p-values and intervals, by our own simulations."""

from debtbook.estimators.cointegration.bartlett import bartlett_factor
from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.system import System

# The observations times the gap between one and the largest root that the rank leaves free.
FEWEST_CORRECTIONS = 30
# The coefficients of the unrestricted VAR, over the observations.
MOST_CROWDING = 0.25
# The trace statistic's mean over that of its limit, under no cointegration.
LARGEST_FACTOR = 1.125


def slow_adjustment(model: Coefficients, diff_lags: int, nobs: int, consequence: str) -> str:
    """A caution that ends with ``consequence``, if departures fade too slowly for ``nobs``."""
    root = float(model.persistence(diff_lags))
    if not 0 < model.alpha.shape[1] < model.variables or nobs * (1 - root) >= FEWEST_CORRECTIONS:
        return ""
    return f"With {nobs} observations and a root of {root:.2f}, {consequence}"


def oversized_rank_test(system: System) -> str:
    """A caution if the system is too large or too persistent for the limit of the rank tests."""
    series, lags, nobs = system.frame.shape[1], system.diff_lags, len(system.periods)
    if series**2 * (lags + 1) > MOST_CROWDING * nobs:
        cause = f"{series} series, diff_lags={lags}"
    elif (
        bartlett_factor(estimate(system.design, 0), lags, system.deterministic, nobs)
        > LARGEST_FACTOR
    ):
        cause = "changes this persistent"
    else:
        return ""
    return (
        f"With {cause} and {nobs} observations, these p-values find relations too often. "
        "Use rank_test(..., distribution='bootstrap'), or wild_rank_test if volatility changes."
    )
