"""The concentrated likelihood of the pooled mean group model, and the search for its peaks.

With v = (1, -theta), an entity's sum of squares is a constant times v'Av / v'Cv, where C holds
the moments of its levels and A those left after the change in y is partialled out too. Only the
direction of v matters, so the search runs on a sphere, where no coefficient can run off to
infinity, and from many starts at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.mean_group.equations import Equation

_ENTITY_STARTS = 64
_SPREAD_STARTS = 24
_LONGEST_STEP = 0.3
# Short enough not to stride over a valley.
_CAREFUL_STEP = 0.02
_ITERATIONS = 200


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The entities' long-run blocks (N, k + 2, k + 2) and their numbers of observations."""

    blocks: Array
    nobs: Array

    @classmethod
    def of(cls, equations: Sequence[Equation]) -> "Likelihood":
        blocks = np.stack([equation.long_run_block for equation in equations])
        return cls(blocks, np.array([equation.nobs for equation in equations]))

    def regress(self, theta: Array) -> tuple[Array, Array, Array]:
        """For each row of theta and entity: the gap y - theta'x, its coefficient, and the SSR."""
        vectors = np.column_stack([np.ones(len(theta)), -theta])
        gaps = np.einsum("nij,sj->sni", self.blocks[..., :-1], vectors)
        changes = self.blocks[..., -1]
        speeds = (gaps * changes).sum(axis=-1) / (gaps**2).sum(axis=-1)
        return gaps, speeds, ((changes - speeds[..., None] * gaps) ** 2).sum(axis=-1)

    def at(self, theta: Array) -> Array:
        """The log-likelihood at each row of theta."""
        ssr = self.regress(theta)[2]
        return -0.5 * (np.log(2 * np.pi * ssr / self.nobs) + 1) @ self.nobs

    def separate_fits(self) -> Array:
        """Each entity's own OLS coefficients on the lagged y and on x, (N, k + 1)."""
        return np.linalg.solve(self.blocks[:, :-1, :-1], self.blocks[:, :-1, -1:])[..., 0]

    def peaks(self) -> Array:
        """The distinct local maxima in theta that the search reaches, highest first."""
        pooled, forms, weights = self._on_the_sphere()
        # A narrow peak is made by an entity that fits well, and lies near its own estimate.
        misfit = np.abs(self.blocks[:, -1, -1]) / np.linalg.norm(self.blocks[..., -1], axis=1)
        best_fitting = np.argsort(self.nobs * np.log(misfit))[:_ENTITY_STARTS]
        starts = np.vstack([self.separate_fits()[best_fitting] @ pooled.T, _spread(len(pooled))])
        theta = _coefficients(pooled, _distinct(_climb(forms, weights, starts, _LONGEST_STEP)))
        return theta[np.argsort(-self.at(theta))]

    def peaks_from(self, initial: Array) -> Array:
        """The top of the hill on which ``initial`` lies, then the other peaks, highest first."""
        pooled, forms, weights = self._on_the_sphere()
        start = np.append(1, -initial)[None] @ pooled.T
        others = np.insert(-self.peaks(), 0, 1, axis=1) @ pooled.T
        summits = np.vstack([_climb(forms, weights, start, _CAREFUL_STEP), _unit(others)])
        return _coefficients(pooled, _distinct(summits))

    def _on_the_sphere(self) -> tuple[Array, Array, Array]:
        """The change of coordinates, and the forms and weights of the likelihood after it."""
        scaled = self.blocks / np.linalg.norm(self.blocks[..., -1], axis=1)[:, None, None]
        # In these coordinates the pooled moments are the identity, so units do not matter.
        pooled = np.asarray(np.linalg.qr(np.concatenate(scaled[..., :-1]), mode="r"))
        levels = np.linalg.solve(pooled.T, scaled[..., :-1].mT).mT
        cross = levels.mT @ scaled[..., -1:]
        moments = levels.mT @ levels
        forms = np.concatenate([moments, moments - cross @ cross.mT])
        return pooled, forms, np.concatenate([self.nobs, -self.nobs]) / 2


def _coefficients(pooled: Array, directions: Array) -> Array:
    vectors = np.linalg.solve(pooled, directions.T).T
    return -vectors[:, 1:] / vectors[:, :1]


def _spread(size: int) -> Array:
    """Directions at equal angles in every coordinate plane."""
    planes = list(combinations(np.eye(size), 2))
    count = max(4, _SPREAD_STARTS // len(planes))
    angles = np.pi * (np.arange(count)[:, None] + 0.5) / count
    return np.vstack([np.cos(angles) * one + np.sin(angles) * other for one, other in planes])


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def _height(forms: Array, weights: Array, points: Array) -> Array:
    squares = (points[:, :, None] * points[:, None, :]).reshape(len(points), -1)
    return np.log(squares @ forms.reshape(len(forms), -1).T) @ weights


def _newton_step(forms: Array, weights: Array, points: Array) -> tuple[Array, Array, Array]:
    """An uphill step along the sphere, the gain it promises, and whether the point is concave."""
    size = points.shape[1]
    images = (points @ forms.reshape(-1, size).T).reshape(len(points), len(forms), size)
    values = images @ points[..., None]
    slopes = images / values
    gradient = 2 * weights @ slopes
    hessian = (2 * weights / values[..., 0]) @ forms.reshape(len(forms), -1)
    hessian = hessian.reshape(-1, size, size) - 4 * (slopes.mT * weights) @ slopes

    radial = points[:, :, None] * points[:, None, :]
    tangent = np.eye(size) - radial
    curvatures, axes = np.linalg.eigh(radial - tangent @ hessian @ tangent)
    along = (gradient[:, None, :] @ axes)[:, 0] / np.maximum(np.abs(curvatures), 1e-10)
    step = (axes @ along[..., None])[..., 0]
    return step, (step * gradient).sum(axis=1), curvatures[:, 0] > 0


def _climb(forms: Array, weights: Array, starts: Array, longest: float) -> Array:
    """Maximise the weighted sum of log v'Fv from every start; return the summits."""
    points = _unit(starts)
    heights = _height(forms, weights, points)
    reach = np.full(len(points), longest)
    summits = []
    for _ in range(_ITERATIONS):
        step, gain, concave = _newton_step(forms, weights, points)
        # One more full Newton step from here is exact to rounding.
        done = (gain < 1e-8) | (reach < 1e-9)
        summits.append(_unit(points + step)[done & concave])
        if done.all():
            break
        points, heights, reach, step = points[~done], heights[~done], reach[~done], step[~done]
        length = np.linalg.norm(step, axis=1)
        taken = np.minimum(length, reach)
        trials = _unit(points + step * (taken / length)[:, None])
        reached = _height(forms, weights, trials)
        better = reached > heights
        points[better], heights[better] = trials[better], reached[better]
        reach = np.where(better, np.minimum(2 * reach, longest), taken / 4)
    if not sum(map(len, summits)):
        raise DebtbookError(
            "The likelihood has no peak: the data do not identify a common long-run coefficient. "
            "Use fewer lags or variables, or a longer sample."
        )
    return np.vstack(summits)


def _distinct(directions: Array) -> Array:
    same = np.abs(directions @ directions.T) > 1 - 1e-8
    return directions[~np.tril(same, -1).any(axis=1)]
