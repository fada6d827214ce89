"""The Lee-Strazicich LM test for a unit root, with breaks under both hypotheses."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.breaks import candidates, critical_values
from debtbook.estimators.breaks.dates import positions_of
from debtbook.estimators.breaks.lm_regression import Regressions
from debtbook.estimators.breaks.search import Search
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest

# The published critical values are for this many observations.
TABULATED = 100


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class LeeStrazicich(HypothesisTest):
    """The outcome of :func:`lee_strazicich`.

    Attributes
    ----------
    break_dates
        The last period of each old regime, in order.
    rsquared_adj
        The adjusted R-squared of the chosen test regression.
    simulated
        The statistics behind simulated critical values; ``None`` if these are the published ones.
    """

    break_dates: tuple[Hashable, ...]
    rsquared_adj: float
    simulated: pd.Series | None = None
    _index: pd.Index
    _changes: Array
    _trim: float
    _search: Search
    _found: Regressions

    @property
    def profile(self) -> pd.DataFrame:
        """The statistic, fit and lag length at every set of dates that the search visited."""
        found, positions = self._found, self._search.sets.T
        names = [f"break {number}" for number in range(1, len(positions) + 1)]
        dates = pd.MultiIndex(
            [self._index] * len(names), positions, names=names, verify_integrity=False
        )
        numbers = {"stat": found.stat[0], "rsquared_adj": found.fit[0], "lags": found.lags[0]}
        return pd.DataFrame(numbers, dates if len(names) > 1 else dates.get_level_values(0))

    def simulate(self, *, draws: int = 2000, seed: int = 0) -> "LeeStrazicich":
        """The same test, with critical values and a p-value made for this sample and search.

        The whole search, over dates and lags, is repeated on ``draws`` Gaussian random walks
        without breaks. Known breaks stay where they are. The draws do not depend on the data,
        so they serve any series of this length that is tested in the same way.
        """
        stats = resample(self._search.null_statistics, draws, seed, batch_size=100)
        levels = critical_values.LEVELS
        return replace(
            self,
            pvalue=float(simulated_pvalue(self.stat, stats, "left")),
            critical_values=dict(zip(levels, np.quantile(stats, levels).tolist(), strict=True)),
            simulated=pd.Series(stats, name="stat").rename_axis("draw"),
        )

    def extra_break_test(self, *, draws: int = 999, seed: int = 0) -> HypothesisTest:
        """Test these breaks against one more, allowing for the search that places it.

        The statistic is the share of the unexplained variance that the extra break removes, by the
        adjusted R-squared. The same search, with these dates held, is made on ``draws`` Gaussian
        random walks. One large jump counts as a break.

        Examples
        --------
        >>> import numpy as np, pandas as pd
        >>> drift = np.repeat([0, 4, -4], 20)
        >>> series = pd.Series(drift + np.random.default_rng(0).standard_normal(60)).cumsum()
        >>> lee_strazicich(series, breaks=1, select="fit").extra_break_test().rejects()
        True
        """
        search, known = self._search, positions_of(self._index, self.break_dates, "break_dates")
        sets = candidates.break_sets(
            search.periods, len(known) + 1, search.model, search.lag_choices[-1], self._trim, known
        )
        held, wider = replace(search, sets=np.array([known])), replace(search, sets=sets)

        def gains(changes: Array, simulated: bool) -> Array:
            before, after = (one.chosen_fit(changes, simulated=simulated) for one in (held, wider))
            return 1 - (1 - after) / (1 - before)

        def draw(rng: np.random.Generator, size: int) -> Array:
            return gains(rng.standard_normal((size, search.periods - 1)), simulated=True)

        stat = float(gains(self._changes[None], simulated=False)[0])
        stats = resample(draw, draws, seed)
        levels = critical_values.LEVELS
        return HypothesisTest(
            name="Gain in fit from one more break",
            null=f"no more than {len(known)} break{'s' * (len(known) > 1)}",
            stat=stat,
            pvalue=float(simulated_pvalue(stat, stats)),
            critical_values={level: float(np.quantile(stats, 1 - level)) for level in levels},
            nobs=self.nobs,
        )

    def caution(self) -> str:
        searched = len(self._search.lag_choices) > 1 and len(self._search.sets) > 1
        published = self.simulated is None and bool(self.critical_values)
        return (searched and published and len(self._index) < TABULATED) * (
            f"After a search over lags in {len(self._index)} observations, the published critical "
            "values reject a true unit root too often. Use simulate()."
        )

    def rejects(self, level: float = 0.05) -> bool:
        """Whether the unit root is rejected: by the simulated p-value, else by the table."""
        if not self.critical_values:
            raise DebtbookError(
                "No critical values are published for three breaks. Call simulate() first."
            )
        return super().rejects(level)

    def details(self) -> Mapping[str, object]:
        tabulated = "published, for T = 100" if self.critical_values else "none published"
        return {
            **super().details(),
            "breaks after": ", ".join(map(str, self.break_dates)),
            "adjusted R²": self.rsquared_adj,
            "critical values": tabulated if self.simulated is None else "simulated",
        }


def lee_strazicich(
    series: pd.Series,
    *,
    breaks: int = 2,
    model: str = "trend",
    lags: int | None = None,
    max_lags: int | None = None,
    select: str = "stat",
    known_breaks: Sequence[Hashable] = (),
    trim: float = 0.1,
) -> LeeStrazicich:
    r"""Test for a unit root against stationarity around a trend with breaks.

    The series is detrended by a regression in differences, which leaves :math:`S_t`. The
    statistic is the t ratio of :math:`\phi` in

    .. math:: \Delta y_t = \delta' \Delta Z_t + \phi S_{t-1} + \sum_j c_j \Delta S_{t-j} + e_t,

    where :math:`Z_t` holds the trend and its breaks (Lee and Strazicich 2003, 2013).

    Parameters
    ----------
    series
        The series in levels, without gaps.
    breaks
        The number of breaks, known ones included: 1, 2 or 3. At most two can be unknown.
    model
        ``"level"`` for breaks in level (model A), ``"trend"`` for level and slope (model C).
    lags
        A fixed number of lagged differences. It is 0 if neither this nor ``max_lags`` is given.
    max_lags
        At each set of dates, start here and drop the last lag until its t ratio exceeds 1.645.
    select
        Choose the dates by the smallest ``"stat"``, or by the best ``"fit"`` (adjusted R-squared).
    known_breaks
        Dates to hold fixed, each the last period of an old regime.
    trim
        The share of the sample at each end in which no break is sought.

    Returns
    -------
    LeeStrazicich
        It has the published critical values, which are for 100 observations, no lags, unknown
        dates and ``select="stat"``. They reject far too often after a search over lags in a
        short sample: :meth:`LeeStrazicich.simulate` gives values that fit the test as it was run.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> years = np.arange(1950, 2010)
    >>> noise = np.random.default_rng(0).standard_normal(60)
    >>> series = pd.Series(noise + (years > 1980) * (years - 1970), index=years)
    >>> test = lee_strazicich(series, breaks=1, select="fit")
    >>> int(test.break_dates[0]), test.simulate(draws=200).rejects(0.05)
    (1980, True)
    """
    series = checks.time_series(series)
    checks.whole_number("breaks", breaks, minimum=1, maximum=3)
    checks.one_of("model", model, candidates.SPACING)
    checks.one_of("select", select, ["stat", "fit"])
    if not isinstance(trim, Real) or not 0 <= trim < 0.5:
        raise DebtbookError(f"trim must be a share from 0 to below 0.5, not {trim!r}.")
    choices = _lag_choices(lags, max_lags)
    periods, longest = len(series), choices[-1]
    checks.enough_observations(periods, 2 * longest + 3 * breaks + 8, "This Lee-Strazicich test")
    known = _known_positions(series.index, known_breaks, breaks, longest)
    sets = candidates.break_sets(periods, breaks, model, longest, trim, known)
    search = Search(periods, sets, model, choices, select)

    changes = np.diff(series.to_numpy())
    if changes.std() <= 1e-10 * np.abs(changes).max():
        raise DebtbookError("The series is a straight line. Test one that has a random part.")
    found = search.run(changes[None])
    best = search.winners(found)[0]
    if np.isnan(found.stat[0, best]):
        raise DebtbookError("The trend fits the series exactly. Test one that has a random part.")
    return LeeStrazicich(
        name=f"Lee-Strazicich test, {breaks} break{'s' * (breaks > 1)} in {model}",
        null="a unit root",
        stat=float(found.stat[0, best]),
        critical_values=critical_values.published(model, (sets[best] + 1) / periods),
        tail="left",
        lags=int(found.lags[0, best]),
        nobs=periods - 1 - int(found.lags[0, best]),
        break_dates=tuple(series.index[sets[best]]),
        rsquared_adj=float(found.fit[0, best]),
        _index=series.index,
        _changes=changes,
        _trim=trim,
        _search=search,
        _found=found,
    )


def _lag_choices(lags: int | None, max_lags: int | None) -> range:
    if max_lags is None:
        fixed = 0 if lags is None else lags
        checks.whole_number("lags", fixed)
        return range(fixed, fixed + 1)
    if lags is not None:
        raise DebtbookError("Both lags and max_lags are given. Fix the lags or search, not both.")
    checks.whole_number("max_lags", max_lags)
    return range(max_lags + 1)


def _known_positions(
    index: pd.Index, dates: Sequence[Hashable], breaks: int, longest_lag: int
) -> list[int]:
    known = positions_of(index, dates, "known_breaks")
    if not breaks - 2 <= len(known) <= breaks:
        raise DebtbookError(
            f"breaks={breaks} does not go with {len(known)} known_breaks. It counts the known "
            "breaks too, and at most two more can be sought."
        )
    first, last = longest_lag + 1, len(index) - 3
    if known and (known[0] < first or known[-1] > last or (np.diff(known) < 2).any()):
        raise DebtbookError(
            f"known_breaks must lie from {index[first]} to {index[last]}, "
            "at least two periods apart. Move them or use fewer lags."
        )
    return known
