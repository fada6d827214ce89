"""What this run has, and how to read each table, in words that follow the estimates."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits.words import count, in_words, listing, number, p_value
from debtbook.lesson import Lesson

from ..attempts import attempt, computed
from .inputs import EURO_ENTRY, Inputs
from .samples import Study
from .tables import Cells, Fits, Tests
from .terms import (
    LEVEL,
    MODEL_OF,
    MODELS,
    from_archive,
    in_text,
    longest_lag,
    named,
    printed,
    title,
)


def _holding(study: Study, name: str) -> str:
    if name not in study.systems:
        return "–"
    system = study.systems[name]
    periods, series = system.frame.shape
    return f"{'stand-in: ' * bool(system.stand_in)}{series} × {periods}"


def holdings(page: Lesson, study: Study, raw: Inputs) -> None:
    """What each system has in this run, and why any falls short."""
    rows = {
        title(name): {
            "The paper": f"{len(study.members(name))} × {study.specification.periods[name]}",
            "This run": _holding(study, name),
        }
        for name in study.found
    }
    table = pd.DataFrame.from_dict(rows, orient="index")
    record = from_archive(page, "systems", table.rename_axis("System"))
    if record is not None:
        table["The archive, recorded"] = record["This run"]
    caption = "Countries × periods. A dash marks a system that the data cannot give."
    page.frame("systems", table.rename_axis("System"), title="What we have", caption=caption)
    notes = [note for name in study.systems if (note := _departures(study, name, raw))]
    page.say("\n".join(f"- {note}" for note in notes))
    if page.run.replication and page.run.base == "bundled":
        page.say(
            """**This page was built on the bundled data, so its code runs on the nominal exchange
            rates alone.** They are enough for every method. The paper's tables open on our
            estimates recorded from the archive, which fill more of them; on the site, press *Both*
            to see this run's. Our sentences speak of this run, unless they name the archive."""
        )


def _departures(study: Study, name: str, raw: Inputs) -> str:
    system = study.systems[name]
    members, ends = study.members(name), system.frame.index[-1]
    lacking = [code for code in members if code not in [*system.frame, *system.fixed]]
    notes = []
    if not set(system.frame) <= set(members):
        notes.append(f"Too few of the paper's can be tested, so we take {named(system.frame)}.")
    elif lacking:
        notes.append(f"Without {named(lacking)}.")
    if system.fixed:
        notes.append(f"Left out as fixed: {named(system.fixed)}.")
    if ends < study.last.asfreq(ends.freq):
        cause = "the data of one country end"
        entries = [code for code in system.frame if EURO_ENTRY.get(code, [None])[0] == ends + 1]
        if name == "nominal" and entries:
            cause = f"the euro replaces the currency of {named(entries)}"
        next_yields = raw.yields.reindex([ends + 1]).filter(system.frame.columns)
        if name == "long_rate" and (next_yields <= 0).any(axis=None):
            cause = "a yield falls to zero or below, and has no logarithm"
        notes.append(f"The sample ends in {ends}, after which {cause}.")
    return f"**{title(name)}.** {' '.join(notes)}" if notes else ""


def unit_roots(page: Lesson, cells: Cells, tests: Tests, singles: Mapping[Any, pd.Series]) -> None:
    judged = {key: cell for key, cell in computed(cells).items() if not cell.stand_in}
    stars = printed(1, "significant")
    same = sum(cell.significant(LEVEL) == stars.loc[key] for key, cell in judged.items())
    kept = [singles[key] for key, test in computed(tests).items() if not test.rejects()]
    again = {
        at: attempt(est.second_unit_root, y, max_lags=longest_lag(y)) for at, y in enumerate(kept)
    }
    second = [test.rejects() for test in computed(again).values()]
    page.say(
        f"Stand-ins aside, this run takes the paper's decision in {same} of {len(judged)} cells."
        * page.run.replication,
        f"""A series with one unit root might have two. The same test on the first differences
        rejects a second for {sum(second)} of the {len(second)} series that keep the first."""
        * bool(second),
        "The paper rejects it for all of its own." * page.run.replication,
    )


def rank(page: Lesson, study: Study, test: est.JohansenResult) -> None:
    found, frame = test.rank(), study.systems["nominal"].frame
    page.say(
        f"""The first statistic is {number(test.trace[0])}, against a 5% critical value of
        {number(test.trace_critical_values[LEVEL][0])}. The tests stop at
        {count(found, "relation")}, which leaves {count(frame.shape[1] - found, "common trend")}
        among {in_words(frame.shape[1])} currencies.""",
        f"The paper finds one relation{' too' * (found == 1)}." * page.run.replication,
    )


def model(page: Lesson, study: Study, tests: est.DeterministicTestsResult) -> None:
    chosen, used = tests.deterministic(), study.systems["nominal"].options["deterministic"]
    pair = tests.table.loc[MODELS["0"], MODELS["1*"]]
    page.say(
        f"At 5% the procedure arrives at Model {MODEL_OF[chosen]}".replace("*", r"\*")
        + (", the one that we use." if chosen == used else ", but we keep the paper's choice."),
        f"The constant in the relation has {p_value(pair.pvalue)}.",
    )


def lags(page: Lesson, study: Study) -> None:
    system = study.systems["nominal"]
    frame, case = system.frame, system.options["deterministic"]
    search = attempt(est.lag_selection, frame, max_lags=13, deterministic=case)
    if not isinstance(search, est.LagSelectionResult):
        page.say("This sample is too short to test down from twelve lags.")
        return
    plain, corrected = (
        est.lag_tests(frame, max_diff_lags=12, deterministic=case, corrected=fix).diff_lags()
        for fix in (False, True)
    )
    page.say(
        f"""On the nominal rates, testing down from twelve stops at {plain}, or at {corrected} with
        a small-sample correction. Schwarz's criterion chooses {max(search.lags("sic") - 1, 0)}.
        With twelve lags each equation has {13 * frame.shape[1]} slopes for {len(frame) - 13}
        observations, and in a large system the plain test
        [rejects far too often](evidence.md).""",
        """So a short lag is the sensible choice, even if the stated procedure is unlikely to give
        it."""
        * (page.run.replication and plain != system.options["diff_lags"]),
    )


def ranks(page: Lesson, tests: Mapping[str, est.JohansenResult]) -> None:
    stationary = [in_text(name) for name, test in tests.items() if test.rank() == len(test.trace)]
    theirs = printed(2).drop(["k", "model"]).astype(float).rename(index=int)
    ours = est.trace_critical_values()
    gaps = pd.concat(theirs[f"critical {name}"] - ours[MODELS[name]] for name in ("0", "1*"))
    page.say(
        "A system's rank is the run of stars at the top of its column.",
        f"""For {listing(stationary)} we reject every null. That leaves no common trend at all: the
        test takes each series to be stationary."""
        * bool(stationary),
        f"""The printed critical values are those of
        [MacKinnon et al. (1999)](references.md#mackinnon1999). Ours come from an approximation
        that also gives p-values, and differ from them by at most {number(gaps.abs().max())}.""",
    )


def imposed(page: Lesson, study: Study, tests: Mapping[str, est.JohansenResult]) -> dict[str, int]:
    """The rank of each system that has both relations and trends, and so can be decomposed."""
    chosen = {
        name: int(study.specification["rank"][name]) if page.run.replication else test.rank()
        for name, test in tests.items()
        if name not in ("deficit", "debt")
    }
    page.say(
        "From here on we impose the paper's rank on each system, to compare like with like."
        if page.run.replication
        else """From here on each system has the rank that we found. With no relation, or with no
        trend, there is nothing to decompose."""
    )
    return {name: found for name, found in chosen.items() if 0 < found < len(tests[name].trace)}


def trends(page: Lesson, study: Study, fits: Fits) -> None:
    if not page.run.replication:
        return
    ours = None
    if study.is_direct("real") and "real" in fits:
        found = est.johansen(fits["real"].trends, **study.systems["real"].options).rank()
        ours = pd.DataFrame({"rank": [found]}, pd.Index(["real"], name="system"))
    record = from_archive(page, "real-trends", ours)
    known = record if ours is None else ours
    page.say(
        f"""Compare the printed {printed(5).nominal["5"]} here with {printed(2).nominal["5"]} there.
        The paper finds a relation among the trends in two systems, and these are the two in which
        it adds a lag.""",
        ""
        if known is None
        else f"""With the lags of Table 2, our trends of the real exchange rates have
        {count(known["rank"].iloc[0], "relation")}{" on the archive" * (ours is None)}.""",
    )
