import pytest

from debtbook.data import load
from debtbook.data.formats.ameco import read_ameco
from debtbook.papers.growth import recipe


@pytest.fixture(scope="module")
def archive(mirror):
    return load("growth", "archive")


def test_balances_cover_the_benchmark_sample_but_for_the_stated_gaps(archive):
    assert archive.wide("balance", recipe.COUNTRIES).loc["1989":"2006"].notna().all(axis=None)
    primary = archive.wide("primary_balance").loc["1989":"2006"].isna().sum()
    assert primary[primary > 0].to_dict() == {"DE": 2, "LU": 6, "NL": 6, "PT": 6}


def test_the_older_balances_never_replace_amecos(archive, mirror):
    own = read_ameco(mirror / "AMECO16.TXT.gz", codes=["1.0.319.0.UBLG"])
    both = own.merge(archive.table.query("series == 'balance'"), on=["country", "period"])
    assert len(both) > 12 * 23
    assert both["value_x"].equals(both["value_y"])


def test_capital_formation_is_fixed_investment_and_a_little_more(archive):
    inventories = archive.wide("capital_formation") - archive.wide("investment")
    share = (inventories / archive.wide("gdp")).loc["1989":"2010"].stack()
    assert 0 < share.mean() < 0.015
    assert share.abs().max() < 0.05


def test_the_debt_ratios_give_the_count_of_table_3(archive):
    assert (archive.wide("debt").loc["1989":"2009"] <= 66.4).sum().sum() == 154
