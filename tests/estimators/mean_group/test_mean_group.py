import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from evidence.studies import mean_group as study

FIRMS, MODEL = study.firms(), study.INVESTMENT
ESTIMATORS = [est.pooled_mean_group, est.mean_group_estimator]


def simulated(seed, shape=(6, 60), speed=0.3, spread=0.0, size=1):
    draws = study.simulated_panels(shape, speed, spread, np.random.default_rng(seed), size)
    return [study.as_panel(values) for values in draws]


def test_agrees_with_r():
    for agreement in study.with_r():
        assert agreement.gap <= agreement.tolerance, agreement.case


@pytest.mark.parametrize(
    "source", [study.on_consumption, study.on_exchange_rates, study.on_bond_yields]
)
def test_agrees_on_published_examples(reference, source):
    for agreement in source():
        assert agreement.gap <= agreement.tolerance, agreement.case


def test_an_entity_alone_is_its_ardl_regression():
    panel = FIRMS.loc[["IBM"]]
    y, x = panel["invest"], panel["value"]
    levels = pd.concat([y.shift([1, 2, 3]), x.shift([0, 1, 2]), panel["capital"]], axis=1)
    ols = sm.OLS(y, sm.add_constant(levels), missing="drop").fit()
    speed = ols.params.filter(like="invest").sum() - 1

    fit = est.pooled_mean_group(panel, "invest", ["value"], order=(3, 2), controls=["capital"])
    assert fit.adjustment == pytest.approx(speed)
    assert fit.params["value"] == pytest.approx(-ols.params.filter(like="value").sum() / speed)
    assert (fit.loglik, fit.nobs) == pytest.approx((ols.llf, ols.nobs))
    short_run = fit.short_run.loc["IBM", ["capital", "Δinvest(-2)", "Δvalue(-1)"]]
    expected = ols.params[["capital", "invest_3", "value_2"]] * [1, -1, -1]
    np.testing.assert_allclose(short_run, expected)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_row_order_levels_and_units_do_not_matter(estimator):
    plain = estimator(FIRMS, **MODEL, max_order=2)
    shifted = FIRMS + FIRMS.groupby("firm").transform("first")
    moved = estimator((shifted * [1e3, 1e-3, 1]).iloc[::-1], **MODEL, max_order=2)
    np.testing.assert_allclose(moved.params, plain.params * [1e6, 1e3], rtol=1e-6)
    np.testing.assert_allclose(moved.pvalues, plain.pvalues, rtol=1e-5)
    pd.testing.assert_frame_equal(moved.orders, plain.orders)


def test_the_search_finds_the_highest_peak_and_lists_the_others():
    grid, counts = np.tan(np.linspace(-1.55, 1.55, 4001)), []
    for panel in simulated(0, shape=(5, 40), speed=0.3, spread=2, size=40):
        fit = est.pooled_mean_group(panel, "y", ["x"])
        heights = fit.loglik_at(grid).to_numpy()
        assert heights.max() <= fit.loglik + 1e-8
        tops = grid[1:-1][(heights[1:-1] > heights[:-2]) & (heights[1:-1] > heights[2:])]
        found = np.arctan(fit.peaks["x"].to_numpy())
        assert (np.abs(np.arctan(tops)[:, None] - found).min(axis=1) < 1e-3).all()
        assert ("other peaks" in repr(fit)) == (len(fit.peaks) > 1)
        counts.append(len(fit.peaks))
    assert max(counts) > 2


def test_from_an_initial_value_it_stops_on_the_hill_that_a_walk_uphill_reaches():
    angles, missed = np.linspace(-np.pi / 2, np.pi / 2, 4000, endpoint=False) + 1e-4, 0
    for panel in simulated(1, shape=(5, 40), speed=0.3, spread=2, size=20):
        best = est.pooled_mean_group(panel, "y", ["x"])
        heights = best.loglik_at(np.tan(angles)).to_numpy()
        for first in (700, 2000, 3300):
            at = first
            # The two ends of the grid meet, at an infinite coefficient.
            while (up := max(at - 1, at, at + 1, key=lambda step: heights[step % 4000])) != at:
                at = up
            fit = est.pooled_mean_group(panel, "y", ["x"], initial=np.tan(angles[first]))
            assert np.arctan(fit.params["x"]) == pytest.approx(angles[at % 4000], abs=1e-3)
            assert fit.loglik == pytest.approx(fit.peaks["loglik"][0])
            np.testing.assert_allclose(np.sort(fit.peaks["x"]), np.sort(best.peaks["x"]), rtol=1e-6)
            lower = fit.loglik < best.loglik - 1e-6
            assert ("the highest is higher by" in repr(fit)) == lower
            missed += lower
    assert missed > 5


def test_initial_values_go_by_their_labels_and_bad_ones_are_refused():
    best = est.pooled_mean_group(FIRMS, **MODEL)
    again = est.pooled_mean_group(FIRMS, **MODEL, initial=best.params[::-1])
    np.testing.assert_allclose(again.tidy(), best.tidy(), rtol=1e-6)
    for bad in (1.0, [1, np.nan], ["a", "b"], pd.Series({"value": 1.0, "other": 1.0})):
        with pytest.raises(DebtbookError, match="one finite number for each"):
            est.pooled_mean_group(FIRMS, **MODEL, initial=bad)


def test_no_point_is_higher_with_two_coefficients():
    fit = est.pooled_mean_group(FIRMS, **MODEL)
    points = np.random.default_rng(0).standard_cauchy(size=(5000, 2))
    assert (
        fit.loglik_at(points).max() < fit.loglik == pytest.approx(fit.loglik_at(fit.params).item())
    )
    assert fit.loglik < est.mean_group_estimator(FIRMS, **MODEL).loglik


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_rows_before_the_start_only_supply_lags(estimator):
    late = estimator(FIRMS, **MODEL, order=(2, 1), start=1940)
    cut = estimator(FIRMS.query("year >= 1938"), **MODEL, order=(2, 1))
    assert late.nobs == 11 * 15
    pd.testing.assert_frame_equal(late.tidy(), cut.tidy())


def test_missing_values_at_the_ends_shorten_that_entity():
    ends = [("IBM", 1935), ("IBM", 1954)]
    ragged = FIRMS.assign(value=FIRMS["value"].drop(ends))
    fit = est.pooled_mean_group(ragged, **MODEL)
    assert fit.entities["nobs"]["IBM"] == 17
    pd.testing.assert_frame_equal(
        fit.tidy(), est.pooled_mean_group(FIRMS.drop(ends), **MODEL).tidy()
    )


def test_half_a_gap_is_left_after_a_half_life():
    fit = est.pooled_mean_group(simulated(1)[0], "y", ["x"])
    assert (1 + fit.adjustment) ** fit.half_life == pytest.approx(0.5)
    explosive = est.pooled_mean_group(simulated(1, speed=-0.03)[0], "y", ["x"])
    assert explosive.half_life == np.inf


def test_intervals_cover_and_the_hausman_test_keeps_its_size_in_a_large_panel():
    covered, rejected = [], []
    for panel in simulated(2, shape=(12, 200), speed=0.5, size=150):
        pooled, unpooled = (estimator(panel, "y", ["x"]) for estimator in ESTIMATORS)
        covered.append(abs(pooled.params["x"] - study.LONG_RUN) < 1.96 * pooled.std_errors["x"])
        rejected.append(est.hausman(unpooled, pooled).rejects())
    assert 0.89 < np.mean(covered) < 0.99
    assert 0.01 < np.mean(rejected) < 0.13


def test_a_negative_hausman_statistic_is_flagged():
    tests = [
        est.hausman(*(estimator(panel, "y", ["x"]) for estimator in ESTIMATORS[::-1]))
        for panel in simulated(3, shape=(3, 60), size=15)
    ]
    assert all(test.positive_definite == (test.stat > 0) for test in tests)
    negative = next(test for test in tests if test.stat < 0)
    assert negative.pvalue == 1
    assert "not positive definite" in repr(negative)


def test_hausman_refuses_results_that_do_not_belong_together():
    pooled, unpooled = (estimator(FIRMS, **MODEL) for estimator in ESTIMATORS)
    with pytest.raises(DebtbookError, match="mean group result first"):
        est.hausman(pooled, unpooled)
    with pytest.raises(DebtbookError, match="differ in model or sample"):
        est.hausman(unpooled, est.pooled_mean_group(FIRMS, **MODEL, start=1940))


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize(
    ("panel", "options", "message"),
    [
        (FIRMS.reset_index(), {}, r"indexed by \(entity, time\)"),
        (FIRMS.drop(("IBM", 1940)), {}, "IBM has a gap between 1939 and 1941"),
        (FIRMS.assign(value=FIRMS["value"].drop(("IBM", 1940))), {}, "'value' has a missing"),
        (FIRMS.assign(value=1.0), {}, "constant or collinear"),
        (FIRMS.query("year < 1942"), {}, "needs at least 8 observations, but has 6"),
        (FIRMS, {"x": "value"}, "lists of column names"),
        (FIRMS, {"x": ["debt"]}, "no column 'debt'"),
        (FIRMS, {"x": ["invest"]}, "named twice"),
        (FIRMS, {"order": (0, 1)}, "order of y"),
        (FIRMS, {"order": 2}, "must give the lags of y"),
        (FIRMS, {"order": (1, 1), "max_order": 2}, "not both"),
        (FIRMS, {"start": "1940Q1"}, "not a period of this panel"),
        (FIRMS, {"start": 1990}, "no complete period"),
    ],
)
def test_bad_input_is_refused(estimator, panel, options, message):
    with pytest.raises(DebtbookError, match=message):
        estimator(panel, **MODEL | options)
