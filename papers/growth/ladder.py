"""The steps from the paper's text to our best account of its tables."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from debtbook.exhibits import MAIN, RECONSTRUCTION, Check, Reading, Step
from debtbook.exhibits.causes import is_match
from debtbook.exhibits.words import in_words, number
from debtbook.lesson import Lesson

from ..attempts import computed
from . import claims, printed
from .models import estimate
from .readings import Choices, Study
from .trials import coefficients, judged

TEXT = Choices()
LATE_EURO = Choices(late_euro=True)
ONE_STEP = replace(LATE_EURO, options={"steps": 1})
BEST = replace(ONE_STEP, series={"investment": "capital formation"})

PRINTED = {"Threshold": "0.664", "Below": "0.067", "Above": "0.012", "Above, to 2010": "-0.059"}
HEADLINE = [
    ("table-1", "threshold"),
    ("table-1", "debt (low)"),
    ("table-1", "debt (high)"),
    ("table-2", "debt (high)"),
]
# Each check, and what a perfect account would give.
CHECKS = {
    "Standard errors over the printed ones": 1,
    "Gap of the coefficients": 0,
    "Gap if we impose the printed thresholds": 0,
}


def reading(page: Lesson, study: Study, choices: Choices) -> Reading:
    """Every cell is at the thresholds that the reading's own search finds."""
    cells, counted = study.searched(choices), judged(page)
    found = (cells[name][row, "dynamic"] for name, row in HEADLINE)
    return Reading(
        {title: getattr(cell, "value", "") for title, cell in zip(PRINTED, found, strict=True)},
        {
            name: kept
            for name, table in cells.items()
            if (kept := {key: cell for key, cell in table.items() if (name, *key) in counted})
        },
    )


def climb(page: Lesson, study: Study) -> None:
    main = partial(reading, page, study, TEXT)

    def step(name: str, chosen: str, choices: Choices, role: str = "") -> Step:
        return Step(name, chosen, "archive", partial(reading, page, study, choices), role)

    steps = [
        Step(
            "The text, on other sources", "The data that ship with the book.", "bundled", main, MAIN
        ),
        Step("AMECO of spring 2019", "The paper's source, years later.", "archive", main, MAIN),
        step("Last year's euro dummy", "Chosen by fit. The equation has this year's.", LATE_EURO),
        step("Two-stage least squares", "Chosen by fit. The text prefers iterated GMM.", ONE_STEP),
        step(
            "Investment with inventories",
            "Chosen by fit. The text calls investment both fixed and gross.",
            BEST,
            RECONSTRUCTION,
        ),
    ]
    page.ladder(
        steps,
        PRINTED,
        caption="The columns are the dynamic model's threshold and two slopes in Table 1, and its "
        "upper slope in Table 2. Every step uses the thresholds that its own search finds.",
    )


def _claims(study: Study) -> dict[str, Check]:
    models = study.models(BEST)
    checks = {
        "negative": claims.negative(models["table-2"]["dynamic"]),
        "rates": claims.higher_rates(models["table-6"]["longer"]),
    }
    if len(fits := computed(estimate(models["table-1"]))) == 2:
        checks |= {"threshold": claims.threshold(fits, study.test), **claims.slopes(fits)}
    return checks


def reconstruct(page: Lesson, study: Study) -> None:
    """Show the reconstruction, and the checks that were not used to choose it."""
    if not page.run.replication:
        return
    best = replace(reading(page, study, BEST), claims=_claims(study))
    page.reconstruct(best, caption="Its thresholds are those that its own search finds.")
    found = {"The text": _checks(page, study, TEXT), "Reconstruction": _checks(page, study, BEST)}
    checks = pd.DataFrame(found, list(CHECKS), dtype=float)
    page.keep("checks", checks)
    if (record := page.recorded("checks")) is not None:
        record = _beside_print(record.set_axis(list(CHECKS)))
    page.frame(
        "checks",
        table := _beside_print(checks),
        title="Checks on the reconstruction",
        caption="Medians over the coefficients of all the tables. A gap is in printed standard "
        "errors.",
        recorded=record,
    )
    page.say(
        f"The reconstruction passes {_passed(table)} of these checks"
        + ("." if record is None else f", and {_passed(record)} on AMECO of 2019."),
        "**On this run's data it matches no more numbers than the text does.**"
        * (_matches(page, best) <= _matches(page, Reading({}))),
    )


def _matches(page: Lesson, reading: Reading) -> int:
    return sum(map(is_match, page.rows_of(reading)))


def _passed(table: pd.DataFrame) -> str:
    total = (table["Speaks"] == "for").sum()
    return in_words(total) if total else "none"


def _beside_print(checks: pd.DataFrame) -> pd.DataFrame:
    table = checks.assign(Ideal=list(CHECKS.values()))
    gaps = checks.sub(table["Ideal"], axis=0).abs()
    nearer = np.sign(gaps["The text"] - gaps["Reconstruction"])
    return table.map(number).assign(Speaks=nearer.map({1: "for", -1: "against"}))


def _checks(page: Lesson, study: Study, choices: Choices) -> list[float]:
    own, imposed = (coefficients(page, fits(choices)) for fits in (study.fitted, study.imposed))
    return [own["se ratio"].median(), own["gap"].median(), imposed["gap"].median()]


def what_is_left(page: Lesson) -> None:
    """The causes of the gaps, and whether the headline is among the unexplained."""
    if not page.run.replication:
        return
    page.causes()
    left = page.unexplained()
    of_search = [row for row in left if row["kind"] != "coefficient" and "rows" not in row["row"]]
    near = [
        row
        for row in page.rows_of(Reading({}))
        if is_match(row)
        and "threshold" in (row["row"], row["column"])
        and float(row["published"]) <= printed.interval()[1] < float(row["replicated"])
    ]
    page.say(
        f"""Of the {len(left)} unexplained gaps in this run, {len(of_search)} are thresholds,
        their intervals or their tests."""
        * bool(left),
        f"""The count of matches flatters us: {len(near)} thresholds are *close* by the book's rule
        of 10%, yet lie above the paper's interval for its benchmark."""
        * (len(near) > 1),
    )
