"""Tests for 17 debt ratios over 46 quarters, on samples from models fitted to the bundled data.

A fit of the factor model is costly, so its bootstraps take one draw in each replication, and pool
the draws for their critical values (the warp-speed device).
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.data import load
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import least_squares
from debtbook.estimators.factor import dependence, wald
from debtbook.papers.contagion import printed
from debtbook.papers.contagion.model import LEVEL, attempt, rejected
from debtbook.papers.contagion.sample import euro_since
from evidence.rows import Trial

QUARTERS = pd.period_range("2000Q4", "2012Q1", freq="Q")
STEP = pd.Series(QUARTERS >= "2008Q4", QUARTERS).astype(int)
LAGS, ROOT, DRAWS = 4, 0.5, 199


def three_tests(y: pd.Series) -> list[Any]:
    searches = [est.lee_strazicich(y, breaks=breaks, max_lags=LAGS) for breaks in (1, 2)]
    return [est.adf(y, deterministic="trend", max_lags=LAGS), *searches]


def preferred(y: pd.Series) -> Any:
    return max(three_tests(y), key=lambda test: test.rsquared_adj)


def indicator_of(debt: pd.DataFrame) -> pd.DataFrame:
    dates = {code: getattr(preferred(debt[code]), "break_dates", ()) for code in debt}
    return debt.apply(lambda y: est.breaking_trend(y, dates[y.name]).rising(start="2007Q4"))


def walks(debt: pd.DataFrame, count: int, rng: np.random.Generator, root: float = 1) -> Array:
    """Each country in turn: its drifts before and after the step, its seasons and its noise."""
    seasons = pd.get_dummies(QUARTERS.quarter).to_numpy(float)
    terms = np.c_[seasons, STEP]
    fit = least_squares(terms[1:], debt.diff().to_numpy()[1:])
    which = np.arange(count) % debt.shape[1]
    noise = rng.standard_normal((len(debt), count)) * np.sqrt(fit.ssr / fit.df_resid)[which]
    for period in range(1, len(debt)):
        noise[period] += root * noise[period - 1]
    return np.asarray((terms @ fit.params).cumsum(axis=0)[:, which] + noise).T


def break_trials(debt: pd.DataFrame, count: int, rng: np.random.Generator) -> Iterator[Trial]:
    searches = enumerate(three_tests(debt.iloc[:, 0])[1:], 1)
    draws, seed = max(99, 2 * count), int(rng.integers(2**31))
    bounds = {n: t.simulate(draws=draws, seed=seed).critical_values[LEVEL] for n, t in searches}
    null, stationary = (
        {str(n): preferred(pd.Series(y)) for n, y in enumerate(walks(debt, count, rng, root))}
        for root in (1, ROOT)
    )
    design = "T=46; random walks with each country's seasons, noise and change of drift in 2008Q4"
    yield Trial(
        "A unit root, with breaks and lags sought",
        "Published Lee-Strazicich values",
        len(rejected(null)) / count,
        "`lee_strazicich(...).simulate()`",
        len(rejected(null, bounds)) / count,
        len(rejected(stationary, bounds)) / count,
        f"{design}; the best fit of three tests, with up to 4 lags",
        f"a root of {ROOT} around the same trends",
        count,
        "The rate is at the limit of what we accept, and its simulation error is 1.3 points.",
    )

    def third(y: Array, quarters: list[int]) -> list[bool]:
        turns = [np.maximum(np.arange(len(y)) - at, 0) * (-1) ** n for n, at in enumerate(quarters)]
        bent = pd.Series(y + 2 * np.diff(y).std() * sum(turns))
        two = est.lee_strazicich(bent, max_lags=LAGS)
        three = est.lee_strazicich(bent, breaks=3, max_lags=LAGS, known_breaks=two.break_dates)
        by_fit = est.lee_strazicich(bent, select="fit")
        gain = by_fit.extra_break_test(draws=DRAWS, seed=int(rng.integers(2**31)))
        return [three.rsquared_adj > two.rsquared_adj, gain.rejects()]

    two, three = (
        np.mean([third(y, quarters) for y in walks(debt, count, rng)], axis=0)
        for quarters in ([11], [11, 21])
    )
    yield Trial(
        "A third break",
        "A higher adjusted R²",
        two[0],
        '`lee_strazicich(..., select="fit").extra_break_test()`',
        two[1],
        three[1],
        f"{design}, and a second in 2003Q4 of twice the changes' standard deviation",
        "a reversal of that second change in 2006Q2",
        count,
    )


@dataclass(frozen=True, eq=False)
class Pooled:
    """Rejection rates of bootstraps that each have one draw."""

    tests: list[Any]

    def _rate(self, stats: Any, draws: Any) -> float:
        bounds = np.nanquantile(draws, 1 - LEVEL, axis=0, method="higher")
        return float((np.asarray(stats) > bounds).sum() / np.isfinite(stats).sum())

    @property
    def ratios(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        draws = pd.concat([test.simulated_ratios for test in self.tests])
        return pd.DataFrame([test.ratios for test in self.tests])[draws.columns], draws

    @property
    def each(self) -> float:
        return self._rate(*(frame.to_numpy() for frame in self.ratios))

    @property
    def largest(self) -> float:
        return self._rate(*(frame.max(axis=1) for frame in self.ratios))

    @property
    def joint(self) -> float:
        return self._rate(*np.transpose([(test.stat, test.simulated[0]) for test in self.tests]))


def autocorrelated(fits: list[est.ContagionModel]) -> float:
    tests = (fit.autocorrelation_test(draws=DRAWS, seed=seed) for seed, fit in enumerate(fits))
    return float(np.mean([test.rejects() for test in tests]))


def interdependent(
    truth: est.ContagionModel, scale: float, count: int, rng: np.random.Generator
) -> float:
    """How often independence is rejected, with the loadings scaled. The test needs no fit."""
    design, at = truth._design, truth._found.best.at
    at = replace(at, loadings=scale * at.loadings)
    designs = (replace(design, panel=wald.simulate(design, at, rng)) for _ in range(count))
    tests = (dependence.across_countries(one, DRAWS, seed) for seed, one in enumerate(designs))
    return float(np.mean([test.rejects() for test in tests]))


def factor_trials(debt: pd.DataFrame, count: int, rng: np.random.Generator) -> Iterator[Trial]:
    member = pd.DataFrame({code: QUARTERS.year >= euro_since()[code] for code in debt}, QUARTERS)
    alone = partial(est.contagion_model, membership=member.astype(int), starts=1)
    with_step, observed = partial(alone, controls={"step": STEP}), indicator_of(debt)

    def samples(truth: est.ContagionModel, size: int) -> Iterator[pd.DataFrame]:
        for _ in range(size):
            panel = wald.simulate(truth._design, truth._found.best.at, rng, hold_linear=True)
            yield pd.DataFrame(panel.outcome.cumsum(axis=1).T, QUARTERS, debt.columns)

    def pooled(fits: list[est.ContagionModel], null: str = "zero") -> Pooled:
        seeds = rng.integers(2**31, size=len(fits)).tolist()
        tests = [
            attempt(partial(fit.null_bootstrap, null=null, draws=1, seed=seed))
            for fit, seed in zip(fits, seeds, strict=True)
        ]
        return Pooled([test for test in tests if test])

    def starred(fits: list[est.ContagionModel]) -> float:
        return float(np.mean([fit.pvalues.contagion < LEVEL for fit in fits]))

    # Under the null, each sample's indicator is made from its own series.
    calm, shifted = (
        [(y, indicator_of(y)) for y in samples(model(debt, 0 * observed), count)]
        for model in (alone, with_step)
    )
    fitted = alone(debt, observed)
    caught = list(samples(fitted, max(count // 3, min(count, 4))))
    alternative = "the chapter's estimates, with the indicator known (a third as many samples)"
    design = "N=17, T=46; {} fitted without contagion; the indicator is rebuilt; warp speed"

    fits, true_fits = [alone(*sample) for sample in calm], [alone(y, observed) for y in caught]
    size, power = pooled(fits), pooled(true_fits)
    seasons = debt.diff().groupby(QUARTERS.quarter).transform("mean") - debt.diff().mean()
    seasonal = [alone(y + seasons.cumsum(), observed) for y in caught]
    yield Trial(
        "A country's contagion, with one common factor",
        "The t ratio",
        starred(fits),
        "`contagion_model(...).null_bootstrap()`",
        size.each,
        power.each,
        design.format("the model"),
        alternative,
        count,
        f"The joint test errs in {size.joint:.1%}, and the largest ratio in {size.largest:.1%}. "
        f"`autocorrelation_test()` errs in {autocorrelated(fits):.1%}, and finds the data's "
        f"seasons in {autocorrelated(seasonal):.0%}. `interdependence_test()` errs in "
        f"{interdependent(fitted, 0, count, rng):.1%}, and finds the chapter's loadings in "
        f"{interdependent(fitted, 1, count, rng):.0%}.",
    )

    fits, true_fits = [with_step(*one) for one in shifted], [with_step(y, observed) for y in caught]
    size, power = pooled(fits), pooled(true_fits)
    yield Trial(
        "A country's contagion, after a common shift",
        "The t ratio",
        starred([alone(*sample) for sample in shifted]),
        "`null_bootstrap()`, with the shift among the `controls`",
        size.each,
        power.each,
        design.format("the model with a step in 2008Q4, a known date,"),
        alternative,
        count,
        f"The largest ratio errs in {size.largest:.1%}. The test of equal coefficients errs in "
        f"{pooled(fits, 'equal').joint:.1%}, with a power of "
        f"{pooled(true_fits, 'equal').joint:.0%}.",
    )


def trials(replications: int, seed: int) -> Iterator[Trial]:
    debt = load("contagion").wide("debt").loc[QUARTERS, list(printed.countries())] / 100
    rng = np.random.default_rng(seed)
    yield from break_trials(debt, replications, rng)
    yield from factor_trials(debt, replications, rng)
