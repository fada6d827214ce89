"""The exercises' checks. Each works out its answer from the run's own data."""

from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.lesson import Lesson

from .figures import fall
from .models import Fit, Model


def price_of_searching(page: Lesson, answer: Any, test: est.ThresholdTest) -> None:
    hint = "Give the share of the simulated statistics above 3.84, as a fraction of one."
    page.check(answer, (test.simulated > 3.84).mean(), hint)


def cliff(page: Lesson, answer: Any, fit: Fit) -> None:
    hint = "The variance of a difference needs the covariance, which is in `fit.covariance`."
    page.check(answer, fall(fit), hint)


def parabola(page: Lesson, answer: Any, model: Model) -> None:
    rows = model.keywords["panel"].assign(square=lambda rows: rows.debt**2)
    slopes = model(panel=rows, controls=[*model.keywords["controls"], "square"], n_thresholds=0)
    turn = -slopes.params["debt"] / (2 * slopes.params["square"])
    page.check(answer, turn, "Set the derivative to zero, and give the ratio as a fraction.")


def third_step(page: Lesson, answer: Any, model: Model) -> None:
    hint = "The new weights come from the residuals of `two_step`. Lagged growth comes first."
    page.check(answer, model(steps=3).params["lagged growth"], hint, tolerance=1e-5)


def without_stimulus(seed: int, samples: int = 100) -> list[pd.DataFrame]:
    """Simulated panels of 12 countries and 18 years, in which growth moves debt but not back."""
    rng = np.random.default_rng(seed)
    growth = rng.normal(0, 0.015, (19, samples, 12))
    debt = np.full(growth.shape, 0.6)
    for t in range(1, 19):
        growth[t] += 0.45 * growth[t - 1]
        debt[t] = debt[t - 1] - growth[t] + rng.normal(0, 0.02, (samples, 12))
    index = pd.MultiIndex.from_product([range(12), range(18)], names=["country", "year"])
    values = np.stack([growth[1:], debt[:-1]], axis=-1).transpose(1, 2, 0, 3)
    columns = pd.Index(["growth", "debt"])
    return [pd.DataFrame(one.reshape(-1, 2), index, columns) for one in values]


def false_stimulus(page: Lesson, answer: Any, seed: int) -> None:
    # Panels, countries, years, and growth and debt.
    values = np.reshape(without_stimulus(seed), (-1, 12, 18, 2))
    growth, debt = np.moveaxis(values - values.mean(axis=2, keepdims=True), -1, 0)
    slope = np.mean((debt * growth).sum(axis=(1, 2)) / (debt**2).sum(axis=(1, 2)))
    page.check(answer, slope, "Keep the fixed effects, and use no controls and no threshold.")
