"""Thin plate regression splines in one dimension (Wood 2003), the default basis of R's mgcv.

The full spline has a function |z - knot|³ / 12 for every distinct observation. The regression
spline keeps the leading eigenvectors of that kernel, so no knots have to be placed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array

UNPENALISED = 2
_DENSE_KNOTS = 100


@dataclass(frozen=True, eq=False)
class ThinPlateBasis:
    """A constant, a line, and curves whose squared coefficients add up to the roughness."""

    centre: float
    radius: float
    knots: Array
    weights: Array

    def at(self, z: Array) -> Array:
        """The basis functions at z, one column each. Outside the knots they are straight."""
        points = (z - self.centre) / self.radius
        curves = _kernel_times(self.knots, self.weights, points)
        return np.column_stack([np.ones(len(z)), points, curves])


def thin_plate_basis(z: Array, size: int) -> ThinPlateBasis:
    """The best basis of ``size`` functions for the observed z."""
    distinct = np.unique(z)
    centre, radius = (distinct[-1] + distinct[0]) / 2, (distinct[-1] - distinct[0]) / 2
    knots = (distinct - centre) / radius
    eigenvalues, vectors = _leading_eigenpairs(knots, size)
    # Weights orthogonal to a constant and a line make the spline straight beyond the knots.
    lines = vectors.T @ np.vander(knots, UNPENALISED)
    allowed = np.linalg.qr(lines, mode="complete").Q[:, UNPENALISED:]
    roughness, rotation = np.linalg.eigh(allowed.T * eigenvalues @ allowed)
    if roughness[0] <= 1e-14 * np.abs(eigenvalues).max():
        raise DebtbookError(
            f"The values of z are too bunched for {size} basis functions. "
            "Lower basis_size, or spread z out, for instance by its logarithm."
        )
    return ThinPlateBasis(centre, radius, knots, vectors @ allowed @ rotation / np.sqrt(roughness))


def _leading_eigenpairs(knots: Array, size: int) -> tuple[Array, Array]:
    """The kernel's eigenvalues that are largest in size, with their vectors."""
    count = len(knots)
    if count <= max(_DENSE_KNOTS, 3 * size):
        eigenvalues, vectors = np.linalg.eigh(np.abs(knots[:, None] - knots) ** 3 / 12)
        leading = np.argsort(-np.abs(eigenvalues))[:size]
        return eigenvalues[leading], vectors[:, leading]
    powers, reverse = _powers(knots), np.vander(knots, 4).T.copy()

    def times(weights: Array) -> Array:
        """``_kernel_times`` at the knots themselves, where no search is needed."""
        running = (powers * weights.ravel()).cumsum(axis=1)
        return np.einsum("pk,pk->k", reverse, running - running[:, -1:] / 2) / 6

    kernel = LinearOperator((count, count), times, dtype=float)
    # A fixed start, neither symmetric nor smooth, makes the result the same on every run.
    return eigsh(kernel, size, v0=np.cos(np.arange(count) ** 2))


def _kernel_times(knots: Array, weights: Array, points: Array) -> Array:
    """The sums of weight * |point - knot|³ / 12 over sorted knots, for each column of weights.

    On either side of a point the kernel is a cubic, so running sums of four moments replace the
    matrix of all distances, and time and memory are linear.
    """
    running = np.zeros((4, weights.shape[1], len(knots) + 1))
    np.cumsum(_powers(knots)[:, None] * weights.T, axis=2, out=running[..., 1:])
    below = running.take(knots.searchsorted(points), axis=2)
    cubic, square, linear, constant = 2 * below - running[..., -1:]
    return (((cubic * points + square) * points + linear) * points + constant).T / 12


def _powers(knots: Array) -> Array:
    """The coefficients of (point - knot)³, from the cube of the point down."""
    return np.stack([np.ones_like(knots), -3 * knots, 3 * knots**2, -(knots**2) * knots])
