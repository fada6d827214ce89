"""Quarterly and monthly series of the imbalances chapter."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import rdata

from debtbook.data.countries import find_alpha2
from debtbook.data.dataset import from_wide

from .recipe_annual import (
    COUNTRIES,
    FIRST_YEAR,
    PER_EURO,
    in_todays_currency,
)

# Economic Outlook 108 continues with projections.
LAST_OUTLOOK_OUTCOME = "2020Q2"


def r_frame(path: Path, name: str) -> pd.DataFrame:
    with warnings.catch_warnings():
        # rdata warns that it returns tibbles as plain frames and dates as days since 1970.
        warnings.filterwarnings("ignore", "Missing constructor")
        return rdata.read_rda(path)[name]


def _papers_countries(wide: pd.DataFrame, dates: pd.Index, frequency: str) -> pd.DataFrame:
    named = wide.rename(columns=lambda name: find_alpha2(str(name)))
    periods = pd.PeriodIndex(dates, freq=frequency)
    return named[COUNTRIES].set_axis(periods).astype(float).loc[str(FIRST_YEAR) :]


def national_accounts(outlook: Path, older: Path) -> Iterator[pd.DataFrame]:
    """GDP and net exports. Germany's net exports before 1991 come from an older OECD file."""
    table = r_frame(outlook, "eo_q_dat_large").astype({"geo": str})

    def column(name: str) -> pd.DataFrame:
        wide = table.pivot(index="time", columns="geo", values=name)
        dates = pd.to_datetime(wide.index, unit="D")
        return _papers_countries(wide, dates, "Q").loc[:LAST_OUTLOOK_OUTCOME]

    gdp = column("B1GQ__CP_MNAC")
    share = column("B11__CP_MNAC") / gdp
    # That file is in dollars at purchasing power parity, so only its ratios can be used.
    rows = pd.read_csv(older, usecols=["LOCATION", "SUBJECT", "TIME", "Value"])
    german = rows[rows["LOCATION"] == "DEU"].pivot(index="TIME", columns="SUBJECT", values="Value")
    german.index = pd.PeriodIndex(german.index, freq="Q")
    share["DE"] = share["DE"].fillna((german["P6"] - german["P7"]) / german["B1_GE"])
    # Before 2001 the file has Greece in ECU, up to 12% above drachmas at the fixed rate.
    gdp.loc[:"2000Q4", "GR"] = float("nan")
    yield from_wide("gdp_quarterly", gdp / 1e9)
    yield from_wide("net_exports_quarterly", 100 * share)


def current_account(path: Path) -> pd.DataFrame:
    wide = pd.read_csv(path, index_col="Country").filter(regex=r"^\d{4}-Q\d$").T
    return from_wide("current_account_quarterly", _papers_countries(wide, wide.index, "Q") / 1e3)


def exchange_rates(path: Path) -> pd.DataFrame:
    """The old currencies while the file has them, then the euro. All are quoted per dollar."""
    wide = pd.read_csv(path).pivot(index="Date", columns="Country", values="Exchange rate")
    dates = pd.to_datetime(wide.index)
    rates = in_todays_currency(_papers_countries(wide, dates, "M"))
    euro = wide["Euro"].set_axis(dates.to_period("M"))
    return from_wide("exchange_rate_monthly", rates.fillna(dict.fromkeys(PER_EURO, euro)))


def effective_rates(path: Path) -> pd.DataFrame:
    wide = pd.read_excel(path, sheet_name="Real", skiprows=[0, 1, 2, 4], index_col=0)
    return from_wide("reer_monthly", _papers_countries(wide, wide.index, "M"))
