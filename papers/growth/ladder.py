"""The steps from the paper's text to our best account of its slopes."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from debtbook.exhibits import MAIN, RECONSTRUCTION, Check, Reading, Step
from debtbook.exhibits.causes import is_match
from debtbook.exhibits.words import in_words, number
from debtbook.lesson import Lesson

from . import claims, printed, tables
from .models import Fit, attempt, computed, estimate, sign, slope
from .readings import Choices, Study, lags_alone
from .trials import coefficients, judged

TEXT = Choices()
DEVIATIONS = Choices({"split": "deviations"})
LAGS_ALONE = replace(DEVIATIONS, dynamic=lags_alone)
SERIES = replace(LAGS_ALONE, series={"investment": "capital formation"}, late_euro=True)
BEST = replace(SERIES, extra_year=True)

PRINTED = {"Search finds": "0.664", "Below": "0.067", "Above": "0.012", "Very high": "-0.059"}
HEADLINE = [
    ("table-1", "threshold"),
    ("table-1", "debt (low)"),
    ("table-1", "debt (high)"),
    ("table-2", "debt (high)"),
]
# Each check, and its decimal places.
CHECKS = {
    "Gap of the coefficients in Tables 3 to 5": 2,
    "Standard errors over the printed ones": 2,
    "Observations in the lowest of three regimes": 0,
    "Dynamic threshold on the benchmark sample": 3,
    "Dynamic threshold on the longer sample": 3,
}


def reading(page: Lesson, study: Study, choices: Choices, *, imposed: bool = True) -> Reading:
    """Thresholds, intervals and tests always come from the search, so none matches for free."""
    cells, counted = study.searched(choices), judged(page)
    for name, fits in study.imposed(choices).items() if imposed else ():
        cells[name] |= tables.cells(name, computed(fits))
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
    main = partial(reading, page, study, TEXT, imposed=False)

    def step(name: str, chosen: str, choices: Choices, role: str = "") -> Step:
        return Step(name, chosen, "archive", partial(reading, page, study, choices), role)

    steps = [
        Step(
            "The text, on other sources", "The data that ship with the book.", "bundled", main, MAIN
        ),
        Step("AMECO of spring 2019", "The paper's source, years later.", "archive", main, MAIN),
        step("Slopes at the printed thresholds", "Our search does not find them.", TEXT),
        step("Deviations first", "Chosen by fit, against the printed equation.", DEVIATIONS),
        step(
            "A first stage on the lags alone, then OLS",
            "Chosen by fit. The text lists only the lags, but says forward deviations and GMM.",
            LAGS_ALONE,
        ),
        step(
            "Investment with inventories, and last year's euro dummy",
            "Chosen by fit. The text calls investment both fixed and gross.",
            SERIES,
        ),
        step(
            "One more year in each sample", "Chosen by fit, against the text.", BEST, RECONSTRUCTION
        ),
    ]
    page.ladder(
        steps,
        PRINTED,
        caption="The columns are the dynamic model's threshold and two slopes in Table 1, and its "
        "upper slope in Table 2. Thresholds, intervals and p-values always come from our search.",
    )


def _claims(study: Study) -> dict[str, Check]:
    models, fits = study.models(BEST), study.imposed(BEST)
    searched, imposed = computed(estimate(models["table-1"])), computed(fits["table-1"])
    checks = {"rates": claims.higher_rates(models["table-6"]["longer"])}
    if len(searched) == len(imposed) == 2:
        checks["threshold"] = claims.threshold(searched, study.test)
        checks |= claims.slopes(imposed, "At the printed threshold, the slope is")
    if crisis := computed(fits["table-2"]).get("dynamic"):
        checks["negative"] = Check(
            sign(crisis, "high") == "negative",
            f"Up to {claims.years_of(crisis).max()}, the dynamic slope above the printed threshold "
            f"is {slope(crisis, 'high')}.",
        )
    return checks


def reconstruct(page: Lesson, study: Study) -> None:
    """Show the reconstruction, and the checks that were not used to choose it."""
    if not page.run.replication:
        return
    best = replace(reading(page, study, BEST), claims=_claims(study))
    page.reconstruct(best, caption="Its slopes and counts are at the printed thresholds.")
    found = {"The text": _checks(page, study, TEXT), "Reconstruction": _checks(page, study, BEST)}
    checks = pd.DataFrame(found, list(CHECKS), dtype=float)
    page.keep("checks", checks)
    if (record := page.recorded("checks")) is not None:
        record = _beside_print(record.set_axis(list(CHECKS)))
    page.frame(
        "checks",
        table := _beside_print(checks),
        title="Checks on the reconstruction",
        caption="The first three rows are at the printed thresholds. The first two are medians, "
        "and the gap is in printed standard errors.",
        recorded=record,
    )
    page.say(
        f"The reconstruction passes {_passed(table)} of these checks"
        + ("." if record is None else f", and {_passed(record)} on AMECO of 2019."),
        _last_year(study),
    )


def _passed(table: pd.DataFrame) -> str:
    total = (table["Speaks"] == "for").sum()
    return in_words(total) if total else "none"


def _beside_print(checks: pd.DataFrame) -> pd.DataFrame:
    cuts = (printed.thresholds(name, "dynamic")[0] for name in ("table-1", "table-2"))
    table = checks.assign(Print=[0, 1, printed.table("table-3").dynamic["rows (low)"], *cuts])
    gaps = checks.sub(table["Print"], axis=0).abs()
    nearer = np.sign(gaps["The text"] - gaps["Reconstruction"])
    texts = table.apply(lambda row: row.map(partial(number, places=CHECKS[row.name])), axis=1)
    return texts.assign(Speaks=nearer.map({1: "for", -1: "against"}))


def _checks(page: Lesson, study: Study, choices: Choices) -> list[float]:
    models, fits = study.models(choices), study.imposed(choices)
    found, three = coefficients(page, fits), computed(fits["table-3"]).get("dynamic")
    searches = (attempt(models[name]["dynamic"]) for name in ("table-1", "table-2"))
    return [
        found.loc[found["table"].isin(["table-3", "table-4", "table-5"]), "gap"].median(),
        found["se ratio"].median(),
        three.regime_counts["low"] if three else np.nan,
        *(fit.thresholds[0] if isinstance(fit, Fit) else np.nan for fit in searches),
    ]


def _last_year(study: Study) -> str:
    """What the slope at very high debt owes to Greece in the added year."""
    model, extra = study.models(BEST)["table-2"]["dynamic"], study.years.later + 1
    rows, at = model.keywords["panel"], printed.thresholds("table-2", "dynamic")
    if ("GR", extra) not in rows.index:
        return f"These data end in {study.years.newest}, so the longer sample has no year to add."
    fits = attempt(model, at=at), attempt(model, at=at, panel=rows.drop(("GR", extra)))
    if not (isinstance(fits[0], Fit) and isinstance(fits[1], Fit)):
        return ""
    return f"""Here its slope at very high debt is {slope(fits[0], "high")}, and
        {slope(fits[1], "high")} without one observation: Greece in {extra}, when growth was
        {number(100 * rows.growth["GR", extra], 1)}%."""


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
        f"""Of the {len(left)} unexplained gaps, {len(of_search)} are thresholds, their intervals
        or their tests."""
        * bool(left),
        f"""The count of matches flatters us: {len(near)} thresholds are *close* by the book's rule
        of 10%, yet lie above the paper's interval for its benchmark."""
        * (len(near) > 1),
    )
