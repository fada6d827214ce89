"""Johansen's tests of the cointegrating rank."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook.estimators.cointegration.asymptotic import LEVELS, limit_table
from debtbook.estimators.cointegration.cautions import oversized_rank_test
from debtbook.estimators.cointegration.reduced_rank import rank_statistics, reduced_rank, trace_of
from debtbook.estimators.cointegration.system import System, checked_system
from debtbook.estimators.core import checks
from debtbook.estimators.core.deferred import Deferring, Later
from debtbook.estimators.core.results import Result

TESTS = ("trace", "max_eigen")


def first_accepted(pvalues: pd.Series, level: float) -> int:
    """Test rank 0, 1, ... in turn and stop at the first that is not rejected."""
    check_level(level)
    return int(np.argmin([*(np.asarray(pvalues) < level), False]))


def check_level(level: float) -> None:
    """Refuse a level or coverage given in percent."""
    checks.level(level)


@dataclass(frozen=True, repr=False, eq=False)
class JohansenResult(Deferring, Result):
    """Rank tests. Each series is indexed by the rank under the null, 0 to n - 1.

    Attributes
    ----------
    eigenvalues
        Squared canonical correlations between changes and lagged levels, largest first.
    trace, trace_pvalues, trace_critical_values
        The test of each rank against rank n. Critical values have a column for each level.
    max_eigen, max_eigen_pvalues, max_eigen_critical_values
        The test of each rank against the next.
    loglik
        The log-likelihood at each rank from 0 to n.
    nobs
        Observations left after the initial values.
    """

    title = "Johansen's rank tests"

    eigenvalues: pd.Series
    trace: pd.Series
    trace_pvalues: pd.Series
    trace_critical_values: pd.DataFrame
    max_eigen: pd.Series
    max_eigen_pvalues: pd.Series
    max_eigen_critical_values: pd.DataFrame
    loglik: pd.Series
    nobs: int
    _system: System

    def rank(self, level: float = 0.05, *, test: str = "trace") -> int:
        """The first rank that the ``"trace"`` or ``"max_eigen"`` test does not reject."""
        checks.one_of("test", test, TESTS)
        return first_accepted(getattr(self, f"{test}_pvalues"), level)

    def caution(self) -> str:
        return oversized_rank_test(self._system)

    def details(self) -> Mapping[str, object]:
        return self._system.facts()

    def tidy(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "eigenvalue": self.eigenvalues,
                "trace": self.trace,
                "trace pvalue": self.trace_pvalues,
                "max_eigen": self.max_eigen,
                "max_eigen pvalue": self.max_eigen_pvalues,
            }
        )


def johansen(
    frame: pd.DataFrame,
    *,
    diff_lags: int = 1,
    deterministic: str = "constant",
    exog: pd.DataFrame | pd.Series | None = None,
) -> JohansenResult:
    """Test how many cointegrating relations tie the series together.

    The statistics are those of Johansen (1995, chapter 6). P-values and critical values are
    asymptotic, from the gamma approximation of Doornik (1998).

    Parameters
    ----------
    frame
        The series in levels, one column each, in time order and without gaps.
    diff_lags
        Lagged differences, zero or more: one fewer than the lags of the VAR in levels.
    deterministic
        ``"none"``, ``"restricted constant"``, ``"constant"``, ``"restricted trend"`` or
        ``"trend"``. A restricted term enters through the cointegrating relations only; both
        trend cases also have an unrestricted constant.
    exog
        Unrestricted regressors on the same index. The p-values stay valid with centred seasonal
        dummies and impulse dummies, but not with step dummies or trending series.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> trend = rng.normal(0.5, 1, 200).cumsum()
    >>> frame = pd.DataFrame({"x": trend, "y": 2 * trend + rng.normal(size=200)})
    >>> johansen(frame, diff_lags=1).rank()
    1
    """
    system = checked_system(frame, diff_lags, deterministic, exog)
    max_eigen = rank_statistics(system.design, "max_eigen")
    eigenvalues = -np.expm1(-max_eigen / system.nobs)
    ranks = pd.RangeIndex(system.frame.shape[1], name="rank")
    fields = {"eigenvalues": Later(pd.Series, eigenvalues, ranks, name="eigenvalue")}
    for test, stats in {"trace": trace_of(max_eigen), "max_eigen": max_eigen}.items():
        pvalues, bounds = limit_table(stats, deterministic, test)
        fields[test] = Later(pd.Series, stats, ranks, name=test)
        fields[f"{test}_pvalues"] = Later(pd.Series, pvalues, ranks, name="pvalue")
        fields[f"{test}_critical_values"] = Later(pd.DataFrame, bounds, ranks, LEVELS)
    loglik = Later(_loglik_by_rank, system)
    return JohansenResult(**fields, loglik=loglik, nobs=system.nobs, _system=system)


def _loglik_by_rank(system: System) -> pd.Series:
    solution = reduced_rank(system.design)
    ranks = pd.RangeIndex(len(solution.eigenvalues) + 1, name="rank")
    return pd.Series([float(solution.loglik(rank)) for rank in ranks], ranks, name="loglik")
