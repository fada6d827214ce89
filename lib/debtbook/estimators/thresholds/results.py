"""The results of the panel threshold estimators."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.results import HypothesisTest, Result
from debtbook.estimators.thresholds import resampled
from debtbook.estimators.thresholds.model import REGIMES
from debtbook.estimators.thresholds.sample import Names, as_list
from debtbook.estimators.thresholds.search import Search, accepted_runs
from debtbook.estimators.thresholds.slopes import Slopes

# Our simulations have 216 to 252 observations. We caution up to about twice that.
SMALL_SAMPLE = 500


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class PanelThreshold(Result):
    """A fitted panel threshold model.

    Attributes
    ----------
    thresholds
        In ascending order. An observation equal to a threshold lies in the regime below it.
    params, std_errors, covariance
        The common coefficients, then those of each regime, labelled like ``"debt (low)"``.
    regime_counts
        The number of observations in each regime.
    regime_effect
        What the regime-dependent terms add to each observation's fitted value.
    residuals
        One for each observation, with mean zero in each entity.
    ssr
        The sum of squared residuals of the transformed equation.
    nobs, entities, incomplete
        The rows used, their entities, and the rows left out at an entity's start or end because
        a value was missing.
    method
        The estimator, in words.
    """

    thresholds: tuple[float, ...]
    params: pd.Series
    std_errors: pd.Series
    covariance: pd.DataFrame
    regime_counts: pd.Series
    regime_effect: pd.Series
    residuals: pd.Series
    ssr: float
    nobs: int
    entities: int
    incomplete: int
    method: str
    _search: Search = field(repr=False)
    _endogenous: Sequence[Hashable] = field(repr=False, default=())

    @property
    def pvalues(self) -> pd.Series:
        """Two-sided p-values from the normal distribution."""
        ratios = self.params.to_numpy() / self.std_errors.to_numpy()
        return pd.Series(2 * special.ndtr(-np.abs(ratios)), self.params.index, name="pvalue")

    def likelihood_ratio(self, which: int = 0) -> pd.Series:
        """The likelihood ratio of each candidate for ``thresholds[which]``, the other held."""
        if not self.thresholds:
            raise DebtbookError("A linear model has no threshold. Use n_thresholds=1.")
        checks.whole_number("which", which, maximum=len(self.thresholds) - 1)
        if (profile := self._search.profiles[which]) is None:
            raise DebtbookError(
                f"The threshold {self.thresholds[which]:g} was imposed, so it has no profile. "
                "Leave it out of at= to estimate it."
            )
        return profile.copy()

    def critical_value(self, level: float = 0.95) -> float:
        """The largest likelihood ratio inside the confidence set.

        It is Hansen's (1999) for a jump, and chi-squared with one degree of freedom for a kink.
        """
        resampled.check_coverage(level)
        if self._search.model.form == "kink":
            return float(special.chdtri(1, 1 - level))
        return float(-2 * np.log(1 - np.sqrt(level)))

    def confidence_set(self, level: float = 0.95, *, which: int = 0) -> list[tuple[float, float]]:
        """The runs of candidates that the likelihood ratio accepts, each as (first, last)."""
        return accepted_runs(self.likelihood_ratio(which), self.critical_value(level))

    def confidence_interval(self, level: float = 0.95, *, which: int = 0) -> tuple[float, float]:
        """The smallest interval that holds the whole confidence set."""
        pieces = self.confidence_set(level, which=which)
        return pieces[0][0], pieces[-1][1]

    def bootstrap(
        self, draws: int = 999, seed: int = 0, *, feedback: Names | None = ()
    ) -> resampled.ThresholdBootstrap:
        """A test, a confidence set and slope intervals that allow for the search and for feedback.

        Each draw gives all the residuals of a period one random sign, rebuilds the panel period
        by period, and searches again. The errors may be heteroskedastic and correlated across
        entities, but not over time: if they are, add the lagged outcome.

        The model is fitted again by least squares within entities, without instruments, so the
        estimates can differ from this fit's. The draws share their bias, and the intervals allow
        for it, though only in part if a regressor is a random walk that the outcome largely
        drives. The model must have one estimated threshold and one regime variable.

        Parameters
        ----------
        draws, seed
            The number of simulated panels, and their seed.
        feedback
            Columns that are known a period before the outcome and respond to its past, such as
            the lagged outcome or last year's debt. Each is rebuilt from a regression on the
            previous row and on the last change in these columns. The others are held fixed.

        Returns
        -------
        ThresholdBootstrap

        Examples
        --------
        >>> import numpy as np, pandas as pd
        >>> from debtbook import estimators as est
        >>> rng = np.random.default_rng(0)
        >>> index = pd.MultiIndex.from_product([range(12), range(20)])
        >>> panel = pd.DataFrame({"d": rng.uniform(0, 1, 240)}, index)
        >>> panel["g"] = (panel["d"] <= 0.6) * panel["d"] + rng.normal(0, 0.1, 240)
        >>> panel["lag"] = panel["g"].groupby(level=0).shift()
        >>> fit = est.panel_threshold(panel, y="g", regime="d", threshold="d", controls="lag")
        >>> found = fit.bootstrap(draws=199, feedback=["lag", "d"])
        >>> found.test.pvalue, round(found.threshold, 1)
        (0.005, 0.6)
        >>> lower, upper = found.slope_intervals().loc["d (low)"]
        >>> 0.8 < lower < 1 < upper < 1.2
        True
        """
        return resampled.bootstrap(self._search, as_list(feedback), self._endogenous, draws, seed)

    def caution(self) -> str:
        if self.nobs > SMALL_SAMPLE or not resampled.supports(self._search):
            return ""
        also = ", and so can the threshold's set" if self._endogenous else ""
        return (
            "The standard errors take the threshold as known. With so few observations the "
            f"slopes' intervals can be much too narrow{also}. Use .bootstrap(feedback=...)."
        )

    def heading(self) -> str:
        return self.method

    def details(self) -> Mapping[str, object]:
        facts: dict[str, object] = {"observations": self.nobs, "entities": self.entities}
        if self.incomplete:
            facts["incomplete rows left out"] = self.incomplete
        for which, value in enumerate(self.thresholds):
            origin = "imposed"
            if self._search.profiles[which] is not None:
                origin = "95% within {:.4g} to {:.4g}".format(
                    *self.confidence_interval(which=which)
                )
            name = "threshold" if len(self.thresholds) == 1 else f"threshold {which + 1}"
            facts[name] = f"{value:.4g} ({origin})"
        return facts

    def tidy(self) -> pd.DataFrame:
        return pd.concat([self.params, self.std_errors, self.pvalues], axis=1)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class DynamicPanelThreshold(PanelThreshold):
    """A panel threshold model fitted by GMM. It has all that :class:`PanelThreshold` has.

    Attributes
    ----------
    search_params
        Least squares on the first stage's fitted values, the regression that the search uses.
    first_stage_f
        For each endogenous regressor, the classical F statistic of the instruments.
    overidentification
        Hansen's J test, or None after one step or with no spare instrument.
    steps
        The GMM steps taken, counting two-stage least squares as the first.
    """

    search_params: pd.Series
    first_stage_f: pd.Series
    overidentification: HypothesisTest | None
    steps: int


def labelled(search: Search, slopes: Slopes) -> dict[str, Any]:
    """The fields that all results share."""
    model, count = search.model, len(search.thresholds)
    sample, deviations = model.sample, model.sample.deviations
    terms = pd.Index(model.labels(count), name="term", tupleize_cols=False)
    regimes = np.searchsorted(search.thresholds, sample.columns[model.threshold_name])
    effect = model.regime_terms(search.thresholds) @ slopes.params[len(model.common_names) :]
    rows = sample.index if len(effect) == len(sample.index) else sample.index[deviations.kept]
    if deviations.kind == "drop last":
        residuals = np.zeros((len(sample.index), 1))
        residuals[deviations.kept] = slopes.residuals
        residuals[~deviations.kept] = -np.add.reduceat(residuals, deviations.starts)
    else:
        residuals = deviations.adjoint(slopes.residuals)
    return {
        "thresholds": search.thresholds,
        "params": pd.Series(slopes.params, terms, name="estimate"),
        "std_errors": pd.Series(np.sqrt(np.diag(slopes.covariance)), terms, name="std error"),
        "covariance": pd.DataFrame(slopes.covariance, terms, terms),
        "regime_counts": pd.Series(np.bincount(regimes), REGIMES[count], name="observations"),
        "regime_effect": pd.Series(effect, rows, name="regime effect"),
        "residuals": pd.Series(residuals[:, 0], sample.index, name="residual"),
        "ssr": float(np.square(slopes.residuals).sum()),
        "nobs": len(sample.index),
        "entities": len(deviations.sizes),
        "incomplete": sample.incomplete,
        "_search": search,
    }
