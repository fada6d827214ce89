"""The log-likelihood's first and second derivatives, from the factor's posterior.

The score is the expected score of the model with the factor observed (Fisher's identity). The
information is that model's expected information, less the variance of its score (Louis 1982).
Each country's parameters are ordered as slopes, loading, log sigma; the persistence comes last.
"""

import numpy as np

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.factor.model import Panel, Parameters, Posterior


def score(panel: Panel, errors: Array, at: Parameters, factor: Posterior) -> tuple[Array, float]:
    """Derivatives by the countries' parameters (N, k + 2), and by the persistence."""
    means, variances = factor.means, factor.variances
    noise = errors - panel.member * (at.loadings[:, None] * means)
    spread = at.loadings * panel.member.dot(variances)
    countries = np.empty((len(noise), at.slopes.shape[1] + 2))
    countries[:, :-2] = (noise[:, None] @ panel.regressors)[:, 0]
    countries[:, -2] = (panel.member * noise).dot(means) - spread
    countries[:, -1] = np.vecdot(noise, noise) + at.loadings * spread
    countries /= (at.sigmas**2)[:, None]
    countries[:, -1] -= noise.shape[1]

    inner = (means**2 + variances)[1:-1].sum()
    cross = means[1:].dot(means[:-1]) + factor.links.sum()
    return countries, float(cross - at.persistence * (inner + at.factor_variance))


def information(panel: Panel, at: Parameters, factor: Posterior) -> Array:
    """Minus the Hessian of the log-likelihood."""
    errors = panel.errors(at.slopes)
    return _if_observed(panel, errors, at, factor) - _score_variance(panel, errors, at, factor)


def _if_observed(panel: Panel, errors: Array, at: Parameters, factor: Posterior) -> Array:
    design = np.dstack([panel.regressors, panel.member * factor.means])
    first = score(panel, errors, at, factor)[0]
    blocks = np.empty((*first.shape, first.shape[1]))
    blocks[:, :-1, :-1] = design.mT @ design
    blocks[:, -2, -2] += panel.member @ factor.variances
    blocks[:, :-1, :-1] /= at.sigmas[:, None, None] ** 2
    blocks[:, -1] = blocks[:, :, -1] = 2 * first
    blocks[:, -1, -1] += 2 * errors.shape[1]
    inner = (factor.means**2 + factor.variances)[1:-1].sum()
    matrix = np.zeros((first.size + 1, first.size + 1))
    places = np.arange(first.size).reshape(first.shape)
    matrix[places[:, :, None], places[:, None]] = blocks
    matrix[-1, -1] = inner + (1 + at.persistence**2) * at.factor_variance**2
    return matrix


def _score_variance(panel: Panel, errors: Array, at: Parameters, factor: Posterior) -> Array:
    """Each score is linear plus quadratic in the factor's deviation from its mean."""
    means, covariance = factor.means, factor.covariance()
    periods = len(means)
    reach = panel.member / at.sigmas[:, None]
    exposure = reach * at.loadings[:, None]
    noise = errors / at.sigmas[:, None] - exposure * means
    by_slopes = -panel.regressors * (exposure / at.sigmas[:, None])[:, :, None]
    linear = np.dstack([by_slopes, reach * (noise - exposure * means), -2 * noise * exposure])
    linear = np.vstack([linear.mT.reshape(-1, periods), 2 * _form_times(means, at.persistence)])
    variance = linear @ covariance @ linear.T

    # Of a country's scores, only those of the loading and sigma have a quadratic part.
    curved = np.arange(len(linear) - 1).reshape(len(noise), -1)[:, -2:].T.ravel()
    squares = np.vstack([-reach * exposure, exposure**2])
    weighted = _form_times(covariance, at.persistence)
    variance[curved[:, None], curved] += 2 * squares @ covariance**2 @ squares.T
    mixed = 2 * squares @ np.einsum("st,st->t", covariance, weighted)
    variance[-1, curved] += mixed
    variance[curved, -1] += mixed
    variance[-1, -1] += 2 * np.vdot(weighted, weighted.T)
    return np.asarray(variance)


def _form_times(paths: Array, persistence: float) -> Array:
    """The persistence's score is a tridiagonal quadratic form in the path; multiply by it."""
    product = np.zeros_like(paths)
    product[1:-1] = -persistence * paths[1:-1]
    product[1:] += paths[:-1] / 2
    product[:-1] += paths[1:] / 2
    return product
