"""Permanent and transitory shocks of a stack of models (King, Plosser, Stock and Watson 1991)."""

from dataclasses import dataclass

import numpy as np

from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.core.arrays import Array


@dataclass(frozen=True)
class Scheme:
    """The positions of the series that name the permanent and the transitory shocks, in order."""

    permanent: list[int]
    transitory: list[int]
    diff_lags: int
    horizon: int


def _triangulating(rows: Array) -> Array:
    """The rotation that makes ``rows`` (..., j, n) lower triangular with a positive diagonal."""
    rotation, triangle = np.linalg.qr(rows.mT, mode="complete")
    signs = np.where(np.diagonal(triangle, axis1=-2, axis2=-1) < 0, -1, 1)
    rotation[..., : rows.shape[-2]] *= signs[..., None, :]
    return rotation


def impact_and_long_run(model: Coefficients, scheme: Scheme) -> tuple[Array, Array]:
    """The effects (..., series, shocks) of orthonormal shocks at once and in the limit."""
    root, lasting = np.linalg.cholesky(model.sigma), model.long_run(scheme.diff_lags)
    impact = root @ _triangulating((lasting @ root)[..., scheme.permanent, :])
    trends = len(scheme.permanent)
    passing = impact[..., trends:]
    impact[..., trends:] = passing @ _triangulating(passing[..., scheme.transitory, :])
    long_run = lasting @ impact
    long_run[..., trends:] = 0
    long_run[..., scheme.permanent, :] = np.tril(long_run[..., scheme.permanent, :])
    return impact, long_run


def shock_paths(model: Coefficients, scheme: Scheme) -> tuple[Array, Array]:
    """Responses and variance shares of a stack of models, as (horizons, series, shocks, draws).

    Responses run from horizon 0 and are followed by those of the relations, as further series.
    Shares run from horizon 1. The last horizon of both is the limit.
    """
    return _split(flat_paths(model, scheme), model, scheme)


def _split(flat: Array, model: Coefficients, scheme: Scheme) -> tuple[Array, Array]:
    (n, rank), draws = model.alpha.shape[-2:], flat.shape[-1]
    cut = (scheme.horizon + 2) * (n + rank) * n
    return flat[:cut].reshape(-1, n + rank, n, draws), flat[cut:].reshape(-1, n, n, draws)


def flat_paths(model: Coefficients, scheme: Scheme) -> Array:
    """The responses and then the shares of :func:`shock_paths`, as (cells, draws)."""
    (draws, n, rank), lags = model.alpha.shape, scheme.diff_lags + 1
    impact, long_run, var_matrix, beta = (
        np.ascontiguousarray(np.moveaxis(part, 0, -1))
        for part in (*impact_and_long_run(model, scheme), model.var_matrix(lags - 1), model.beta)
    )
    flat = np.empty((((scheme.horizon + 2) * (n + rank) + (scheme.horizon + 1) * n) * n, draws))
    paths, variance = _split(flat, model, scheme)
    levels = paths[:, :n]
    levels[0], levels[-1] = impact, long_run
    by_lag = var_matrix.reshape(n, lags, n, -1)
    for step in range(1, scheme.horizon + 1):
        newest_first = levels[step - 1 :: -1][:lags]
        np.einsum("iljd,ljsd->isd", by_lag[:, :step], newest_first, out=levels[step])
    np.einsum("jrd,hjsd->hrsd", beta[:n], levels[:-1], out=paths[:-1, n:])
    paths[-1, n:] = 0
    np.square(levels[:-1], out=variance)
    variance[-1] = np.square(long_run)
    for step in range(1, scheme.horizon):
        variance[step] += variance[step - 1]
    # A stationary series has no long-run variance to share out.
    with np.errstate(invalid="ignore"):
        variance /= variance.sum(axis=2, keepdims=True)
    return flat
