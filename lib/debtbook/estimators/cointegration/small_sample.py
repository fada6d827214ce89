"""Rank tests for short samples: corrected statistics, simulated and bootstrap distributions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.asymptotic import LEVELS, limit_table
from debtbook.estimators.cointegration.bartlett import bartlett_factor
from debtbook.estimators.cointegration.cautions import oversized_rank_test
from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.design import Design
from debtbook.estimators.cointegration.limit_simulation import simulated_limit
from debtbook.estimators.cointegration.rank_tests import (
    TESTS,
    JohansenResult,
    first_accepted,
)
from debtbook.estimators.cointegration.reduced_rank import rank_statistics
from debtbook.estimators.cointegration.simulation import bootstrap_samples
from debtbook.estimators.cointegration.system import System
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.deferred import Deferring, Later
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import Result


@dataclass(frozen=True, repr=False, eq=False)
class RankTestResult(Deferring, Result):
    """One rank test under each null, indexed by the rank from 0 to n - 1.

    Attributes
    ----------
    stats, pvalues, critical_values
        The statistics after any correction, their p-values, and a column for each level.
    factors
        What each statistic was divided by. A Bartlett factor, and so the test, is NaN where the
        model estimated at that rank is explosive.
    test, correction, distribution, nobs
        What was asked for, and the number of observations.
    """

    title = "Cointegrating rank test"

    stats: pd.Series
    pvalues: pd.Series
    critical_values: pd.DataFrame
    factors: pd.Series
    test: str
    correction: str | None
    distribution: str
    nobs: int
    _system: System | None = None

    def caution(self) -> str:
        if self._system is None or self.correction or self.distribution == "bootstrap":
            return ""
        return oversized_rank_test(self._system)

    def rank(self, level: float = 0.05) -> int:
        """The first rank that is not rejected; a test that is NaN rejects nothing."""
        return first_accepted(self.pvalues, level)

    def details(self) -> Mapping[str, object]:
        return {
            "test": self.test,
            "correction": self.correction or "none",
            "distribution": self.distribution,
            "observations": self.nobs,
        }

    def tidy(self) -> pd.DataFrame:
        bounds = self.critical_values.rename(columns=lambda level: f"critical {level:.0%}")
        return pd.concat([self.stats, self.factors, self.pvalues, bounds], axis=1)


def rank_test(
    result: JohansenResult,
    *,
    test: str = "trace",
    correction: str | None = None,
    distribution: str = "asymptotic",
    draws: int = 9999,
    steps: int = 400,
    seed: int = 0,
) -> RankTestResult:
    """Redo one of Johansen's tests with a small-sample correction or another distribution.

    Parameters
    ----------
    result
        What :func:`johansen` returned.
    test
        ``"trace"`` or ``"max_eigen"``.
    correction
        ``"reinsel-ahn"`` puts T - nk in the place of T, for n series and k lags in levels.
        ``"bartlett"`` divides the trace statistic by the factor of Johansen (2002), which grows
        with the persistence of the estimated dynamics. For ``"constant"`` and the two trend cases
        its constants come from our own simulation, so other programs may give other factors.
    distribution
        ``"asymptotic"``: Doornik's approximation. ``"simulated"``: the same limit, drawn with
        random walks of ``steps`` steps. ``"bootstrap"``: samples from the model estimated under
        each null, with resampled residuals (Cavaliere, Rahbek and Taylor 2012). A Bartlett factor
        is estimated anew in each sample; samples that have none are left out.
    draws, steps, seed
        The size and seed of the simulation or bootstrap.

    Examples
    --------
    >>> from debtbook.estimators import johansen
    >>> rng = np.random.default_rng(0)
    >>> trend = rng.normal(0.5, 1, 100).cumsum()
    >>> frame = pd.DataFrame({"x": trend, "y": 2 * trend + rng.normal(size=100)})
    >>> rank_test(johansen(frame), distribution="bootstrap", draws=199).rank()
    1
    """
    if not isinstance(result, JohansenResult):
        raise DebtbookError("rank_test takes the result of johansen(frame). Call that first.")
    checks.one_of("test", test, TESTS)
    checks.one_of("correction", correction, (None, "reinsel-ahn", "bartlett"))
    checks.one_of("distribution", distribution, ("asymptotic", "simulated", "bootstrap"))
    if correction == "bartlett" and test != "trace":
        raise DebtbookError("The Bartlett correction is for the trace test. Use test='trace'.")
    system, ranks = result._system, result.trace.index
    checks.whole_number("steps", steps, minimum=len(ranks) + 10)
    factors = np.array([_factor(system, system.design, rank, correction) for rank in ranks])
    stats = getattr(result, test).to_numpy() / factors
    pvalues, bounds = limit_table(stats, system.deterministic, test)
    for rank, stat in enumerate(stats):
        if np.isnan(stat):
            bounds[rank] = np.nan
        elif distribution == "simulated":
            limit = simulated_limit(
                len(ranks) - rank, system.deterministic, test, steps, draws, seed
            )
            pvalues[rank], bounds[rank] = _summary(stat, limit)
        elif distribution == "bootstrap":
            null = estimate(system.design, rank)
            draw = partial(_bootstrap_draws, system, null, test, correction)
            pvalues[rank], bounds[rank] = _summary(stat, resample(draw, draws, seed))
    return RankTestResult(
        stats=pd.Series(stats, ranks, name="stat"),
        pvalues=pd.Series(pvalues, ranks, name="pvalue"),
        critical_values=Later(pd.DataFrame, bounds, ranks, LEVELS),
        factors=pd.Series(factors, ranks, name="factor"),
        test=test,
        correction=correction,
        distribution=distribution,
        nobs=result.nobs,
        _system=system,
    )


def _factor(system: System, design: Design, rank: int, correction: str | None) -> Array | float:
    nobs, lags = system.nobs, system.diff_lags
    if correction == "bartlett":
        return bartlett_factor(estimate(design, rank), lags, system.deterministic, nobs)
    return nobs / (nobs - system.frame.shape[1] * (lags + 1)) if correction else 1.0


def _bootstrap_draws(
    system: System,
    null: Coefficients,
    test: str,
    fix: str | None,
    rng: np.random.Generator,
    size: int,
) -> Array:
    design = system.compressed_draws(bootstrap_samples(system, null, rng, size))
    rank = null.alpha.shape[1]
    return rank_statistics(design, test)[:, rank] / _factor(system, design, rank, fix)


def _summary(stat: float, simulated: Array) -> tuple[Array, Array | float]:
    usable = simulated[np.isfinite(simulated)]
    bounds = np.quantile(usable, 1 - np.array(LEVELS)) if usable.size else np.nan
    return simulated_pvalue(stat, usable), bounds
