"""Annual series of the imbalances chapter: external wealth, AMECO and trade shares."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from debtbook.data.countries import find_alpha2
from debtbook.data.dataset import from_wide
from debtbook.data.formats.ameco import read_ameco

# The irrevocable conversion rates: units of the old currency for one euro.
PER_EURO = {
    "DE": 1.95583,
    "FR": 6.55957,
    "FI": 5.94573,
    "BE": 40.3399,
    "NL": 2.20371,
    "AT": 13.7603,
    "IT": 1936.27,
    "ES": 166.386,
    "PT": 200.482,
    "GR": 340.75,
}
COUNTRIES = [*PER_EURO, "GB", "SE", "NO", "DK"]
FIRST_YEAR = 1970
# AMECO's edition of spring 2019 does not flag its forecasts.
LAST_AMECO_OUTCOME = 2018


def in_todays_currency(rates: pd.DataFrame) -> pd.DataFrame:
    """Old currencies per dollar as euros per dollar."""
    return rates / pd.Series(PER_EURO).reindex(rates.columns, fill_value=1.0)


def _by_year(table: pd.DataFrame, country: str, year: str, value: str) -> pd.DataFrame:
    codes = table[country].map(
        {name: find_alpha2(name) for name in table[country].dropna().unique()}
    )
    kept = table.assign(code=codes)[codes.isin(COUNTRIES)].astype({year: int, value: float})
    return kept.pivot(index=year, columns="code", values=value)


def _ameco(path: Path, code: str) -> pd.DataFrame:
    """One variable, with West Germany for Germany until unification."""
    table = read_ameco(path, codes=[code]).astype({"period": int})
    wide = table.pivot(index="period", columns="country", values="value")
    if "D_W" in wide:
        wide["DE"] = wide["DE"].fillna(wide["D_W"])
    return wide.loc[FIRST_YEAR:LAST_AMECO_OUTCOME].reindex(columns=COUNTRIES)


def newest_wealth(workbook: Path, balances: Path) -> Iterator[pd.DataFrame]:
    """The 2022 edition's stocks, GDP, exchange rates and current accounts."""
    table = pd.read_excel(workbook, sheet_name="Dataset")

    def column(name: str) -> pd.DataFrame:
        return _by_year(table, "Country", "Year", name)

    gdp = column("GDP (US$)") / 1e3
    # Belgium's balance of payments was merged with Luxembourg's; its national accounts were not.
    from_accounts = _ameco(balances, "1.0.310.0.UBCA")[["BE"]] / 100 * gdp[["BE"]]
    balance = (column("Current account balance") / 1e3).fillna(from_accounts)
    yield from_wide("net_foreign_assets_newer", column("Net IIP excl gold") / 1e3)
    yield from_wide("gdp_usd", gdp)
    yield from_wide("current_account", balance)
    yield from_wide("exchange_rate", in_todays_currency(column("Exchange rate (period avg)")))


def wealth_2011(workbook: Path) -> pd.DataFrame:
    stocks = _by_year(pd.read_excel(workbook), "Country Name", "Year", "NFA")
    return from_wide("net_foreign_assets", stocks / 1e3)


def wealth_2004(path: Path) -> pd.DataFrame:
    # Despite its name, netexp_ewn is the net external position.
    stocks = _by_year(pd.read_stata(path), "wbcode", "year", "netexp_ewn")
    return from_wide("net_foreign_assets_older", stocks / 1e3)


def national_accounts(balances: Path, product: Path) -> Iterator[pd.DataFrame]:
    gdp = _ameco(product, "1.0.0.0.UVGD")
    yield from_wide("gdp", gdp)
    yield from_wide("net_exports", 100 * _ameco(balances, "1.0.0.0.UBGS") / gdp)


def labour_cost_rates(path: Path) -> pd.DataFrame:
    """Unit labour costs in a common currency, against the rest of the EU-15. Norway has none."""
    return from_wide("reer_ulc", _ameco(path, "3.0.30.415.PLCDQ"))
