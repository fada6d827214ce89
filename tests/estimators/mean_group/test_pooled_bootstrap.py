from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.estimators.mean_group.bootstrap import corrected_speeds
from debtbook.estimators.mean_group.process import Process
from evidence.studies import mean_group as study

MODEL = {"y": "y", "x": ["x", "w"], "controls": ["c"], "order": (2, 3, 0)}


def simulated(seed, shape=(6, 60), speed=0.1, size=1):
    draws = study.simulated_panels(shape, speed, 0, np.random.default_rng(seed), size)
    return [study.as_panel(values) for values in draws]


@pytest.fixture(scope="module")
def ragged():
    """Entities that begin and end apart, with a second regressor and a control."""
    rng, (panel,) = np.random.default_rng(1), simulated(0, (4, 60), 0.3)
    panel = panel.assign(w=rng.normal(size=240).cumsum(), c=rng.normal(size=240))
    return panel.drop([(1, t) for t in range(9)] + [(2, t) for t in range(48, 60)])


def process_of(fit):
    return Process.of(fit._equations, fit.params.to_numpy(), fit.entities["adjustment"].to_numpy())


def test_unflipped_residuals_give_back_the_sample(ragged):
    fit = est.pooled_mean_group(ragged, **MODEL)
    process, nobs = process_of(fit), fit.entities["nobs"].to_numpy()
    spent = fit.short_run.shape[1] + 1
    unscaled = replace(process, shocks=process.shocks * np.sqrt(1 - spent / nobs)[:, None])
    for entity, levels in enumerate(unscaled.levels(np.ones((57, 1)))):
        np.testing.assert_allclose(levels[0], ragged.loc[entity, ["y", "x", "w"]], atol=1e-8)


def test_each_draw_obeys_the_fitted_equation_and_is_fitted_as_a_panel_would_be(ragged):
    fit = est.pooled_mean_group(ragged, **MODEL)
    process = process_of(fit)
    signs = process.signs(np.random.default_rng(0), 6)
    likelihood, paths = process.likelihood(signs), process.levels(signs)
    theta = likelihood.highest()
    for draw in range(6):
        panel = ragged.copy()
        panel[["y", "x", "w"]] = np.vstack([path[draw] for path in paths])
        plain = est.pooled_mean_group(panel, **MODEL)
        np.testing.assert_allclose(theta[draw], plain.params, atol=1e-7)
        np.testing.assert_allclose(likelihood.covariance(theta)[0][draw], plain.covariance, 1e-5)
        for entity in range(4):
            one = panel.loc[entity]
            dy, dx = one["y"].diff(), one["x"].diff()
            terms = np.column_stack([np.ones(len(one)), one["c"], dy.shift(), dx.shift([0, 1, 2])])
            gap = one["y"].shift() - one[["x", "w"]] @ fit.params
            speed = fit.entities["adjustment"][entity]
            errors = (dy - speed * gap - terms @ fit.short_run.loc[entity]).dropna()
            flipped = process.shocks[entity, : len(errors)] * signs[errors.index - 3, draw]
            np.testing.assert_allclose(errors, flipped, atol=1e-8)


def test_the_interval_ignores_units_and_row_order_and_follows_the_seed(ragged):
    drawn = est.pooled_mean_group(ragged, **MODEL).bootstrap(39, seed=3)
    interval = drawn.confidence_interval(0.95)
    assert (list(interval.index), list(interval)) == (["x", "w"], ["lower", "upper"])
    moved = est.pooled_mean_group((ragged * [1e3, 1e-3, 1, 5] + 7).iloc[::-1], **MODEL)
    scaled = interval.mul([1e6, 1e3], axis=0)
    pd.testing.assert_frame_equal(moved.bootstrap(39, 3).confidence_interval(), scaled, rtol=1e-4)
    assert not np.allclose(moved.bootstrap(39, 4).confidence_interval(), scaled)
    assert (drawn.confidence_interval(0.5)["lower"] > interval["lower"]).all()
    excludes = (interval["lower"] > 0) | (interval["upper"] < 0)
    assert list(excludes) == list(drawn.pvalues <= 0.05) == [True, False]


def test_copies_of_an_entity_add_no_information():
    (alone,) = simulated(2, (1, 200), 0.8)
    copies = pd.concat(dict.fromkeys(range(9), alone.loc[0]))
    fits = [est.pooled_mean_group(panel, "y", ["x"]) for panel in (alone, copies)]
    assert fits[1].std_errors["x"] == pytest.approx(fits[0].std_errors["x"] / 3)
    one, nine = (fit.bootstrap(39).confidence_interval() for fit in fits)
    pd.testing.assert_frame_equal(one, nine, rtol=1e-6)


def test_it_covers_where_the_usual_interval_does_not():
    usual, drawn = [], []
    for seed, panel in enumerate(simulated(0, (8, 58), 0.09, size=60)):
        fit = est.pooled_mean_group(panel, "y", ["x"])
        usual.append(abs(fit.params["x"] - study.LONG_RUN) < 1.96 * fit.std_errors["x"])
        lower, upper = fit.bootstrap(39, seed).confidence_interval().loc["x"]
        drawn.append(lower < study.LONG_RUN < upper)
    assert np.mean(usual) < 0.75 < 0.85 < np.mean(drawn)


def test_the_test_of_pooling_is_the_likelihood_ratio_and_notices_differences():
    values = study.simulated_panels((6, 100), 0.4, 1, np.random.default_rng(0), 1)[0]
    panel = study.as_panel(values)
    free, fit = (
        est.mean_group_estimator(panel, "y", ["x"]),
        est.pooled_mean_group(panel, "y", ["x"]),
    )
    cost = fit._likelihood.cost_of_pooling(fit.params.to_numpy()[None])[0]
    assert cost == pytest.approx(2 * (free.loglik - fit.loglik))
    assert fit.bootstrap(39).pooling_pvalue == 1 / 40


def test_speeds_lose_their_bias_and_only_the_spread_that_is_noise():
    speeds, noise = np.array([-0.2, -0.4, -0.6]), np.array([[-1], [1]])
    precise, vague = (corrected_speeds(speeds, speeds - 0.1 + s * noise) for s in (1e-6, 1))
    np.testing.assert_allclose([precise, vague], [[-0.1, -0.3, -0.5], [-0.3] * 3])


def test_a_difference_adds_the_uncertainty_of_both_even_with_one_seed():
    drawn = est.pooled_mean_group(simulated(0, speed=0.8)[0], "y", ["x"]).bootstrap(199)
    difference = drawn.minus(drawn)
    assert difference.params["x"] == 0
    assert difference.errors["x"].var() == pytest.approx(2 * drawn.errors["x"].var(), rel=0.2)


def test_what_the_draws_cannot_give_is_refused():
    fit = est.pooled_mean_group(simulated(0)[0], "y", ["x"])
    drawn = fit.bootstrap(19)
    for call, said in (
        (lambda: fit.bootstrap(5), "draws"),
        (lambda: fit.bootstrap(seed=-1), "seed"),
        (lambda: drawn.confidence_interval(95), "level"),
        (lambda: drawn.confidence_interval(0.99), "Use draws=99 or more"),
        (lambda: drawn.minus(fit), "another bootstrap"),
    ):
        with pytest.raises(DebtbookError, match=said):
            call()


@pytest.mark.parametrize(("speed", "warns"), [(0.05, True), (0.8, False)])
def test_only_slow_panels_carry_a_caution(speed, warns):
    (panel,) = simulated(0, (10, 145), speed)
    fits = est.mean_group_estimator(panel, "y", ["x"]), est.pooled_mean_group(panel, "y", ["x"])
    assert ["Caution" in repr(one) for one in (*fits, est.hausman(*fits))] == [warns] * 3
