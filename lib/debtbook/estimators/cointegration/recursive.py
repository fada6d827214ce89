"""Recursive checks of constancy (Hansen and Johansen 1999)."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy import special

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.asymptotic import asymptotic_critical_value
from debtbook.estimators.cointegration.cautions import slow_adjustment
from debtbook.estimators.cointegration.coefficients import confined
from debtbook.estimators.cointegration.design import Design
from debtbook.estimators.cointegration.error_correction import VECMResult, check_model
from debtbook.estimators.cointegration.rank_tests import check_level
from debtbook.estimators.cointegration.reduced_rank import rank_statistics, reduced_rank
from debtbook.estimators.cointegration.simulation import bootstrap_samples, refit
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import partial_out
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import Result

# A draw holds a matrix for every end of the sample, so a batch is small.
BATCH = 25


@dataclass(frozen=True, repr=False, eq=False)
class RecursiveResult(Result):
    """Statistics on growing samples, indexed by each sample's last period.

    Attributes
    ----------
    trace, scaled_trace
        The trace statistic for each rank, as it is and over its asymptotic critical value.
    beta_constancy, scaled_beta_constancy
        The likelihood-ratio test that the full sample's beta holds in the shorter one, as it is
        and over its chi-squared critical value. NaN where the rank leaves nothing to test. In
        the limit the test is conservative, since both betas come partly from the same data. In a
        short sample with slow error correction it rejects too often.
    eigenvalues, eigenvalue_std_errors
        The r largest eigenvalues. Their standard errors assume constant parameters: a long-run
        variance from the full sample, over the length of the shorter one.
    form, df
        ``"Z"`` or ``"R"``, and the degrees of freedom of the test of beta.
    beta_pvalue
        The bootstrap p-value of the largest ``beta_constancy``: one test for all the dates. NaN
        without draws.
    """

    title = "Recursive tests"

    trace: pd.DataFrame
    scaled_trace: pd.DataFrame
    beta_constancy: pd.Series
    scaled_beta_constancy: pd.Series
    eigenvalues: pd.DataFrame
    eigenvalue_std_errors: pd.DataFrame
    form: str
    df: int
    beta_pvalue: float = float("nan")
    _caveat: str = ""

    def caution(self) -> str:
        return self._caveat

    def details(self) -> Mapping[str, object]:
        drawn = {} if np.isnan(self.beta_pvalue) else {"bootstrap pvalue": self.beta_pvalue}
        return {"form": self.form, "samples": len(self.trace), **drawn}

    def tidy(self) -> pd.DataFrame:
        parts = [self.trace.add_prefix("trace r="), self.beta_constancy]
        return pd.concat([*parts, self.eigenvalues.add_prefix("eigenvalue ")], axis=1)


def recursive_tests(
    model: VECMResult,
    *,
    first_end: Hashable,
    form: str = "Z",
    level: float = 0.05,
    draws: int = 0,
    seed: int = 0,
) -> RecursiveResult:
    """Estimate the model on samples that end in each period from ``first_end`` on.

    Parameters
    ----------
    model
        What :func:`vecm` returned.
    first_end
        The last period of the shortest sample.
    form
        ``"Z"`` estimates everything again in each sample. ``"R"`` keeps the short-run
        coefficients of the full sample, so that only the long-run part can move.
    level
        The level of the critical values that scale the statistics.
    draws, seed
        The bootstrap of the test of beta. It draws samples from the full sample's model, whose
        beta is constant, and repeats the whole recursion on each. No draws, no bootstrap.

    Examples
    --------
    >>> from debtbook.estimators import vecm
    >>> rng = np.random.default_rng(0)
    >>> trend = rng.normal(0.5, 1, 200).cumsum()
    >>> model = vecm(pd.DataFrame({"y": 2 * trend + rng.normal(size=200), "x": trend}), rank=1)
    >>> bool((recursive_tests(model, first_end=100).scaled_trace[0] > 1).all())
    True
    >>> recursive_tests(model, first_end=100, draws=19).beta_pvalue > 0.05
    True
    """
    check_model(model, "recursive_tests")
    checks.one_of("form", form, ("Z", "R"))
    check_level(level)
    checks.whole_number("draws", draws)
    system, rank = model._system, model.rank
    full, n = system.design, system.frame.shape[1]
    shortest = _position(system.periods, first_end) + 1
    need = full.stacked().shape[1]
    checks.enough_observations(shortest, need, f"The sample that ends in {first_end}")
    cleaned = _cleaned(full)
    if form == "Z":
        names = [*system.short_run_names, *system.level_names, *system.frame.columns]
        checks.full_rank(full.stacked()[:shortest], names)
    samples = _growing(full if form == "Z" else cleaned, shortest)
    free, ends = reduced_rank(samples), system.periods[shortest - 1 :]

    df = rank * (len(model.beta) - rank)
    constancy = _constancy(samples, model.beta.to_numpy()) if df else np.full(len(ends), np.nan)
    pvalue, advice = np.nan, "Use recursive_tests(..., draws=499)."
    if df and draws:
        peaks = resample(partial(_peaks, model, form, shortest), draws, seed, BATCH)
        pvalue, advice = float(simulated_pvalue(constancy.max(), peaks)), "Go by beta_pvalue."
    advice = f"the chi-squared test of beta rejects too often. {advice}"
    beta_constancy = pd.Series(constancy, ends, name="beta constancy")
    trace = pd.DataFrame(free.trace, ends, pd.RangeIndex(n, name="rank"))
    bounds = asymptotic_critical_value(level, n - np.arange(n), system.deterministic, "trace")
    errors = np.sqrt(_eigenvalue_variances(cleaned, rank) / np.asarray(samples.nobs)[:, None])
    return RecursiveResult(
        trace=trace,
        scaled_trace=trace / bounds,
        beta_constancy=beta_constancy,
        scaled_beta_constancy=beta_constancy / special.chdtri(max(df, 1), level),
        eigenvalues=pd.DataFrame(free.eigenvalues[:, :rank], ends, range(1, rank + 1)),
        eigenvalue_std_errors=pd.DataFrame(errors, ends, range(1, rank + 1)),
        form=form,
        df=df,
        beta_pvalue=pvalue,
        _caveat=slow_adjustment(model._coefficients, system.diff_lags, shortest, advice),
    )


def _cleaned(design: Design) -> Design:
    """The design less the whole sample's fit on the short-run regressors."""
    levels, changes = (partial_out(design.short_run, y) for y in (design.levels, design.changes))
    return Design(levels[..., :0], levels, changes, design.nobs)


def _constancy(samples: Design, beta: Array) -> Array:
    """The likelihood ratio of a known beta, in each of the samples."""
    free, fixed = (
        rank_statistics(one, "max_eigen") for one in (samples, confined(samples, beta, None))
    )
    return np.asarray(np.maximum((free[..., : beta.shape[-1]] - fixed).sum(axis=-1), 0))


def _peaks(
    model: VECMResult, form: str, shortest: int, rng: np.random.Generator, size: int
) -> Array:
    system = model._system
    drawn = bootstrap_samples(system, model._coefficients, rng, size)
    design, beta = system.design_for(drawn), refit(system, drawn, model.rank, model._spaces).beta
    samples = _growing(design if form == "Z" else _cleaned(design), shortest)
    return np.asarray(_constancy(samples, beta[:, None]).max(axis=1))


def _position(periods: pd.Index, label: Hashable) -> int:
    position = periods.get_loc(label) if label in periods else None
    if not isinstance(position, int | np.integer):
        raise DebtbookError(
            f"first_end={label!r} is not one period of the sample. "
            f"Choose one from {periods[0]} to {periods[-1]}."
        )
    return int(position)


def _growing(design: Design, shortest: int) -> Design:
    """Compressed designs of the first ``shortest``, ..., T rows, from running cross products."""
    basis, triangle = np.linalg.qr(design.stacked())
    early, later = basis[..., :shortest, :], basis[..., shortest - 1 :, :]
    products = np.einsum("...i,...j->...ij", later, later)
    products[..., 0, :, :] = early.mT @ early
    np.cumsum(products, axis=-3, out=products)
    lengths = np.arange(shortest, basis.shape[-2] + 1)
    return design.triangular(np.linalg.cholesky(products).mT @ triangle[..., None, :, :], lengths)


def _eigenvalue_variances(cleaned: Design, rank: int) -> Array:
    """The delta method for squared canonical correlations, with Newey-West weights."""
    solution = reduced_rank(cleaned)
    eigenvalues, relations = (
        solution.eigenvalues[:rank],
        cleaned.levels @ solution.vectors[:, :rank],
    )
    fitted = relations - partial_out(cleaned.changes, relations)
    influence = 2 * fitted * relations - fitted**2 - eigenvalues * relations**2
    nobs = len(influence)
    window = int(4 * (nobs / 100) ** (2 / 9)) + 1
    variance = (influence**2).sum(axis=0)
    for lag in range(1, window):
        variance += 2 * (1 - lag / window) * (influence[lag:] * influence[:-lag]).sum(axis=0)
    return variance / nobs
