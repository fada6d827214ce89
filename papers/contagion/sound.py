"""The claims, judged by tests that keep their level: on the run's sample, and to date."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from debtbook.data.countries import country_name
from debtbook.exhibits import DOES_NOT_APPLY, INCONCLUSIVE, Finding
from debtbook.exhibits.words import number, p_value
from debtbook.lesson import Lesson

from ..places import named
from . import printed
from .model import LEVEL, Chosen, Fit, infected, rejected, with_two_breaks
from .phrases import of_the, span
from .step_one import PAPERS_WINDOW

ALONE, DUMMY, EQUAL = "No contagion", "No contagion, with the dummy", "Equal, with the dummy"
TOGETHER, SERIAL = "Independent shocks", "No autocorrelation"
NO_TEST = Finding(None, "The model cannot be fitted with standard errors on these data.")


@dataclass(frozen=True, eq=False)
class Retests:
    """One sample's tests. ``extra`` is by country, and ``tests`` by the name of the null."""

    chosen: Chosen
    bounds: Mapping[int, float]
    extra: Chosen
    fit: Fit
    tests: Mapping[str, Any]

    def confirmed(self, null: str) -> list[str]:
        """The countries whose coefficient that bootstrap finds positive."""
        pvalues = self.tests[null].pvalues
        return list(pvalues.index[pvalues < LEVEL])

    @property
    def has_every_country(self) -> bool:
        return set(printed.countries()) <= set(self.chosen)


def findings(found: Retests) -> dict[str, Finding]:
    answers = {
        "breaks": _breaks(found),
        "third_break": _third_break(found),
        "contagion": _contagion(found),
        "varies": _varies(found),
        "luxembourg": _luxembourg(found),
        "interdependence": _interdependence(found),
        "residuals": _residuals(found),
    }
    if set(found.chosen).isdisjoint(printed.countries()):
        lacking = " The run has none of the paper's countries."
        return {key: Finding(None, one.evidence + lacking) for key, one in answers.items()}
    return answers


def to_date(found: Retests | None, quarters: pd.Index) -> dict[str, Finding]:
    """The same findings on the longest sample. ``found`` is None if it could not be fitted."""
    lacking = NO_TEST
    if quarters[-1] <= PAPERS_WINDOW.stop:
        found, lacking = None, Finding(None, f"These data end in {quarters[-1]}.")
    answers = findings(found) if found else dict.fromkeys(printed.claims(), lacking)
    for key in "contagion", "varies":
        if answers[key].holds is True:
            doubt = "Later common shocks, which the test ignores, could do the same."
            answers[key] = Finding(None, f"{answers[key].evidence} {doubt}")
    sample = f"{quarters[0]} to {quarters[-1]}. " * bool(found)
    dated = {key: replace(one, evidence=sample + one.evidence) for key, one in answers.items()}
    return dated | {"luxembourg": Finding(DOES_NOT_APPLY, "It ranks the shares of 2007 to 2012.")}


def _breaks(found: Retests) -> Finding:
    count, total = len(rejected(found.chosen, found.bounds)), len(found.chosen)
    evidence = f"Simulated critical values reject for {of_the(count, total)} countries."
    if count < total:
        return Finding(INCONCLUSIVE, f"{evidence} The test is too weak to settle the rest.")
    return Finding(found.has_every_country or None, evidence)


def _third_break(found: Retests) -> Finding:
    two = [code for code in with_two_breaks(found.chosen) if code in found.extra]
    if not two:
        return Finding(None, "Two breaks fit best in no country.")
    third = [code for code in two if found.extra[code].pvalue < LEVEL / len(two)]
    evidence = (
        "Allowing for the search and the number of countries, a third is significant in "
        f"{of_the(len(third), len(two))}"
    )
    if not third:
        return Finding(INCONCLUSIVE, f"{evidence}. The test seldom finds one that is there.")
    refuted = not set(third).isdisjoint(printed.countries())
    return Finding(False if refuted else None, f"{evidence}: {named(third)}.")


def _contagion(found: Retests) -> Finding:
    if ALONE not in found.tests:
        return NO_TEST
    total, alone = len(found.chosen), found.confirmed(ALONE)
    evidence = f"A bootstrap under the null finds it in {of_the(len(alone), total)} countries"
    if DUMMY in found.tests:
        beside = found.confirmed(DUMMY)
        evidence += f", and in {len(beside) or 'none'} once a common shift is allowed"
        if 2 * len({*alone} & {*beside}) > total:
            return Finding(True, f"{evidence}.")
    elif 2 * len(alone) > total:
        return Finding(None, f"{evidence}, but we could not allow for a common shift.")
    return Finding(INCONCLUSIVE, f"{evidence}. A weak test cannot rule out the rest.")


def _varies(found: Retests) -> Finding:
    if not {DUMMY, EQUAL} <= set(found.tests):
        return Finding(None, "We could not test the coefficients beside a common shift.")
    equal, largest = found.tests[EQUAL], found.tests[DUMMY].largest_pvalue
    evidence = f"With a common shift, a bootstrap gives equal coefficients {p_value(equal.pvalue)}"
    if largest < LEVEL:
        holds = equal.rejects() or INCONCLUSIVE
        return Finding(holds, f"{evidence}, and finds one positive ({p_value(largest)}).")
    return Finding(
        INCONCLUSIVE,
        f"{evidence}. But none is clearly positive ({p_value(largest)}), so any differences need "
        "not be contagion.",
    )


def _luxembourg(found: Retests) -> Finding:
    if DUMMY not in found.tests or "LU" not in found.tests[DUMMY].pvalues:
        return Finding(None, "We have no coefficient for Luxembourg beside a common shift.")
    pvalue = found.tests[DUMMY].pvalues.LU
    evidence = f"With a common shift, a bootstrap gives its coefficient {p_value(pvalue)}"
    if pvalue < LEVEL:
        return Finding(None, f"{evidence}. We have no sound test of the ranking.")
    return Finding(INCONCLUSIVE, f"{evidence}. A weak test cannot tell its share from zero.")


def _interdependence(found: Retests) -> Finding:
    test = found.tests[TOGETHER]
    return Finding(
        test.rejects() or INCONCLUSIVE,
        f"The residuals' mean correlation is {number(test.stat)}, with {p_value(test.pvalue)} by "
        "random signs.",
    )


def _residuals(found: Retests) -> Finding:
    test, worst = found.tests[SERIAL], found.fit.residual_tests().ljung_box.idxmax()
    evidence = (
        f"The largest Ljung-Box statistic, that of {named([worst])}, has {p_value(test.pvalue)} by "
        "shuffling the quarters."
    )
    if test.rejects():
        return Finding(False if worst in printed.countries() else None, evidence)
    return Finding(found.has_every_country or None, evidence)


def false_alarms(page: Lesson, fits: Mapping[int, Fit], actual: Fit) -> None:
    """What the stars find in the simulated panels."""
    if not fits:
        page.say("The model cannot be fitted to the simulated panels.")
        return
    counts, total = pd.Series([infected(fit) for fit in fits.values()]), len(actual.params)
    page.say(
        f"""**A simulation, with no contagion.** In {len(counts)} such panels, the count of
        significantly positive $\\psi_i$ {span(counts)}, of {total}. That is
        {counts.mean() / total:.0%} of the coefficients, where the stars promise 2.5%. The real data
        give {infected(actual)}."""
    )


def bootstraps(page: Lesson, found: Retests) -> None:
    """Each country's p-values, by the stars and by the two bootstraps."""
    names = {ALONE: "Bootstrap", DUMMY: "Bootstrap, with the dummy"}
    columns = {names[null]: found.tests[null].pvalues for null in names if null in found.tests}
    if not columns:
        page.say(NO_TEST.evidence)
        return
    half = found.fit.pvalues.contagion / 2
    usual = half.where(found.fit.params.contagion > 0, 1 - half)
    table = pd.DataFrame({"Normal distribution": usual} | columns).dropna(how="all")
    draws = len(found.tests[ALONE if ALONE in found.tests else DUMMY].simulated)
    page.frame(
        "bootstraps",
        table.rename(index=country_name),
        title="Is ψ positive? Each country's p-values",
        caption=f"All are one-sided. With {draws} draws, the least that a bootstrap can give is "
        f"{number(1 / (draws + 1), 3)}.",
        places=3,
    )
    if len(columns) == 2:
        total, alone, beside = len(found.chosen), found.confirmed(ALONE), found.confirmed(DUMMY)
        page.say(
            f"""If one factor is all that the countries share, contagion is found in
            {of_the(len(alone), total)}. With a common shift as well, it is found in
            {len(beside) or "none"}.""",
            """So the authors' finding survives a sound test of their own model. What it does not
            survive is a second common shock. That is no refutation, since the test is then weak."""
            * (2 * len(alone) > total >= 2 * len(beside)),
        )
