"""Sentences about the data and the paper's tables."""

from collections.abc import Mapping

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import NotComputed
from debtbook.exhibits.words import count, in_words, listing, number, p_value, percent
from debtbook.lesson import Lesson

from ..attempts import computed
from ..places import named
from . import printed
from .models import LEVEL, Fit, Fits, Model, Test, attempt, place, slope, span
from .sample import CONTROLS, Years, complete, varying
from .tables import lacks_short_rate

SOURCES = {
    "bundled": """This page uses the IMF's debt history and the Penn World Table. There, investment
        includes inventories, Spain's debt before 1995 is that of the central government, and four
        of the paper's further controls are absent. `--data archive` downloads AMECO of spring
        2019, and most tables here have a view of our estimates on it.""",
    "archive": """This page uses AMECO of spring 2019, with West Germany standing for Germany
        before 1991. School enrolment is the World Bank's. Where AMECO has no budget balances before
        1995 they are the IMF's, under older accounting rules.""",
}
# Thresholds that differ by less than this agree.
AGREEMENT = 0.05


def sources(page: Lesson, rows: pd.DataFrame) -> None:
    held, wanted = (part.groupby(level="country").size() for part in (complete(rows), rows))
    short = wanted.index[held.reindex(wanted.index, fill_value=0) < wanted]
    dropped = [name for name in CONTROLS if name not in varying(rows)]
    page.say(
        SOURCES.get(page.run.base, ""),
        f"From {page.run.start} to {page.run.end} we have {held.sum()} observations.",
        f"Some years are missing for {named(short)}." * bool(len(short)),
        f"""The models leave out {listing(dropped).replace("emu", "the euro dummy")}, for lack of
        data or of any change in this sample."""
        * bool(dropped),
    )


def trimming(found: pd.DataFrame, recorded: bool = False) -> str:
    """Whether the usual shares, of a table of ``trim`` and ``threshold``, change the answer."""
    cuts = found.set_index("trim").threshold
    usual = cuts[[0.05, 0.1, 0.15]]
    if usual.max() - usual.min() < 2 * AGREEMENT:
        where = "On AMECO of 2019" if recorded else "Here"
        return f"""{where} the usual shares of 5%, 10% and 15% roughly agree. Over all the shares,
            the threshold lies {span(cuts.min(), cuts.max())} of GDP."""
    opening = "**Here the trimming decides the answer.** The threshold"
    five, ten, fifteen = map(percent, usual)
    return f"""{"On AMECO of 2019 it" if recorded else opening} is {five} of GDP if
        we trim 5%, {ten} if we trim 10%, and {fifteen} if 15%."""


def _model(name: str, fit: Fit, test: Test) -> str:
    decision = "rejects" if test(fit).rejects(LEVEL) else "does not reject"
    return f"""The {name} model puts the threshold at {place(fit)}, and {decision} a single line at
        10% ({p_value(test(fit).pvalue)}). Its slope is {slope(fit, "low")} below and
        {slope(fit, "high")} above."""


def benchmark(page: Lesson, fits: Mapping[str, Fit], test: Test) -> None:
    page.say(*(_model(name, fit, test) for name, fit in fits.items()))
    if isinstance(dynamic := fits["dynamic"], est.DynamicPanelThreshold):
        page.say(*_instruments(dynamic))


def _instruments(fit: est.DynamicPanelThreshold) -> list[str]:
    strength = fit.first_stage_f.iloc[0]
    said = [
        f"""The instruments have a first-stage $F$ of {number(strength, 1)}, where under 10 is
        commonly called weak."""
    ]
    if (j := fit.overidentification) and j.rejects(LEVEL):
        said.append(
            f"""The $J$ test rejects their validity at 10% ({p_value(j.pvalue)}). Older growth may
            belong in the equation, or the errors may be serially correlated. Either would bias the
            dynamic slopes."""
        )
    elif j:
        said.append(f"The $J$ test does not reject their validity ({p_value(j.pvalue)}).")
    return said


def crisis(page: Lesson, fit: Fit, years: Years, test: Test) -> None:
    if years.later == years.last:
        page.say(f"In this run both samples end in {years.last}, so our side repeats Table 1.")
        return
    page.say(
        f"Our longer sample ends in {years.later}.",
        _model("dynamic", fit, test),
        f"The confidence set lies {span(*fit.confidence_interval())}.",
    )


def second_threshold(page: Lesson, model: Model, fits: Fits, test: Test) -> None:
    if fit := computed(fits).get("dynamic"):
        verdict = "significant" if test(fit).rejects(LEVEL) else "not significant"
        page.say(f"Our second threshold is {verdict} ({p_value(test(fit).pvalue)}).")
    theirs = attempt(model, at=printed.thresholds("table-2", "dynamic"))
    if page.run.replication and not isinstance(theirs, NotComputed):
        page.say(
            f"""If we hold the paper's first threshold instead of ours, the second falls at
            {number(100 * test(theirs).threshold, 1)}% ({p_value(test(theirs).pvalue)})."""
        )


def more_controls(page: Lesson, fits: Fits, test: Test) -> None:
    found = computed(fits).values()
    if len(cuts := [fit.thresholds[0] for fit in found]) < 2:
        return
    rejections = sum(test(fit).rejects(LEVEL) for fit in found)
    page.say(
        f"""This run's own data give {count(len(cuts), "column")}. The threshold lies
        {span(min(cuts), max(cuts))}, and is significant in
        {in_words(rejections) if rejections else "none"}.""",
        """Such agreement is less reassuring than it looks: every column has nearly the same debt
        ratios and growth rates, so an accident of the sample would show in all of them."""
        if max(cuts) - min(cuts) < AGREEMENT
        else "So one more control, or the years that it lacks, can move it.",
    )


def interest_rates(page: Lesson, fits: Fits, test: Test) -> None:
    if not (fit := computed(fits).get("longer")):
        page.say("These data cannot give the regression, so the claim about rates is not tested.")
        return
    page.say(
        f"""On this run's longer sample{", without the short-term rate" * lacks_short_rate(fit)},
        the threshold is {place(fit)} ({p_value(test(fit).pvalue)}). The slope is
        {slope(fit, "low")} below it and {slope(fit, "high")} above it."""
    )
