"""Least squares with a penalty on the last coefficients, weighted by cross-validation."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import least_squares


@dataclass(frozen=True, eq=False)
class PenalisedFit:
    """Coefficients, the inverse of their penalised moments, and the fit's size and score."""

    params: Array
    bread: Array
    edf: float
    gcv: float
    variance: float

    @property
    def covariance(self) -> Array:
        """The Bayesian covariance of the coefficients."""
        return self.variance * self.bread


def penalised_fit(
    regressors: Array, outcome: Array, free: int, absorbed: int, penalised: bool
) -> PenalisedFit:
    """Penalise the squares of all coefficients after the first ``free``.

    ``absorbed`` counts the parameters, such as fixed effects, that were taken out beforehand.
    """
    nobs, size = regressors.shape
    triangle = np.asarray(np.linalg.qr(np.column_stack([regressors, outcome]), mode="r"))
    # In the singular vectors of the penalised block, a penalty shrinks each direction separately.
    directions, singular, _ = np.linalg.svd(triangle[free:size, free:size])
    signal = (directions.T @ triangle[free:size, -1]) ** 2

    def score(weight: Array) -> tuple[Array, Array]:
        shrinkage = weight[..., None] / (weight[..., None] + singular**2)
        edf = absorbed + size - shrinkage.sum(axis=-1)
        return nobs * (triangle[-1, -1] ** 2 + shrinkage**2 @ signal) / (nobs - edf) ** 2, edf

    weight = np.array(0.0)
    if penalised:
        # The score can have several dips, so a grid finds the deepest before it is refined.
        smallest = max(singular[-1], 1e-8 * singular[0])
        grid = np.arange(2 * np.log(smallest) - 12, 2 * np.log(singular[0]) + 20, 0.1)
        best = grid[np.argmin(score(np.exp(grid))[0])]
        refined = minimize_scalar(
            lambda log: score(np.exp(log))[0],
            bounds=(best - 0.1, best + 0.1),
            options={"xatol": 1e-7},
        )
        weight = np.exp(refined.x)

    gcv, edf = score(weight)
    variance = gcv * (nobs - edf) / nobs
    stacked = np.vstack([triangle, np.sqrt(weight) * np.eye(size + 1)[free:size]])
    fit = least_squares(stacked[:, :-1], stacked[:, -1:])
    return PenalisedFit(fit.params[:, 0], fit.bread, float(edf), float(gcv), float(variance))
