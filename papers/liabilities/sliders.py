"""Sliders over runs of the model: by its lags, and by the end of its sample."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import GREY, INK, OURS, PRINTED, canvas, years
from debtbook.exhibits.words import number, p_value
from debtbook.lesson import Lesson

from . import printed
from .figures import trace_out
from .model import FIRST, LEVEL, TRANSITORY, identify, paths

SMALLEST_P = 1e-4
_DEBT_PANELS = {TRANSITORY: ("a passing boom", 10), FIRST: ("a lasting gain", 20)}


def pvalue_axis(ax: Any) -> None:
    ax.axhline(LEVEL, color=INK, linewidth=0.8, linestyle="--")
    ax.set(title="p-value of no cointegration", yscale="log")
    ax.yaxis.set_major_formatter("{x:g}")
    ax.minorticks_off()


def _slider(
    page: Lesson,
    name: str,
    runs: pd.DataFrame,
    fit: Callable[[Any], est.VECMResult],
    *,
    control: str,
    title: str,
    start: Any,
) -> None:
    figure, (left, *others) = canvas(1, 3, height=2.9)
    by_date = isinstance(runs.index, pd.PeriodIndex)
    positions = pd.Series(years(runs.index) if by_date else runs.index, runs.index)
    pvalues = runs["p-value"].clip(lower=SMALLEST_P)
    left.plot(positions, pvalues, color=GREY)
    pvalue_axis(left)
    left.set_xlabel(control)
    left.locator_params(axis="x", nbins=4 if by_date else 7, integer=True)
    for ax, (shock, (about, reach)) in zip(others, _DEBT_PANELS.items(), strict=True):
        trace_out(
            ax, paths(printed.shocks())[shock, "d"], color=PRINTED, linewidth=1, linestyle="--"
        )
        ax.axhline(0, color=INK, linewidth=0.6)
        ax.set(title=f"Liabilities after {about}", xlabel="Years after the shock")
        ax.set(xlim=(0, 10), ylim=(-reach, reach))

    def draw(choice: Any) -> str:
        responses, run = paths(identify(fit(choice))), runs.loc[choice]
        left.plot(positions[choice], pvalues[choice], "o", color=OURS, markersize=7)
        for ax, shock in zip(others, _DEBT_PANELS, strict=True):
            trace_out(ax, responses[shock, "d"], color=OURS)
        return (
            f"Rank {run['Rank']:.0f} ({p_value(run['p-value'])} for none), "
            f"β = (1, {number(run['β on z'])}, {number(run['β on d'], 3)}), "
            f"surplus t = {number(run['Surplus t'], 1)}."
        )

    page.explorer(
        name,
        figure,
        runs.index,
        draw,
        control=control,
        start=start,
        title=title,
        caption="Responses are in percent, with one relation imposed, and are cut off at the edge "
        "of the panel. The dashed responses are the paper's.",
        alt=f"The trace test's p-value by {control.lower()}, and two responses of liabilities.",
    )


def by_lags(page: Lesson, x: pd.DataFrame, runs: pd.DataFrame, lags: int) -> None:
    def fit(choice: int) -> est.VECMResult:
        return est.vecm(x, rank=1, diff_lags=int(choice) - 1)

    _slider(page, "lags", runs, fit, control="Lags", title="The result by lags", start=lags)


def by_end(page: Lesson, x: pd.DataFrame, runs: pd.DataFrame, lags: int) -> None:
    def fit(end: pd.Period) -> est.VECMResult:
        return est.vecm(x.loc[:end], rank=1, diff_lags=lags - 1)

    title = "The result as the sample grows"
    _slider(page, "moving-end", runs, fit, control="Last quarter", title=title, start=page.run.end)
