"""The quarterly accounts from which the three series are built, whatever their source."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd

from debtbook.data import Dataset, load
from debtbook.data.archive import read_archive
from debtbook.errors import DebtbookError
from debtbook.lesson import Lesson

CHAPTER = "liabilities"
SHORTEST = 60
# The current account stands in for net exports, from which it differs by about 1% of GDP.
LARGEST_RESIDUAL = 0.025
FIRST_BALANCE = pd.Period("1960Q1")
VOLUMES = {"gdpc1": "gdp", "gpdic1": "investment", "cbic1": "inventories", "gcec1": "government"}
NOMINAL = {"gdp": "gdp", "gpdi": "investment", "gce": "government"}
# Nondurables, services and durables: in chained dollars, and in current ones.
CONSUMPTION = {"pcndgc96": "pcnd", "pcesvc96": "pcesv", "pcdgcc96": "pcdg"}


class Builder(Protocol):
    """The chapter's own function from the accounts to c, z and d."""

    def __call__(
        self, us: pd.DataFrame, shift: float = ..., twice: bool = ..., annual: bool = ...
    ) -> pd.DataFrame: ...


@dataclass(frozen=True, eq=False)
class Accounts:
    """The accounts, and how they depart from the paper's.

    Attributes
    ----------
    quarters
        Volumes in billions of dollars at annual rates, ``prices`` (1996 = 1), ``people`` in
        thousands, and the ``current_account`` in current billions a quarter.
    own_base
        The same before the volumes were restated in 1996 dollars; None if they were not.
    balances
        The current account by source, ``bopbca`` and ``netfi``, in billions a quarter.
    real_consumption
        Whether consumption comes in chained dollars, or is deflated by one price index.
    in_1996_dollars
        Whether the volumes have the paper's base year.
    """

    quarters: pd.DataFrame
    own_base: pd.DataFrame | None
    balances: pd.DataFrame
    real_consumption: bool
    in_1996_dollars: bool

    def covers(self, first: pd.Period, last: pd.Period) -> bool:
        return first in self.quarters.index and last in self.quarters.index

    def on_netfi(self) -> pd.DataFrame:
        """The quarters, with the national accounts' balance for the whole current account."""
        return self.quarters.assign(current_account=self.quarters.netfi / 4)


def read(data: Dataset) -> Accounts:
    """BOPBCA is the current account wherever it exists, and ``netfi`` elsewhere."""
    own = data.country("US", [*VOLUMES, "pcectpi"]).rename(columns=VOLUMES)
    index = own.pop("pcectpi") / 100
    parts, real = _consumption(data, index)
    own["consumption"], own["durables"] = parts[0] + parts[1], parts[2]
    # The constant is in 1996 dollars, so liabilities are too if the data reach that year.
    price_1996 = np.nan_to_num(index["1996":"1996"].mean(), nan=1.0)
    monthly = data.wide("pop")["US"]
    people = monthly[monthly.index.month % 3 == 0].to_timestamp().to_period("Q")
    balances = data.country("US", [name for name in ("bopbca", "netfi") if data.has(name)])
    balances = balances.reindex(columns=["bopbca", "netfi"]) / [1, 4]
    own = own.assign(
        prices=index / price_1996,
        people=people,
        current_account=balances.bopbca.fillna(balances.netfi),
        netfi=4 * balances.netfi.fillna(balances.bopbca),
    ).dropna()
    restated = _in_1996_dollars(own, data, price_1996)
    if restated is None:
        return Accounts(own, None, balances, real, bool(abs(price_1996 - 1) < 0.005))
    return Accounts(restated, own, balances, real, True)


def _consumption(data: Dataset, index: pd.Series) -> tuple[list[pd.Series], bool]:
    """The three parts. FRED's chained ones are now short, so each is used only if it is long."""
    parts, is_real = [], []
    for chained, current in CONSUMPTION.items():
        deflated = data.wide(current)["US"] / index if data.has(current) else pd.Series()
        volume = data.wide(chained)["US"] if data.has(chained) else pd.Series()
        since = deflated.first_valid_index()
        is_long = not volume.empty and (not since or volume.index[0] <= max(since, FIRST_BALANCE))
        parts.append(volume if is_long else deflated)
        is_real.append(is_long)
    return parts, all(is_real)


def _in_1996_dollars(own: pd.DataFrame, data: Dataset, price_1996: float) -> pd.DataFrame | None:
    if not data.has(*NOMINAL):
        return None
    # In its base year, each volume equals its value. Inventories follow investment.
    values = data.country("US", list(NOMINAL)).rename(columns=NOMINAL)["1996":"1996"].mean()
    ratios = values / own.loc["1996":"1996", values.index].mean()
    if ratios.isna().any():
        return None
    ratios["inventories"] = ratios["investment"]
    ratios["consumption"] = ratios["durables"] = price_1996
    return own * ratios.reindex(own.columns, fill_value=1)


def mixed_bases(data: Dataset, quarters: pd.DataFrame) -> str:
    """A warning if spending does not add up to GDP in the base year of the price index."""
    index = data.wide("pcectpi")["US"].reindex(quarters.index)
    by_year = quarters.assign(index=index).groupby(pd.PeriodIndex(quarters.index).year).mean()
    year = (by_year["index"] - 100).abs().idxmin()
    base = by_year.loc[year]
    spending = base[["consumption", "durables", "investment", "government", "netfi"]].sum()
    if abs(base["index"] - 100) > 1 or abs(base["gdp"] / spending - 1) < LARGEST_RESIDUAL:
        return ""
    return (
        f"In {year}, the base year of pcectpi, gdpc1 is {base['gdp'] / spending:.3f} times the sum "
        "of its parts. The volumes seem to have different base years, so net output is wrong. "
        "Take all from one release, or add gdp, gpdi and gce, with which each is restated."
    )


def to_date(page: Lesson) -> Accounts:
    """The run's accounts; but the archive's end in 2003, so there the bundled ones."""
    return read(load(CHAPTER) if page.run.source == "archive" else page.data)


def of_run(page: Lesson) -> tuple[Accounts, pd.Period, pd.Period]:
    """The accounts that cover the run's sample, and its first and last quarters."""
    accounts = read(page.data)
    longest = to_date(page) if page.run.source == "archive" else accounts
    first, last = page.sample(longest.quarters.index)
    if (quarters := len(longest.quarters[first:last])) < SHORTEST:
        raise DebtbookError(
            f"The chapter needs at least {SHORTEST} quarters, but {first} to {last} has "
            f"{quarters}. Choose an earlier start or a later end."
        )
    held = accounts.quarters.index
    if not accounts.covers(first, last):
        page.depart(
            f"The archive covers {held[0]} to {held[-1]}, so this run takes the bundled data."
        )
        page.run.label = "the bundled data"
        return longest, first, last
    doubt = mixed_bases(page.data, accounts.quarters) if accounts.own_base is None else ""
    if doubt and doubt not in page.run.notes:
        page.run.notes.append(doubt)
    if held[0] > FIRST_BALANCE:
        page.depart(f"The deficit is cumulated from {held[0]}, and not from {FIRST_BALANCE}.")
    return accounts, first, last


def vintages(page: Lesson) -> dict[int, pd.DataFrame]:
    """By year, the accounts as they stood each May. Only the archive has them.

    Population and the current account stay as they are, so only the national accounts change.
    """
    if page.run.source != "archive" or not page.run.replication:
        return {}
    table, fixed = read_archive(CHAPTER, "revisions"), page.data.table
    fixed = fixed[fixed["series"].isin(["pop", "bopbca"])]
    year, table["series"] = table["series"].str[:4], table["series"].str[5:]
    return {
        int(name): read(Dataset(pd.concat([rows, fixed]), "archive", "")).quarters
        for name, rows in table.groupby(year)
    }


def cumulated_deficit(flow: pd.Series, prices: pd.Series) -> pd.Series:
    """Billions of 1996 dollars, counted from the start of 1960."""
    return -(flow.cumsum() - flow[: FIRST_BALANCE - 1].sum()) / prices


def require_logarithms(x: pd.DataFrame, debt: pd.Series, shift: float, lags: int) -> None:
    """Refuse a specification that cannot be estimated. ``debt`` is in the unit of ``shift``."""
    if lags < 1:
        raise DebtbookError(f"lags={lags} leaves no VAR. Use 1 or more.")
    if (lowest := debt[x.index].min()) + shift <= 0:
        raise DebtbookError(
            f"Liabilities fall to {lowest:.0f} in {debt[x.index].idxmin()}, so shift={shift} "
            f"leaves them without a logarithm. Use a shift above {np.ceil(-lowest):.0f}."
        )
    if x.z.isna().any():
        raise DebtbookError(
            f"Net output is not positive in {x.z.isna().idxmax()}. Check that GDP, investment and "
            "government spending are in the same unit."
        )
