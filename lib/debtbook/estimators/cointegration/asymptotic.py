"""Limiting distributions of the rank tests, by the gamma approximation of Doornik (1998).

Each distribution is the gamma whose mean and variance follow a response surface in the number of
common trends. The coefficients are Doornik's (Journal of Economic Surveys 12, 573-593), as
tabulated in gretl. They assume no exogenous columns beyond centred seasonal or impulse dummies.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from debtbook.estimators.core.arrays import Array

LEVELS = (0.1, 0.05, 0.01)
Surfaces = dict[str, dict[str, tuple[float, ...]]]

# With p common trends, the weights on: p squared, p, root p, 1, [p = 1], [p = 2].
_MEAN: Surfaces = {
    "trace": {
        "none": (2, -1.00, 0, 0.07, 0.07, 0),
        "restricted constant": (2, 2.01, 0, 0, 0.06, 0.05),
        "constant": (2, 1.05, 0, -1.55, -0.50, -0.23),
        "restricted trend": (2, 4.05, 0, 0.50, -0.23, -0.07),
        "trend": (2, 2.85, 1.35, -5.10, -0.10, -0.06),
    },
    "max_eigen": {
        "none": (0, 6.0019, -2.7764, -2.7558, 0.67185, 0.11490),
        "restricted constant": (0, 5.9498, -2.3669, 0.43402, 0.048360, 0.018198),
        "constant": (0, 5.8271, -1.5666, -1.6487, -1.6118, -0.25949),
        "restricted trend": (0, 5.8658, -1.7552, 2.5595, -0.34443, -0.077991),
        "trend": (0, 5.6364, -0.21447, -0.90531, -3.5166, -0.47966),
    },
}
_VARIANCE: Surfaces = {
    "trace": {
        "none": (3, -0.33, 0, -0.55, 0, 0),
        "restricted constant": (3, 3.6, 0, 0.75, -0.4, -0.3),
        "constant": (3, 1.8, 0, 0, -2.8, -1.1),
        "restricted trend": (3, 5.7, 0, 3.2, -1.3, -0.5),
        "trend": (3, 4.0, 0, 0.8, -5.8, -2.66),
    },
    "max_eigen": {
        "none": (0, 1.8806, 14.714, -15.499, 1.1136, 0.070508),
        "restricted constant": (0, 2.2231, 12.058, -7.9064, 0.58592, -0.034324),
        "constant": (0, 2.0785, 13.074, -9.7846, -3.3680, -0.24528),
        "restricted trend": (0, 1.9955, 12.841, -5.5428, 1.2425, 0.41949),
        "trend": (0, 2.0899, 12.393, -5.3303, -7.1523, -0.25260),
    },
}


def limit_moments(trends: ArrayLike, deterministic: str, test: str) -> tuple[Array, Array]:
    """Mean and variance of the ``"trace"`` or ``"max_eigen"`` statistic in the limit."""
    p = np.asarray(trends, dtype=float)[..., None]
    terms = np.concatenate([p ** [2, 1, 0.5, 0], p == [1, 2]], axis=-1)
    return terms @ _MEAN[test][deterministic], terms @ _VARIANCE[test][deterministic]


def asymptotic_pvalue(stat: ArrayLike, trends: ArrayLike, deterministic: str, test: str) -> Array:
    """The p-value of a statistic whose null has ``trends`` = n - r common trends."""
    mean, variance = limit_moments(trends, deterministic, test)
    return special.gammaincc(mean**2 / variance, np.asarray(stat) * mean / variance)


def asymptotic_critical_value(
    level: float, trends: ArrayLike, deterministic: str, test: str
) -> Array:
    """The statistic whose p-value is ``level``."""
    mean, variance = limit_moments(trends, deterministic, test)
    return special.gammainccinv(mean**2 / variance, level) * variance / mean


def limit_table(stats: Array, deterministic: str, test: str) -> tuple[Array, Array]:
    """For statistics of ranks 0 to n - 1: p-values, and critical values with ``LEVELS`` across."""
    shape, scale, bounds = _limits(len(stats), deterministic, test)
    return special.gammaincc(shape, stats / scale), bounds.copy()


@cache
def _limits(variables: int, deterministic: str, test: str) -> tuple[Array, Array, Array]:
    limit = np.arange(variables, 0, -1), deterministic, test
    mean, variance = limit_moments(*limit)
    bounds = np.column_stack([asymptotic_critical_value(level, *limit) for level in LEVELS])
    return mean**2 / variance, variance / mean, bounds
