"""Breitung's statistic for a batch of panels, and panels drawn from a sample's own shocks."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.lags import lag_matrix
from debtbook.estimators.core.least_squares import least_squares, partial_out
from debtbook.estimators.core.stationary import stationary

_BURN_IN = 200


@dataclass(frozen=True, eq=False)
class Panel:
    """Series (N, T) and the form of the test."""

    values: Array
    lags: int
    trend: bool
    constant: bool
    robust: bool

    def transformed(self, values: Array) -> tuple[Array, Array, Array]:
        """For series (..., N, T): the changes and levels to regress, and the shocks' variances."""
        series = values.reshape(-1, values.shape[-1], 1)
        changes, levels, variances = (
            _without_trend(series, self.lags)
            if self.trend
            else _prewhitened(series, self.lags, self.constant)
        )
        shape = values.shape[:-1]
        return changes.reshape(*shape, -1), levels.reshape(*shape, -1), variances.reshape(shape)

    def statistic(self, changes: Array, levels: Array, variances: Array) -> Array:
        """The statistic of each transformed panel."""
        products, squares = (changes * levels).sum(axis=-1), (levels**2).sum(axis=-1)
        weighted, information = ((one / variances).sum(axis=-1) for one in (products, squares))
        if not self.robust:
            return np.asarray(weighted / np.sqrt(information))
        residuals = changes - (weighted / information)[..., None, None] * levels
        # With R'R the residuals' cross products, no entity-by-entity matrix has to be formed.
        root = np.linalg.qr(residuals.mT, mode="r")
        df = self.values.shape[-1] - self.lags - 2
        spread = ((root @ levels) ** 2).sum(axis=(-2, -1)) / df
        return np.asarray(products.sum(axis=-1) / np.sqrt(spread))

    def draw(self, root: float, rng: np.random.Generator, size: int) -> Array:
        """Panels (size, N, T) with this root, whose shocks are flipped alike within each period."""
        changes = np.diff(self.values)[..., None]
        if self.trend:
            changes = changes - changes.mean(axis=1, keepdims=True)
        past, present = lag_matrix(changes, self.lags), changes[:, self.lags :]
        slopes = least_squares(past, present).params
        shocks = (present - past @ slopes)[..., 0]
        # Before its first shock a series mirrors its earliest ones, so that it starts in motion.
        shocks = np.pad(shocks, ((0, 0), (_BURN_IN + self.lags + 1, 0)), "symmetric")
        signs = rng.choice([-1.0, 1.0], (size, shocks.shape[1]))
        panels = np.empty((size, *self.values.shape))
        for entity, own in enumerate(slopes[..., 0]):
            polynomial = np.convolve([1, -1], np.r_[1, -stationary(own)])
            polynomial[1] += 1 - root
            panels[:, entity] = lfilter([1], polynomial, shocks[entity] * signs)[:, _BURN_IN:]
        return (
            panels if self.constant or root < 1 else panels - panels[..., :1] + self.values[:, :1]
        )

    def statistics(self, root: float, rng: np.random.Generator, size: int) -> Array:
        return self.statistic(*self.transformed(self.draw(root, rng, size)))


def _prewhitened(values: Array, lags: int, constant: bool) -> tuple[Array, Array, Array]:
    """Differences and lagged levels (N, T) net of lagged differences, and the shocks' variances."""
    differences = np.diff(values, axis=1)
    levels = values[:, lags:-1] - constant * values[:, lags, None]
    both = np.concatenate([differences[:, lags:], levels], axis=2)
    changes, levels = np.moveaxis(partial_out(lag_matrix(differences, lags), both), 2, 0)
    return changes, levels, (changes**2).sum(axis=1) / (changes.shape[1] - 1)


def _without_trend(values: Array, lags: int) -> tuple[Array, Array, Array]:
    """The same with a trend taken out, in a way that keeps the two uncorrelated under the null."""
    differences = np.diff(values, axis=1)
    current = differences[:, lags:]
    regressors = np.concatenate([np.ones_like(current), lag_matrix(differences, lags)], axis=2)
    slopes = least_squares(regressors, current).params[:, 1:]
    filtered = (values[:, lags:] - lag_matrix(values, lags) @ slopes)[..., 0]
    changes = np.diff(filtered, axis=1)

    # Each change is compared with the mean of the later ones only.
    later = np.arange(changes.shape[1] - 1, 0, -1)
    later_means = (filtered[:, -1:] - filtered[:, 1:-1]) / later
    forward = np.sqrt(later / (later + 1)) * (changes[:, :-1] - later_means)
    line = filtered[:, :1] + changes.mean(axis=1, keepdims=True) * np.arange(len(later))
    return forward, filtered[:, :-2] - line, changes.var(axis=1, ddof=1)
