"""The panel of countries and years, whatever the source of its series."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.exhibits.words import listing
from debtbook.lesson import Lesson

EURO_ENTRY = dict.fromkeys(["AT", "BE", "DE", "ES", "FI", "FR", "IE", "IT", "LU", "NL", "PT"], 1999)
EURO_ENTRY |= {"GR": 2001, "SI": 2007, "CY": 2008, "MT": 2008, "SK": 2009, "EE": 2011}
EURO_ENTRY |= {"LV": 2014, "LT": 2015, "HR": 2023, "BG": 2026}
CONTROLS = ["openness", "investment", "emu"]
OLDER_GROWTH = [f"growth {years}" for years in range(2, 9)]
FEWEST_YEARS, FEWEST_ROWS = 8, 40
# Data with a smaller share of the paper's observations do not replicate it.
NEARLY_ALL = 0.95


@dataclass(frozen=True)
class Years:
    """The ends of the benchmark sample, the end of the longer one, and the ends of the data."""

    first: int
    last: int
    later: int
    earliest: int
    newest: int


def lag(values: pd.Series, years: int = 1) -> pd.Series:
    return values.groupby(level="country").shift(years)


def between(panel: pd.DataFrame, first: int, last: int) -> pd.DataFrame:
    year = panel.index.get_level_values("year")
    return panel[(year >= first) & (year <= last)]


def _series(observed: pd.DataFrame, name: str) -> pd.Series:
    """All missing, if the data lack it."""
    return observed.get(name, pd.Series(np.nan, observed.index))


def observations(page: Lesson, countries: Iterable[str]) -> pd.DataFrame:
    """The data's series by country and year, with three that may come in several forms.

    They are ``trade`` and ``investment_share``, as fractions of GDP, and ``euro``. Where trade is
    continued with trade in goods, ``goods_share`` is the latter's part in it.
    """
    codes = page.countries(countries, page.data.wide("debt").columns)
    if len(codes) < 2:
        raise DebtbookError("A panel needs two countries or more. Add some to countries.")
    held = list(dict.fromkeys(["real_gdp", "debt", *page.data.table["series"].unique()]))
    observed = page.data.panel(held, codes).rename(lambda period: period.year, level=1)
    observed = observed.rename_axis(["country", "year"])
    country, year = (observed.index.get_level_values(level) for level in (0, 1))

    def series(name: str) -> pd.Series:
        return _series(observed, name)

    total = (series("exports") + series("imports")) / series("gdp")
    trade, goods = (series("openness") / 100).fillna(total), series("goods_trade") / 100
    goods_share = (goods / trade).groupby(level="country").ffill()
    investment = (series("investment_rate") / 100).fillna(series("investment") / series("gdp"))
    return observed.assign(
        trade=trade.fillna(goods / goods_share),
        goods_share=goods_share.where(trade.isna() & goods.notna()),
        investment_share=investment.fillna(series("capital_formation") / series("gdp")),
        euro=(year >= country.map(EURO_ENTRY)).astype(float),
    )


def further_series(observed: pd.DataFrame) -> pd.DataFrame:
    """What Tables 4 to 6 and our experiments add. All but the outcomes are last year's."""

    def series(name: str) -> pd.Series:
        return _series(observed, name)

    potential = observed.real_gdp / (1 + series("output_gap") / 100)
    outcomes = {
        "potential growth": potential / lag(potential) - 1,
        "rate": series("real_long_rate") / 100,
        "nominal rate": series("nominal_long_rate") / 100,
    }
    last_year = {
        "lagged potential": outcomes["potential growth"],
        "output gap": series("output_gap") / 100,
        "population growth": series("population") / lag(series("population")) - 1,
        "dependency": series("population_over_64") / series("population_15_to_64"),
        "unemployment": series("unemployment") / 100,
        "enrolment": series("enrolment"),
        "income": np.log(observed.real_gdp / series("population")),
        "balance": series("balance") / 100,
        "primary balance": series("primary_balance") / 100,
        "private investment": series("private_investment") / series("gdp"),
        "long rate": outcomes["rate"],
        "short rate": series("real_short_rate") / 100,
        "nominal long rate": outcomes["nominal rate"],
        "nominal short rate": series("nominal_short_rate") / 100,
        "capital formation": series("capital_formation") / series("gdp"),
        "other debt": series("other_debt") / 100,
    }
    older_debt = {f"debt {years}": lag(observed.debt, years) / 100 for years in range(2, 9)}
    lagged = {name: lag(values) for name, values in last_year.items()}
    return pd.DataFrame(outcomes | lagged | older_debt)


def varying(rows: pd.DataFrame) -> list[str]:
    """The paper's controls, less any that are absent or that the fixed effects absorb."""
    distinct = rows[CONTROLS].groupby(level="country").nunique()
    return list(distinct.columns[distinct.max() > 1])


def complete(rows: pd.DataFrame, *more: str) -> pd.DataFrame:
    return rows.dropna(subset=["growth", "debt", *varying(rows), *more])


def require_candidates(rows: pd.DataFrame, trim: float) -> None:
    """Let the library refuse a search that cannot be made, before it is tried by hand."""
    est.panel_threshold(rows, "growth", "debt", "debt", varying(rows), trim=trim)


def years_of_run(page: Lesson, panel: pd.DataFrame, longer_end: int) -> Years:
    """The run's samples. One that is too short is refused."""
    counts = complete(panel).groupby(level="year").size()
    usable = counts.index[counts > counts.max() / 2]
    first, last = (end.year for end in page.sample(pd.PeriodIndex(usable.astype(str), freq="Y")))
    benchmark = between(panel, first, last)
    rows = complete(benchmark, *OLDER_GROWTH)
    held = rows.index.get_level_values("year").nunique()
    if held < FEWEST_YEARS or len(rows) < FEWEST_ROWS:
        raise DebtbookError(
            f"The chapter needs at least {FEWEST_YEARS} years and {FEWEST_ROWS} observations, each "
            f"with GDP for the nine years before, but {first} to {last} gives {held} and "
            f"{len(rows)}. Choose a longer sample or more countries."
        )
    years = Years(first, last, min(max(last, longer_end), usable.max()), usable.min(), usable.max())
    if years.later < longer_end:
        page.depart(f"The data end in {years.newest}, so the longer sample does too.")
    if absent := [name for name in CONTROLS if benchmark[name].isna().all()]:
        page.depart(f"The data lack {listing(absent)}, which the models leave out.")
    if page.run.replication and len(rows) < NEARLY_ALL * len(benchmark):
        page.depart(
            f"Only {len(rows)} of the paper's {len(benchmark)} observations have every variable, "
            "with GDP for the nine years before."
        )
    return years
