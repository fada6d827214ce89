"""Maximum-likelihood coefficients at a given rank, and the dynamics that they imply. Batched."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from debtbook.estimators.cointegration.design import Design
from debtbook.estimators.cointegration.reduced_rank import orthogonal_complement, reduced_rank
from debtbook.estimators.core.arrays import Array


@dataclass(frozen=True, eq=False)
class Coefficients:
    """``beta`` (..., m, r), ``alpha`` (..., n, r), ``short_run`` (..., k, n) and the residual
    covariance ``sigma`` (..., n, n), divided by T. Rows follow the columns of a ``Design``."""

    beta: Array
    alpha: Array
    short_run: Array
    sigma: Array

    @property
    def variables(self) -> int:
        return int(self.sigma.shape[-1])

    def residuals(self, design: Design) -> Array:
        correction = design.levels @ self.beta @ self.alpha.mT
        return design.changes - correction - design.short_run @ self.short_run

    def gammas(self, diff_lags: int) -> Array:
        """The matrices on the lagged differences, (..., lags, n, n), with equations down."""
        n = self.variables
        lagged = self.short_run[..., : n * diff_lags, :]
        return lagged.reshape(*lagged.shape[:-2], diff_lags, n, n).mT

    def var_matrix(self, diff_lags: int) -> Array:
        """The VAR in levels, [A1 ... Ak] (..., n, n k), with k = ``diff_lags`` + 1."""
        n, gammas = self.variables, self.gammas(diff_lags)
        first = np.eye(n) + self.alpha @ self.beta[..., :n, :].mT
        steps = [-first, *(gammas[..., lag, :, :] for lag in range(diff_lags)), 0]
        return np.concatenate([later - earlier for earlier, later in pairwise(steps)], axis=-1)

    def roots(self, diff_lags: int) -> Array:
        """The eigenvalues of the companion matrix of one model, largest modulus first."""
        top = self.var_matrix(diff_lags)
        below = np.eye(top.shape[1] - len(top), top.shape[1])
        roots = np.linalg.eigvals(np.vstack([top, below])).astype(complex)
        return roots[np.argsort(-np.abs(roots), kind="stable")]

    def stationary_form(self, diff_lags: int) -> tuple[Array, Array]:
        """P and Q of Y(t) = P Y(t-1) + Q u(t), where Y stacks the relations and recent changes."""
        n, rank = self.variables, self.alpha.shape[-1]
        size, stack = rank + n * diff_lags, self.sigma.shape[:-2]
        loading = np.zeros((*stack, size, n))
        loading[..., :rank, :] = self.beta[..., :n, :].mT
        loading[..., rank:, :] = np.eye(n * diff_lags, n)
        change = np.concatenate([self.alpha, self.short_run[..., : n * diff_lags, :].mT], axis=-1)
        transition = loading @ change
        transition[..., :rank, :rank] += np.eye(rank)
        transition[..., rank:, rank:] += np.eye(n * diff_lags, k=-n)
        return transition, loading

    def persistence(self, diff_lags: int) -> Array:
        """The largest modulus among the roots that the rank does not fix at one."""
        roots = np.linalg.eigvals(self.stationary_form(diff_lags)[0])
        return np.asarray(np.abs(roots).max(axis=-1, initial=0))

    def long_run(self, diff_lags: int) -> Array:
        """C(1): the lasting effect of each residual on each level (Granger's representation)."""
        n = self.variables
        # In units of each residual's spread, since right angles lose digits between unlike units.
        unit = np.sqrt(np.diagonal(self.sigma, axis1=-2, axis2=-1))[..., None]
        gamma = (np.eye(n) - self.gammas(diff_lags).sum(axis=-3)) * unit.mT / unit
        beta_perp = orthogonal_complement(self.beta[..., :n, :] * unit)
        alpha_perp = orthogonal_complement(self.alpha / unit)
        scaled = beta_perp @ np.linalg.solve(alpha_perp.mT @ gamma @ beta_perp, alpha_perp.mT)
        return scaled * unit / unit.mT


def confined(design: Design, beta_space: Array | None, alpha_space: Array | None) -> Design:
    """The design whose eigenproblem is that of beta and alpha within the columns of a space.

    An alpha in a subspace leaves some combinations of the equations without error correction;
    beta is then estimated conditionally on those (Johansen 1995, section 8.2).
    """
    small = design.concentrated()
    if beta_space is None and alpha_space is None:
        return small
    levels = small.levels if beta_space is None else small.levels @ beta_space
    if alpha_space is None:
        return Design(small.short_run, levels, small.changes, design.nobs)
    exogenous = small.changes @ orthogonal_complement(alpha_space)
    return Design(exogenous, levels, small.changes @ alpha_space, design.nobs)


def estimate(
    design: Design, rank: int, beta_space: Array | None = None, alpha_space: Array | None = None
) -> Coefficients:
    """Estimate the model, with beta and alpha confined to the columns of a space if given."""
    small = design.compressed()
    count = small.short_run.shape[-1]
    if alpha_space is not None:
        alpha_space = np.linalg.qr(alpha_space).Q
    solution = reduced_rank(confined(small, beta_space, alpha_space))
    vectors = solution.vectors[..., :rank]
    beta = vectors if beta_space is None else beta_space @ vectors
    alpha = solution.s01 @ vectors if alpha_space is None else alpha_space @ solution.s01 @ vectors
    left = small.changes - small.levels @ beta @ alpha.mT
    short_run = np.linalg.solve(small.short_run[..., :count, :], left[..., :count, :])
    errors = left[..., count:, :]
    sigma = errors.mT @ errors / np.asarray(design.nobs)[..., None, None]
    return Coefficients(beta, alpha, short_run, sigma)
