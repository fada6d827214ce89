"""The exercises' checks. Each works out its answer from the run's own data."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from debtbook import estimators as est
from debtbook.lesson import Lesson

from .model import LEVEL, Fit, infected, rejected


def longer_search(page: Lesson, answer: Any, debt: pd.DataFrame, seed: int) -> None:
    def counts() -> list[int]:
        lags = min(8, (len(debt) - 16) // 2)
        tests = {code: est.lee_strazicich(debt[code], max_lags=lags) for code in debt}
        bound = tests[debt.columns[0]].simulate(draws=199, seed=seed).critical_values[LEVEL]
        return [len(rejected(tests)), len(rejected(tests, {2: bound}))]

    _check(page, answer, counts, "A test rejects if its statistic is below the critical value.")


def unconnected_debts(seed: int) -> list[pd.DataFrame]:
    """Simulated walks whose drifts all rise in 2008Q4, without and with a brief common shock."""
    rng, quarters = np.random.default_rng(seed), pd.period_range("2000Q4", "2012Q1", freq="Q")
    own = rng.normal(0, 0.01, (len(quarters), 17))
    own[quarters >= "2008Q4"] += 0.015
    common = rng.normal(0, 0.01, (len(quarters), 1))
    return [0.6 + pd.DataFrame(steps, quarters).cumsum() for steps in (own, own + common)]


def false_contagion(
    page: Lesson, answer: Any, step_one: Callable[..., pd.DataFrame], seed: int
) -> None:
    def counts() -> list[int]:
        return [
            infected(est.contagion_model(walks, step_one(walks, slice("2007Q4", None))))
            for walks in unconnected_debts(seed)
        ]

    _check(page, answer, counts, "Count the coefficients that are positive, with p below 0.05.")


def real_time(page: Lesson, answer: Any, debt: pd.DataFrame, model: Callable[..., Fit]) -> None:
    surge = (debt.shift(1) - debt.shift(5) > 0.05).astype(int)
    hint = "Compare last quarter's debt with that of five quarters ago. Five points are 0.05."
    page.check(answer, infected(model(debt, surge)), hint)


def at_rest(page: Lesson, answer: Any, fit: Fit) -> None:
    own = fit.params[(fit.params.linear > 0) & (fit.params.quadratic < 0)]
    hint = "Keep only the countries with those signs, and use `linear` and `quadratic`."
    page.check(answer, -own.linear / own.quadratic, hint)


def no_factor(page: Lesson, answer: Any, errors: pd.DataFrame, exact: Fit) -> None:
    alone = stats.norm.logpdf(errors, scale=errors.pow(2).mean() ** 0.5).sum()
    hint = "Each σ is now the root mean square of that country's errors."
    page.check(answer, exact.loglik - alone, hint)


def _check(page: Lesson, answer: Any, work_out: Callable[[], Any], hint: str) -> None:
    """A slow answer is worked out only once the student has given one."""
    page.check(answer, None if answer is ... else work_out(), hint)
