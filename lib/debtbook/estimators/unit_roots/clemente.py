"""The Clemente-Montañés-Reyes test: a unit root against a mean that shifts once or twice."""

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.unit_roots import mean_shifts, regression
from debtbook.estimators.unit_roots.break_scan import MinimumTTest, labelled
from debtbook.estimators.unit_roots.clemente_table import QUANTILES
from debtbook.estimators.unit_roots.distributions import LEVELS

_SHORTEST_SAMPLE = 20
_USUAL_MAX_LAGS = 4
_LONGEST_TABULATED_LAG = 8


def clemente_montanes_reyes(
    series: pd.Series, *, breaks: int = 2, lags: int | None = None, max_lags: int | None = None
) -> MinimumTTest:
    """The innovational-outlier test of a unit root against a mean that shifts at unknown dates.

    The ADF regression with a constant gets a step and a one-period pulse after each break, so a
    shift works through gradually, like any other shock. The statistic is the smallest t-ratio
    over all dates, outside the first and last 5% of the sample and at least two periods apart.
    With one break this is the test of Perron and Vogelsang. It tends to date a large, sudden shift
    one period early, as in the example.

    Parameters
    ----------
    series
        At least 20 consecutive observations without gaps.
    breaks
        1 or 2.
    lags
        A fixed number of lagged differences, at most 8.
    max_lags
        Otherwise, at every set of dates, the longest lag up to this one that is significant at
        10% is used. The default is 4.

    Returns
    -------
    MinimumTTest
        With critical values at 1%, 5% and 10%, and no p-value. They are interpolated between
        simulations of 20 to 150 observations and up to 8 lags that repeat the search for lags.
        That makes them stricter than the 5% values that Stata's ``clemio1`` and ``clemio2``
        print for any sample, -4.27 and -5.49.

    References
    ----------
    Perron and Vogelsang (1992), *Journal of Business & Economic Statistics* 10. Clemente,
    Montañés and Reyes (1998), *Economics Letters* 59.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> series = pd.Series(np.random.default_rng(0).normal(size=80), index=range(1941, 2021))
    >>> series.loc[1961:1990] += 8
    >>> test = clemente_montanes_reyes(series, breaks=2, lags=0)
    >>> test.rejects(), test.break_dates
    (True, (1959, 1989))
    """
    checks.whole_number("breaks", breaks, minimum=1, maximum=2)
    values = checks.time_series(series).to_numpy()
    periods, name = len(values), "Clemente-Montañés-Reyes test"
    checks.enough_observations(periods, _SHORTEST_SAMPLE, f"The {name}")
    if lags is None and max_lags is None:
        max_lags = _USUAL_MAX_LAGS
    search = regression.lag_search(f"The {name}", periods, 1 + 2 * breaks, lags, max_lags, "t")
    if search.longest > _LONGEST_TABULATED_LAG:
        raise DebtbookError(
            f"The critical values of the {name} are known for up to {_LONGEST_TABULATED_LAG} lags, "
            f"not {search.longest}. Use fewer."
        )
    tried = range(0 if search.criterion else search.longest, search.longest + 1)

    found = mean_shifts.minimum(values, breaks, tried)
    return MinimumTTest(
        name=name,
        null="a unit root",
        stat=float(np.nanmin(found.by_date)),
        critical_values=_critical_values(breaks, search, periods),
        tail="left",
        lags=found.lags,
        nobs=periods - 1 - found.lags,
        break_dates=tuple(series.index[found.dates]),
        by_date=labelled(found.by_date, series.index),
    )


def _critical_values(breaks: int, search: regression.LagSearch, periods: int) -> dict[float, float]:
    """Interpolate in the lag length, then in the reciprocal of the sample size."""
    table = np.array(QUANTILES[breaks, "searched" if search.criterion else "fixed"])
    sizes = np.unique(table[:, 0])
    blocks = [table[table[:, 0] == size] for size in sizes]
    bounds = {}
    for column, level in enumerate(LEVELS, start=2):
        by_size = [np.interp(search.longest, block[:, 1], block[:, column]) for block in blocks]
        bounds[level] = float(np.interp(-1 / periods, -1 / sizes, by_size))
    return bounds
