import numpy as np
import pandas as pd
import pytest

from debtbook import contents
from debtbook.data import Dataset, load
from debtbook.data.dataset import from_wide, tidy
from debtbook.lesson import Lesson
from debtbook.papers.liabilities import accounts

BUNDLED = load("liabilities")


def lesson(**changed):
    return Lesson("liabilities", contents.default_parameters("liabilities") | changed)


def with_chained_consumption(since):
    prices = BUNDLED.wide("pcectpi") / 100
    parts = [
        from_wide(chained, 1.1 * (BUNDLED.wide(current) / prices)[since:])
        for chained, current in accounts.CONSUMPTION.items()
    ]
    return tidy([BUNDLED.table, *parts])


def test_netfi_continues_bopbca_at_quarterly_rates():
    balance = accounts.read(BUNDLED).quarters.current_account
    bopbca, netfi = BUNDLED.wide("bopbca")["US"], BUNDLED.wide("netfi")["US"]
    np.testing.assert_array_equal(balance["1960Q1":"2014Q1"], bopbca)
    np.testing.assert_array_equal(balance["2014Q2":], netfi["2014Q2":] / 4)


def test_in_1996_every_volume_equals_its_value():
    year = accounts.read(BUNDLED).quarters["1996":"1996"].mean()
    values = BUNDLED.country("US", ["gdp", "gpdi", "gce", "pcdg"])["1996":"1996"].mean()
    np.testing.assert_allclose(year[["gdp", "investment", "government"]], values[:3])
    assert year.durables == pytest.approx(values.pcdg, rel=1e-3)
    assert year.prices == pytest.approx(1)


@pytest.mark.parametrize(("since", "is_used"), [("1959", True), ("2007", False)])
def test_chained_consumption_is_used_only_if_it_is_long(since, is_used):
    found = accounts.read(Dataset(with_chained_consumption(since), "file", ""))
    ratio = (found.quarters.consumption / accounts.read(BUNDLED).quarters.consumption).dropna()
    assert found.real_consumption == is_used
    np.testing.assert_allclose(ratio, 1.1 if is_used else 1)


def test_a_file_of_the_papers_own_series_is_a_replication(tmp_path):
    theirs = [
        "gdpc1",
        "gpdic1",
        "cbic1",
        "gcec1",
        "pcectpi",
        "pop",
        "bopbca",
        *accounts.CONSUMPTION,
    ]
    rows = with_chained_consumption("1947")
    rows[rows["series"].isin(theirs)].to_csv(tmp_path / "theirs.csv", index=False)
    page = lesson(data=tmp_path / "theirs.csv")
    source, first, last = accounts.of_run(page)
    assert source.covers(first, last)
    assert page.run.replication
    assert "netfi" not in " ".join(page.run.notes)


def test_a_file_that_misses_the_first_deficits_is_not(tmp_path):
    BUNDLED.table.query("period >= '1962'").to_csv(tmp_path / "late.csv", index=False)
    accounts.of_run(page := lesson(data=tmp_path / "late.csv"))
    assert page.run.departures == ["The deficit is cumulated from 1962Q1, and not from 1960Q1."]


@pytest.mark.usefixtures("mirror")
class TestTheArchive:
    def test_it_is_in_1996_dollars_and_near_the_printed_minimum(self):
        found = accounts.read(load("liabilities", "archive"))
        us = found.quarters
        assert found.in_1996_dollars
        assert found.real_consumption
        debt = 1e6 * accounts.cumulated_deficit(us.current_account, us.prices) / us.people
        assert debt.min() == pytest.approx(-699.77, rel=0.02)

    def test_the_first_vintage_is_the_archives_own(self):
        page = lesson(data="archive")
        vintages = accounts.vintages(page)
        assert list(vintages) == list(range(2003, 2024))
        pd.testing.assert_frame_equal(vintages[2003], accounts.read(page.data).quarters)
        assert not np.allclose(vintages[2023].gdp[:"2002"], vintages[2003].gdp[:"2002"], rtol=0.01)

    def test_a_later_end_takes_the_bundled_data_and_says_so(self):
        source, _, last = accounts.of_run(page := lesson(data="archive", end="2019Q4"))
        assert last in source.quarters.index
        assert page.run.label == "the bundled data"
        assert "The archive covers 1960Q1 to 2003Q1" in page.run.notes[-1]
