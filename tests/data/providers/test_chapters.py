"""Each chapter's keys, against providers that answer with the book's own observations."""

import shutil
from datetime import UTC, datetime

import pandas as pd
import pytest

from debtbook.build import run_chapter
from debtbook.data import has_archive, load
from debtbook.data.dataset import from_wide
from debtbook.data.providers import fetching
from debtbook.data.providers.plan import planned
from debtbook.data.series import declared
from debtbook.paths import data_root
from tests.books import files_in
from tests.data.loopback import reply, request_path, serve_chapter

CHAPTERS = sorted(path.stem for path in data_root().glob("*.csv"))


@pytest.mark.parametrize("source", ["bundled", "archive"])
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_latest(chapter, source, server, request, monkeypatch, tmp_path):
    if source == "bundled":
        monkeypatch.setattr(fetching, "has_archive", lambda _: False)
    elif has_archive(chapter):
        request.getfixturevalue("mirror")
    else:
        pytest.skip("the archive is the bundled data")
    monkeypatch.setattr(fetching, "_now", lambda: datetime(2100, 1, 1, tzinfo=UTC))
    table, plan = load(chapter, source).table, planned(declared(chapter))
    # An archive may hold another series in the place of a required one.
    bundled, series = load(chapter).table, declared(chapter).series
    lacking = [name for name in plan if series[name].required and name not in set(table["series"])]
    served = [name for name, entry in plan.items() if entry.provider or entry.older == source]
    table = pd.concat(
        [table[table["series"].isin(served)], bundled[bundled["series"].isin(lacking)]]
    )
    serve_chapter(server, chapter, table)

    data = load(chapter, "latest")

    both = table.merge(data.table, on=["series", "country", "period"], how="left")
    pd.testing.assert_series_equal(both["value_x"], both["value_y"], check_names=False)
    assert not any(str(tmp_path) in text for text in (data.label, *data.notes))


def test_a_run_on_the_latest_data_is_repeated_from_its_saved_downloads(
    server, cache, monkeypatch, tmp_path, capsys
):
    monkeypatch.setattr(fetching, "_now", lambda: datetime(2030, 1, 1, tzinfo=UTC))
    serve_chapter(server, "contagion", load("contagion").table)
    options = {"quick": True, "parameters": {"end": "2013Q4", "countries": "DE,FR,IT,ES"}}
    page = run_chapter("contagion", data="latest", out=tmp_path / "out", **options)
    assert "as of 1 January 2030" in page.read_text(encoding="utf-8")

    server.answers.clear()
    (saved,) = {file.parent for file in cache.rglob("snapshot.json")}
    said = capsys.readouterr().err
    assert f"--data {saved} repeats this run offline" in said
    before = files_in(tmp_path / "out" / "results")
    shutil.rmtree(tmp_path / "out" / "results")
    run_chapter("contagion", data=saved, out=tmp_path / "out", **options)
    # It is known to be the same run only if its data, labels and parameters are all the same.
    assert "contagion: unchanged" in capsys.readouterr().err
    assert files_in(tmp_path / "out" / "results") == before


def test_imbalances_does_without_bca_and_greek_gdp_in_ecu(server, cache, monkeypatch):
    monkeypatch.setattr(fetching, "has_archive", lambda _: False)
    monkeypatch.setattr(fetching, "_now", lambda: datetime(2100, 1, 1, tzinfo=UTC))
    data, plan = load("imbalances"), planned(declared("imbalances"))
    quarters = pd.period_range("1995Q1", "2005Q4", freq="Q")
    greek = from_wide("gdp_quarterly", pd.DataFrame({"GR": 150.0}, quarters))
    serve_chapter(server, "imbalances", pd.concat([data.table, greek]))
    balance = plan["current_account"]
    server.serve(request_path("imf", balance.key), "COUNTRY,TIME_PERIOD,OBS_VALUE\n")
    share = from_wide("share", 100 * data.wide("current_account") / data.wide("gdp_usd"))
    server.serve(request_path("imf", balance.fallback["key"]), reply("imf", "WEO", share))

    latest = load("imbalances", "latest")

    pd.testing.assert_frame_equal(latest.wide("current_account"), data.wide("current_account"))
    assert "BCA_NGDPD" in " ".join(latest.notes)
    assert str(latest.wide("gdp_quarterly").index[0]) == "2001Q1"
