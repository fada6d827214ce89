import numpy as np
import pytest
from statsmodels.tsa.stattools import diebold_mariano_test

from debtbook.errors import DebtbookError
from debtbook.exhibits.answers import RIGHT
from tests.chapters.session import Session


@pytest.fixture(scope="module")
def primer():
    return Session("primer", seed=1).run()


def test_its_lessons_hold_on_another_seed(primer):
    too_low, spurious, alarms = primer["too_low"], primer["spurious"], primer["false_alarms"]
    assert too_low[0] < 0.09 < too_low[0.95] < too_low[1]
    assert 0.4 < spurious["in levels"][25] < spurious["in levels"][400]
    assert spurious["in changes"][400] == pytest.approx(0.05, abs=0.02)
    assert primer["simulated_bound"] == pytest.approx(primer["bound"], abs=0.12)
    assert primer["power"][0.95][100] < 0.2
    assert alarms["wild bootstrap"] < 0.09 < 0.25 < min(alarms["tables"], alarms["bootstrap"])


def test_its_solutions_hold_on_another_seed(primer):
    assert primer.text.count(RIGHT) == 6
    half_life, trend, shift, (base, denser, longer), _, (no_lags, with_lags) = primer.answers
    assert with_lags < 0.15 < 0.25 < no_lags
    assert half_life < 0.75 * primer["truth"]
    assert max(trend[0], shift[0]) < 0.2
    assert min(trend[1], shift[1]) > 0.8
    assert longer > 1.5 * max(base, denser)


def test_the_text_follows_the_numbers(primer):
    assert ("as it should" in primer.text) == (primer["ranks"].rank() == 1)
    assert ("rightly does not reject" in primer.text) == (primer["statistics"][0] > primer["bound"])


def test_too_few_draws_are_refused():
    with pytest.raises(DebtbookError, match="Use 100 or more"):
        Session("primer", draws=10).run()


def test_the_diebold_mariano_test_keeps_its_size_one_step_ahead():
    errors = np.random.default_rng(0).normal(size=(1000, 2, 68))
    pvalues = [diebold_mariano_test(0 * a, a, b, harvey_adj=True).pvalue for a, b in errors]
    assert 0.035 < np.mean(np.less(pvalues, 0.05)) < 0.09
