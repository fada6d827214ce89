"""Likelihood-ratio tests that choose the lags and the deterministic terms of a system."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy import special

from debtbook.estimators.cointegration.coefficients import estimate
from debtbook.estimators.cointegration.design import CASES
from debtbook.estimators.cointegration.lag_order import lag_selection
from debtbook.estimators.cointegration.rank_tests import check_level
from debtbook.estimators.cointegration.reduced_rank import reduced_rank
from debtbook.estimators.cointegration.system import System, checked_system
from debtbook.estimators.common_trends.cautions import too_short
from debtbook.estimators.common_trends.wild import wild_samples
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import Result


@dataclass(frozen=True, repr=False, eq=False)
class LagTestsResult(Result):
    """Tests that the last matrix of lagged differences is zero.

    Attributes
    ----------
    table
        ``stat``, ``df`` and ``pvalue`` for each number of lagged differences, longest first.
    nobs
        Observations in the sample that all the tests share.
    """

    title = "Sequential tests of the lag length"

    table: pd.DataFrame
    nobs: int
    _caution: str = ""

    def caution(self) -> str:
        return self._caution

    def diff_lags(self, level: float = 0.05) -> int:
        """The longest lag that is significant at ``level``, or 0 if none is."""
        check_level(level)
        return int(max(self.table.index[self.table["pvalue"] < level], default=0))

    def details(self) -> Mapping[str, object]:
        return {"observations": self.nobs, "chosen at 5%": self.diff_lags()}

    def tidy(self) -> pd.DataFrame:
        return self.table.copy()


def lag_tests(
    frame: pd.DataFrame,
    *,
    max_diff_lags: int,
    deterministic: str = "constant",
    corrected: bool = False,
) -> LagTestsResult:
    r"""Choose the number of lagged differences by testing down from the longest.

    Each likelihood-ratio test of :math:`\Gamma_k = 0` has :math:`n^2` degrees of freedom for
    :math:`n` series, and imposes no rank (Johansen 1995, chapter 2).

    Parameters
    ----------
    frame
        The series in levels.
    max_diff_lags
        The number of lagged differences to start from.
    deterministic
        As in :func:`johansen`.
    corrected
        Whether to scale by the observations less the regressors of one equation, as
        :func:`lag_selection` does. Without that, a large system rejects far too often.

    Examples
    --------
    >>> noise = pd.DataFrame(np.random.default_rng(1).normal(size=(300, 2)))
    >>> lag_tests(noise.cumsum(), max_diff_lags=3).diff_lags()
    0
    """
    checks.whole_number("max_diff_lags", max_diff_lags, minimum=1)
    fits = lag_selection(frame, max_lags=max_diff_lags + 1, deterministic=deterministic)
    stat = fits.table["lr"] if corrected else 2 * fits.table["loglik"].diff()
    # A VAR with k lags of the levels has k - 1 of the differences.
    lags = pd.RangeIndex(max_diff_lags, 0, -1, name="diff_lags")
    table = _chi_squared(stat.loc[lags + 1].set_axis(lags), frame.shape[1] ** 2)
    caution = "" if corrected else _lag_caution(frame.shape[1], max_diff_lags, fits.nobs)
    return LagTestsResult(table, fits.nobs, caution)


def _lag_caution(variables: int, diff_lags: int, nobs: int) -> str:
    """Speak if the 5% test would err over 10% of the time, were the corrected one exact."""
    slopes, df = variables * (diff_lags + 1), variables**2
    if special.chdtrc(df, special.chdtri(df, 0.05) * (1 - slopes / nobs)) <= 0.1:
        return ""
    return (
        f"With {nobs} observations for up to {slopes} slopes in each equation, these tests keep "
        "too many lags. Use lag_tests(..., corrected=True)."
    )


@dataclass(frozen=True, repr=False, eq=False)
class DeterministicTestsResult(Result):
    """Tests of each deterministic case within the next, at a given rank.

    Attributes
    ----------
    table
        ``stat``, ``df`` and ``pvalue`` by null and alternative, the most general pair first.
        Two cases that coincide at this rank have no degrees of freedom and a p-value of 1.
    loglik
        The log-likelihood of each case.
    rank, nobs
        The cointegrating rank that was imposed, and the observations.
    draws
        The size of the bootstrap behind the p-values, or 0 if they are chi-squared.
    """

    title = "Tests of the deterministic terms"

    table: pd.DataFrame
    loglik: pd.Series
    rank: int
    nobs: int
    _systems: Mapping[str, System]
    draws: int = 0

    def bootstrap(self, draws: int = 999, seed: int = 0) -> "DeterministicTestsResult":
        """The same tests, with p-values from a wild bootstrap.

        Each test draws from the model estimated in its null case, at the same rank, and each
        period keeps its residuals times a random sign.

        Examples
        --------
        >>> rng = np.random.default_rng(0)
        >>> walk = rng.normal(size=80).cumsum()
        >>> frame = pd.DataFrame({"x": walk, "y": 5 + walk + rng.normal(size=80)})
        >>> deterministic_tests(frame, rank=1).bootstrap(draws=199).deterministic()
        'restricted constant'
        """
        table = self.table.copy()
        for pair, stat in table.loc[table["df"] > 0, "stat"].items():
            null, alternative = (self._systems[case] for case in pair)
            draw = partial(_case_draws, null, alternative, self.rank)
            table.loc[pair, "pvalue"] = simulated_pvalue(stat, resample(draw, draws, seed))
        return replace(self, table=table, draws=draws)

    def caution(self) -> str:
        return "" if self.draws else too_short(self._systems["none"], "this result's .bootstrap()")

    def deterministic(self, level: float = 0.05) -> str:
        """The case left when terms are dropped in turn until a test rejects."""
        check_level(level)
        rejected = self.table.index[self.table["pvalue"] < level]
        return str(rejected[0][1]) if len(rejected) else "none"

    def details(self) -> Mapping[str, object]:
        facts = {"rank": self.rank, "observations": self.nobs, "chosen at 5%": self.deterministic()}
        return facts | ({"wild bootstrap draws": self.draws} if self.draws else {})

    def tidy(self) -> pd.DataFrame:
        return self.table.copy()


def deterministic_tests(
    frame: pd.DataFrame, *, rank: int, diff_lags: int = 1
) -> DeterministicTestsResult:
    """Choose among Johansen's five deterministic cases.

    The cases are nested. A term that enters the cointegrating relations adds r parameters, and
    freeing it from them adds n - r more. Each likelihood ratio is asymptotically chi-squared
    with that many degrees of freedom, if the rank is right (Johansen 1995, chapter 11). In a
    short sample, use the result's ``bootstrap()``.

    Parameters
    ----------
    frame
        The series in levels.
    rank
        The number of cointegrating relations, from 0 to the number of series.
    diff_lags
        Lagged differences.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> walk = rng.normal(size=300).cumsum()
    >>> frame = pd.DataFrame({"x": walk, "y": 5 + walk + rng.normal(size=300)})
    >>> deterministic_tests(frame, rank=1).deterministic()
    'restricted constant'
    """
    systems = {case: checked_system(frame, diff_lags, case, None) for case in CASES}
    checks.whole_number("rank", rank, maximum=frame.shape[1])
    loglik = pd.Series(
        {case: float(reduced_rank(system.design).loglik(rank)) for case, system in systems.items()},
        name="loglik",
    )
    pairs = pd.MultiIndex.from_tuples(list(pairwise(CASES)), names=["null", "alternative"])
    stat = pd.Series(2 * np.diff(loglik), pairs).clip(lower=0)
    table = _chi_squared(stat, [rank, frame.shape[1] - rank] * 2).iloc[::-1]
    return DeterministicTestsResult(table, loglik, rank, len(systems["none"].periods), systems)


def _case_draws(
    null: System, alternative: System, rank: int, rng: np.random.Generator, size: int
) -> Array:
    samples = wild_samples(null, estimate(null.design, rank), rng, size)
    fits = [reduced_rank(case.compressed_draws(samples)) for case in (null, alternative)]
    return 2 * (fits[1].loglik(rank) - fits[0].loglik(rank))


def _chi_squared(stat: pd.Series, df: int | list[int]) -> pd.DataFrame:
    table = stat.to_frame("stat").assign(df=df)
    pvalue = special.chdtrc(table["df"].clip(lower=1), table["stat"])
    return table.assign(pvalue=np.where(table["df"] > 0, pvalue, 1.0))
