"""The exercises' checks. Each works out its answer from the run's own data."""

from functools import cache
from typing import Any

import numpy as np

from debtbook import estimators as est
from debtbook.estimators.cointegration.asymptotic import asymptotic_pvalue
from debtbook.estimators.cointegration.design import build_design
from debtbook.estimators.cointegration.reduced_rank import rank_statistics
from debtbook.lesson import Lesson

from .influence import Suspect
from .samples import System
from .terms import LEVEL, MODELS


def units(page: Lesson, answer: Any, system: System) -> None:
    frame, lags = system.frame + np.log(100), system.options["diff_lags"]
    tests = [est.johansen(frame, diff_lags=lags, deterministic=MODELS[m]) for m in ("0", "1*")]
    hint = "Add ln 100 to every series, and give Model 0 first."
    page.check(answer, [test.trace[0] for test in tests], hint)


def adjusts_alone(page: Lesson, answer: Any, system: System) -> None:
    fit = est.gonzalo_granger(system.frame, rank=1, **system.options)
    hint = "List the currencies that do not adjust, and give the statistic."
    page.check(answer, fit.test(list(system.frame.columns[1:])).stat, hint)


def unrelated_walks(seed: int, samples: int = 100) -> np.ndarray:
    """Simulated samples of three independent walks: by sample, month and series."""
    return np.random.default_rng(seed).normal(size=(samples, 132, 3)).cumsum(axis=1)


def spikes(page: Lesson, answer: Any, seed: int) -> None:
    shares = []
    for height in (0, 80):
        walks = unrelated_walks(seed)
        walks[:, 66, 0] += height
        traces = rank_statistics(build_design(walks, 2, MODELS["1*"]), "trace")[:, 0]
        shares.append(np.mean(asymptotic_pvalue(traces, 3, MODELS["1*"], "trace") < LEVEL))
    page.check(answer, shares, "Count the samples whose `rank()` is above zero, as a share of one.")


def bootstrap(page: Lesson, answer: Any, suspect: Suspect, seed: int) -> None:
    test = est.wild_rank_test(suspect.test(suspect.mended), max_rank=0, draws=199, seed=seed)
    page.check(answer, test.pvalues[0], "Test `mended`, with 199 draws and the notebook's seed.")


@cache
def _sizes(seed: int) -> list[float]:
    shape: dict[str, Any] = {"variables": 9, "diff_lags": 1, "deterministic": "none", "draws": 199}
    return [est.simulate_trace(periods=n, **shape, seed=seed).size for n in (44, 176, 704)]


def long_enough(page: Lesson, answer: Any, seed: int) -> None:
    page.check(answer, _sizes(seed), "Give the three values of `size`, shortest sample first.")
