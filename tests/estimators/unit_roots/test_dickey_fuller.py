import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from arch.unitroot import ADF
from arch.unitroot.unitroot import mackinnoncrit, mackinnonp

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.estimators.unit_roots import gls_surfaces
from debtbook.estimators.unit_roots.distributions import significance
from evidence.studies import unit_roots as study

US = study.us_series()
WALK = pd.Series(np.random.default_rng(0).normal(size=80).cumsum(), range(1941, 2021), name="debt")
TESTS = [est.adf, est.dfgls, est.second_unit_root]


@pytest.mark.parametrize("source", [study.with_r, study.with_arch])
def test_agrees_with_peers(source):
    for agreement in source():
        assert agreement.gap <= agreement.tolerance, agreement.case


def test_agrees_on_the_nelson_plosser_series(reference):
    for agreement in study.on_nelson_plosser():
        assert agreement.gap <= agreement.tolerance, agreement.case


@pytest.mark.parametrize(("terms", "code"), [("none", "n"), ("constant", "c"), ("trend", "ct")])
def test_the_regression_and_critical_values_are_those_of_arch(terms, code):
    ours, theirs = est.adf(WALK, deterministic=terms, lags=3), ADF(WALK, lags=3, trend=code)
    assert ours.nobs == theirs.regression.nobs
    assert ours.rho - 1 == pytest.approx(theirs.regression.params.iloc[0])
    assert ours.rsquared_adj == pytest.approx(theirs.regression.rsquared_adj)
    bounds = list(theirs.critical_values.values())
    assert list(ours.critical_values.values()) == pytest.approx(bounds, abs=1e-3)


@pytest.mark.parametrize("name", US.columns)
def test_the_t_rule_keeps_the_longest_significant_lag(name):
    changes = US[name].diff()
    table = pd.concat([changes, US[name].shift(), changes.shift(range(1, 9))], axis=1).dropna()

    def last_t(lags):
        fit = sm.OLS(table.iloc[:, 0], sm.add_constant(table.iloc[:, 1 : 2 + lags])).fit()
        return fit.tvalues.iloc[-1]

    expected = max((lags for lags in range(1, 9) if abs(last_t(lags)) >= 1.645), default=0)
    assert est.adf(US[name], max_lags=8, criterion="t").lags == expected


@pytest.mark.parametrize("gls", [False, True])
@pytest.mark.parametrize("terms", ["constant", "trend"])
@pytest.mark.parametrize("nobs", [25, 145])
def test_pvalues_rise_and_cross_each_level_at_its_critical_value(terms, nobs, gls):
    pvalues = [significance(stat, terms, nobs, gls)[0] for stat in np.linspace(-6, 0, 40)]
    assert (np.diff(pvalues) > 0).all()
    for level, bound in significance(0, terms, nobs, gls)[1].items():
        assert significance(bound, terms, nobs, gls)[0] == pytest.approx(level)


@pytest.mark.parametrize("test", TESTS)
def test_units_and_allowed_terms_do_not_matter(test):
    assert test(1e9 - 1e6 * WALK).stat == pytest.approx(test(WALK).stat)
    tilted = test(WALK + 3 * np.arange(80), deterministic="trend")
    assert tilted.stat == pytest.approx(test(WALK, deterministic="trend").stat)


@pytest.mark.parametrize("test", [est.adf, est.dfgls])
def test_size_and_power(test):
    noise = np.random.default_rng(1).normal(size=(400, 100))
    assert (
        0.025 < np.mean([test(pd.Series(row), lags=1).rejects() for row in noise.cumsum(1)]) < 0.08
    )
    assert np.mean([test(pd.Series(row), lags=1).rejects() for row in noise[:50]]) > 0.8


def test_the_default_search_fits_a_short_sample():
    assert np.isfinite([est.adf(WALK.iloc[:periods]).stat for periods in range(6, 30)]).all()


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        (WALK.to_numpy(), {}, "must be a pandas Series"),
        (WALK.drop(1950), {}, "gap between 1949 and 1951"),
        (WALK.mask(WALK.index == 1950), {}, "missing value at 1950"),
        (WALK.iloc[:12], {"lags": 5}, "needs at least 16 observations"),
        (pd.Series(np.arange(50.0)), {}, "exact rule|is constant"),
        (WALK, {"lags": 1, "max_lags": 4}, "not both"),
        (WALK, {"lags": 1.5}, "whole number"),
        (WALK, {"criterion": "hqic"}, "Use one of 'aic', 'bic', 't'"),
        (WALK, {"deterministic": "ct"}, "'constant', 'trend'"),
    ],
)
def test_bad_input_is_refused(test, series, options, message):
    with pytest.raises(DebtbookError, match=message):
        test(series, **options)


@pytest.mark.parametrize("regression", ["c", "ct"])
def test_the_surfaces_of_dfgls_are_archs(regression):
    options = {"regression": regression, "dist_type": "dfgls"}
    for stat in np.linspace(-25, 15, 401):
        expected = mackinnonp(stat, **options)
        assert gls_surfaces.pvalue(stat, regression) == pytest.approx(expected, rel=1e-9, abs=0)
    for nobs in 15, 50, 1000:
        expected = mackinnoncrit(nobs=nobs, **options)
        assert gls_surfaces.critical_values(nobs, regression) == pytest.approx(expected, rel=1e-12)
