"""The varying-coefficient spline against R's mgcv, and rolling volatility against tsecon."""

import shutil
import subprocess
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks import peers
from benchmarks.pair import Pair, Scaling, Skipped, Timed
from debtbook import estimators as est
from evidence.studies.smoothing import true_curve

JOB = "Varying-coefficient spline, n=900"
PEER = "mgcv"

# The first fit warms the peer up, and is not timed.
PEER_SCRIPT = """
suppressMessages(library(mgcv))
frame <- read.csv(file("stdin"))
frame$country <- factor(frame$country)
fit <- function() gam(y ~ s(z, by = x) + w + country, data = frame)
invisible(fit())
seconds <- sum(system.time(model <- fit())[1:2])
cat(sprintf("%.12g", c(seconds, model$gcv.ubre, fitted(model))))
"""

VOLATILITY_JOB = "Rolling volatility and its Hodrick-Prescott trend, T=150"
VOLATILITY = """
rolling = np.lib.stride_tricks.sliding_window_view(values, 8).std(axis=1, ddof=1)
return tsecon.hp_filter(rolling, 1600)["trend"]
"""


def _sample(countries: int, periods: int) -> pd.DataFrame:
    rng, rows = np.random.default_rng(0), countries * periods
    (x, w, errors), z = rng.normal(size=(3, rows)), rng.uniform(size=rows)
    y, country = true_curve(z) * x + w + errors, np.repeat(range(countries), periods)
    return pd.DataFrame({"y": y, "x": x, "z": z, "w": w, "country": country})


def _fit(frame: pd.DataFrame) -> est.VaryingCoefficientResult:
    return est.varying_coefficient(frame, "y", "x", "z", controls=["w"], effects="country")


def pairs() -> Iterator[Pair | Skipped]:
    return iter([_spline(), _volatility()])


def _volatility() -> Pair | Skipped:
    series = _sample(1, 150)["y"]

    def ours() -> pd.Series:
        return est.rolling_volatility(series).smoothed

    return peers.against_tsecon(VOLATILITY_JOB, ours, VOLATILITY, series.tolist(), tolerance=1e-8)


def _spline() -> Pair | Skipped:
    probe = ["Rscript", "-e", "library(mgcv)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        return Skipped(JOB, PEER, "R with mgcv is not installed")
    frame = _sample(6, 150)

    def ours() -> list[float]:
        fit = _fit(frame)
        return [fit.gcv, *fit.fitted]

    def theirs() -> Timed:
        command, table = ["Rscript", "-e", PEER_SCRIPT], frame.to_csv(index=False)
        run = subprocess.run(command, input=table, capture_output=True, text=True, check=True)
        seconds, *answer = map(float, run.stdout.split())
        return Timed(answer, seconds)

    ours()
    return Pair(JOB, PEER, 5, ours, theirs, tolerance=1e-4)


def scalings() -> Iterator[Scaling]:
    job = "Varying-coefficient spline"
    yield Scaling(job, "countries", 10, lambda factor: _fit(_sample(6 * factor, 150)))
    yield Scaling(job, "periods", 10, lambda factor: _fit(_sample(6, 150 * factor)))
