"""Newton's method with damping, to finish a climb along a narrow ridge."""

from collections.abc import Callable

import numpy as np
from scipy import optimize
from scipy.linalg import lapack

from debtbook.estimators.core.arrays import Array

MOST_STEPS = 50


def descend(
    loss: Callable[[Array], tuple[float, Array]],
    curvature: Callable[[Array], Array],
    point: Array,
    bounds: optimize.Bounds,
    tolerance: float,
) -> Array | None:
    """The minimum near ``point``, or None if the way to it is long or leads to a bound.

    ``loss`` gives the value and the gradient. The damping follows Nielsen (1999): it falls while
    the quadratic model predicts the gain, and rises when it does not.
    """
    (value, gradient), hessian = loss(point), curvature(point)
    identity, damping = np.eye(len(point)), 0.01
    for _ in range(MOST_STEPS):
        _, step, indefinite = lapack.dposv(hessian + damping * identity, -gradient)
        trial = point + step
        if indefinite:
            damping *= 4
            continue
        if (trial <= bounds.lb).any() or (trial >= bounds.ub).any():
            return None
        new_value, new_gradient = loss(trial)
        if np.abs(new_gradient).max() < tolerance:
            return trial
        achieved = (value - new_value) / (step @ (damping * step - gradient) / 2)
        if achieved > 0:
            point, value, gradient, hessian = trial, new_value, new_gradient, curvature(trial)
            damping *= max(0.1, 1 - (2 * achieved - 1) ** 3)
        else:
            damping *= 4
    return None
