"""Standard errors of the estimates, and of the quantities that follow from them."""

import numpy as np
from scipy import linalg, special

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.factor.design import Design
from debtbook.estimators.factor.model import Parameters


def covariance(information: Array, free: Array) -> Array:
    """The inverse information of the ``free`` parameters, and zero for those held fixed.

    It is NaN throughout where the likelihood does not curve down in every free direction.
    """
    block = np.ix_(free, free)
    curvature = information[block]
    units = np.sqrt(np.abs(np.diag(curvature)))
    result = np.zeros_like(information)
    try:
        root = linalg.cholesky(curvature / np.outer(units, units))
    except (linalg.LinAlgError, ValueError):
        return result + np.nan
    upper = linalg.lapack.dpotri(root)[0]
    result[block] = (upper + np.triu(upper, 1).T) / np.outer(units, units)
    return result


def normal_pvalues(ratios: Array) -> Array:
    """Two-sided p-values of standard normal ratios."""
    return np.asarray(2 * special.ndtr(-np.abs(ratios)))


def initial_levels(design: Design, slopes: Array, blocks: Array) -> tuple[Array, Array]:
    """The level before the sample that gives the first period's fitted mean, and its error.

    ``blocks`` (N, k, k) are the slopes' covariances. Of the quadratic's two roots this takes the
    one on which the mean rises with the lagged level, and NaN if there is no root.
    """
    names = design.names
    others = design.first_regressors
    target = slopes[:, 0] - (others * slopes).sum(axis=1)
    linear = 1 + slopes[:, names.index("linear")]
    quadratic = slopes[:, names.index("quadratic")] if "quadratic" in names else 0
    with np.errstate(invalid="ignore", divide="ignore"):
        rise = np.sqrt(linear**2 + 4 * quadratic * target) if "quadratic" in names else linear
        level = 2 * target / (linear + rise)
        gradient = -others
        gradient[:, 0] = 1
        for power, name in enumerate(["linear", "quadratic"], 1):
            if name in names:
                gradient[:, names.index(name)] = -(level**power)
        variance = np.einsum("ia,iab,ib->i", gradient, blocks, gradient)
        return level, np.sqrt(variance) / np.abs(rise)


def correlations(at: Parameters, covariances: Array) -> tuple[Array, Array]:
    """The correlations of members' errors, (N, N), and their delta-method errors."""
    count, width = at.slopes.shape[0], at.slopes.shape[1] + 2
    total = np.sqrt(at.loadings**2 * at.factor_variance + at.sigmas**2)
    # Each correlation is the product of two countries' correlations with the factor.
    with_factor = at.loadings * np.sqrt(at.factor_variance) / total
    own = 1 - with_factor**2
    rows = np.arange(count)
    jacobian = np.zeros((count, count * width + 1))
    jacobian[rows, (rows + 1) * width - 2] = own * np.sqrt(at.factor_variance) / total
    jacobian[rows, (rows + 1) * width - 1] = -own * with_factor
    jacobian[:, -1] = own * with_factor * at.persistence * at.factor_variance
    spread = jacobian @ covariances @ jacobian.T
    product = np.outer(with_factor, with_factor)
    one_sided = np.outer(np.diag(spread), with_factor**2)
    errors = np.sqrt(np.maximum(one_sided + one_sided.T + 2 * product * spread, 0))
    product[rows, rows], errors[rows, rows] = 1, np.nan
    return product, errors
