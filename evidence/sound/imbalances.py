"""The long-run response, its fall, the panel's unit root and the varying coefficient."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample
from debtbook.papers.imbalances import simulations
from debtbook.papers.imbalances.curves import by_country
from debtbook.papers.imbalances.simulations import BEFORE, WHOLE
from evidence.rows import Trial

DRAWS, AFTER = 99, WHOLE - BEFORE
# Our estimates of the response, and the paper's of the speeds and of the root before 1997.
RESPONSE, EARLY, LATE, TILT = 0.021, 0.048, 0.007, -0.004
SPEED, SPLIT_SPEED, OUTSIDE_SPEED, ROOT = 0.04, 0.085, 0.13, 0.97

# Each row is one case: whether the usual method errs, whether ours does, and whether ours rejects.
Outcomes = list[tuple[bool, bool, bool]]


def _seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**31))


def _responses(rng: np.random.Generator) -> Outcomes:
    def drawn(panel: pd.DataFrame, start: int = 4) -> est.PooledMeanGroupBootstrap:
        fit = est.pooled_mean_group(panel, "x", ["b"], max_order=4, start=start)
        return fit.bootstrap(DRAWS, _seed(rng))

    path = np.where(np.arange(4 + WHOLE) < 4 + BEFORE, EARLY, LATE)
    split = simulations.trade_panel(rng, path, SPLIT_SPEED, 4 + WHOLE)
    before, after = drawn(split.query(f"period < {4 + BEFORE}")), drawn(split, 4 + BEFORE)
    cases = [
        (drawn(simulations.trade_panel(rng, RESPONSE, SPEED, 4 + WHOLE)), RESPONSE),
        (before, EARLY),
        (after, LATE),
        (drawn(simulations.trade_panel(rng, LATE, OUTSIDE_SPEED, 4 + AFTER, 4)), LATE),
        (before.minus(after), EARLY - LATE),
    ]
    outcomes = []
    for found, truth in cases:
        lower, upper = found.confidence_interval().loc["b"]
        usual = abs(found.params["b"] - truth) > 1.96 * found.std_errors["b"]
        outcomes.append((usual, not lower <= truth <= upper, lower > 0))
    pooling = [(False, found.pooling_pvalue <= 0.05, False) for found, _ in cases[:-1]]
    return [*outcomes[:-1], *pooling, outcomes[-1]]


def _unit_roots(rng: np.random.Generator) -> Outcomes:
    outcomes = []
    for countries, rows in ((10, slice(BEFORE)), (10, slice(BEFORE, None)), (5, slice(None))):
        null, reverting = (
            est.breitung(simulations.debt_ratios(rng, root, countries)[rows], lags=3, robust=True)
            for root in (1, ROOT)
        )
        errs, rejects = (
            test.bootstrap(DRAWS, _seed(rng)).pvalue <= 0.05 for test in (null, reverting)
        )
        outcomes.append((null.rejects(), errs, rejects))
        outcomes.append((False, reverting.reversion_pvalue(ROOT, DRAWS, _seed(rng)) <= 0.05, False))
    return outcomes


def _curves(rng: np.random.Generator) -> Outcomes:
    outcomes = []
    for countries in 6, 4:
        panel = simulations.volatile_panel(rng, TILT, countries)
        controls = by_country(panel[["demand", "costs"]])
        usual = est.varying_coefficient(
            panel.join(controls), "x", "b", "v", controls=list(controls)
        )
        fits = usual, usual.bootstrap(DRAWS, _seed(rng))
        tilts = [fit.tilt(panel["v"]) for fit in fits]
        at = rng.choice(panel["v"])
        bands = [fit.band(at).iloc[0] for fit in fits]
        for found, truth in (tilts, TILT), (bands, TILT * at):
            errs = [abs(one["estimate"] - truth) > 1.96 * one["std_error"] for one in found]
            outcomes.append((errs[0], errs[1], tilts[1]["pvalue"] < 0.05))
    return outcomes


def _batch(
    outcomes: Callable[[np.random.Generator], Outcomes], rng: np.random.Generator, size: int
) -> Array:
    return np.array([outcomes(rng) for _ in range(size)])


def shares(outcomes: Callable[[np.random.Generator], Outcomes], count: int, seed: int) -> Array:
    return np.asarray(resample(partial(_batch, outcomes), count, seed).mean(axis=0))


def trials(replications: int, seed: int) -> Iterator[Trial]:
    def trial(question: str, usual: str, method: str, rates: Array, *text: str) -> Trial:
        """The worst error rates over the cases, and the power in the first."""
        worst = rates.max(axis=0)
        design, alternative = text
        design = f"{design}; {DRAWS} draws"
        return Trial(
            question,
            usual,
            worst[0],
            method,
            worst[1],
            rates[0, 2],
            design,
            alternative,
            replications,
        )

    responses = shares(_responses, replications, seed)
    slow = "slow adjustment, lags by BIC, and debt that net exports pay off"
    yield trial(
        "A panel's long-run response",
        "Pooled mean group standard errors",
        "`pooled_mean_group(...).bootstrap()`",
        responses[:-1],
        f"The worst of N=10 with T={WHOLE}, {BEFORE} and {AFTER}, and N=4 with T={AFTER}, for the "
        f"interval and the test of pooling; {slow}",
        f"A response of {RESPONSE} against zero, with N=10 and T={WHOLE}",
    )
    yield trial(
        "A change in that response",
        "The two periods' standard errors",
        "`before.bootstrap().minus(after.bootstrap())`",
        responses[-1:],
        f"N=10, T={BEFORE} and then {AFTER}; {slow}",
        f"A fall from {EARLY} to {LATE}",
    )
    yield trial(
        "A unit root in a panel",
        "Breitung-Das test",
        "`breitung(...).bootstrap()`",
        shares(_unit_roots, replications, seed),
        f"The worst of N=10 with T={BEFORE} and {AFTER}, and N=5 with T={WHOLE}; shocks whose size "
        "differs by country and doubles in the second period; and of the opposite test, "
        f"`reversion_pvalue({ROOT})`",
        f"A root of {ROOT}, with N=10 and T={BEFORE}",
    )
    yield trial(
        "A varying coefficient's band and tilt",
        "Bayesian bands",
        "`varying_coefficient(...).bootstrap()`",
        shares(_curves, replications, seed),
        f"The worst of the band at a random observation and the tilt, with N=6 and 4, T={WHOLE}; "
        "errors with a root of 0.9, persistent regressors and no feedback",
        f"A tilt of {TILT}, with N=6",
    )
