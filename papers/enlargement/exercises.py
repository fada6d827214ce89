"""The exercises' checks. Each works out its answer from the run's own data."""

from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.lesson import Lesson

from .influence import Suspect
from .samples import System
from .terms import MODELS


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
        options: dict[str, Any] = {"diff_lags": 2, "deterministic": MODELS["1*"]}
        shares.append(np.mean([est.johansen(pd.DataFrame(w), **options).rank() > 0 for w in walks]))
    page.check(answer, shares, "Count the samples whose `rank()` is above zero, as a share of one.")


def bootstrap(page: Lesson, answer: Any, suspect: Suspect, seed: int) -> None:
    test = est.wild_rank_test(suspect.test(suspect.mended), max_rank=0, draws=199, seed=seed)
    page.check(answer, test.pvalues[0], "Test `mended`, with 199 draws and the notebook's seed.")


def long_enough(page: Lesson, answer: Any, seed: int) -> None:
    shape: dict[str, Any] = {"variables": 9, "diff_lags": 1, "deterministic": "none", "draws": 199}
    sizes = [est.simulate_trace(periods=n, **shape, seed=seed).size for n in (44, 176, 704)]
    page.check(answer, sizes, "Give the three values of `size`, shortest sample first.")
