"""A linear trend for each regime, with errors that allow for serial correlation."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd
from scipy import special

from debtbook.errors import DebtbookError
from debtbook.estimators.breaks.dates import positions_of, window
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import least_squares
from debtbook.estimators.core.results import Result

SHORT_REGIME = 20


@dataclass(frozen=True, repr=False, eq=False)
class BreakingTrend(Result):
    """The outcome of :func:`breaking_trend`. Regimes are numbered from 1.

    Attributes
    ----------
    slopes, std_errors, pvalues
        Each regime's change per period, its Newey-West error and its two-sided p-value.
    intercepts
        Each regime's line in the period before the regime begins.
    regime, fitted
        The regime and the trend in each period.
    lags
        The lags in the Newey-West errors.
    """

    title = "Breaking trend"

    slopes: pd.Series
    std_errors: pd.Series
    pvalues: pd.Series
    intercepts: pd.Series
    regime: pd.Series
    fitted: pd.Series
    lags: int

    def rising(
        self,
        *,
        start: Hashable | None = None,
        end: Hashable | None = None,
        level: float = 0.05,
        new_regimes_only: bool = False,
    ) -> pd.Series:
        """1 in the periods from ``start`` to ``end`` whose slope is significantly positive, else 0.

        With ``new_regimes_only``, a rise that was under way before ``start`` does not count.
        """
        if not isinstance(level, Real) or not 0 < level <= 1:
            raise DebtbookError(f"level must be above 0 and at most 1, not {level!r}.")
        regime = self.regime.to_numpy()
        span = window(self.regime.index, start, end)
        counts = (self.slopes.to_numpy() > 0) & (self.pvalues.to_numpy() <= level)
        if new_regimes_only:
            counts[regime[: span.start] - 1] = False
        indicator = np.zeros(len(regime), dtype=int)
        indicator[span] = counts[regime[span] - 1]
        return pd.Series(indicator, index=self.regime.index, name=self.fitted.name)

    def caution(self) -> str:
        shortest = self.regime.value_counts().min()
        return bool(shortest < SHORT_REGIME) * (
            f"In a regime of {shortest} periods the Newey-West errors are too small. No call mends "
            "that, so read the slopes as a description."
        )

    def details(self) -> Mapping[str, object]:
        return {"observations": len(self.fitted), "Newey-West lags": self.lags}

    def tidy(self) -> pd.DataFrame:
        spans = self.regime.index.to_series().groupby(self.regime.to_numpy())
        columns = {"start": spans.first(), "end": spans.last(), "slope": self.slopes}
        columns |= {"std_error": self.std_errors, "pvalue": self.pvalues}
        return pd.DataFrame(columns).rename_axis("regime")


def breaking_trend(
    series: pd.Series, break_dates: Sequence[Hashable], *, lags: int | None = None
) -> BreakingTrend:
    """Fit a separate intercept and slope between each pair of break dates.

    Errors are those of Newey and West (1987), with the factor T / (T - k), and p-values come
    from the t distribution. Both take the dates as given. In a short regime with persistent
    errors they overstate precision.

    Parameters
    ----------
    series
        The series, without gaps.
    break_dates
        The last period of each old regime. A regime needs three observations.
    lags
        Lags in the Newey-West errors; by default the whole part of 4 (T / 100) ** (2 / 9).

    Returns
    -------
    BreakingTrend

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> noise = np.random.default_rng(0).normal(scale=0.2, size=40)
    >>> series = pd.Series(np.abs(np.arange(40) - 29) + noise, index=range(1981, 2021))
    >>> trend = breaking_trend(series, [2010])
    >>> trend.slopes.round(1).tolist(), int(trend.rising().sum())
    ([-1.0, 1.0], 10)
    """
    series = checks.time_series(series)
    periods = len(series)
    lags = int(4 * (periods / 100) ** (2 / 9)) if lags is None else lags
    checks.whole_number("lags", lags, maximum=periods - 1)
    ends = np.array([-1, *positions_of(series.index, break_dates, "break_dates"), periods - 1])
    lengths = np.diff(ends)
    if lengths.min() < 3:
        raise DebtbookError(
            f"Regime {lengths.argmin() + 1} has {lengths.min()} observations, and a trend needs "
            "at least 3. Move or drop a break date."
        )
    count = len(lengths)
    regime = np.repeat(np.arange(count), lengths)
    inside = np.eye(count)[regime]
    regressors = np.hstack([inside, inside * (np.arange(periods) - ends[regime])[:, None]])
    fit = least_squares(regressors, series.to_numpy()[:, None])
    influence = (regressors * fit.residuals) @ fit.bread[:, count:]
    errors = np.sqrt(_bartlett_variances(influence, lags) * periods / fit.df_resid)
    intercepts, slopes = fit.params[:count, 0], fit.params[count:, 0]
    # A regime without any variation has a slope and an error that are both rounding noise.
    noise = 1e-12 * np.abs(series.to_numpy()).max()
    pvalues = 2 * special.stdtr(fit.df_resid, -np.abs(slopes) / np.maximum(errors, noise))
    regimes = pd.RangeIndex(1, count + 1, name="regime")
    return BreakingTrend(
        slopes=pd.Series(slopes, regimes, name="slope"),
        std_errors=pd.Series(errors, regimes, name="std_error"),
        pvalues=pd.Series(pvalues, regimes, name="pvalue"),
        intercepts=pd.Series(intercepts, regimes, name="intercept"),
        regime=pd.Series(regime + 1, series.index, name="regime"),
        fitted=pd.Series(series.to_numpy() - fit.residuals[:, 0], series.index, name=series.name),
        lags=lags,
    )


def _bartlett_variances(influence: Array, lags: int) -> Array:
    """The Newey-West variance of each column's sum."""
    total = (influence**2).sum(axis=0)
    for lag in range(1, lags + 1):
        total += 2 * (1 - lag / (lags + 1)) * (influence[lag:] * influence[:-lag]).sum(axis=0)
    return np.maximum(total, 0)
