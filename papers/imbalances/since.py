"""The second period, as its end moves past the paper's."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from debtbook.exhibits import INK, OURS, PRINTED, Finding, canvas, years
from debtbook.exhibits.words import count, number
from debtbook.lesson import Lesson

from . import sound
from .claims import ONE_SIDED_5
from .design import PAPERS_END, QUARTERS, SHORTEST, Study
from .views import views


def to_date(study: Study) -> tuple[Study, list[slice]]:
    """The study on observed stocks to the last period, and its second period with each end.

    A run that itself goes past the paper's end stops where it was told to.
    """
    source, first = study.source, study.periods()["after"].start
    goes_on = study.end.year > PAPERS_END.year
    longest = "continued" if "continued" in source.stocks else source.newest
    stocks = study.stocks if study.stocks in (source.newest, "cumulated") else longest
    ratio = study.debt_ratio(stocks)
    known = ratio.index.intersection(source.net_exports.dropna().index)
    known = known[known.year <= source.stocks[stocks].index[-1].year + 1]
    last = study.end if goes_on else max(known[-1], study.end)
    ends = pd.period_range(first + SHORTEST[source.frequency] - 1, last)
    step = QUARTERS if source.quarterly else 1
    later = replace(study, end=last, stocks=stocks)
    return later, [slice(first, end) for end in ends[::-step][::-1]]


def findings(later: Study, drawn: sound.Bootstraps) -> dict[str, Finding]:
    found = sound.findings(later, drawn)
    if later.end.year > PAPERS_END.year:
        return found
    return dict.fromkeys(found, Finding(None, f"These data end in {later.end}."))


def show(page: Lesson, study: Study, path: pd.DataFrame) -> None:
    found = views(page, "path", path.set_axis(path.index.astype(str)))
    figure, recorded = found.both(partial(_draw, page))
    page.plot(
        "path",
        figure,
        recorded=recorded,
        title=f"The euro countries from {study.split} on, as the sample grows",
        caption="On the left, bars are the usual 95% intervals and a hollow mark is the second "
        "peak. On the right, a unit root is rejected at 5% below the line.",
        alt="The response and the panel unit-root statistic against the last period of the sample.",
    )
    rows = found.lead
    last = rows.iloc[-1]
    flips = int((np.sign(rows["response"]).diff().abs() > 0).sum())
    times = "twice" if flips == 2 else count(flips, "time")
    twins = (rows["response"] * rows["second peak"] < 0).sum()
    page.say(
        found.source,
        f"The response from {study.split} to {last.name} is {number(last.response, 3)}.",
        f"On the way there the estimate changes sign {times}." * (flips > 1),
        f"""At {twins} of the {len(rows)} ends the likelihood has a peak on each side of zero. The
        standard error measures the width of one peak and knows nothing of the other. The likelier
        lesson is that these countries do not share one response."""
        * bool(twins > 1),
        f"Up to {last.name}, $\\lambda$ is {number(last['lambda'])}, so",
        "the debt ratios do appear to revert."
        if last["lambda"] < -ONE_SIDED_5
        else "there is no evidence that the debt ratios revert.",
    )


def _draw(page: Lesson, path: pd.DataFrame) -> Figure:
    figure, (left, right) = canvas(1, 2, sharex=True)
    when = years([pd.Period(str(end)).asfreq("Q") for end in path.index])
    left.errorbar(when, path["response"], 1.96 * path["se"], fmt="o", color=OURS, linewidth=1)
    left.plot(when, path["second peak"], "o", color=OURS, fillstyle="none")
    right.plot(when, path["lambda"], marker="o", color=OURS, linewidth=1)
    for ax, title, mark, table, row in (
        (left, "Response of net exports", 0, "table-1", "response"),
        (right, "Breitung's λ", -ONE_SIDED_5, "table-3", "lambda"),
    ):
        ax.axhline(mark, color=INK, linewidth=0.8)
        ax.set(title=title, xlabel="End of the sample")
        ax.locator_params(axis="x", nbins=5, integer=True)
        if page.run.replication:
            printed = page.printed(table).loc[row, "EMU / after"]
            ax.plot(years([PAPERS_END]), printed, "D", color=PRINTED, label="The paper")
    if page.run.replication:
        right.legend()
    return figure
