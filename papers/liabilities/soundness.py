"""The claims again, by methods that keep their level: on the run's sample, and to date."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import INCONCLUSIVE, Finding
from debtbook.exhibits.words import listing, number, p_value, percent
from debtbook.lesson import Lesson

from . import claims
from .model import FIRST, LEVEL, NAMES, PAPER_END, SERIES, TRANSITORY

Outcome = bool | str


@dataclass(frozen=True, eq=False)
class Retest:
    """One sample's model, its two rank tests, the tests of ``NULLS`` and its corrected shocks."""

    model: est.VECMResult
    bootstrap: est.RankTestResult
    bartlett: est.RankTestResult
    restrictions: Mapping[str, est.RestrictionTest]
    shocks: est.ShocksResult

    def pvalue(self, null: str) -> float:
        return self.restrictions[null].bootstrap_pvalue

    def response(self, shock: str, series: str, horizon: float) -> tuple[float, float]:
        """The interval, in percent."""
        low, high = (100 * end[shock, series][horizon] for end in self.shocks.responses.interval())
        return low, high

    def share(self, shock: str, series: str, horizon: float) -> tuple[float, float]:
        low, high = (end[shock, series][horizon] for end in self.shocks.variance_shares.interval())
        return low, high


def together(*parts: Outcome) -> Outcome:
    """A claim of several parts falls with any one, and stands only with all."""
    return False if False in parts else INCONCLUSIVE if INCONCLUSIVE in parts else True


def above(interval: tuple[float, float], bound: float = 0) -> Outcome:
    low, high = interval
    return True if low > bound else False if high < bound else INCONCLUSIVE


def _signed(pvalue: float, as_claimed: bool = True) -> Outcome:
    return bool(as_claimed) if pvalue < LEVEL else INCONCLUSIVE


def _one_relation(test: est.RankTestResult) -> Outcome:
    return INCONCLUSIVE if test.rank() == 0 else test.rank() == 1


def _span(interval: tuple[float, float]) -> str:
    return f"{number(interval[0])}% to {number(interval[1])}%"


def rank(found: Retest) -> tuple[Outcome, str]:
    pvalues = found.bootstrap.pvalues
    return _one_relation(found.bootstrap), (
        f"The bootstrap trace test has {p_value(pvalues[0])} for no relation, and "
        f"{p_value(pvalues[1])} for at most one."
    )


def small_sample(found: Retest) -> tuple[Outcome, str]:
    _, evidence = claims.small_sample(found.bartlett.pvalues, found.bootstrap)
    return together(_one_relation(found.bartlett), _one_relation(found.bootstrap)), evidence


def budget(found: Retest) -> tuple[Outcome, str]:
    beta = found.model.beta.ec1
    on_z, on_d, on_sum = map(found.pvalue, ("β on z", "β on d", "sum of β"))
    return together(_signed(on_z, beta.z < -1), _signed(on_d, beta.d > 0), _signed(on_sum)), (
        f"Bootstrap tests give {p_value(on_sum)} for a zero sum, {p_value(on_z)} for −1 on net "
        f"output and {p_value(on_d)} for zero on liabilities."
    )


def adjustment(found: Retest) -> tuple[Outcome, str]:
    pvalues = {NAMES[name].lower(): found.pvalue(f"α of {name}") for name in SERIES}
    each = listing([f"{p_value(pvalue)} for {name}" for name, pvalue in pvalues.items()])
    return together(*map(_signed, pvalues.values())), f"Bootstrap tests of no reaction give {each}."


def surplus(found: Retest) -> tuple[Outcome, str]:
    """The shock's impact is a multiple of alpha, whose tests have more power than the intervals."""
    rise = found.shocks.impact[TRANSITORY]
    signs = {"z": True, "c": rise.c > 0, "z less c": rise.z > rise.c, "d": rise.d < 0}
    pvalues = {name: found.pvalue(f"α of {name}") for name in signs}
    # The shock is signed by net output, so no other sign is known until that one is.
    is_signed = pvalues["z"] < LEVEL
    holds = together(*(_signed(pvalues[name], sign) for name, sign in signs.items()))
    return holds if is_signed else INCONCLUSIVE, (
        f"On impact liabilities move by {number(100 * rise.d)}% ({p_value(pvalues['d'])} by the "
        f"bootstrap test of α), consumption by {number(100 * rise.c)}% ({p_value(pvalues['c'])}) "
        f"and net output by {number(100 * rise.z)}% ({p_value(pvalues['z less c'])} for the "
        "difference). At ten years, the bias-corrected interval for liabilities is "
        f"{_span(found.response(TRANSITORY, 'd', 40))}."
    )


def deficit(found: Retest) -> tuple[Outcome, str]:
    c, d = (found.response(FIRST, name, np.inf) for name in "cd")
    return together(above(c), above(d)), (
        f"In the long run, bias-corrected intervals run from {_span(c)} for consumption and "
        f"{_span(d)} for liabilities."
    )


def horizons(found: Retest) -> tuple[Outcome, str]:
    passing = found.share(TRANSITORY, "z", 4)
    lasting = {name: found.share(FIRST, name, 40) for name in SERIES}
    weakest = min(lasting, key=lambda name: lasting[name][1])
    return together(*(above(share, 0.5) for share in (passing, *lasting.values()))), (
        f"Bias-corrected intervals give the transitory shock {percent(passing[0])} to "
        f"{percent(passing[1])} of net output at one year, and the first permanent one "
        f"{percent(lasting[weakest][0])} to {percent(lasting[weakest][1])} of "
        f"{NAMES[weakest].lower()} at ten."
    )


def findings(found: Retest, sample: str = "") -> dict[str, Finding]:
    """The last five take one relation for granted, so they are settled only if that is."""
    answers = {test.__name__: test(found) for test in (rank, small_sample)}
    is_explosive = bool((abs(found.model.roots) > 1 + 1e-8).any())
    for test in budget, adjustment, surplus, deficit, horizons:
        holds, evidence = test(found)
        if found.bootstrap.rank() != 1 and holds != INCONCLUSIVE:
            holds, evidence = INCONCLUSIVE, f"{evidence} But the rank of one is imposed."
        answers[test.__name__] = holds, evidence
    return {
        key: Finding(None, f"{sample}The model with one relation is explosive.")
        if is_explosive and key not in ("rank", "small_sample")
        else Finding(holds, sample + evidence)
        for key, (holds, evidence) in answers.items()
    }


def _tally(page: Lesson, found: Retest, answers: Mapping[str, Finding]) -> None:
    decisive = found.pvalue("α of d")
    holding, against, unsettled = (
        sum(finding.holds == outcome for finding in answers.values())
        for outcome in (True, False, INCONCLUSIVE)
    )
    page.say(
        f"Of the {len(answers)} claims, these methods confirm {holding or 'none'} and reject",
        f"{against or 'none'}.",
        f"""They leave {unsettled} open. That is no refutation: even when the estimated model is
        the truth, they [often cannot confirm it](evidence.md)."""
        * bool(unsettled),
        f"""Two claims turn on whether liabilities adjust, and that test is on the edge
        ({p_value(decisive)}): make little of the side on which it falls."""
        * bool(abs(decisive - LEVEL) < 0.015),
    )


def show(page: Lesson, found: Retest) -> None:
    rows = {
        test.null.replace("+ -1 ", "− "): [test.pvalue, test.bootstrap_pvalue]
        for test in found.restrictions.values()
    }
    columns = ["χ² p-value", "Bootstrap p-value"]
    page.frame(
        "restrictions",
        pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("Null"),
        title="The restrictions that the claims deny",
        caption="Each is a likelihood-ratio test, with one relation imposed.",
        places=dict.fromkeys(columns, 3),
    )
    page.sound(answers := findings(found))
    _tally(page, found, answers)


def to_date(page: Lesson, x: pd.DataFrame, retest: Callable[[], Retest]) -> None:
    if x.index[-1] <= PAPER_END:
        nothing = Finding(None, f"These data end in {x.index[-1]}, no later than the paper's.")
        page.to_date(dict.fromkeys(page.paper.claims, nothing))
        return
    found = retest()
    page.to_date(answers := findings(found, f"{x.index[0]} to {x.index[-1]}. "))
    _tally(page, found, answers)
