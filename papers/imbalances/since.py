"""The second period, as its end moves past the paper's."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from debtbook.exhibits import INK, OURS, PRINTED, canvas, years
from debtbook.exhibits.words import count, number
from debtbook.lesson import Lesson

from .claims import ONE_SIDED_5
from .design import PAPERS_END, QUARTERS, SHORTEST, Study
from .views import views


def to_date(study: Study) -> tuple[pd.DataFrame, list[slice]]:
    """The debt ratio on observed stocks, and the second period with each end, a year apart.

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
    return ratio, [slice(first, end) for end in ends[::-step][::-1]]


def show(page: Lesson, study: Study, path: pd.DataFrame) -> None:
    found = views(page, "path", path.set_axis(path.index.astype(str)))
    figure, recorded = found.both(partial(_draw, page))
    page.plot(
        "path",
        figure,
        recorded=recorded,
        title=f"The euro countries from {study.split} on, as the sample grows",
        caption="On the left, bars are 95% intervals and a hollow mark is the likelihood's second "
        "peak. On the right, a unit root is rejected at 5% below the line.",
        alt="The response and the panel unit-root statistic against the last period of the sample.",
    )
    rows = found.lead
    last, ratio = rows.iloc[-1], rows["response"].iloc[-1] / rows["se"].iloc[-1]
    flips = int((np.sign(rows["response"]).diff().abs() > 0).sum())
    times = "twice" if flips == 2 else count(flips, "time")
    twins = (rows["response"] * rows["second peak"] < 0).sum()
    page.say(
        found.source,
        f"""The response from {study.split} to {last.name} is {number(last.response, 3)} (standard
        error {number(last.se, 3)}).""",
        "It is significantly negative." * bool(ratio < -1.96),
        "By Bohn's test, the euro countries' debts pass as sustainable over those years."
        if ratio > 1.96
        else "Bohn's test gives no assurance that the debts are sustainable.",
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
