"""Hansen's threshold test on his 565 firms against pyxthreg, and on one series against tsecon."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from benchmarks import peers
from benchmarks.pair import Pair, Scaling, Skipped, Timed
from debtbook import estimators as est
from evidence import reference
from evidence.studies.thresholds import HANSEN, hansen_firms

JOB = "Hansen's 565 firms, 300 bootstrap draws"
PEER = "pyxthreg"
DRAWS = 300

# The first fit compiles. grid=0 tries every observed value, as we do.
PEER_SCRIPT = f"""
import contextlib, io, json, sys, time
import pandas as pd
from pyxthreg import ThresholdPanel

firms = pd.read_csv(sys.stdin, float_precision="round_trip")

def fit(draws):
    model = ThresholdPanel(
        data=firms, dep="inv", indep={HANSEN["controls"]}, rx=["cf"], qx="debt",
        entity_col="firm", time_col="year",
    )
    with contextlib.redirect_stdout(io.StringIO()):
        model.fit(thnum=1, trim=0.01, grid=0, bs=draws, nobslog=True, n_jobs=1)
    return model.results

fit(2)
start = time.process_time()
results = fit({DRAWS})
seconds = time.process_time() - start
answer = [*results["thresholds"], *results["beta"].ravel(), results["boot_results"][0]["rss"]]
print(json.dumps([[float(value) for value in answer], seconds]))
"""

SERIES_JOB = f"A threshold autoregression, T=200, {DRAWS} bootstrap draws"
# Both bootstraps are wild: tsecon multiplies the residuals by normal draws, and we by signs.
SETAR = f"""
found, test = tsecon.setar(values, 1), tsecon.setar_test(values, 1, n_boot={DRAWS})
slopes = found["params_low"][1], found["params_high"][1]
return [found["threshold"], *slopes, found["ssr"], test["stat"] / test["nobs"]]
"""


def pairs() -> Iterator[Pair | Skipped]:
    yield from _firms()
    yield _one_series()


def _one_series() -> Pair | Skipped:
    series = lfilter([1], [1, -0.5], np.random.default_rng(0).normal(size=201))
    index = pd.MultiIndex.from_product([["one"], range(200)])
    panel = pd.DataFrame({"y": series[1:], "lag": series[:-1]}, index)

    def ours() -> list[float]:
        fit = est.panel_threshold(panel, "y", "lag", "lag", form="intercept", trim=0.15)
        test = est.threshold_test(fit, bootstrap="wild", draws=DRAWS)
        return [*fit.thresholds, *fit.params.iloc[:2], fit.ssr, test.stat / (fit.nobs - 1)]

    return peers.against_tsecon(SERIES_JOB, ours, SETAR, series.tolist(), tolerance=1e-7)


def _firms() -> Iterator[Pair | Skipped]:
    if not reference.available():
        yield Skipped(JOB, PEER, f"${reference.VARIABLE} does not name a folder with the firms")
        return
    if not peers.installed(PEER):
        yield Skipped(JOB, PEER, "pyxthreg is not installed among the peers")
        return
    firms = hansen_firms()

    def ours() -> list[float]:
        fit = est.panel_threshold(firms, **HANSEN)
        est.threshold_test(fit, draws=DRAWS)
        return [*fit.thresholds, *fit.params, fit.ssr]

    def theirs() -> Timed:
        return peers.run(PEER_SCRIPT, firms.to_csv())

    yield Pair(JOB, PEER, 5, ours, theirs, tolerance=1e-7)


def _fit_and_test(entities: int, periods: int, draws: int) -> est.ThresholdTest:
    index = pd.MultiIndex.from_product([range(entities), range(periods)])
    values = np.random.default_rng(0).normal(size=(len(index), 3))
    fit = est.panel_threshold(pd.DataFrame(values, index, ["y", "d", "x"]), "y", "d", "d", "x")
    return est.threshold_test(fit, draws=draws)


def scalings() -> Iterator[Scaling]:
    job = "Panel threshold and its sup-F test"
    yield Scaling(job, "draws", 10, lambda factor: _fit_and_test(12, 18, 2000 * factor))
    yield Scaling(job, "countries", 10, lambda factor: _fit_and_test(50 * factor, 18, 500))
    yield Scaling(job, "periods", 10, lambda factor: _fit_and_test(12, 75 * factor, 500))
