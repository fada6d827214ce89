import hashlib
import json
import pickle
import shutil
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from debtbook.data import load
from debtbook.data.dataset import from_wide
from debtbook.data.providers import fetching, pace
from debtbook.data.providers.services import SERVICES, Service
from debtbook.errors import DebtbookError
from tests.data.loopback import Answer, reply, request_path

DEBT = '[series.debt]\nprovider = "eurostat"\nkey = "debt/Q.{countries}"\n'
DEBT_KEY = "debt/Q.AT+DE+EL"
DEBT_PATH = request_path("eurostat", DEBT_KEY)
GDP = '[series.gdp]\nprovider = "ameco"\nkey = "gdp"\n'
HEADER = "DATAFLOW,geo,TIME_PERIOD,OBS_VALUE\n"
FROZEN = Path(__file__).parents[1] / "frozen" / "snapshot-1"


@pytest.fixture
def fetch(book, server, cache, debt):
    """Load the toy chapter from the loopback providers, with more lines in its plan."""

    def load_latest(plan="", wide=debt, answer=None, **options):
        (book / "providers" / "toy.toml").write_text(DEBT + plan)
        server.serve(DEBT_PATH, answer or reply("eurostat", DEBT_KEY, from_wide("debt", wide)))
        return load("toy", "latest", **options)

    return load_latest


def serve_ameco(server, key, *rows, header="REF_AREA,TIME_PERIOD,OBS_VALUE"):
    server.serve(request_path("ameco", key), "\n".join([header, *rows, ""]))


def years(data, country="DE"):
    return data.wide("gdp")[country].rename(index=str).to_dict()


def test_a_fetch_is_saved_with_address_date_and_hash(fetch, server, table, capsys):
    data = fetch()
    assert_frame_equal(data.table, table)
    assert (data.source, data.notes) == ("latest", ())
    assert data.label == "the data of Eurostat, as of 15 July 2007"
    [record] = json.loads((data.saved_at / "snapshot.json").read_text())["files"]
    content = (data.saved_at / record["file"]).read_bytes()
    assert record["address"] == server.url + DEBT_PATH
    assert record["date"] == "2007-07-15T12:00:00+00:00"
    assert record["sha256"] == hashlib.sha256(content).hexdigest()
    assert pickle.loads(pickle.dumps(data)).saved_at == data.saved_at
    assert capsys.readouterr().out == ""


def test_a_snapshot_repeats_the_run_whatever_the_book_has_become(fetch, book, server, debt, table):
    first = fetch('older = "bundled"\nsplice = "ratio"\n', debt[4:] * 1.1)
    (book / "providers" / "toy.toml").unlink()
    table.assign(value=table["value"] + 1).to_csv(book / "toy.csv", index=False)
    again = load("toy", shutil.move(first.saved_at, book / "kept"))
    assert (again.to_csv(), again.label, again.notes) == (first.to_csv(), first.label, first.notes)
    assert_frame_equal(again.joins, first.joins)
    assert len(server.asked) == 1


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("<!DOCTYPE html>\n<html>Maintenance</html>", "an HTML page"),
        ('<?xml version="1.0"?><queued><id>1</id></queued>', "an XML message"),
        ("<env:Envelope>\n<queued/></env:Envelope>", "an XML message"),
        (Answer(""), "is empty"),
        (HEADER, "no observations"),
        ("NoRecordsFound", "not the expected table"),
        (HEADER + "d,AT,2000-Q1,60\nd,AT,20", "row 3 has 3 of 4 cells"),
        (Answer(HEADER + "d,AT,2000-Q1,60.25\n", cut=3), "cut short"),
        (Answer(HEADER + "d,AT,2000-Q1,60.25\n", cut=3, framed=False), "was cut"),
        (HEADER + "d,AT,2000-Q1,60\nd,AT,2000-Q1,9000\n", "conflicting duplicates"),
        (HEADER + "d,AT,2000,60\n", "quarterly values are needed"),
        (HEADER + "d,AT,2000-Q1,sixty\n", "not a number"),
        (Answer(status=404), "404"),
    ],
)
def test_a_bad_reply_is_explained_and_replaces_nothing(fetch, cache, answer, cause):
    def saved():
        return {p: p.is_file() and p.read_bytes() for p in (cache / "snapshots").rglob("*")}

    fetch()
    before = saved()
    with pytest.raises(DebtbookError, match=cause) as caught:
        fetch(answer=answer)
    blames_the_key = "series.debt in data/providers/toy.toml" in str(caught.value)
    assert blames_the_key == (not getattr(answer, "cut", 0))
    assert saved() == before


def test_two_fetches_in_one_second_are_both_kept(fetch):
    assert [fetch().saved_at.name for _ in "12"] == ["2007-07-15T120000Z", "2007-07-15T120000Z-2"]


@pytest.mark.parametrize(
    ("method", "first_value"), [("ratio", 60.25 * 2), ("shift", 60.25 + 62.25), ("none", 60.25)]
)
def test_a_splice_reports_its_gap(fetch, debt, method, first_value):
    data = fetch(f'older = "bundled"\nsplice = "{method}"\n', debt[4:] * 2)
    assert data.wide("debt")["AT"].iloc[[0, 4]].tolist() == [first_value, 124.5]
    assert data.joins.iloc[0].tolist() == (
        ["debt", "AT", "2001Q1", 62.25, 124.5, 62.25, method, "the bundled data"]
    )
    assert f"AT 2001Q1 {'+100.0%' if method == 'ratio' else '+62.2'}" in data.notes[0]


def test_a_country_that_only_the_older_source_has_is_reported(fetch, debt):
    data = fetch('older = "bundled"\n', debt[["AT", "DE"]])
    assert data.notes == ("debt for GR is not updated: it comes whole from the bundled data.",)


@pytest.mark.parametrize(
    ("method", "west", "expected"),
    [
        ("ratio", ["D_W,1990,80", "D_W,1991,100"], {"1990": 120, "1991": 150}),
        ("none", ["D_W,1990,80"], {"1990": 80, "1991": 150}),
        ("ratio", ["D_W,1990,80"], {"1991": 150}),
    ],
)
def test_a_predecessor_supplies_history(fetch, server, method, west, expected):
    serve_ameco(server, "gdp", "DEU,1991,150", *west)
    data = fetch(GDP + f'predecessors = {{ DE = "D_W" }}\nsplice = "{method}"\n')
    assert years(data) == expected
    assert ("not spliced" in " ".join(data.notes)) == data.joins.empty == (len(expected) == 1)


def test_other_countries_are_kept_but_not_aggregates(fetch, debt):
    data = fetch(wide=debt.assign(LV=debt["AT"][:8], EA20=70))
    assert (data.wide("debt").columns.tolist(), data.notes) == (["AT", "DE", "GR", "LV"], ())


def test_a_formula(fetch, server):
    for key, value in ("gdp", 7), ("a", 5), ("b", 2), ("c", 4):
        serve_ameco(server, key, f"DEU,2005,{value}", f"DEU,2006,{value % 4}")
    assert years(fetch(GDP + 'plus = "a"\nminus = "b"\nover = "c"\nscale = 100\n')) == {"2005": 250}


@pytest.mark.parametrize(
    ("heading", "cells", "month", "last"),
    [
        ("OBS_STATUS", "A A A", 7, 2006),
        ("OBS_STATUS", "A A A", 3, 2005),
        ("OBS_FLAG", "p f f", 7, 2005),
        ("LATEST_ACTUAL_ANNUAL_DATA", "2005 2005 2005", 7, 2005),
        ("LAST UPDATE", "15/11/06_09:00 " * 3, 7, 2005),
    ],
)
def test_forecasts_are_dropped(fetch, server, monkeypatch, heading, cells, month, last):
    monkeypatch.setattr(fetching, "_now", lambda: datetime(2007, month, 15, tzinfo=UTC))
    rows = [f"DEU,{2005 + n},100,{cell.replace('_', ' ')}" for n, cell in enumerate(cells.split())]
    serve_ameco(server, "gdp", *rows, header=f"REF_AREA,TIME_PERIOD,OBS_VALUE,{heading}")
    data = fetch(GDP)
    assert max(years(data)) == str(last)
    assert f"gdp from {last + 1}" in " ".join(data.notes)


def test_a_stale_series_is_a_warning_unless_it_is_known_to_have_ended(fetch, debt):
    wide = debt.assign(GR=debt["GR"][:"2005Q4"])
    assert "debt is stale: it ends in 2005Q4 for GR." in fetch(wide=wide).notes[0]
    assert fetch('ended = ["GR"]\n', wide).notes == ()


def test_downloads_are_checked_like_files_and_kept_for_a_second_try(fetch, debt):
    with pytest.raises(DebtbookError, match=r"wrong unit.*saved in"):
        fetch(wide=debt / 100)
    with pytest.raises(DebtbookError, match="gap inside the sample") as caught:
        fetch(wide=debt.drop("2002Q1"))
    folder = str(caught.value).rpartition("saved in ")[2].removesuffix(".")
    assert load("toy", folder, start="2003").source == "latest"


def test_the_hourly_limit_counts_retries_and_outlives_the_run(fetch, server, monkeypatch):
    limited = Service(**vars(SERVICES["eurostat"]) | {"per_hour": 4})
    monkeypatch.setitem(SERVICES, "eurostat", limited)
    with pytest.raises(DebtbookError, match="503"):
        fetch(answer=Answer(status=503))
    fetch()
    with pytest.raises(DebtbookError, match="4 downloads an hour"):
        fetch()
    assert len(server.asked) == 4
    monkeypatch.setattr(pace, "HOUR", 0)
    assert fetch().source == "latest"


def test_requests_to_one_provider_are_spaced(cache, waits, monkeypatch):
    monkeypatch.setattr(pace, "SECONDS_BETWEEN", 1000)
    for name in "fred", "bis", "fred":
        pace.take_turn(SERVICES[name])
    assert len(waits) == 1


def test_one_provider_can_be_redirected(server, monkeypatch):
    monkeypatch.setenv("DEBTBOOK_PROVIDERS_FRED", f"{server.url}/elsewhere/")
    assert SERVICES["fred"].address("GDP") == f"{server.url}/elsewhere/fredgraph.csv?id=GDP"


@pytest.mark.parametrize("line", ['splice = "glue"', 'colour = "red"', 'scale = "much"'])
def test_a_mistake_in_the_plan_names_its_file(fetch, line):
    with pytest.raises(DebtbookError, match=r"data/providers/toy\.toml has a mistake"):
        fetch(line)


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("01-eurostat-debt.csv", "62.25", "62.5", "has changed since it was saved"),
        ("snapshot.json", '"version": 1', '"version": 2', "Upgrade debtbook"),
        ("snapshot.json", '"toy"', '"other"', "of the chapter 'other'"),
        ("snapshot.json", '"01-', '"../01-', "is damaged"),
        ("snapshot.json", '"01-', '"99-', "lacks 99-"),
        ("snapshot.json", "{", "", "is damaged"),
    ],
)
def test_an_altered_snapshot_is_refused(fetch, file, old, new, cause):
    path = fetch().saved_at / file
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(DebtbookError, match=cause):
        load("toy", path.parent)


def test_a_snapshot_of_version_1_stays_readable(book):
    """The frozen folder holds made-up numbers. Never regenerate it: users keep such folders."""
    data = load("toy", FROZEN)
    assert data.label == "the data of Eurostat and AMECO, as of 15 July 2007"
    assert data.wide("debt").loc[pd.Period("2000Q1")].tolist() == [61.25, 56.5, 99.75]
    assert years(data) == {"2004": 1000, "2005": 1250, "2006": 1500}
    assert data.joins["gap"].tolist() == [1, 1, 1, 250]
