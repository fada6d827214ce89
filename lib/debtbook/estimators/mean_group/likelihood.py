"""The concentrated likelihood of the pooled mean group model, and the search for its peaks.

With v = (1, -theta), an entity's sum of squares is a constant times v'Av / v'Cv, where C holds
the moments of its levels and A those left after the change in y is partialled out too. Only the
direction of v matters, so the search runs on a sphere, where no coefficient can run off to
infinity, and from many starts at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.mean_group.climbing import climb, height, unit
from debtbook.estimators.mean_group.equations import Equation

_ENTITY_STARTS = 64
_SPREAD_STARTS = 24
_LONGEST_STEP = 0.3
# Short enough not to stride over a valley.
_CAREFUL_STEP = 0.02
_CLIMBS_IN_A_BATCH = 3


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The entities' long-run blocks (N, k + 2, k + 2) and their numbers of observations.

    Except in the listing of peaks, the blocks may be a batch (draws, N, ...), with a theta each.
    """

    blocks: Array
    nobs: Array

    @classmethod
    def of(cls, equations: Sequence[Equation]) -> "Likelihood":
        blocks = np.array([equation.long_run_block for equation in equations])
        return cls(blocks, np.array([equation.nobs for equation in equations]))

    def regress(self, theta: Array) -> tuple[Array, Array, Array]:
        """For each row of theta and entity: the gap y - theta'x, its coefficient, and the SSR."""
        vectors = np.column_stack([np.ones(len(theta)), -theta, np.zeros(len(theta))])
        *draws, entities, size, _ = self.blocks.shape
        stacked = self.blocks.reshape(*draws, entities * size, size)
        gaps = (stacked @ vectors[..., None]).reshape(len(theta), entities, size)
        changes = self.blocks[..., -1]
        speeds = np.vecdot(gaps, changes) / np.vecdot(gaps, gaps)
        residuals = changes - speeds[..., None] * gaps
        return gaps, speeds, np.vecdot(residuals, residuals)

    def at(self, theta: Array) -> Array:
        """The log-likelihood at each row of theta."""
        ssr = self.regress(theta)[2]
        return -0.5 * (np.log(2 * np.pi * ssr / self.nobs) + 1) @ self.nobs

    def cost_of_pooling(self, theta: Array) -> Array:
        """For each row of theta, the likelihood ratio against each entity's own coefficients."""
        return np.log(self.regress(theta)[2] / self.blocks[..., -1, -1] ** 2) @ self.nobs

    def covariance(self, theta: Array) -> tuple[Array, Array]:
        """For each row of theta: its covariance, and the variances of the entities' speeds."""
        gaps, speeds, ssr = self.regress(theta)
        variances = ssr / self.nobs
        # Partialling the gap out of x is the partitioned inverse of the whole information matrix.
        x, lengths = self.blocks[..., 1:-1], np.vecdot(gaps, gaps)
        x_on_gap = (gaps[..., None, :] @ x) / lengths[..., None, None]
        scores = (x - gaps[..., None] * x_on_gap) * (speeds / np.sqrt(variances))[..., None, None]
        scores = scores.reshape(len(theta), -1, theta.shape[1])
        covariance = np.linalg.inv(scores.mT @ scores)
        sensitivity = speeds[..., None] * x_on_gap[..., 0, :]
        return covariance, variances / lengths + np.vecdot(sensitivity @ covariance, sensitivity)

    def separate_fits(self) -> Array:
        """Each entity's own OLS coefficients on the lagged y and on x, (N, k + 1)."""
        return np.linalg.solve(self.blocks[..., :-1, :-1], self.blocks[..., :-1, -1:])[..., 0]

    def peaks(self) -> Array:
        """The distinct local maxima in theta that the search reaches, highest first."""
        pooled, forms, weights = self._on_the_sphere()
        # A narrow peak is made by an entity that fits well, and lies near its own estimate.
        misfit = np.abs(self.blocks[:, -1, -1]) / np.linalg.norm(self.blocks[..., -1], axis=1)
        best_fitting = np.argsort(self.nobs * np.log(misfit))[:_ENTITY_STARTS]
        starts = np.vstack([self.separate_fits()[best_fitting] @ pooled.T, _spread(len(pooled))])
        theta = _coefficients(pooled, _distinct(_summits(forms, weights, starts, _LONGEST_STEP)))
        return theta[np.argsort(-self.at(theta))] if len(theta) > 1 else theta

    def peaks_from(self, initial: Array) -> Array:
        """The top of the hill on which ``initial`` lies, then the other peaks, highest first."""
        pooled, forms, weights = self._on_the_sphere()
        start = np.append(1, -initial)[None] @ pooled.T
        others = np.insert(-self.peaks(), 0, 1, axis=1) @ pooled.T
        summits = np.vstack([_summits(forms, weights, start, _CAREFUL_STEP), unit(others)])
        return _coefficients(pooled, _distinct(summits))

    def highest(self) -> Array:
        """The estimate for each panel of a batch, from the few best of the same kinds of start."""
        pooled, forms, weights = self._on_the_sphere()
        draws, size = pooled.shape[:2]
        spread = np.tile(_spread(size), (draws, 1, 1))
        starts = unit(np.hstack([self.separate_fits()[:, :_ENTITY_STARTS] @ pooled.mT, spread]))
        best = np.argsort(-height(forms, weights, starts))[:, :_CLIMBS_IN_A_BATCH, None]
        starts = np.take_along_axis(starts, best, axis=1)
        own = np.repeat(forms, _CLIMBS_IN_A_BATCH, axis=0)
        ends = climb(own, weights, starts.reshape(-1, size), _LONGEST_STEP)[0]
        ends = ends.reshape(starts.shape)
        return _coefficients(pooled, ends[range(draws), height(forms, weights, ends).argmax(1)])

    def _on_the_sphere(self) -> tuple[Array, Array, Array]:
        """The change of coordinates, and the forms and weights of the likelihood after it."""
        scaled = self.blocks / np.linalg.norm(self.blocks[..., -1], axis=-1)[..., None, None]
        # In these coordinates the pooled moments are the identity, so units do not matter.
        stacked = scaled[..., :-1].reshape(*scaled.shape[:-3], -1, scaled.shape[-1] - 1)
        pooled = np.asarray(np.linalg.qr(stacked, mode="r"))
        levels = np.linalg.solve(pooled.mT, stacked.mT).mT.reshape(scaled[..., :-1].shape)
        cross = levels.mT @ scaled[..., -1:]
        moments = levels.mT @ levels
        forms = np.concatenate([moments, moments - cross @ cross.mT], axis=-3)
        forms = np.ascontiguousarray(np.moveaxis(forms, -3, -1))
        return pooled, forms, np.concatenate([self.nobs, -self.nobs]) / 2


def _coefficients(pooled: Array, directions: Array) -> Array:
    vectors = np.linalg.solve(pooled, directions[..., None])[..., 0]
    return -vectors[:, 1:] / vectors[:, :1]


@cache
def _spread(size: int) -> Array:
    """Directions at equal angles in every coordinate plane."""
    planes = list(combinations(np.eye(size), 2))
    count = max(4, _SPREAD_STARTS // len(planes))
    angles = np.pi * (np.arange(count)[:, None] + 0.5) / count
    return np.vstack([np.cos(angles) * one + np.sin(angles) * other for one, other in planes])


def _summits(forms: Array, weights: Array, starts: Array, longest: float) -> Array:
    ends, is_summit = climb(forms[None], weights, starts, longest)
    if not is_summit.any():
        raise DebtbookError(
            "The likelihood has no peak: the data do not identify a common long-run coefficient. "
            "Use fewer lags or variables, or a longer sample."
        )
    return ends[is_summit]


def _distinct(directions: Array) -> Array:
    same = np.abs(directions @ directions.T) > 1 - 1e-8
    return directions[~np.tril(same, -1).any(axis=1)]
