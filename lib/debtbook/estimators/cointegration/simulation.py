"""Bootstrap samples from an estimated error-correction model."""

import numpy as np

from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.design import Design
from debtbook.estimators.cointegration.system import System
from debtbook.estimators.core.arrays import Array


def run_forward(var_matrix: Array, initial: Array, forcing: Array) -> Array:
    """Paths (size, k + T, n) of the VAR [A1 ... Ak] from ``initial`` (k, n).

    ``forcing`` (T, n, size) is all that is added in each period. Draws lie on the last axis
    while the loop runs, so that each step is one product of contiguous blocks.
    """
    (lags, n), (periods, _, size) = initial.shape, forcing.shape
    oldest_first = var_matrix.reshape(n, lags, n)[:, ::-1].reshape(n, lags * n)
    paths = np.empty((lags + periods, n, size))
    paths[:lags], paths[lags:] = initial[..., None], forcing
    for period in range(periods):
        paths[period + lags] += oldest_first @ paths[period : period + lags].reshape(-1, size)
    return paths.transpose(2, 0, 1)


def fixed_terms(design: Design, model: Coefficients, diff_lags: int) -> Array:
    """What the deterministic and exogenous terms add to the changes in each period, (T, n)."""
    n = model.variables
    inside = design.levels[:, n:] @ model.beta[n:] @ model.alpha.T
    return inside + design.short_run[:, n * diff_lags :] @ model.short_run[n * diff_lags :]


def bootstrap_samples(
    system: System,
    model: Coefficients,
    rng: np.random.Generator,
    size: int,
    residuals: Array | None = None,
) -> Array:
    """Samples (size, T, n) from the model, centred residuals and the first observations.

    The residuals are the model's own, unless others are given.
    """
    design, lags = system.design, system.diff_lags
    residuals = model.residuals(design) if residuals is None else residuals
    picks = rng.integers(len(residuals), size=(len(residuals), size))
    forcing = np.take((residuals - residuals.mean(axis=0)).T, picks, axis=1).swapaxes(0, 1)
    forcing += fixed_terms(design, model, lags)[..., None]
    return run_forward(model.var_matrix(lags), system.frame.to_numpy()[: lags + 1], forcing)


def refit(
    system: System, samples: Array, rank: int, spaces: tuple[Array | None, Array | None]
) -> Coefficients:
    """The estimates on each of a stack of samples, under any restrictions on beta and alpha."""
    return estimate(system.compressed_draws(samples), rank, *spaces)
