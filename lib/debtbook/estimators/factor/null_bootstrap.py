"""Tests of the contagion coefficients, on samples from the model fitted under the null."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest
from debtbook.estimators.factor import kalman, wald
from debtbook.estimators.factor.design import Design
from debtbook.estimators.factor.estimation import Estimates, estimate
from debtbook.estimators.factor.model import Panel, Parameters


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class NullBootstrap(HypothesisTest):
    """The outcome of :meth:`ContagionModel.null_bootstrap`: a Wald test, and one for each country.

    Attributes
    ----------
    ratios
        Each coefficient's distance from the null, in standard errors.
    simulated, simulated_ratios
        The Wald statistic and the ratios in each draw. A draw without standard errors has
        infinite ones, and so counts against rejection.
    """

    ratios: pd.Series
    simulated: pd.Series
    simulated_ratios: pd.DataFrame

    @property
    def pvalues(self) -> pd.Series:
        """One-sided p-values, against a coefficient that is larger than the null says."""
        found = simulated_pvalue(self.ratios.to_numpy(), self.simulated_ratios.to_numpy())
        return pd.Series(found, self.ratios.index, name="pvalue")

    @property
    def largest_pvalue(self) -> float:
        """The p-value of the largest ratio, which allows for having looked at every country."""
        largest = self.simulated_ratios.to_numpy().max(axis=1)
        return float(simulated_pvalue(self.ratios.max(), largest))


def null_bootstrap(
    design: Design, found: Estimates, null: str, draws: int, seed: int
) -> NullBootstrap:
    """Test that the coefficients are all ``"zero"`` or all ``"equal"``."""
    usual = wald.wald_test(design, found, null, None, seed)
    common, ratios, _ = _statistics(design, null, found)
    at = restricted(design, common, starts=len(found.climbs))
    drawn = resample(partial(_draw, design, null, at), draws, seed, batch_size=25)
    countries = design.levels.columns[design.active[:, design.names.index("contagion")]]
    return NullBootstrap(
        name="Wald test of contagion, bootstrap under the null",
        null=usual.null,
        stat=usual.stat,
        pvalue=float(simulated_pvalue(usual.stat, drawn[:, -1])),
        critical_values=wald.upper_quantiles(drawn[:, -1]),
        df=usual.df,
        nobs=usual.nobs,
        ratios=pd.Series(ratios, countries, name="ratio"),
        simulated=pd.Series(drawn[:, -1], name="stat").rename_axis("draw"),
        simulated_ratios=pd.DataFrame(drawn[:, :-1], columns=countries).rename_axis("draw"),
    )


def restricted(design: Design, common: float, starts: int) -> Parameters:
    """The maximum of the likelihood when every contagion coefficient is ``common``."""
    column, panel = design.names.index("contagion"), design.panel
    regressors, active = panel.regressors.copy(), design.active.copy()
    regressors[..., column], active[:, column] = 0, False
    rest = Panel(panel.outcome - common * panel.regressors[..., column], regressors, panel.member)
    at = estimate(rest, active, kalman.integrate, starts).best.at
    slopes = at.slopes.copy()
    slopes[:, column] = common
    return replace(at, slopes=slopes)


def _statistics(design: Design, null: str, found: Estimates) -> tuple[float, Array, float]:
    """The coefficient under the null, each country's t ratio against it, and the Wald statistic."""
    column = design.names.index("contagion")
    exposed = np.flatnonzero(design.active[:, column])
    places = exposed * (len(design.names) + 2) + column
    psi, spread = found.best.at.slopes[exposed, column], found.covariance[np.ix_(places, places)]
    if np.isnan(spread).any():
        return np.nan, np.full(len(psi), np.inf), np.inf
    weights = np.linalg.solve(spread, np.ones(len(psi)))
    common = 0.0 if null == "zero" else float(weights @ psi / weights.sum())
    gaps = psi - common
    return common, gaps / np.sqrt(np.diag(spread)), float(gaps @ np.linalg.solve(spread, gaps))


def _draw(design: Design, null: str, at: Parameters, rng: np.random.Generator, size: int) -> Array:
    """For each new sample, the ratios and then the Wald statistic."""
    # Under the null the factor is often persistent, and carries levels far from the data.
    panels = (wald.simulate(design, at, rng, hold_linear=True) for _ in range(size))
    fits = (estimate(panel, design.active, kalman.integrate, starts=1) for panel in panels)
    return np.array([np.append(*_statistics(design, null, fit)[1:]) for fit in fits])
