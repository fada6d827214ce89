import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from debtbook import estimators as est
from evidence.studies.cointegration import ALPHA, BETA, BURN_IN, all_driven_by, simulated_frame


def test_given_beta_each_equation_is_ols(frame, model):
    for name, changes in frame.diff().iloc[2:].items():
        ols = sm.OLS(changes, model.regressors).fit()
        np.testing.assert_allclose(model.params[name], ols.params, atol=1e-9)
        np.testing.assert_allclose(model.std_errors[name], ols.bse)
        assert model.equations.rsquared_adj[name] == pytest.approx(ols.rsquared_adj)


@pytest.mark.parametrize("rank", range(4))
def test_each_common_trend_is_a_unit_root(frame, rank):
    model = est.vecm(frame, rank=rank, diff_lags=2)
    assert len(model.roots) == 9
    assert np.isclose(model.roots, 1, atol=1e-7, rtol=0).sum() == 3 - rank
    assert len(model.tidy()) == 3 * rank + 3 * (rank + 7)


def test_restricted_estimates_obey_the_restrictions(model):
    test = est.restriction_test(model, beta=[{"c": 1, "z": 1, "d": 1}], alpha=["c"])
    assert test.restricted.beta.ec1.sum() == pytest.approx(0, abs=1e-12)
    assert test.restricted.alpha.ec1.c == pytest.approx(0, abs=1e-12)
    assert test.stat == pytest.approx(2 * (model.loglik - test.restricted.loglik))
    assert test.df == 2


def test_a_restriction_that_the_estimate_obeys_costs_nothing(model):
    test = est.restriction_test(model, beta=[{"c": -model.beta.ec1.z, "z": 1}])
    assert test.stat == pytest.approx(0, abs=1e-7)


def test_excluding_the_first_series_moves_the_normalisation(model):
    beta = est.restriction_test(model, beta=["c"]).restricted.beta.ec1
    np.testing.assert_allclose(beta[["c", "z"]], [0, 1], atol=1e-12)


def test_restriction_tests_and_beta_intervals_are_right_in_long_samples():
    rng, outcomes = np.random.default_rng(0), []
    on_beta, on_alpha = {"c": -BETA[1, 0], "z": 1}, {"z": -ALPHA[2, 0], "d": ALPHA[1, 0]}
    for frame in all_driven_by(rng.standard_normal((200, 4000 + BURN_IN, 3))):
        model = est.vecm(frame, rank=1)
        missed = abs(model.beta.ec1.d - BETA[2, 0]) > 1.96 * model.beta_std_errors.ec1.d
        tests = [{"beta": [on_beta]}, {"alpha": [on_alpha]}, {"alpha": ["z"]}]
        outcomes.append([missed, *(est.restriction_test(model, **t).rejects() for t in tests)])
    *sizes, power = np.mean(outcomes, axis=0)
    assert all(0.015 < size < 0.11 for size in sizes), sizes
    assert power > 0.99


def test_bootstrap_mends_the_size_of_a_restriction_test():
    rng, pvalues = np.random.default_rng(0), []
    for seed in range(150):
        model = est.vecm(simulated_frame(rng, 160), rank=1)
        test = est.restriction_test(model, beta=[{"c": -BETA[1, 0], "z": 1}], draws=39, seed=seed)
        pvalues.append([test.pvalue, test.bootstrap_pvalue])
    plain, bootstrap = (np.array(pvalues) <= 0.05).mean(axis=0)
    assert 0.01 < bootstrap < 0.11 < plain


def test_z_form_is_the_model_on_each_shorter_sample(frame, model):
    path = est.recursive_tests(model, first_end=60)
    for last in (60, 101, 159):
        shorter = est.johansen(frame.loc[:last])
        np.testing.assert_allclose(path.trace.loc[last], shorter.trace, rtol=1e-6)
        scaled = shorter.trace / shorter.trace_critical_values[0.05]
        np.testing.assert_allclose(path.scaled_trace.loc[last], scaled, rtol=1e-6)


def test_r_form_is_the_canonical_correlation_of_full_sample_residuals(frame, model):
    short_run = model.regressors.drop(columns="ec1")
    changes, levels = (
        sm.OLS(part.iloc[2:], short_run).fit().resid.loc[:100].to_numpy()
        for part in (frame.diff(), frame.shift())
    )
    largest = np.linalg.norm(np.linalg.qr(changes).Q.T @ np.linalg.qr(levels).Q, 2)
    path = est.recursive_tests(model, first_end=100, form="R")
    assert path.eigenvalues.loc[100, 1] == pytest.approx(largest**2)
    assert path.beta_constancy.iloc[-1] == pytest.approx(0, abs=1e-6)


def test_constancy_test_sees_a_break_in_beta_and_seldom_invents_one():
    rng = np.random.default_rng(0)

    def rejects(later_slope):
        trend, slope = rng.normal(0, 1, 300).cumsum(), np.repeat([1, later_slope], 150)
        frame = pd.DataFrame({"y": slope * trend + rng.normal(size=300), "x": trend})
        path = est.recursive_tests(est.vecm(frame, rank=1), first_end=149)
        return path.scaled_beta_constancy.iloc[0] > 1

    assert np.mean([rejects(1) for _ in range(100)]) < 0.08
    assert np.mean([rejects(1.5) for _ in range(30)]) > 0.8
