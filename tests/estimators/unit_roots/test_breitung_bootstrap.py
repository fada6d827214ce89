import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.errors import DebtbookError


def walks(seed, correlation=0.0, shape=(80, 8)):
    rng = np.random.default_rng(seed)
    common, own = rng.normal(size=(shape[0], 1)), rng.normal(size=shape)
    return pd.DataFrame(correlation**0.5 * common + (1 - correlation) ** 0.5 * own).cumsum()


@pytest.mark.parametrize("form", [{}, {"robust": True}, {"trend": True}, {"constant": False}])
def test_the_batched_statistics_are_those_of_each_panel(form):
    panel = est.breitung(walks(0), lags=2, **form)._panel
    drawn = panel.draw(1, np.random.default_rng(0), 4)
    plain = [est.breitung(pd.DataFrame(one.T), lags=2, **form).stat for one in drawn]
    np.testing.assert_allclose(panel.statistic(*panel.transformed(drawn)), plain)


def test_draws_have_the_root_that_was_asked_for():
    panel = est.breitung(walks(0, shape=(3000, 1)), lags=1)._panel
    series = panel.draw(0.8, np.random.default_rng(0), 1)[0, 0]
    changes = np.diff(series)
    slope = np.linalg.lstsq(np.column_stack([series[1:-1], changes[:-1]]), changes[1:])[0][0]
    assert 1 + slope == pytest.approx(0.8, abs=0.03)


def test_the_bootstrap_mends_the_size_under_correlation():
    tests = [est.breitung(walks(seed, 0.8)) for seed in range(100)]
    drawn = [test.bootstrap(39, seed) for seed, test in enumerate(tests)]
    assert np.mean([test.rejects() for test in tests]) > 0.18
    assert np.mean([test.pvalue <= 0.05 for test in drawn]) <= 0.1
    assert all(test.caution() for test in tests)
    assert not any(test.caution() for test in drawn)


def test_independent_series_need_no_caution_and_fast_reversion_is_rejected():
    test = est.breitung(walks(1))
    assert not test.caution()
    drawn = test.bootstrap(399)
    assert drawn.critical_values[0.05] == pytest.approx(-1.645, abs=0.4)
    assert test.reversion_pvalue(0.9999, 399) == pytest.approx(1 - drawn.pvalue, abs=0.05)
    assert test.reversion_pvalue(0.8, 199) < 0.05
    with pytest.raises(DebtbookError, match="root"):
        test.reversion_pvalue(1.1)


def test_the_break_test_warns_only_in_a_short_sample():
    series = walks(0)[0]
    assert "clemente" in est.zivot_andrews(series[:37]).caution()
    assert not est.zivot_andrews(series).caution()
