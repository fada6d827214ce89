"""The chapter's findings, from the workings and without a notebook."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.exhibits.answers import RIGHT
from debtbook.papers.contagion import claims, exercises, model, phrases, printed, readings, tables


def test_the_printed_correlations_follow_from_the_printed_loadings_with_one_sigma():
    loadings, sigmas = printed.table(4).loading, printed.table(4).sigma
    own, alike = (
        (model.implied_correlations(loadings, sigma) - model.pairs(printed.table(5))).abs()
        for sigma in (sigmas, sigmas.mean())
    )
    assert alike.count() == 136
    assert alike.max() < 0.035 < 0.5 < own.max()


def test_the_printed_ljung_box_p_values_have_four_degrees_of_freedom():
    assert printed.ljung_box_miss(4) < 0.001 < 0.5 < printed.ljung_box_miss(16)


def test_the_printed_slopes_start_their_regimes_at_the_printed_date(opened):
    page, study = opened()
    slopes = [tables.slopes(study.debt, printed.dates(), earlier) for earlier in (0, 1)]
    assert [tables.matched(page, 2, cells) for cells in slopes] == [13, 23]
    spain = 100 * np.polyfit(range(17), study.debt.ES["2008Q1":], 1)[0]
    assert slopes[1]["ES", "One break / slope 2"] == pytest.approx(spain)


def test_removing_the_seasons_leaves_the_trend():
    quarters = pd.period_range("2000Q3", periods=41, freq="Q")
    trend = pd.DataFrame({"a": 0.01 * np.arange(41)}, quarters)
    seasonal = trend.add(np.array([3, -1, 0, -2])[quarters.quarter - 1], axis=0)
    assert np.allclose(readings.without_seasons(seasonal).diff().dropna(), 0.01)


@pytest.fixture(scope="module")
def found(opened):
    """A real fit, with step one's results set so that every claim on every country passes."""
    _, study = opened()
    indicator = study.debt.apply(
        lambda y: est.breaking_trend(y, printed.dates()[y.name]).rising(start="2007Q4")
    )
    fit = est.contagion_model(study.debt, indicator, membership=study.member)
    test = SimpleNamespace(stat=-9, critical_values={0.05: -5}, break_dates=(1, 2), rsquared_adj=0)
    tests = dict.fromkeys(study.debt, test)
    return claims.Findings(tests, tests, fit, None, fit.residual_tests().assign(ljung_box_pvalue=1))


def outcomes(found):
    checks = claims.checks_of(found, slice("2007Q4", None), 99)
    return [checks[key].holds for key in ("breaks", "third_break", "luxembourg", "residuals")]


def test_a_claim_about_every_country_needs_them_all_to_hold_and_one_to_fail(found):
    assert outcomes(found) == [True] * 4

    few = replace(found, chosen={code: found.chosen[code] for code in ("DE", "FR", "LU")})
    assert outcomes(few) == [None] * 4

    weak = SimpleNamespace(**vars(found.chosen["DE"]) | {"stat": -1, "rsquared_adj": -1})
    assert outcomes(replace(few, chosen=few.chosen | {"DE": weak})) == [False, False, None, None]


@pytest.mark.parametrize(
    ("pvalue", "said"),
    [(0.01, "p = 0.010, the least that 99 draws allow"), (0.02, "p = 0.020, from 99 draws")],
)
def test_a_bootstrap_p_value_on_its_floor_says_so(pvalue, said):
    assert claims.bootstrap_p(SimpleNamespace(pvalue=pvalue), 99) == said


def test_counts_read_well_when_they_coincide():
    assert [phrases.span([4, 4]), phrases.span([5, 3])] == ["is always 4", "runs from 3 to 5"]
    assert [phrases.change(1, 1), phrases.change(1, 2)] == ["stays at 1", "goes from 1 to 2"]
    assert [phrases.of_the(some, 2) for some in range(3)] == ["none of the 2", "1 of the 2", "both"]


def test_an_exercise_refuses_a_wrong_answer(opened, found, capsys):
    page, _ = opened()
    own = found.fit.params.query("linear > 0 > quadratic")
    for sign in (-1, 1):
        exercises.at_rest(page, sign * own.linear / own.quadratic, found.fit)
        assert (RIGHT in capsys.readouterr().out) == (sign < 0)
