from pathlib import Path

import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.build import edition
from debtbook.data import load
from debtbook.data.countries import country_name
from debtbook.exhibits.answers import RIGHT
from debtbook.exhibits.causes import is_match
from tests.chapters.pages import shown, words

CASES = Path(__file__).parents[1] / "papers" / "contagion" / "cases"
ON_THE_PAPER = {"readings", "fit", "shift", "implied", "ladder", "reconstruction", "causes"}


def column(page, table, name, field="replicated"):
    rows = page.results.query("exhibit == @table and column == @name and replicated != ''")
    return rows.set_index("row")[field]


def significant(page):
    psi, error = (
        column(page, "table-4", "contagion", field).astype(float)
        for field in ("replicated", "replicated_se")
    )
    return (psi > 1.96 * error).sum()


def assert_sound(page):
    """No warning, every solution passes its check, and a rerun keeps off the paper's numbers."""
    outputs = [out.get("data", {}) for cell in page.cells for out in cell.get("outputs", [])]
    assert sum(RIGHT in out.get("text/markdown", "") for out in outputs) == 5
    assert not page.warnings
    assert "n/a" not in words(page).split()
    if not page.report.run.replication:
        assert ON_THE_PAPER.isdisjoint(shown(page))
        for phrase in ("in the paper.", "in the paper it", "the printed ones", "against its"):
            assert phrase not in words(page).lower()


def test_a_file_on_the_papers_sample_is_a_replication(tmp_path):
    rows = load("contagion").table
    poland = rows.query("country == 'SK'").assign(country="PL")
    rows = pd.concat([rows, poland], ignore_index=True).query("period < '2015'")
    old_layout = {
        "TIME": rows.period,
        "GEO": rows.country.map(country_name),
        "UNIT": "Percentage of gross domestic product (GDP)",
        "SECTOR": "General government",
        "INDIC_NA": "Government consolidated gross debt",
        "Value": rows.value,
    }
    pd.DataFrame(old_layout).to_csv(file := tmp_path / "gov_q_ggdebt_1_Data.csv", index=False)
    page = edition("contagion", data=file, quick=True, parameters={"end": "2012Q1"})
    ours = column(page, "table-4", "contagion").astype(float)
    printed = column(page, "table-4", "contagion", "published").astype(float)
    main, best = page.report.results, page.report.results.reconstruction

    assert page.report.run.replication
    assert set(shown(page)) >= ON_THE_PAPER
    assert [sum(map(is_match, run.cells)) for run in (main, best)] == [310, 383]
    assert ours.corr(printed) > 0.9
    assert [key for key, holds in page.claims.items() if not holds] == [
        "breaks", "third_break", "residuals",
    ]  # fmt: skip
    for sentence in (
        f"significant at 5% for {significant(page)} of the 17 countries",
        f"The median coefficient means {100 * ours.median():.1f} points",
        "agree with the filter's to five decimals",
        "Rounded as the paper rounds, that is 91, against its 85",
        "rejects for 1 of the 17 countries: Ireland. So what it found was mostly the seasons",
        "cannot come from the paper's equation on these data",
        "the *first* quarter of the new regime",
        "This is the result's weak point",
        "the finding depends on the early years",
        "We have not tried that address",
        "survives a sound test of their own model",
    ):
        assert sentence in words(page)
    assert "model-transcribed" not in words(page)
    assert any("also hold Poland" in note for note in page.report.run.notes)
    assert_sound(page)


def test_five_countries_test_only_the_claims_that_they_can():
    page = edition("contagion", quick=True, parameters={"countries": "GR,IE,IT,PT,ES"})
    rho = page.results.query("exhibit == 'table-5' and replicated != ''").replicated.astype(float)

    assert -rho.min() > rho.max()
    assert f"The strongest, −{-rho.min():.2f}, is" in words(page)
    assert "it is always 4 of the remaining 4" in words(page)
    assert "model-transcribed" in words(page)
    assert page.claims["luxembourg"] is None
    assert page.report.run.notes == []
    assert_sound(page)


def test_given_dates_and_a_later_end_reach_the_model_and_the_long_crisis_is_owned_up_to():
    dates = {code: ["2008Q3", "2019Q4"] for code in ("FR", "DE", "IT")} | {"ES": ["2013Q4"]}
    parameters = {
        "countries": list(dates),
        "break_dates": dates,
        "start": "2007Q1",
        "end": "2025Q4",
    }
    page = edition("contagion", quick=True, parameters=parameters)
    debt = load("contagion").wide("debt", list(dates)).loc["2007Q1":"2025Q4"] / 100
    rising = {
        code: est.breaking_trend(debt[code], dates[code]).rising(start="2007Q4") for code in dates
    }
    expected = est.contagion_model(debt, pd.DataFrame(rising), starts=5).params["contagion"]

    ours = column(page, "table-4", "contagion").astype(float)
    assert ours.to_dict() == pytest.approx(expected.to_dict(), rel=1e-4)
    assert "this run uses the dates that you gave" in words(page)
    assert '"the crisis" lasts 18 years' in words(page)
    assert_sound(page)


def test_a_users_own_countries_are_members_throughout():
    file, countries = CASES / "other-countries" / "debt.csv", ["BR", "CL", "MX", "PE"]
    page = edition("contagion", data=file, quick=True, parameters={"countries": countries})

    assert list(column(page, "table-4", "loading").index) == countries
    assert "counts Brazil, Chile, Mexico and Peru, outside the euro area" in words(page)
    assert any("as members throughout" in note for note in page.report.run.notes)
    assert set(page.claims.values()) == {None}
    assert f"significant at 5% for {significant(page)} of the 4 countries" in words(page)
    assert "sturdy" not in words(page)
    assert "weak point" not in words(page)
    assert "These data do not allow both steps around 2020Q1" in words(page)
    assert_sound(page)
