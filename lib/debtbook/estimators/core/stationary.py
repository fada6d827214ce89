"""Keep a fitted autoregression from exploding when it is simulated."""

import numpy as np

from debtbook.estimators.core.arrays import Array

_LARGEST_ROOT = 0.995


def stationary(slopes: Array) -> Array:
    """The slopes, with all roots shrunk alike if the largest is not safely below one."""
    largest = np.abs(np.roots(np.r_[1, -slopes])).max(initial=_LARGEST_ROOT)
    return np.asarray(slopes * (_LARGEST_ROOT / largest) ** np.arange(1, len(slopes) + 1))
