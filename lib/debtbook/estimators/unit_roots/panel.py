"""Breitung's panel unit-root test, and the form of Breitung and Das for correlated panels."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.lags import lag_matrix
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.unit_roots.distributions import LEVELS
from debtbook.estimators.unit_roots.panel_statistic import Panel

_BATCH = 100


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BreitungTest(HypothesisTest):
    """A panel unit-root test, with the attributes of every test and these.

    Attributes
    ----------
    entities, periods
        The shape of the panel. ``nobs`` counts what is left after differences and lags.
    """

    entities: int
    periods: int
    _panel: Panel

    def bootstrap(self, draws: int = 999, seed: int = 0) -> "BreitungTest":
        """The same test, with its p-value and critical values from panels that have unit roots.

        Each series' changes follow their own fitted autoregression. A draw flips the signs of the
        shocks, alike for all entities in a period. That keeps their correlation, and any
        differences in volatility across entities or over time.

        Examples
        --------
        >>> import numpy as np, pandas as pd
        >>> walks = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 5))).cumsum()
        >>> test = breitung(walks, lags=1, robust=True).bootstrap(draws=199)
        >>> test.rejects(), test.reversion_pvalue(0.7) < 0.05
        (False, True)
        """
        drawn = self._statistics(1, draws, seed)
        return replace(
            self,
            name=f"{self.name.removesuffix(', bootstrapped')}, bootstrapped",
            pvalue=float(simulated_pvalue(self.stat, drawn, "left")),
            critical_values={at: float(np.quantile(drawn, at, method="weibull")) for at in LEVELS},
            caveat="",
        )

    def reversion_pvalue(self, root: float, draws: int = 999, seed: int = 0) -> float:
        """The p-value of the opposite null: that every series reverts, with this root.

        A failure to reject a unit root may only show a lack of power. A small value here is
        evidence against reversion as fast as ``root``, which is one plus the coefficient on the
        lagged level in the Dickey-Fuller regression. The draws are those of :meth:`bootstrap`, and
        start as if they had long been reverting, not far from their means.
        """
        checks.level(root, "root")
        return float(simulated_pvalue(self.stat, self._statistics(root, draws, seed)))

    def _statistics(self, root: float, draws: int, seed: int) -> Array:
        checks.whole_number("draws", draws, minimum=19)
        return resample(partial(self._panel.statistics, root), draws, seed, _BATCH)

    def details(self) -> Mapping[str, object]:
        return {**super().details(), "entities": self.entities, "periods": self.periods}


def breitung(
    wide_frame: pd.DataFrame,
    *,
    lags: int = 0,
    trend: bool = False,
    robust: bool = False,
    constant: bool = True,
    demean: bool = False,
) -> BreitungTest:
    """The test that every series has a unit root, against a common root below one.

    Each series is measured from its first value, not from its mean. That avoids the bias of the
    Dickey-Fuller regression, so the pooled t-ratio is standard normal in large panels. The steps
    are those of Stata's ``xtunitroot breitung``.

    Parameters
    ----------
    wide_frame
        A balanced panel: a row for each period and a column for each entity.
    lags
        The lagged differences that are filtered out of each series first. An autoregression of
        order p in levels needs p - 1.
    trend
        Whether each series may have its own linear trend.
    robust
        Whether to allow shocks to be correlated across entities, as Breitung and Das do. This
        needs more periods than entities to be reliable. It does not rescale the series, so the
        volatile ones weigh more.
    constant
        Whether each series may have its own mean.
    demean
        Whether to subtract each period's average over the entities first.

    Returns
    -------
    BreitungTest

    References
    ----------
    Breitung (2000), *Advances in Econometrics* 15. Breitung and Das (2005), *Statistica
    Neerlandica* 59.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> noise = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 10)))
    >>> breitung(noise, lags=1, robust=True).rejects(), breitung(noise.cumsum()).rejects()
    (True, False)
    """
    frame = checks.time_frame(wide_frame, "wide_frame")
    checks.whole_number("lags", lags)
    switches = {"trend": trend, "robust": robust, "constant": constant, "demean": demean}
    for name, value in switches.items():
        checks.one_of(name, value, (False, True))
    if trend and not constant:
        raise DebtbookError("A trend needs a constant. Use constant=True or trend=False.")
    periods, entities = frame.shape
    checks.enough_observations(periods, 2 * lags + 3 + trend, f"Breitung's test with {lags} lags")
    if demean:
        if entities == 1:
            raise DebtbookError("demean=True needs at least 2 entities. Add some, or turn it off.")
        frame = frame.sub(frame.mean(axis=1), axis=0)

    values = frame.to_numpy().T[..., None]
    _refuse_exact_rules(values, lags, trend, frame.columns)
    panel = Panel(values[..., 0], lags, trend, constant, robust)
    changes, levels, variances = panel.transformed(panel.values)
    stat = panel.statistic(changes, levels, variances)
    return BreitungTest(
        name="Breitung-Das test" if robust else "Breitung test",
        null="a unit root in every series",
        stat=float(stat),
        pvalue=float(ndtr(stat)),
        critical_values={level: float(ndtri(level)) for level in LEVELS},
        tail="left",
        lags=lags,
        nobs=changes.size,
        entities=entities,
        periods=periods,
        caveat=_caveat(changes, robust),
        _panel=panel,
    )


def _caveat(changes: Array, robust: bool) -> str:
    entities, periods = changes.shape
    if robust or entities == 1:
        return ""
    scaled = changes / np.linalg.norm(changes, axis=1, keepdims=True)
    # Correlation multiplies the statistic's variance by the mean sum of its squares in a row.
    by_chance = (entities - 1) / periods
    products = scaled @ scaled.T if entities < periods else scaled.T @ scaled
    inflation = (products**2).sum() / entities - by_chance
    if inflation < 1.5:
        return ""
    return (
        "The entities' shocks are correlated, so this form rejects too often. "
        "Use robust=True, or .bootstrap()."
    )


def _refuse_exact_rules(values: Array, lags: int, trend: bool, names: pd.Index) -> None:
    changes = np.diff(values, axis=1)
    current = changes[:, lags:]
    columns = np.concatenate(
        [*[np.ones_like(current)] * trend, lag_matrix(changes, lags), current], 2
    )
    pivots = np.abs(np.diagonal(np.linalg.qr(columns, mode="r"), axis1=1, axis2=2))
    if (exact := (pivots <= 1e-9 * np.linalg.norm(columns, axis=1)).any(axis=1)).any():
        raise DebtbookError(
            f"Column {names[exact][0]!r} follows an exact rule, such as a straight line, so it "
            "has no shocks. Leave it out."
        )
