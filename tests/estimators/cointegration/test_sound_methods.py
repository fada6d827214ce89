"""The bias-corrected intervals, the bootstrap of the recursive test, and the cautions."""

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration import bias, recursive
from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.design import CASES
from evidence.studies.cointegration import simulated_frame

ORDER = {"long_run_order": ["z", "c"], "impact_order": ["z"], "horizon": 8}


def stacked(*models):
    parts = zip(*(vars(model._coefficients).values() for model in models), strict=True)
    return Coefficients(*map(np.stack, parts))


def test_simulated_samples_keep_the_first_values_and_reuse_the_residuals(frame, model):
    (world,) = model.simulate(1, seed=3)
    pd.testing.assert_frame_equal(world[:2], frame[:2])
    changes = world.diff()
    expected = world.shift() @ model.beta @ model.alpha.T + changes.shift() @ model.gammas[0].T
    errors = (changes - expected - model.params.loc["constant"]).dropna().to_numpy()
    gaps = np.abs(errors[:, None] - model.residuals.to_numpy()).sum(axis=2)
    assert gaps.min(axis=1).max() < 1e-8


@pytest.mark.parametrize(("rank", "lags"), [(0, 0), (0, 2), (1, 0), (1, 1), (2, 3), (3, 1)])
def test_persistence_is_the_largest_root_that_is_not_one(frame, rank, lags):
    model = est.vecm(frame, rank=rank, diff_lags=lags)
    free = np.abs(model.roots[~np.isclose(model.roots, 1, atol=1e-7, rtol=0)].to_numpy())
    assert model._coefficients.persistence(lags) == pytest.approx(free.max(initial=0))


def test_the_bias_of_an_autoregression_is_kendalls():
    rng, values = np.random.default_rng(0), [0.0]
    for shock in rng.normal(size=99):
        values.append(0.6 * values[-1] + shock)
    model = est.vecm(pd.DataFrame({"y": values}), rank=1, diff_lags=0)
    root = 1 + model.alpha.iloc[0, 0]
    assert bias.estimate_bias(model, 1000, 0).alpha[0, 0] == pytest.approx(
        -(1 + 3 * root) / model.nobs, abs=0.008
    )


def test_corrected_intervals_agree_with_a_plain_loop(frame, model):
    levels = frame.shift()[2:].to_numpy()
    short_run = model.regressors.drop(columns="ec1").to_numpy()
    levels = levels - short_run @ np.linalg.lstsq(short_run, levels)[0]
    relation, inflation = levels @ model.beta.ec1.to_numpy(), 158 / 153

    def scaled(fit):
        own = levels @ fit.beta.ec1.to_numpy()
        scale = np.sign(own @ relation) * np.linalg.norm(relation) / np.linalg.norm(own)
        return fit.alpha / scale, fit.beta * scale, fit.gammas[0]

    def is_stable(alpha, beta, gamma):
        first = np.eye(3) + alpha.to_numpy() @ beta.to_numpy().T + gamma.to_numpy()
        companion = np.block([[first, -gamma.to_numpy()], [np.eye(3), np.zeros((3, 3))]])
        return np.sum(np.abs(np.linalg.eigvals(companion)) > 1 - 1e-7) == 2

    own_seed = int(np.random.SeedSequence(0).generate_state(1)[0])
    first = [scaled(est.vecm(world, rank=1)) for world in model.simulate(40, own_seed)]
    in_alpha = sum(one[0] for one in first) / 40 - model.alpha
    in_gamma = sum(one[2] for one in first) / 40 - model.gammas[0]

    def corrected(fit):
        alpha, beta, gamma = scaled(fit)
        for tenths in range(10 * is_stable(alpha, beta, gamma), -1, -1):
            tried = alpha - tenths / 10 * in_alpha, beta, gamma - tenths / 10 * in_gamma
            if is_stable(*tried):
                break
        return tried

    alpha, beta, gamma = (part.to_numpy() for part in corrected(model))
    x, errors = frame.to_numpy(), model.residuals.to_numpy() * np.sqrt(inflation)
    changes = np.diff(x, axis=0)
    drift = (changes[1:] - x[1:-1] @ beta @ alpha.T - changes[:-1] @ gamma.T).mean(axis=0)
    rng, drawn = np.random.default_rng(np.random.SeedSequence(0).spawn(1)[0]), []
    for picks in rng.integers(158, size=(158, 40)).T:
        path = list(x[:2])
        for u in errors[picks]:
            step = alpha @ beta.T @ path[-1] + gamma @ (path[-1] - path[-2])
            path.append(path[-1] + step + drift + u)
        a, b, g = corrected(fit := est.vecm(pd.DataFrame(path, columns=frame.columns), rank=1))
        found = est.implied_shocks(
            alpha=a, beta=b, gammas=[g], sigma=fit.sigma * inflation, **ORDER
        )
        drawn.append(found.responses.estimates.drop(columns="ec1", level="series"))

    shocks = est.permanent_transitory(model, **ORDER, draws=40, bias_corrected=True)
    ours = [end.drop(columns="ec1", level="series") for end in shocks.responses.interval()]
    np.testing.assert_allclose(ours, np.quantile(drawn, [0.025, 0.975], axis=0), 1e-4, 1e-6)


def test_the_correction_never_makes_a_stable_model_explosive(model):
    found = stacked(*(est.vecm(world, rank=1) for world in model.simulate(30)))
    huge = bias.Bias(model, 1.5 * model.alpha.to_numpy(), 0 * model.params[1:].to_numpy())
    before, after = found.persistence(1), huge.removed(found).persistence(1)
    assert (after[before < 1] < 1).all()
    assert np.median(after) > np.median(before)


@pytest.mark.parametrize(("rank", "case"), list(zip([0, 1, 2, 3, 1], CASES, strict=True)))
def test_corrected_shares_ignore_units_and_keep_the_estimates(frame, rank, case):
    plain, before, after = (
        est.permanent_transitory(
            est.vecm(x, rank=rank, deterministic=case), horizon=4, draws=29, bias_corrected=fix
        ).variance_shares
        for x, fix in [(frame, False), (frame, True), (frame * [0.01, 1, 50], True)]
    )
    pd.testing.assert_frame_equal(plain.estimates, before.estimates)
    np.testing.assert_allclose(before.interval(), after.interval(), atol=1e-4)
    assert not np.allclose(plain.mean[:4], before.mean[:4])


def test_a_correction_without_draws_is_refused(model):
    with pytest.raises(DebtbookError, match="Pass draws"):
        est.permanent_transitory(model, bias_corrected=True)


@pytest.mark.parametrize(("form", "rank"), [("Z", 1), ("R", 1), ("Z", 2)])
def test_the_recursive_bootstrap_agrees_with_a_plain_loop(frame, form, rank):
    def run(x, draws=0):
        return est.recursive_tests(est.vecm(x, rank=rank), first_end=99, form=form, draws=draws)

    worlds = est.vecm(frame, rank=rank).simulate(recursive.BATCH)
    peaks = np.array([run(world).beta_constancy.max() for world in worlds])
    result = run(frame, recursive.BATCH)
    reached = np.sum(peaks >= result.beta_constancy.max())
    assert result.beta_pvalue == pytest.approx((1 + reached) / (1 + recursive.BATCH))
    assert np.isnan(run(frame).beta_pvalue)


def test_the_recursive_bootstrap_finds_a_break_where_adjustment_is_quick():
    rng = np.random.default_rng(0)
    x = rng.normal(0.5, 1, 200).cumsum()
    y = x + 0.1 * np.maximum(x - x[120], 0) + rng.normal(size=200)
    model = est.vecm(pd.DataFrame({"y": y, "x": x}), rank=1)
    assert est.recursive_tests(model, first_end=80, draws=99).beta_pvalue <= 0.05


@pytest.mark.parametrize(("periods", "is_short"), [(160, True), (2000, False)])
def test_only_a_short_sample_is_cautioned_and_told_the_call(periods, is_short):
    model = est.vecm(simulated_frame(np.random.default_rng(1), periods), rank=1)
    shocks = est.permanent_transitory(model, horizon=1, draws=9)
    calls = [
        (model, "restriction_test(..., draws"),
        (est.restriction_test(model, alpha=["d"]), "restriction_test(..., draws"),
        (est.recursive_tests(model, first_end=periods - 5), "recursive_tests(..., draws"),
        (shocks, "bias_corrected=True"),
        (shocks.variance_shares, "bias_corrected=True"),
    ]
    for result, call in calls:
        assert (call in result.caution()) == ("Caution" in repr(result)) == is_short
    assert not est.permanent_transitory(model, horizon=1, draws=9, bias_corrected=True).caution()
    assert not est.permanent_transitory(model).caution()


@pytest.mark.parametrize(
    ("shape", "memory", "said"),
    [((160, 3), 0, ""), ((44, 6), 0, "6 series"), ((160, 3), 0.85, "this persistent")],
)
def test_rank_tests_are_cautioned_in_large_or_persistent_systems(shape, memory, said):
    changes = pd.DataFrame(np.random.default_rng(0).normal(0.5, 1, shape))
    tests = est.johansen(changes.ewm(alpha=1 - memory).mean().cumsum())
    assert said in tests.caution()
    assert bool(tests.caution()) == bool(est.rank_test(tests).caution()) == bool(said)
    assert not est.rank_test(tests, distribution="bootstrap", draws=9).caution()


def test_the_portmanteau_test_is_cautioned_only_on_a_vars_residuals(model):
    assert "unit roots" in est.portmanteau(model.residuals, lags=12, model_lags=2).caution()
    assert not est.portmanteau(model.residuals, lags=12).caution()
