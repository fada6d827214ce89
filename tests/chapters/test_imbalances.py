import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.build import edition
from debtbook.contents import default_parameters
from debtbook.data import load
from debtbook.errors import DebtbookError
from debtbook.exhibits.results import recorded
from debtbook.exhibits.text import number
from debtbook.lesson import Lesson
from debtbook.papers.imbalances import design
from tests.chapters.pages import result, shown, words

REPLICATION_ONLY = ("How close can we get", "The years that were forecast", "Recorded from the q")


def cell(page, exhibit, row, column):
    found = result(page, exhibit, row, column)
    return float(found["replicated"] or found["stand_in"])


def on_record(column):
    rows = recorded("imbalances", "archive").cells_of("table-1")
    return next(
        float(r["replicated"]) for r in rows if (r["row"], r["column"]) == ("response", column)
    )


def test_a_file_of_three_countries_without_exchange_rates_at_another_split(tmp_path):
    euro, data = ["FI", "ES", "PT"], load("imbalances")
    data.table.query("series != 'reer' and country in @euro").to_csv(
        tmp_path / "3.csv", index=False
    )
    page = edition("imbalances", data=tmp_path / "3.csv", quick=True, parameters={"split": 1995})

    x, debt = data.wide("net_exports", euro), -data.wide("current_account", euro).cumsum().shift()
    b = (400 * debt / data.wide("gdp_usd", euro)).loc["1981":"2017"]
    panel = pd.concat({code: pd.DataFrame({"x": x[code], "b": b[code]}) for code in euro})
    after = est.pooled_mean_group(panel, "x", ["b"], max_order=1, start=pd.Period("1995"))
    before = est.breitung(b.loc[:"1994"], lags=1, robust=True)

    assert cell(page, "table-1", "response", "EMU / after") == pytest.approx(after.params["b"])
    assert cell(page, "table-3", "lambda", "EMU / before") == pytest.approx(before.stat)
    assert f"before 1995 and {number(after.params['b'], 3)} afterwards" in words(page)
    assert [page.claims[key] for key in ("control", "divide", "flexibility")] == [None] * 3
    assert not [
        phrase for phrase in (*REPLICATION_ONLY, "line through the") if phrase in words(page)
    ]
    sound = f"The response from 1995 to 2017 is {number(after.params['b'], 3)} (95% bootstrap"
    assert sound in str(page.page_cells)
    assert "Not yet" not in words(page)
    assert not page.warnings


@pytest.mark.usefixtures("mirror")
def test_a_later_end_stops_there_and_leaves_the_first_period_alone():
    parameters = {"end": "2019Q4", "countries": ["IT", "ES", "PT", "GR"]}
    page = edition("imbalances", data="archive", quick=True, parameters=parameters)
    after = cell(page, "table-1", "response", "EMU / after")

    before = cell(page, "table-1", "response", "South / before")
    assert before == pytest.approx(on_record("South / before"), rel=1e-5)
    assert cell(page, "table-1", "observations", "EMU / after") == 4 * 4 * 23
    assert f"from 1997 to 2019Q4 is {number(after, 3)}" in words(page)
    assert not [phrase for phrase in (*REPLICATION_ONLY, "2020Q2") if phrase in words(page)]
    assert page.claims["divide"] is None
    assert not page.warnings


@pytest.mark.usefixtures("mirror")
def test_the_command_for_the_authors_edition_scores_it_as_a_replication(tmp_path):
    stocks = load("imbalances", "archive").wide("net_foreign_assets").loc[:"2007"]
    rows = (2 * stocks).stack().rename_axis(["year", "country"]).rename("net_foreign_assets")
    rows.swaplevel().to_csv(tmp_path / "ewn2007.csv")
    options = {"update": [tmp_path / "ewn2007.csv"], "parameters": {"end": "2011Q2"}}
    page = edition("imbalances", data="archive", quick=True, **options)

    # Twice the debt halves each response.
    after = cell(page, "table-1", "response", "EMU / after")
    assert after == pytest.approx(on_record("EMU / after") / 2, rel=1e-4)
    assert set(page.results["comparison"]) == {"replication"}
    assert {"ladder", "reconstruction", "orders", "causes"} <= set(shown(page))
    assert not page.warnings


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"end": "2001"}, "too short to split in 1997"),
        ({"stocks": "extrapolated"}, "Use auto, cumulated"),
        ({"split": 97}, "97 is not a year"),
        ({"south": ["DE", "ES"]}, "but not in both"),
    ],
)
def test_what_cannot_be_estimated_is_refused_with_the_fix(changes, said):
    given = default_parameters("imbalances") | changes
    groups = [given[key] for key in ("countries", "north", "south")]
    page = Lesson("imbalances", given)
    with pytest.raises(DebtbookError, match=said):
        design.of_run(page, *groups, [given["split"]], given["stocks"], "first", True)
