"""Wald tests on the contagion coefficients, with a parametric bootstrap."""

from functools import partial

import numpy as np
from scipy import special

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.factor import kalman
from debtbook.estimators.factor.design import Design
from debtbook.estimators.factor.estimation import Estimates, estimate
from debtbook.estimators.factor.model import Panel, Parameters

LEVELS = (0.01, 0.05, 0.10)
FEW_PERIODS, PERIODS_PER_COUNTRY = 100, 10


def wald_test(
    design: Design, found: Estimates, null: str, draws: int | None, seed: int
) -> HypothesisTest:
    """Test that the coefficients are all ``"zero"`` or all ``"equal"``."""
    identity = np.eye(len(design.active))[design.active[:, design.names.index("contagion")]]
    contrasts = identity if null == "zero" else np.diff(identity, axis=0)
    df = len(contrasts)
    if df == 0 or np.isnan(found.covariance).any():
        raise DebtbookError(
            "There is no contagion to test: the indicator is zero for the other countries, "
            "or the fit has no standard errors. Check the indicator and converged."
        )
    stat = _statistic(design, contrasts, found, np.zeros_like(found.best.at.slopes))
    if draws is None:
        pvalue = special.chdtrc(df, stat)
        bounds = dict(zip(LEVELS, special.chdtri(df, LEVELS).tolist(), strict=True))
    else:
        stats = resample(partial(_draw, design, contrasts, found.best.at), draws, seed, 25)
        pvalue, bounds = simulated_pvalue(stat, stats), upper_quantiles(stats)
    return HypothesisTest(
        name=f"Wald test of contagion, {'chi-square' if draws is None else 'bootstrap'}",
        null=f"the contagion coefficients are all {null}",
        stat=stat,
        pvalue=float(pvalue),
        critical_values=bounds,
        df=df,
        nobs=len(design.levels),
        caveat=caveat(design, "this test rejects a true null too often"),
    )


def caveat(design: Design, fault: str) -> str:
    """A warning of the ``fault``, if the sample is short for the width of the panel."""
    periods, countries = design.levels.shape
    if periods >= max(FEW_PERIODS, PERIODS_PER_COUNTRY * countries):
        return ""
    return f"With {periods} periods of {countries} countries, {fault}. Use null_bootstrap()."


def upper_quantiles(stats: Array) -> dict[float, float]:
    """Critical values from simulated statistics, of which some may be infinite."""
    bounds = np.quantile(stats, 1 - np.array(LEVELS), method="higher")
    return dict(zip(LEVELS, bounds.tolist(), strict=True))


def _statistic(design: Design, contrasts: Array, found: Estimates, centre: Array) -> float:
    column = design.names.index("contagion")
    places = np.s_[column : -1 : len(design.names) + 2]
    gaps = contrasts @ (found.best.at.slopes - centre)[:, column]
    spread = contrasts @ found.covariance[places, places] @ contrasts.T
    # A draw without standard errors counts against rejection.
    return np.inf if np.isnan(spread).any() else float(gaps @ np.linalg.solve(spread, gaps))


def _draw(
    design: Design, contrasts: Array, at: Parameters, rng: np.random.Generator, size: int
) -> Array:
    """Statistics of the true hypothesis that the coefficients are those of the simulation."""
    panels = (simulate(design, at, rng) for _ in range(size))
    fits = (estimate(panel, design.active, kalman.integrate, starts=1) for panel in panels)
    return np.array([_statistic(design, contrasts, fit, at.slopes) for fit in fits])


def simulate(
    design: Design, at: Parameters, rng: np.random.Generator, *, hold_linear: bool = False
) -> Panel:
    """A new sample from the model, with the same indicator, membership and controls.

    With ``hold_linear``, the lagged level stops at the same edge as its square.
    """
    member, regressors = design.panel.member, design.panel.regressors.copy()
    factor = rng.standard_normal(len(design.levels))
    factor[0] *= np.sqrt(at.factor_variance)
    for period in range(1, len(factor)):
        factor[period] += at.persistence * factor[period - 1]
    outcome = member * np.outer(at.loadings, factor)
    outcome += at.sigmas[:, None] * rng.standard_normal(member.shape)

    # A quadratic explodes far from the data, so out there its square is held at an edge.
    observed = design.levels.to_numpy()
    reach = np.ptp(observed, axis=0)
    low, high = observed.min(axis=0) - reach, observed.max(axis=0) + reach
    linear = design.names.index("linear")
    level = regressors[:, 0, linear]
    for period in range(len(factor)):
        if period > 0:
            held = np.minimum(np.maximum(level, low), high)
            regressors[:, period, linear] = held if hold_linear else level
            if "quadratic" in design.names:
                regressors[:, period, linear + 1] = held**2
        outcome[:, period] += np.vecdot(regressors[:, period], at.slopes)
        level = level + outcome[:, period]
    return Panel(outcome, regressors, member)
