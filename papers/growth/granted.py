"""An experiment that is not counted: which reading gives the printed slopes at their thresholds?"""

from dataclasses import replace

import numpy as np
import pandas as pd

from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from ..attempts import computed
from . import printed
from .models import Fit, attempt, slope
from .readings import Choices, Study, lags_alone
from .trials import coefficients

DEVIATIONS = Choices({"split": "deviations"})
LAGS_ALONE = replace(DEVIATIONS, dynamic=lags_alone)
SERIES = replace(LAGS_ALONE, series={"investment": "capital formation"}, late_euro=True)
NEAREST = replace(SERIES, extra_year=True)
READINGS = {
    "The text": Choices(),
    "Deviations first": DEVIATIONS,
    "and a first stage on the lags alone": LAGS_ALONE,
    "and inventories, and last year's euro dummy": SERIES,
    "and one more year": NEAREST,
}
SLOPES = {
    "Below": ("table-1", "debt (low)"),
    "Above": ("table-1", "debt (high)"),
    "Very high": ("table-2", "debt (high)"),
}


def _row(page: Lesson, study: Study, name: str) -> dict[str, object]:
    fits = study.imposed(READINGS[name])
    dynamic = computed({table: fits[table]["dynamic"] for table in ("table-1", "table-2")})
    searched = attempt(study.models(READINGS[name])["table-1"]["dynamic"])
    return {
        "Reading": name,
        **{
            title: dynamic[table].params[term] if table in dynamic else np.nan
            for title, (table, term) in SLOPES.items()
        },
        "Median gap": coefficients(page, fits)["gap"].median(),
        "Its own threshold": searched.thresholds[0] if isinstance(searched, Fit) else np.nan,
    }


def _under_print(found: pd.DataFrame) -> pd.DataFrame:
    row = {title: printed.table(table).dynamic[term] for title, (table, term) in SLOPES.items()}
    row["Its own threshold"] = printed.thresholds("table-1", "dynamic")[0]
    table = pd.concat([pd.DataFrame(row, ["Printed"]), found.set_index("Reading")])
    return table[found.columns[1:]]


def show(page: Lesson, study: Study) -> None:
    if not page.run.replication:
        return
    found = pd.DataFrame(_row(page, study, name) for name in READINGS)
    page.keep("granted", found)
    record = page.recorded("granted")
    page.frame(
        "granted",
        _under_print(found),
        title="Not counted: the slopes if we impose the printed thresholds",
        caption="The dynamic model's two slopes in Table 1, and its upper slope in Table 2. The "
        "gap is that of all the coefficients, in printed standard errors. The last column is what "
        "the reading's search finds in Table 1.",
        places=dict.fromkeys([*SLOPES, "Its own threshold"], 3),
        recorded=None if record is None else _under_print(record),
    )
    page.say(_last_year(study))


def _last_year(study: Study) -> str:
    """What the slope at very high debt owes to Greece in the added year."""
    model, extra = study.models(NEAREST)["table-2"]["dynamic"], study.years.later + 1
    rows, at = model.keywords["panel"], printed.thresholds("table-2", "dynamic")
    if ("GR", extra) not in rows.index:
        return f"These data end in {study.years.newest}, so the longer sample has no year to add."
    fits = attempt(model, at=at), attempt(model, at=at, panel=rows.drop(("GR", extra)))
    if not (isinstance(fits[0], Fit) and isinstance(fits[1], Fit)):
        return ""
    return f"""On this run's data the last row's slope at very high debt is
        {slope(fits[0], "high")}, and {slope(fits[1], "high")} without one observation: Greece in
        {extra}, when growth was {number(100 * rows.growth["GR", extra], 1)}%."""
