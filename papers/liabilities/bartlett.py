"""Why our Bartlett factors are not the printed ones, and our guess at how those were made."""

from functools import partial

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.cointegration import asymptotic
from debtbook.estimators.cointegration.bartlett import bartlett_factor, constants, dynamic_terms
from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.limit_simulation import simulated_limit
from debtbook.estimators.cointegration.reduced_rank import rank_statistics
from debtbook.estimators.cointegration.simulation import bootstrap_samples
from debtbook.estimators.cointegration.system import System, checked_system
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.exhibits import table_row
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from . import printed, tables

DIFF_LAGS, STEPS, PRINTED_NOBS = 1, 200, 158


def guessed_factor(model: Coefficients, nobs: int) -> Array:
    """The factor for a model with a trend, less the term that counts its deterministic terms."""
    trends = model.variables - model.alpha.shape[-1]
    a, _, g = constants("restricted trend", trends, nobs)
    term = 2 * dynamic_terms(model, DIFF_LAGS)[0] * g / trends**2
    return bartlett_factor(model, DIFF_LAGS, "restricted trend", nobs) - a * term / nobs


def _draws(system: System, rank: int, rng: np.random.Generator, size: int) -> Array:
    """Trace statistics of samples from the model under the null, beside their guessed factors."""
    samples = bootstrap_samples(system, estimate(system.design, rank), rng, size)
    design = system.compressed_draws(samples)
    factors = guessed_factor(estimate(design, rank), len(system.periods))
    return np.column_stack([rank_statistics(design, "trace")[:, rank], factors])


def study(
    page: Lesson, x: pd.DataFrame, draws: int, seed: int
) -> tuple[pd.DataFrame, tables.Cells]:
    """The factors side by side, and Panel B of Table 2 as the guessed factor would have it."""
    if not page.run.replication:
        return pd.DataFrame(), {}
    system, tests = checked_system(x, DIFF_LAGS, "constant", None), est.johansen(x)
    ranks, nobs = tests.trace.index, tests.nobs
    guessed = [float(guessed_factor(estimate(system.design, r), nobs)) for r in ranks]
    stats = tests.trace / guessed
    drawn = [resample(partial(_draws, system, r), draws, seed) for r in ranks]
    limits = [(len(ranks) - r, "constant", "trace") for r in ranks]
    pvalues = pd.Series([float(asymptotic.asymptotic_pvalue(stats[r], *limits[r])) for r in ranks])
    cells = table_row("Bartlett trace", tables.statistics(stats, pvalues), "r=")
    cells |= table_row("Bartlett asymptotic p", pvalues, "r=")
    distributions = {
        "simulated": [simulated_limit(*at, STEPS, draws, seed) for at in limits],
        "bootstrap": [pairs[:, 0] / pairs[:, 1] for pairs in drawn],
    }
    for name, by_rank in distributions.items():
        usable = [values[np.isfinite(values)] for values in by_rank]
        shares = pd.Series([simulated_pvalue(stats[r], usable[r]) for r in ranks])
        bounds = {at: [np.quantile(one, 1 - at) for one in usable] for at in asymptotic.LEVELS}
        cells |= tables.simulated(
            f"Bartlett {name}", shares.where(stats.notna()), pd.DataFrame(bounds), draws
        )
    table_2 = printed.table(2)
    factors = {
        "Printed": (table_2.loc["trace"] / table_2.loc["Bartlett trace"]).to_numpy(),
        "Ours": est.rank_test(tests, correction="bartlett").factors.to_numpy(),
        "Simulated": [
            drawn[r][:, 0].mean() / asymptotic.limit_moments(*limits[r])[0] for r in ranks
        ],
        "Our guess at theirs": guessed,
    }
    return pd.DataFrame(factors, pd.Index(["r = 0", "r ≤ 1", "r ≤ 2"], name="Null")), cells


def on_printed_coefficients() -> float:
    """Our factor at rank 1 for the model of the printed Tables 3 and 4."""
    alpha, beta, gamma = (part.to_numpy(float) for part in printed.coefficients())
    impact = printed.impact().matrix.to_numpy(float)
    model = Coefficients(beta, alpha, gamma.T, impact @ impact.T)
    return float(bartlett_factor(model, DIFF_LAGS, "constant", PRINTED_NOBS))


def show(page: Lesson, factors: pd.DataFrame) -> None:
    if not page.run.replication:
        return
    page.keep("bartlett", factors.reset_index())
    record = page.recorded("bartlett")
    page.frame(
        "bartlett",
        factors,
        recorded=None if record is None else record.set_index("Null"),
        title="Four sets of Bartlett factors",
        caption="The simulated factor is the mean statistic in samples drawn from the model under "
        "each null, over the mean of its limit.",
    )
    at_one, gaps = factors.iloc[1], factors.sub(factors["Simulated"], axis=0).abs()
    nearer = int((gaps["Ours"] < gaps["Printed"]).iloc[:2].sum())
    page.say(
        f"""The gap is one of method, not of data. Given the paper's own printed coefficients, our
        formula returns {number(on_printed_coefficients())} for $r \\le 1$, where Table 2 implies
        {number(at_one["Printed"])}. The simulation says that it should be about
        {number(at_one["Simulated"])} on these data. For the first two nulls, which decide the rank,
        ours is the nearer to the simulation in {("neither", "one", "both")[nearer]}.""",
        """For $r \\le 2$ it is far off: the factor assumes a trend that dominates the last random
        walk."""
        * bool(gaps["Ours"].iloc[2] > 0.2),
    )
