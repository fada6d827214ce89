"""Gonzalo and Granger's common trends, and the permanent and transitory parts of each series."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.linalg import orthogonal_procrustes

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.reduced_rank import ReducedRank, reduced_rank
from debtbook.estimators.cointegration.system import System, checked_system
from debtbook.estimators.common_trends.dual import dual_problem
from debtbook.estimators.common_trends.weights_test import TrendWeightsTest, trend_weights_test
from debtbook.estimators.core import checks
from debtbook.estimators.core.results import Result


@dataclass(frozen=True, repr=False, eq=False)
class GonzaloGrangerResult(Result):
    r"""The decomposition :math:`Y_t = A_1 \alpha_\perp' Y_t + A_2 \beta' Y_t`.

    Attributes
    ----------
    alpha_perp
        The weight of each series (down) in the trends 1, 2, ... (across), in order of falling
        eigenvalue. Each column is signed so that its largest weight is positive.
    loadings
        :math:`A_1`: how much of each trend (across) each series (down) carries.
    eigenvalues
        All the eigenvalues, which are those of :func:`johansen`.
    rank, nobs
        The number of cointegrating relations, and the observations after the initial values.
    """

    title = "Gonzalo-Granger common trends"

    alpha_perp: pd.DataFrame
    loadings: pd.DataFrame
    eigenvalues: pd.Series
    rank: int
    nobs: int
    _system: System
    _solution: ReducedRank

    @property
    def trends(self) -> pd.DataFrame:
        """The common trends, in every period of the data."""
        return self._system.frame @ self.alpha_perp

    @property
    def permanent(self) -> pd.DataFrame:
        """The part of each series that the trends account for."""
        return self.trends @ self.loadings.T

    @property
    def transitory(self) -> pd.DataFrame:
        """The rest. It keeps the mean, and any trend, of the cointegrating relations."""
        return self._system.frame - self.permanent

    def aligned(self, reference: pd.DataFrame, *, rotate: bool = False) -> "GonzaloGrangerResult":
        """The same fit, with each trend's arbitrary sign set to agree with other weights.

        ``reference`` is labelled like ``alpha_perp``; what it lacks has no say. With ``rotate``,
        the trends are also mixed, by the orthogonal matrix that brings the weights nearest to
        the reference. That keeps their scaling, the two parts of each series, and every test.
        """
        if not isinstance(reference, pd.DataFrame):
            raise DebtbookError("reference must be a DataFrame labelled like alpha_perp.")
        target = checks.numeric(reference).reindex_like(self.alpha_perp)
        if target.isna().all(axis=None):
            raise DebtbookError(
                "reference shares no cell with alpha_perp. Put the series down and the trends "
                "1, 2, ... across."
            )
        if rotate:
            turn, _ = orthogonal_procrustes(self.alpha_perp, target.fillna(0))
        else:
            turn = np.diag(np.where((self.alpha_perp * target).sum() < 0, -1, 1))
        turn = pd.DataFrame(turn, target.columns, target.columns)
        return replace(self, alpha_perp=self.alpha_perp @ turn, loadings=self.loadings @ turn)

    def test(self, space: Sequence[Hashable] | pd.DataFrame) -> TrendWeightsTest:
        r"""Test :math:`\alpha_\perp = G \theta` by likelihood ratio.

        ``space`` is a list of the only series that enter the trends under the null, or the
        matrix :math:`G` as a DataFrame with a row for each series. With :math:`m` columns in
        :math:`G`, the statistic is asymptotically chi-squared on :math:`(n - r)(n - m)` degrees
        of freedom. In a short sample, use the ``bootstrap()`` of the test that is returned.
        """
        return trend_weights_test(self._system, self._solution, self.alpha_perp, space)

    def details(self) -> Mapping[str, object]:
        return {"rank": self.rank, **self._system.facts()}

    def tidy(self) -> pd.DataFrame:
        return self.alpha_perp.copy()


def gonzalo_granger(
    frame: pd.DataFrame,
    *,
    rank: int,
    diff_lags: int = 1,
    deterministic: str = "constant",
    exog: pd.DataFrame | pd.Series | None = None,
) -> GonzaloGrangerResult:
    r"""Estimate the common trends of a cointegrated system, and split each series in two.

    The trends are the combinations :math:`\alpha_\perp' Y_t` that do not error-correct. Their
    weights are the eigenvectors :math:`M` for the :math:`n - r` smallest roots of
    :math:`|\lambda S_{00} - S_{01} S_{11}^{-1} S_{10}| = 0`, scaled so that
    :math:`M' S_{00} M = I` (Gonzalo and Granger 1995). Only the space that they span is
    identified; the permanent and transitory parts depend on nothing else.

    Parameters
    ----------
    frame
        The series in levels.
    rank
        The number of cointegrating relations, below the number of series. At 0 every series is
        its own permanent part.
    diff_lags, deterministic, exog
        As in :func:`johansen`.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> leader = rng.normal(size=300).cumsum()
    >>> frame = pd.DataFrame({"leader": leader, "follower": leader + rng.normal(size=300)})
    >>> fit = gonzalo_granger(frame, rank=1, deterministic="restricted constant")
    >>> fit.test(["leader"]).rejects(), fit.test(["follower"]).rejects()
    (False, True)
    """
    system = checked_system(frame, diff_lags, deterministic, exog)
    names = system.frame.columns
    checks.whole_number("rank", rank, maximum=len(names) - 1)
    solution = reduced_rank(system.design)
    eigenvalues, vectors = dual_problem(solution, np.eye(len(names)))
    weights = vectors[:, rank:]

    # A1 is the part of the inverse of (alpha_perp, beta)' that multiplies the trends.
    basis = np.hstack([weights, solution.vectors[: len(names), :rank]])
    balanced = basis * system.design.changes.std(axis=0)[:, None]
    if np.linalg.cond(balanced / np.linalg.norm(balanced, axis=0)) > 1e10:
        raise DebtbookError(
            "The decomposition does not exist, because a common trend is itself a cointegrating "
            "relation. Try another rank or number of lags."
        )
    loadings = np.linalg.solve(basis.T, np.eye(len(names), len(names) - rank))
    trends = pd.RangeIndex(1, len(names) - rank + 1, name="trend")
    return GonzaloGrangerResult(
        alpha_perp=pd.DataFrame(weights, names, trends),
        loadings=pd.DataFrame(loadings, names, trends),
        eigenvalues=pd.Series(eigenvalues, name="eigenvalue"),
        rank=rank,
        nobs=len(system.periods),
        _system=system,
        _solution=solution,
    )
