"""Newer values laid over a source."""

import pandas as pd
import pytest

from debtbook.cli import main
from debtbook.data import load
from debtbook.data.reach import downloads, limit
from debtbook.data.series import declared
from debtbook.errors import DebtbookError
from debtbook.updates import revisions, updates_shown

VOLUMES = ["gdpc1", "gpdic1", "cbic1", "gcec1", "pcectpi"]


@pytest.fixture
def saved(tmp_path):
    def save(content, name="new.csv"):
        text = content if isinstance(content, str) else content.to_csv(index=False)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


@pytest.fixture(scope="module")
def accounts():
    return load("liabilities").table


def times(table, names, factor, since="0"):
    rows = table[table["series"].isin(names) & (table["period"] >= since)]
    return rows.assign(value=rows["value"] * factor)


def test_values_replace_and_extend_by_series_and_country(book, saved, debt):
    first = saved("period,DE\n2006Q3,70\n2006Q4,\n2007Q1,72\n", "debt.csv")
    second = saved("series,country,period,value\ndebt,DE,2007Q1,73\ngdp,AT,2005,250\n")
    data = load("toy", update=[first, second])
    expected = debt.reindex([*debt.index, "2007Q1"])
    expected.loc[["2006Q3", "2007Q1"], "DE"] = 70, 73
    pd.testing.assert_frame_equal(data.wide("debt").rename(index=str), expected, check_names=False)
    assert data.wide("gdp")["AT"].tolist() == [250]
    assert (data.source, data.base) == ("updated", "bundled")
    assert data.label == "the bundled data, updated from the file debt.csv, the file new.csv"
    assert revisions(data, declared("toy"))["revision"].tolist() == [1.5, 0]
    assert "limited by debt (AT, GR), which ends in 2006Q4" in limit(data, declared("toy"))


def test_an_update_goes_over_a_file_too(book, saved, table):
    data = load("toy", saved(table, "old.csv"), update=saved("period,AT\n2007Q1,75\n", "debt.csv"))
    assert (data.base, len(data.table)) == ("file", len(table) + 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("period,DE\n2008Q1,70\n2008Q2,71\n", "gap inside the sample.*2007Q1 to 2007Q4"),
        ("period,DE\n2006Q4,0.7\n2007Q1,0.71\n", "multiply them by 100"),
        ("observation_date,UNRATE\n2006-01-01,4\n2006-02-01,5\n", "none of.*It holds 'UNRATE'"),
    ],
)
def test_an_update_that_does_not_fit_is_refused(book, saved, text, cause):
    with pytest.raises(DebtbookError, match=cause):
        load("toy", update=saved(text, "new.csv" if "UNRATE" in text else "debt.csv"))


@pytest.mark.parametrize("name", VOLUMES)
@pytest.mark.parametrize("since", ["0", "2015"])
def test_a_volume_or_index_on_another_base_is_rebased(accounts, saved, name, since):
    newer = times(accounts, [name], 1.073, since)
    last = newer.iloc[-1]
    following = {
        **last,
        "period": str(pd.Period(last["period"]) + 1),
        "value": last["value"] * 1.02,
    }
    data = load("liabilities", update=saved(pd.concat([newer, pd.DataFrame([following])])))
    old = accounts.loc[accounts["series"] == name, "value"].tolist()
    assert data.wide(name)["US"].tolist() == pytest.approx([*old, old[-1] * 1.02])
    assert f"{name} in the file new.csv" in data.notes[0]
    assert "1.073" in data.notes[0]


@pytest.mark.parametrize(
    ("names", "factor"), [(VOLUMES, 1.073), (["gdpc1"], 1.004), (["gdp"], 1.05)]
)
def test_a_whole_release_a_revision_and_a_nominal_series_stay(accounts, saved, names, factor):
    newer = times(accounts, names, factor)
    table = load("liabilities", update=saved(newer)).table
    assert table.loc[newer.index, "value"].tolist() == pytest.approx(newer["value"].tolist())


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (lambda t: times(t, ["gdpc1"], 1, "2022Q3").assign(period="2022Q4"), "no period in common"),
        (lambda t: times(t, ["gdp"], 1).assign(series="gdpc1"), "no change of base year links"),
        (lambda t: times(t, ["pcnd"], 1).assign(series="pcndgc96"), "cannot be put on the base"),
        (lambda t: times(t, ["gdp"], 1).assign(country="FR"), "only for FR, and not for US"),
    ],
)
def test_what_cannot_be_put_on_the_base_is_refused(accounts, saved, rows, cause):
    with pytest.raises(DebtbookError, match=cause):
        load("liabilities", update=saved(rows(accounts)))


@pytest.mark.parametrize(
    ("name", "since", "said"),
    [
        ("gdpc1", "0", "gdpc1 1.073 times"),
        ("pcectpi", "0", "pcectpi 1.073 times"),
        ("gcec1", "2012", "gcec1 for US has the bundled values until 2011Q4, and then 1.073"),
    ],
)
def test_a_whole_file_that_mixes_base_years_is_warned_of(accounts, saved, name, since, said):
    table = accounts.copy()
    table.update(times(accounts, [name], 1.073, since))
    assert said in " ".join(load("liabilities", saved(table)).notes)


def test_a_whole_file_on_one_other_base_is_not(accounts, saved):
    table = accounts.copy()
    table.update(times(accounts, VOLUMES, 1.073))
    assert load("liabilities", saved(table)).notes == ()


def test_the_exhibit_names_sources_draws_revisions_and_has_no_path(accounts, saved, tmp_path):
    data = load("liabilities", update=saved(times(accounts, ["gdp"], 1.02, "2010"), "<b>.csv"))
    html = updates_shown("liabilities", data).html
    assert "the file &lt;b&gt;.csv" in html
    assert "gdp by 2.00 (%)" in html
    assert "limited by netfi" in html
    assert str(tmp_path) not in html


def test_the_command_repeats_the_option(accounts, saved, capsys):
    files = [
        saved(times(accounts, [name], 1.005, "2020"), f"{name}.csv") for name in ("pop", "gdp")
    ]
    assert main(["data", "liabilities", "--update", str(files[0]), "--update", str(files[1])]) == 0
    out, said = capsys.readouterr()
    assert len(out.splitlines()) == len(accounts) + 1
    assert "pop comes from the file pop.csv for US, 2020-01" in said
    assert "gdp comes from the file gdp.csv" in said


def test_the_downloads_are_the_providers_own(monkeypatch):
    monkeypatch.setenv("DEBTBOOK_PROVIDERS", "http://127.0.0.1:1")
    first, *others = downloads(load("liabilities"), declared("liabilities"))
    assert first.address == "https://fred.stlouisfed.org/graph/fredgraph.csv?id=GDPC1"
    assert first.last == "2022Q3"
    assert all(one.as_it_comes for one in others)
    imf = [d for d in downloads(load("imbalances"), declared("imbalances")) if "IMF" in d.provider]
    assert {one.as_it_comes for one in imf} == {False}
