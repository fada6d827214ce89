"""The one runner for every bootstrap and simulation.

Draws are cut into batches of a fixed size, and each batch has its own spawned seed, so results
do not depend on how many workers there are. Workers are chosen outside the estimators::

    with joblib.parallel_config(n_jobs=4):
        ...
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

import joblib
import numpy as np

from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.progress import with_progress

Batch = TypeVar("Batch")


def batches(
    draw: Callable[[np.random.Generator, int], Batch], draws: int, seed: int, batch_size: int = 500
) -> Iterator[Batch]:
    """Yield ``draw(rng, size)`` batch by batch, in order, so that callers can reduce as they go."""
    checks.whole_number("draws", draws, minimum=1)
    checks.whole_number("seed", seed)
    sizes = [min(batch_size, draws - done) for done in range(0, draws, batch_size)]
    seeds = np.random.SeedSequence(seed).spawn(len(sizes))
    drawn = joblib.Parallel(return_as="generator")(
        joblib.delayed(draw)(np.random.default_rng(spawned), size)
        for spawned, size in zip(seeds, sizes, strict=True)
    )
    yield from with_progress(drawn, sizes, draw)


def resample(
    draw: Callable[[np.random.Generator, int], Array], draws: int, seed: int, batch_size: int = 500
) -> Array:
    """All draws, stacked on the first axis. ``draw(rng, size)`` returns ``size`` of them."""
    return np.concatenate(list(batches(draw, draws, seed, batch_size)))


def simulated_pvalue(stat: float | Array, simulated: Array, tail: str = "right") -> Array:
    """The share of draws (first axis) at least as extreme, counting the sample as one of them."""
    extreme = simulated <= stat if tail == "left" else simulated >= stat
    return (1 + extreme.sum(axis=0)) / (1 + len(simulated))
