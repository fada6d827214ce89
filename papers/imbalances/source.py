"""The series that the chapter needs, quarterly where the data allow it and annual otherwise."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.tsa.seasonal import STL

from debtbook import estimators as est
from debtbook.data import Dataset

QUARTERLY = (
    "net_foreign_assets",
    "net_exports_quarterly",
    "gdp_quarterly",
    "current_account_quarterly",
    "exchange_rate_monthly",
)
EDITIONS = {
    "published": "net_foreign_assets",
    "older": "net_foreign_assets_older",
    "newer": "net_foreign_assets_newer",
}
PAPERS_LAST_STOCK = pd.Period("2007")
FEWEST_STOCKS = 10


@dataclass(frozen=True, eq=False)
class Source:
    """Series with periods down and countries across.

    Attributes
    ----------
    net_exports, gdp, local_gdp
        Percent of GDP; billions of dollars a year; and billions of national currency, if known.
    balance
        The current account as it comes, in billions of dollars a period.
    stocks
        Debt at the end of each year in billions of dollars, by edition. ``extrapolated`` stops in
        2007, and ``continued`` goes on from there with the changes of the newest edition.
    filled
        By series, True where a quarter was made from annual data.
    """

    data: Dataset
    countries: list[str]
    frequency: str
    net_exports: pd.DataFrame
    gdp: pd.DataFrame
    local_gdp: pd.DataFrame | None
    balance: pd.DataFrame
    stocks: dict[str, pd.DataFrame]
    filled: dict[str, pd.DataFrame]
    _made: dict[Any, Any] = field(default_factory=dict, repr=False)

    @property
    def quarterly(self) -> bool:
        return self.frequency == "Q"

    @property
    def newest(self) -> str:
        """The edition whose stocks reach furthest."""
        return _newest(self.stocks)

    def held(self, series: str, frequency: str = "") -> pd.DataFrame:
        return _held(self.data, self.countries, series, frequency or self.frequency)

    def deficits(self, seasonal: bool) -> pd.DataFrame:
        """The cumulated deficit, in billions of dollars."""
        if seasonal not in self._made:
            balance = self.balance.dropna()
            if seasonal:
                pattern = seasonal_pattern(balance, self.gdp)
                balance = balance - pattern.mask(self.filled["Current account"], 0)
            self._made[seasonal] = -balance.cumsum()
        return self._made[seasonal]

    def interpolations(
        self, stocks: str, dating: str, rho: str, seasonal: bool
    ) -> dict[str, est.ChowLinResult]:
        """Each country's stocks on a constant, a trend and its cumulated deficit, ``D``."""
        if (key := (stocks, dating, rho, seasonal)) not in self._made:
            deficits = self.deficits(seasonal)
            self._made[key] = {
                code: est.chow_lin(annual, deficits[code].rename("D"), dating, rho=rho, trend=True)
                for code, annual in self.stocks[stocks].items()
            }
        return self._made[key]

    def debt(
        self, stocks: str, dating: str = "first", rho: str = "iterate", seasonal: bool = True
    ) -> pd.DataFrame:
        """Billions of dollars at the end of each period. Annual data stay as they are."""
        if not self.quarterly:
            return self.stocks[stocks]
        fits = self.interpolations(stocks, dating, rho, seasonal)
        debt = pd.DataFrame({code: fit.fitted for code, fit in fits.items()})
        debt = debt.loc[str(self.stocks[stocks].index[0]) :]
        if stocks == "continued":
            # Later stocks would change the regression, and so every quarter before them.
            join = dated(self.stocks["extrapolated"], dating).index[-1]
            before = self.debt("extrapolated", dating, rho, seasonal).loc[:join]
            return pd.concat([before, debt.loc[join + 1 :]])
        return debt

    def ratio(self, debt: pd.DataFrame, lag: int = 1) -> pd.DataFrame:
        """The debt with which a period begins, in percent of a year's GDP."""
        return (100 * debt.shift(lag, freq=self.frequency) / self.gdp).dropna()


def dated(annual: pd.DataFrame, dating: str) -> pd.DataFrame:
    """Year-end stocks, each in the first or the last quarter of its year."""
    return annual.set_axis(annual.index.asfreq("Q", "start" if dating == "first" else "end"))


def seasonal_pattern(balance: pd.DataFrame, gdp: pd.DataFrame) -> pd.DataFrame:
    """The seasonal part of a flow in dollars, by STL on its share of GDP."""
    shares = (balance / gdp).dropna()
    pattern = shares.apply(lambda share: STL(share.to_numpy(), period=4).fit().seasonal)
    return (pattern * gdp).reindex(balance.index).fillna(0)


def read(data: Dataset, countries: list[str]) -> Source:
    frequency = "Q" if data.has(*QUARTERLY) else "Y"
    filled: dict[str, pd.DataFrame] = {}

    def series(name: str, short: str, annual: str, conversion: str = "mean") -> pd.DataFrame:
        by_year = _held(data, countries, annual, "Y").dropna(how="all")
        if frequency == "Y":
            return by_year
        whole, filled[name] = _completed(_held(data, countries, short, "Q"), by_year, conversion)
        return whole

    net_exports = series("Net exports", "net_exports_quarterly", "net_exports")
    local_gdp = series("GDP", "gdp_quarterly", "gdp")
    if frequency == "Q":
        gdp = local_gdp / series("Dollar rate", "exchange_rate_monthly", "exchange_rate")
    else:
        gdp = _held(data, countries, "gdp_usd", "Y")
    balance = series("Current account", "current_account_quarterly", "current_account", "sum")
    editions = {name: -_held(data, countries, key, "Y").dropna() for name, key in EDITIONS.items()}
    stocks = _stocks(editions, balance.dropna(), frequency)
    known_gdp = local_gdp if local_gdp.count().all() else None
    return Source(data, countries, frequency, net_exports, gdp, known_gdp, balance, stocks, filled)


def _held(data: Dataset, countries: list[str], series: str, frequency: str) -> pd.DataFrame:
    """A series by country, averaged up to ``frequency``; NaN where the data lack it."""
    if not data.has(series):
        return pd.DataFrame(np.nan, pd.PeriodIndex([], freq=frequency), countries)
    wide = data.wide(series).reindex(columns=countries)
    periods = wide.groupby(wide.index.asfreq(frequency))
    return periods.mean().where(periods.count() == periods.size().max())


def _completed(
    observed: pd.DataFrame, by_year: pd.DataFrame, conversion: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Quarters with their gaps filled by a smooth line through the years, and where that was."""
    if len(by_year):
        covered = pd.period_range(by_year.index[0].start_time, by_year.index[-1].end_time, freq="Q")
        observed = observed.reindex(observed.index.union(covered))
    whole = observed.copy()
    for code in observed:
        if observed[code].isna().any() and by_year[code].count() > 2:
            line = est.chow_lin(by_year[code].dropna(), observed[[]], conversion, rho=0.99)
            whole[code] = observed[code].fillna(line.fitted[~line.extrapolated])
    return whole, observed.isna() & whole.notna()


def _stocks(
    editions: dict[str, pd.DataFrame], balance: pd.DataFrame, frequency: str
) -> dict[str, pd.DataFrame]:
    if frequency == "Y":
        editions = editions | {"cumulated": -balance.cumsum()}
    else:
        quarters = balance.groupby(balance.index.asfreq("Y")).size()
        whole_years = quarters.index[quarters == 4]
        editions = {name: one[one.index.isin(whole_years)] for name, one in editions.items()}
    stocks = {name: one for name, one in editions.items() if len(one)}
    cut = editions["published"].loc[:PAPERS_LAST_STOCK]
    if frequency == "Q" and len(cut) >= FEWEST_STOCKS:
        newest, join = stocks[_newest(stocks)], cut.index[-1]
        stocks = {"extrapolated": cut} | stocks
        if join in newest.index[:-1]:
            later = newest.loc[join + 1 :] - newest.loc[join] + cut.loc[join]
            stocks["continued"] = pd.concat([cut, later])
    return stocks


def _newest(stocks: dict[str, pd.DataFrame]) -> str:
    observed = [name for name in stocks if name in EDITIONS]
    return max(observed, key=lambda name: stocks[name].index[-1], default="cumulated")
