"""The exact likelihood, by the Kalman filter and smoother in information form.

The factor is one number, so each period's N observations collapse to two: how precisely they
measure the factor, and where they point (Durbin and Koopman 2012, chapters 4 and 6). Given the
data, the factor's path has a tridiagonal precision matrix. To factorise it is to run the filter,
and to solve with it is to smooth (Chan and Jeliazkov 2009), so LAPACK does both recursions.
"""

import math

import numpy as np
from scipy.linalg import lapack

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.factor.model import Parameters, Posterior


def _collapsed(errors: Array, member: Array, at: Parameters) -> tuple[Array, Array]:
    """Each period's precision about the factor, and its estimate times that precision."""
    weights = at.loadings / at.sigmas**2
    return (weights * at.loadings).dot(member), weights.dot(member * errors)


def filtered(errors: Array, member: Array, at: Parameters) -> Array:
    """The factor's mean in each period, given the data up to and including that period."""
    mean, variance, means = 0.0, at.factor_variance, []
    for precision, signal in np.column_stack(_collapsed(errors, member, at)).tolist():
        shrink = 1 + variance * precision
        means.append((mean + variance * signal) / shrink)
        mean, variance = at.persistence * means[-1], at.persistence**2 * variance / shrink + 1
    return np.array(means)


def integrate(errors: Array, member: Array, at: Parameters) -> Posterior:
    """The log-likelihood and the smoothed factor."""
    precisions, signals = _collapsed(errors, member, at)
    periods, persistence = len(signals), at.persistence
    diagonal = precisions + 1
    diagonal[1:-1] += persistence**2
    beside = np.full(periods - 1, -persistence)
    forward, multipliers, means, _ = lapack.dptsv(diagonal, beside, signals)
    # A period's precision joins what the filters from either end know about it.
    backward = lapack.dpttrf(diagonal[::-1], beside)[0][::-1]
    variances = 1 / (forward + backward - diagonal)

    scaled = (errors / at.sigmas[:, None]).ravel()
    squares = scaled.dot(scaled) - signals.dot(means)
    log_determinant = 2 * periods * np.log(at.sigmas).sum() + np.log(forward).sum()
    constant = errors.size * math.log(2 * math.pi) + math.log(at.factor_variance)
    loglik = -float(constant + log_determinant + squares) / 2
    return Posterior(loglik, means, variances, -multipliers * variances[1:])
