"""Inference on a threshold and its slopes from a bootstrap that rebuilds the whole panel."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from numbers import Real

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest, Result
from debtbook.estimators.thresholds.deviations import Deviations
from debtbook.estimators.thresholds.model import Model
from debtbook.estimators.thresholds.recursion import Estimates, System
from debtbook.estimators.thresholds.search import Search, accepted_runs

# With fewer periods there are too few patterns of signs for a test at 5%.
FEWEST_PERIODS = 6
# Rows in one batch of simulated panels: few enough to stay in the processor's cache.
_BATCH = 12_000


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ThresholdBootstrap(Result):
    """What :meth:`PanelThreshold.bootstrap` finds.

    Attributes
    ----------
    threshold, params, likelihood_ratio
        By least squares within entities: the best candidate, the coefficients there, and the
        ratio of every candidate.
    test
        Sup-F against draws from the model without a threshold.
    draws, nobs
        The number of simulated panels, and of rows in each.
    """

    title = "Threshold regression by least squares, with a recursive bootstrap by period"

    threshold: float
    params: pd.Series
    likelihood_ratio: pd.Series
    test: HypothesisTest
    draws: int
    nobs: int
    _std_errors: Array = field(repr=False)
    _t_ratios: Array = field(repr=False)
    _ratios: Array = field(repr=False)

    def slope_intervals(self, level: float = 0.95) -> pd.DataFrame:
        """Symmetric intervals, from the t ratios of draws that each found their own threshold."""
        reach = _quantile(np.abs(self._t_ratios), level) * self._std_errors
        return pd.DataFrame({"lower": self.params - reach, "upper": self.params + reach})

    def critical_value(self, level: float = 0.95) -> float:
        """The largest likelihood ratio inside the confidence set.

        The search overstates a weak threshold. So this is the larger of two quantiles of the ratio
        at our estimate: in the draws with a threshold there, and in those with none.
        """
        return float(_quantile(self._ratios, level).max())

    def confidence_set(self, level: float = 0.95) -> list[tuple[float, float]]:
        """The runs of candidates that the likelihood ratio accepts, each as (first, last)."""
        return accepted_runs(self.likelihood_ratio, max(self.critical_value(level), 0))

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        """The smallest interval that holds the whole confidence set."""
        pieces = self.confidence_set(level)
        return pieces[0][0], pieces[-1][1]

    def details(self) -> Mapping[str, object]:
        limits = "95% within {:.4g} to {:.4g}".format(*self.confidence_interval())
        return {
            "observations": self.nobs,
            "draws": self.draws,
            "threshold": f"{self.threshold:.4g} ({limits})",
            "p-value of no threshold": self.test.pvalue,
        }

    def tidy(self) -> pd.DataFrame:
        return pd.concat([self.params, self.slope_intervals().add_suffix(" 95%")], axis=1)


def check_coverage(level: float) -> None:
    if not isinstance(level, Real) or not 0 < level < 1:
        raise DebtbookError(f"level must lie between 0 and 1, such as 0.95, not {level!r}.")


def _quantile(draws: Array, level: float) -> Array:
    check_coverage(level)
    # This is the order statistic (draws + 1) * level, which counts the sample as a draw.
    return np.quantile(draws, level, axis=0, method="weibull")


def supports(search: Search) -> bool:
    model = search.model
    plain = model.form == "slopes" and model.after_split is model.sample.deviations
    single = len(search.thresholds) == len(model.regime_names) == 1
    return plain and single and model.grid is None and search.last is not None


def bootstrap(
    search: Search,
    feedback: Sequence[Hashable],
    endogenous: Sequence[Hashable],
    draws: int,
    seed: int,
) -> ThresholdBootstrap:
    if not supports(search):
        raise DebtbookError(
            "The bootstrap needs one estimated threshold and one regime variable. Fit the model "
            "with the default at, form, grid and split, or use threshold_test."
        )
    if unlisted := [name for name in endogenous if name not in feedback]:
        raise DebtbookError(
            f"The bootstrap uses no instruments, so {unlisted[0]!r} must be known a period before "
            "the outcome, as a lag is. If it is, list it in feedback."
        )
    system = system_of(search.model, feedback)
    own = system.estimate(system.observed[None])
    size = max(1, _BATCH // len(system.observed))
    simulated = resample(partial(_draw, system, own), draws, seed, batch_size=size)
    allowed, levels = own.allowed[0], [0.01, 0.05, 0.1]
    candidates = pd.Index(own.keys[0, allowed], name=search.model.threshold_name)
    terms = pd.Index(search.model.labels(1), name="term", tupleize_cols=False)
    return ThresholdBootstrap(
        threshold=float(own.thresholds[0]),
        params=pd.Series(own.params[0], terms, name="estimate"),
        likelihood_ratio=pd.Series(own.ratios[0, allowed], candidates, name="likelihood ratio"),
        test=HypothesisTest(
            name="Sup-F threshold test, recursive bootstrap",
            null="there is no threshold",
            stat=float(own.sup_f[0]),
            pvalue=float(simulated_pvalue(own.sup_f[0], simulated[:, 0])),
            critical_values={at: float(_quantile(simulated[:, 0], 1 - at)) for at in levels},
            nobs=len(system.observed),
        ),
        draws=draws,
        nobs=len(system.observed),
        _std_errors=own.std_errors[0],
        _ratios=simulated[:, 1:3],
        _t_ratios=simulated[:, 3:],
    )


def system_of(model: Model, feedback: Sequence[Hashable]) -> System:
    names = list(dict.fromkeys([*model.common_names, *model.regime_names, model.threshold_name]))
    if unknown := [name for name in feedback if name not in names]:
        raise DebtbookError(f"feedback names {unknown[0]!r}. Choose from the model's {names}.")
    sample = model.sample
    periods = pd.factorize(sample.index.get_level_values(1), sort=True)[0]
    if periods.max() + 1 < FEWEST_PERIODS:
        raise DebtbookError(
            f"The bootstrap draws a sign for each period, and {periods.max() + 1} are too few. "
            f"Use {FEWEST_PERIODS} periods or more."
        )
    return System(
        observed=sample.levels([*names, model.outcome_name]),
        within=Deviations(sample.deviations.sizes, "within"),
        periods=periods,
        regime=len(model.common_names),
        key=names.index(model.threshold_name),
        responding=[at for at, name in enumerate(names) if name in feedback],
        fewest=model.fewest,
    )


def _draw(system: System, own: Estimates, rng: np.random.Generator, size: int) -> Array:
    """Columns: sup-F with no threshold, the ratio at ours without and with it, then t ratios."""
    signs = rng.choice([-1.0, 1.0], (size, system.periods.max() + 1))
    threshold, params = own.thresholds[0], own.params[0]
    linear = system.estimate(system.simulate(system.linear_params(), np.inf, signs))
    broken = system.estimate(system.simulate(params, threshold, signs))
    ratios = linear.ratio_at(threshold), broken.ratio_at(threshold)
    return np.column_stack([linear.sup_f, *ratios, (broken.params - params) / broken.std_errors])
