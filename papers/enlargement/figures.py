"""The currencies, and the paper's five figures with their statements."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from debtbook import estimators as est
from debtbook.exhibits import COLOURS, GREY, INK, OURS, PRINTED, Check, canvas, years
from debtbook.exhibits.words import listing, number
from debtbook.lesson import Lesson

from .samples import Study, System
from .tables import Fits, why_absent
from .terms import NAMES, NEW_MEMBERS, from_archive, named, title

DOMINANT = 0.5
DECOMPOSITIONS = {
    "nominal": "figure-1",
    "long_rate": "figure-2",
    "real": "figure-3",
    "gdp": "figure-4",
}
_ONLY_ESTIMATES = "The curves need the archive, so this page draws our recorded estimates."


def panels(codes: Sequence[str]) -> tuple[Figure, dict[str, Any]]:
    """A small panel for each country."""
    columns = min(len(codes), 3 if len(codes) in (5, 6, 9) else 4)
    rows = -(-len(codes) // columns)
    figure, grid = canvas(rows, columns, height=0.6 + 1.5 * rows, squeeze=False)
    for spare in grid.flat[len(codes) :]:
        spare.remove()
    axes = dict(zip(codes, grid.flat, strict=False))
    for code, ax in axes.items():
        ax.set_title(NAMES[code])
        ax.locator_params(nbins=4)
        ax.locator_params(axis="x", nbins=3, integer=True)
    return figure, axes


def currencies(page: Lesson, rates: pd.DataFrame) -> None:
    shown = rates.filter(NEW_MEMBERS).dropna(axis=1, how="all")
    figure, axes = panels(shown.columns)
    for code, ax in axes.items():
        ax.plot(years(shown.index), shown[code], linewidth=1.2)
    page.plot(
        "currencies",
        figure,
        title="The new members' currencies",
        caption="National currency per euro at the end of each month. A rise is a depreciation. "
        "Each panel has its own scale, and a line stops if the euro takes over.",
        alt=f"Line charts of the exchange rates of {named(shown)} against the euro.",
    )


def transitory_ratios(system: System, fit: est.GonzaloGrangerResult) -> pd.Series:
    return (fit.transitory.var() / system.frame.var()).sort_values()


def statements(
    system: System, fit: est.GonzaloGrangerResult, said: Sequence[str]
) -> dict[str, Check]:
    ratios, trends = transitory_ratios(system, fit), fit.trends.shape[1]
    dominated, stand_in = int((ratios < DOMINANT).sum()), bool(system.stand_in)
    counted = f"It dominates in {dominated} of {len(ratios)}; the number of trends is {trends}."
    order = listing(f"{code} {number(ratio, 3)}" for code, ratio in ratios.items())
    # The paper names a country for each trend, so its statements say nothing of another rank.
    can_count = system.has_subjects and (stand_in or trends == len(said))
    can_name = can_count and set(said) < set(ratios.index)
    are_least = set(said) == set(ratios.index[: len(said)])
    return {
        "count": Check(dominated == trends if can_count else None, counted, stand_in),
        "countries": Check(are_least if can_name else None, f"The ratios: {order}.", stand_in),
    }


def _parts(system: System, fit: est.GonzaloGrangerResult) -> Figure:
    parts = {"Series": system.frame, "Permanent": fit.permanent, "Transitory": fit.transitory}
    styles = [(GREY, 2.4, "-"), (OURS, 1.1, "-"), (PRINTED, 1.0, "--")]
    figure, axes = panels(system.frame.columns)
    for code, ax in axes.items():
        for part, (colour, width, dashes) in zip(parts.values(), styles, strict=True):
            centred = 100 * (part[code] - part[code].mean())
            ax.plot(years(part.index), centred, dashes, color=colour, linewidth=width)
    figure.legend(ax.lines, list(parts), loc="outside upper right", ncols=3)
    return figure


def _ratio_dots(ratios: pd.Series, said: Sequence[str]) -> Figure:
    figure, ax = canvas(width="half", height=0.9 + 0.22 * len(ratios))
    for at, (code, ratio) in enumerate(ratios.items()):
        ax.plot(ratio, -at, "o", color=OURS, fillstyle="full" if code in said else "none", ms=6)
    ax.axvline(DOMINANT, color=INK, linestyle="--", linewidth=1)
    ax.set_yticks(-np.arange(len(ratios)), [NAMES[code] for code in ratios.index])
    ax.set_xlabel("Transitory variance over total")
    ax.margins(0.08)
    return figure


def decomposition(
    page: Lesson, name: str, study: Study, fits: Fits, said: Mapping[str, Sequence[str]]
) -> None:
    """One of Figures 1 to 4. Without its series, the archive's variance ratios take its place."""
    key = DECOMPOSITIONS[name]
    if name in fits:
        system, fit = study.systems[name], fits[name]
        ratios = transitory_ratios(system, fit)
        page.keep(key, pd.DataFrame({"ratio": ratios, "stand_in": system.stand_in}).reset_index())
        caption = f"100 times the logarithm, each line less its mean, at rank {fit.rank}. "
        if ratios.max() > 2:
            caption += "Where the two parts mirror each other, the split is badly determined. "
        page.figure(
            key,
            _parts(system, fit),
            statements(system, fit, said[name]),
            caption=caption + system.stand_in,
            alt=f"{title(name)} of {named(system.frame)}, with permanent and transitory parts.",
        )
        return
    reason, record = why_absent(study, name, fits).reason, from_archive(page, key, None)
    checks = dict.fromkeys(["count", "countries"], Check(None, reason))
    if record is None:
        page.figure(key, None, checks, caption=reason)
        return
    page.figure(
        key,
        None,
        checks,
        recorded=_ratio_dots(record.ratio, said[name]),
        caption=f"{_ONLY_ESTIMATES} Left of the dashed line the permanent part dominates. Full "
        f"dots are the countries that the paper names. {''.join(record.stand_in.dropna()[:1])}",
        alt=f"Each country's transitory variance over its total, for {title(name).lower()}.",
    )


def _distance_bars(distances: pd.DataFrame) -> Figure:
    figure, ax = canvas(width="half", height=2.2)
    places = np.arange(len(distances))
    for shift, colour, (label, values) in zip(
        (-0.2, 0.2), (GREY, OURS), distances.items(), strict=True
    ):
        ax.bar(places + shift, values, 0.38, color=colour, label=label)
    ax.set_xticks(places, [NAMES[code] for code in distances.index])
    ax.set_title("Distance from German inflation, points")
    ax.margins(y=0.3)
    ax.legend(ncols=2, loc="upper center")
    return figure


def inflation(page: Lesson, study: Study, monthly: pd.DataFrame) -> None:
    """Figure 5."""
    system = study.systems.get("inflation")
    if system is None:
        reason, record = why_absent(study, "inflation").reason, from_archive(page, "figure-5", None)
        page.figure(
            "figure-5",
            None,
            {"converged": Check(None, reason)},
            recorded=None if record is None else _distance_bars(record),
            caption=reason if record is None else _ONLY_ESTIMATES,
            alt="Bars of each country's mean distance from German inflation, early and late.",
        )
        return
    yearly = 100 * monthly.rolling(12).sum().loc[system.frame.index, [*system.frame, "DE"]]
    gaps = yearly.drop(columns="DE").sub(yearly.DE, axis=0).abs().dropna()
    early, late = gaps.iloc[:24].mean(), gaps.iloc[-24:].mean()
    page.keep("figure-5", pd.DataFrame({"First two years": early, "Last two": late}).reset_index())
    moves = listing(f"{code} {number(early[code], 1)} to {number(late[code], 1)}" for code in gaps)
    check = Check(
        bool((late < early).all()) if system.has_subjects else None,
        f"The mean distance from Germany, in points, in the first and last two years: {moves}.",
        bool(system.stand_in),
    )
    figure, ax = canvas(width="half")
    for code, colour, dashes in zip(system.frame, COLOURS, ["-", "--", "-."], strict=False):
        ax.plot(years(yearly.index), yearly[code], dashes, color=colour, label=NAMES[code])
    ax.plot(years(yearly.index), yearly.DE, color=INK, linewidth=1, label="Germany")
    ax.locator_params(axis="x", nbins=5, integer=True)
    ax.legend()
    page.figure(
        "figure-5",
        figure,
        {"converged": check},
        caption="100 times the change in log prices over a year. The tests use monthly changes.",
        alt=f"Lines of yearly inflation in {named(yearly)}.",
    )
