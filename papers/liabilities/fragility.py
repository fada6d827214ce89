"""The headline under other starts, lags, vintages, specifications and intervals.

A frame of ``runs`` has a row for each, with the columns of the chapter's ``summarise``.
"""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from debtbook import estimators as est
from debtbook.exhibits import COLOURS, GREY, INK, OURS, canvas
from debtbook.exhibits.words import number, p_value
from debtbook.lesson import Lesson

from .accounts import Accounts, Builder, cumulated_deficit
from .figures import UNITS, shade, trace_out
from .model import CRITICAL_T, LEVEL, TRANSITORY, paths
from .sliders import SMALLEST_P, pvalue_axis

Summarise = Callable[..., Mapping[str, float]]
_INTERVALS = {"percentile": "Percentile", "hall": "Hall", "standard error": "Standard errors"}


def outcomes(runs: pd.DataFrame) -> dict[str, int]:
    one, significant = runs["Rank"] == 1, runs["Surplus t"] > CRITICAL_T
    return {
        "Runs": len(runs),
        "Some relation": int((runs["Rank"] > 0).sum()),
        "Exactly one": int(one.sum()),
        "Surplus": int((runs["Surplus t"] > 0).sum()),
        "Significant surplus": int(significant.sum()),
        "Both": int((one & significant).sum()),
    }


def specifications(
    build: Builder, summarise: Summarise, accounts: Accounts, sample: pd.Index
) -> pd.DataFrame:
    """Every combination of the choices. A ratio of liabilities to GDP needs no constant."""
    us = accounts.quarters
    ratio = cumulated_deficit(us.current_account, us.prices) / us.gdp
    options: dict[str, dict[str, Any]] = {
        "Liabilities": {"logarithm": {}, "ratio to GDP": {"d": ratio}},
        "Inventories": {"twice": True, "once": False},
        "Base year": {"1996": us, "the data's own": accounts.own_base},
        "Lags": {"two": 2, "three": 3, "four": 4},
        "Trend in the relation": {"no": "constant", "yes": "restricted trend"},
    }
    if accounts.own_base is None:
        options["Base year"] = {"the data's own": us}
    runs = {}
    for names in product(*options.values()):
        debt, twice, base, lags, case = (o[n] for o, n in zip(options.values(), names, strict=True))
        x = build(base, twice=twice).assign(**debt).loc[sample]
        runs[names] = summarise(x, lags, deterministic=case)
    return pd.DataFrame(runs).T.rename_axis(list(options))


def _scatter(ax: Any, runs: Any, **style: Any) -> None:
    ax.plot(np.maximum(runs["p-value"], SMALLEST_P), runs["Surplus t"], linestyle="none", **style)


def choices(
    page: Lesson, main: Mapping[str, float], grid: pd.DataFrame, without: pd.DataFrame
) -> None:
    """The grid of specifications, and the runs that each leave out a quarter."""
    figure, axes = canvas(1, 2, sharex=True, sharey=True, height=3.3)
    measures = grid.groupby("Liabilities", sort=False)
    for (name, runs), marker, colour in zip(measures, "o^", COLOURS, strict=False):
        _scatter(
            axes[0], runs, marker=marker, color=colour, alpha=0.75, label=f"Liabilities: {name}"
        )
    _scatter(axes[1], without, marker="o", alpha=0.4)
    titles = f"{len(grid)} specifications", f"Without each of {len(without)} quarters"
    for ax, title in zip(axes, titles, strict=True):
        _scatter(ax, main, marker="*", markersize=11, color=INK, label="Main run")
        ax.axvline(LEVEL, color=GREY, linestyle="--", linewidth=1)
        ax.axhline(CRITICAL_T, color=GREY, linestyle="--", linewidth=1)
        ax.axhline(0, color=INK, linewidth=0.6)
        ax.set(title=title, xscale="log", xlabel="p-value of no cointegration")
        ax.xaxis.set_major_formatter("{x:g}")
        ax.minorticks_off()
    axes[0].set_ylabel("Surplus t")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    page.plot(
        "fragility",
        figure,
        title="The relation and the surplus, under other choices",
        caption="The paper's result lies above and to the left of the dashed lines, which mark 5% "
        "significance. The p-values are asymptotic, and any below 0.0001 are drawn there.",
        alt="Two scatter plots of the surplus t-ratio against the p-value of the trace test.",
    )
    varied = [choice for choice in grid.index.names if len(grid.index.unique(choice)) > 1]
    by_choice = {
        (choice, name): outcomes(runs)
        for choice in varied
        for name, runs in grid.groupby(choice, sort=False)
    }
    page.frame(
        "choices",
        pd.DataFrame(by_choice).T,
        title="Which choices matter",
        caption="The number of specifications with each outcome, at the 5% level. The last column "
        "counts those with exactly one relation and a significant surplus.",
    )
    every, left_out, weakest = outcomes(grid), outcomes(without), without["p-value"].idxmax()
    page.say(
        f"""Of the {len(grid)} specifications, {every["Exactly one"]} find exactly one relation.
        With one imposed, a passing boom brings a surplus in {every["Surplus"]}. The paper's whole
        result, one relation and a significant surplus, appears in {every["Both"]}. Of the
        {len(without)} runs that leave out a quarter, {left_out["Some relation"]} find some
        relation and {left_out["Significant surplus"]} a significant surplus. The evidence for a
        relation is weakest without {weakest} ({p_value(without["p-value"][weakest])})."""
    )


def _revisions_figure(runs: pd.DataFrame) -> Figure:
    figure, (left, right) = canvas(1, 2, sharex=True, height=2.7)
    left.plot(runs["Vintage"], runs["Asymptotic"], "o-", label="Asymptotic")
    left.plot(runs["Vintage"], runs["Bartlett"], "s-", label="Bartlett")
    pvalue_axis(left)
    left.legend(loc="lower right")
    right.plot(runs["Vintage"], runs["β on z"], "o-")
    right.set_title("β on net output")
    right.locator_params(axis="x", nbins=5, integer=True)
    figure.supxlabel("The accounts as they stood in May of each year")
    return figure


def revisions(page: Lesson, by_vintage: Mapping[int, pd.DataFrame]) -> None:
    """The paper's sample in each vintage: computed on the archive, else from the record."""
    rows = []
    for year, x in by_vintage.items():
        tests = est.johansen(x)
        corrected = est.rank_test(tests, correction="bartlett").pvalues[0]
        rows.append([year, tests.trace_pvalues[0], corrected, est.vecm(x, rank=1).beta.ec1.z])
    live = pd.DataFrame(rows, columns=["Vintage", "Asymptotic", "Bartlett", "β on z"])
    page.keep("vintages", live)
    runs = live if rows else page.recorded("vintages")
    if runs is None or not page.run.replication:
        return
    figure = _revisions_figure(runs)
    page.plot(
        "vintages",
        figure if rows else None,
        recorded=None if rows else figure,
        title="The same forty years, as they were revised",
        caption="Only the national accounts change. Each series is scaled to its 1996 level in the "
        "first vintage, and the remainder in investment is that vintage's throughout.",
        alt="The trace test's p-value and a coefficient of the relation, by vintage of the data.",
    )
    first, last, lost = runs.iloc[0], runs.iloc[-1], runs["Vintage"][runs["Bartlett"] >= LEVEL]
    page.say(
        f"""No quarter is added, yet the corrected test goes from {p_value(first["Bartlett"])} in
        {first["Vintage"]:.0f} to {p_value(last["Bartlett"])} in {last["Vintage"]:.0f}, and
        $\\beta_z$ lies anywhere from {number(runs["β on z"].max())} to
        {number(runs["β on z"].min())}.""",
        f"It finds no relation in {len(lost)} of the {len(runs)} vintages, first in {lost.min()}."
        if len(lost)
        else "It finds a relation in every vintage.",
    )


def intervals(page: Lesson, shocks: est.ShocksResult, corrected: est.ShocksResult) -> None:
    figure, axes = canvas(2, 2, sharex=True, sharey=True, height=4.2)
    panels = {title: (shocks, method) for method, title in _INTERVALS.items()}
    panels["Bias-corrected"] = corrected, "percentile"
    key, below = (TRANSITORY, "d"), []
    for ax, (title, (drawn, method)) in zip(axes.flat, panels.items(), strict=True):
        shade(ax, bounds := drawn.responses.interval(method), key)
        trace_out(ax, paths(shocks)[key], color=OURS)
        trace_out(ax, 100 * drawn.responses.median[key], color=INK, linestyle=":")
        ax.axhline(0, color=INK, linewidth=0.6)
        ax.set(title=title, xlim=(0, 10))
        below.append((bounds[1][key].loc[:40] < 0).sum() or "none")
    figure.supxlabel("Years after the shock")
    page.plot(
        "intervals",
        figure,
        title="Four 95% intervals for the response of liabilities to a passing boom",
        caption=f"{UNITS}. The dotted line is the median of the draws.",
        alt="The same response of liabilities four times, each with a different shaded interval.",
    )
    page.say(
        f"The percentile interval lies wholly below zero in {below[0]} of the 41 quarters shown,",
        f"Hall's in {below[1]}, the third in {below[2]} and the bias-corrected one in {below[3]}.",
    )
