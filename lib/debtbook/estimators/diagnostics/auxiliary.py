"""What the residual tests share: their inputs, and results with chi-squared or F tails."""

import numpy as np
import pandas as pd
from scipy import special

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import partial_out
from debtbook.estimators.core.results import HypothesisTest

LEVELS = (0.1, 0.05, 0.01)


def residual_matrix(residuals: pd.DataFrame | pd.Series, *, ordered: bool = True) -> Array:
    """One or more complete series that are not collinear, as (T, n)."""
    if isinstance(residuals, pd.Series):
        residuals = checks.time_series(residuals, "residuals").to_frame()
    frame = checks.time_frame(residuals, "residuals", ordered=ordered)
    values = frame.to_numpy()
    checks.full_rank(values - values.mean(axis=0), list(frame.columns))
    return values


def regressor_matrix(regressors: pd.DataFrame, index: pd.Index) -> Array:
    """The model's regressors, which must be on the residuals' index and of full rank."""
    if not isinstance(regressors, pd.DataFrame) or not regressors.index.equals(index):
        raise DebtbookError("regressors must be a DataFrame with the index of the residuals.")
    frame = checks.numeric(regressors)
    checks.complete(frame)
    checks.full_rank(frame.to_numpy(), list(frame.columns))
    return frame.to_numpy()


def explained_share(outcome: Array, kept: Array, added: Array) -> float:
    """The share of what ``kept`` leaves of the outcome that ``added`` then explains."""
    before, after = partial_out(kept, outcome), partial_out(np.hstack([kept, added]), outcome)
    return float(1 - np.sum(after**2) / np.sum(before**2))


def chi_squared_test(
    name: str, null: str, stat: float, df: int, nobs: int, lags: int | None = None
) -> HypothesisTest:
    bounds = {level: float(special.chdtri(df, level)) for level in LEVELS}
    return HypothesisTest(
        name=name,
        null=null,
        stat=float(stat),
        pvalue=float(special.chdtrc(df, stat)),
        critical_values=bounds,
        df=df,
        lags=lags,
        nobs=nobs,
    )


def f_test(
    name: str, null: str, share: float, df: tuple[int, int], nobs: int, lags: int | None = None
) -> HypothesisTest:
    """The F form of an auxiliary regression that explains ``share``."""
    stat = share / (1 - share) * df[1] / df[0]
    bounds = {level: float(special.fdtri(*df, 1 - level)) for level in LEVELS}
    return HypothesisTest(
        name=name,
        null=null,
        stat=stat,
        pvalue=float(special.fdtrc(*df, stat)),
        critical_values=bounds,
        df=df,
        lags=lags,
        nobs=nobs,
    )
