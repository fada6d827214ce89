"""What the printed tables imply by themselves: the paper's own responses, and its slips."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.cointegration.asymptotic import asymptotic_pvalue
from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.identification import Scheme, shock_paths
from debtbook.estimators.core.arrays import Array
from debtbook.exhibits.paper import read_paper
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from .accounts import CHAPTER
from .model import FIRST, HORIZONS, SECOND, SERIES, TRANSITORY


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
    signs = np.reshape([[1, 1, 1, *free] for free in product([1, -1], repeat=6)], (-1, 3, 3))
    layout = pd.MultiIndex.from_product([SERIES, [FIRST, SECOND, TRANSITORY]]).swaplevel()
    implied = _shares(sizes.to_numpy(float) * signs)
    misses = np.abs(implied - shares[layout].to_numpy(float)[..., None]).max(axis=1)
    early = np.array(HORIZONS) <= 4
    best, runner_up = np.argsort(misses[early].max(axis=0), kind="stable")[:2]
    return Impact(sizes * signs[best], *misses[~early].max(axis=0)[[best, runner_up]])


def _shares(impacts: Array) -> Array:
    """What each impact matrix implies for Table 4: by horizon, (series, shock) and matrix."""
    alpha, beta, gamma = (
        np.broadcast_to(part.to_numpy(float), (len(impacts), *part.shape))
        for part in coefficients()
    )
    z, c = SERIES.index("z"), SERIES.index("c")
    models = Coefficients(beta, alpha, gamma.mT, impacts @ impacts.mT)
    shares = shock_paths(models, Scheme([z, c], [z], diff_lags=1, horizon=40))[1]
    rows = [int(horizon) - 1 for horizon in HORIZONS[:-1]] + [-1]
    return shares[rows].reshape(len(rows), -1, len(impacts))


@cache
def shocks(order: str = "zc") -> est.ShocksResult:
    """The paper's own shocks. ``order`` names the series that the permanent ones raise."""
    (alpha, beta, gamma), matrix = coefficients(), impact().matrix
    return est.implied_shocks(
        alpha=alpha,
        beta=beta,
        gammas=[gamma],
        sigma=matrix @ matrix.T,
        long_run_order=list(order),
        impact_order=["z"],
    )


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
