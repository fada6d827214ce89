"""The unit-root tests against tsecon, and how their cost grows with the sample."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from benchmarks import peers
from benchmarks.pair import Pair, Scaling, Skipped
from debtbook import estimators as est
from debtbook.estimators.core.results import HypothesisTest

MAX_LAGS = 5

# Each test, with a constant and a trend and lags by the AIC: ours, and tsecon's statistic.
_TESTS: dict[str, tuple[Callable[..., HypothesisTest], str]] = {
    "ADF test": (
        partial(est.adf, deterministic="trend"),
        f"adf(values, 'ct', maxlag={MAX_LAGS})['statistic']",
    ),
    "DF-GLS test": (
        partial(est.dfgls, deterministic="trend"),
        f"dfgls(values, 'ct', max_lags={MAX_LAGS})['statistic']",
    ),
    "Zivot-Andrews test": (
        est.zivot_andrews,
        f"zivot_andrews(values, 'ct', max_lags={MAX_LAGS})['stat']",
    ),
}


def _statistic(test: Callable[..., HypothesisTest], series: pd.Series) -> float:
    return test(series, max_lags=MAX_LAGS).stat


def pairs() -> Iterator[Pair | Skipped]:
    series = _walks(145)[0]
    for name, (test, call) in _TESTS.items():
        job = f"One {name} with up to {MAX_LAGS} lags, T={len(series)}"
        ours, body = partial(_statistic, test, series), f"return tsecon.{call}"
        yield peers.against_tsecon(job, ours, body, series.tolist(), tolerance=1e-8)


def _walks(periods: int, countries: int = 1) -> pd.DataFrame:
    return pd.DataFrame(np.random.default_rng(0).normal(size=(periods, countries)).cumsum(axis=0))


def scalings() -> Iterator[Scaling]:
    def one_break(factor: int) -> object:
        return est.zivot_andrews(_walks(145 * factor)[0], max_lags=MAX_LAGS)

    def two_breaks(factor: int) -> object:
        return est.clemente_montanes_reyes(_walks(100 * factor)[0], breaks=2)

    def panel(factor: int) -> object:
        return est.breitung(_walks(145, 200 * factor), lags=2, robust=True)

    # A regression on all periods for each date, and a fixed cost for each pair of dates.
    yield Scaling("Zivot-Andrews test", "periods", 100, one_break, at_most=120)
    yield Scaling(
        "Clemente-Montañés-Reyes test, two breaks", "periods", 100, two_breaks, at_most=120
    )
    yield Scaling("Breitung-Das test", "countries", 10, panel)
