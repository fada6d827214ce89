from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.diagnostic import acorr_ljungbox

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.estimators.factor import kalman, null_bootstrap, wald
from evidence.studies import factor as study

LEVELS, CRISIS = study.simulated_panel(np.random.default_rng(0), np.linspace(0.06, 0, 6))


@pytest.fixture(scope="module")
def fit():
    return est.contagion_model(LEVELS, CRISIS, starts=1)


def test_the_bootstrap_agrees_with_a_plain_loop_over_public_fits(fit):
    null = est.contagion_model(LEVELS, 0 * CRISIS, starts=1)
    rng, ratios, walds = np.random.default_rng(np.random.SeedSequence(3).spawn(1)[0]), [], []
    for _ in range(9):
        changes = wald.simulate(null._design, null._found.best.at, rng).outcome
        again = est.contagion_model(pd.DataFrame(changes.T).cumsum(), CRISIS, starts=1)
        ratios.append(again.params.contagion / again.std_errors.contagion)
        walds.append(again.contagion_test(draws=None).stat)
    test, own = fit.null_bootstrap(draws=9, seed=3), fit.params.contagion / fit.std_errors.contagion

    np.testing.assert_allclose(test.simulated_ratios, ratios, atol=1e-3)
    np.testing.assert_allclose(test.simulated, walds, rtol=1e-3)
    np.testing.assert_allclose(test.pvalues, (1 + (np.array(ratios) >= own.to_numpy()).sum(0)) / 10)
    assert test.largest_pvalue == (1 + sum(one.max() >= own.max() for one in ratios)) / 10


def test_the_null_of_equality_is_imposed_and_gives_the_usual_wald_statistic(fit):
    design = fit._design
    common, _, stat = null_bootstrap._statistics(design, "equal", fit._found)

    def loglik(at):
        return kalman.integrate(design.panel.errors(at.slopes), design.panel.member, at).loglik

    at = null_bootstrap.restricted(design, common, 1)
    nudges = np.random.default_rng(0).normal(0, 1e-4, (20, *at.slopes.shape))
    nudges[..., design.names.index("contagion")] = 0
    nearby = [replace(at, slopes=at.slopes + sign * one) for one in nudges for sign in (1, -1)]
    assert stat == pytest.approx(fit.contagion_test(null="equal", draws=None).stat)
    assert (at.slopes[:, design.names.index("contagion")] == common).all()
    assert max(map(loglik, nearby)) < loglik(at) < fit.loglik


def test_units_do_not_matter_and_a_country_that_is_never_a_member_is_left_out():
    member = (0 * CRISIS + 1).mul([1, 1, 1, 1, 1, 0])
    fits = [est.contagion_model(k * LEVELS, CRISIS, membership=member, starts=1) for k in (1, 100)]
    one, other = (fit.null_bootstrap(draws=3).simulated_ratios for fit in fits)
    assert list(one) == [0, 1, 2, 3, 4]
    np.testing.assert_allclose(one, other, atol=1e-3)
    assert fits[0].interdependence_test().stat == pytest.approx(fits[1].interdependence_test().stat)


def test_random_signs_agree_with_trying_every_sign():
    levels = pd.DataFrame(np.random.default_rng(1).standard_normal((40, 6))).cumsum()
    errors = [
        OLS(y.diff()[1:], y.shift()[1:]).fit().resid.to_numpy() for _, y in levels.items()
    ]  # fmt: skip
    rho = {
        (i, j): errors[i] @ errors[j] / np.linalg.norm(errors[i]) / np.linalg.norm(errors[j])
        for i, j in combinations(range(6), 2)
    }
    means = [
        np.mean([signs[i] * signs[j] * value for (i, j), value in rho.items()])
        for signs in product([1, -1], repeat=6)
    ]
    fit = est.contagion_model(levels, 0 * levels, quadratic=False, initial="observed", starts=1)
    test = fit.interdependence_test(draws=9999)
    assert test.stat == pytest.approx(means[0])
    assert test.pvalue == pytest.approx(np.mean(np.array(means) >= means[0]), abs=0.02)


def test_the_shuffled_statistics_are_those_of_statsmodels(fit):
    def largest(frame):
        return max(acorr_ljungbox(frame[code], [8]).lb_stat.iloc[0] for code in frame)

    test, residuals = fit.autocorrelation_test(lags=8), fit.residuals()
    shuffled = [largest(residuals.sample(frac=1, random_state=seed)) for seed in range(150)]
    assert test.stat == pytest.approx(largest(residuals))
    assert test.pvalue == pytest.approx(np.mean(np.array(shuffled) >= test.stat), abs=0.12)


def test_only_a_short_sample_is_cautioned(fit):
    long = est.contagion_model(*study.simulated_panel(np.random.default_rng(0), np.zeros(4), 300))
    assert "Use null_bootstrap()" in fit.caution()
    assert "Caution" in repr(fit.contagion_test(draws=None))
    assert "Caution" not in repr(fit.null_bootstrap(draws=1))
    assert "Caution" not in repr(long) + repr(long.contagion_test(draws=None))


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("null_bootstrap", {"null": "positive"}),
        ("null_bootstrap", {"draws": 0}),
        ("interdependence_test", {"seed": -1}),
        ("autocorrelation_test", {"lags": 46}),
    ],
)
def test_bad_options_are_named(fit, method, options):
    with pytest.raises(DebtbookError, match=next(iter(options))):
        getattr(fit, method)(**options)
