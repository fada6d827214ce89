from dataclasses import replace

import pandas as pd
import pytest
import statsmodels.api as sm

from debtbook.exhibits.results import recorded
from debtbook.papers.imbalances import editions, ladder, readings, since, statements
from debtbook.papers.imbalances.readings import Version


def test_the_ladders_main_run_is_the_chapters(study):
    cells = ladder.reading(Version(study)).cells
    rows = [row for row in recorded("imbalances", "archive").cells if row["kind"] != "date"]
    rows = [row for row in rows if not row["column"].endswith(" p")]
    assert len(rows) > 200
    for row in rows:
        ours = cells[row["exhibit"]][row["row"], row["column"]]
        ours = getattr(ours, "stat", getattr(ours, "value", ours))
        assert ours == pytest.approx(float(row["replicated"]), rel=1e-4, abs=1e-6), row


def test_a_quarters_gdp_divides_the_response_by_four_and_changes_no_test(study):
    year, quarter = (Version(study, scale=scale).fits["EMU / after"] for scale in (1, 4))
    assert year.params["b"] == pytest.approx(4 * quarter.params["b"])
    assert year.pvalues["b"] == pytest.approx(quarter.pvalues["b"])


def test_the_reconstruction_has_the_printed_counts_and_headline(study):
    best = readings.reconstruction(study)
    assert [best.fits[f"EMU / {period}"].nobs for period in study.periods()] == [1440, 860, 580]
    assert best.reversions()["EMU / before"].periods == 88
    assert best.fits["EMU / after"].params["b"] == pytest.approx(-0.030, abs=0.004)


def test_the_negative_sign_goes_with_the_published_stocks(study):
    negative = (editions.by_lag_order(study) < 0).sum()
    assert negative["Cut at 2007, from xtpmg's start"] > 15
    assert negative.filter(like="As published").max() <= 1


def test_xtpmg_starts_from_pooled_ols_through_the_origin(study):
    panel, first = Version(study).panel.dropna(), pd.Period("1997Q1")
    later = panel.index.get_level_values("period") >= first
    ols = sm.OLS(panel["x"].shift()[later], panel["b"][later]).fit()
    assert readings.xtpmg_start(panel, first)["b"] == pytest.approx(ols.params["b"])


@pytest.mark.parametrize(("end", "last"), [("2011Q2", "2020Q2"), ("2019Q4", "2019Q4")])
def test_the_later_years_stop_where_a_longer_run_was_told_to(study, end, last):
    assert str(since.to_date(replace(study, end=pd.Period(end)))[1][-1].stop) == last


def test_a_statement_is_not_tested_without_all_its_countries_and_years():
    years = pd.period_range("1990", "2010", freq="Y")
    rising = pd.DataFrame({code: range(21) for code in ("IT", "ES", "PT", "GR", "GB", "DE")}, years)
    found = {key: check.holds for key, check in statements.positions(rising).items()}
    assert found == {"creditors": None, "debtors": True, "britain": None, "nordic": None}
    assert statements.positions(-rising)["debtors"].holds is False
