"""The test that the common trends are made of given combinations of the series."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import special

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.asymptotic import LEVELS
from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.design import Design
from debtbook.estimators.cointegration.reduced_rank import ReducedRank, orthogonal_complement
from debtbook.estimators.cointegration.system import System
from debtbook.estimators.common_trends.cautions import too_short
from debtbook.estimators.common_trends.dual import dual_problem
from debtbook.estimators.common_trends.wild import critical_values, wild_draws
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest

NAME = "Gonzalo-Granger test on the common trends"


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class TrendWeightsTest(HypothesisTest):
    """A test on the weights of the common trends, with the attributes of every test and this.

    Attributes
    ----------
    alpha_perp
        The weights estimated under the null.
    """

    alpha_perp: pd.DataFrame
    _system: System
    _space: Array

    def _null_model(self, rank: int) -> Coefficients:
        adjusting = orthogonal_complement(self.alpha_perp.to_numpy())
        return estimate(self._system.design, rank, alpha_space=adjusting)

    def bootstrap(
        self, draws: int = 999, seed: int = 0, *, weak: bool = True
    ) -> "TrendWeightsTest":
        """The same test, with its p-value and critical values from a wild bootstrap.

        Samples come from the model estimated under the null, and each period keeps its residuals
        times a random sign.

        Parameters
        ----------
        draws, seed
            The size and seed of the bootstrap.
        weak
            Whether to allow that the last relation is weak. Its estimate overstates its strength,
            which makes the bootstrap reject too often. So we also draw from the null without that
            relation, and take the larger p-value. This costs power: turn it off where the rank is
            beyond doubt.

        Examples
        --------
        >>> from debtbook.estimators import gonzalo_granger
        >>> rng = np.random.default_rng(0)
        >>> leader = rng.normal(size=60).cumsum()
        >>> frame = pd.DataFrame({"leader": leader, "follower": leader + rng.normal(size=60)})
        >>> fit = gonzalo_granger(frame, rank=1, deterministic="restricted constant")
        >>> fit.test(["leader"]).bootstrap(draws=199).rejects()
        False
        """
        variables, trends = self.alpha_perp.shape
        rank, statistic = variables - trends, partial(_statistic, self._space, trends)
        simulated = [
            wild_draws(self._system, self._null_model(relations), statistic, draws, seed)
            for relations in ([rank, rank - 1] if weak else [rank])
        ]
        bounds = pd.DataFrame(map(critical_values, simulated))
        return replace(
            self,
            name=f"{NAME}, by the wild bootstrap",
            pvalue=max(float(simulated_pvalue(self.stat, stats)) for stats in simulated),
            critical_values=bounds.max().to_dict(),
            caveat="",
        )


def _statistic(space: Array, trends: int, design: Design) -> Array:
    """The likelihood ratio of each design in a stack."""
    small = design.concentrated()

    def log_unexplained(changes: Array) -> Array:
        projection = np.linalg.qr(changes).Q[..., : small.levels.shape[-1], :]
        return np.log1p(-np.linalg.eigvalsh(projection.mT @ projection)[..., :trends]).sum(axis=-1)

    return design.nobs * (log_unexplained(small.changes) - log_unexplained(small.changes @ space))


def trend_weights_test(
    system: System,
    solution: ReducedRank,
    free: pd.DataFrame,
    space: Sequence[Hashable] | pd.DataFrame,
) -> TrendWeightsTest:
    """Compare the smallest eigenvalues with and without the restriction on the weights."""
    variables, trends = free.shape
    matrix = _matrix(space, free.index)
    if not trends <= matrix.shape[1] < variables:
        raise DebtbookError(
            f"With {variables} series and {trends} common trends, the null must keep at least "
            f"{trends} and fewer than {variables} series or combinations, not {matrix.shape[1]}. "
            "Change the null or the rank."
        )
    checks.full_rank(matrix.to_numpy(), list(matrix.columns))
    _, weights = dual_problem(solution, matrix.to_numpy())
    stat = max(float(_statistic(matrix.to_numpy(), trends, solution.design)), 0.0)
    df = trends * (variables - matrix.shape[1])
    return TrendWeightsTest(
        name=NAME,
        null=f"the trends combine only {', '.join(map(str, matrix.columns))}",
        stat=stat,
        pvalue=float(special.chdtrc(df, stat)),
        critical_values={level: float(special.chdtri(df, level)) for level in LEVELS},
        df=df,
        nobs=int(solution.design.nobs),
        alpha_perp=pd.DataFrame(weights[:, -trends:], free.index, free.columns),
        caveat=too_short(system, "this test's .bootstrap()"),
        _system=system,
        _space=matrix.to_numpy(),
    )


def _matrix(space: Sequence[Hashable] | pd.DataFrame, names: pd.Index) -> pd.DataFrame:
    """G with its rows in the order of the series."""
    if isinstance(space, pd.DataFrame):
        if len(space) != len(names) or set(space.index) != set(names):
            raise DebtbookError(f"G needs one row for each series. Index it by {list(names)}.")
        matrix = checks.numeric(space.loc[names])
        checks.complete(matrix)
        return matrix
    listed = list(space) if isinstance(space, Iterable) and not isinstance(space, str) else None
    if listed is None or not all(isinstance(name, Hashable) for name in listed):
        raise DebtbookError(
            f"Give a list of series, such as [{names[0]!r}], or the matrix G as a DataFrame."
        )
    identity = pd.DataFrame(np.eye(len(names)), names, names)
    checks.has_columns(identity, listed)
    return checks.numeric(identity[listed])
