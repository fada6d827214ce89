"""The exercises' checks. Each works out its answer from the run's own data."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from debtbook import estimators as est
from debtbook.lesson import Lesson

from .accounts import Builder


def max_eigenvalue(page: Lesson, answer: Any, tests: est.JohansenResult) -> None:
    hint = "Each is the difference between two neighbouring trace statistics."
    page.check(answer, tests.max_eigen, hint)


def exogeneity(page: Lesson, answer: Any, model: est.VECMResult) -> None:
    hint = "Give the statistic, not its p-value. Both restrictions are on `alpha`."
    page.check(answer, est.restriction_test(model, alpha=["c", "d"]).stat, hint)


def unrelated_walks(seed: int, samples: int = 200) -> list[pd.DataFrame]:
    """Simulated samples of three independent series, whose growth rates are persistent."""
    shocks = np.random.default_rng(seed).normal(0.5, 1, (samples, 210, 3))
    changes = lfilter([1], [1, -0.8], shocks, axis=1)[:, 50:]
    return [pd.DataFrame(levels) for levels in changes.cumsum(axis=1)]


@cache
def _false_alarms(seed: int) -> list[float]:
    plain = [est.johansen(walk) for walk in unrelated_walks(seed)]
    corrected = [est.rank_test(result, correction="bartlett") for result in plain]
    return [float(np.mean([test.rank() > 0 for test in tests])) for tests in (plain, corrected)]


def false_alarms(page: Lesson, answer: Any, seed: int) -> None:
    hint = "Count the samples whose `rank()` is above zero, as a share of one."
    page.check(answer, _false_alarms(seed), hint)


def another_rank(page: Lesson, answer: Any, x: pd.DataFrame, lags: int) -> None:
    shocks = est.permanent_transitory(est.vecm(x, rank=2, diff_lags=lags - 1))
    share = 1 - shocks.variance_shares.estimates["permanent 1", "z"][40]
    page.check(
        answer, share, "There are now two transitory shocks. Add their shares at horizon 40."
    )


def inventories(
    page: Lesson, answer: Any, build: Builder, us: pd.DataFrame, x: pd.DataFrame, lags: int
) -> None:
    slope = est.vecm(build(us, twice=False).loc[x.index], rank=1, diff_lags=lags - 1).beta.ec1.z
    page.check(answer, slope, "Keep the same sample and lags, and scale β so that c has a 1.")


def next_quarter(page: Lesson, answer: Any, model: est.VECMResult, x: pd.DataFrame) -> None:
    growth = 100 * (model.forecast(1).loc[1] - x.iloc[-1])
    page.check(answer, growth, "Put the last levels and changes into the VECM, with no shock.")
