"""The one runner for every bootstrap and simulation.

Draws are cut into batches of a fixed size, and each batch has its own spawned seed, so results
do not depend on how many workers there are. Workers are chosen outside the estimators::

    with joblib.parallel_config(n_jobs=4):
        ...
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import TypeVar

import joblib
import numpy as np

from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.progress import with_progress

Batch = TypeVar("Batch")


@cache
def _reuse_freed_memory() -> None:
    """Have the allocator keep one batch's memory for the next, which saves up to a third.

    glibc hands memory back to the system beyond twice the largest block yet freed, if that is
    under 32 MB (mallopt(3), M_MMAP_THRESHOLD). This block is never touched, so it costs nothing.
    """
    np.empty(30 * 2**20, dtype=np.uint8)


def batches(
    draw: Callable[[np.random.Generator, int], Batch], draws: int, seed: int, batch_size: int = 500
) -> Iterator[Batch]:
    """Yield ``draw(rng, size)`` batch by batch, in order, so that callers can reduce as they go."""
    checks.whole_number("draws", draws, minimum=1)
    checks.whole_number("seed", seed)
    _reuse_freed_memory()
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
    # A draw of signs or rows can repeat the sample, and rounding must not decide such a tie.
    is_tied = np.isclose(simulated, stat, rtol=1e-9, atol=0)
    extreme = is_tied | (simulated < stat if tail == "left" else simulated > stat)
    return (1 + extreme.sum(axis=0)) / (1 + len(simulated))
