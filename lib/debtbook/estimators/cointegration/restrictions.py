"""Likelihood-ratio tests of linear restrictions on beta and alpha."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from scipy import linalg, special

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.asymptotic import LEVELS
from debtbook.estimators.cointegration.cautions import slow_adjustment
from debtbook.estimators.cointegration.coefficients import confined
from debtbook.estimators.cointegration.error_correction import VECMResult, check_model, fit_vecm
from debtbook.estimators.cointegration.reduced_rank import rank_statistics, reduced_rank
from debtbook.estimators.cointegration.simulation import bootstrap_samples
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import HypothesisTest

Restriction = Mapping[Any, float] | str | int


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RestrictionTest(HypothesisTest):
    """A likelihood-ratio test, whose ``pvalue`` is from the chi-squared distribution.

    Attributes
    ----------
    restricted
        The model estimated under the null.
    bootstrap_pvalue
        The p-value among samples drawn from that model; NaN without draws.
    """

    restricted: VECMResult
    bootstrap_pvalue: float

    def details(self) -> Mapping[str, object]:
        drawn = not np.isnan(self.bootstrap_pvalue)
        return {
            **super().details(),
            **({"bootstrap pvalue": self.bootstrap_pvalue} if drawn else {}),
        }


def restriction_test(
    model: VECMResult,
    *,
    beta: Sequence[Restriction] = (),
    alpha: Sequence[Restriction] = (),
    draws: int = 0,
    seed: int = 0,
) -> RestrictionTest:
    """Test restrictions that hold in every cointegrating relation.

    See Johansen (1995, sections 7.2 and 8.2). The alternative is the unrestricted model of the
    same rank. The chi-squared p-value is often too small in short samples: prefer the bootstrap.

    Parameters
    ----------
    model
        What :func:`vecm` returned, with a rank of one or more.
    beta, alpha
        Lists of restrictions. A mapping from names to weights sets that weighted sum of
        coefficients to zero, so ``{"x": 1, "y": 1}`` makes two equal and opposite. A bare name
        sets one to zero: in ``beta`` it excludes the series, in ``alpha`` it makes it weakly
        exogenous.
    draws, seed
        The size and seed of the bootstrap; no draws, no bootstrap.

    Examples
    --------
    >>> import pandas as pd
    >>> from debtbook.estimators import vecm
    >>> rng = np.random.default_rng(0)
    >>> trend = rng.normal(0.5, 1, 200).cumsum()
    >>> model = vecm(pd.DataFrame({"y": 2 * trend + rng.normal(size=200), "x": trend}), rank=1)
    >>> restriction_test(model, beta=[{"y": 1, "x": 1}]).rejects()
    True
    >>> restriction_test(model, alpha=["x"]).rejects()
    False
    """
    check_model(model, "restriction_test", needs_relation=True)
    checks.whole_number("draws", draws)
    system, rank = model._system, model.rank
    beta_space, on_beta = _space("beta", beta, system.level_names, rank)
    alpha_space, on_alpha = _space("alpha", alpha, list(system.frame.columns), rank)
    spaces = [space for space in (beta_space, alpha_space) if space is not None]
    if not spaces:
        raise DebtbookError("There is nothing to test. Give restrictions in beta or alpha.")
    df = rank * sum(space.shape[0] - space.shape[1] for space in spaces)
    restricted = fit_vecm(system, rank, beta_space, alpha_space)
    stat = max(2 * (float(reduced_rank(system.design).loglik(rank)) - restricted.loglik), 0.0)
    simulated = resample(partial(_draws, restricted), draws, seed) if draws else None
    advice = "Go by the bootstrap pvalue." if draws else "Use restriction_test(..., draws=999)."
    advice = f"the chi-squared pvalue is too small. {advice}"
    return RestrictionTest(
        name="Likelihood-ratio test of restrictions",
        null=" and ".join(on_beta + on_alpha),
        stat=stat,
        pvalue=float(special.chdtrc(df, stat)),
        critical_values={level: float(special.chdtri(df, level)) for level in LEVELS},
        df=df,
        nobs=model.nobs,
        caveat=slow_adjustment(model._coefficients, system.diff_lags, model.nobs, advice),
        restricted=restricted,
        bootstrap_pvalue=np.nan if simulated is None else float(simulated_pvalue(stat, simulated)),
    )


def _space(
    matrix: str, restrictions: Sequence[Restriction], names: list[Hashable], rank: int
) -> tuple[Array | None, list[str]]:
    """The space that the restrictions leave to the matrix, and each of them in words."""
    if not isinstance(restrictions, list | tuple):
        raise DebtbookError(f"{matrix} must be a list of restrictions: write [{restrictions!r}].")
    rows, words = np.zeros((len(restrictions), len(names))), []
    for row, restriction in zip(rows, restrictions, strict=True):
        weights = restriction if isinstance(restriction, Mapping) else {restriction: 1}
        for name, weight in weights.items():
            checks.one_of(f"A name in {matrix}", name, names)
            if not isinstance(weight, Real) or not np.isfinite(float(weight)):
                raise DebtbookError(f"The weight on {name!r} is {weight!r}. Give a number.")
            row[names.index(name)] = weight
        terms = [f"{weight:g} {matrix}[{name}]" for name, weight in weights.items()]
        words.append(" + ".join(term.removeprefix("1 ") for term in terms) + " = 0")
    if not rows.any():
        return None, []
    space = linalg.null_space(rows)
    if space.shape[1] < rank:
        raise DebtbookError(
            f"At rank {rank}, {matrix} takes at most {len(names) - rank} restrictions. Drop some."
        )
    return space, words


def _draws(restricted: VECMResult, rng: np.random.Generator, size: int) -> Array:
    system, rank = restricted._system, restricted.rank
    samples = bootstrap_samples(system, restricted._coefficients, rng, size)
    design = system.compressed_draws(samples)
    # The likelihoods at rank 0 are equal, so only what each model gains on it counts.
    free, held = (
        rank_statistics(one, "max_eigen")[:, :rank].sum(axis=1)
        for one in (design, confined(design, *restricted._spaces))
    )
    return np.asarray(free - held)
