"""What the trace test finds among independent random walks, in a sample of a given size."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.asymptotic import LEVELS, asymptotic_critical_value
from debtbook.estimators.cointegration.design import CASES, build_design
from debtbook.estimators.cointegration.rank_tests import check_level
from debtbook.estimators.cointegration.reduced_rank import rank_statistics
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import batches, simulated_pvalue
from debtbook.estimators.core.results import Result


@dataclass(frozen=True, repr=False, eq=False)
class TraceSimulationResult(Result):
    """The trace test on simulated series that are not cointegrated.

    Attributes
    ----------
    stats
        The statistic for rank 0 in each draw.
    rank_shares
        How often the asymptotic critical values lead to each rank.
    level
        The level of those tests.
    """

    title = "The trace test on independent random walks"

    stats: pd.Series
    rank_shares: pd.Series
    level: float

    @property
    def size(self) -> float:
        """How often the test finds cointegration, though there is none."""
        return float(self.rank_shares.iloc[1:].sum())

    @property
    def critical_values(self) -> Mapping[float, float]:
        """Critical values for rank 0 at this sample size, by level."""
        return {level: float(self.stats.quantile(1 - level)) for level in LEVELS}

    def pvalue(self, stat: float) -> float:
        """The p-value of a trace statistic for rank 0 at this sample size."""
        return float(simulated_pvalue(stat, self.stats.to_numpy()))

    def details(self) -> Mapping[str, object]:
        return {"draws": len(self.stats), "level": self.level, "size": self.size}

    def tidy(self) -> pd.DataFrame:
        return self.rank_shares.to_frame()


def simulate_trace(
    *,
    variables: int,
    periods: int,
    diff_lags: int = 1,
    deterministic: str = "constant",
    drift: float = 0.0,
    level: float = 0.05,
    draws: int = 1000,
    seed: int = 0,
) -> TraceSimulationResult:
    """Simulate the trace test under no cointegration, to see how far its limit can be trusted.

    The critical values of Johansen (1995, chapter 6) hold as the sample grows. With many series
    or lags for its length, the test finds relations that are not there. The walks are Gaussian,
    start at zero and have no short-run dynamics. They have the linear or quadratic trend that
    the tables of the ``"constant"`` and ``"trend"`` cases assume.

    Parameters
    ----------
    variables, periods
        The number of series, and their length with the initial values.
    diff_lags, deterministic
        The model that is fitted, as in :func:`johansen`.
    drift
        Added to every walk in each period, in standard deviations of its shocks. It shows what
        a trend does to the test when the model leaves it out.
    level
        The level at which ranks are chosen.
    draws, seed
        The number of simulated samples, and the seed of their random numbers.

    Examples
    --------
    >>> simulate_trace(variables=9, periods=44, deterministic="none", draws=100).size > 0.5
    True
    """
    checks.one_of("deterministic", deterministic, CASES)
    checks.whole_number("variables", variables, minimum=1)
    checks.whole_number("periods", periods, minimum=1)
    checks.whole_number("diff_lags", diff_lags)
    check_level(level)
    if not (isinstance(drift, Real) and np.isfinite(drift)):
        raise DebtbookError(f"drift must be one finite number, such as 0.2, not {drift!r}.")
    columns = variables * (diff_lags + 2) + sum(map(len, CASES[deterministic]))
    model = f"A system of {variables} series with diff_lags={diff_lags}"
    checks.enough_observations(periods, diff_lags + 1 + columns, model)
    bounds = asymptotic_critical_value(level, np.arange(variables, 0, -1), deterministic, "trace")
    time = np.arange(periods)[:, None]
    steps = drift + {"constant": time**0, "trend": time}.get(deterministic, 0 * time)

    def draw(rng: np.random.Generator, size: int) -> tuple[Array, Array]:
        walks = (rng.standard_normal((size, periods, variables)) + steps).cumsum(axis=1)
        trace = rank_statistics(build_design(walks, diff_lags, deterministic), "trace")
        ranks = np.cumprod(trace > bounds, axis=1).sum(axis=1)
        return trace[:, 0].copy(), np.bincount(ranks, minlength=variables + 1)

    stats, counts = zip(*batches(draw, draws, seed, batch_size=100), strict=True)
    shares = pd.Series(np.sum(counts, axis=0) / draws, name="share").rename_axis("rank")
    return TraceSimulationResult(pd.Series(np.concatenate(stats), name="trace"), shares, level)
