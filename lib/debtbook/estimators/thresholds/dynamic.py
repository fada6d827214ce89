"""Threshold regression with fixed effects and endogenous regressors."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.least_squares import least_squares, partial_out
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.thresholds.model import build_model
from debtbook.estimators.thresholds.results import DynamicPanelThreshold, PanelThreshold, labelled
from debtbook.estimators.thresholds.sample import Names, as_list, complete_rows, distinct_roles
from debtbook.estimators.thresholds.search import locate
from debtbook.estimators.thresholds.slopes import COVARIANCES, gmm_slopes, regression_slopes


def dynamic_panel_threshold(
    panel: pd.DataFrame,
    y: Hashable,
    regime: Names,
    threshold: Hashable,
    controls: Names | None = (),
    *,
    endogenous: Names,
    instruments: Names,
    n_thresholds: int | None = None,
    at: ArrayLike = (),
    form: str = "slopes",
    trim: float = 0.05,
    grid: ArrayLike | None = None,
    steps: int | None = None,
    split: str = "levels",
) -> DynamicPanelThreshold:
    """A panel threshold model with an endogenous regressor, such as the lagged outcome.

    Forward orthogonal deviations remove the fixed effects. A first stage regresses the endogenous
    columns on the instruments, in levels, and on the controls. The threshold is sought by least
    squares on its fitted values, and the slopes are then estimated by GMM, with a weighting
    matrix that is robust to heteroskedasticity. The threshold variable, the regime variables and
    the controls must be strictly exogenous.

    Parameters
    ----------
    panel, y, regime, threshold, controls, n_thresholds, at, form, trim, grid, split
        As in :func:`panel_threshold`. Standard errors take the thresholds as known.
    endogenous
        Endogenous regressors. Their slopes are the same in every regime.
    instruments
        Columns outside the equation, such as the outcome's second and higher lags.
    steps
        1 for two-stage least squares, 2 for two-step GMM, and so on. By default the weighting
        matrix is updated until the slopes settle.

    Returns
    -------
    DynamicPanelThreshold

    References
    ----------
    Caner, M. and B. E. Hansen (2004). Instrumental variable estimation of a threshold model.
    *Econometric Theory* 20, 813-843.

    Kremer, S., A. Bick and D. Nautz (2009). Inflation and growth: new evidence from a dynamic
    panel threshold analysis. SFB 649 Discussion Paper 2009-036.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> rng = np.random.default_rng(0)
    >>> d, g = rng.uniform(0, 1, (50, 30)), np.zeros((50, 30))
    >>> for t in range(1, 30):
    ...     g[:, t] = 0.5 * g[:, t - 1] + (d[:, t] <= 0.6) * d[:, t] + rng.normal(0, 0.1, 50)
    >>> index = pd.MultiIndex.from_product([range(50), range(30)])
    >>> panel = pd.DataFrame({"g": g.ravel(), "d": d.ravel()}, index)
    >>> for lag in (1, 2):
    ...     panel[f"g{lag}"] = panel["g"].groupby(level=0).shift(lag)
    >>> fit = dynamic_panel_threshold(
    ...     panel, y="g", regime=["d"], threshold="d", endogenous=["g1"], instruments=["g2"]
    ... )
    >>> print(f"{fit.thresholds[0]:.1f} {fit.params['d (low)']:.1f}")
    0.6 1.0
    """
    if steps is not None:
        checks.whole_number("steps", steps, minimum=1)
    switching, exogenous = as_list(regime), as_list(controls)
    inside, outside = as_list(endogenous), as_list(instruments)
    if set(inside) & set(switching):
        raise DebtbookError(
            "A regime variable cannot be endogenous here. Use two_stage_panel_threshold."
        )
    _check_identified(inside, outside)
    distinct_roles(y, [*switching, *inside, *exogenous, *outside])
    common = [*inside, *exogenous]
    sample = complete_rows(panel, [y, *switching, threshold, *common, *outside], "forward")
    model = build_model(
        sample, y, switching, threshold, common, form=form, split=split, trim=trim, grid=grid
    )

    actual, included = np.hsplit(model.common, [len(inside)])
    excluded = sample.levels(outside)[sample.deviations.kept]
    predictors = np.hstack([included, excluded])
    checks.enough_observations(len(predictors), predictors.shape[1] + 1, "The first stage")
    checks.full_rank(predictors, [*exogenous, *outside])
    first = least_squares(predictors, actual)
    fitted = replace(model, common=np.hstack([actual - first.residuals, included]))
    search = locate(fitted, n_thresholds, at)

    regressors = model.regressors(search.thresholds)
    moments = np.hstack([regressors[:, len(inside) :], excluded])
    checks.full_rank(moments, [*model.labels(len(search.thresholds))[len(inside) :], *outside])
    slopes, taken, j_stat = gmm_slopes(model.outcome, regressors, moments, steps)
    fields = labelled(search, slopes)
    second = least_squares(fitted.regressors(search.thresholds), model.outcome)
    explained = np.square(partial_out(included, actual)).sum(axis=0) - first.ssr
    return DynamicPanelThreshold(
        method="Dynamic panel threshold regression",
        search_params=pd.Series(second.params[:, 0], fields["params"].index, name="estimate"),
        first_stage_f=pd.Series(explained / len(outside) * first.df_resid / first.ssr, inside),
        overidentification=_j_test(j_stat, len(outside) - len(inside), len(moments)),
        steps=taken,
        _endogenous=inside,
        **fields,
    )


def two_stage_panel_threshold(
    panel: pd.DataFrame,
    y: Hashable,
    regime: Names,
    threshold: Hashable,
    controls: Names | None = (),
    *,
    endogenous: Names,
    instruments: Names,
    n_thresholds: int | None = None,
    at: ArrayLike = (),
    trim: float = 0.05,
    grid: ArrayLike | None = None,
    covariance: str = "robust",
    split: str = "levels",
) -> PanelThreshold:
    """A panel threshold model on first-stage predictions, which may include a regime variable.

    Each endogenous column is regressed on fixed effects, the instruments and the exogenous
    regressors. Its prediction replaces it in :func:`panel_threshold`. Regimes are still set by the
    observed threshold variable, which must be exogenous for the estimates to be consistent.
    Standard errors use the residuals of the observed regressors, as in two-stage least squares.

    Parameters
    ----------
    panel, y, regime, threshold, controls, n_thresholds, at, trim, grid, covariance, split
        As in :func:`panel_threshold`.
    endogenous
        Endogenous regressors. Those that ``regime`` also lists have a slope in each regime.
    instruments
        Columns outside the equation. Lags of the outcome leave a bias of order 1/T, since the
        entity means are subtracted.

    Returns
    -------
    PanelThreshold

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> z, u, q = np.random.default_rng(0).normal(size=(3, 2000))
    >>> index = pd.MultiIndex.from_product([range(100), range(20)])
    >>> panel = pd.DataFrame({"x": 3 * z + u, "z": z, "q": q}, index)
    >>> panel["y"] = np.where(q <= 0, 1, 2) * panel["x"] + u
    >>> fit = two_stage_panel_threshold(
    ...     panel, y="y", regime=["x"], threshold="q", endogenous=["x"], instruments=["z"]
    ... )
    >>> fit.params.round(1).to_dict()
    {'x (low)': 1.0, 'x (high)': 2.0}
    """
    checks.one_of("covariance", covariance, COVARIANCES)
    switching, inside, outside = as_list(regime), as_list(endogenous), as_list(instruments)
    _check_identified(inside, outside)
    common = [*(name for name in inside if name not in switching), *as_list(controls)]
    distinct_roles(y, [*switching, *common, *outside])
    sample = complete_rows(panel, [y, *switching, threshold, *common, *outside], "within")
    model = build_model(
        sample, y, switching, threshold, common, form="slopes", split=split, trim=trim, grid=grid
    )

    names = [*(name for name in [*common, *switching] if name not in inside), *outside]
    predictors = sample.transformed(names)
    checks.full_rank(predictors, names)
    surprises = partial_out(predictors, sample.transformed(inside))
    surprise = dict(zip(inside, surprises.T, strict=True))
    lost = np.column_stack([surprise.get(name, 0 * model.key) for name in [*common, *switching]])
    fitted = replace(
        model,
        common=model.common - lost[:, : len(common)],
        switching=model.switching - lost[:, len(common) :],
    )
    search = locate(fitted, n_thresholds, at)
    slopes = regression_slopes(search, covariance, actual=model.regressors(search.thresholds))
    return PanelThreshold(
        method="Two-stage panel threshold regression",
        _endogenous=inside,
        **labelled(search, slopes),
    )


def _check_identified(endogenous: Sequence[Hashable], instruments: Sequence[Hashable]) -> None:
    if not endogenous:
        raise DebtbookError("endogenous is empty. Name a column, or use panel_threshold.")
    if len(instruments) < len(endogenous):
        raise DebtbookError(
            f"There are {len(endogenous)} endogenous regressors but {len(instruments)} "
            "instruments. Give at least one instrument for each."
        )


def _j_test(stat: float, df: int, nobs: int) -> HypothesisTest | None:
    if df == 0 or np.isnan(stat):
        return None
    return HypothesisTest(
        name="Hansen's J",
        null="the instruments are uncorrelated with the error",
        stat=stat,
        pvalue=float(special.chdtrc(df, stat)),
        df=df,
        nobs=nobs,
    )
