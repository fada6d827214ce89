"""Simulated panels like the paper's, on which the methods are tried.

The constants are rounded from our quarterly estimates for the ten euro countries. Net exports are
in percent of GDP, and debt in percent of a quarter's GDP.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.signal import lfilter

from debtbook.estimators.core.arrays import Array

WHOLE, BEFORE, BURN_IN = 145, 87, 60
TRADE_SHOCKS = np.array([0.5, 0.5, 0.6, 0.9, 1.5, 0.5, 1.0, 0.7, 1.1, 0.8])
DEBT_SHOCKS = np.array([4.0, 4, 19, 5, 7, 4, 3, 10, 13, 17])
CORRELATION, MOMENTUM = 0.1, 0.5


def shocks(rng: np.random.Generator, periods: int, countries: int, correlation: float) -> Array:
    """Standard normal shocks, with a burn-in, that any two countries have in common in part."""
    common, own = (rng.normal(size=(BURN_IN + periods, width)) for width in (1, countries))
    return np.asarray(np.sqrt(correlation) * common + np.sqrt(1 - correlation) * own)


def persistent(innovations: Array, *slopes: float) -> Array:
    return np.asarray(lfilter([1], [1, *(-slope for slope in slopes)], innovations, axis=0))


def trade_panel(
    rng: np.random.Generator, response: ArrayLike, speed: float, periods: int, countries: int = 10
) -> pd.DataFrame:
    """Net exports ``x`` that close their gap to debt ``b``, and debt that they pay off.

    ``response`` is one number, or one for each period. The countries' speeds run from half to one
    and a half times ``speed``.
    """
    responses = np.pad(np.broadcast_to(response, periods), (BURN_IN, 0), "edge")
    speeds = speed * np.linspace(0.5, 1.5, countries)
    x = TRADE_SHOCKS[:countries] * shocks(rng, periods, countries, CORRELATION)
    b = persistent(DEBT_SHOCKS[:countries] * shocks(rng, periods, countries, CORRELATION), MOMENTUM)
    for t in range(1, len(x)):
        b[t] += b[t - 1] - x[t - 1]
        x[t] += x[t - 1] - speeds * (x[t - 1] - responses[t] * b[t])
    return _panel(x=x, b=b)


def debt_ratios(rng: np.random.Generator, root: float, countries: int = 10) -> pd.DataFrame:
    """Debt over the whole sample, whose shocks are twice as large in the second period."""
    size = np.where(np.arange(-BURN_IN, WHOLE) < BEFORE, 1, 2)[:, None] * DEBT_SHOCKS[:countries]
    innovations = size * shocks(rng, WHOLE, countries, CORRELATION)
    return pd.DataFrame(persistent(innovations, root + MOMENTUM, -MOMENTUM)[BURN_IN:])


def volatile_panel(rng: np.random.Generator, tilt: float, countries: int) -> pd.DataFrame:
    """Net exports whose response to debt is ``tilt`` times volatility ``v``, less country means.

    Volatility is smooth and largely common, and the errors have a root of 0.9. ``demand`` and
    ``costs`` are persistent controls that do not matter.
    """
    smooth = persistent(shocks(rng, WHOLE, countries, 0.65), 1.8, -0.81)
    v = 2 * np.exp(0.4 * smooth / smooth[BURN_IN:].std())
    changes = DEBT_SHOCKS[:countries] * shocks(rng, WHOLE, countries, CORRELATION)
    b = persistent(changes, 1 + MOMENTUM, -MOMENTUM)
    b -= b[BURN_IN:].mean(axis=0)
    errors = persistent(TRADE_SHOCKS[:countries] * shocks(rng, WHOLE, countries, 0.2), 0.9)
    demand, costs = (persistent(shocks(rng, WHOLE, countries, 0), 0.97) for _ in range(2))
    panel = _panel(x=tilt * v * b + errors, b=b, demand=demand, costs=costs)
    return (panel - panel.groupby("country").transform("mean")).join(_panel(v=v))


def _panel(**series: Array) -> pd.DataFrame:
    periods, countries = next(iter(series.values()))[BURN_IN:].shape
    index = pd.MultiIndex.from_product(
        [range(countries), range(periods)], names=["country", "period"]
    )
    return pd.DataFrame({name: one[BURN_IN:].T.ravel() for name, one in series.items()}, index)
