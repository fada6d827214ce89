"""The readings that we tried, one at a time, and how near each comes to the print."""

from collections.abc import Mapping

import pandas as pd

from debtbook.exhibits import Reading, Verdict
from debtbook.exhibits.causes import Place, place
from debtbook.exhibits.words import listing, number, percent
from debtbook.lesson import Lesson

from ..attempts import computed
from . import printed, tables
from .models import Fits, estimate
from .readings import NOMINAL, Choices, Study, block_instruments, lags_alone, search_slopes

TRIALS = {
    "The text": Choices(),
    "A free jump": Choices({"form": "intercept"}),
    "A kink": Choices({"form": "kink"}),
    "Deviations first": Choices({"split": "deviations"}),
    "Two-stage least squares": Choices({"steps": 1}),
    "The search's slopes": Choices(dynamic=search_slopes),
    "Block instruments": Choices(dynamic=block_instruments),
    "A first stage on the lags alone": Choices(dynamic=lags_alone),
    "Investment with inventories": Choices(series={"investment": "capital formation"}),
    "Nominal interest rates": Choices(series=NOMINAL),
    "The other debt series": Choices(series={"debt": "other debt"}),
    "Last year's euro dummy": Choices(late_euro=True),
    "One more year": Choices(extra_year=True),
}


def judged(page: Lesson) -> set[Place]:
    """The numbers that have a verdict in the main run. No other reading is given more."""
    return {place(row) for row in page.rows_of(Reading({})) if row["replicated"]}


def coefficients(page: Lesson, fits: Mapping[str, Fits]) -> pd.DataFrame:
    """A row for each coefficient: whether it matches, and its gap in printed standard errors."""
    counted, rows = judged(page), []
    for name, table in fits.items():
        values, errors = printed.table(name), printed.table(name, "se")
        cells = {
            key: cell
            for key, cell in tables.cells(name, computed(table)).items()
            if cell.se and (name, *key) in counted
        }
        for key, verdict in page.compare(name, cells)["verdict"].items() if cells else ():
            gap, se = abs(cells[key].value - values.at[key]), errors.at[key]
            rows.append(
                (name, verdict in (Verdict.EXACT, Verdict.CLOSE), gap / se, cells[key].se / se)
            )
    return pd.DataFrame(rows, columns=["table", "match", "gap", "se ratio"])


def _trial(page: Lesson, study: Study, name: str) -> dict[str, object]:
    found = coefficients(page, fits := study.fitted(TRIALS[name]))
    searched = computed(fits["table-1"])
    return {
        "Reading": name,
        **{column.title(): fit.thresholds[0] for column, fit in searched.items()},
        "Matches": f"{found['match'].sum()} of {len(found)}",
        "Median gap": found["gap"].median(),
    }


def show(page: Lesson, study: Study) -> None:
    if not page.run.replication:
        return
    tried = pd.DataFrame(_trial(page, study, name) for name in TRIALS if study.has(TRIALS[name]))
    page.keep("readings", tried)
    record = page.recorded("readings")
    page.frame(
        "readings",
        tried.set_index("Reading"),
        title="One change at a time",
        caption="The thresholds that Table 1's searches find. Then the coefficients of all the "
        "tables that are exact or close, and their median gap in printed standard errors, each at "
        "its own threshold. A reading whose series the data lack is left out.",
        places={"Static": 3, "Dynamic": 3},
        recorded=None if record is None else record.set_index("Reading"),
    )
    own = _finding(tried)
    if record is None:
        page.say(f"On these data, {own}")
    elif (theirs := _finding(record)) == own:
        page.say(f"On these data, as on AMECO of 2019, {own}")
    else:
        page.say(f"On these data, {own} On AMECO of 2019, {theirs}")
    _nominal_rates(page, study)


def _finding(tried: pd.DataFrame) -> str:
    cuts = tried.set_index("Reading")[["Static", "Dynamic"]]
    lower, upper = printed.interval()
    both = cuts.index[((cuts >= lower) & (cuts <= upper)).all(axis=1)]
    best = tried.loc[tried["Median gap"].idxmin()]
    finding = (
        f"both thresholds fall in the paper's interval with {listing(f'*{n}*' for n in both)}."
        if len(both)
        else f"""no reading puts both thresholds in the paper's interval, so its
        {percent(printed.threshold(), 1)} is **unexplained**."""
    )
    return f"{finding} The smallest gap in the coefficients is for *{best['Reading']}*."


def _nominal_rates(page: Lesson, study: Study) -> None:
    found = {"print": printed.table("table-6").loc["short rate"]}
    for kind, choices in {"real": Choices(), "nominal": Choices(series=NOMINAL)}.items():
        fits = computed(estimate(study.models(choices)["table-6"])) if study.has(choices) else {}
        found[kind] = pd.Series({key: fit.params.get("short rate") for key, fit in fits.items()})
    slopes = pd.DataFrame(found, dtype=float).dropna()
    page.keep("short-rate", slopes)
    record = page.recorded("short-rate") if slopes.empty else None
    if not (slopes := slopes if record is None else record).empty:
        words = {kind: listing(map(number, column)) for kind, column in slopes.items()}
        page.say(
            f"""Table 6 prints {words["print"]} for the short-term rate.
            {"We find" if record is None else "AMECO of 2019 gives"} {words["real"]} with real
            rates, which the text names, and {words["nominal"]} with nominal ones."""
        )
