"""The steps from the paper's text to our best account of its slopes."""

from dataclasses import replace
from functools import partial

import pandas as pd

from debtbook.exhibits import MAIN, RECONSTRUCTION, Check, NotComputed, Reading, Step
from debtbook.exhibits.causes import is_match
from debtbook.exhibits.words import listing, number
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
    checks = pd.DataFrame(
        {"The text": _checks(page, study, TEXT), "Reconstruction": _checks(page, study, BEST)}
    ).assign(Print=[0, 1, *printed.table("table-3").dynamic[["rows (low)"]], *_thresholds()])
    page.keep("checks", checks := checks.rename_axis("Check").reset_index())
    record = page.recorded("checks")
    page.frame(
        "checks",
        checks,
        title="Checks on the reconstruction",
        caption="Gaps are in printed standard errors, and the first two rows are medians. The "
        "first three rows are at the printed thresholds.",
        recorded=record,
    )
    gaps = checks.set_index("Check").sub(checks["Print"].to_numpy(), axis=0).abs()
    nearer = gaps["Reconstruction"] < gaps["The text"]
    page.say(
        f"""The reconstruction is nearer to the print than the text is on {nearer.sum()} of these
        {len(nearer)} checks.""",
        f"The ones against it are {listing(f'*{name.lower()}*' for name in nearer.index[~nearer])}."
        * bool((~nearer).sum() > 1),
        _last_year(study),
    )


def _thresholds() -> list[float]:
    return [printed.thresholds(name, "dynamic")[0] for name in ("table-1", "table-2")]


def _checks(page: Lesson, study: Study, choices: Choices) -> dict[str, float]:
    models, fits = study.models(choices), study.imposed(choices)
    found, three = coefficients(page, fits), computed(fits["table-3"]).get("dynamic")
    unused = found[found["table"].isin(["table-3", "table-4", "table-5"])]
    searches = [attempt(models[name]["dynamic"]) for name in ("table-1", "table-2")]
    cuts = [float("nan") if isinstance(f, NotComputed) else f.thresholds[0] for f in searches]
    return {
        "Gap of the coefficients in Tables 3 to 5": unused["gap"].median(),
        "Standard errors over the printed ones": found["se ratio"].median(),
        "Observations in the lowest of three regimes": float(
            three.regime_counts["low"] if three else "nan"
        ),
        "Dynamic threshold on the benchmark sample": cuts[0],
        "Dynamic threshold on the longer sample": cuts[1],
    }


def _last_year(study: Study) -> str:
    """What the slope at very high debt owes to Greece in the added year."""
    model, extra = study.models(BEST)["table-2"]["dynamic"], study.years.later + 1
    rows, at = model.keywords["panel"], printed.thresholds("table-2", "dynamic")
    if ("GR", extra) not in rows.index:
        return f"These data end in {study.years.newest}, so the longer sample has no year to add."
    fits = attempt(model, at=at), attempt(model, at=at, panel=rows.drop(("GR", extra)))
    if not (isinstance(fits[0], Fit) and isinstance(fits[1], Fit)):
        return ""
    return f"""Its slope at very high debt is {slope(fits[0], "high")}, and {slope(fits[1], "high")}
        without one observation: Greece in {extra}, when growth was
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
        and not float(row["replicated"]) <= printed.interval()[1]
        and float(row["published"]) <= printed.interval()[1]
    ]
    page.say(
        f"""Of the {len(left)} unexplained gaps, {len(of_search)} are thresholds, their intervals
        or their tests."""
        * bool(left),
        f"""The count of matches flatters us: {len(near)} thresholds are *close* by the book's rule
        of 10%, yet lie above the paper's interval for its benchmark."""
        * (len(near) > 1),
    )
