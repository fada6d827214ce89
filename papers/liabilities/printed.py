"""What the printed tables imply by themselves: the paper's own responses, and its slips."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.cointegration.asymptotic import asymptotic_pvalue
from debtbook.exhibits.paper import read_paper
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from .accounts import CHAPTER
from .model import HORIZONS, SERIES


@cache
def table(number: int) -> pd.DataFrame:
    return read_paper(CHAPTER).tables[f"table-{number}"].frame()


@cache
def coefficients() -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Alpha, beta and gamma of Table 3, with the series down."""
    printed = table(3)
    return (
        printed.loc[["ec1"], SERIES].T,
        printed.loc[["beta"], [f"beta {name}" for name in SERIES]].T.set_axis(SERIES),
        printed.loc[[f"Δ{name}(-1)" for name in SERIES], SERIES].set_axis(SERIES).T,
    )


def _shocks(impact: pd.DataFrame, order: str) -> est.ShocksResult:
    alpha, beta, gamma = coefficients()
    return est.implied_shocks(
        alpha=alpha,
        beta=beta,
        gammas=[gamma],
        sigma=impact @ impact.T,
        long_run_order=list(order),
        impact_order=["z"],
    )


@dataclass(frozen=True, eq=False)
class Impact:
    """The impact matrix, and how far it and the runner-up miss the shares beyond a year."""

    matrix: pd.DataFrame
    miss: float
    next_miss: float


@cache
def impact() -> Impact:
    """Table 4's first row gives it but for signs, which we choose by the shares up to a year."""
    shares = table(4).set_axis(HORIZONS)
    keys = [column.split(" / ")[::-1] for column in shares]
    shares.columns = pd.MultiIndex.from_tuples(keys, names=["shock", "series"])
    sigma = table(3).loc["sigma", SERIES] / 100
    sizes = np.sqrt(shares.loc[1].unstack("shock")).mul(sigma, axis=0).loc[SERIES]
    tried = []
    for signs in product([1, -1], repeat=6):
        matrix = sizes * np.reshape([1, 1, 1, *signs], (3, 3))
        implied = _shocks(matrix, "zc").variance_shares.estimates.loc[HORIZONS, shares.columns]
        misses = (implied - shares).abs().max(axis=1)
        tried.append((misses.loc[:4].max(), misses.loc[8:].max(), matrix))
    best, runner_up = sorted(tried, key=lambda found: found[0])[:2]
    return Impact(best[2], best[1], runner_up[1])


def shocks(order: str = "zc") -> est.ShocksResult:
    """The paper's own shocks. ``order`` names the series that the permanent ones raise."""
    return _shocks(impact().matrix, order)


def slips(page: Lesson) -> None:
    """List the numbers that contradict each other, and mark them as the causes of their gaps."""
    if not page.run.replication:
        return
    trace, checks = table(2)["r=0"], table(5)
    spread, fit = table(1).d["std"], checks.R2.d
    pvalue = float(asymptotic_pvalue(trace["Bartlett trace"], 3, "constant", "trace"))
    page.slip("table-2", "Bartlett asymptotic p", "r=0")
    page.slip("table-5", "d", "sigma")
    page.say(
        f"""
        - Table 2, Panel B gives the statistic {trace["Bartlett trace"]} an asymptotic p-value of
          {trace["Bartlett asymptotic p"]}, although the larger statistic in Panel A has
          {trace["asymptotic p"]}. Doornik's approximation gives {number(pvalue, 3)}.
        - Table 5 puts the residual standard error of $\\Delta d$ at {checks.sigma.d}, and Table 3
          at {table(3).d.sigma}. From Table 1 and the $R^2$ it should be about
          {spread} × √(1 − {fit}) = {number(spread * np.sqrt(1 - fit))}, so the decimal point has
          moved.
        - The appendix calls the LM test at lag 4 insignificant, where Table 5 prints
          p = {checks["LM4 p"]["system"]}. It also quotes 0.92 for the root that the table gives
          as {checks["root 3"]["r=1"]}.
        - The note to Figure 5 gives the test of $\\beta$ three degrees of freedom. The appendix's
          own formula, $(3 - r)\\,r$, gives two, which we use.
        """
    )
