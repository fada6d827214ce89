"""Exact quantiles of many long rows of draws, without sorting them."""

import numpy as np

from debtbook.estimators.core.arrays import Array

# This many draws stay in the processor's cache.
_AT_ONCE = 100_000


def row_quantiles(draws: Array, probabilities: Array) -> Array:
    """As ``np.quantile`` along each row: (rows, probabilities).

    NumPy selects one rank with vector instructions, but not several, so we ask for one at a time.
    """
    position = probabilities * (draws.shape[1] - 1)
    ranks, places = np.unique(np.ceil(position).astype(int), return_inverse=True)
    pieces = np.array_split(draws, min(len(draws), 1 + draws.size // _AT_ONCE))
    below, above = np.hstack([_neighbours(piece.copy(), ranks) for piece in pieces])[..., places]
    share = position % 1
    return np.where(share > 0, below + (above - below) * share, above)


def _neighbours(rows: Array, ranks: Array) -> Array:
    """The values just below and at each of the ascending ranks: (2, rows, ranks)."""
    _settle(rows, ranks)
    below = np.maximum.reduceat(rows[:, : max(ranks[-1], 1)], np.r_[0, ranks[:-1]], axis=1)
    return np.stack([below, rows[:, ranks]])


def _settle(rows: Array, ranks: Array) -> None:
    """Put the value of each rank in its sorted place, with none larger before it."""
    if len(ranks):
        middle = len(ranks) // 2
        rank = ranks[middle]
        rows.partition(rank, axis=1)
        _settle(rows[:, :rank], ranks[:middle])
        _settle(rows[:, rank + 1 :], ranks[middle + 1 :] - rank - 1)
