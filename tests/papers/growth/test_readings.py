from functools import partial

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from debtbook import estimators as est
from debtbook.exhibits import INCONCLUSIVE
from debtbook.papers.growth import claims, models, readings, remarks, sample, sound
from debtbook.papers.growth.readings import Choices

LAGS = ["growth 2", "growth 3"]
EQUATION = {"y": "growth", "regime": "debt", "threshold": "debt", "controls": ["emu"], "trim": 0.1}
INSTRUMENTED = EQUATION | {"endogenous": ["lagged growth"], "instruments": LAGS, "steps": None}


@pytest.fixture(scope="module")
def panel():
    """Simulated: the slope on debt is 0.05 up to a ratio of 1, and -0.05 above."""
    rng = np.random.default_rng(0)
    debt, growth = rng.uniform(0.2, 1.4, (40, 16)), rng.normal(0, 0.01, (40, 16))
    for t in range(1, 16):
        growth[:, t] += 0.4 * growth[:, t - 1] + np.where(debt[:, t] <= 1, 0.05, -0.05) * debt[:, t]
    index = pd.MultiIndex.from_product([range(40), range(1997, 2013)], names=["country", "year"])
    frame = pd.DataFrame({"growth": growth.ravel(), "debt": debt.ravel()}, index)
    names = ["lagged growth", *LAGS]
    lags = {name: sample.lag(frame.growth, k) for k, name in enumerate(names, start=1)}
    return frame.assign(**lags, emu=1.0 * (index.get_level_values("year") >= 2004)).dropna()


def split(rows, cut=1.0):
    return rows.assign(low=rows.debt * (rows.debt <= cut), high=rows.debt * (rows.debt > cut))


def test_lags_alone_is_two_regressions_with_country_dummies(panel):
    dummies = pd.get_dummies(panel.index.get_level_values(0), dtype=float).set_axis(panel.index)
    predicted = sm.OLS(panel["lagged growth"], panel[LAGS].join(dummies)).fit().fittedvalues
    second = pd.concat(
        [predicted.rename("p"), split(panel)[["emu", "low", "high"]], dummies], axis=1
    )
    fit = readings.lags_alone(panel, **INSTRUMENTED, at=[1.0])
    assert_allclose(fit.params, sm.OLS(panel.growth, second).fit().params.iloc[:4])


def test_block_instruments_give_each_year_its_own_first_stage(panel):
    rows = split(panel)
    later = rows[::-1].groupby(level=0).transform(lambda own: own.expanding().mean().shift())
    m = rows.groupby(level=0).cumcount(ascending=False)
    flat = (rows - later).mul(np.sqrt(m / (m + 1)), axis=0).dropna().sort_index()
    years = pd.get_dummies(flat.index.get_level_values("year")).to_numpy()
    blocks = (years[:, :, None] * rows.loc[flat.index, LAGS].to_numpy()[:, None]).reshape(
        len(flat), -1
    )
    x, y = flat[["lagged growth", "emu", "low", "high"]].to_numpy(), flat.growth.to_numpy()
    z, residuals = np.hstack([x[:, 1:], blocks]), np.ones(len(y))
    for _ in range(2):
        weighted = x.T @ z @ np.linalg.inv((z.T * residuals**2) @ z) @ z.T
        slopes = np.linalg.solve(weighted @ x, weighted @ y)
        residuals = y - x @ slopes

    fit = readings.block_instruments(panel, **INSTRUMENTED, at=[1.0])
    assert_allclose(fit.params, slopes, rtol=1e-6)
    assert fit.overidentification.df == 12 * len(LAGS) - 1


def test_the_searchs_slopes_stand_beside_two_step_errors(panel):
    fit = readings.search_slopes(panel=panel, **INSTRUMENTED)
    two_step = est.dynamic_panel_threshold(panel, **INSTRUMENTED | {"steps": 2})
    assert fit.params.equals(two_step.search_params)
    assert fit.std_errors.equals(two_step.std_errors)


def test_a_reading_changes_the_rows_and_the_estimator(panel):
    def every_table(short, long):
        dynamic = partial(est.dynamic_panel_threshold, **INSTRUMENTED)
        return {
            "table-1": {"static": partial(est.panel_threshold, panel=short, **EQUATION)},
            "table-2": {"dynamic": partial(dynamic, panel=long)},
        }

    years = sample.Years(first=2001, last=2007, later=2012, earliest=2000, newest=2012)
    study = readings.Study(panel.assign(absent=np.nan), years, every_table, est.threshold_test)
    choices = Choices({"steps": 1}, readings.lags_alone, {"debt": "absent"}, True, True)
    found = study.models(choices)
    static, dynamic = found["table-1"]["static"], found["table-2"]["dynamic"]

    assert static.keywords["panel"].emu[0].to_dict() == {t: t >= 2005 for t in range(2001, 2009)}
    assert static.keywords["panel"].debt.notna().all()
    assert not study.has(choices)
    assert "steps" not in static.keywords
    assert (dynamic.func, dynamic.keywords["steps"]) == (readings.lags_alone, 1)


def test_a_fit_is_shared_only_between_models_with_the_same_options_and_rows(panel):
    model = partial(est.panel_threshold, panel=panel, **EQUATION)
    fit = models.attempt(model)
    assert fit.params.equals(model().params)
    assert models.attempt(model, panel=panel.assign(unused="text")) is fit
    for change in (
        {"trim": 0.3},
        {"controls": ["growth 2"]},
        {"panel": panel.assign(debt=panel.debt + 1e-9)},
        {"panel": panel.rename(lambda year: year + 1, level=1)},
    ):
        other = models.attempt(model, **change)
        assert other is not fit
        assert other.residuals.equals(model(**change).residuals)


def test_the_claim_on_very_high_debt_needs_its_subjects(panel):
    def check(rows):
        return claims.negative(partial(est.dynamic_panel_threshold, panel=rows, **INSTRUMENTED))

    assert check(panel).holds is True
    assert check(panel.assign(growth=-panel.growth)).holds is False
    assert check(sample.between(panel, 2000, 2008)).holds is None
    assert check(panel.assign(debt=panel.debt / 2)).holds is None


def test_the_claim_on_very_high_debt_is_judged_at_our_own_threshold(panel):
    model = partial(est.dynamic_panel_threshold, **INSTRUMENTED)
    check = claims.negative(partial(model, panel=panel))
    assert f"above our threshold of {models.place(model(panel))}." in check.evidence
    assert "95.6%" not in check.evidence
    # A fall that starts only at 120% is not the one that the paper claims.
    assert claims.negative(partial(model, panel=panel.assign(debt=1.2 * panel.debt))).holds is False


def test_sound_findings_need_evidence_either_way(panel):
    def found(rows):
        return sound.recursive(partial(est.panel_threshold, panel=rows, **EQUATION), 99, 0)

    real, moved = found(panel), found(panel.assign(debt=0.66 * panel.debt))
    noise = found(panel.assign(growth=np.random.default_rng(0).normal(size=len(panel))))
    outcomes = [sound.threshold(one, "").holds for one in (moved, real, noise)]
    assert outcomes == [True, False, INCONCLUSIVE]
    assert [sound.slope(real, "", "high", sign).holds for sign in (-1, 0, 1)] == [
        True,
        False,
        False,
    ]
    assert {sound.slope(noise, "", "high", sign).holds for sign in (-1, 0, 1)} == {INCONCLUSIVE}
    assert sound.threshold(found(sample.between(panel, 2002, 2005)), "").holds is None


def test_a_range_of_one_value_is_not_called_a_range():
    assert models.span(0.858, 0.861) == "at 86%"
    assert models.span(0.63, 0.69) == "from 63% to 69%"


def test_trimming_is_said_to_decide_only_if_the_usual_shares_disagree():
    def said(*cuts):
        return remarks.trimming(pd.DataFrame({"trim": [0.02, 0.05, 0.1, 0.15], "threshold": cuts}))

    assert "decides" in said(0.22, 0.22, 0.24, 0.73)
    assert "decides" not in said(0.1, 0.86, 0.86, 0.86)
    assert "from 10% to 86%" in said(0.1, 0.86, 0.86, 0.86)
