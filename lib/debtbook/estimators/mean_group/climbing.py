"""Newton's method on a sphere, from many starts at once.

The height at v is a weighted sum of log v'Fv over F forms, whose weights add up to zero.
"""

import numpy as np

from debtbook.estimators.core.arrays import Array

_ITERATIONS = 200
# The least curvature that a step is divided by.
_FLAT = 1e-10


def unit(vectors: Array) -> Array:
    return vectors / np.sqrt(np.vecdot(vectors, vectors))[..., None]


def height(forms: Array, weights: Array, points: Array) -> Array:
    """The weighted sum of log v'Fv, for forms (..., k, k, F) at points (..., S, k)."""
    squares = (points[..., :, None] * points[..., None, :]).reshape(*points.shape[:-1], -1)
    return np.log(squares @ forms.reshape(*forms.shape[:-3], -1, len(weights))) @ weights


def _newton_step(forms: Array, weights: Array, points: Array) -> tuple[Array, Array, Array]:
    """An uphill step along the sphere, the gain it promises, and whether the point is concave."""
    (count, size), groups = points.shape, len(forms)
    # Points that share their forms are grouped, so that each product is one call for them all.
    images = points.reshape(groups, -1, size) @ forms.reshape(groups, size, -1)
    images = images.reshape(count, size, -1)
    values = points[:, None] @ images
    slopes = images / values
    gradient = (slopes.reshape(-1, len(weights)) @ (2 * weights)).reshape(count, size)
    shares = (2 * weights / values).reshape(groups, -1, len(weights))
    hessian = (shares @ forms.reshape(groups, size**2, -1).mT).reshape(count, size, size)
    hessian -= (slopes * (4 * weights)) @ slopes.mT

    # The height does not change along a ray, so the Hessian takes a point to minus its gradient.
    # Taking that out leaves the curvature along the sphere.
    radial = points[:, :, None] * gradient[:, None]
    curvature = -(hessian + radial + radial.mT)
    step, concave = _UPHILL.get(size, uphill)(curvature, gradient, points)
    return step, np.vecdot(step, gradient), concave


def uphill(curvature: Array, gradient: Array, points: Array) -> tuple[Array, Array]:
    """Newton's step with every eigenvalue made positive, and whether they all were."""
    values, axes = np.linalg.eigh(curvature + points[:, :, None] * points[:, None])
    along = (gradient[:, None] @ axes)[:, 0] / np.maximum(np.abs(values), _FLAT)
    return (axes @ along[..., None])[..., 0], values[:, 0] > 0


def _on_a_circle(curvature: Array, gradient: Array, _: Array) -> tuple[Array, Array]:
    trace = curvature[:, 0, 0] + curvature[:, 1, 1]
    return gradient / np.maximum(np.abs(trace), _FLAT)[:, None], trace > 0


def _on_a_globe(curvature: Array, gradient: Array, _: Array) -> tuple[Array, Array]:
    # If C has the eigenvalues a and b, then P = ((a + b) C + |ab| - ab) / (|a| + |b|) has |a| and
    # |b|, and the inverse of P is (|a| + |b| - P) / |ab|.
    entries = curvature.reshape(-1, 9)
    trace, squares = entries[:, 0] + entries[:, 4] + entries[:, 8], np.vecdot(entries, entries)
    product = (trace * trace - squares) / 2
    size = np.abs(product)
    total = np.maximum(np.sqrt(squares + 2 * size), _FLAT)
    bent = (curvature @ gradient[..., None])[..., 0]
    step = (squares + size + product) * gradient.T - trace * bent.T
    return (step / (total * np.maximum(size, _FLAT * total))).T, np.minimum(trace, product) > 0


# One or two long-run coefficients need no decomposition, which would be half of the work.
_UPHILL = {2: _on_a_circle, 3: _on_a_globe}


def climb(forms: Array, weights: Array, starts: Array, longest: float) -> tuple[Array, Array]:
    """Go uphill from every start: where each climb ends, and whether that is a summit.

    The forms are (1, k, k, F) if the starts share them, and otherwise have a row for each.
    """
    points, size = unit(starts), starts.shape[1]
    ends, is_summit = points.copy(), np.zeros(len(points), dtype=bool)
    heights = height(forms, weights, points.reshape(len(forms), -1, size)).ravel()
    reach, climbing = np.full(len(points), longest), np.arange(len(points))
    for _ in range(_ITERATIONS):
        step, gain, concave = _newton_step(forms, weights, points)
        # One more full Newton step from here is exact to rounding.
        done = (gain < 1e-8) | (reach < 1e-9)
        if np.count_nonzero(done):
            summits, rest = done & concave, (~done).nonzero()[0]
            is_summit[climbing] = summits
            ends[climbing] = points + step * summits[:, None]
            if not len(rest):
                break
            points, heights, reach, step = points[rest], heights[rest], reach[rest], step[rest]
            climbing, forms = climbing[rest], forms if len(forms) == 1 else forms[rest]
        length = np.sqrt(np.vecdot(step, step))
        taken = np.minimum(length, reach)
        trials = unit(points + step * (taken / length)[:, None])
        reached = height(forms, weights, trials.reshape(len(forms), -1, size)).ravel()
        better = reached > heights
        points, heights = np.where(better[:, None], trials, points), np.fmax(heights, reached)
        reach = np.where(better, np.minimum(2 * reach, longest), taken / 4)
    else:
        ends[climbing] = points
    return unit(ends), is_summit
