"""The cells of the paper's tables, from estimates."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import Estimate, NotComputed, table_row
from debtbook.exhibits.cells import Key

from .model import HORIZONS, LEVEL, ZERO_SUM, RankTests

Cells = dict[Key, Any]
PRINTED_DRAWS = 10_000
NO_LOGARITHM = NotComputed("With this constant, our liabilities have no logarithm at their lowest.")
RANKS = range(3)


def growth(x: pd.DataFrame) -> Cells:
    """Table 1."""
    rates = 100 * x.diff().dropna()
    correlations = rates.corr()
    upper = {(a, b): correlations[a][b] for at, a in enumerate(x) for b in x.columns[at:]}
    return table_row("mean", rates.mean()) | table_row("std", rates.std()) | upper


def minimum(debt: pd.Series, annual: bool) -> Cells:
    """The lowest point of liabilities, which the appendix gives without a unit."""
    note = f"Ours is in {'billions of dollars' if annual else 'dollars a head'}."
    return {("cumulated deficit", "minimum"): Estimate(debt.min(), note=note)}


def rank_tests(tests: est.JohansenResult, variants: RankTests, draws: int) -> Cells:
    """Table 2."""
    shortened = est.rank_test(tests, correction="reinsel-ahn")
    cells = table_row("Reinsel-Ahn", statistics(shortened.stats, shortened.pvalues), "r=")
    cells |= table_row("Reinsel-Ahn p", shortened.pvalues, "r=")
    for (correction, distribution), test in variants.items():
        panel = "Bartlett " if correction else ""
        if distribution == "asymptotic":
            cells |= table_row(f"{panel}trace", statistics(test.stats, test.pvalues), "r=")
            cells |= table_row(f"{panel}asymptotic p", test.pvalues, "r=")
        else:
            cells |= simulated(panel + distribution, test.pvalues, test.critical_values, draws)
    return cells


def statistics(stats: pd.Series, pvalues: pd.Series) -> dict[Any, Estimate]:
    return {r: Estimate(stat, pvalue=pvalues[r]) for r, stat in stats.items()}


def simulated(name: str, pvalues: pd.Series, bounds: pd.DataFrame, draws: int) -> Cells:
    """Two rows of Table 2, with the error that both sides owe to their random numbers."""
    # The density at the 5% point, taking the tail between the 10% and 1% points as exponential.
    density = LEVEL * np.log(10) / (bounds[0.01] - bounds[0.1])
    errors = _share_error(LEVEL, draws) / density
    critical = {r: Estimate(bounds[LEVEL][r], simulation_error=errors[r]) for r in bounds.index}
    shares = {r: _simulated_pvalue(pvalue, draws) for r, pvalue in pvalues.items()}
    return table_row(f"{name} p", shares, "r=") | table_row(f"{name} 95", critical, "r=")


def _share_error(share: float, draws: int) -> float:
    return float(np.sqrt(share * (1 - share) * (1 / draws + 1 / PRINTED_DRAWS)))


def _simulated_pvalue(pvalue: float, draws: int) -> Estimate:
    return Estimate(pvalue, simulation_error=_share_error(pvalue, draws))


def _with_errors(values: pd.Series, errors: pd.Series) -> dict[Any, Estimate]:
    return {name: Estimate(value, errors[name]) for name, value in values.items()}


def _vector(model: est.VECMResult) -> dict[Any, Estimate]:
    return _with_errors(model.beta.ec1, model.beta_std_errors.ec1)


def error_correction(model: est.VECMResult, zero_sum: est.RestrictionTest, draws: int) -> Cells:
    """Table 3."""
    cells = table_row("beta", _vector(model), "beta ")
    cells |= table_row("restricted", _vector(zero_sum.restricted), "beta ")
    cells |= table_row("sum", {"LR": zero_sum, "asymptotic p": zero_sum.pvalue})
    cells["sum", "bootstrap p"] = _simulated_pvalue(zero_sum.bootstrap_pvalue, draws)
    for term, coefficients in model.params.iterrows():
        cells |= table_row(term, _with_errors(coefficients, model.std_errors.loc[term]))
    for name, residual in model.residuals.items():
        cells["adjusted R2", name] = model.equations.rsquared_adj[name]
        cells["sigma", name] = 100 * model.equations.std_error[name]
        cells["White", name] = est.heteroskedasticity_test(residual, model.regressors)
        cells["ARCH", name] = est.arch_test(
            residual, lags=2, form="f", model_params=len(model.params)
        )
        cells["AR", name] = est.breusch_godfrey(residual, model.regressors, lags=12)
    return cells


def variance_shares(shocks: est.ShocksResult) -> Cells:
    """Table 4. The standard errors are shown where there are any, but are not judged."""
    shares = shocks.variance_shares.estimates
    errors = shocks.variance_shares.std_errors if shocks.draws else shares * np.nan
    return {
        (f"{h:g}", f"{name} / {shock}"): Estimate(share[h], errors[shock, name][h])
        for (shock, name), share in shares.items()
        for h in HORIZONS
    }


def specification(x: pd.DataFrame, var: est.VECMResult, choice: est.LagSelectionResult) -> Cells:
    """Table 5, for the unrestricted ``var``."""
    u, diff_lags = var.residuals, len(var.gammas)
    system = {
        f"LM{lag}": est.system_autocorrelation_test(u, var.regressors, lag=lag)
        for lag in (1, 4, 8, 12)
    }
    system["Ljung-Box"] = est.portmanteau(u, lags=len(u) // 4, model_lags=diff_lags + 1)
    cells = table_row("system", system | {"Doornik-Hansen": est.doornik_hansen(u)})
    for name, residual in u.items():
        cells[name, "sigma"] = 100 * np.sqrt(var.sigma.loc[name, name])
        cells[name, "AR"] = est.breusch_godfrey(residual, var.regressors, lags=12)
        cells[name, "ARCH"] = est.arch_test(residual, lags=2)
        cells[name, "normality"] = est.jarque_bera(residual)
        cells[name, "R2"] = var.equations.rsquared[name]
    for lags, fit in choice.table.iterrows():
        cells |= table_row(f"k={lags}", fit.dropna())
        if lags:
            cells[f"k={lags}", "lr"] = Estimate(fit.lr, pvalue=fit.pvalue)
    for rank in 1, 2, 3:
        roots = est.vecm(x, rank=rank, diff_lags=diff_lags).roots[:6]
        cells |= table_row(f"r={rank}", {at + 1: abs(root) for at, root in roots.items()}, "root ")
    return cells


def _by_constant(
    systems: Mapping[int, tuple[pd.DataFrame, int]],
    columns: list[str],
    estimates: Callable[[pd.DataFrame, int], list[Any]],
) -> Cells:
    cells: Cells = {}
    for constant, (x, lags) in systems.items():
        found = estimates(x, lags - 1) if x.d.notna().all() else [NO_LOGARITHM] * len(columns)
        cells |= table_row(f"k={lags} / {constant}", dict(zip(columns, found, strict=True)))
    return cells


def ranks_by_constant(systems: Mapping[int, tuple[pd.DataFrame, int]]) -> Cells:
    """Table 6, from the series and the lags that go with each constant."""

    def estimates(x: pd.DataFrame, diff_lags: int) -> list[Any]:
        tests = est.johansen(x, diff_lags=diff_lags)
        traces = statistics(tests.trace, tests.trace_pvalues)
        return [*traces.values(), *statistics(tests.max_eigen, tests.max_eigen_pvalues).values()]

    columns = [f"{test} / r={r}" for test in ("trace", "max_eigen") for r in RANKS]
    return _by_constant(systems, columns, estimates)


def vectors_by_constant(systems: Mapping[int, tuple[pd.DataFrame, int]]) -> Cells:
    """Table 7, from the same."""

    def estimates(x: pd.DataFrame, diff_lags: int) -> list[Any]:
        model = est.vecm(x, rank=1, diff_lags=diff_lags)
        return [*_vector(model).values(), est.restriction_test(model, beta=ZERO_SUM)]

    return _by_constant(systems, ["c", "z", "d", "LR"], estimates)
