"""The steps from a first reading of the text to the printed numbers, and the reconstruction."""

from dataclasses import replace
from functools import partial

import pandas as pd

from debtbook.exhibits import MAIN, RECONSTRUCTION, Reading, Step
from debtbook.exhibits.words import in_words, number
from debtbook.lesson import Lesson

from ..places import named
from . import claims, readings, tables
from .design import Study
from .readings import Version
from .views import views

HEADLINE = {
    "Euro, before": "EMU / before",
    "Euro, after": "EMU / after",
    "South, after": "South / after",
}


def reading(version: Version) -> Reading:
    """All the paper's numbers, and the claims that rest on them."""
    fits, tests = version.fits, version.reversions()
    cells = {
        "table-1": tables.responses(fits),
        "table-2": tables.unit_roots(version.country_tests),
        "table-3": tables.panel_unit_roots(tests),
        "text-numbers": tables.in_the_text(version.study, fits),
    }
    headline = {name: fits[column].params["b"] for name, column in HEADLINE.items()}
    return Reading(headline, cells, claims.on_tables(version.study, fits, tests))


def steps(study: Study) -> list[Step]:
    main = Version(study)
    unadjusted = main.on(seasonal=False)
    counted = replace(main, counted_starts=True)
    common = replace(counted, common_lags=True)
    climbed = replace(common, one_start=True)

    def step(name: str, chosen: str, version: Version, role: str = "") -> Step:
        # Annual data cannot compute a step, so there none is asked of a user's file.
        role = role if study.source.quarterly or study.source.data.source == "bundled" else ""
        return Step(name, chosen, "archive", partial(reading, version), role)

    return [
        step(
            "Debt over a year's GDP, and the current account as it comes",
            "The usual ratio. The text says neither which GDP, nor whether seasons are removed.",
            replace(unadjusted, scale=1),
        ),
        step(
            "A quarter's GDP in Table 1",
            "The model's period is a quarter. We took this after seeing the print.",
            unadjusted,
        ),
        step(
            "A seasonally adjusted current account",
            "Like net exports and GDP. We took this after seeing the print too.",
            main,
            MAIN,
        ),
        step(
            "Table 1 starts in 1975Q3, and Table 3 in 1975Q1",
            "Against the text. It makes the printed counts exact by construction.",
            counted,
        ),
        step(
            "Four lagged changes for every country",
            "Chosen by fit, against the text's BIC. Stata's xtpmg takes one list of lags.",
            common,
        ),
        step(
            "The peak above xtpmg's start, not the highest",
            "Chosen by fit. The authors used Stata, but name no command.",
            climbed,
        ),
        step(
            "Chow-Lin by maximum likelihood",
            "Chosen by fit, against the text's iteration.",
            replace(climbed, rho="ml"),
        ),
        step(
            "Table 2 on debt at the end of the quarter",
            "Chosen by fit, against the text's lag.",
            readings.reconstruction(study),
            RECONSTRUCTION,
        ),
    ]


def show(page: Lesson, study: Study) -> None:
    if not page.run.replication:
        return
    printed = page.printed("table-1").loc["response"]
    page.ladder(
        steps(study),
        {name: f"{printed[column]:.3f}" for name, column in HEADLINE.items()},
        caption="The estimates are long-run responses, before 1997 and after. Each step keeps "
        "those above it.",
    )


def reconstruct(page: Lesson, study: Study) -> None:
    """Count the reconstruction, and say how near its responses come."""
    if not page.run.replication:
        return
    live = None
    if study.source.quarterly:
        best = readings.reconstruction(study)
        page.reconstruct(reading(best), caption="Its claims are tested as the main run's are.")
        live = tables.slopes(best.fits)[["b", "se"]]
    found = views(page, "reconstructed", live)
    if found.absent:
        return
    ours = found.lead
    printed, errors = (page.printed("table-1", key).loc["response"] for key in ("value", "se"))
    far = printed.index[(ours["b"] - printed).abs()[printed.index] > errors]
    missed = [
        f"{column.replace(' /', '')} ({number(ours.b[column], 3)} against "
        f"{number(printed[column], 3)})"
        for column in far
    ]
    page.say(
        found.source,
        f"""The reconstruction puts the euro countries' response after 1997 at
        {number(ours.b["EMU / after"], 3)}, with a standard error of
        {number(ours.se["EMU / after"], 3)}. The paper has {number(printed["EMU / after"], 3)} and
        {number(errors["EMU / after"], 3)}. We chose among many readings with that number in view,
        so its return shows that the paper's result *can* be had from such data, and not that this
        is how it was had. Of the twelve responses, {in_words(len(printed) - len(far))} lie within
        one printed standard error.""",
        f"We cannot explain the rest: {'; '.join(missed)}." * bool(missed),
    )


def what_is_left(page: Lesson, study: Study, tests: tables.CountryTests) -> None:
    """The causes of the gaps, and two leads among the unexplained ones."""
    if page.run.replication:
        page.causes()
        _southern_lags(page, study)
        _break_dates(page, study, tests)


def _southern_lags(page: Lesson, study: Study) -> None:
    live = None
    if study.source.quarterly:
        south, span = study.groups["South"], study.periods()["before"]
        fits = {f"{most} lags": Version(study).response(south, span, most=most) for most in (3, 4)}
        live = pd.DataFrame({"b": {name: fit.params["b"] for name, fit in fits.items()}})
    found = views(page, "southern-lags", live)
    if not found.absent:
        three, four = (number(slope, 3) for slope in found.lead["b"])
        printed = page.printed("table-1").loc["response", "South / before"]
        page.say(
            found.source,
            f"""How little it takes to move a response: the South's before 1997 is {three} with up
            to three lags, as footnote 19 has it, and {four} with up to four. The paper prints
            {number(printed, 3)}.""",
        )


def _break_dates(page: Lesson, study: Study, tests: tables.CountryTests) -> None:
    live = None
    if study.source.quarterly:
        printed = page.printed("table-2")["Zivot-Andrews / break"]
        later = {
            code: (test.break_dates[0] - pd.Period(printed[code])).n
            for code, test in tests.zivot.items()
        }
        live = pd.Series(later).to_frame("later")
    found = views(page, "breaks", live)
    late = [] if found.absent else found.lead.index[found.lead["later"].between(4, 5)]
    if len(late) > 3:
        page.say(
            found.source,
            f"""The printed date of Table 2's break is four or five quarters before
            ours for {named(late)}. Counting from a start that is a year out would give that. It is
            a guess, and we adjust nothing for it.""",
        )
