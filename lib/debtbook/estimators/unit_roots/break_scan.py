"""The Dickey-Fuller regression at every candidate set of break dates, all at once.

What all candidates share is partialled out once. Each candidate's few dummies are then eliminated
from a table of cross products, with the candidates along one axis.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.unit_roots import regression

# Candidates handled together: few enough for the table to stay in the processor's cache.
_CHUNK = 4096
NO_DATE = "No break date leaves a regression to fit. Use fewer lags or breaks."


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class MinimumTTest(HypothesisTest):
    """A unit-root test that searches for breaks, with the attributes of every test and these.

    Attributes
    ----------
    break_dates
        The dates that give the smallest t-ratio, each the last period of its old regime.
    by_date
        For each date tried, the smallest t-ratio with a break at that date.
    """

    break_dates: tuple[Hashable, ...]
    by_date: pd.Series

    def details(self) -> Mapping[str, object]:
        return {**super().details(), "breaks after": ", ".join(map(str, self.break_dates))}


def shared_and_own(values: Array, terms: int, lags: int) -> tuple[Array, Array]:
    """An orthonormal basis of the regressors that need no t-ratio, and what it leaves of the rest.

    Those are the last lagged difference, if any, the lagged level and the difference, each of
    unit length.
    """
    columns = regression.design(values, terms, lags)
    regression.checked_triangle(columns)
    own = [terms + lags, terms, terms + lags + 1] if lags else [terms, terms + 1]
    basis = np.linalg.qr(np.delete(columns, own, axis=1)).Q
    return basis, _unit_residuals(basis, columns[:, own])


def _unit_residuals(basis: Array, columns: Array) -> Array:
    rest = columns - basis @ (basis.T @ columns)
    rest /= np.maximum(np.sqrt(np.einsum("tk,tk->k", rest, rest)), 1e-300)
    return rest


def scan(
    values: Array, terms: int, lags: int, dummies: Array, candidates: Array
) -> tuple[Array, Array]:
    """For each candidate, the t-ratios of the lagged level and of the last lagged difference.

    ``dummies`` has a row for each period, and each row of ``candidates`` lists the columns of it
    that one regression uses. A singular regression gives NaN. Without lags, the second ratio is
    infinite.
    """
    basis, own = shared_and_own(values, terms, lags)
    rest = np.hstack([own, _unit_residuals(basis, dummies[lags + 1 :])])
    products, count = rest.T @ rest, candidates.shape[1]
    df = len(own) - terms - 1 - lags - count
    places = np.ascontiguousarray(candidates.T) + own.shape[1]
    tables = (
        _table(products, [*places[:, first : first + _CHUNK], *range(own.shape[1])])
        for first in range(0, len(candidates), _CHUNK)
    )
    level, last_lag = np.hstack([table_t_ratios(table, count, df) for table in tables])
    return level, last_lag


def _table(products: Array, places: list[Array | int]) -> list[list[Array]]:
    starts = [place * len(products) for place in places]
    return [[products.take(at + other) for other in places[i:]] for i, at in enumerate(starts)]


def table_t_ratios(table: list[list[Array]], dummies: int, df: int) -> Array:
    """The t-ratios of the level and the last lag, from the products of dummies and own columns.

    Row i of the table holds the upper triangle from the diagonal on.
    """
    for _ in range(dummies):
        table = _eliminate_first(table)
    if len(table) == 2:
        level = _last_t(table, df)
        return np.stack([level, np.full_like(level, np.inf)])
    (lag_lag, lag_level, lag_y), (level_level, level_y), y_y = table
    level_first = [[level_level, lag_level, level_y], [lag_lag, lag_y], y_y]
    return np.array([_last_t(_eliminate_first(order), df) for order in (table, level_first)])


def _pivot(square: Array) -> Array:
    return np.where(square > 1e-11, square, np.nan)


def _eliminate_first(table: list[list[Array]]) -> list[list[Array]]:
    pivot, top = _pivot(table[0][0]), table[0][1:]
    reduced = []
    for i, row in enumerate(table[1:]):
        slope = top[i] / pivot
        reduced.append([cell - slope * above for cell, above in zip(row, top[i:], strict=True)])
    return reduced


def _last_t(table: list[list[Array]], df: int) -> Array:
    (xx, xy), (yy,) = table
    xx = _pivot(xx)
    return xy * np.sqrt(df / (xx * _pivot(yy - xy**2 / xx)))


def smallest(stats: Array, dates: Array, index: pd.Index) -> tuple[int, pd.Series]:
    """The winning candidate, and the smallest statistic by date. ``dates`` holds positions."""
    if np.isnan(stats).all():
        raise DebtbookError(NO_DATE)
    by_date = np.full(len(index), np.nan)
    for positions in dates.T:
        np.fmin.at(by_date, positions, stats)
    return int(np.nanargmin(stats)), labelled(by_date, index)


def labelled(by_date: Array, index: pd.Index) -> pd.Series:
    """The statistics of the dates that have one."""
    tried = np.flatnonzero(~np.isnan(by_date))
    return pd.Series(by_date[tried], index[tried], name="stat")
