"""The limiting distributions of the rank tests, with random walks for Brownian motions."""

from functools import lru_cache, partial

import numpy as np

from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import partial_out
from debtbook.estimators.core.resampling import resample

# For each case: the power of time that joins the walks, whether it takes the place of one of
# them, and how many lower powers are partialled out (Johansen 1995, theorem 6.1).
_TIME = {
    "restricted constant": (0, False, 0),
    "constant": (1, True, 1),
    "restricted trend": (1, False, 1),
    "trend": (2, True, 2),
}


def simulated_limit(
    trends: int, deterministic: str, test: str, steps: int, draws: int, seed: int
) -> Array:
    """All the draws of a limit. They depend on no data, so tests with one seed share them."""
    checks.whole_number("draws", draws, minimum=1)
    checks.whole_number("seed", seed)
    return _drawn(trends, deterministic, test, steps, draws, seed).copy()


@lru_cache(maxsize=16)
def _drawn(trends: int, deterministic: str, test: str, steps: int, draws: int, seed: int) -> Array:
    return resample(partial(limit_draws, trends, deterministic, test, steps), draws, seed)


def limit_draws(
    trends: int, deterministic: str, test: str, steps: int, rng: np.random.Generator, size: int
) -> Array:
    """Draws of the statistic with ``trends`` common trends, on a grid of ``steps`` points."""
    shocks = rng.standard_normal((size, trends, steps))
    walks = (np.cumsum(shocks, axis=-1) - shocks).mT
    if deterministic in _TIME:
        power, replaces, lower = _TIME[deterministic]
        time = np.linspace(0, 1, steps)[:, None]
        term = np.broadcast_to(time**power, (size, steps, 1))
        walks = np.concatenate([walks[..., int(replaces) :], term], axis=-1)
        walks = partial_out(time ** np.arange(lower), walks)
    cross = shocks @ walks
    matrix = cross @ np.linalg.solve(walks.mT @ walks, cross.mT)
    if test == "trace":
        return np.trace(matrix, axis1=-2, axis2=-1)
    return np.linalg.eigvalsh(matrix)[..., -1]
