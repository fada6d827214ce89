"""The factor is checked against what it is meant to be: a simulated mean over its limit."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg

from debtbook import estimators as est
from debtbook.estimators.cointegration.asymptotic import asymptotic_critical_value, limit_moments
from debtbook.estimators.cointegration.bartlett import bartlett_factor, dynamic_terms
from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.design import CASES, build_design, deterministic_terms
from debtbook.estimators.cointegration.reduced_rank import reduced_rank
from debtbook.estimators.cointegration.simulation import run_forward

# The calibration uses only rank 0 and multiples of the identity, so this process is new to it.
ALPHA, BETA = np.array([[-0.3], [0.1], [0]]), np.array([[1], [-1], [0.5]])
GAMMA = np.array([[0.5, 0.1, 0], [-0.2, 0.4, 0.1], [0.1, 0, 0.6]])
SIGMA = np.array([[1, 0.3, 0], [0.3, 1, -0.2], [0, -0.2, 1]])
NOBS, BURN_IN = 100, 50


def process(rank):
    return Coefficients(BETA[:, :rank], ALPHA[:, :rank], GAMMA.T, SIGMA)


def simulated_traces(rank, case):
    periods = NOBS + (0 if case == "none" else BURN_IN)
    normal = np.random.default_rng(1).standard_normal((periods, 3, 4000))
    forcing = np.linalg.cholesky(SIGMA) @ normal
    if case in ("constant", "trend"):
        forcing[:, 2] += 3 * deterministic_terms(CASES[case][1], 0, periods).sum(axis=1)[:, None]
    paths = run_forward(process(rank).var_matrix(1), np.zeros((2, 3)), forcing)
    return reduced_rank(build_design(paths[:, -NOBS - 2 :], 1, case)).trace[:, rank]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("rank", [0, 1])
def test_factor_is_the_mean_of_the_statistic_over_its_limit(rank, case):
    traces, factor = simulated_traces(rank, case), bartlett_factor(process(rank), 1, case, NOBS)
    inflation = traces.mean() / limit_moments(3 - rank, case, "trace")[0]
    depends_on_drift = case in ("constant", "trend")
    assert factor == pytest.approx(inflation, abs=0.055 if depends_on_drift else 0.02)
    bound = asymptotic_critical_value(0.05, 3 - rank, case, "trace")
    plain, corrected = (traces > bound).mean(), (traces / factor > bound).mean()
    assert 0.04 < corrected < min(plain - 0.01, 0.075 if depends_on_drift else 0.062)


@pytest.mark.parametrize("gamma", [-0.4, 0.0, 0.7])
def test_dynamic_terms_of_autoregressive_changes(gamma):
    none = np.empty((3, 0))
    c1, c2, c3 = dynamic_terms(Coefficients(none, none, gamma * np.eye(3), SIGMA), 1)
    assert c1 == pytest.approx(3 * (1 + gamma) / (1 - gamma))
    assert 3 * c2 + 2 * c3 == pytest.approx(6 * gamma / (1 - gamma), abs=1e-12)


def test_dynamic_terms_equal_their_matrix_forms():
    loading = np.vstack([BETA.T, np.eye(3)])
    transition = loading @ np.hstack([ALPHA, GAMMA]) + np.diag([1, 0, 0, 0])
    variance = linalg.solve_discrete_lyapunov(transition, loading @ SIGMA @ loading.T)
    total, one = np.linalg.solve(np.eye(4) - transition, loading), np.eye(4)
    perp = linalg.null_space(ALPHA.T)
    permanent = SIGMA @ perp @ np.linalg.solve(perp.T @ SIGMA @ perp, perp.T @ SIGMA)
    v = total @ permanent @ total.T @ np.linalg.inv(variance)
    c2 = np.trace(one - total @ SIGMA @ total.T @ np.linalg.inv(variance))
    feedback = np.linalg.inv(np.eye(16) - np.kron(transition, transition))
    c3 = np.trace(np.kron((one - transition) @ v, transition) @ feedback)
    c3 += np.trace(v @ transition @ np.linalg.inv(one + transition))
    np.testing.assert_allclose(dynamic_terms(process(1), 1), [np.trace(v), c2, c3])


def test_factor_ignores_units_and_mixing(frame):
    mixed = frame @ np.array([[0, 100, 1], [0.01, 0, 2], [0, 5, -1]])
    before, after = (est.rank_test(est.johansen(x), correction="bartlett") for x in (frame, mixed))
    assert before.factors.notna().all()
    np.testing.assert_allclose(after.factors, before.factors, rtol=1e-6)


def test_an_explosive_model_has_no_factor():
    noise = np.random.default_rng(0).normal(size=(100, 2))
    frame = pd.DataFrame(noise.cumsum(axis=0) + [[1, 0]] * 1.1 ** np.arange(100)[:, None])
    corrected = est.rank_test(est.johansen(frame, diff_lags=0), correction="bartlett")
    assert corrected.pvalues.isna().tolist() == [False, True]
