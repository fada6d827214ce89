from itertools import pairwise

import joblib
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.estimators.thresholds import linearity
from evidence.studies.thresholds import simulate


@pytest.fixture(scope="module")
def fit(panel, model):
    return est.panel_threshold(panel, **model)


def test_sup_f_compares_the_fits_with_and_without_the_last_threshold(panel, model):
    fits = [est.panel_threshold(panel, **model, n_thresholds=count) for count in (0, 1)]
    fits.append(est.panel_threshold(panel, **model, at=fits[1].thresholds, n_thresholds=2))
    for null, wider in pairwise(fits):
        test = est.threshold_test(wider, draws=9)
        assert_allclose(test.stat, (len(panel) - 12) * (null.ssr / wider.ssr - 1))
        assert {test.threshold} == set(wider.thresholds) - set(null.thresholds)


def test_sup_wald_is_the_largest_robust_t_ratio_squared(panel, model):
    grid, squares = [0.5, 0.6, 0.7, 0.8, 0.9], []
    for cut in grid:
        at, gap = est.panel_threshold(panel, **model, at=[cut]), np.array([0, 1, -1])
        squares.append((gap @ at.params) ** 2 / (gap @ at.covariance @ gap))
    test = est.threshold_test(est.panel_threshold(panel, **model, grid=grid), statistic="wald")
    assert_allclose(test.stat, max(squares))


def test_with_one_candidate_normal_draws_have_the_f_distribution(panel, model):
    test = est.threshold_test(est.panel_threshold(panel, **model, grid=[0.7]), draws=4000)
    df = len(panel) - 12
    assert stats.kstest(test.simulated * (df - 3) / df, stats.f(1, df - 3).cdf).pvalue > 0.01


@pytest.mark.parametrize(
    "options",
    [
        {"transform": "forward", "split": "deviations"},
        {"transform": "drop last", "form": "intercept"},
        {"form": "kink"},
        {"n_thresholds": 2, "transform": "forward"},
    ],
)
def test_one_matrix_gives_the_draws_of_the_running_sums(panel, model, options, monkeypatch):
    fit = est.panel_threshold(panel, **model, **options)
    with monkeypatch.context() as patch:
        patch.delattr(linearity, "_draw_normal")
        patch.setattr(linearity, "_FEW", 0)
        by_sums = est.threshold_test(fit, draws=300).simulated
    monkeypatch.setattr(linearity, "_draw", lambda *_: pytest.fail("The sums were used."))
    assert_allclose(est.threshold_test(fit, draws=300).simulated, by_sums, rtol=1e-9)


@pytest.mark.parametrize(
    ("errors", "options"),
    [
        ("normal", {}),
        ("heteroskedastic", {"statistic": "wald"}),
        ("common", {"bootstrap": "by period"}),
        ("serial", {"bootstrap": "by entity"}),
    ],
)
def test_size_is_near_its_level_under_the_errors_that_each_bootstrap_allows(model, errors, options):
    rng, rejections = np.random.default_rng(0), 0
    for seed in range(600):
        fit = est.panel_threshold(simulate(rng, errors=errors), **model)
        rejections += est.threshold_test(fit, **options, draws=49, seed=seed).pvalue <= 0.1
    # With only twelve signs to draw, 3,000 samples put the size by entity at 13%, not 10%.
    assert rejections / 600 == pytest.approx(0.1, abs=0.06 if errors == "serial" else 0.035)


@pytest.mark.parametrize("statistic", ["F", "wald"])
def test_a_clear_threshold_is_found(fit, statistic):
    assert est.threshold_test(fit, statistic=statistic, draws=199).rejects(0.05)


def test_draws_depend_on_the_seed_and_not_on_the_workers(fit):
    alone = est.threshold_test(fit, draws=700).simulated
    with joblib.parallel_config(backend="threading", n_jobs=2):
        assert_array_equal(est.threshold_test(fit, draws=700).simulated, alone)
    assert not np.isin(est.threshold_test(fit, draws=700, seed=1).simulated, alone).any()


def test_bad_input_is_refused(panel, model, fit):
    with pytest.raises(DebtbookError, match="Call panel_threshold first"):
        est.threshold_test(panel)
    with pytest.raises(DebtbookError, match="no search to test"):
        est.threshold_test(est.panel_threshold(panel, **model, at=[0.7]))
    with pytest.raises(DebtbookError, match="'by period'"):
        est.threshold_test(fit, bootstrap="block")
    with pytest.raises(DebtbookError, match="only 4 signs"):
        est.threshold_test(est.panel_threshold(panel.loc[4:7], **model), bootstrap="by entity")


def test_draws_that_repeat_the_sample_count_as_extreme_in_any_units(model):
    # With six signs, one draw in 32 has them all alike, and so is the sample itself.
    few = simulate(np.random.default_rng(1), persistence=0.4, jump=0.5).loc[:5]
    fits = (est.panel_threshold(few.assign(g0=few.g0 * unit), **model) for unit in (1, 3, 7.1, 1e3))
    found = {est.threshold_test(fit, bootstrap="by entity", draws=999).pvalue for fit in fits}
    assert len(found) == 1
    assert found.pop() == pytest.approx(1 / 32, abs=0.015)
