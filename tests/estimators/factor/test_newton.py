import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from debtbook import estimators as est
from debtbook.estimators.factor import maximise, newton


def along_the_valley(upper):
    def loss(point):
        return optimize.rosen(point), optimize.rosen_der(point)

    start, bounds = np.array([-1.2, 1.6]), optimize.Bounds([-5, -5], upper)
    return newton.descend(loss, optimize.rosen_hess, start, bounds, 1e-8)


def test_it_follows_a_curved_valley_from_where_the_curvature_is_indefinite():
    assert along_the_valley([5, 5]) == pytest.approx([1, 1])


def test_it_gives_up_at_a_bound_and_after_too_many_steps(monkeypatch):
    assert along_the_valley([0.5, 5]) is None
    monkeypatch.setattr(newton, "MOST_STEPS", 3)
    assert along_the_valley([5, 5]) is None


def test_on_a_ridge_it_reaches_the_same_peak_in_far_fewer_steps(monkeypatch):
    rng = np.random.default_rng(0)
    steps = rng.standard_normal((46, 8)) + 0.5 * rng.standard_normal((46, 1)).cumsum(axis=0)
    levels = 100 + pd.DataFrame(steps).cumsum()
    crisis = pd.DataFrame(np.arange(46)[:, None] > np.arange(28, 36)).astype(int)
    short = est.contagion_model(levels, crisis, starts=1)
    monkeypatch.setattr(maximise, "PATIENCE", 10_000)
    plain = est.contagion_model(levels, crisis, starts=1)

    assert short.converged and plain.converged
    assert 2 * short.starts.evaluations[1] < plain.starts.evaluations[1]
    assert short.loglik == pytest.approx(plain.loglik, abs=1e-7)
    assert ((short.params - plain.params) / plain.std_errors).abs().max(axis=None) < 1e-3
