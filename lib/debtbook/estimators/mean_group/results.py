"""What the mean group and pooled mean group estimators return."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import simulated_pvalue
from debtbook.estimators.core.results import Result
from debtbook.estimators.mean_group.bootstrap import PooledMeanGroupBootstrap, draw_errors
from debtbook.estimators.mean_group.equations import Equation, alike, short_run_params
from debtbook.estimators.mean_group.likelihood import Likelihood

# In simulations the usual 95% interval covers 90% of the time at about this many.
_ENOUGH_HALF_LIVES = 70
_ENOUGH_ENTITIES = 20


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class MeanGroupResult(Result):
    """Long-run coefficients of a dynamic panel, and the speed of return to the long run.

    Attributes
    ----------
    params, covariance
        The long-run coefficients, by column of ``x``, and their covariance matrix.
    long_run
        Each entity's own long-run coefficients, estimated without pooling.
    entities
        For each entity: ``adjustment``, its ``std_error``, ``half_life``, the error's standard
        deviation ``sigma`` (by maximum likelihood) and ``nobs``.
    short_run
        Each entity's constant and short-run coefficients; NaN for a lag that it does not have.
    orders
        Each entity's ARDL order for ``y`` and for each ``x``.
    loglik
        The Gaussian log-likelihood, with a variance for each entity.
    """

    title: ClassVar[str] = "Mean group estimates"

    params: pd.Series
    covariance: pd.DataFrame
    long_run: pd.DataFrame
    entities: pd.DataFrame
    short_run: pd.DataFrame
    orders: pd.DataFrame
    loglik: float

    @property
    def std_errors(self) -> pd.Series:
        """Standard errors of the long-run coefficients."""
        return pd.Series(np.sqrt(np.diag(self.covariance)), self.params.index, name="std_error")

    @property
    def pvalues(self) -> pd.Series:
        """Two-sided normal p-values of the long-run coefficients."""
        return _two_sided(self.params / self.std_errors).rename("pvalue")

    @property
    def adjustment(self) -> float:
        """The entities' mean error-correction coefficient, negative if gaps close."""
        return float(self.entities["adjustment"].mean())

    @property
    def adjustment_std_error(self) -> float:
        """Its standard error, from the spread across entities; NaN if there is only one."""
        return float(self.entities["adjustment"].sem())

    @property
    def adjustment_pvalue(self) -> float:
        """Its two-sided normal p-value."""
        return float(_two_sided(self.adjustment / self.adjustment_std_error))

    @property
    def half_life(self) -> float:
        """Periods until half of a gap is closed at the mean speed; infinite if it never is."""
        return float(half_lives(np.array(self.adjustment)))

    @property
    def nobs(self) -> int:
        """The number of observations explained, over all entities."""
        return int(self.entities["nobs"].sum())

    @property
    def _is_slow(self) -> bool:
        periods = self.entities["nobs"].mean()
        return bool(self.adjustment > -1 and periods < _ENOUGH_HALF_LIVES * self.half_life)

    def caution(self) -> str:
        if not self._is_slow or len(self.entities) >= _ENOUGH_ENTITIES:
            return ""
        return (
            "With so few entities and half-lives, these standard errors are a little too small. If "
            "the entities share their coefficients, use pooled_mean_group(...).bootstrap()."
        )

    def details(self) -> Mapping[str, object]:
        return {
            "entities": len(self.entities),
            "observations": self.nobs,
            "log-likelihood": self.loglik,
            "half-life": self.half_life,
        }

    def tidy(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "estimate": [*self.params, self.adjustment],
                "std_error": [*self.std_errors, self.adjustment_std_error],
                "pvalue": [*self.pvalues, self.adjustment_pvalue],
            },
            index=pd.Index([*self.params.index, "adjustment"], name="term"),
        )


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class PooledMeanGroupResult(MeanGroupResult):
    """Pooled mean group estimates, with the attributes of :class:`MeanGroupResult` and this.

    Attributes
    ----------
    peaks
        The local maxima of the likelihood that were found: their coefficients and ``loglik``.
        The first row is the estimate, and the others follow from the highest down.
    """

    title: ClassVar[str] = "Pooled mean group estimates"

    peaks: pd.DataFrame
    _likelihood: Likelihood = field(repr=False)
    _equations: Sequence[Equation] = field(repr=False)

    def loglik_at(self, params: ArrayLike) -> pd.Series:
        """The log-likelihood at other long-run coefficients, maximised over everything else.

        Each row of ``params`` is one point. With a single ``x``, a plain grid will do.
        """
        points, names = np.asarray(params, dtype=float), self.params.index
        points = points.reshape(-1, 1) if len(names) == 1 else np.atleast_2d(points)
        if points.shape[1:] != (len(names),):
            raise DebtbookError(f"Each point needs one coefficient for each of {list(names)}.")
        index = pd.DataFrame(points, columns=names).set_index(list(names)).index
        return pd.Series(self._likelihood.at(points), index, name="loglik")

    def bootstrap(self, draws: int = 999, seed: int = 0) -> PooledMeanGroupBootstrap:
        """Intervals that keep their level when adjustment is slow and entities are correlated.

        Each draw rebuilds the panel from the fitted equations. It flips the signs of the residuals
        at random, alike for all entities in a period. Each ``x`` keeps its own shocks, and responds
        to the last gap and the last changes as it did in the sample. Controls and lag orders stay
        as they are. The draw's error at its highest peak, over its own standard error, gives the
        critical value.

        Estimated speeds are too fast and too spread out. A pilot run measures both faults, and the
        draws use speeds corrected for them. The intervals assume that the entities do share their
        long-run coefficients, which ``pooling_pvalue`` tests.

        References
        ----------
        Chudik, Pesaran and Smith (2023), Federal Reserve Bank of Dallas, Globalization Institute
        Working Paper 409, bootstrap the critical values of a related estimator.

        Examples
        --------
        >>> import numpy as np, pandas as pd
        >>> from debtbook.estimators import pooled_mean_group
        >>> rng = np.random.default_rng(0)
        >>> index = pd.MultiIndex.from_product([list("ABCDE"), range(60)])
        >>> panel = pd.DataFrame({"x": rng.normal(size=(5, 60)).cumsum(axis=1).ravel()}, index)
        >>> panel["y"] = 2 * panel["x"] + rng.normal(scale=0.2, size=300)
        >>> fit = pooled_mean_group(panel, y="y", x=["x"])
        >>> fit.bootstrap(draws=199, seed=0).confidence_interval(0.95).round(1)
           lower  upper
        x    2.0    2.0
        """
        theta, speeds = self.params.to_numpy(), self.entities["adjustment"].to_numpy()
        errors, spreads, costs = draw_errors(self._equations, theta, speeds, draws, seed)
        cost = self._likelihood.cost_of_pooling(theta[None])[0]
        return PooledMeanGroupBootstrap(
            params=self.params,
            std_errors=self.std_errors,
            errors=pd.DataFrame(errors, columns=self.params.index),
            draw_std_errors=pd.DataFrame(spreads, columns=self.params.index),
            pooling_pvalue=float(simulated_pvalue(cost, costs)) if len(speeds) > 1 else 1.0,
        )

    def caution(self) -> str:
        if not self._is_slow:
            return ""
        return (
            "The sample spans too few half-lives for these standard errors, which can be less than "
            "half of what they should be. Use .bootstrap().confidence_interval()."
        )

    def details(self) -> Mapping[str, object]:
        facts = dict(super().details())
        if len(self.peaks) > 1:
            facts["other peaks"] = len(self.peaks) - 1
            lead = self.loglik - float(self.peaks["loglik"].iloc[1])
            facts["the next is lower by" if lead >= 0 else "the highest is higher by"] = abs(lead)
        return facts


def half_lives(speeds: Array) -> Array:
    """Half-lives of gaps that shrink by the factor 1 + speed each period."""
    remaining = np.abs(1 + speeds)
    with np.errstate(divide="ignore"):
        return np.where(remaining < 1, np.log(0.5) / np.log(remaining), np.inf)


def _two_sided(ratio: Any) -> Any:
    return 2 * ndtr(-abs(ratio))


def entity_tables(
    equations: Sequence[Equation],
    entity_name: Any,
    variables: Sequence[str],
    level_coefficients: Array,
    speed_errors: Array,
    ssr: Array,
) -> dict[str, Any]:
    """The tables by entity that both results hold, from the coefficients on y(-1) and x."""
    index = pd.Index([equation.entity for equation in equations], name=entity_name)
    likelihood = Likelihood.of(equations)
    separate, speeds = likelihood.separate_fits(), level_coefficients[:, 0]
    entities = {
        "adjustment": speeds,
        "std_error": speed_errors,
        "half_life": half_lives(speeds),
        "sigma": np.sqrt(ssr / likelihood.nobs),
        "nobs": likelihood.nobs,
    }
    names = pd.Index(variables)
    return {
        "long_run": pd.DataFrame(-separate[:, 1:] / separate[:, :1], index, names[1:]),
        "entities": pd.DataFrame(entities, index),
        "short_run": _short_run(equations, level_coefficients, index),
        "orders": pd.DataFrame(np.array([eq.order for eq in equations]), index, names),
        "loglik": float(-0.5 * (np.log(2 * np.pi * ssr / likelihood.nobs) + 1) @ likelihood.nobs),
    }


def _short_run(
    equations: Sequence[Equation], level_coefficients: Array, index: pd.Index
) -> pd.DataFrame:
    groups = alike(equation.order for equation in equations)
    terms = list(dict.fromkeys(term for group in groups for term in equations[group[0]].terms))
    table = np.full((len(equations), len(terms)), np.nan)
    for group in groups:
        triangles = np.array([equations[at].triangle for at in group])
        own = np.ix_(group, [terms.index(term) for term in equations[group[0]].terms])
        table[own] = short_run_params(triangles, level_coefficients[group])
    return pd.DataFrame(table, index, terms)
