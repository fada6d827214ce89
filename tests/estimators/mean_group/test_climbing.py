import numpy as np
import pytest

from debtbook.estimators.mean_group import climbing


def surface(size, seed=0):
    """Forms with weights that add up to zero, and points on the sphere."""
    rng = np.random.default_rng(seed)
    roots = rng.normal(size=(8, size, size + 1))
    forms = np.moveaxis(roots @ roots.mT, 0, -1)[None]
    return forms, np.repeat([5.0, -5.0], 4), climbing.unit(rng.normal(size=(200, size)))


@pytest.mark.parametrize("size", [2, 3])
def test_the_closed_forms_take_the_step_of_the_eigenvalues(size, monkeypatch):
    closed = climbing._newton_step(*surface(size))
    monkeypatch.setattr(climbing, "_UPHILL", {})
    plain = climbing._newton_step(*surface(size))
    assert 0 < plain[2].mean() < 1
    for one, other in zip(closed, plain, strict=True):
        np.testing.assert_allclose(one, other, rtol=1e-7)


@pytest.mark.parametrize("size", [2, 3, 4])
def test_a_step_near_a_summit_squares_the_distance_to_it(size):
    forms, weights, points = surface(size)
    ends, is_summit = climbing.climb(forms, weights, points, 0.3)
    assert is_summit.all()
    near = climbing.unit(ends + 1e-5 * points)
    assert (climbing.height(forms, weights, near) < climbing.height(forms, weights, ends)).all()
    step = climbing._newton_step(forms, weights, near)[0]
    np.testing.assert_allclose(climbing.unit(near + step), ends, atol=1e-7)
