"""The exercises' checks. Each works out its answer from the run's own data."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.cointegration.asymptotic import asymptotic_pvalue
from debtbook.estimators.cointegration.bartlett import bartlett_factor
from debtbook.estimators.cointegration.coefficients import estimate
from debtbook.estimators.cointegration.design import build_design
from debtbook.estimators.cointegration.reduced_rank import rank_statistics
from debtbook.lesson import Lesson

from .accounts import Builder
from .model import LEVEL


def max_eigenvalue(page: Lesson, answer: Any, tests: est.JohansenResult) -> None:
    hint = "Each is the difference between two neighbouring trace statistics."
    page.check(answer, tests.max_eigen, hint)


def exogeneity(page: Lesson, answer: Any, model: est.VECMResult) -> None:
    hint = "Give the statistic, not its p-value. Both restrictions are on `alpha`."
    page.check(answer, est.restriction_test(model, alpha=["c", "d"]).stat, hint)


def unrelated_walks(seed: int, samples: int = 200) -> list[pd.DataFrame]:
    """Simulated samples of three independent series, whose growth rates are persistent."""
    changes = np.random.default_rng(seed).normal(0.5, 1, (samples, 210, 3))
    for t in range(1, 210):
        changes[:, t] += 0.8 * changes[:, t - 1]
    return [pd.DataFrame(levels) for levels in changes[:, 50:].cumsum(axis=1)]


@cache
def _false_alarms(seed: int) -> list[float]:
    design = build_design(
        np.array([walk.to_numpy() for walk in unrelated_walks(seed)]), 1, "constant"
    )
    traces = rank_statistics(design, "trace")[:, 0]
    factors = bartlett_factor(estimate(design, 0), 1, "constant", int(design.nobs))
    pvalues = asymptotic_pvalue([traces, traces / factors], 3, "constant", "trace")
    return list(np.mean(pvalues < LEVEL, axis=1))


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
