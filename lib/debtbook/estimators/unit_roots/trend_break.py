"""The Zivot-Andrews test: a unit root against a trend that breaks once."""

from numbers import Real

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.unit_roots import regression
from debtbook.estimators.unit_roots.break_scan import MinimumTTest, scan, smallest
from debtbook.estimators.unit_roots.distributions import LEVELS

# The limiting 1%, 5% and 10% values of Zivot and Andrews (1992), as R's urca 1.3 reports them.
_CRITICAL_VALUES = {
    "level": (-5.34, -4.80, -4.58),
    "slope": (-4.93, -4.42, -4.11),
    "trend": (-5.57, -5.08, -4.82),
}
# A shift in level is a dummy of power 0 in the time since the break, and one in slope of power 1.
_POWERS = {"level": (0,), "slope": (1,), "trend": (0, 1)}
# Each date has dummies as long as the sample, so a long sample is taken in blocks of dates.
_BLOCK_NUMBERS, _FEWEST_DATES = 20_000, 32
_SHORT = 50
_SHORT_CAVEAT = (
    "In so short a sample, with its lags searched, a 5% test rejects a true null about 10% of the "
    "time. For a shift in the mean, clemente_montanes_reyes keeps its level."
)


def zivot_andrews(
    series: pd.Series,
    *,
    model: str = "trend",
    lags: int | None = None,
    max_lags: int | None = None,
    criterion: str = "aic",
    trim: float = 0.15,
) -> MinimumTTest:
    """The test of a unit root against stationarity around a trend that breaks at an unknown date.

    The ADF regression with a constant, a trend and break dummies is run for every date, and the
    statistic is the smallest t-ratio. The null has no break, so a unit root with a large break
    can also cause a rejection.

    Parameters
    ----------
    series
        Consecutive observations without gaps.
    model
        What breaks: the ``"level"`` (model A), the ``"slope"`` (B), or the whole ``"trend"``,
        meaning both (C).
    lags, max_lags, criterion
        As in :func:`adf`. Lags are chosen once, in the regression without a break.
    trim
        The share of the sample at each end in which no break is tried.

    Returns
    -------
    MinimumTTest
        With the limiting critical values at 1%, 5% and 10%, which reject too often in short
        samples, and no p-value.

    References
    ----------
    Zivot and Andrews (1992), *Journal of Business & Economic Statistics* 10.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> series = pd.Series(np.random.default_rng(0).normal(size=80), index=range(1941, 2021))
    >>> series.loc[1981:] += 8
    >>> test = zivot_andrews(series, model="level", lags=0)
    >>> test.rejects(), test.break_dates
    (True, (1980,))
    """
    checks.one_of("model", model, _POWERS)
    if not (isinstance(trim, Real) and 0 <= trim < 0.5):
        raise DebtbookError(f"trim must be a share from 0 to below 0.5, not {trim!r}.")
    values, powers = checks.time_series(series).to_numpy(), _POWERS[model]
    periods, name = len(values), "Zivot-Andrews test"
    search = regression.lag_search(
        f"The {name}", periods, 2 + len(powers), lags, max_lags, criterion
    )
    chosen = regression.choose_lags(values, 2, search)

    # Each regime keeps at least two of the regression's rows.
    margin = int(trim * periods)
    dates = np.arange(max(margin, chosen + 2), periods - max(margin, 2))
    if not dates.size:
        raise DebtbookError(f"trim={trim} and {chosen} lags leave no date to try. Lower either.")
    size = max(_BLOCK_NUMBERS // periods, _FEWEST_DATES)
    blocks = np.split(dates, range(size, len(dates), size))
    stats = np.concatenate([_t_ratios(values, chosen, powers, block) for block in blocks])
    best, by_date = smallest(stats, dates[:, None], series.index)
    return MinimumTTest(
        name=name,
        null="a unit root without a break",
        stat=float(stats[best]),
        critical_values=dict(zip(LEVELS, _CRITICAL_VALUES[model], strict=True)),
        tail="left",
        lags=chosen,
        nobs=periods - 1 - chosen,
        break_dates=tuple(series.index[dates[[best]]]),
        by_date=by_date,
        caveat=_SHORT_CAVEAT if periods < _SHORT and lags is None else "",
    )


def _t_ratios(values: Array, lags: int, powers: tuple[int, ...], dates: Array) -> Array:
    since = np.maximum(np.arange(len(values), dtype=float)[:, None] - dates, 0)
    dummies = np.hstack([since if power else np.minimum(since, 1) for power in powers])
    return scan(values, 2, lags, dummies, np.arange(dummies.shape[1]).reshape(len(powers), -1).T)[0]
