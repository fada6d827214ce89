import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.estimators.thresholds.resampled import system_of
from evidence.studies.thresholds import simulate

FEEDBACK = ["g1", "d"]


@pytest.fixture(scope="module")
def lagged(model):
    return model | {"controls": ["g1", "x"]}


@pytest.fixture(scope="module")
def fit(panel, lagged):
    return est.panel_threshold(panel, **lagged, covariance="classical")


def with_dummies(columns):
    return columns.join(
        pd.get_dummies(columns.index.get_level_values(0), dtype=float).set_axis(columns.index)
    )


def rebuilt(panel, fit, signs):
    """One draw with a threshold, row by row from the definition."""
    rows = panel[["g1", "x", "d", "g0"]]
    change = rows[FEEDBACK].groupby(level=0).diff().fillna(0).add_prefix("change ")
    past = rows.join(change).groupby(level=0).shift().dropna()
    design, debt = with_dummies(past), rows.d[past.index]
    coefficients = pd.Series(np.linalg.lstsq(design, debt)[0], design.columns)
    shocks = debt - design @ coefficients

    def explained(row):
        slope = fit.params["d (low)" if row["d"] <= fit.thresholds[0] else "d (high)"]
        return fit.params["g1"] * row["g1"] + fit.params["x"] * row["x"] + slope * row["d"]

    made = {}
    for (i, t), actual in rows.iterrows():
        row = dict(actual)
        if above := made.get((i, t - 1)):
            earlier = made.get((i, t - 2), above)
            known = above | {f"change {name}": above[name] - earlier[name] for name in FEEDBACK}
            expected = coefficients[i] + sum(coefficients[k] * v for k, v in known.items())
            row |= {"g1": above["g0"], "d": expected + signs[t - 1] * shocks[i, t]}
        effect = actual["g0"] - explained(actual) - fit.residuals[i, t]
        made[i, t] = row | {"g0": effect + explained(row) + signs[t] * fit.residuals[i, t]}
    return pd.DataFrame(made.values(), rows.index)


def test_draws_are_those_of_a_plain_loop_and_the_static_estimator(panel, fit, lagged):
    system = system_of(fit._search.model, FEEDBACK)
    signs = np.random.default_rng(0).choice([-1.0, 1.0], (3, 18))
    drawn = system.simulate(fit.params.to_numpy(), fit.thresholds[0], signs)
    found = system.estimate(drawn)
    for at, own in enumerate(signs):
        slow = rebuilt(panel, fit, own)
        assert_allclose(drawn[at], slow, atol=1e-10)
        again = est.panel_threshold(slow, **lagged, covariance="classical")
        assert found.thresholds[at] == pytest.approx(again.thresholds[0])
        assert_allclose(found.params[at], again.params, rtol=1e-6)
        assert_allclose(found.std_errors[at], again.std_errors * np.sqrt(1 - 4 / 199), rtol=1e-6)
        assert found.sup_f[at] == pytest.approx(est.threshold_test(again, draws=1).stat)
        assert found.ratio_at(0.8)[at] == pytest.approx(again.likelihood_ratio().asof(0.8))


@pytest.mark.parametrize("seed", range(4))
def test_unflipped_signs_return_the_data_whatever_the_gaps_and_ties(seed, lagged):
    rng = np.random.default_rng(seed)
    rows = simulate(rng, persistence=0.4).round({"d": 2}).sample(frac=0.9, random_state=seed)
    fit = est.panel_threshold(rows.sort_index(), **lagged | {"regime": "d2"})
    system = system_of(fit._search.model, ["g1", "d", "d2"])
    drawn = system.simulate(system.linear_params(), np.inf, np.ones((1, 18)))
    assert (drawn[0] == system.observed).all()
    found = fit.bootstrap(19, feedback=FEEDBACK)
    pd.testing.assert_series_equal(found.likelihood_ratio, fit.likelihood_ratio(), atol=1e-7)
    pd.testing.assert_series_equal(found.params, fit.params)


def test_intervals_nest_and_follow_the_seed_and_the_units(panel, fit, lagged):
    found = fit.bootstrap(99, 3, feedback=FEEDBACK)
    wide, narrow = found.slope_intervals(), found.slope_intervals(0.5)
    assert ((wide.lower < narrow.lower) & (narrow.upper < wide.upper)).all()
    assert found.critical_value(0.5) < found.critical_value()
    assert any(first <= found.threshold <= last for first, last in found.confidence_set(0.5))
    assert not wide.equals(fit.bootstrap(99, 4, feedback=FEEDBACK).slope_intervals())

    scaled = est.panel_threshold(panel.assign(d=100 * panel.d), **lagged)
    other = scaled.bootstrap(99, 3, feedback=FEEDBACK)
    assert other.test.pvalue == found.test.pvalue == 0.01
    assert_allclose(100 * other.slope_intervals().iloc[-2:], wide.iloc[-2:], rtol=1e-6)


def test_a_dynamic_fit_is_redone_by_least_squares(panel, fit, model):
    dynamic = est.dynamic_panel_threshold(panel, **model, endogenous="g1", instruments=["g2", "g3"])
    found, static = (one.bootstrap(19, feedback=FEEDBACK) for one in (dynamic, fit))
    pd.testing.assert_frame_equal(found.tidy(), static.tidy())
    with pytest.raises(DebtbookError, match=r"'g1' must be known.*list it in feedback"):
        dynamic.bootstrap()


def test_what_cannot_be_drawn_is_refused(panel, fit, model):
    for options in ({"at": [0.7]}, {"n_thresholds": 2}, {"form": "kink"}, {"split": "deviations"}):
        other = est.panel_threshold(panel, **model, **options)
        assert not other.caution()
        with pytest.raises(DebtbookError, match="one estimated threshold"):
            other.bootstrap()
    with pytest.raises(DebtbookError, match="feedback names 'g0'"):
        fit.bootstrap(feedback="g0")
    with pytest.raises(DebtbookError, match="6 periods or more"):
        est.panel_threshold(panel[panel.index.get_level_values(1) < 5], **model).bootstrap()
    with pytest.raises(DebtbookError, match="between 0 and 1"):
        fit.bootstrap(19).slope_intervals(95)


def test_only_small_samples_are_cautioned(panel, fit, model):
    assert ".bootstrap(" in repr(fit)
    assert ".bootstrap(" in repr(est.threshold_test(fit, draws=19))
    assert "Caution" not in repr(fit.bootstrap(19)) + repr(fit.bootstrap(19).test)
    assert not est.threshold_test(fit, bootstrap="by entity", draws=19).caution()
    copies = pd.concat([panel.rename(lambda i, k=k: i + 12 * k, level=0) for k in range(5)])
    large = est.panel_threshold(copies, **model)
    assert "Caution" not in repr(large) + repr(est.threshold_test(large, draws=19))
