"""Figure 4's shares of trade with the paper's euro countries, from two files of bilateral flows."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from debtbook.data.countries import find_alpha2
from debtbook.data.dataset import from_wide

from .recipe_annual import FIRST_YEAR, PER_EURO
from .recipe_short import r_frame

# The Correlates of War's numbers for the ten. Its 255 is united Germany, from 1990.
STATES = {
    210: "NL", 211: "BE", 220: "FR", 230: "ES", 235: "PT",
    255: "DE", 305: "AT", 325: "IT", 350: "GR", 375: "FI",
}  # fmt: skip
SOUTH = ["IT", "ES", "PT", "GR"]
UNIFICATION = 1990
FLOWS = ["exports", "imports"]


def shares(
    tradhist: Path, correlates: Path, pounds_per_dollar: pd.Series
) -> Iterator[pd.DataFrame]:
    """TRADHIST has all of Germany's flows, and the other file the South's but for West Germany."""
    german = _german_flows(tradhist)
    german[FLOWS] = german[FLOWS].div(1e6 * german["year"].map(pounds_per_dollar), axis=0)
    with_west = _mirrored(german[german["partner"].isin(SOUTH) & (german["year"] < UNIFICATION)])
    flows = pd.concat([german, _southern_flows(correlates), with_west])
    inside = flows[flows["partner"].isin(PER_EURO)]
    part, total = (rows.groupby(["year", "country"])[FLOWS].sum() for rows in (inside, flows))
    for flow in FLOWS:
        yield from_wide(f"emu_{flow[:-1]}_share", (100 * part / total)[flow].unstack())


def _german_flows(path: Path) -> pd.DataFrame:
    """In pounds."""
    table = pd.read_csv(path, sep=";").rename(columns=str.strip)
    rows = table[(table["origin_country_code"] == "DEU") & (table["year"] >= FIRST_YEAR)]
    partners = rows["destination_country_code"]
    codes = partners.map({code: find_alpha2(code) for code in partners.unique()})
    return rows[["year", *FLOWS]].assign(country="DE", partner=codes)


def _southern_flows(path: Path) -> pd.DataFrame:
    """In millions of dollars. The file has each pair once, and ``flow1`` is the first's imports."""
    table = r_frame(path, "cow_trade_ndy").query(f"year >= {FIRST_YEAR}")
    pairs = pd.DataFrame(
        {
            "year": table["year"].astype(int),
            "country": table["ccode1"].map(STATES),
            "partner": table["ccode2"].map(STATES),
            "exports": table["flow2"],
            "imports": table["flow1"],
        }
    )
    both_ways = pd.concat([pairs, _mirrored(pairs)])
    return both_ways[both_ways["country"].isin(SOUTH)]


def _mirrored(flows: pd.DataFrame) -> pd.DataFrame:
    """The same flows as the partner sees them."""
    swaps = {"country": "partner", "exports": "imports"}
    return flows.rename(columns=swaps | {second: first for first, second in swaps.items()})
