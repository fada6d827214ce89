"""Bootstrap tests of whether a threshold is there at all."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.thresholds.resampled import supports
from debtbook.estimators.thresholds.results import SMALL_SAMPLE, PanelThreshold
from debtbook.estimators.thresholds.splits import Splits

BOOTSTRAPS = ("normal", "wild", "by period", "by entity")
# Numbers in one batch of simulated outcomes: few enough to stay in the processor's cache.
_BATCH = 60_000
# Up to this many rows, times the columns that a threshold adds, one matrix beats running sums.
_FEW = 600
_CAVEAT = (
    "The draws hold the regressors fixed. In so small a panel the test rejects too often if they "
    "respond to past outcomes, or if the errors depend on each other in a way that the draws do "
    "not. Use fit.bootstrap(feedback=...).test, or bootstrap='by entity'."
)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ThresholdTest(HypothesisTest):
    """A test against one more threshold. It has all that every hypothesis test has.

    Attributes
    ----------
    threshold
        The candidate at which the statistic is largest.
    bootstrap, draws
        How the null distribution was simulated, and how often.
    simulated
        The statistic in each draw.
    """

    threshold: float
    bootstrap: str
    draws: int
    simulated: pd.Series


def threshold_test(
    fit: PanelThreshold,
    *,
    statistic: str = "F",
    bootstrap: str | None = None,
    draws: int = 1000,
    seed: int = 0,
) -> ThresholdTest:
    """Test a fitted model against the one with a threshold fewer.

    Under the null the threshold has no true value, so the largest statistic over the candidates
    has no standard distribution. It is simulated with the regressors held fixed. For a model with
    a first stage, the fitted values count as regressors. The first stage's error then joins the
    residual and makes it serially correlated, so such tests reject too often unless
    ``bootstrap="by entity"``. If regressors respond to past outcomes, use
    :meth:`PanelThreshold.bootstrap`, which rebuilds them.

    Parameters
    ----------
    fit
        A threshold model in which at least one threshold was estimated.
    statistic
        ``"F"`` compares sums of squares, scaled by observations less entities. ``"wald"`` uses
        White's covariance matrix.
    bootstrap
        ``"normal"`` draws independent standard normal outcomes, and is the default for F.
        ``"wild"`` gives the null's residuals random signs, which keeps their heteroskedasticity,
        and is the default for Wald. ``"by period"`` draws one sign for each period, which also
        keeps shocks common to the entities. ``"by entity"`` draws one for each entity, which
        keeps serial correlation, though with a dozen entities it rejects a little too often.
    draws, seed
        The number of simulated samples, and their seed.

    Returns
    -------
    ThresholdTest

    References
    ----------
    Hansen, B. E. (2000). Sample splitting and threshold estimation. *Econometrica* 68, 575-603.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> from debtbook import estimators as est
    >>> rng = np.random.default_rng(0)
    >>> index = pd.MultiIndex.from_product([range(12), range(20)])
    >>> panel = pd.DataFrame({"d": rng.uniform(0, 1, 240)}, index)
    >>> panel["g"] = (panel["d"] <= 0.6) * panel["d"] + rng.normal(0, 0.2, 240)
    >>> fit = est.panel_threshold(panel, y="g", regime=["d"], threshold="d")
    >>> threshold_test(fit, draws=199).pvalue
    0.005
    """
    if not isinstance(fit, PanelThreshold):
        raise DebtbookError("fit must be a fitted threshold model. Call panel_threshold first.")
    checks.one_of("statistic", statistic, ["F", "wald"])
    if bootstrap is None:
        bootstrap = "normal" if statistic == "F" else "wild"
    checks.one_of("bootstrap", bootstrap, BOOTSTRAPS)
    model, splits = fit._search.model, fit._search.last
    if splits is None:
        raise DebtbookError(
            "No threshold of this model was estimated, so there is no search to test. "
            "Fit it without at=, or with a larger n_thresholds."
        )

    observed = _statistics(splits, statistic, model.outcome)[:, 0]
    residuals = model.sample.deviations.adjoint(splits.residuals(model.outcome))
    groups = _sign_groups(model.sample.index, bootstrap)
    draw = partial(_draw, splits, statistic, residuals, groups)
    size = len(residuals) * splits.weights.shape[2]
    if statistic == "F" and groups is None and size <= min(_FEW, 3 * draws):
        draw = partial(_draw_normal, splits, splits.loadings())
    simulated = resample(draw, draws, seed, batch_size=max(16, _BATCH // len(residuals)))
    unreliable = fit.nobs <= SMALL_SAMPLE and bootstrap != "by entity" and supports(fit._search)
    levels = [0.01, 0.05, 0.1]
    bounds = np.quantile(simulated, [1 - level for level in levels])
    return ThresholdTest(
        name="Sup-F threshold test" if statistic == "F" else "Sup-Wald threshold test",
        null="there is no second threshold" if splits.held else "there is no threshold",
        stat=float(observed.max()),
        pvalue=float(simulated_pvalue(observed.max(), simulated)),
        critical_values=dict(zip(levels, bounds.tolist(), strict=True)),
        nobs=fit.nobs,
        caveat=_CAVEAT if unreliable else "",
        threshold=float(splits.candidates[observed.argmax()]),
        bootstrap=bootstrap,
        draws=draws,
        simulated=pd.Series(simulated, name="stat"),
    )


def _sign_groups(index: pd.Index, bootstrap: str) -> Array | None:
    """For each row, the number of the random sign that it takes."""
    if bootstrap == "normal":
        return None
    if bootstrap == "wild":
        return np.arange(len(index))
    codes = index.codes[1 if bootstrap == "by period" else 0]
    labels, groups = np.unique(codes, return_inverse=True)
    if len(labels) < 6:
        raise DebtbookError(
            f"bootstrap={bootstrap!r} has only {len(labels)} signs to draw, too few for a test at "
            "5%. Use bootstrap='wild'."
        )
    return groups


def _statistics(splits: Splits, statistic: str, outcomes: Array) -> Array:
    residuals = splits.residuals(outcomes)
    if statistic == "wald":
        return splits.wald(residuals)
    return _f(splits, splits.gains(residuals), np.einsum("nb,nb->b", residuals, residuals))


def _f(splits: Splits, gains: Array, ssr: Array) -> Array:
    return splits.model.sample.deviations.df * gains / np.maximum(ssr - gains, 1e-14 * ssr)


def _draw(
    splits: Splits,
    statistic: str,
    residuals: Array,
    groups: Array | None,
    rng: np.random.Generator,
    size: int,
) -> Array:
    if groups is None:
        noise = rng.standard_normal((len(residuals), size))
    else:
        noise = residuals * rng.choice([-1.0, 1.0], (groups.max() + 1, size))[groups]
    return _statistics(splits, statistic, splits.model.sample.deviations.apply(noise)).max(axis=0)


def _draw_normal(splits: Splits, loadings: Array, rng: np.random.Generator, size: int) -> Array:
    """What ``_draw`` gives for F with normal outcomes, from their products with ``loadings``."""
    noise = rng.standard_normal((len(loadings), size))
    explained, added = np.split(np.square(loadings.T @ noise), [splits.basis.shape[1]])
    ssr = splits.model.sample.deviations.sum_of_squares(noise) - explained.sum(axis=0)
    return _f(splits, added.reshape(len(splits.candidates), -1, size).sum(axis=1).max(axis=0), ssr)
