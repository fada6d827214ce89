"""The tests of the paper's headline claims."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from debtbook.estimators import HypothesisTest
from debtbook.exhibits import Check
from debtbook.exhibits.words import number, p_value, percent
from debtbook.lesson import Lesson

from ..places import named
from . import printed, tables
from .model import (
    LEVEL,
    RESIDUAL_LEVEL,
    Chosen,
    Fit,
    autocorrelated,
    infected,
    pairs,
    rejected,
    shares,
    with_two_breaks,
)


@dataclass(frozen=True, eq=False)
class Findings:
    """What both steps found. ``equal`` is None if the fit allows no test of equal coefficients."""

    chosen: Chosen
    third: Chosen
    fit: Fit
    equal: HypothesisTest | None
    checks: pd.DataFrame


def gain_from_a_third(chosen: Chosen, third: Chosen) -> list[str]:
    return [c for c in with_two_breaks(chosen) if third[c].rsquared_adj > chosen[c].rsquared_adj]


def bootstrap_p(test: HypothesisTest, draws: int) -> str:
    assert test.pvalue is not None
    if test.pvalue * (draws + 1) < 1.5:
        return f"p = {number(test.pvalue, 3)}, the least that {draws} draws allow"
    return f"{p_value(test.pvalue)}, from {draws} draws"


def checks_of(found: Findings, crisis: slice, draws: int) -> dict[str, Check]:
    """All seven. ``draws`` are those of the bootstrap."""
    chosen, fit, equal = found.chosen, found.fit, found.equal
    total, stationary, two = len(chosen), rejected(chosen), with_two_breaks(chosen)
    better, share = gain_from_a_third(chosen, found.third), shares(fit, crisis)
    off_centre = tables.papers_z(found.checks).query(f"pvalue < {RESIDUAL_LEVEL}").index
    unclean = autocorrelated(found.checks).union(off_centre)
    checks = {
        "breaks": _of_every_country(
            chosen,
            set(chosen) - set(stationary),
            f"Rejected at 5% for {len(stationary)} of {total} countries by the published critical "
            "values.",
        ),
        "third_break": _of_every_country(
            chosen,
            better,
            f"Two fit best for {len(two)} of {total} countries, and a third raises the adjusted R² "
            f"for {len(better)}.",
        )
        if two
        else Check(None, "Two breaks fit best in no country."),
        "contagion": Check(
            2 * infected(fit) > total,
            f"The coefficient is positive and significant at 5% for {infected(fit)} of {total}.",
        ),
        "varies": Check(
            equal.rejects(),
            f"A bootstrap test that all coefficients are equal gives {bootstrap_p(equal, draws)}.",
        )
        if equal
        else Check(None, "The fit has too few standard errors for a test."),
        "luxembourg": _luxembourg(chosen, share),
        "interdependence": _interdependence(fit),
        "residuals": _of_every_country(
            chosen, unclean, f"A test rejects at 10% for {len(unclean)} of {total} countries."
        ),
    }
    if set(chosen).isdisjoint(printed.countries()):
        return {key: replace(check, holds=None) for key, check in checks.items()}
    return checks


def judge(
    page: Lesson,
    found: Findings,
    crisis: slice,
    draws: int,
    bounds: Mapping[int, float],
    variants: Mapping[str, Fit],
) -> None:
    """Report the claims, with what the simulation, the placebo and the seasons add to them."""
    more = {"breaks": f" Simulated ones give {len(rejected(found.chosen, bounds))}."}
    if placebo := variants.get("Calendar dummy instead"):
        more["contagion"] = f" A dummy that only marks the date gives {infected(placebo)}."
    seasonal = variants.get("With seasonal dummies")
    if seasonal and len(autocorrelated(found.checks)):
        left = autocorrelated(seasonal.residual_tests(lags=16))
        more["residuals"] = f" With seasonal dummies the Ljung-Box test rejects for {len(left)}."
    present = len(set(found.chosen) & set(printed.countries()))
    for key, check in checks_of(found, crisis, draws).items():
        partial = check.holds is None and present < len(printed.countries())
        lacking = f" The run has {present or 'none'} of the paper's countries." * partial
        page.claim(key, check.holds, check.evidence + more.get(key, "") + lacking)


def _of_every_country(run: Collection[str], exceptions: Collection[str], evidence: str) -> Check:
    """One of the paper's countries can refute such a claim, but it takes them all to confirm it."""
    papers = set(printed.countries())
    if not papers.isdisjoint(exceptions):
        return Check(False, evidence)
    return Check(len(exceptions) == 0 if papers <= set(run) else None, evidence)


def _luxembourg(run: Collection[str], share: pd.Series) -> Check:
    evidence = f"The largest share is {percent(share.max())}, in {named([share.idxmax()])}."
    if "LU" not in share:
        return Check(None, f"Luxembourg has no share here. {evidence}")
    return _of_every_country(run, share.index[(share > share.LU) | (share.LU <= 0)], evidence)


def _interdependence(fit: Fit) -> Check:
    rho, pvalues = pairs(fit.interdependence), pairs(fit.interdependence_pvalues)
    if pvalues.empty:
        return Check(None, "The fit has no standard errors for the correlations.")
    strict = (pvalues < LEVEL / len(rho)).sum()
    return Check(
        bool(strict > 0 and (rho > 0).mean() > 0.5),
        f"The correlation is positive for {(rho > 0).sum()} of {len(rho)} pairs. It is significant "
        f"at 5% for {(pvalues < LEVEL).sum()}, or for {strict} with Bonferroni's correction.",
    )
