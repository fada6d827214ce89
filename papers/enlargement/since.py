"""The currencies' fates, and the systems after the sample ends."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import COLOURS, GREY, INK, canvas, years
from debtbook.exhibits.words import count, listing, percent
from debtbook.lesson import Lesson

from ..attempts import attempt, computed
from .influence import Suspect
from .inputs import EURO_ENTRY, Inputs, direct_quotations
from .samples import FEWEST_MONTHS, Study, System, unbroken
from .terms import NAMES, NEW_MEMBERS, from_archive, named, title

NOMINAL, MENDED, REMAINING = (
    title("nominal"),
    "Nominal, one value replaced",
    "Currencies that remain",
)


def fates(page: Lesson, study: Study, raw: Inputs, rates: pd.DataFrame) -> None:
    rows = {}
    quoted = direct_quotations(raw, rates)[list(study.countries)].filter(NEW_MEMBERS)
    for code, values in quoted.dropna(axis=1, how="all").items():
        rate = values.dropna()
        steady = rate.index[rate[::-1].eq(rate.iloc[-1]).cummin()[::-1]]
        rows[NAMES[code]] = {
            "Last rate": rate.index[-1],
            "Unchanged since": steady[0] if len(steady) >= 12 else None,
            "Euro from": EURO_ENTRY[code][0] if code in EURO_ENTRY else "kept its currency",
        }
    page.frame(
        "fates",
        pd.DataFrame(rows).T.rename_axis("Country"),
        title="The currencies' fates",
        caption="The middle column marks a direct quotation that never moves again, for a year or "
        "more.",
    )
    gaps = np.log(raw.per_dollar.mul(raw.dollars_per_euro, axis=0) / raw.per_euro).abs()
    gaps = gaps[study.systems["nominal"].frame.columns].loc[study.first :].dropna(how="all")
    if len(gaps):
        page.say(
            f"""The nominal rates switch to direct quotations after {gaps.index[-1]}; in that month
            the two sources differ by at most {percent(gaps.iloc[-1].max(), 1)}.""",
            f"""Before that, the Estonian kroon is fixed to the euro, yet its rate through the
            dollar strays from the peg by up to {percent(gaps.EE.max(), 1)}. Those moves come from
            the two dollar quotations, and not from Estonia."""
            if "EE" in gaps
            else "",
        )


def onward(study: Study, suspect: Suspect) -> dict[str, System]:
    """Each monthly system for as long as its series last, and two that the paper lacks."""
    found = {}
    for name in ("nominal", "real", "inflation"):
        if system := study.systems.get(name):
            longer = study.series[name].loc[system.frame.index[0] :, system.frame.columns]
            found[title(name)] = replace(system, frame=longer[longer.notna().all(axis=1).cummin()])
    nominal = found[NOMINAL]
    found[MENDED] = replace(nominal, frame=suspect.mended.combine_first(nominal.frame))
    floating = [code for code in study.countries if code not in EURO_ENTRY]
    remaining = study.series["nominal"].loc[study.first :, floating].dropna(axis=1, how="all")
    if remaining.shape[1] > 1 and set(remaining) != set(nominal.frame):
        found[REMAINING] = System(unbroken(remaining), nominal.options)
    return found


def _figure(page: Lesson, paths: Mapping[str, pd.Series], last: pd.Period) -> None:
    sides = [[name for name in paths if (name in (NOMINAL, MENDED)) == side] for side in (1, 0)]
    if not (sides := [names for names in sides if names]):
        return
    figure, grid = canvas(1, len(sides), height=3.4, squeeze=False)
    for ax, names in zip(grid.flat, sides, strict=True):
        for name, colour, dashes in zip(names, COLOURS, ["-", "--", ":"], strict=False):
            ax.plot(years(paths[name].index), paths[name], dashes, color=colour, label=name)
        ax.axhline(1, color=INK, linewidth=1)
        if max(paths[name].max() for name in names) > 4:
            ax.set_yscale("log", base=2)
            ax.yaxis.set_major_formatter("{x:g}")
        if paths[name].index[0] <= last <= paths[name].index[-1]:
            ax.axvline(years([last])[0], color=GREY, linewidth=1)
        ax.set_xlabel("Last month of the sample")
        ax.locator_params(axis="x", nbins=5, integer=True)
        ax.legend(loc="lower left", bbox_to_anchor=(0, 1))
    grid[0, 0].set_ylabel("Trace statistic over its 5% value")
    page.plot(
        "since",
        figure,
        title="The test for no cointegration as the sample grows",
        caption="Above one, the test finds a relation. A vertical line marks the end of this run.",
        alt=f"The scaled trace statistic by the sample's end, for {listing(paths).lower()}.",
    )


def show(
    page: Lesson, study: Study, systems: Mapping[str, System], paths: Mapping[str, Any]
) -> None:
    """``paths`` has each system's trace statistics over their 5% values, by the sample's end."""
    paths = computed(paths)
    _figure(page, {name: path[0] for name, path in paths.items() if len(path) > 1}, study.last)
    ranks = {name: (path > 1).cummin(axis=1).sum(axis=1) for name, path in paths.items()}
    rows = {
        name: {
            "Series": paths[name].shape[1],
            f"Rank to {study.last}": path.get(study.last, np.nan),
        }
        | {"Last month": str(path.index[-1]), "Rank to then": path.iloc[-1]}
        for name, path in ranks.items()
    }
    table = pd.DataFrame.from_dict(rows, orient="index").dropna(axis=1, how="all")
    page.frame(
        "ranks-since",
        table := table.rename_axis("System"),
        title="The rank as far as the series go",
        caption="Each system keeps its first month, its lags and its model.",
        places=0,
        recorded=from_archive(page, "ranks-since", table),
    )
    later = {name: path[path.index > study.last] for name, path in ranks.items()}
    if len(kept := later.get(NOMINAL, [])) > 1 and MENDED in later:
        page.say(
            f"""The nominal system can be followed to {later[NOMINAL].index[-1]}. The tests find
            some relation at {(later[NOMINAL] > 0).sum() or "none"} of the {len(kept)} later
            endings. With the one value replaced, they find it at
            {(later[MENDED] > 0).sum() or "none"}."""
        )
    if REMAINING in ranks:
        _remaining(page, study, systems[REMAINING], int(ranks[REMAINING].iloc[-1]))


def _remaining(page: Lesson, study: Study, system: System, rank: int) -> None:
    frame, after = system.frame, system.frame.loc[study.last + 1 :]
    fresh = attempt(est.johansen, after, **system.options) if len(after) >= FEWEST_MONTHS else None
    stationary = [code for code in frame if est.adf(frame[code], max_lags=12).rejects()]
    dropped = [code for code in frame if code not in study.members("nominal")]
    page.say(
        f"""The currencies that remain are those of {named(frame)}. To
        {frame.index[-1]} they show {count(rank, "relation")}.""",
        f"The months from {after.index[0]}, taken alone, show {count(fresh.rank(), 'relation')}."
        if isinstance(fresh, est.JohansenResult)
        else "",
        f"""Mind that the paper left out {named(dropped)} as stationary,
        and that a stationary series counts as a relation by itself. On this sample the ADF test
        rejects a unit root for {named(stationary)}."""
        * bool(dropped),
    )
