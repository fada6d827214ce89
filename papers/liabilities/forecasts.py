"""Whether the long-run relation would have helped to forecast after the paper's sample."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from statsmodels.tsa.stattools import diebold_mariano_test

from debtbook.exhibits.words import count, listing
from debtbook.lesson import Lesson

from .model import LEVEL, NAMES, SERIES

HORIZONS = (1, 4, 8)
FEWEST_FORECASTS = 20


def compare(x: pd.DataFrame, made: Mapping[str, Mapping[pd.Period, pd.DataFrame]]) -> pd.DataFrame:
    """The first model against each other, from forecasts by model and origin.

    A horizon is left out if too few of its forecasts fall within ``x``.
    """
    (ours, by_origin), *rivals = made.items()
    rows = {}
    for name in SERIES:
        for horizon in HORIZONS:
            origins = [origin for origin in by_origin if origin + horizon in x.index]
            if len(origins) < FEWEST_FORECASTS:
                continue
            actual = x[name][[origin + horizon for origin in origins]].to_numpy()
            said = {m: np.array([made[m][at].at[horizon, name] for at in origins]) for m in made}
            error = {m: np.sqrt(np.mean((actual - values) ** 2)) for m, values in said.items()}
            row = {("Error, %", ours): 100 * error[ours]}
            for rival, _ in rivals:
                test = diebold_mariano_test(
                    actual, said[ours], said[rival], horizon=horizon, harvey_adj=True
                )
                row[f"Against the {rival}", "ratio"] = error[ours] / error[rival]
                row[f"Against the {rival}", "p-value"] = test.pvalue
            rows[NAMES[name], count(horizon, "quarter")] = row
    return pd.DataFrame(rows).T


def show(
    page: Lesson, x: pd.DataFrame, made: Mapping[str, Mapping[pd.Period, pd.DataFrame]]
) -> None:
    table = compare(x, made)
    if table.empty:
        page.say(f"These data allow fewer than {FEWEST_FORECASTS} forecasts, too few to compare.")
        return
    page.frame(
        "forecasts",
        table,
        title="Does the relation help to forecast?",
        caption=f"Forecasts made from {min(next(iter(made.values())))} on, of quarters up to "
        f"{x.index[-1]}. The error is the root mean squared error of the log level. A ratio below "
        "one favours the relation, and the p-value is that of the Diebold-Mariano test.",
    )
    page.say(*(_against(rival, table[f"Against the {rival}"]) for rival in list(made)[1:]))


def _against(rival: str, rows: pd.DataFrame) -> str:
    wins = (rows["ratio"] < 1).groupby(level=0, sort=False).mean().rename(str.lower)
    groups = {"helps at every horizon": wins == 1, "hurts at every horizon": wins == 0}
    groups["helps at some horizons"] = (wins > 0) & (wins < 1)
    found = [f"{how} for {listing(wins.index[at])}" for how, at in groups.items() if at.any()]
    clear = rows["ratio"][rows["p-value"] < LEVEL]
    return (
        f"Against the {rival}, the relation {', and '.join(found)}. At 5%, it is better in "
        f"{(clear < 1).sum()} of the {len(rows)} rows and worse in {(clear > 1).sum()}."
    )
