"""How much the nominal rates' rank owes to one value, one month, one currency or one model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import INK, OURS, PRINTED, canvas, years
from debtbook.exhibits.words import count, in_words, listing, number, percent
from debtbook.lesson import Lesson

from ..attempts import computed
from .samples import System
from .terms import LEVEL, MODELS, NAMES, named

Influence = Mapping[str, est.RankInfluenceResult]


@dataclass(frozen=True, eq=False)
class Suspect:
    """The value that adds most to the trace statistic, and the series without it."""

    system: System
    month: pd.Period
    country: str
    mended: pd.DataFrame

    def test(self, frame: pd.DataFrame) -> est.JohansenResult:
        return est.johansen(frame, **self.system.options)

    @property
    def bound(self) -> float:
        return float(self.test(self.mended).trace_critical_values[LEVEL][0])

    @property
    def is_decisive(self) -> bool:
        return self.test(self.system.frame).rank() > self.test(self.mended).rank() == 0


def show(page: Lesson, influence: Influence, suspect: Suspect) -> None:
    """The figure of the test with one thing left out, which is also the cover."""
    by_value, by_period = (influence[by].table["trace"] for by in ("value", "period"))
    lowest, bound = (years([suspect.month])[0], by_value.min()), suspect.bound

    def dots(ax: Any, traces: pd.Series, title: str) -> None:
        ax.plot(years(traces.index.get_level_values("period")), traces, ".", ms=3, color=OURS)
        ax.axhline(bound, color=INK, linestyle="--", linewidth=1)
        ax.set_title(title)
        ax.margins(y=0.14)
        ax.locator_params(nbins=5, integer=True)

    (figure, (left, right)), (cover, small) = canvas(1, 2, sharey=True), canvas(width="cover")
    label = f"{NAMES[suspect.country]}, {suspect.month}"
    for ax, title in ((left, "One value replaced"), (small, "The trace test without each value")):
        dots(ax, by_value, title)
        ax.plot(*lowest, "o", color=PRINTED)
        ax.annotate(label, lowest, (7, -3), textcoords="offset points")
    dots(right, by_period, "One month left out")
    left.set_ylabel("Trace statistic for rank 0")
    alt = (
        f"The trace statistic with each value replaced in turn. It is lowest, at {lowest[1]:.0f}, "
        f"for {label}; the critical value is {bound:.0f}."
    )
    page.cover(cover, alt=alt)
    caption = (
        "Each dot is one run of the test. Below the dashed 5% value it finds no cointegration."
    )
    page.plot(
        "influence", figure, title="The test with one thing left out", caption=caption, alt=alt
    )
    _one_value(page, influence["value"], suspect)
    _months_and_currencies(page, influence, suspect)


def _one_value(page: Lesson, found: est.RankInfluenceResult, suspect: Suspect) -> None:
    traces, decisive = found.table["trace"], len(found.decisive)
    changes = suspect.system.frame[suspect.country].diff()
    there, back = np.expm1(changes[[suspect.month, suspect.month + 1]])
    if decisive == 1 and suspect.is_decisive:
        verdict = f"**Replace this one value of {len(traces)}, and the test finds no relation.**"
    elif decisive:
        verdict = f"In all, {count(decisive, 'value')} would change the rank if replaced alone."
    else:
        verdict = "No single value changes the rank."
    page.say(
        f"""The value that adds most to the statistic is that of {named([suspect.country])} in
        {suspect.month.strftime("%B %Y")}. The rate moves by {percent(there, 1)} in that month and
        by {percent(back, 1)} in the next, where its median move is
        {percent(changes.abs().median(), 1)}. With it replaced, the statistic goes from
        {number(found.stat, 1)} to {number(traces.min(), 1)}; no other value takes it below
        {number(traces.nsmallest(2).iloc[-1], 1)}.""",
        verdict,
    )


def _months_and_currencies(page: Lesson, influence: Influence, suspect: Suspect) -> None:
    months, series = influence["period"], influence["series"]
    worst, when = months.table["trace"].idxmin(), sorted(set(months.decisive.index.year))
    currencies = named(code for code in suspect.system.frame if code in series.decisive.index)
    page.say(
        f"""Leaving out a month is a blunter tool, since it removes
        {in_words(suspect.system.options["diff_lags"] + 2)} equations for every currency.""",
        f"It changes the rank for {count(len(months.decisive), 'month')}, in {listing(when)}."
        if when
        else "It never changes the rank.",
        f"""The statistic falls furthest, to {number(months.table["trace"].min(), 1)}, without
        {worst.strftime("%B %Y")}.""",
        "So the result has other props than the one value."
        * (suspect.is_decisive and len(when) > 1),
        f"The rank also changes without the currency of {currencies.replace(' and ', ' or ')}."
        if len(series.decisive)
        else "No one currency changes the rank by its absence.",
    )


def slider(page: Lesson, suspect: Suspect) -> None:
    month, country, mended = suspect.month, suspect.country, suspect.mended
    spike = suspect.system.frame - mended
    resized = {f"{size}%": mended + spike * size / 100 for size in range(0, 151, 10)}
    tests = {label: suspect.test(frame) for label, frame in resized.items()}
    figure, (left, right) = canvas(1, 2)
    nearby = np.exp(mended.loc[month - 18 : month + 18, country])
    left.plot(years(nearby.index), nearby.mask(nearby.index == month), color=OURS)
    left.set_title(f"{NAMES[country]}: currency per euro")
    left.locator_params(axis="x", integer=True)
    right.plot(range(0, 151, 10), [test.trace[0] for test in tests.values()], color=OURS)
    right.axhline(suspect.bound, color=INK, linestyle="--", linewidth=1)
    right.set(
        title="Trace statistic for rank 0", xlabel="The spike, in percent of the recorded one"
    )

    def draw(choice: str) -> str:
        three, test = np.exp(resized[choice].loc[month - 1 : month + 1, country]), tests[choice]
        left.plot(years(three.index), three, "-o", color=PRINTED, markevery=[1])
        right.plot(int(choice[:-1]), test.trace[0], "o", color=PRINTED)
        return (
            f"At a rate of {three[month]:.4g} the statistic is {test.trace[0]:.1f}, "
            f"and the tests choose rank {test.rank()}."
        )

    page.explorer(
        "spike",
        figure,
        resized,
        draw,
        control="Size of the spike",
        start="100%",
        title="One value and the trace test",
        caption="At 0% the value lies midway between its neighbours, and at 100% it is as "
        "recorded. The dashed line is the 5% critical value.",
        alt=f"The rate of {named([country])} around {month}, and the trace statistic as it moves.",
    )


def specifications(
    page: Lesson, grid: Mapping[tuple[str, int, str], Any], suspect: Suspect
) -> None:
    ranks = pd.Series({key: test.rank() for key, test in computed(grid).items()}, dtype="Int64")
    table = ranks.unstack().reindex(columns=list(MODELS)).add_prefix("Model ")
    page.frame(
        "specifications",
        table.rename(index="k = {}".format, level=1),
        title="The rank of the nominal system",
        caption="Chosen by the trace test at 5%.",
        places=0,
    )
    recorded, mended = (ranks[label] > 0 for label in ranks.index.unique(0))
    always = mended.groupby(level=0).all()
    lags = listing(always.index[always]).replace(" and ", " or ")
    page.say(
        f"""The data as recorded show some cointegration in {recorded.sum() or "none"} of
        {len(recorded)} specifications. With the one value replaced, they show it in
        {mended.sum() or "none"}.""",
        """The usual robustness table, the upper half, would have raised no doubt: every entry in
        it shares the same data."""
        * bool(recorded.all() and suspect.is_decisive),
        f"""But the lower half does not settle the matter either, since a relation returns in every
        model when $k$ is {lags}."""
        * bool(always.any() and suspect.is_decisive),
    )
