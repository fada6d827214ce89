"""The pooled mean group estimator."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.mean_group.equations import build_equations
from debtbook.estimators.mean_group.likelihood import Likelihood
from debtbook.estimators.mean_group.results import PooledMeanGroupResult, entity_tables


def pooled_mean_group(
    panel: pd.DataFrame,
    y: str,
    x: Sequence[str],
    *,
    order: Sequence[int] | None = None,
    max_order: int | None = None,
    controls: Sequence[str] = (),
    start: object = None,
    initial: ArrayLike | None = None,
) -> PooledMeanGroupResult:
    r"""Long-run coefficients that all entities share, while everything else differs.

    Each entity follows an ARDL(p, q) model, written as

    .. math::

       \Delta y_{it} = a_i + \phi_i (y_{i,t-1} - \theta' x_{it})
       + \sum_{j=1}^{p-1} b_{ij} \Delta y_{i,t-j} + \sum_{j=0}^{q-1} c_{ij}' \Delta x_{i,t-j}
       + e_{it},

    with its own error variance. The likelihood can have several peaks in :math:`\theta`. The
    search starts from the entities' own estimates and from directions spread over all
    coefficients, returns the highest peak and lists the others. Standard errors come from the
    information matrix of all parameters, as in Stata's ``xtpmg``. They are much too small when
    the sample spans only a few half-lives: use the result's ``bootstrap``.

    Parameters
    ----------
    panel
        Indexed by (entity, time). Entities may begin and end in different periods, and missing
        values at either end are cut off. A gap inside is refused.
    y, x
        The outcome, and the variables of the long-run relation.
    order
        ``(p, q)``: the lags of ``y`` and of every ``x`` in levels; or p and one q for each ``x``.
        The default is ``(1, 1)``.
    max_order
        Instead of ``order``: choose each entity's orders by BIC, with p from 1 and each q from 0
        up to this. Candidates are compared on the same rows, and the winner is refitted on all.
    controls
        Further short-run regressors, which enter as they are.
    start
        The first period to explain. Earlier rows then only supply lags, so a subsample loses
        no observations.
    initial
        Long-run coefficients, one for each ``x``. The estimate is then the top of the hill on
        which they lie, which need not be the highest. This shows what a program that climbs from
        one start may report: ``xtpmg`` starts from pooled OLS without a constant.

    Returns
    -------
    PooledMeanGroupResult

    References
    ----------
    Pesaran, Shin and Smith (1999), *Journal of the American Statistical Association* 94.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> rng = np.random.default_rng(0)
    >>> index = pd.MultiIndex.from_product([list("ABCDE"), range(60)])
    >>> panel = pd.DataFrame({"x": rng.normal(size=(5, 60)).cumsum(axis=1).ravel()}, index)
    >>> panel["y"] = 2 * panel["x"] + rng.normal(scale=0.2, size=300)
    >>> fit = pooled_mean_group(panel, y="y", x=["x"], order=(1, 1))
    >>> print(f"{fit.params['x']:.1f} from {fit.nobs} observations")
    2.0 from 295 observations
    """
    equations = build_equations(panel, y, x, order, max_order, controls, start)
    likelihood = Likelihood.of(equations)
    peaks = likelihood.peaks() if initial is None else likelihood.peaks_from(_point(initial, x))
    _, speeds, ssr = (part[0] for part in likelihood.regress(peaks[:1]))
    covariance, speed_variances = (part[0] for part in likelihood.covariance(peaks[:1]))

    coefficients = np.outer(speeds, np.append(1, -peaks[0]))
    tables = entity_tables(
        equations, panel.index.names[0], [y, *x], coefficients, np.sqrt(speed_variances), ssr
    )
    names = tables["long_run"].columns.view()
    return PooledMeanGroupResult(
        params=pd.Series(peaks[0], names, name="estimate"),
        covariance=pd.DataFrame(covariance, names, names),
        peaks=pd.DataFrame(np.column_stack([peaks, likelihood.at(peaks)]), columns=[*x, "loglik"]),
        _likelihood=likelihood,
        _equations=equations,
        **tables,
    )


def _point(initial: ArrayLike, x: Sequence[str]) -> Array:
    labelled = isinstance(initial, pd.Series)
    point = np.atleast_1d(pd.Series(initial).reindex(x) if labelled else initial)
    if point.shape != (len(x),) or point.dtype.kind not in "iuf" or not np.isfinite(point).all():
        raise DebtbookError(f"initial needs one finite number for each of {list(x)}.")
    return point
