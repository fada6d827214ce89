import tomllib

import pandas as pd
import pytest

from debtbook.data.bundled import read_bundled
from debtbook.data.dataset import Dataset
from debtbook.papers.imbalances.recipe_annual import in_todays_currency
from debtbook.paths import data_root

DECLARED = tomllib.loads((data_root() / "series/imbalances.toml").read_text(encoding="utf-8"))


def yearly(wide):
    return wide.groupby(wide.index.asfreq("Y")).mean()


def test_only_old_euro_currencies_are_converted():
    rates = in_todays_currency(pd.DataFrame({"DE": [1.95583], "GB": [0.6]}))
    assert rates.iloc[0].tolist() == [1.0, 0.6]


def test_the_stand_in_has_the_required_series_of_every_country():
    bundled = Dataset(read_bundled("imbalances"), "bundled", "the bundled data")
    for name, series in DECLARED["series"].items():
        if series["required"]:
            assert bundled.wide(name, DECLARED["countries"]).loc["1981":"2011"].notna().all().all()


def test_every_series_is_declared_and_in_its_declared_unit(archive):
    for name, values in archive.table.groupby("series")["value"]:
        low, high = DECLARED["series"][name]["typical"]
        assert low <= values.abs().median() <= high, name


def test_gaps_are_left_for_the_chapter_to_fill(archive):
    def with_gaps(name):
        return set(archive.wide(name).loc["1975":"2011"].isna().any().loc[lambda gap: gap].index)

    assert with_gaps("gdp_quarterly") == {"DE", "GR"}
    assert with_gaps("net_exports_quarterly") == with_gaps("exchange_rate_monthly") == {"GR"}
    assert with_gaps("current_account_quarterly") == {"AT", "BE", "GR", "NO"}
    for name in ("gdp", "net_exports", "exchange_rate", "current_account", "net_foreign_assets"):
        assert not with_gaps(name)


@pytest.mark.parametrize(
    ("short", "annual"), [("gdp_quarterly", "gdp"), ("exchange_rate_monthly", "exchange_rate")]
)
def test_two_providers_agree_on_currency_and_scale(archive, short, annual):
    ratio = (yearly(archive.wide(short)) / archive.wide(annual)).loc["1982":"2011"]
    assert (ratio - 1).abs().max().max() < 0.06


def test_forecasts_are_dropped(archive):
    assert str(archive.wide("gdp_quarterly").index[-1]) == "2020Q2"
    assert str(archive.wide("net_exports").index[-1]) == "2018"


def test_the_editions_agree_on_who_owes(archive):
    for edition in ("net_foreign_assets_older", "net_foreign_assets", "net_foreign_assets_newer"):
        stocks = archive.wide(edition).loc["2004"]
        assert stocks["ES"] < -400 < 0 < stocks["DE"]


def test_the_souths_trade_shares_do_not_jump_when_germany_changes_file(archive):
    for flow in ("emu_export_share", "emu_import_share"):
        shares = archive.wide(flow, ["DE", "IT", "ES", "PT", "GR"]).loc["1970":"2009"]
        assert shares.notna().all().all()
        assert shares.diff().loc["1990"].abs().max() < 5


def test_the_stand_ins_net_exports_are_near_the_quarterly_ones(archive):
    annual = Dataset(read_bundled("imbalances"), "bundled", "").wide("net_exports")
    gaps = (annual - yearly(archive.wide("net_exports_quarterly"))).loc["1981":"2011"]
    assert gaps.abs().mean(axis=None) < 0.3
