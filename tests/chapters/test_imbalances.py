import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.build import edition
from debtbook.data import load
from debtbook.errors import DebtbookError
from debtbook.exhibits.text import number
from tests.chapters.pages import result, words


def cell(page, exhibit, row, column):
    found = result(page, exhibit, row, column)
    return float(found["replicated"] or found["stand_in"])


def stand_in(codes):
    """The two ratios of the bundled data, built without the chapter's code."""
    data = load("imbalances")
    debt = -data.wide("current_account", codes).cumsum().shift()
    ratio = (100 * debt / data.wide("gdp_usd", codes)).loc["1981":"2011"]
    return data.wide("net_exports", codes).loc["1981":"2011"], ratio


def test_fewer_countries_and_another_split():
    euro = ["DE", "FI", "ES", "PT"]
    page = edition("imbalances", quick=True, parameters={"countries": euro, "split": 1995})
    x, b = stand_in(euro)
    panel = pd.concat({code: pd.DataFrame({"x": x[code], "b": b[code]}) for code in euro})
    after = est.pooled_mean_group(panel, "x", ["b"], max_order=1, start=pd.Period("1995"))
    before = est.breitung(b.loc[:"1994"], lags=1, robust=True)

    assert cell(page, "table-1", "response", "EMU / after") == pytest.approx(after.params["b"])
    assert cell(page, "table-3", "lambda", "EMU / before") == pytest.approx(before.stat)
    assert f"before 1995 and {number(after.params['b'], 3)} afterwards" in words(page)
    assert (page.claims["control"], page.claims["divide"]) == (None, None)
    assert "recorded" not in words(page)
    assert not page.warnings


def test_a_file_without_optional_series_in_which_the_response_flips(tmp_path):
    table = load("imbalances").table.query("series != 'reer' and country in ['DE', 'FR', 'ES']")
    table.loc[table["series"] == "net_exports", "value"] *= -1
    table.to_csv(tmp_path / "mirrored.csv", index=False)
    page = edition("imbalances", data=tmp_path / "mirrored.csv", quick=True)
    whole = cell(page, "table-1", "response", "EMU / whole")

    assert whole < 0
    assert f"end up {-10 * whole:.2f} points lower" in words(page)
    assert (page.claims["response"], page.claims["flexibility"]) == (False, None)
    assert "curves tilt" not in words(page)
    assert not page.warnings


@pytest.mark.usefixtures("mirror")
def test_the_longest_quarterly_sample_uses_published_stocks():
    parameters = {"end": "last", "countries": ["DE", "NL", "ES", "GR"]}
    page = edition("imbalances", data="archive", quick=True, parameters=parameters)
    after = cell(page, "table-1", "response", "EMU / after")
    quarters = len(pd.period_range("1997Q1", "2020Q2", freq="Q"))

    assert cell(page, "table-1", "observations", "EMU / after") == 4 * quarters
    assert "uses the newer stocks" in words(page)
    assert "is a forecast, which knows" not in words(page)
    assert f"from 1997 to 2020Q2 is {number(after, 3)}" in words(page)
    assert not page.warnings


def test_a_sample_that_ends_soon_after_the_split_is_refused():
    with pytest.raises(DebtbookError, match="too short to split in 1997"):
        edition("imbalances", quick=True, parameters={"end": "2001"})
