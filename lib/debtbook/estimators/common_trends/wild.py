"""The wild bootstrap of an error-correction model, and the rank test that it gives."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.asymptotic import LEVELS
from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.design import Design
from debtbook.estimators.cointegration.rank_tests import JohansenResult
from debtbook.estimators.cointegration.reduced_rank import rank_statistics
from debtbook.estimators.cointegration.simulation import fixed_terms, run_forward
from debtbook.estimators.cointegration.small_sample import RankTestResult
from debtbook.estimators.cointegration.system import System
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue


def samples_from(system: System, model: Coefficients, shocks: Array) -> Array:
    """Samples (size, T, n) from the model, the first observations and shocks (nobs, n, size)."""
    lags = system.diff_lags
    forcing = shocks + fixed_terms(system.design, model, lags)[..., None]
    return run_forward(model.var_matrix(lags), system.frame.to_numpy()[: lags + 1], forcing)


def wild_samples(system: System, model: Coefficients, rng: np.random.Generator, size: int) -> Array:
    """Each period keeps its residuals, and all its series share one random sign."""
    residuals = model.residuals(system.design)
    signs = rng.choice([-1.0, 1.0], size=(len(residuals), 1, size))
    return samples_from(system, model, residuals[..., None] * signs)


def wild_draws(
    system: System, null: Coefficients, statistic: Callable[[Design], Array], draws: int, seed: int
) -> Array:
    """The statistic in wild samples from ``null``, each fitted with the model of ``system``."""

    def draw(rng: np.random.Generator, size: int) -> Array:
        return statistic(system.compressed_draws(wild_samples(system, null, rng, size)))

    return resample(draw, draws, seed)


def critical_values(simulated: Array) -> dict[float, float]:
    return {level: float(np.quantile(simulated, 1 - level)) for level in LEVELS}


def wild_rank_test(
    result: JohansenResult, *, max_rank: int | None = None, draws: int = 999, seed: int = 0
) -> RankTestResult:
    """Redo the trace test by the wild bootstrap, for short samples whose volatility changes.

    Samples come from the model estimated under each null. Each period keeps its own residuals,
    times a random sign, so that calm spells, crises and outliers stay where they were (Cavaliere,
    Rahbek and Taylor 2014). The bootstrap of :func:`rank_test` reshuffles them, and rejects too
    often on such data.

    Parameters
    ----------
    result
        What :func:`johansen` returned.
    max_rank
        The last null to test, to save time. If that one is rejected too, the result's ``rank()``
        is only a lower bound. By default every rank is tested.
    draws, seed
        The size and seed of the bootstrap.

    Examples
    --------
    >>> from debtbook.estimators import johansen
    >>> rng = np.random.default_rng(0)
    >>> trend = rng.normal(0.5, 1, 100).cumsum()
    >>> noise = rng.normal(size=100) * np.linspace(3, 1, 100)
    >>> frame = pd.DataFrame({"x": trend, "y": 2 * trend + noise})
    >>> wild_rank_test(johansen(frame), draws=199).rank()
    1
    """
    if not isinstance(result, JohansenResult):
        raise DebtbookError("wild_rank_test takes the result of johansen(frame). Call that first.")
    system, stats = result._system, result.trace
    if max_rank is not None:
        checks.whole_number("max_rank", max_rank, maximum=len(stats) - 1)
        stats = stats.iloc[: max_rank + 1]
    simulated = [
        wild_draws(system, estimate(system.design, rank), partial(_trace, rank), draws, seed)
        for rank in stats.index
    ]
    pvalues = simulated_pvalue(stats.to_numpy(), np.column_stack(simulated))
    return RankTestResult(
        stats=stats.rename("stat"),
        pvalues=pd.Series(pvalues, stats.index, name="pvalue"),
        critical_values=pd.DataFrame(map(critical_values, simulated), stats.index),
        factors=pd.Series(1.0, stats.index, name="factor"),
        test="trace",
        correction=None,
        distribution="wild bootstrap",
        nobs=result.nobs,
    )


def _trace(rank: int, design: Design) -> Array:
    return rank_statistics(design, "trace")[..., rank]
