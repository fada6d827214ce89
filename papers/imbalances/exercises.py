"""The exercises' checks. Each works out its answer from the run's own data."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from debtbook import estimators as est
from debtbook.exhibits import years
from debtbook.lesson import Lesson

from .design import Study

Response = Callable[..., est.MeanGroupResult]
QUARTERS_AFTER, RUN_IN, MOST_PANELS = 58, 200, 200


def one_country(page: Lesson, answer: Any, study: Study, response: Response) -> None:
    whole, code = study.periods()["whole"], study.euro[0]
    alone = response([code], whole, order=(1, 1))
    hint = "The response is minus the coefficient on $b_t$, over that on $x_{t-1}$."
    page.check(answer, [alone.adjustment, alone.params["b"]], hint)


def wrong_quarter(page: Lesson, answer: Any, annual: pd.Series, us: pd.DataFrame) -> None:
    fit = est.chow_lin(annual, us["realcons"], "first", rho="iterate", trend=True)
    miss = 100 * (fit.fitted / us["realgdp"] - 1).abs()[~fit.extrapolated].mean()
    page.check(answer, miss, "Average the absolute errors in percent, leaving out the forecasts.")


def pooling(page: Lesson, answer: Any, study: Study, response: Response) -> None:
    free, pooled = (
        response(study.euro, study.periods()["after"], estimator=estimator, order=(1, 0)).loglik
        for estimator in (est.mean_group_estimator, est.pooled_mean_group)
    )
    page.check(answer, 2 * (free - pooled), "Twice the gap between the two fits' `loglik`.")


def _count(page: Lesson, draws: int) -> int:
    return min(page.draws(draws, quick=40), MOST_PANELS)


def _panels(count: int, seed: int) -> list[pd.DataFrame]:
    shocks = np.random.default_rng(seed).normal(size=(count, RUN_IN + QUARTERS_AFTER, 10))
    return [pd.DataFrame(values[RUN_IN:]) for values in lfilter([1], [1, -0.98], shocks, axis=1)]


def reverting_panels(page: Lesson, draws: int, seed: int) -> list[pd.DataFrame]:
    """Simulated panels of ten independent debt ratios, each with the root 0.98."""
    return _panels(_count(page, draws), seed)


@cache
def _rejections(count: int, seed: int) -> list[tuple[bool, bool]]:
    return [
        (est.adf(panel[0], lags=3).rejects(), est.breitung(panel, lags=3, robust=True).rejects())
        for panel in _panels(count, seed)
    ]


def power(page: Lesson, answer: Any, draws: int, seed: int) -> None:
    shares = np.mean(_rejections(_count(page, draws), seed), axis=0)
    page.check(answer, shares, "Give shares of one, the ADF test's first.")


def in_time(page: Lesson, answer: Any, study: Study, rows: pd.DataFrame) -> None:
    dated = rows.loc[study.euro, ["x", "b"]].dropna()
    dated["year"] = years(dated.index.get_level_values("period"))
    curve = est.varying_coefficient(dated, "x", "b", "year", effects="country").coefficient()
    hint = "Take the fit's `coefficient()`, and look for the index of its lowest value."
    page.check(answer, curve.idxmin(), hint, tolerance=1 / 2000)
