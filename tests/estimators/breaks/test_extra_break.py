import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est

WALK = pd.Series(np.random.default_rng(0).standard_normal(46)).cumsum()


@pytest.mark.parametrize("search", [{"select": "fit"}, {"max_lags": 2, "trim": 0.2}])
def test_the_gain_and_its_pvalue_agree_with_a_plain_loop(search):
    two = est.lee_strazicich(WALK, **search)

    def gain(series):
        before, after = (
            est.lee_strazicich(series, breaks=n, known_breaks=two.break_dates, **search)
            for n in (2, 3)
        )
        return 1 - (1 - after.rsquared_adj) / (1 - before.rsquared_adj)

    rng = np.random.default_rng(np.random.SeedSequence(1).spawn(1)[0])
    gains = [gain(pd.Series(np.r_[0, steps.cumsum()])) for steps in rng.standard_normal((39, 45))]
    test = two.extra_break_test(draws=39, seed=1)
    assert test.stat == pytest.approx(gain(WALK))
    assert test.pvalue == (1 + (np.array(gains) >= test.stat).sum()) / 40
    assert test.critical_values[0.05] == pytest.approx(np.quantile(gains, 0.95))


def test_the_gain_ignores_units_and_the_breaks_that_are_held():
    bent = 100 * WALK + 30 * np.maximum(np.arange(46) - 20, 0)
    one, other = (
        est.lee_strazicich(y, breaks=1, known_breaks=[20]).extra_break_test(draws=19)
        for y in (WALK, bent)
    )
    assert one.stat == pytest.approx(other.stat)


def test_published_values_are_cautioned_only_after_a_search_over_lags_in_a_short_sample():
    searched = est.lee_strazicich(WALK, max_lags=4)
    long = pd.Series(np.random.default_rng(0).standard_normal(200)).cumsum()
    assert "Use simulate()" in searched.caution()
    assert not searched.simulate(draws=19).caution()
    assert not est.lee_strazicich(WALK).caution()
    assert not est.lee_strazicich(long, breaks=1, max_lags=4).caution()


def test_only_a_short_regime_is_cautioned():
    assert "regime of 15 periods" in est.breaking_trend(WALK, [30]).caution()
    assert not est.breaking_trend(WALK, [22]).caution()
