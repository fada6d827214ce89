"""The LM regression with breaks in trend and no lags, in closed form, for simulated random walks.

S starts and ends each regime at zero, so the regression's sums add up over regimes, and each
follows from running sums of the series. Their differences would lose digits in data with large
breaks or drifts, but a Gaussian walk has neither.
"""

import numpy as np

from debtbook.estimators.breaks.lm_regression import Regressions
from debtbook.estimators.core.arrays import Array


def unlagged_regressions(changes: Array, sets: Array) -> Regressions:
    """Run the test on ``changes`` (series, T - 1) at each row of ``sets``."""
    rows, breaks = changes.shape[1], sets.shape[1]
    # The row after a break has its own dummy, and so belongs to no regime.
    starts = np.vstack([np.zeros(len(sets), dtype=int), sets.T + 1])
    stops = np.vstack([sets.T, np.full(len(sets), rows)])
    spans, regimes = np.unique(starts * (rows + 1) + stops, return_inverse=True)
    steps, levels = (
        squares[regimes.reshape(starts.shape)].sum(axis=0).T
        for squares in _sums_of_squares(changes.T, *np.divmod(spans, rows + 1))
    )
    # The products of S and ΔS telescope to minus half the squares of ΔS.
    pull = -steps / (2 * np.sqrt(levels))
    variance = (steps - pull**2) / (rows - 2 * breaks - 2)
    fit = 1 - variance / changes.var(axis=1, ddof=1, keepdims=True)
    return Regressions(pull / np.sqrt(variance), fit, np.zeros(fit.shape, dtype=int))


def _sums_of_squares(changes: Array, starts: Array, stops: Array) -> tuple[Array, Array]:
    """Those of ΔS, and of the lagged S about its mean, in each regime: (regimes, series)."""
    level, time = changes.cumsum(axis=0) - changes, np.arange(len(changes))[:, None]
    running = np.zeros((5, len(changes) + 1, changes.shape[1]))
    np.cumsum([changes, changes**2, level, level**2, level * time], axis=1, out=running[:, 1:])
    rise, change_squares, total, level_squares, by_time = running[:, stops] - running[:, starts]
    length, middle = (stops - starts)[:, None], (starts + stops - 1)[:, None] / 2
    drift = rise / length
    with_trend = drift * length * (length**2 - 1) / 12 - 2 * (by_time - middle * total)
    return change_squares - drift * rise, level_squares - total**2 / length + drift * with_trend
