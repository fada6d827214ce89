import re

import numpy as np
import pytest

from debtbook import estimators as est
from debtbook.build import edition
from debtbook.data import load
from debtbook.errors import DebtbookError
from debtbook.exhibits.answers import RIGHT
from debtbook.exhibits.results import recorded
from tests.chapters.pages import cell, result, shown, words
from tests.chapters.session import Session

PAPERS_OWN = "Maltese|The paper finds one|printed statistics|reconstruction|the paper's decision"


def trace_test(rates):
    return est.johansen(np.log(rates), diff_lags=2, deterministic="restricted constant")


def outputs(page, kind):
    every = (out for one in page.page_cells for out in one.get("outputs", []))
    return [out.get("data", {}).get(kind, "") for out in every]


def html(page, name):
    texts = outputs(page, "text/html")
    return next(text for text in texts if f'<figure class="db-exhibit" id="{name}"' in text)


def answers(page, question):
    rows = (row for row in page.report.results.checks if row["exhibit"] == "claim")
    return {row["key"]: row[question] for row in rows if row[question] != "not tested"}


def assert_is_clean(page):
    assert not page.warnings
    assert len(shown(page)) == len(set(shown(page)))
    assert outputs(page, "text/markdown").count(RIGHT) == 5
    assert not re.search(r"\bnan\b|n/a|of the [01] ", words(page))


def test_a_users_file_on_the_papers_sample_is_a_replication(tmp_path):
    data = load("enlargement")
    data.table.to_csv(tmp_path / "rates.csv", index=False)
    parameters = {"end": "2003-12"}
    page = edition("enlargement", data=tmp_path / "rates.csv", quick=True, parameters=parameters)
    dollars = data.wide("dollar_rate", ["CY", "CZ", "EE", "LT", "MT", "SK"])
    as_found = trace_test(dollars.mul(data.wide("euro_rate")["US"], axis=0).dropna())
    dollars.loc["1997-05", "MT"] = 1 / 2.6171
    mended = trace_test(dollars.mul(data.wide("euro_rate")["US"], axis=0).dropna())

    assert set(page.results["comparison"]) == {"replication"}
    assert cell(page, "table-2", "6", "nominal") == pytest.approx(as_found.trace[0], rel=1e-5)
    assert f"With 2.6171 the trace statistic is {mended.trace[0]:.1f}" in words(page)
    assert "only an inference" in words(page)
    assert "chooses rank 0 for nominal exchange rates" in words(page)
    assert "long-term interest rates they show one only if the walks have no drift" in words(page)
    assert "left out Hungary and Poland as stationary" in words(page)
    assert {key for key, holds in page.claims.items() if holds is not None} == {"nominal"}
    assert answers(page, "sound") == {"nominal": "inconclusive"}
    assert answers(page, "to_date") == {"nominal": "does not apply", "fiscal": "inconclusive"}
    assert all("<img" in html(page, f"figure-{number}") for number in range(1, 6))
    assert_is_clean(page)


def test_fewer_countries_test_no_claim_and_are_not_set_against_the_papers_systems():
    page = edition("enlargement", quick=True, parameters={"countries": "CZ,HU,PL,SK,FR,DE"})

    assert set(page.claims.values()) == {None}
    assert answers(page, "sound") == {}
    assert {row["outcome"] for row in page.report.results.checks} == {"not tested"}
    assert set(page.results.query("exhibit != 'table-1'")["verdict"]) <= {"not computed", ""}
    assert result(page, "table-2", "2", "nominal")["stand_in"] != ""
    assert result(page, "table-1", "Czech Republic", "nominal")["replicated"] != ""
    assert not re.search(PAPERS_OWN, words(page))
    assert_is_clean(page)


def test_a_later_sample_explains_where_each_system_ends(mirror):
    parameters = {"start": "2004-01", "end": "2019-12"}
    page = edition("enlargement", data="archive", quick=True, parameters=parameters)
    test = trace_test(
        load("enlargement").wide("euro_rate", ["CY", "CZ", "MT", "SK"])["2004":"2007"]
    )

    assert f"The first statistic is {test.trace[0]:.2f}" in words(page)
    assert "stop at no relations, which leaves four common trends" in words(page)
    assert "Left out as fixed: Estonia and Lithuania. The sample ends in 2007-12" in words(page)
    assert "a yield falls to zero or below, and has no logarithm" in words(page)
    assert (page.claims["nominal"], page.claims["fiscal"]) == (None, None)
    assert not re.search(f"{PAPERS_OWN}|later endings", words(page))
    assert_is_clean(page)


def test_a_file_with_three_floating_currencies_and_nothing_else(tmp_path):
    table = load("enlargement").table.query("series == 'euro_rate' and country in ('CZ','HU','PL')")
    table.to_csv(tmp_path / "rates.csv", index=False)
    page = edition("enlargement", data=tmp_path / "rates.csv", quick=True)
    test = trace_test(load("enlargement").wide("euro_rate", ["CZ", "HU", "PL"]))

    assert f"The first statistic is {test.trace[0]:.2f}" in words(page)
    assert "so we take the Czech Republic, Hungary and Poland" in words(page)
    assert set(page.claims.values()) == {None}
    assert_is_clean(page)


def test_too_short_a_sample_is_refused():
    with pytest.raises(DebtbookError, match="a sample of four years or more"):
        Session("enlargement", quick=True, start="2002-01").run(stop=3)


def test_the_archives_record_judges_each_series_that_covers_the_sample():
    record = recorded("enlargement", "archive")
    late = [row for row in record.cells_of("table-1") if row["column"] in ("long_rate", "gdp")]
    assert [row["row"] for row in late if row["replicated"]] == ["France"] * 2 + ["Germany"] * 2
    claims = record.checks_of("claim")
    assert [claims[key]["outcome"] for key in ("inflation", "drivers")] == ["holds"] * 2
    sound = [claims[key]["sound"] for key in ("inflation", "real", "drivers", "gdp")]
    assert sound == ["holds", "inconclusive", "inconclusive", "not tested"]
