"""The fitted panel as a process, from which the bootstrap draws new panels."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.mean_group.equations import (
    Equation,
    Order,
    regression_columns,
    short_run_params,
)
from debtbook.estimators.mean_group.likelihood import Likelihood


@dataclass(frozen=True, eq=False)
class Process:
    """Each entity's y and x as an autoregression, in rows that begin with its first explained.

    Attributes
    ----------
    slopes
        (N, 1 + k, lags * (1 + k)): the coefficients on earlier levels, the oldest first.
    history, given
        (N, lags, 1 + k) and (N, T, 1 + k): the levels before the sample, and the part of each
        later one that stays as observed, which is due to constants, controls and shocks to x.
    shocks, dates
        (N, T): the residuals of y, and the place of each in the panel's calendar.
    """

    equations: Sequence[Equation]
    slopes: Array
    history: Array
    given: Array
    shocks: Array
    dates: Array

    @classmethod
    def of(cls, equations: Sequence[Equation], theta: Array, speeds: Array) -> "Process":
        """The process with these long-run coefficients and speeds, and the rest fitted to them."""
        lags = max(2, *(max(equation.order) for equation in equations))
        parts = [
            _autoregression(equation, np.append(1, -theta), speed, lags)
            for equation, speed in zip(equations, speeds, strict=True)
        ]
        periods = [equation.sample.periods[-equation.nobs :] for equation in equations]
        calendar = pd.factorize(periods[0].append(periods[1:]), sort=True)[0]
        dates = np.split(calendar, np.cumsum([len(own) for own in periods])[:-1])
        return cls(equations, *map(_padded, [*zip(*parts, strict=True), dates]))

    def signs(self, rng: np.random.Generator, size: int) -> Array:
        """One random sign for each period and draw, which all entities share."""
        return rng.choice([-1.0, 1.0], (self.dates.max() + 1, size))

    def levels(self, signs: Array) -> list[Array]:
        """Each entity's history and new levels, (draws, lags + T, 1 + k)."""
        (entities, lags, _), size = self.history.shape, signs.shape[1]
        paths = np.repeat(np.hstack([self.history, self.given])[..., None], size, axis=-1)
        paths[:, lags:, 0] += self.shocks[..., None] * signs[self.dates]
        for now in range(lags, paths.shape[1]):
            paths[:, now] += self.slopes @ paths[:, now - lags : now].reshape(entities, -1, size)
        return [
            np.moveaxis(path[: lags + equation.nobs], -1, 0)
            for path, equation in zip(paths, self.equations, strict=True)
        ]

    def likelihood(self, signs: Array) -> Likelihood:
        """The likelihoods of the panels that the signs give."""
        blocks = []
        for levels, one in zip(self.levels(signs), self.equations, strict=True):
            columns = regression_columns(levels, one.sample.controls[-one.nobs :], one.order)
            count = len(one.terms)
            blocks.append(np.asarray(np.linalg.qr(columns, mode="r"))[:, count:, count:])
        return Likelihood(np.stack(blocks, 1), np.array([one.nobs for one in self.equations]))


def _autoregression(equation: Equation, gap: Array, speed: float, lags: int) -> tuple[Array, ...]:
    """One entity's slopes, history, given parts and shocks. ``gap`` is (1, -theta)."""
    nobs, order, width = equation.nobs, equation.order, len(gap)
    end = len(equation.sample.levels)
    levels = equation.sample.levels.take(np.arange(end - nobs - lags, end), axis=0, mode="clip")
    controls = equation.sample.controls[-nobs:]
    columns, fixed = regression_columns(levels, controls, order), 1 + controls.shape[1]
    params = np.append(short_run_params(equation.triangle, speed * gap), speed * gap)
    residuals = columns[:, -1] - columns[:, :-1] @ params

    earlier, unit_columns = _units(order, lags)
    on_levels = unit_columns @ params[fixed:]
    on_current_x = on_levels[-width + 1 :]
    of_y = on_levels[:-width] + earlier[:, -1, 0]

    past = levels[np.arange(nobs)[:, None] + np.arange(lags)]
    regressors = np.column_stack([_drivers(past, gap), columns[:, :fixed]])
    scale = np.linalg.norm(regressors, axis=0)
    fitted = np.linalg.lstsq(regressors / scale, np.diff(levels, axis=0)[-nobs:, 1:])[0]
    feedback = _drivers(earlier, gap) @ (fitted / scale[:, None])[:-fixed]
    # Estimated feedback can be explosive by chance, and is then weakened until it is not.
    for share in (1, 0.75, 0.5, 0.25, 0):
        of_x = (earlier[:, -1, 1:] + share * feedback).T
        slopes = np.vstack([of_y + on_current_x @ of_x, of_x])
        companion = np.vstack([np.eye(lags * width)[width:], slopes])
        if np.abs(np.linalg.eigvals(companion)).max() < 1 + 1 / nobs:
            break

    given = levels[lags:] - past.reshape(nobs, -1) @ slopes.T
    given[:, 0] -= residuals
    return (
        slopes,
        levels[:lags],
        given,
        residuals * np.sqrt(nobs / (nobs - len(equation.terms) - 1)),
    )


@cache
def _units(order: Order, lags: int) -> tuple[Array, Array]:
    """Pasts with one level set to 1, and the regressors that these and each current level give.

    The equation is linear, so they reveal its coefficient on each level.
    """
    width = len(order)
    units = np.eye((lags + 1) * width).reshape(-1, lags + 1, width)
    return units[:-width, :-1], regression_columns(units, np.empty((1, 0)), order)[:, 0, 1:-1]


def _drivers(past: Array, gap: Array) -> Array:
    """What the change in x may respond to: the last gap, and the last changes of y and x."""
    return np.column_stack([past[:, -1] @ gap, past[:, -1] - past[:, -2]])


def _padded(arrays: Sequence[Array]) -> Array:
    padded = np.zeros((len(arrays), max(map(len, arrays)), *arrays[0].shape[1:]), arrays[0].dtype)
    for row, array in zip(padded, arrays, strict=True):
        row[: len(array)] = array
    return padded
