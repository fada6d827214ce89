import numpy as np
import pandas as pd
import pytest
from scipy import linalg

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from evidence.studies.common_trends import system

DRAWS, CASE = 39, "restricted constant"
MODEL = {"diff_lags": 0, "deterministic": "none"}


@pytest.fixture(scope="module")
def frame():
    return system(np.random.default_rng(0), periods=60, variables=3).set_axis(list("abc"), axis=1)


def plain_samples(frame, pi):
    """Wild samples from changes = pi @ levels + shocks, one period at a time."""
    values = frame.to_numpy()
    shocks = np.diff(values, axis=0) - values[:-1] @ pi.T
    for signs in np.random.default_rng(0).spawn(1)[0].choice([-1, 1], (len(shocks), DRAWS)).T:
        path = [values[0]]
        for sign, shock in zip(signs, shocks, strict=True):
            path.append(path[-1] + pi @ path[-1] + sign * shock)
        yield pd.DataFrame(path, columns=frame.columns)


def pi_of(model):
    return (model.alpha @ model.beta.T).to_numpy()


def pvalue(stat, simulated):
    return (1 + sum(one >= stat for one in simulated)) / (1 + DRAWS)


def test_the_rank_test_agrees_with_a_plain_loop(frame):
    test = est.johansen(frame, **MODEL)
    wild = est.wild_rank_test(test, draws=DRAWS)
    samples = plain_samples(frame, pi_of(est.vecm(frame, rank=1, **MODEL)))
    stats = [est.johansen(sample, **MODEL).trace[1] for sample in samples]
    assert wild.pvalues[1] == pvalue(test.trace[1], stats)
    assert wild.critical_values.loc[1, 0.05] == pytest.approx(np.quantile(stats, 0.95))
    assert est.wild_rank_test(test, max_rank=1, draws=DRAWS).pvalues.equals(wild.pvalues[:2])


def test_the_test_of_a_group_agrees_with_a_plain_loop(frame):
    def group(values):
        return est.gonzalo_granger(values, rank=1, **MODEL).test(["b", "c"])

    alone = est.restriction_test(est.vecm(frame, rank=1, **MODEL), alpha=["b", "c"]).restricted
    strong, weak = (
        [group(sample).stat for sample in plain_samples(frame, pi)]
        for pi in (pi_of(alone), np.zeros((3, 3)))
    )
    test = group(frame)
    known, guarded = test.bootstrap(DRAWS, weak=False), test.bootstrap(DRAWS)
    assert known.pvalue == pvalue(test.stat, strong)
    assert known.critical_values[0.05] == pytest.approx(np.quantile(strong, 0.95))
    assert guarded.pvalue == max(known.pvalue, pvalue(test.stat, weak))
    assert guarded.critical_values[0.05] == pytest.approx(
        np.quantile([strong, weak], 0.95, 1).max()
    )


def test_the_null_of_a_group_is_the_one_whose_likelihood_is_tested():
    frame = system(np.random.default_rng(1), variables=5, rank=3)
    test = est.gonzalo_granger(frame, rank=3).test([2, 3, 4])
    null, free = test._null_model(3), est.vecm(frame, rank=3)
    assert np.allclose(test.alpha_perp.T @ null.alpha, 0)
    ratio = linalg.det(null.sigma) / linalg.det(free._coefficients.sigma)
    assert test.nobs * np.log(ratio) == pytest.approx(test.stat)


def test_the_deterministic_tests_agree_with_a_plain_loop(frame):
    def terms(values):
        return est.deterministic_tests(values, rank=1, diff_lags=0)

    samples = plain_samples(frame, pi_of(est.vecm(frame, rank=1, **MODEL)))
    stats = [terms(sample).table.loc[("none", CASE), "stat"] for sample in samples]
    found = terms(frame).bootstrap(DRAWS).table.loc["none", CASE]
    assert found["pvalue"] == pvalue(found["stat"], stats)
    coinciding = est.deterministic_tests(frame, rank=0).bootstrap(DRAWS).table.query("df == 0")
    assert list(coinciding["pvalue"]) == [1, 1]


def test_units_and_order_do_not_matter_and_the_seed_does(frame):
    def pvalues(values, seed=0):
        rank = est.wild_rank_test(est.johansen(values), draws=DRAWS, seed=seed)
        group = est.gonzalo_granger(values, rank=1).test(["b", "c"]).bootstrap(DRAWS, seed)
        terms = est.deterministic_tests(values, rank=1).bootstrap(DRAWS, seed)
        return [*rank.pvalues, group.pvalue, *terms.table["pvalue"]]

    assert pvalues(frame) == pvalues(frame[["c", "a", "b"]] * [1e3, 1, 0.01]) != pvalues(frame, 1)


def test_the_rank_test_keeps_its_level_when_volatility_falls():
    rng, scale = np.random.default_rng(0), np.where(np.arange(100) < 20, 5, 1)[:, None]
    walks = (rng.normal(size=(120, 100, 3)) * scale).cumsum(axis=1)
    tests = [est.johansen(pd.DataFrame(one), deterministic=CASE) for one in walks]
    wild = [est.wild_rank_test(x, max_rank=0, draws=DRAWS, seed=i) for i, x in enumerate(tests)]
    assert np.mean([test.rank() > 0 for test in tests]) > 0.3
    assert 0 < np.mean([test.pvalues[0] <= 0.05 for test in wild]) <= 0.1


@pytest.mark.parametrize(("periods", "is_short"), [(132, True), (1000, False)])
def test_only_a_short_system_is_cautioned(periods, is_short):
    frame = system(np.random.default_rng(0), periods=periods)
    group = est.gonzalo_granger(frame, rank=1).test(range(1, 6))
    for result in (group, est.deterministic_tests(frame, rank=1)):
        assert (".bootstrap()" in repr(result)) == is_short
        assert "Caution" not in repr(result.bootstrap(9))
    assert ("corrected=True" in repr(est.lag_tests(frame, max_diff_lags=4))) == is_short
    assert not est.lag_tests(frame, max_diff_lags=4, corrected=True).caution()


def test_bad_input_is_refused(frame):
    with pytest.raises(DebtbookError, match="result of johansen"):
        est.wild_rank_test(frame)
    with pytest.raises(DebtbookError, match="max_rank must"):
        est.wild_rank_test(est.johansen(frame), max_rank=3)
    with pytest.raises(DebtbookError, match="draws must"):
        est.deterministic_tests(frame, rank=1).bootstrap(0)
