"""The gain in fit from every candidate threshold at once, by sorted cumulative sums.

A threshold adds a few columns S to a regression. With S whitened and orthogonal to the other
regressors, the sum of squares falls by the squared length of S'e (Frisch and Waugh), and S'e is
a sum over the rows below the threshold.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.thresholds.model import Model

# Most numbers that the robust statistic holds in one array.
_BLOCK = 1_000_000


@dataclass(frozen=True, eq=False)
class Splits:
    """The candidates for one more threshold beside ``held``, whose regressors span ``basis``.

    ``binned`` sums the step columns times a vector between neighbouring grid points, ``usable``
    marks the points that identify the model, and ``weights`` whiten the columns at each of them.
    """

    model: Model
    held: tuple[float, ...]
    basis: Array
    candidates: Array
    binned: sparse.csc_array
    usable: Array
    weights: Array

    def residuals(self, outcomes: Array) -> Array:
        """What the model without the further threshold leaves of each column."""
        return outcomes - self.basis @ (self.basis.T @ outcomes)

    def scores(self, residuals: Array) -> Array:
        """Coefficients of the whitened columns, (candidates, columns, outcomes)."""
        sums = _sums_below(self.binned, self.model.after_split.adjoint(residuals), len(self.usable))
        return self.weights.mT @ sums[self.usable]

    def gains(self, residuals: Array) -> Array:
        """The fall in the sum of squares, (candidates, outcomes)."""
        return np.square(self.scores(residuals)).sum(axis=1)

    def wald(self, residuals: Array) -> Array:
        """Wald statistics with White's covariance, (candidates, outcomes)."""
        scores = self.scores(residuals)
        step = max(1, _BLOCK // (max(residuals.shape) * scores.shape[1] ** 3))
        blocks = [slice(start, start + step) for start in range(0, len(scores), step)]
        return np.vstack([_wald(self._whitened(at), scores[at], residuals) for at in blocks])

    def loadings(self) -> Array:
        """What takes an outcome in levels to its coefficients on ``basis``, then to its scores."""
        added = self._whitened(slice(None)).reshape(-1, len(self.basis))
        return self.model.sample.deviations.adjoint(np.hstack([self.basis, added.T]))

    def _whitened(self, block: slice) -> Array:
        """The added columns themselves, (candidates, columns, rows)."""
        model, weights = self.model, self.weights[block]
        below = model.key <= self.candidates[block, None, None]
        raw = (below * (weights.mT @ model.step_columns.T)).reshape(-1, len(model.key))
        columns = self.residuals(model.after_split.apply(raw.T))
        return columns.T.reshape(len(weights), -1, len(columns))


def prepare_splits(model: Model, held: Sequence[float]) -> Splits:
    """Everything about the search that does not depend on the outcome."""
    grid, columns = model.candidates(held), model.step_columns
    _require_candidates(model, len(grid))
    rows, width = columns.shape
    bins = np.searchsorted(grid, model.key, side="left")
    basis = np.linalg.qr(model.regressors(held)).Q

    def summing(terms: Array) -> sparse.csc_array:
        count = terms.shape[1]
        places = (bins[:, None] * count + np.arange(count)).ravel()
        layout = (terms.ravel(), places, count * np.arange(rows + 1))
        return sparse.csc_array(layout, shape=((len(grid) + 1) * count, rows))

    binned = summing(columns)
    steps = model.after_split.gram_steps(columns, model.key).reshape(rows, -1)
    raw = _sums_below(binned, columns, len(grid))
    gram = _sums_below(summing(steps), np.ones((rows, 1)), len(grid)).reshape(-1, width, width)
    explained = _sums_below(binned, model.after_split.adjoint(basis), len(grid))

    if model.form == "kink":
        # Below the threshold g, q - g is the centred q less (g - mean) times the constant.
        mix = np.column_stack([np.ones(len(grid)), model.switching.mean() - grid])[:, :, None]
    else:
        mix = np.broadcast_to(np.eye(width), gram.shape)
    lengths = np.diagonal(mix.mT @ raw @ mix, axis1=1, axis2=2)
    mix = mix / np.sqrt(np.where(lengths > 0, lengths, np.inf))[:, None, :]
    values, vectors = np.linalg.eigh(mix.mT @ (gram - explained @ explained.mT) @ mix)
    usable = values[:, 0] > 1e-10
    _require_candidates(model, usable.sum())
    weights = (mix @ vectors)[usable] / np.sqrt(values[usable])[:, None, :]
    return Splits(model, tuple(held), basis, grid[usable], binned, usable, weights)


def _sums_below(binned: sparse.csc_array, values: Array, points: int) -> Array:
    return np.cumsum((binned @ values).reshape(points + 1, -1, values.shape[1])[:-1], axis=0)


def _wald(columns: Array, scores: Array, residuals: Array) -> Array:
    # The residual at a candidate is e - s'b. Expanding its square turns White's matrix into
    # products of fixed moments of s with e, which serve all outcomes at once.
    count, width, rows = columns.shape
    pairs = (columns[:, :, None] * columns[:, None]).reshape(count, -1, rows)
    triples = (pairs[:, :, None] * columns[:, None]).reshape(-1, rows)
    squares = (scores[:, :, None] * scores[:, None]).reshape(count, width**2, -1)
    cross = (triples @ residuals).reshape(count, width**2, width, -1)
    meat = (pairs.reshape(-1, rows) @ residuals**2).reshape(squares.shape)
    meat += (pairs @ pairs.mT) @ squares - 2 * np.einsum("gpcb,gcb->gpb", cross, scores)
    if width == 1:
        return (squares / meat)[:, 0]
    vectors = scores.mT[..., None]
    matrices = meat.mT.reshape(count, -1, width, width)
    return (vectors * np.linalg.solve(matrices, vectors)).sum(axis=(2, 3))


def _require_candidates(model: Model, count: int) -> None:
    if count == 0:
        raise DebtbookError(
            f"No value of {model.threshold_name!r} splits the sample into regimes that can be "
            f"estimated with trim={model.trim:g}. Lower trim, widen the grid, or use a threshold "
            "variable with more distinct values."
        )
