"""The mean group estimator, and the Hausman test of pooling against it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, chdtri

from debtbook.errors import DebtbookError
from debtbook.estimators.core.least_squares import least_squares
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.mean_group.equations import build_equations
from debtbook.estimators.mean_group.likelihood import Likelihood
from debtbook.estimators.mean_group.results import (
    MeanGroupResult,
    PooledMeanGroupResult,
    entity_tables,
)


def mean_group_estimator(
    panel: pd.DataFrame,
    y: str,
    x: Sequence[str],
    *,
    order: Sequence[int] | None = None,
    max_order: int | None = None,
    controls: Sequence[str] = (),
    start: object = None,
) -> MeanGroupResult:
    """The average of long-run coefficients that are estimated entity by entity.

    Its standard errors come from the spread of those estimates. One entity that hardly adjusts
    has an enormous long-run coefficient and can dominate the average: look at ``long_run``.

    Parameters
    ----------
    panel, y, x, order, max_order, controls, start
        As in :func:`pooled_mean_group`.

    Returns
    -------
    MeanGroupResult

    References
    ----------
    Pesaran and Smith (1995), *Journal of Econometrics* 68.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> rng = np.random.default_rng(0)
    >>> index = pd.MultiIndex.from_product([list("ABC"), range(200)])
    >>> panel = pd.DataFrame({"x": rng.normal(size=(3, 200)).cumsum(axis=1).ravel()}, index)
    >>> panel["y"] = np.repeat([1, 2, 6], 200) * panel["x"] + rng.normal(size=600)
    >>> print(f"{mean_group_estimator(panel, y='y', x=['x']).params['x']:.1f}")
    3.0
    """
    equations = build_equations(panel, y, x, order, max_order, controls, start)
    if len(equations) < 2:
        raise DebtbookError("A mean group needs at least 2 entities, but has 1. Add entities.")
    likelihood = Likelihood.of(equations)
    fits = least_squares(likelihood.blocks[..., :-1], likelihood.blocks[..., -1:])
    ssr = fits.ssr[:, 0]
    df = likelihood.nobs - np.array([len(equation.triangle) - 1 for equation in equations])
    speed_errors = np.sqrt(fits.bread[:, 0, 0] * ssr / df)
    tables = entity_tables(
        equations, panel.index.names[0], [y, *x], fits.params[..., 0], speed_errors, ssr
    )
    return MeanGroupResult(
        params=tables["long_run"].mean().rename("estimate"),
        covariance=tables["long_run"].cov() / len(equations),
        **tables,
    )


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class HausmanTest(HypothesisTest):
    """A Hausman test, with the attributes of every test and this.

    Attributes
    ----------
    positive_definite
        Whether the pooled estimates are the more precise in every direction, as the test
        assumes. If not, the statistic can be negative and says little.
    """

    positive_definite: bool

    def details(self) -> Mapping[str, object]:
        doubt = {"caution": "the difference of the covariances is not positive definite"}
        return {**super().details(), **({} if self.positive_definite else doubt)}


def hausman(unpooled: MeanGroupResult, pooled: PooledMeanGroupResult) -> HausmanTest:
    r"""The Hausman test that all entities have the same long-run coefficients.

    With :math:`d` the difference of the two estimates, the statistic is
    :math:`d' (V_{MG} - V_{PMG})^{-1} d`. A negative one gets the p-value 1.

    Parameters
    ----------
    unpooled, pooled
        Results of :func:`mean_group_estimator` and :func:`pooled_mean_group` for the same model
        and sample.

    Returns
    -------
    HausmanTest

    References
    ----------
    Pesaran, Shin and Smith (1999), *Journal of the American Statistical Association* 94.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> from debtbook.estimators import pooled_mean_group
    >>> rng = np.random.default_rng(0)
    >>> index = pd.MultiIndex.from_product([range(20), range(60)])
    >>> panel = pd.DataFrame({"x": rng.normal(size=(20, 60)).cumsum(axis=1).ravel()}, index)
    >>> panel["y"] = 2 * panel["x"] + rng.normal(size=1200)
    >>> model = {"y": "y", "x": ["x"]}
    >>> hausman(mean_group_estimator(panel, **model), pooled_mean_group(panel, **model)).rejects()
    False
    """
    if type(unpooled) is not MeanGroupResult or not isinstance(pooled, PooledMeanGroupResult):
        raise DebtbookError("Pass the mean group result first and the pooled mean group second.")
    if not (unpooled.long_run.equals(pooled.long_run) and unpooled.orders.equals(pooled.orders)):
        raise DebtbookError("The two results differ in model or sample. Fit both the same way.")
    # In units of the standard errors, so that variables of any scale can be mixed.
    scale = pooled.std_errors.to_numpy()
    difference = (unpooled.params - pooled.params).to_numpy() / scale
    spread = (unpooled.covariance - pooled.covariance).to_numpy() / np.outer(scale, scale)
    stat, df = float(difference @ np.linalg.solve(spread, difference)), len(difference)
    return HausmanTest(
        name="Hausman test",
        null="equal long-run coefficients",
        stat=stat,
        pvalue=float(chdtrc(df, max(stat, 0))),
        critical_values={level: float(chdtri(df, level)) for level in (0.01, 0.05, 0.10)},
        df=df,
        nobs=pooled.nobs,
        positive_definite=bool(np.linalg.eigvalsh(spread)[0] > 0),
        caveat=unpooled.caution()
        and (
            "With so few entities and half-lives, a 5% test rejects a true null 10% of the time or "
            "more. Use pooled_mean_group(...).bootstrap().pooling_pvalue."
        ),
    )
