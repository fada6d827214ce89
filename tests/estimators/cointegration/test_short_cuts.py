"""Each way of saving work gives what the plain way does."""

import pickle
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration import asymptotic
from debtbook.estimators.cointegration.design import CASES, Design
from debtbook.estimators.cointegration.limit_simulation import limit_draws, simulated_limit
from debtbook.estimators.cointegration.reduced_rank import rank_statistics, reduced_rank
from debtbook.estimators.core.resampling import resample


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("test", ["trace", "max_eigen"])
def test_cross_products_and_eigenvalues_alone_give_each_samples_test(frame, case, test):
    model = est.vecm(frame, rank=1, deterministic=case)
    samples = model.simulate(51)
    found = rank_statistics(model._system.compressed_draws(np.array(samples)), test)
    for at in 0, 50:
        plain = getattr(est.johansen(samples[at], deterministic=case), test)
        np.testing.assert_allclose(found[at], plain, rtol=1e-6, atol=1e-7)


def test_a_triangle_with_another_block_is_factorised_again(model):
    small = model._system.design.concentrated()
    mixed = small.levels[:, ::-1]
    expected = reduced_rank(Design(small.short_run, mixed, small.changes, small.nobs)).vectors
    np.testing.assert_allclose(reduced_rank(replace(small, levels=mixed)).vectors, expected)


def test_the_bootstrap_of_a_restriction_repeats_the_test_on_each_sample(model):
    null = {"beta": [{"c": 1.5, "z": 1}], "alpha": [{"z": 7, "d": 4.5}]}
    test = est.restriction_test(model, **null, draws=39)
    stats = [
        est.restriction_test(est.vecm(sample, rank=1), **null).stat
        for sample in test.restricted.simulate(39)
    ]
    larger = np.sum(np.array(stats) >= test.stat)
    assert 0 < larger < 39
    assert test.bootstrap_pvalue == (1 + larger) / 40


def test_editing_a_table_of_limits_leaves_the_next_one_right():
    stats, limit = np.array([30.0, 9.0]), ([2, 1], "trend", "trace")
    asymptotic.limit_table(stats, "trend", "trace")[1][:] = 0
    pvalues, bounds = asymptotic.limit_table(stats, "trend", "trace")
    np.testing.assert_allclose(pvalues, asymptotic.asymptotic_pvalue(stats, *limit))
    np.testing.assert_allclose(bounds[:, 1], asymptotic.asymptotic_critical_value(0.05, *limit))


def test_shared_draws_of_a_limit_follow_the_seed_and_survive_an_edit():
    limit = 2, "constant", "trace", 20
    for seed in 0, 1, 0:
        drawn = simulated_limit(*limit, 9, seed)
        np.testing.assert_array_equal(drawn, resample(partial(limit_draws, *limit), 9, seed))
        drawn[:] = 0
    with pytest.raises(DebtbookError, match="draws must"):
        simulated_limit(*limit, 9.0, 0)


def test_unread_fields_survive_a_copy_a_pickle_and_a_change_to_the_input(frame, model):
    mine = frame.copy()
    fit, tests = est.vecm(mine, rank=1), est.johansen(mine)
    mine.iloc[:80] = 0
    for one in pickle.loads(pickle.dumps(fit)), replace(fit), fit:
        pd.testing.assert_frame_equal(one.tidy(), model.tidy())
        assert one.std_errors is one.std_errors
    assert pickle.loads(pickle.dumps(tests)).loglik[1] == pytest.approx(model.loglik)
