"""The pooled mean group estimator on the OECD consumption panel, against its peers."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks import peers
from benchmarks.pair import Pair, Scaling, Skipped
from debtbook import estimators as est
from evidence import reference
from evidence.studies.mean_group import CONSUMPTION, as_panel, oecd_consumption, simulated_panels

JOB = "Pooled mean group on the OECD consumption panel"
MEAN_JOB = "Mean group on the same panel"
DRAWS = 999
DRAW_JOB = f"{DRAWS} bootstrap draws of it, against as many fits"

# The first fit warms the peer up, and is not timed.
PANELBOX = """
import json, sys, time
import pandas as pd
from panelbox.models.static.mean_group import PooledMeanGroupEstimator

panel = pd.read_csv(sys.stdin, float_precision="round_trip")

def fit():
    return PooledMeanGroupEstimator("c ~ pi + y", panel, "id", "year", lags=1).fit()

fit()
start = time.process_time()
params = fit().params
seconds = time.process_time() - start
print(json.dumps([params[["LR.pi", "LR.y", "phi (EC speed)"]].tolist(), seconds]))
"""

# tsecon takes each country's arrays, and cutting the panel into them is not timed.
ARRAYS = """
countries = list(map(np.array, values))
ys, xs = [one[:, 0].copy() for one in countries], [one[:, 1:].copy() for one in countries]
changes = [np.diff(one[:, 0]) for one in countries]
terms = [np.c_[one[:-1, 0], one[1:, 1:], np.diff(one[:, 1:], axis=0)] for one in countries]
"""
POOLED = """
fit = tsecon.panel_pmg(ys, xs)
return [*fit["theta"], fit["phi_bar"]]
"""
UNPOOLED = """
slopes = np.asarray(tsecon.panel_mean_group(changes, terms, method="mg")["coef_per_unit"])
return [*(-slopes[:, 1:3] / slopes[:, :1]).mean(axis=0), slopes[:, 0].mean()]
"""


def pairs() -> Iterator[Pair | Skipped]:
    if not reference.available():
        reason = f"${reference.VARIABLE} does not name a folder with the panel"
        yield Skipped(JOB, "panelbox and tsecon", reason)
        return
    panel = oecd_consumption().dropna()
    fit = est.pooled_mean_group(panel, **CONSUMPTION)

    def ours(estimator: Callable[..., est.MeanGroupResult]) -> list[float]:
        found = estimator(panel, **CONSUMPTION)
        return [*found.params, found.adjustment]

    def drawn() -> list[float]:
        """tsecon has no bootstrap, so what must agree is the fit that we draw from."""
        return [*fit.bootstrap(DRAWS).params, fit.adjustment]

    pooled, unpooled = (partial(ours, e) for e in (est.pooled_mean_group, est.mean_group_estimator))
    if peers.installed("panelbox"):
        theirs = partial(peers.run, PANELBOX, panel.to_csv())
        yield Pair(JOB, "panelbox", 5, pooled, theirs, tolerance=1e-5)
    else:
        yield Skipped(JOB, "panelbox", "panelbox is not installed among the peers")
    values = [rows[["c", "pi", "y"]].to_numpy().tolist() for _, rows in panel.groupby("id")]
    against = partial(peers.against_tsecon, values=values, tolerance=1e-5, set_up=ARRAYS)
    yield against(JOB, pooled, POOLED, target=0.25)
    yield against(DRAW_JOB, drawn, POOLED, target=2, peer_share=1 / DRAWS)
    yield against(MEAN_JOB, unpooled, UNPOOLED)


def _fit(countries: int, periods: int) -> object:
    values = simulated_panels((countries, periods), 0.2, 0, np.random.default_rng(0), 1)[0]
    return est.pooled_mean_group(as_panel(values), "y", ["x"], max_order=4)


def scalings() -> Iterator[Scaling]:
    job = "Pooled mean group with lags by BIC"
    yield Scaling(job, "countries", 10, lambda factor: _fit(70 * factor, 145))
    yield Scaling(job, "periods", 10, lambda factor: _fit(14, 145 * factor))
