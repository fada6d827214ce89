"""Providers that fail, in part or for a while, and FRED's two ways in."""

import json
from datetime import UTC, datetime

import pytest

from debtbook.data import load
from debtbook.data.providers import fetching
from debtbook.errors import DebtbookError
from tests.books import edit, files_in
from tests.data.loopback import Answer, reply, request_path

DEBT = '[series.debt]\nprovider = "eurostat"\nkey = "debt"\n'
GDP = '[series.gdp]\nprovider = "imf"\nkey = "gdp"\n'
PRICES = '[series.prices]\nprovider = "fred"\nkey = "CPI"\n'
DEBT_PATH, GDP_PATH = request_path("eurostat", "debt"), request_path("imf", "gdp")
HEADER = "COUNTRY,TIME_PERIOD,OBS_VALUE\n"
SECRET = "0123456789abcdef0123456789abcdef"
API_PATH = f"/fred/series/observations?series_id=CPI&file_type=json&api_key={SECRET}"


@pytest.fixture
def fetch(book, server, cache, table):
    server.serve(DEBT_PATH, reply("eurostat", "debt", table))

    def load_latest(plan):
        (book / "providers" / "toy.toml").write_text(plan)
        return load("toy", "latest")

    return load_latest


@pytest.fixture
def all_required(book):
    edit(book / "series" / "toy.toml", "required = false", "required = true")


@pytest.mark.parametrize("older", ["", 'older = "bundled"\n'])
@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (HEADER, "no observations"),
        ("<html><body>", "an HTML page"),
        (Answer(status=404), "404"),
        (Answer(status=403), "403"),
        (Answer(status=503), "503"),
        (HEADER + "DEU,2005,2e12\n", "wrong unit"),
    ],
)
def test_an_optional_series_fails_with_a_warning_and_keeps_its_history(
    fetch, server, book, answer, cause, older
):
    (book / "toy.csv").write_text((book / "toy.csv").read_text() + "gdp,DE,2004,2000\n")
    server.serve(GDP_PATH, answer)
    data = fetch(DEBT + GDP + older)
    assert data.table.query("series == 'gdp'")["value"].tolist() == [2000] * bool(older)
    assert ("has only older data for gdp" if older else "runs without gdp") in data.notes[0]
    assert cause in data.notes[0]
    assert load("toy", data.saved_at).notes == data.notes


def test_a_silent_provider_is_not_waited_for_again(fetch, server, monkeypatch):
    monkeypatch.setenv("DEBTBOOK_TIMEOUT", "0.3")
    server.serve(GDP_PATH, Answer(silent=True))
    data = fetch(DEBT + GDP + PRICES.replace("fred", "imf"))
    assert "runs without gdp, prices" in data.notes[0]
    assert "timed out" in data.notes[0]
    assert set(server.asked) == {DEBT_PATH, GDP_PATH}


def test_a_time_out_is_not_blamed_on_the_key(fetch, server, monkeypatch):
    monkeypatch.setenv("DEBTBOOK_TIMEOUT", "0.05")
    server.serve(DEBT_PATH, Answer(silent=True))
    with pytest.raises(DebtbookError, match="timed out") as caught:
        fetch(DEBT)
    assert "toy.toml" not in str(caught.value)


@pytest.mark.parametrize(("hour", "downloads"), [(12, 1), (14, 2)])
def test_a_second_try_asks_only_for_what_is_missing(
    fetch, server, book, cache, monkeypatch, hour, downloads
):
    edit(book / "series" / "toy.toml", 'frequency = "Y"\nrequired = false', 'frequency = "Y"')
    with pytest.raises(DebtbookError, match="404"):
        fetch(DEBT + GDP)
    assert not (cache / "snapshots").exists()
    server.serve(GDP_PATH, HEADER + "".join(f"DEU,{year},2000\n" for year in range(1995, 2007)))
    monkeypatch.setattr(fetching, "_now", lambda: datetime(2007, 7, 15, hour, 30, tzinfo=UTC))
    assert fetch(DEBT + GDP).has("debt", "gdp")
    assert server.asked.count(DEBT_PATH) == downloads
    fetch(DEBT + GDP)
    assert server.asked.count(DEBT_PATH) == downloads + 1


def test_a_fallback_formula_is_used_said_and_repeated(fetch, server):
    server.serve(GDP_PATH, HEADER)
    server.serve(request_path("imf", "AUT+DEU+GRC.share"), HEADER + "DEU,2005,25\n")
    server.serve(request_path("imf", "total"), HEADER + "DEU,2005,8000\n")
    fallback = 'fallback = { key = "{countries}.share", times = "total", scale = 0.01 }'
    data = fetch(DEBT + GDP + f"scale = 7\n{fallback}\n")
    assert data.wide("gdp")["DE"].tolist() == [2000]
    assert "gdp is made from AUT+DEU+GRC.share and total instead" in data.notes[0]
    assert load("toy", data.saved_at).to_csv() == data.to_csv()


def test_a_countrys_early_values_can_be_distrusted(fetch):
    wide = fetch(DEBT + 'starts = { GR = "2001" }\n').wide("debt")
    assert [str(wide[code].first_valid_index()) for code in ("DE", "GR")] == ["2000Q1", "2001Q1"]


def test_fred_alone_gets_the_default_user_agent(fetch, server):
    fetch(DEBT + PRICES)
    assert [agent.split("/")[0] for agent in server.agents] == ["debtbook", "python-requests"]


def test_freds_api_is_used_with_a_key_that_is_never_shown(
    fetch, server, cache, monkeypatch, capsys
):
    monkeypatch.setenv("FRED_API_KEY", SECRET)
    values = {"2007-04-01": ".", "2007-05-01": "206.7", "2007-06-01": "207.2"}
    observations = [{"date": day, "value": value} for day, value in values.items()]
    server.serve(API_PATH, json.dumps({"echo": SECRET, "count": 3, "observations": observations}))
    data = fetch(DEBT + PRICES + GDP)
    assert data.wide("prices")["US"].tolist() == [206.7, 207.2]
    assert [path for path in server.asked if SECRET in path] == [API_PATH]
    assert SECRET not in repr((files_in(cache), data.notes, capsys.readouterr()))
    monkeypatch.delenv("FRED_API_KEY")
    assert load("toy", data.saved_at).to_csv() == data.to_csv()


@pytest.mark.usefixtures("all_required")
@pytest.mark.parametrize(
    "answer",
    [
        Answer(status=400),
        Answer(status=302, headers={"Location": f"nowhere:?api_key={SECRET}"}),
        json.dumps({"error_message": SECRET}),
        f"{SECRET},is unknown\n",
    ],
)
def test_no_error_holds_the_key(fetch, server, monkeypatch, answer):
    monkeypatch.setenv("FRED_API_KEY", SECRET)
    server.serve(API_PATH, answer)
    with pytest.raises(DebtbookError, match="Check FRED_API_KEY") as caught:
        fetch(PRICES + DEBT + GDP)
    assert SECRET not in str(caught.value)
