"""Slopes and their covariance once the thresholds are known."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import blas, lapack, pinv, solve_triangular

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import least_squares
from debtbook.estimators.thresholds.search import Search

COVARIANCES = ("robust", "classical", "clustered")
_MOST_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Slopes:
    """Coefficients, their covariance, and the residuals of the transformed equation."""

    params: Array
    covariance: Array
    residuals: Array


def regression_slopes(search: Search, covariance: str, actual: Array | None = None) -> Slopes:
    """Least squares. If some regressors are fitted values, ``actual`` gives the residuals."""
    model, deviations = search.model, search.model.sample.deviations
    regressors = model.regressors(search.thresholds)
    fit = least_squares(regressors, model.outcome)
    params = fit.params
    residuals = model.outcome - (regressors if actual is None else actual) @ params
    if model.form == "kink":
        regressors = _net_of_kinks(search, regressors)
        fit = least_squares(regressors, model.outcome)
    bread = fit.bread
    if covariance == "classical":
        matrix = bread * np.square(residuals).sum() / (deviations.df - len(params))
    else:
        scores = regressors * residuals
        if covariance == "clustered":
            scores = _by_entity(scores, deviations.spread(deviations.starts)[deviations.kept])
        matrix = bread @ scores.T @ scores @ bread
    return Slopes(params[:, 0], matrix, residuals)


def _net_of_kinks(search: Search, regressors: Array) -> Array:
    """The regressors less their projection on the fit's derivative in each estimated kink.

    Such a kink converges no faster than the slopes, so it adds to their variance. If no entity
    crosses it, the fixed effects absorb its derivative and it adds nothing.
    """
    pairs = zip(search.thresholds, search.profiles, strict=True)
    estimated = np.array([value for value, profile in pairs if profile is not None])
    steps = search.model.after_split.apply((search.model.key[:, None] > estimated).astype(float))
    return regressors - steps @ (pinv(steps, atol=1e-8) @ regressors)


def _by_entity(scores: Array, entities: Array) -> Array:
    starts = np.unique(entities, return_index=True)[1]
    if len(starts) < 2:
        raise DebtbookError("Clustering needs two entities or more. Use covariance='robust'.")
    return np.add.reduceat(scores, starts)


def gmm_slopes(
    outcome: Array, regressors: Array, instruments: Array, steps: int | None
) -> tuple[Slopes, int, float]:
    """GMM from a 2SLS start, with the steps taken and Hansen's J. None iterates to the end."""
    # An orthonormal basis changes no estimate, and makes the identity the 2SLS weighting.
    basis = np.linalg.qr(instruments).Q
    moments = basis.T @ np.hstack([regressors, outcome])
    first = least_squares(moments[:, :-1], moments[:, -1:])
    params, taken, moved = first.params, 1, np.inf
    while taken < (steps or _MOST_STEPS) and (steps or moved > 1e-9):
        root = _triangle(basis * (outcome - regressors @ params))
        fitted = _triangle(blas.dtrsm(1, root, moments, trans_a=True))[: len(params)]
        previous, params = params, blas.dtrsm(1, fitted[:, :-1], fitted[:, -1:])
        # The change is measured in standard errors, so units do not matter.
        moved = blas.dnrm2(blas.dtrmm(1, fitted[:, :-1], params - previous))
        taken += 1
    if steps is None and moved > 1e-9:
        raise DebtbookError(
            f"Iterated GMM did not converge in {_MOST_STEPS} steps, a sign of weak instruments "
            "or too small a sample. Use steps=2 or fewer instruments."
        )
    residuals = outcome - regressors @ params
    if taken > 1:
        weighted = solve_triangular(root, moments, trans="T")
        last = least_squares(weighted[:, :-1], weighted[:, -1:])
        return Slopes(params[:, 0], last.bread, residuals), taken, float(last.ssr[0])
    influence = (basis @ moments[:, :-1] * residuals) @ first.bread
    return Slopes(params[:, 0], influence.T @ influence, residuals), taken, np.nan


def _triangle(matrix: Array) -> Array:
    """The R of a QR, for routines that ignore what lies below the diagonal.

    A step of GMM is so small that NumPy's wrappers would take most of its time.
    """
    return np.asarray(lapack.dgeqrf(matrix)[0][: matrix.shape[1]])
