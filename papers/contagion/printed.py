"""What the printed tables imply by themselves: the paper's dates, and its slips."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from debtbook.exhibits.paper import read_paper
from debtbook.exhibits.words import number, percent
from debtbook.lesson import Lesson

from .model import BREAKS, Dates


@cache
def table(which: int, field: str = "value") -> pd.DataFrame:
    return read_paper("contagion").tables[f"table-{which}"].frame(field)


def claims() -> list[str]:
    return list(read_paper("contagion").claims)


def countries() -> list[str]:
    return list(table(1).index)


def preferred() -> pd.Series:
    """The name of each country's test with the highest printed adjusted R²."""
    return pd.DataFrame({name: table(2)[f"{name} / R2"] for name in BREAKS}).idxmax(axis=1)


def dates(test: str = "") -> Dates:
    """The printed break dates of a test, by default each country's preferred one."""
    names = dict.fromkeys(countries(), test) if test else preferred()
    return {
        code: [
            pd.Period(table(2).at[code, f"{name} / break {at + 1}"]) for at in range(BREAKS[name])
        ]
        for code, name in names.items()
    }


def ljung_box_miss(lags: int) -> float:
    """The largest gap between a printed p-value and the one that its statistic implies."""
    return float((chdtrc(lags, table(6)["LB (16)"]) - table(6)["LB p-value"]).abs().max())


def slips(page: Lesson) -> None:
    """List the other numbers that contradict each other."""
    if not page.run.replication:
        return
    austria, belgium, dutch = table(6).loc["AT"], table(4).loc["BE"], table(2).loc["NL"]
    page.say(
        f"""
        - Table 6 labels its Ljung-Box test as having 16 lags. Austria's {austria["LB (16)"]:.3f}
          would then have a p-value of {number(chdtrc(16, austria["LB (16)"]), 3)}, and the paper
          prints {austria["LB p-value"]}. With four degrees of freedom, every printed p-value comes
          out to within {number(ljung_box_miss(4), 4)}.
        - With only the factor's forecast taken out, the residuals keep its surprise. Their
          standard deviation should be about $\\sqrt{{1 + \\gamma_i^2 / \\sigma_i^2}}$. For Belgium,
          Table 4 makes that {number(np.hypot(1, belgium.loading / belgium.sigma))}, while Table 6
          has {number(table(6).SD.BE)}. We cannot reconcile the two.
        - Table 3 includes the Netherlands, although Table 2 gives it an adjusted $R^2$ of
          {percent(dutch["One break / R2"])} with one break and
          {percent(dutch["Two breaks / R2"])} with two.
        - In Table 3, Cyprus's {number(table(3).TS.CY)} has two stars, while Malta's weaker
          {number(table(3).TS.MT)} has three.
        """
    )
