"""Reduced-rank regression on a stack of designs (Johansen 1995, chapter 6).

The eigenproblem is solved from the triangle of one QR, so the moment matrices, whose condition
number is the square of the data's, are never inverted.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from debtbook.estimators.cointegration.design import Design
from debtbook.estimators.core.arrays import Array


@dataclass(frozen=True, eq=False)
class ReducedRank:
    """The solution of ``|lambda S11 - S10 S00^-1 S01| = 0``.

    ``eigenvalues`` (..., n) descend. The columns of ``vectors`` (..., m, n) match them and
    satisfy ``V' S11 V = I``. ``design`` is the concentrated design that was solved.
    """

    eigenvalues: Array
    vectors: Array
    design: Design

    def _moment(self, left: Array, right: Array) -> Array:
        return left.mT @ right / np.asarray(self.design.nobs)[..., None, None]

    @property
    def s00(self) -> Array:
        return self._moment(self.design.changes, self.design.changes)

    @property
    def s01(self) -> Array:
        return self._moment(self.design.changes, self.design.levels)

    @property
    def s11(self) -> Array:
        return self._moment(self.design.levels, self.design.levels)

    @property
    def max_eigen(self) -> Array:
        """Statistics for rank r against r + 1, for r = 0 to n - 1."""
        return -np.asarray(self.design.nobs)[..., None] * np.log1p(-self.eigenvalues)

    @property
    def trace(self) -> Array:
        """Statistics for rank r against n, for r = 0 to n - 1."""
        return trace_of(self.max_eigen)

    def loglik(self, rank: int) -> Array:
        """The maximised Gaussian log-likelihood at a rank."""
        without = gaussian_loglik(self.s00, self.design.nobs)
        return without + self.max_eigen[..., :rank].sum(axis=-1) / 2


def reduced_rank(design: Design) -> ReducedRank:
    """Solve the eigenproblem of each design in the stack."""
    small = design.concentrated()
    width, variables = small.levels.shape[-1], small.changes.shape[-1]
    signal = _signal(small)
    odds, rotation = np.linalg.eigh(signal.mT @ signal)
    odds = np.maximum(odds[..., ::-1][..., :variables], 0)
    vectors = np.linalg.solve(small.levels[..., :width, :], rotation[..., ::-1][..., :variables])
    scale = np.sqrt(np.asarray(design.nobs))[..., None, None]
    return ReducedRank(odds / (1 + odds), vectors * scale, small)


def rank_statistics(design: Design, test: str) -> Array:
    """The ``"trace"`` or ``"max_eigen"`` of :func:`reduced_rank`, which need no eigenvectors."""
    signal = _signal(design.concentrated())
    square = signal @ signal.mT if signal.shape[-2] < signal.shape[-1] else signal.mT @ signal
    odds = np.maximum(np.linalg.eigvalsh(square)[..., ::-1], 0)
    max_eigen = np.asarray(design.nobs)[..., None] * np.log1p(odds)
    return trace_of(max_eigen) if test == "trace" else max_eigen


def _signal(concentrated: Design) -> Array:
    """A matrix whose squared singular values are the eigenvalues' odds, lambda / (1 - lambda)."""
    width, changes = concentrated.levels.shape[-1], concentrated.changes
    return np.linalg.solve(changes[..., width:, :].mT, changes[..., :width, :].mT)


def trace_of(max_eigen: Array) -> Array:
    """Each trace statistic is the sum of the maximum-eigenvalue statistics from its rank on."""
    return max_eigen[..., ::-1].cumsum(axis=-1)[..., ::-1]


def gaussian_loglik(covariance: Array, nobs: int | Array) -> Array:
    """The log-likelihood of a system whose residual covariance (divided by T) is given."""
    constant = covariance.shape[-1] * (1 + np.log(2 * np.pi))
    return -nobs / 2 * (constant + np.linalg.slogdet(covariance).logabsdet)


def independent_rows(basis: Array, candidates: Iterable[int], tolerance: float) -> list[int]:
    """The first candidates whose rows of ``basis`` are independent, one for each column."""
    chosen: list[int] = []
    for row in candidates:
        if len(chosen) == basis.shape[1]:
            break
        if np.linalg.svdvals(basis[[*chosen, row]])[-1] > tolerance:
            chosen.append(row)
    return chosen


def orthogonal_complement(matrix: Array) -> Array:
    """An orthonormal basis (..., n, n - r) of what is orthogonal to the columns of (..., n, r)."""
    return np.linalg.qr(matrix, mode="complete").Q[..., matrix.shape[-1] :]
