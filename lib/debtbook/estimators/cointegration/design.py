"""The regressors of an error-correction model, for one sample or a stack of them."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from debtbook.estimators.core.arrays import Array

# Johansen's five cases: the terms inside the cointegrating relations, and those outside.
CASES: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "none": ((), ()),
    "restricted constant": (("constant",), ()),
    "constant": ((), ("constant",)),
    "restricted trend": (("trend",), ("constant",)),
    "trend": ((), ("constant", "trend")),
}


@dataclass(frozen=True, eq=False)
class Design:
    """The three blocks of ``changes = levels @ beta @ alpha' + short_run @ psi + errors``.

    Each is (..., rows, columns). ``levels`` holds the lagged variables, then any restricted
    term. ``short_run`` holds the lagged differences, the unrestricted terms and the exogenous
    columns. ``nobs`` is the number of periods, which exceeds the rows once compressed; it is an
    array where the samples of a stack differ in length.
    """

    short_run: Array
    levels: Array
    changes: Array
    nobs: int | Array
    # Not an argument, so that a copy with other blocks does not inherit it.
    _is_triangle: bool = field(default=False, init=False)

    def stacked(self) -> Array:
        """The three blocks side by side."""
        return _join(self.short_run, self.levels, self.changes)

    def like(self, stacked: Array, nobs: int | Array) -> "Design":
        """A design with the same blocks, cut from another stacked array."""
        first = self.short_run.shape[-1]
        second = first + self.levels.shape[-1]
        return Design(stacked[..., :first], stacked[..., first:second], stacked[..., second:], nobs)

    def triangular(self, triangle: Array, nobs: int | Array) -> "Design":
        """The same, from an upper triangle, which needs no compressing."""
        return _marked(self.like(triangle, nobs))

    def compressed(self) -> "Design":
        """The triangle of a QR: a few rows with the same cross products, and so the same fit."""
        return self if self._is_triangle else self._compressed

    @cached_property
    def _compressed(self) -> "Design":
        return self.triangular(np.asarray(np.linalg.qr(self.stacked(), mode="r")), self.nobs)

    def concentrated(self) -> "Design":
        """The compressed design with the short-run regressors partialled out."""
        small, skip = self.compressed(), self.short_run.shape[-1]
        levels, changes = small.levels[..., skip:, :], small.changes[..., skip:, :]
        return _marked(Design(levels[..., :0], levels, changes, self.nobs))


def _marked(triangle: Design) -> Design:
    object.__setattr__(triangle, "_is_triangle", True)
    return triangle


def deterministic_terms(names: tuple[str, ...], first: int, periods: int) -> Array:
    """The named terms for periods ``first`` to ``periods - 1``. The trend is 0 in period 0."""
    time = np.arange(first, periods, dtype=float)[:, None]
    return time ** np.array([name == "trend" for name in names], dtype=float)


def build_design(
    values: Array, diff_lags: int, deterministic: str, exog: Array | None = None
) -> Design:
    """The design for ``values`` (..., T, n). ``exog`` has a row for each of the T periods."""
    stacked = stacked_design(values, diff_lags, deterministic, exog)
    n, restricted = values.shape[-1], len(CASES[deterministic][0])
    cut = -2 * n - restricted
    return Design(stacked[..., :cut], stacked[..., cut:-n], stacked[..., -n:], stacked.shape[-2])


def stacked_design(values: Array, diff_lags: int, deterministic: str, exog: Array | None) -> Array:
    """The short-run regressors, the levels and the changes, side by side."""
    first, periods = diff_lags + 1, values.shape[-2]
    differences = values[..., 1:, :] - values[..., :-1, :]
    inside, outside = (deterministic_terms(names, first, periods) for names in CASES[deterministic])
    extra = [] if exog is None else [exog[..., first:, :]]
    lagged = [differences[..., diff_lags - lag : -lag, :] for lag in range(1, first)]
    levels, changes = values[..., diff_lags:-1, :], differences[..., diff_lags:, :]
    return _join(*lagged, outside, *extra, levels, inside, changes)


def _join(*parts: Array) -> Array:
    """Side by side, in a stack like the last part's, with contiguous columns as LAPACK wants."""
    width, left = sum(part.shape[-1] for part in parts), 0
    joined = np.empty((*parts[-1].shape[:-2], width, parts[-1].shape[-2])).mT
    for part in parts:
        joined[..., left : left + part.shape[-1]] = part
        left += part.shape[-1]
    return joined
