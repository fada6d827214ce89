import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.vector_ar.vecm import coint_johansen

from debtbook.build import edition
from debtbook.data import load
from debtbook.errors import DebtbookError
from debtbook.exhibits.answers import RIGHT
from debtbook.exhibits.causes import count_causes, is_match
from debtbook.exhibits.results import recorded
from tests.chapters.pages import cell, shown, words
from tests.chapters.session import Session


def test_the_paper_reproduces_on_its_vintage():
    archive, bundled = recorded("liabilities", "archive"), recorded("liabilities", "bundled")
    assert {row["outcome"] for row in archive.checks_of("claim").values()} == {"holds"}
    assert archive.checks_of("claim")["rank"]["sound"] == "holds"
    assert bundled.checks_of("claim")["rank"]["sound"] == "inconclusive"
    assert sum(map(is_match, archive.cells)) >= 380
    assert sum(map(is_match, bundled.cells)) >= 260
    assert all(row["replicated"] for row in archive.cells + bundled.cells)
    assert count_causes(bundled.cells)["vintage"] > 100


def test_the_budget_claim_needs_the_bootstrap_to_agree():
    record = recorded("liabilities", "bundled")
    sums = {row["column"]: float(row["replicated"]) for row in record.cells if row["row"] == "sum"}
    assert sums["asymptotic p"] < 0.05 < sums["bootstrap p"]
    assert record.checks_of("claim")["budget"]["outcome"] == "does not hold"


def test_a_student_who_changes_a_lag_changes_table_sentence_and_verdicts():
    session = Session("liabilities", quick=True)
    table_2 = next(at for at, one in enumerate(session.cells) if '"table-2"' in one.source)
    session.run(stop=table_2 + 1)
    assert 'aria-label="close"' in session.html("table-2")
    assert "one relation, as in the paper" in session.text

    # The page is not opened again, and the parameters cell has put quick back to its default.
    session.names |= {"lags": 1, "quick": False}
    session.run(start=1)
    trace = f"{coint_johansen(session['x'], 0, 1).lr1[0]:.3f}"
    assert trace not in session.html("table-2") + session.text
    assert f"{session['tests'].trace[0]:.3f}" in session.html("table-2")
    assert f"is {session['tests'].trace[0]:.3f} (p" in session.text
    assert "finds two relations" in session.text
    assert 'aria-label="close"' not in session.html("table-2")
    assert "What changed" in session.html("summary")
    assert session["shocks"].draws == 199
    assert session.text.count(RIGHT) == 6


def test_a_later_sample_leaves_out_what_concerns_the_papers_numbers():
    page = edition("liabilities", quick=True, parameters={"start": "1985Q1", "end": "2019Q4"})
    beta_z, beta_d = (cell(page, "table-3", "beta", f"beta {name}") for name in "zd")

    assert f"$\\beta$ = (1, {beta_z:.2f}, {beta_d:.3f})".replace("-", "−") in words(page)
    assert set(page.results["comparison"]) == {"change"}
    assert set(page.results["cause"]) == {""}
    assert page.report.results.reconstruction is None
    assert not {"ladder", "bartlett", "reconstruction", "causes", "vintages"} & set(shown(page))
    for phrase in "How close can we get", "Bartlett factor", "The paper prints", "Revisions":
        assert phrase not in words(page)
    debtor = page.report.results.checks_of("figure-1")["debtor"]
    for claim in page.report.results.checks_of("claim").values():
        assert claim["sound_evidence"]
        assert claim["to_date_evidence"].startswith("1985Q1 to 2022Q2")
    assert debtor["outcome"] == "not tested"
    assert "positive throughout" in debtor["evidence"]
    assert not page.warnings


def test_a_file_without_bopbca_or_nominal_series_is_scored_on_netfi(tmp_path):
    data = load("liabilities")
    rows = data.table.query("series not in ('gdp', 'gpdi', 'gce', 'bopbca')")
    rows.to_csv(tmp_path / "us.csv", index=False)
    page = edition("liabilities", data=tmp_path / "us.csv", quick=True, parameters={"end": "2002"})

    names = ["gdpc1", "gpdic1", "cbic1", "gcec1", "pcnd", "pcesv", "pcdg", "pcectpi", "netfi"]
    us, prices = data.country("US", names), data.wide("pcectpi")["US"] / 100
    people = data.wide("pop")["US"].groupby(lambda month: month.asfreq("Q")).last()
    billions = {
        "c": (us.pcnd + us.pcesv) / prices,
        "z": us.gdpc1 - us.gpdic1 - us.cbic1 - us.pcdg / prices - us.gcec1,
        "d": -us.netfi["1960":].cumsum() / 4 / prices * prices["1996":"1996"].mean(),
    }
    dollars = 1e6 * pd.DataFrame(billions).div(people, axis=0) + [0, 0, 1000]
    x = np.log(dollars["1963":"2002"])
    assert cell(page, "table-2", "trace", "r=0") == pytest.approx(coint_johansen(x, 0, 1).lr1[0])
    assert set(page.results["comparison"]) == {"replication"}
    assert (page.results["verdict"] == "not computed").sum() == 80
    assert "lack the paper's series, BOPBCA" in words(page)
    assert "keep their own base" in words(page)
    assert "ladder" in shown(page)
    assert len(shown(page)) == len(set(shown(page)))
    assert not page.warnings


def test_annual_rates_give_the_ladders_first_step():
    session = Session("liabilities", annual_rates=True, quick=True).run(stop=3)
    first_step = recorded("liabilities", "bundled").kept["ladder"][0]
    trace = coint_johansen(session["x"], 0, 1).lr1[0]
    assert trace == pytest.approx(float(first_step["Trace"])) == pytest.approx(31.273319)


@pytest.mark.parametrize(
    ("parameters", "said"),
    [
        ({"start": "1995Q1"}, "at least 60 quarters"),
        ({"shift": 500}, r"Use a shift above 6\d\d"),
        ({"lags": 0}, "Use 1 or more"),
    ],
)
def test_what_cannot_be_estimated_is_refused_with_the_fix(parameters, said):
    with pytest.raises(DebtbookError, match=said):
        Session("liabilities", **parameters).run(stop=3)
