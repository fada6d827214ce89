"""The figures and sentences about the data and their break dates."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.data.countries import country_name
from debtbook.exhibits import GREY, INK, OURS, PRINTED, canvas, years
from debtbook.exhibits.report import PAPER_SOURCES
from debtbook.exhibits.words import markdown_text, number, percent
from debtbook.lesson import Lesson

from ..places import named
from . import printed
from .claims import gain_from_a_third
from .model import BREAKS, LEVEL, Chosen, Dates, Tests, rejected, with_two_breaks
from .phrases import of_the
from .sample import Study

PAPERS_WINDOW = slice(pd.Period("2007Q4"), pd.Period("2012Q1"))


def plot_debt(page: Lesson, study: Study) -> None:
    debt, crisis = study.debt, study.in_crisis
    rise, last = debt.loc[crisis[-1]] - debt.loc[crisis[0]], debt.iloc[-1]
    labelled = list(dict.fromkeys([last.idxmax(), rise.idxmax(), last.idxmin()]))
    time = years(debt.index)
    figure, ax = canvas(height=3.4)
    ax.axvspan(*years(crisis[[0, -1]]), color=GREY, alpha=0.15, linewidth=0)
    ax.plot(time, debt, color=GREY, linewidth=0.8)
    ax.plot(time, debt[labelled], color=OURS)
    for code in labelled:
        ax.text(time[-1], last[code], f" {country_name(code)}", color=OURS, va="center")
    ax.set(ylabel="Debt over GDP", ylim=(0, None), xlim=time[[0, -1]])
    ax.locator_params(axis="x", integer=True)
    page.plot(
        "debt",
        figure,
        title="Public debt" if study.outsiders else "Public debt in the euro area",
        caption=f"One line for each of {len(last)} countries. The band is the crisis window, "
        f"{crisis[0]} to {crisis[-1]}.",
        alt=f"Line chart of debt ratios from {debt.index[0]} to {debt.index[-1]}, with "
        f"{named(labelled)} marked.",
    )
    greek_fall = "GR" in debt and debt.GR.diff().get("2012Q1", 0) < -0.1
    page.say(
        f"""Debt ended the crisis window higher than it began in
        {of_the((rise > 0).sum(), len(rise))} countries. Lines that move together are what
        contagion would produce. A common recession would produce them too, and we have {len(debt)}
        quarters in which to tell one from the other.""",
        "Greece's sudden fall in 2012Q1 is no error: its bonds were restructured that March."
        * bool(greek_fall),
    )
    if "crisis" not in page.run.changed and crisis[-1] > PAPERS_WINDOW.stop:
        other = "`2007Q4,2012Q1`" if crisis[0] < PAPERS_WINDOW.stop else "quarters of your choice"
        page.say(
            f"""**The window runs to the end of the sample**, as the paper's does, so here "the
            crisis" lasts {len(crisis) // 4} years, and any rise in that time counts. To close it
            sooner, set `crisis` to {other}."""
        )


def sources(page: Lesson) -> None:
    page.say(
        f"This run uses {markdown_text(page.run.label)}." * (page.run.source not in PAPER_SOURCES),
        """The bundled series are Eurostat's, but at second hand: they are **model-transcribed**
        from a site that republishes them, so a digit may be wrong (see the
        [data sets](datasets.md)). They follow ESA 2010, which raised measured GDP and counted more
        public bodies as government. They are not seasonally adjusted, and the paper mentions no
        adjustment of its own."""
        * (page.run.base in PAPER_SOURCES),
    )


def levels(page: Lesson, debt: pd.DataFrame, tests: Chosen) -> None:
    revision = (debt.mean() - printed.table(1).Mean).abs().dropna()
    page.say(
        f"""Our means lie {number(revision.mean(), 3)} from the printed ones on average, and
        furthest for {named(revision.nlargest(2).index)}. The paper's test never rejects."""
        * page.run.replication,
        f"""At 5%, our test rejects a unit root for {of_the(len(rejected(tests)), len(tests))}
        countries.""",
    )


def unit_roots(page: Lesson, chosen: Chosen, select: str) -> None:
    papers_two = (printed.preferred() == "Two breaks").sum()
    page.say(
        "This run keeps the dates that fit best, not those of the smallest ratio."
        * (select == "fit"),
        f"""Our preferred test has two breaks for
        {of_the(len(with_two_breaks(chosen)), len(chosen))} countries, and rejects a unit root for
        {len(rejected(chosen)) or "none"}.""",
        f"""The paper's has two breaks for {papers_two}, and rejects everywhere. We look into that
        gap under "How close can we get?"."""
        * page.run.replication,
    )


def plot_null(
    page: Lesson, tests: Tests, chosen: Chosen, null: Mapping[int, est.LeeStrazicich]
) -> None:
    """The simulated distributions, and what they do to the verdicts."""
    bounds = {breaks: test.critical_values[LEVEL] for breaks, test in null.items()}
    figure, axes = canvas(1, 2, height=2.7, sharex=True, sharey=True)
    alarms = []
    for ax, (name, breaks) in zip(axes, BREAKS.items(), strict=True):
        walks = np.asarray(null[breaks].simulated)
        tabulated = np.median([three[name].critical_values[LEVEL] for three in tests.values()])
        alarms.append((walks < tabulated).mean())
        ax.hist(walks, 30, density=True, histtype="stepfilled", color=GREY, alpha=0.45)
        ax.axvline(tabulated, color=PRINTED, linestyle="--", label="Published 5% value")
        ax.axvline(bounds[breaks], color=OURS, label="Simulated 5% value")
        stats = [three[name].stat for three in tests.values()]
        ax.plot(stats, np.full(len(stats), 0.03), "|", color=INK, markersize=12, label="A country")
        ax.set(title=name, xlabel="Test statistic", yticks=[])
    figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    page.plot(
        "null",
        figure,
        title="What the search finds in pure random walks",
        caption=f"The grey shapes are a simulation: {len(walks):,} random walks of our sample's "
        "length, with no break. A statistic to the left of a line rejects. The published value "
        "varies a little with the dates, and the line is its median.",
        alt="Two histograms of simulated test statistics, for one break and for two, with the "
        "published and the simulated critical values and each country's statistic.",
    )
    left = rejected(chosen, bounds)
    page.say(
        f"""At a nominal 5%, the published values reject {percent(alarms[0])} of these random walks
        with one break and {percent(alarms[1])} with two. By the simulated values, a unit root is
        rejected for {of_the(len(left), len(chosen))} countries{f": {named(left)}" * bool(left)}."""
    )


def third_break(page: Lesson, chosen: Chosen, third: Chosen) -> None:
    two, better = with_two_breaks(chosen), gain_from_a_third(chosen, third)
    page.say(
        f"""Where two breaks fit best, a third raises the adjusted $R^2$ in
        {of_the(len(better), len(two))} {"cases" if two[1:] else "case"}."""
        if two
        else "Two breaks fit best in no country, so the question does not arise.",
        "In the paper it never does." * page.run.replication,
    )


def plot_trends(page: Lesson, study: Study, dates: Dates, indicator: pd.DataFrame) -> None:
    debt, time = study.debt, years(study.debt.index)
    theirs = printed.dates() if page.run.replication else {}
    across = min(len(dates), 4)
    down = -(-len(dates) // across)
    figure, axes = canvas(down, across, height=0.7 + 1.3 * down, squeeze=False)
    # Fixed margins: fitting so many panels automatically would double the time to draw them.
    figure.set_layout_engine(None)
    inch = 1 / figure.get_figheight()
    figure.subplots_adjust(0.05, 0.3 * inch, 0.98, 1 - 0.6 * inch, wspace=0.3, hspace=0.55)
    for spare in axes.flat[len(dates) :]:
        spare.remove()
    for ax, code in zip(axes.flat, debt, strict=False):
        trend, height = est.breaking_trend(debt[code], dates[code]), ax.get_xaxis_transform()
        ax.plot(time, debt[code], color=INK, linewidth=0.9, label="Debt over GDP")
        for _, line in trend.fitted.groupby(trend.regime):
            ax.plot(years(line.index), line, color=OURS, label="Our broken trend")
        shaded = {"color": OURS, "alpha": 0.15, "linewidth": 0, "label": "Indicator is 1"}
        ax.fill_between(time, 0, 1, where=indicator[code] == 1, transform=height, **shaded)
        if theirs:
            marks = years(theirs[code]) + 0.125
            ax.vlines(marks, 0, 1, PRINTED, "--", label="Printed break", lw=1.1, transform=height)
        ours = time[debt.index.isin(dates[code])] + 0.125
        ax.plot(ours, 0 * ours, "^", color=OURS, clip_on=False, label="Our break", transform=height)
        ax.set_title(country_name(code))
        ax.locator_params(nbins=3)
        ax.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
        ax.grid(False)
    handles, labels = ax.get_legend_handles_labels()
    key = dict(zip(labels, handles, strict=True))
    figure.legend(key.values(), key, loc="upper center", ncols=5)
    page.plot(
        "breaks",
        figure,
        title="Broken trends, and the indicator",
        caption="The breaks are those of the preferred test. Each panel has its own scale.",
        alt="A panel for each country, with its debt ratio, a trend in up to three pieces, the "
        "break dates and the quarters in which the indicator is 1.",
    )
    at_once = indicator.sum(axis=1)
    page.say(
        f"For {named(study.given_dates)} this run uses the dates that you gave."
        * bool(study.given_dates),
        f"""Look for the shading: it is all that step two learns from step one. At the peak, first
        reached in {at_once.idxmax()}, it covers {of_the(at_once.max(), len(dates))} countries.""",
    )
