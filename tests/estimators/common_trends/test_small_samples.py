import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.coint_tables import c_sjt
from statsmodels.tsa.vector_ar.vecm import coint_johansen

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from evidence.studies.common_trends import PEERS

TABLE = pd.read_csv(PEERS / "mackinnon_haug_michelis.csv", comment="#", index_col=0)


@pytest.mark.parametrize(("case", "order"), [("none", -1), ("constant", 0), ("trend", 1)])
def test_the_transcribed_table_is_that_of_statsmodels(case, order):
    assert np.allclose(TABLE[case], [c_sjt(trends, order)[1] for trends in TABLE.index], atol=0.02)


@pytest.mark.parametrize("case", TABLE.columns)
def test_a_long_sample_has_the_limiting_distribution(case):
    found = est.simulate_trace(
        variables=3, periods=500, diff_lags=0, deterministic=case, draws=2000
    )
    assert found.critical_values[0.05] == pytest.approx(TABLE.loc[3, case], rel=0.04)
    assert 0.035 < found.size < 0.075
    assert found.pvalue(found.critical_values[0.05]) == pytest.approx(0.05, abs=0.002)
    assert found.rank_shares.sum() == pytest.approx(1)


def test_more_series_make_the_size_worse():
    sizes = [est.simulate_trace(variables=n, periods=60, draws=300).size for n in (2, 5, 8)]
    assert sizes[0] < sizes[1] < sizes[2]


def test_a_drift_that_the_model_omits_raises_the_size_as_in_statsmodels():
    walks = np.random.default_rng(1).normal(0.3, 1, (400, 84, 3)).cumsum(axis=1)
    theirs = np.array([coint_johansen(walk, -1, 1).lr1[0] for walk in walks])
    shape = {"variables": 3, "periods": 84, "deterministic": "none"}
    ours = est.simulate_trace(**shape, drift=0.3)
    assert ours.stats.mean() == pytest.approx(theirs.mean(), rel=0.05)
    assert ours.size == pytest.approx(np.mean(theirs > TABLE.loc[3, "none"]), abs=0.08)
    assert ours.size > 5 * est.simulate_trace(**shape).size


@pytest.mark.parametrize("seed", range(3))
def test_a_model_with_a_free_trend_ignores_the_drift(seed):
    shape = {"variables": 2 + seed, "periods": 60, "deterministic": "trend", "draws": 20}
    stats = [est.simulate_trace(**shape, drift=drift, seed=seed).stats for drift in (0, -0.7)]
    assert np.allclose(*stats)


@pytest.mark.parametrize("drift", ["0.2", np.nan, [0.1, 0.2]])
def test_a_drift_that_is_no_number_is_refused(drift):
    with pytest.raises(DebtbookError, match="drift must be one finite number"):
        est.simulate_trace(variables=2, periods=50, drift=drift)


def test_too_short_a_sample_is_refused():
    with pytest.raises(DebtbookError, match="needs at least 30"):
        est.simulate_trace(variables=9, periods=29)


def test_the_table_of_critical_values_is_near_that_of_mackinnon_haug_and_michelis():
    assert np.allclose(est.trace_critical_values(), TABLE, rtol=0.006, atol=0.05)
    assert (est.trace_critical_values(level=0.01) > TABLE).all(axis=None)
