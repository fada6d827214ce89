import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import OLS

from debtbook import estimators as est
from debtbook.papers.contagion.readings import fits_by_lags


def test_lags_added_to_the_regression_give_the_librarys_fit():
    walk = pd.Series(np.random.default_rng(0).standard_normal(46)).cumsum()
    changes, time = np.diff(walk), np.arange(45)
    terms = pd.DataFrame({"drift": 1, "jump": time == 20, "turn": time >= 20}, dtype=float)
    steps = OLS(changes, terms).fit().resid
    unlagged = OLS(changes, terms.assign(S=steps.cumsum() - steps))
    tests = [est.lee_strazicich(walk, breaks=1, known_breaks=[20], lags=lags) for lags in range(9)]
    assert list(fits_by_lags(unlagged, 8)) == pytest.approx([test.rsquared_adj for test in tests])
