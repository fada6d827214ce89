"""Quantiles of many long rows of draws."""

import numpy as np

from debtbook.estimators.core.arrays import Array


def row_quantiles(draws: Array, probabilities: Array) -> Array:
    """As ``np.quantile`` along each row: (rows, probabilities).

    NumPy sorts a row with vector instructions, in less time than it selects several ranks.
    """
    position = probabilities * (draws.shape[1] - 1)
    ranks = np.array([np.floor(position), np.ceil(position)], dtype=int)
    below, above = np.stack([np.sort(row)[ranks] for row in draws], axis=1)
    return np.asarray(below + (above - below) * (position % 1))
