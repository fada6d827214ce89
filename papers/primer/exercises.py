"""The exercises' checks. Each works out its answer from the same shocks as the student."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from statsmodels.tsa.stattools import diebold_mariano_test

from debtbook import estimators as est
from debtbook.lesson import Lesson


def _autoregressions(rho: float, shocks: np.ndarray) -> np.ndarray:
    return np.asarray(lfilter([1], [1, -rho], shocks, axis=0))


def _fifty(shocks: np.ndarray, mean: np.ndarray) -> list[pd.Series]:
    return [pd.Series(y + mean) for y in _autoregressions(0.5, shocks[:, :50]).T]


def half_life(page: Lesson, answer: Any, shocks: np.ndarray) -> None:
    roots = [np.polyfit(y[:-1], y[1:], 1)[0] for y in _autoregressions(0.95, shocks).T]
    hint = "Take the median of the estimates first, and then its half-life."
    page.check(answer, np.log(0.5) / np.log(np.median(roots)), hint)


def forgotten_trend(page: Lesson, answer: Any, shocks: np.ndarray) -> None:
    growing = _fifty(shocks, 0.2 * np.arange(len(shocks)))
    shares = [
        np.mean([est.adf(y, deterministic=terms, lags=0).rejects() for y in growing])
        for terms in ("constant", "trend")
    ]
    page.check(answer, shares, "Use `lags=0`, and give shares of one.")


def disguised_break(page: Lesson, answer: Any, shocks: np.ndarray) -> None:
    shifted = _fifty(shocks, 8 * (np.arange(len(shocks)) >= len(shocks) // 2))
    plain = np.mean([est.adf(y, lags=1).rejects() for y in shifted])
    broken = np.mean([est.zivot_andrews(y, model="level", lags=1).rejects() for y in shifted])
    page.check(answer, [plain, broken], "The mean shifts from row 50 on. Give shares of one.")


def monthly_shocks(seed: int) -> np.ndarray:
    """75 years of months down, and 300 samples across."""
    return np.random.default_rng(seed).normal(size=(900, 300))


def years_or_months(page: Lesson, answer: Any, seed: int) -> None:
    def statistics(rho: float, rows: slice) -> np.ndarray:
        y = _autoregressions(rho, monthly_shocks(seed))[rows]
        level, change = (part - part.mean(axis=0) for part in (y[:-1], np.diff(y, axis=0)))
        # The t-ratio rises with this correlation, so the two give the same test.
        return (level * change).sum(axis=0) / np.sqrt((level**2).sum(0) * (change**2).sum(0))

    powers = [
        np.mean(statistics(0.99, rows) < np.quantile(statistics(1, rows), 0.05))
        for rows in (slice(0, 300, 3), slice(0, 300), slice(0, 900, 3))
    ]
    hint = "Take every third row for quarters, and find each critical value from the same shocks."
    page.check(answer, powers, hint, tolerance=0.1)


def forecast_error(page: Lesson, answer: Any, arima: Any) -> None:
    hint = "The errors of 20 shocks add up, in squares."
    page.check(answer, arima.get_forecast(20).se_mean[-1], hint)


def forecast_errors(seed: int) -> np.ndarray:
    """200 contests, each with two forecasters' errors over 100 periods."""
    return _autoregressions(0.8, np.random.default_rng(seed).normal(size=(100, 2, 200))).T


def equal_forecasters(page: Lesson, answer: Any, seed: int) -> None:
    shares = [
        np.mean(
            [
                diebold_mariano_test(0 * a, a, b, lags=lags).pvalue < 0.05
                for a, b in forecast_errors(seed)
            ]
        )
        for lags in (0, 8)
    ]
    page.check(answer, shares, "Errors are forecasts of a series that is always zero.")
