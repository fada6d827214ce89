"""The tests of the paper's headline claims."""

import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.cointegration.rank_tests import first_accepted
from debtbook.exhibits.words import number, p_value
from debtbook.lesson import Lesson

from . import statements
from .model import CRITICAL_T, FIRST, LEVEL, TRANSITORY, RankTests, paths, spans_zero


def judge(
    page: Lesson,
    tests: est.JohansenResult,
    variants: RankTests,
    model: est.VECMResult,
    zero_sum: est.RestrictionTest,
    shocks: est.ShocksResult,
) -> None:
    """Report all seven. The last five take one relation for granted, and say so if it is not."""
    rank, pvalues = tests.rank(), tests.trace_pvalues
    page.claim(
        "rank",
        rank == 1,
        f"The trace test chooses rank {rank}: {p_value(pvalues[0])} for no relation, and "
        f"{p_value(pvalues[1])} for at most one.",
    )
    corrected = variants["bartlett", "asymptotic"].pvalues
    page.claim("small_sample", *small_sample(corrected, variants[None, "bootstrap"]))
    imposed = "" if rank == 1 else f" Rank 1 is imposed here; the trace test chooses rank {rank}."
    conditional = {
        "budget": budget(model, zero_sum),
        "adjustment": adjustment(model),
        "horizons": horizons(shocks),
        "surplus": surplus(shocks),
        "deficit": deficit(shocks),
    }
    for key, (holds, evidence) in conditional.items():
        page.claim(key, bool(holds), evidence + imposed)


def small_sample(corrected: pd.Series, bootstrap: est.RankTestResult) -> tuple[bool, str]:
    """``corrected`` has the p-value of each rank, after some Bartlett factor."""
    rank = first_accepted(corrected, LEVEL)
    return rank == bootstrap.rank() == 1, (
        f"The correction chooses rank {rank} ({p_value(corrected[0])} for no relation) and the "
        f"bootstrap rank {bootstrap.rank()} ({p_value(bootstrap.pvalues[0])})."
    )


def has_predicted_signs(model: est.VECMResult) -> bool:
    return bool(model.beta.ec1.z < -1 and model.beta.ec1.d > 0)


def budget(model: est.VECMResult, zero_sum: est.RestrictionTest) -> tuple[bool, str]:
    """The paper rejects a zero sum by both tests, so the claim needs both."""
    beta, pvalues = model.beta.ec1, (zero_sum.pvalue, zero_sum.bootstrap_pvalue)
    return has_predicted_signs(model) and max(pvalues) < LEVEL, (
        f"β = (1, {number(beta.z)}, {number(beta.d, 3)}). A zero sum has {p_value(pvalues[0])}, "
        f"or {p_value(pvalues[1])} by the bootstrap."
    )


def adjustment(model: est.VECMResult) -> tuple[bool, str]:
    t = model.tvalues.loc["ec1"]
    return (t.abs() > CRITICAL_T).all(), (
        f"The t-ratios are {number(t.c, 1)} for consumption, {number(t.z, 1)} for net output and "
        f"{number(t.d, 1)} for liabilities."
    )


def horizons(shocks: est.ShocksResult) -> tuple[bool, str]:
    shares = shocks.variance_shares.estimates
    passing, lasting = shares[TRANSITORY].z[4], shares[FIRST].loc[40].min()
    return passing > 0.5 and lasting > 0.5, (
        f"The transitory shock has {passing:.0%} of net output at one year. At ten, the first "
        f"permanent shock has {lasting:.0%} or more of each series."
    )


def surplus(shocks: est.ShocksResult) -> tuple[bool, str]:
    checks = statements.passing_boom(shocks).values()
    doubtful = spans_zero(shocks)[TRANSITORY, "d"].loc[:40].sum()
    return all(check.holds for check in checks), (
        f"{' '.join(check.evidence for check in checks)} Their 95% percentile interval includes "
        f"zero in {doubtful} of 41 quarters."
    )


def deficit(shocks: est.ShocksResult) -> tuple[bool, str]:
    limit = paths(shocks)[FIRST].iloc[-1]
    reach = "includes" if spans_zero(shocks)[FIRST, "d"].iloc[-1] else "excludes"
    return limit.c > 0 and limit.d > 0, (
        f"In the long run consumption moves by {number(limit.c)}% and liabilities by "
        f"{number(limit.d)}%, whose 95% interval {reach} zero."
    )
