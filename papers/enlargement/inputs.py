"""The run's observations, with a column for every country whether the data have it or not."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook.data import Dataset

from .terms import COUNTRIES

# The first month of the euro, and the rate at which it replaced the national currency.
EURO_ENTRY = {
    "FR": (pd.Period("1999-01"), 6.55957),
    "DE": (pd.Period("1999-01"), 1.95583),
    "SI": (pd.Period("2007-01"), 239.64),
    "CY": (pd.Period("2008-01"), 0.585274),
    "MT": (pd.Period("2008-01"), 0.4293),
    "SK": (pd.Period("2009-01"), 30.126),
    "EE": (pd.Period("2011-01"), 15.6466),
    "LV": (pd.Period("2014-01"), 0.702804),
    "LT": (pd.Period("2015-01"), 3.4528),
}


@dataclass(frozen=True, eq=False)
class Inputs:
    """Periods down and countries across. A series that the data lack has no rows."""

    per_euro: pd.DataFrame
    per_dollar: pd.DataFrame
    dollars_per_euro: pd.Series
    prices: pd.DataFrame
    yields: pd.DataFrame
    balances: pd.DataFrame
    debts: pd.DataFrame
    output_per_head: pd.DataFrame


def read(data: Dataset) -> Inputs:
    def held(series: str, frequency: str) -> pd.DataFrame:
        if data.has(series):
            return data.wide(series).reindex(columns=COUNTRIES)
        return pd.DataFrame(
            index=pd.PeriodIndex([], freq=frequency), columns=COUNTRIES, dtype=float
        )

    quotations, output = data.wide("euro_rate"), held("real_gdp", "Q")
    people = held("population", "Y").reindex(output.index.asfreq("Y")).set_axis(output.index)
    per_euro = held("euro_rate", "M")
    # Volumes are at 2015 prices, and already in euros where a country had it then.
    base_rates = until_the_euro(per_euro).loc["2015-01":"2015-12"].mean().fillna(1)
    return Inputs(
        per_euro=per_euro,
        per_dollar=held("dollar_rate", "M"),
        dollars_per_euro=quotations.get("US", pd.Series(np.nan, quotations.index)),
        prices=held("cpi", "M"),
        yields=held("long_rate", "M"),
        balances=held("budget_balance", "Y"),
        debts=held("debt", "Y"),
        output_per_head=1e6 * output / base_rates / people,
    )


def until_the_euro(rates: pd.DataFrame) -> pd.DataFrame:
    """Each currency's rate for as long as it existed."""
    ended = rates.copy()
    for code, (entry, _) in EURO_ENTRY.items():
        ended.loc[entry:, code] = np.nan
    return ended


def continued(rates: pd.DataFrame) -> pd.DataFrame:
    """Each currency's rate, and then the fixed rate at which the euro replaced it."""
    longer = rates.copy()
    for code, (entry, conversion) in EURO_ENTRY.items():
        longer.loc[entry:, code] = conversion
    return longer


def direct_quotations(raw: Inputs, rates: pd.DataFrame) -> pd.DataFrame:
    """A rate through the dollar wobbles even under a hard peg, so these say what is fixed."""
    return raw.per_euro.combine_first(rates).reindex_like(rates).where(rates.notna())
