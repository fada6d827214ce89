"""Asymptotic standard errors of an error-correction model."""

import numpy as np
from scipy import linalg

from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.system import System
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import least_squares


def params_errors(regressors: Array, sigma: Array, rank: int, alpha_space: Array | None) -> Array:
    """Standard errors given beta, less what a restriction on alpha pins down."""
    bread = least_squares(regressors, regressors[:, :0]).bread
    variance = np.outer(np.diag(bread), np.diag(sigma))
    if alpha_space is not None:
        fixed = linalg.null_space(alpha_space.T)
        by_term = bread[:, :rank] @ np.linalg.solve(bread[:rank, :rank], bread[:rank])
        by_equation = sigma @ fixed @ np.linalg.solve(fixed.T @ sigma @ fixed, fixed.T @ sigma)
        reduced = variance - np.outer(np.diag(by_term), np.diag(by_equation))
        variance = np.where(reduced > 1e-10 * variance, reduced, np.nan)
    return np.sqrt(variance)


def relation_errors(
    system: System, found: Coefficients, sigma: Array, pivots: list[int], beta_space: Array | None
) -> Array:
    """Conditional standard errors of the free elements (Johansen 1995, theorem 13.4)."""
    space = np.eye(len(found.beta)) if beta_space is None else beta_space
    if not 0 < len(pivots) < space.shape[1]:
        return np.full(found.beta.shape, np.nan)
    free = space @ linalg.null_space(space[pivots])
    levels = system.design.concentrated().levels @ free
    by_row = np.einsum("ij,jk,ik->i", free, least_squares(levels, levels[:, :0]).bread, free)
    weighted = np.linalg.solve(np.linalg.cholesky(sigma), found.alpha)
    by_relation = np.diag(least_squares(weighted, weighted[:, :0]).bread)
    by_row[np.abs(free).max(axis=1) < 1e-10] = np.nan
    return np.sqrt(np.outer(by_row, by_relation))
