"""The innovational-outlier regressions: one or two gradual shifts in the mean.

A shift adds a step and a pulse. A step's product with any column is a running sum and a pulse's is
one entry, so no dummy is ever built, and memory grows only with the periods.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.unit_roots import break_scan
from debtbook.estimators.unit_roots.regression import LAST_LAG_T

TRIM = 0.05
# Pairs of dates handled together: few enough for their table to stay in the processor's cache.
_CHUNK = 8192


@dataclass(frozen=True, eq=False)
class Minimum:
    """The smallest statistic with a break at each position, and the candidate that wins."""

    by_date: Array
    dates: Array
    lags: int


class _Shifts:
    """The regression with a number of lags, ready for shifts at any dates."""

    def __init__(self, values: Array, lags: int) -> None:
        basis, own = break_scan.shared_and_own(values, 1, lags)
        self.lags, self.rows, self.own_products = lags, len(own), own.T @ own
        # Steps are scaled to a length of at most 1, like every other column.
        self.height = 1 / np.sqrt(self.rows)
        pulses = np.concatenate([basis.T, own.T])
        both = np.array([self.height * pulses[:, ::-1].cumsum(axis=1)[:, ::-1], pulses])
        self.on_basis, self.on_own = both[:, : basis.shape[1]], both[:, basis.shape[1] :]

    def t_ratios(self, dates: Sequence[Array]) -> Array:
        """Those of the level and the last lag. Each break's dates broadcast against the others'."""
        firsts = [date - self.lags for date in dates]  # the first row of each new regime
        shared = [part for first in firsts for part in self.on_basis.take(first, axis=-1)]
        with_own = [part for first in firsts for part in self.on_own.take(first, axis=-1)]
        # The upper triangle of the dummies' products: a step, then its pulse, for each break.
        lengths = [(1 - first / self.rows, self.height) for first in firsts]
        plain: list[list[Array | float]] = []
        for at in range(len(firsts)):
            later = [product for pair in lengths[at + 1 :] for product in pair]
            plain += [[*lengths[at], *later], [1.0, *[0.0] * len(later)]]
        table = [
            [
                product - np.einsum("k...,k...->...", shared[at], other)
                for product, other in zip(products, shared[at:], strict=True)
            ]
            + list(with_own[at])
            for at, products in enumerate(plain)
        ]
        table += [list(products[at:]) for at, products in enumerate(self.own_products)]
        df = self.rows - self.lags - 2 - len(plain)
        return break_scan.table_t_ratios(table, len(plain), df)


def _allowed_dates(periods: int, longest_lag: int) -> Array:
    margin = int(TRIM * periods + 0.49)
    return np.arange(max(margin, longest_lag + 1), periods - max(margin, 2))


def candidate_dates(periods: int, breaks: int, longest_lag: int) -> Array:
    """Positions of the last period of each old regime, one row for each candidate."""
    dates = _allowed_dates(periods, longest_lag)
    if breaks == 1:
        return dates[:, None]
    return dates[np.column_stack(np.triu_indices(len(dates), 2))]


def t_ratios(values: Array, dates: Array, lags: Sequence[int]) -> Array:
    """The t-ratios of the level and of the last lag, as (2, lag lengths, candidates).

    They are NaN where the lags use up the period before a break.
    """
    ratios = np.full((2, len(lags), len(dates)), np.nan)
    for row, count in enumerate(lags):
        usable = dates[:, 0] > count
        ratios[:, row, usable] = _Shifts(values, count).t_ratios(list(dates[usable].T))
    return ratios


def general_to_specific(ratios: Array) -> tuple[Array, Array]:
    """Each candidate's statistic, and its row: the last with a significant lag, else the first."""
    level, last_lag = ratios
    rows = (np.arange(len(level))[:, None] * (np.abs(last_lag) >= LAST_LAG_T)).max(axis=0)
    return level[rows, np.arange(len(rows))], rows


def minimum(values: Array, breaks: int, lags: Sequence[int]) -> Minimum:
    """Search all dates, with the lag length chosen among ``lags`` at each."""
    regressions = [_Shifts(values, count) for count in lags]
    by_date, lowest, winner = np.full(len(values), np.nan), np.inf, None
    for block in _blocks(_allowed_dates(len(values), lags[-1]), breaks):
        ratios = np.stack([one.t_ratios(block).reshape(2, -1) for one in regressions], axis=1)
        stats, rows = general_to_specific(ratios)
        dates = np.reshape(np.broadcast_arrays(*block), (breaks, -1))
        stats[(np.diff(dates, axis=0) < 2).any(axis=0)] = np.nan
        for positions in dates:
            np.fmin.at(by_date, positions, stats)
        if (stats < lowest).any():
            best = np.nanargmin(stats)
            lowest, winner = stats[best], Minimum(by_date, dates[:, best], lags[rows[best]])
    if winner is None:
        raise DebtbookError(break_scan.NO_DATE)
    return winner


def _blocks(dates: Array, breaks: int) -> Iterator[list[Array]]:
    """All dates for one break. For two, a column of first dates against a row of later ones."""
    if breaks == 1:
        yield [dates]
        return
    while len(dates) > 2:
        count = max(1, _CHUNK // len(dates))
        yield [dates[:-2][:count, None], dates[None, 2:]]
        dates = dates[count:]
