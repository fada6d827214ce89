"""Rank, weights and deterministic terms in the wide, short systems of the enlargement chapter."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.system import System, checked_system
from debtbook.estimators.common_trends.wild import samples_from
from evidence.peers.common_trends.inputs import exchange_rates
from evidence.rows import Trial

DRAWS, LEVEL = 99, 0.05
LAGS, CASE = 2, "restricted constant"
GROUP = ["CY", "CZ", "EE", "LT", "SK"]
# Medians for the growth of GDP per head in the chapter's stand-in, 1995 to 2003: its mean in
# standard deviations, and its first autocorrelation. The correlation between countries is -0.02.
DRIFT, MOMENTUM = 0.8, -0.2
RATES = (
    "6 series, T = 132: the model fitted to the nominal exchange rates {}, with its residuals "
    f"redrawn within each year and given random signs; {DRAWS} draws"
)
ONE_RELATION = "The one relation fitted to those rates"
# The usual p-value and the bootstrap's, from a sample and a seed.
Tests = Callable[[pd.DataFrame, int], tuple[float, float]]


def like(
    system: System,
    model: Coefficients,
    replications: int,
    rng: np.random.Generator,
    speed: float = 1,
) -> list[pd.DataFrame]:
    """Monthly samples from a fitted model that keep each year's volatility and correlations."""
    residuals = model.residuals(system.design)
    year = np.arange(len(residuals))[:, None] // 12 * 12
    shape = len(residuals), replications
    picks = year + rng.integers(np.minimum(12, len(residuals) - year), size=shape)
    shocks = residuals[picks] * rng.choice([-1, 1], size=(*shape, 1))
    samples = samples_from(system, replace(model, alpha=speed * model.alpha), shocks.swapaxes(1, 2))
    return [pd.DataFrame(sample, columns=system.frame.columns) for sample in samples]


def incomes(rank: int, rng: np.random.Generator) -> pd.DataFrame:
    """Nine drifting series, of which ``rank`` close a fifth of their gap to the last a quarter."""
    periods, variables = 44, 9
    shocks = rng.standard_normal((periods, variables))
    levels, growth = np.zeros((periods, variables)), np.zeros(variables)
    for t in range(1, periods):
        growth = MOMENTUM * growth + np.sqrt(1 - MOMENTUM**2) * shocks[t]
        levels[t] = levels[t - 1] + DRIFT + growth
        levels[t, :rank] += 0.2 * (levels[t - 1, -1] - levels[t - 1, :rank])
    return pd.DataFrame(levels)


def rank_tests(frame: pd.DataFrame, seed: int) -> tuple[float, float]:
    test = est.johansen(frame, diff_lags=LAGS, deterministic=CASE)
    wild = est.wild_rank_test(test, max_rank=0, draws=DRAWS, seed=seed)
    return test.trace_pvalues[0], wild.pvalues[0]


def income_tests(frame: pd.DataFrame, seed: int) -> tuple[float, float]:
    wild = est.wild_rank_test(est.johansen(frame), max_rank=0, draws=DRAWS, seed=seed)
    return est.johansen(frame, deterministic="none").trace_pvalues[0], wild.pvalues[0]


def group_test(frame: pd.DataFrame) -> est.TrendWeightsTest:
    return est.gonzalo_granger(frame, rank=1, diff_lags=LAGS, deterministic=CASE).test(GROUP)


def group_tests(frame: pd.DataFrame, seed: int) -> tuple[float, float]:
    test = group_test(frame)
    return test.pvalue, test.bootstrap(DRAWS, seed).pvalue


def term_tests(null: str, frame: pd.DataFrame, seed: int) -> tuple[float, float]:
    tests = est.deterministic_tests(frame, rank=1, diff_lags=LAGS)
    usual, wild = (
        one.table["pvalue"][null].item() for one in (tests, tests.bootstrap(DRAWS, seed))
    )
    return usual, wild


def rejections(tests: Tests, frames: Iterable[pd.DataFrame]) -> list[float]:
    """With 99 draws, a p-value of at most 0.05 makes an exact 5% test."""
    pvalues = np.array([tests(frame, seed) for seed, frame in enumerate(frames)])
    return list(map(float, (pvalues <= LEVEL).mean(axis=0)))


def trials(replications: int, seed: int) -> Iterator[Trial]:
    rng, rates = np.random.default_rng(seed), exchange_rates()

    def fitted(rank: int, case: str = CASE, speed: float = 1) -> list[pd.DataFrame]:
        system = checked_system(rates, LAGS, case, None)
        return like(system, estimate(system.design, rank), replications, rng, speed)

    def trial(
        tests: Tests, null: list[pd.DataFrame], other: list[pd.DataFrame], **words: str
    ) -> Trial:
        usual_error, error = rejections(tests, null)
        _, power = rejections(tests, other)
        return Trial(
            usual_error=usual_error, error=error, power=power, replications=replications, **words
        )

    unrelated, related = fitted(0), fitted(1)
    _, slower = rejections(rank_tests, fitted(1, speed=0.5))
    yield trial(
        rank_tests,
        unrelated,
        related,
        question="Are six currencies cointegrated?",
        usual="Trace test",
        method="Wild bootstrap, `wild_rank_test`",
        design=RATES.format("with no relation"),
        alternative=f"{ONE_RELATION}. A fit overstates the speed of adjustment: at half that speed "
        f"the power is {slower:.0%}",
    )
    yield trial(
        income_tests,
        [incomes(0, rng) for _ in range(replications)],
        [incomes(4, rng) for _ in range(replications)],
        question="Are nine incomes cointegrated?",
        usual="Trace test with no constant",
        method="`wild_rank_test` with a constant",
        design=f"9 walks, T = 44, one lag, with drift {DRIFT} and autocorrelation {MOMENTUM}, "
        f"like the growth of GDP per head; {DRAWS} draws",
        alternative="Four relations, each closing a fifth of its gap a quarter",
    )
    null = group_test(rates)
    yield trial(
        group_tests,
        like(null._system, null._null_model(1), replications, rng),
        fitted(1),
        question="Does a group drive the trends?",
        usual="Gonzalo-Granger test",
        method="Wild bootstrap, `test(...).bootstrap()`",
        design=RATES.format("with only Malta adjusting"),
        alternative=ONE_RELATION,
    )
    yield trial(
        partial(term_tests, "none"),
        fitted(1, "none"),
        fitted(1),
        question="Does a relation need a constant?",
        usual="Likelihood-ratio test",
        method="Wild bootstrap, `deterministic_tests(...).bootstrap()`",
        design=RATES.format("with one relation and no constant"),
        alternative="The constant fitted to those rates",
    )
