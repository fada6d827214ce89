"""Johansen's (2002) Bartlett factor for the trace test, for a stack of estimated models.

With p common trends the factor is a(T, p) (1 + b / T), where

    b = c1 (1 + h(p)) + (p c2 + 2 c3) g(p) / p^2.

``a`` is the mean of the statistic for pure random walks over its limit; c1, c2 and c3 measure
the persistence of the stationary part. The constants have three sources:

- ``a``: Doornik's (1998) response surface for the mean, as tabulated in gretl;
- ``h`` and ``g`` for "none" and "restricted constant": Johansen's Table I at second hand, from an
  R function that cites it. That function does not label its second set; the case is our inference;
- ``h`` and ``g`` for the other three cases: our own simulation, scripts/calibrate_bartlett.py.

We could not open Johansen's article, so the tests check the factor against what it is meant to be:
the simulated mean of the statistic. It is least accurate for "constant" and "trend", where that
mean also depends on the drift: there it can remove as little as half of the excess. The one
published set of factors for "constant" that we have is larger than ours, and than the simulated.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyval

from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.reduced_rank import orthogonal_complement
from debtbook.estimators.core.arrays import Array

# T log a(T, p) as weights on: root p, p, p squared / T, [p = 1].
_A = {
    "none": (-0.101, 0.499, 0.896, -0.562),
    "restricted constant": (0, 0.465, 0.984, -0.273),
    "constant": (0.134, 0.422, 1.02, 2.17),
    "restricted trend": (0.0252, 0.448, 1.09, -0.353),
    "trend": (-0.819, 0.615, 0.896, 2.43),
}
# h and g as polynomials in 1 / p. With a trend, h also absorbs Johansen's term in n_d c1.
_H_AND_G: dict[str, tuple[tuple[float, ...], tuple[float, ...]]] = {
    "none": ((0,), (-0.506, 0.020, 0.070, -0.144)),
    "restricted constant": ((0, 0, 0.197, 0.036), (-0.496, 0.166, 0.079, -0.076)),
    "constant": ((0, 0.127, 0.689), (-2.955, 2.346)),
    "restricted trend": ((0, 0.351, 0.089), (-2.131, 1.534)),
    "trend": ((0, -0.257, 2.524), (-2.874, 1.642)),
}


def bartlett_factor(model: Coefficients, diff_lags: int, deterministic: str, nobs: int) -> Array:
    """The factor for the test of the model's own rank; NaN where the model is explosive."""
    p = model.variables - model.alpha.shape[-1]
    a, h, g = constants(deterministic, p, nobs)
    c1, c2, c3 = dynamic_terms(model, diff_lags)
    factor = a * (1 + (c1 * (1 + h) + (p * c2 + 2 * c3) * g / p**2) / nobs)
    return np.where(factor > 0, factor, np.nan)


@lru_cache
def constants(deterministic: str, p: int, nobs: int) -> tuple[float, float, float]:
    """a, h and g for p common trends."""
    a = np.exp(np.dot(_A[deterministic], [np.sqrt(p), p, p**2 / nobs, p == 1]) / nobs)
    h, g = (float(polyval(1 / p, weights)) for weights in _H_AND_G[deterministic])
    return a, h, g


def dynamic_terms(model: Coefficients, diff_lags: int) -> tuple[Array, Array, Array]:
    """Johansen's c1, c2 and c3, worked out in the basis in which P is diagonal."""
    transition, loading = model.stationary_form(diff_lags)
    roots, basis = np.linalg.eig(transition)
    root = np.linalg.cholesky(model.sigma)
    shocks = np.linalg.solve(basis, loading @ root)
    variance = shocks @ shocks.conj().mT / (1 - roots[..., None] * roots.conj()[..., None, :])
    total = shocks / (1 - roots[..., None])
    weighted = np.linalg.solve(variance, total).conj()
    lasting = orthogonal_complement(np.linalg.solve(root, model.alpha))
    shares = ((total @ lasting) * (weighted @ lasting)).sum(axis=-1)
    feedback = (roots[..., None, :] / (1 - roots[..., None] * roots[..., None, :])).sum(axis=-1)
    c1 = shares.sum(axis=-1)
    c2 = roots.shape[-1] - (total * weighted).sum(axis=(-2, -1))
    c3 = (shares * ((1 - roots) * feedback + roots / (1 + roots))).sum(axis=-1)
    stable = (np.abs(roots) < 1).all(axis=-1)
    return np.where(stable, c1.real, np.nan), c2.real, c3.real
