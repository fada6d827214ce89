"""An economy like the chapter's, fitted to the bundled data. It shares no code with the bootstrap.

Debt, openness and investment respond to last year's outcome and to their own past. Each year's
shocks, of every country and equation together, are those of an observed year drawn at random. So
they keep their correlations, their unequal sizes and their skew.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from scipy.signal import detrend

from debtbook.data import load
from debtbook.papers.growth.sample import EURO_ENTRY

FIRST = 1990
COUNTRIES = ["AT", "BE", "DE", "ES", "FI", "FR", "GR", "IE", "IT", "LU", "NL", "PT"]
# The lagged outcome, two more controls and debt, which all have equations of their own.
MOVING = ["lagged", "openness", "other", "debt"]
OLDER = {lag: f"y {lag}" for lag in range(2, 9)}


def _series(name: str) -> pd.DataFrame:
    # A few early values are missing. The next year's stand in, to balance the panel.
    return load("growth").wide(name, COUNTRIES).rename(lambda period: period.year).bfill()


@cache
def _growth() -> pd.DataFrame:
    return _series("real_gdp").pct_change()


@cache
def observed(last: int, outcome: str) -> np.ndarray:
    """(years, countries, columns): the moving columns, the euro dummy and the outcome."""
    y, other = _growth(), _series("investment_rate") / 100
    if outcome == "rate":
        y, other = _series("real_long_rate").loc[FIRST - 1 : last].apply(detrend) / 100, y
    moving = [y, _series("openness") / 100, other, _series("debt") / 100]
    years = np.arange(FIRST, last + 1)
    euro = years[:, None] >= [EURO_ENTRY[code] for code in COUNTRIES]
    return np.stack([*(one.loc[years - 1] for one in moving), euro, y.loc[years]], axis=-1)


def _fit(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Least squares with an intercept for each country."""
    flat = [(one - one.mean(axis=0)).reshape(-1, one.shape[-1]) for one in (x, y)]
    return np.linalg.lstsq(*flat)[0]


@dataclass(frozen=True)
class Economy:
    """Debt has the slope ``low`` up to ``threshold`` and ``high`` above it. The rest is fitted."""

    last: int
    threshold: float
    low: float
    high: float
    outcome: str = "growth"

    def effect(self, debt: np.ndarray) -> np.ndarray:
        return debt * np.where(debt <= self.threshold, self.low, self.high)

    def panel(self, rng: np.random.Generator) -> pd.DataFrame:
        real, controls = observed(self.last, self.outcome), [0, 1, 2, 4]
        rest = real[..., 5] - self.effect(real[..., 3])
        slopes = _fit(real[..., controls], rest[..., None])[:, 0]
        errors = rest - real[..., controls] @ slopes
        changes = np.diff(real[..., :4], axis=0, prepend=real[:1, :, :4])
        past = np.concatenate([real, changes], axis=-1)[:-1]
        responses = _fit(past, real[1:, :, :4])
        shocks = real[1:, :, :4] - past @ responses
        # The last year has no shocks to the moving columns, so they take their means.
        shocks = np.concatenate([shocks, shocks.mean(axis=0, keepdims=True)])
        made = real.copy()
        for t, drawn in enumerate(rng.integers(len(real), size=len(real))):
            now = made[t]
            now[:, 5] = now[:, controls] @ slopes + self.effect(now[:, 3]) + errors[drawn]
            if t + 1 < len(real):
                change = now[:, :4] - made[max(t - 1, 0), :, :4]
                made[t + 1, :, :4] = np.hstack([now, change]) @ responses + shocks[drawn]
        index = pd.MultiIndex.from_product([COUNTRIES, range(FIRST, self.last + 1)])
        rows = made.swapaxes(0, 1).reshape(len(index), -1)
        frame = pd.DataFrame(rows, index, [*MOVING, "emu", "y"])
        history = np.vstack([_growth().loc[FIRST - 8 : FIRST - 1], made[..., 5]])
        return frame.assign(**{name: history[8 - k : -k].T.ravel() for k, name in OLDER.items()})
