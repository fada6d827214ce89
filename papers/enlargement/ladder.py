"""The steps from other readings of the text to the printed numbers, and the reconstruction."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import MAIN, RECONSTRUCTION, Reading, Step
from debtbook.exhibits.causes import is_match
from debtbook.lesson import Lesson

from ..attempts import attempt
from . import tables
from .inputs import Inputs
from .samples import Study, System
from .terms import first_printed_trace, from_archive, printed

HEADLINE = {"nominal": "Nominal", "inflation": "Inflation", "real": "Real"}
# The rule for the trend was chosen on these columns of Table 1, so the others can check it.
CHOSEN_ON = ("nominal", "inflation", "real")


@dataclass(frozen=True, eq=False)
class Plan:
    """What the notebook specified beyond its systems: the groups, and the models of Table 5."""

    groups: Mapping[tuple[str, str], Sequence[str]]
    trend_options: Mapping[str, Mapping[str, Any]]


def headline(study: Study) -> dict[str, float]:
    present = {name: study.systems[name] for name in HEADLINE if study.is_direct(name)}
    return {
        HEADLINE[name]: est.johansen(system.frame, **system.options).trace[0]
        for name, system in present.items()
    }


def every_table(study: Study, plan: Plan) -> Reading:
    """Tables 2 to 5 again, at the paper's ranks."""
    systems, ranks = study.systems, study.specification["rank"]
    tests = {name: est.johansen(one.frame, **one.options) for name, one in systems.items()}
    fits = {
        name: est.gonzalo_granger(one.frame, rank=int(ranks[name]), **one.options)
        for name, one in systems.items()
        if 0 < ranks[name] < one.frame.shape[1]
    }
    drivers = {
        (name, label): attempt(fits[name].test, list(systems[name].frame.filter(group)))
        for (name, label), group in plan.groups.items()
        if name in fits
    }
    trends = {
        name: attempt(est.johansen, fits[name].trends, **options)
        for name, options in plan.trend_options.items()
        if name in fits
    }
    cells = {
        "table-2": tables.ranks(study, tests),
        "table-3": tables.weights(study, fits),
        "table-4": tables.drivers(study, fits, drivers),
        "table-5": tables.trend_ranks(study, fits, plan.trend_options, trends),
    }
    return Reading(headline(study), cells)


def one_lag_fewer(study: Study, plan: Plan) -> Reading:
    def fewer(options: Mapping[str, Any]) -> dict[str, Any]:
        return {**options, "diff_lags": options["diff_lags"] - 1}

    shorter = {name: replace(s, options=fewer(s.options)) for name, s in study.systems.items()}
    trend_options = {name: fewer(options) for name, options in plan.trend_options.items()}
    return every_table(
        replace(study, found=study.found | shorter), Plan(plan.groups, trend_options)
    )


def franc_dropped(study: Study, plan: Plan, raw: Inputs, test: Callable[..., Any]) -> Reading:
    """Footnote 6 to the letter: France's real rate is relative prices alone from 1999."""
    system: System = study.systems["real"]
    alone = np.log(raw.prices.DE / raw.prices.FR)
    jumping = system.frame.FR.where(system.frame.index < "1999-01", alone)
    changed = replace(system, frame=system.frame.assign(FR=jumping))
    reading = every_table(replace(study, found=study.found | {"real": changed}), plan)
    france = {"table-1": {("France", "real"): test(jumping)}}
    return replace(reading, cells={**reading.cells, **france})


def reconstruction(study: Study, singles: Mapping[Any, pd.Series], test: Callable) -> Reading:
    """Every unit-root test again, with the terms that ``test`` chooses."""
    differentials = {
        c: test(y) for (c, name), y in study.one_by_one().items() if name == "inflation"
    }
    cells = {
        "table-1": tables.unit_roots(study, singles, {key: test(y) for key, y in singles.items()}),
        "text-differentials": tables.differentials(study, differentials),
    }
    return Reading(headline(study), cells)


def show(
    page: Lesson, study: Study, plan: Plan, raw: Inputs, test: Callable[..., Any], best: Reading
) -> None:
    main = Reading(best.headline)
    steps = [
        Step(
            "$k - 1$ lagged changes",
            "As in the paper's equation (1).",
            "bundled",
            lambda: one_lag_fewer(study, plan),
        ),
        Step(
            "$k$ lagged changes",
            "As in the text beneath that equation. We took it after seeing which fits.",
            "bundled",
            lambda: main,
            MAIN,
        ),
        Step(
            "The official ECU, prices, yields and GDP",
            "With footnote 6 to the letter: France's real rate loses the franc in 1999, and jumps.",
            "archive",
            lambda: franc_dropped(study, plan, raw, test),
        ),
        Step(
            "The franc continued at its conversion rate",
            "The same footnote, without the jump. We took it after seeing which fits.",
            "archive",
            lambda: main,
            MAIN,
        ),
        Step(
            "A trend in a unit-root test where it is significant",
            "Chosen by fit.",
            "archive",
            lambda: best,
            RECONSTRUCTION,
        ),
    ]
    theirs = {label: f"{first_printed_trace(name):.2f}" for name, label in HEADLINE.items()}
    page.ladder(steps, theirs, caption="The three columns are trace statistics for rank 0.")


def _score(page: Lesson, reading: Reading, stars: pd.DataFrame) -> dict[str, int]:
    rows = [row for row in page.rows_of(reading) if row["replicated"]]
    first = [row for row in rows if row["exhibit"] == "table-1"]
    used = [row for row in first if row["column"] in CHOSEN_ON]
    unused = [row for row in first if row not in used]
    unused += [row for row in rows if row["exhibit"] == "text-differentials"]
    same = [bool(row["replicated_stars"]) == stars.loc[row["row"], row["column"]] for row in first]
    return {
        "used": len(used),
        "used_matches": sum(map(is_match, used)),
        "unused": len(unused),
        "unused_matches": sum(map(is_match, unused)),
        "decisions": len(same),
        "same": sum(same),
    }


def reconstruct(page: Lesson, best: Reading) -> None:
    """Show the reconstruction, and the checks that were not used to choose it."""
    if not page.run.replication:
        return
    page.reconstruct(
        best, caption="It changes no claim, since the systems keep the paper's members."
    )
    stars = printed(1, "significant")
    readings = {"main": Reading({}), "best": best}
    ours = pd.DataFrame({name: _score(page, one, stars) for name, one in readings.items()}).T
    record = from_archive(page, "reconstruction", ours.rename_axis("run"))
    is_recorded = record is not None and not ours.unused.any()
    main, rule = (
        row for _, row in (ours if record is None or not is_recorded else record).iterrows()
    )
    gain = np.sign(rule.unused_matches - main.unused_matches)
    verdict = {
        1: "supports it",
        0: "neither supports it nor counts against it",
        -1: "is against it",
    }
    page.say(
        f"""{"On the archive, the" if is_recorded else "The"} rule matches {rule.used_matches} of
        the {rule.used} cells that it was chosen on, where a constant matches {main.used_matches}.
        It takes the paper's decision in {rule.same} of {rule.decisions} cells, against
        {main.same}.""",
        f"""The other {rule.unused} statistics that we can compute, in footnote 12 and for yields
        and GDP, had no part in the choice. There it matches {rule.unused_matches}, against
        {main.unused_matches}, so this check {verdict[gain]}."""
        * bool(rule.unused),
        """Presumably the authors chose the terms series by series. That is common practice, but it
        decides who enters each system, and a reader cannot repeat it.""",
    )
