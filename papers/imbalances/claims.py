"""The tests of the paper's headline claims."""

from collections.abc import Mapping

import numpy as np

from debtbook import estimators as est
from debtbook.exhibits import Check
from debtbook.exhibits.words import in_words, number, p_value
from debtbook.lesson import Lesson

from . import curves
from .design import NO_GROUP, Study
from .tables import Fits, PanelTests

LEVEL, ONE_SIDED_5 = 0.1, 1.645
PAPERS_EURO = 10


def judge(
    page: Lesson, study: Study, fits: Fits, tests: PanelTests, splines: Mapping[str, curves.Curve]
) -> None:
    checks = on_tables(study, fits, tests) | {"flexibility": curves.contrast(splines)}
    for key, check in checks.items():
        page.claim(key, check.holds, check.evidence)


def on_tables(study: Study, fits: Fits, tests: PanelTests) -> dict[str, Check]:
    """The six claims that rest on Tables 1 and 3."""
    whole, before, after = (fits[f"EMU / {period}"] for period in study.periods())
    spread = np.hypot(before.std_errors["b"], after.std_errors["b"])
    size = len(study.euro)
    few = f" This run has {in_words(size)} euro countries." * (size != PAPERS_EURO)
    return {
        "response": Check(_has_sign(whole, 1), f"The long-run response is {quoted(whole)}.{few}"),
        "fall": Check(
            bool(before.params["b"] - after.params["b"] > ONE_SIDED_5 * spread),
            f"It goes from {quoted(before)} to {quoted(after)}.",
        ),
        "reversal": Check(_has_sign(after, -1), f"From {study.split} on it is {quoted(after)}."),
        "control": _control(fits),
        "reversion": _only_first_reverts(
            tests, {"EMU / before": f"before {study.split}", "EMU / after": "afterwards"}
        ),
        "divide": _only_first_reverts(
            tests,
            {
                "North without DE / whole": "in the North without Germany",
                "South with DE / whole": "in the South with it",
            },
        ),
    }


def quoted(fit: est.MeanGroupResult) -> str:
    return f"{number(fit.params['b'], 3)} (standard error {number(fit.std_errors['b'], 3)})"


def _has_sign(fit: est.MeanGroupResult, sign: int) -> bool:
    return bool(sign * fit.params["b"] > 0 and fit.pvalues["b"] < LEVEL)


def _control(fits: Fits) -> Check:
    if "Non-EMU / before" not in fits:
        return Check(None, "This run has fewer than two countries outside the euro.")
    before, after = fits["Non-EMU / before"], fits["Non-EMU / after"]
    holds = bool(min(before.params["b"], after.params["b"]) > 0)
    return Check(holds, f"It goes from {quoted(before)} to {quoted(after)}.")


def _only_first_reverts(tests: PanelTests, pair: Mapping[str, str]) -> Check:
    if not set(pair) <= set(tests):
        return Check(None, NO_GROUP.replace("This", "Each"))
    first, second = (tests[column] for column in pair)
    found = " and ".join(f"{p_value(tests[key].pvalue)} {where}" for key, where in pair.items())
    return Check(first.rejects() and not second.rejects(), f"A unit root has {found}.")
