"""The checks that the paper reports in words. None was used to choose the reconstruction."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import Check
from debtbook.exhibits.words import in_words, listing
from debtbook.lesson import Lesson

from . import claims, curves, fragility, readings
from .design import SIDES, Study, stacked
from .readings import ADF_LAGS, Version
from .views import views

ALL, NEARLY_ALL, MOST = 1, 0.75, 0.501
RUNS = ("Main run", "Reconstruction")
Statements = Iterator[tuple[str, Check]]


def share(outcomes: Iterable[bool], what: str, needed: float) -> Check:
    found = list(outcomes)
    return Check(bool(np.mean(found) >= needed), f"{sum(found)} of {len(found)} {what}.")


def positive(fit: est.MeanGroupResult, significant: bool) -> Check:
    holds = fit.params["b"] > 0 and (fit.pvalues["b"] < claims.LEVEL) == significant
    return Check(bool(holds), f"{claims.quoted(fit)}.")


def on_responses(version: Version) -> Statements:
    study, fits, unpooled = version.study, version.fits, version.responses(pooled=False)
    yield (
        "Hausman tests mostly favour pooling.",
        share(
            (not est.hausman(unpooled[c], fits[c]).rejects() for c in fits), "do not reject", MOST
        ),
    )

    def signs(splits: list[int], extra: pd.DataFrame | None = None) -> Check:
        kept = (
            version.response(study.euro, study.periods(year)[side], extra=extra).params["b"]
            * fits[f"EMU / {side}"].params["b"]
            > 0
            for year in splits
            for side in SIDES
        )
        return share(kept, "euro responses keep their sign", ALL)

    yield "Splits in 1994 and 1999 give much the same responses.", signs(study.other_splits)
    controls = stacked(**curves.controls(study))
    if controls.dropna().index.unique("country").size == len(study.source.countries):
        yield "Demand and costs change nothing of substance.", signs([study.split], controls)
    others = [code for code in study.groups["Non-EMU"] if code != "NO"]
    yield (
        "Without Norway, the later mean group response outside the euro is significant (note 17).",
        positive(version.response(others, study.periods()["after"], pooled=False), True),
    )
    yield (
        "The North's later mean group response is positive but insignificant (note 19).",
        positive(unpooled["North / after"], False),
    )
    yield (
        "From 1994 on, the North's pooled response is positive and significant (note 19).",
        positive(version.response(study.groups["North"], study.periods(1994)["after"]), True),
    )


def on_unit_roots(version: Version) -> Statements:
    study, ratios = version.study, version.tested
    whole, zivot = ratios.loc[study.periods()["whole"]], version.country_tests.zivot
    twice = (est.second_unit_root(whole[c], max_lags=ADF_LAGS).rejects(0.1) for c in whole)
    yield "One difference makes every ratio stationary.", share(twice, "reject at 10%", ALL)
    shifts = {c: est.clemente_montanes_reyes(whole[c], breaks=2, max_lags=4) for c in whole}
    agree = (test.rejects(0.1) == zivot[code].rejects(0.1) for code, test in shifts.items())
    yield (
        "Two shifts in the mean confirm the Zivot-Andrews tests (note 27).",
        share(agree, "decisions agree", NEARLY_ALL),
    )

    def as_told(code: str, year: int) -> bool:
        paths = (ratios.loc[study.periods(year)[side], code] for side in SIDES)
        before, after = (est.adf(path, max_lags=ADF_LAGS).rho for path in paths)
        return bool((after > before) == (code in study.groups["South with DE"]))

    splits = [study.split, *study.other_splits]
    yield (
        "At any split, persistence rises in the South and Germany, and falls elsewhere (note 28).",
        share((as_told(c, year) for c in study.euro for year in splits), "cases do", NEARLY_ALL),
    )
    early = [version.reversion(study.euro, study.periods(y)["before"]) for y in study.other_splits]
    yield (
        "With those other splits, the early unit root is not rejected (note 29).",
        share((not test.rejects() for test in early), "do not reject at 5%", ALL),
    )
    tests, equal = version.reversions(), fragility.with_equal_growth(study, version.b)
    same = (test.rejects() == tests[c].rejects() for c, test in version.reversions(equal).items())
    yield "Equal growth rates leave Table 3 as it is (note 30).", share(same, "decisions stay", ALL)


def outcomes(study: Study) -> pd.DataFrame:
    """A row for each statement: whether it holds in each run, and on what evidence."""
    columns: dict[str, object] = {}
    for run, version in zip(RUNS, (Version(study), readings.reconstruction(study)), strict=True):
        checks = dict([*on_responses(version), *on_unit_roots(version)])
        columns[run] = {statement: check.holds for statement, check in checks.items()}
        columns[f"{run}, evidence"] = {key: check.evidence for key, check in checks.items()}
    return pd.DataFrame(columns)


def show(page: Lesson, study: Study) -> None:
    if not page.run.replication:
        return
    found = views(page, "reported", outcomes(study) if study.source.quarterly else None)
    if found.absent:
        return

    def in_cells(rows: pd.DataFrame) -> pd.DataFrame:
        marks = rows[list(RUNS)].map({True: "✓ Yes. ", False: "✗ No. "}.get)
        cells = {run: marks[run] + rows[f"{run}, evidence"] for run in RUNS}
        table = pd.DataFrame(cells).rename_axis("The paper says").reset_index()
        return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="Row"))

    live, recorded = found.both(in_cells)
    page.frame(
        "reported",
        live,
        recorded=recorded,
        title="The checks that the paper reports in words",
        caption="Where the paper calls a result robust across many runs, we ask that three "
        "quarters of them agree. Responses are judged at 10%.",
    )
    main, best = (found.lead[run] for run in RUNS)

    def turning(rows: pd.Series) -> str:
        places = [f"{place}" for place, turns in enumerate(rows, start=1) if turns]
        return f"{in_words(len(places))} (row{'s' * (len(places) > 1)} {listing(places)})"

    won, lost = best & ~main, main & ~best
    page.say(
        found.source,
        f"Of these {in_words(len(main))} checks the main run passes {in_words(main.sum())}, and "
        f"the reconstruction {in_words(best.sum())}.",
        f"It gains {turning(won)}." * bool(won.any()),
        f"It loses {turning(lost)}, so it is not the whole story." * bool(lost.any()),
    )
