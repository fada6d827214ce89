"""The printed numbers that the chapter refers to, and those that contradict each other."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.stats import norm

from debtbook.exhibits.cells import Printed, decimals
from debtbook.exhibits.paper import read_paper
from debtbook.exhibits.words import listing, number
from debtbook.lesson import Lesson

# Terms of Table 4 that its models cannot have.
REPEATED = [("lagged growth", "(5)"), ("investment", "(8)")]


@cache
def table(name: str, field: str = "value") -> pd.DataFrame:
    return read_paper("growth").tables[name].frame(field)


@cache
def rows(name: str, column: str) -> tuple[str, ...]:
    """The rows of a table in which the column has a number."""
    return tuple(table(name)[column].dropna().index)


def thresholds(name: str, column: str) -> list[float]:
    return [float(table(name).at[row, column]) for row in rows(name, column) if "threshold" in row]


def threshold() -> float:
    return thresholds("table-1", "static")[0]


def interval() -> np.ndarray:
    """The wider of Table 1's two intervals."""
    return table("table-1").loc[["from", "to"], "dynamic"].to_numpy(float)


def stars_misfit(cell: Printed) -> bool:
    """Whether no rounding of a coefficient and its standard error gives its stars."""
    critical = [0, *norm.isf([0.05, 0.025, 0.005]), np.inf]
    size, se, marks = abs(float(cell.text)), float(cell.se), len(cell.stars)
    half = [0.5 * 10.0 ** -decimals(text) for text in (cell.text, cell.se)]
    least, most = (size - half[0]) / (se + half[1]), (size + half[0]) / (se - half[1])
    # The 2% allows for a t distribution in place of the normal.
    return bool(most < critical[marks] or least > 1.02 * critical[marks + 1])


def slips(page: Lesson) -> None:
    """List the numbers that contradict each other, and mark them as the causes of their gaps."""
    if not page.run.replication:
        return
    misfits = [
        f"{exhibit.labels[cell.row].lower()} in Table {name[-1]} "
        f"(t = {number(abs(float(cell.text)) / float(cell.se))}, with {len(cell.stars)} stars)"
        for name, exhibit in page.paper.tables.items()
        for cell in exhibit.cells
        if cell.se and stars_misfit(cell)
    ]
    for row in ("rows (low)", "rows (high)"):
        page.slip("table-1", row, "dynamic")
    below = table("table-1").loc["rows (low)"]
    total = table("table-2").filter(like="rows", axis=0)["static"].sum()
    page.say(
        f"""
        - The regimes of Tables 2 and 3 add up to {total:.0f} observations. Twelve countries over
          21 years make {12 * 21}.
        - In Table 1 the dynamic threshold is the higher of the two, yet it has fewer observations
          below it ({below.dynamic:.0f} against {below.static:.0f}) out of the same total. That
          cannot happen if both models sort the same debt ratios.
        - In Table 4, column 5 is static but has a coefficient on lagged growth, the same as column
          7's. Column 8 replaces investment but has a coefficient on it, the same as column 9's.
        - Some stars do not fit their standard errors, even allowing for rounding:
          {listing(misfits)}.
        """
    )
