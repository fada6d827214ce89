import tracemalloc
from functools import partial

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.estimators.unit_roots import break_scan, mean_shifts, trend_break
from scripts import simulate_clemente

QUARTERS = pd.period_range("1990Q1", periods=80, freq="Q")
NOISE = pd.Series(np.random.default_rng(0).normal(size=80), QUARTERS)
WALK = NOISE.cumsum()
TESTS = [est.zivot_andrews, est.clemente_montanes_reyes]


def test_the_date_is_the_last_of_the_old_regime():
    result = est.zivot_andrews(NOISE + 10 * (QUARTERS > "1999Q4"), model="level", lags=0)
    assert result.break_dates == (pd.Period("1999Q4"),)
    assert result.rejects(0.01)
    assert "breaks after: 1999Q4" in repr(result)


def test_clemente_dates_a_sudden_shift_one_period_early():
    result = est.clemente_montanes_reyes(NOISE + 10 * (QUARTERS > "1999Q4"), breaks=1, lags=0)
    assert result.break_dates == (pd.Period("1999Q3"),)
    assert result.rejects(0.01)


@pytest.mark.parametrize("test", TESTS)
def test_the_statistic_is_the_lowest_point_of_its_profile(test):
    result = test(WALK)
    assert result.by_date.min() == result.stat
    assert all(result.by_date[date] == result.stat for date in result.break_dates)


@pytest.mark.parametrize("test", TESTS)
def test_units_do_not_matter(test):
    plain, rescaled = test(WALK), test(1e9 - 1e6 * WALK)
    assert rescaled.stat == pytest.approx(plain.stat)
    assert rescaled.break_dates == plain.break_dates


def test_trimming_only_removes_dates():
    trimmed, whole = (est.zivot_andrews(WALK, lags=1, trim=trim).by_date for trim in (0.25, 0))
    assert trimmed.index.equals(QUARTERS[20:60])
    pd.testing.assert_series_equal(trimmed, whole[trimmed.index])


@pytest.mark.parametrize("test", TESTS)
def test_the_size_of_a_block_does_not_matter(test, monkeypatch):
    whole = test(WALK)
    monkeypatch.setattr(mean_shifts, "_CHUNK", 333)
    monkeypatch.setattr(trend_break, "_BLOCK_NUMBERS", 1)
    in_blocks = test(WALK)
    pd.testing.assert_series_equal(in_blocks.by_date, whole.by_date)
    assert (in_blocks.break_dates, in_blocks.lags) == (whole.break_dates, whole.lags)


@pytest.mark.parametrize("breaks", [1, 2])
@pytest.mark.parametrize("series", [WALK, NOISE + 1e3 * (QUARTERS > "1999Q4")])
def test_running_sums_agree_with_dummies_that_are_written_out(series, breaks, monkeypatch):
    monkeypatch.setattr(break_scan, "_CHUNK", 333)
    values, dates = series.to_numpy(), mean_shifts.candidate_dates(80, breaks, 3)
    dummies, candidates = np.c_[np.tri(80, k=-1), np.eye(80, k=-1)], np.c_[dates, dates + 80]
    plain = [break_scan.scan(values, 1, lags, dummies, candidates) for lags in range(4)]
    ratios = mean_shifts.t_ratios(values, dates, range(4))
    np.testing.assert_allclose(ratios.swapaxes(0, 1), plain, rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("test", TESTS)
def test_memory_grows_no_faster_than_the_periods(test):
    def peak(periods):
        walk = pd.Series(np.random.default_rng(0).normal(size=periods).cumsum())
        tracemalloc.start()
        test(walk, lags=1)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(600) < 4 * peak(150)


@pytest.mark.parametrize("breaks", [1, 2])
def test_the_table_is_simulated_from_the_public_statistic(breaks):
    walk = WALK.iloc[:30]
    expected = [
        [
            est.clemente_montanes_reyes(walk, breaks=breaks, **{rule: lags}).stat
            for lags in simulate_clemente.lag_lengths(30)
        ]
        for rule in ("lags", "max_lags")
    ]
    np.testing.assert_allclose(simulate_clemente.statistics(walk.to_numpy(), breaks), expected)


def test_long_sample_critical_values_are_near_the_published_limits():
    """Vogelsang's limit for one break, and the value of Stata's clemio2 for two."""
    walk = pd.Series(np.random.default_rng(1).normal(size=150).cumsum())
    one, two = (est.clemente_montanes_reyes(walk, breaks=count, lags=0) for count in (1, 2))
    assert list(one.critical_values.values()) == pytest.approx([-4.949, -4.444, -4.194], abs=0.1)
    assert two.critical_values[0.05] == pytest.approx(-5.49, abs=0.1)


@pytest.mark.parametrize(
    ("test", "periods"),
    [
        (partial(est.zivot_andrews, lags=0), 145),
        (partial(est.clemente_montanes_reyes, breaks=1, max_lags=3), 45),
        (partial(est.clemente_montanes_reyes, breaks=2, max_lags=3), 24),
    ],
)
def test_size(test, periods):
    walks = np.random.default_rng(2).normal(size=(400, periods)).cumsum(axis=1)
    assert 0.02 < np.mean([test(pd.Series(walk)).rejects() for walk in walks]) < 0.09


@pytest.mark.parametrize(
    ("test", "series", "options", "message"),
    [
        (est.zivot_andrews, WALK, {"model": "C"}, "Use one of 'level', 'slope', 'trend'"),
        (est.zivot_andrews, WALK, {"trim": 15}, "trim must be a share"),
        (est.zivot_andrews, WALK.iloc[:8], {}, "needs at least 9 observations"),
        (est.clemente_montanes_reyes, WALK, {"breaks": 3}, "from 1 to 2"),
        (est.clemente_montanes_reyes, WALK.iloc[:19], {}, "needs at least 20 observations"),
        (est.clemente_montanes_reyes, WALK, {"lags": 12}, "critical values .* up to 8 lags"),
        (est.clemente_montanes_reyes, pd.Series(np.arange(50.0)), {}, "exact rule"),
    ],
)
def test_bad_input_is_refused(test, series, options, message):
    with pytest.raises(DebtbookError, match=message):
        test(series, **options)
