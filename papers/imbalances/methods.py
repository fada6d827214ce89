"""Pictures of the methods at work: the likelihood's hills, and a spline under three penalties."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import find_peaks

from debtbook import estimators as est
from debtbook.exhibits import GREY, INK, OURS, PRINTED, canvas
from debtbook.exhibits.words import count, number
from debtbook.lesson import Lesson

from .design import SIDES, Study
from .views import views

STYLES = {"before": {"color": GREY, "linestyle": "--"}, "after": {"color": OURS}}
POINTS = 121


def _draw_hill(ax: Any, heights: pd.Series, **style: Any) -> int:
    """A curve with a dot on each peak. Returns the number of peaks."""
    peaks = heights.iloc[find_peaks(heights)[0]]
    ax.plot(heights.index, heights, **style)
    ax.plot(peaks.index, peaks, "o", color=style["color"])
    return len(peaks)


def hills(page: Lesson, study: Study, by_country: pd.DataFrame) -> None:
    figure, (left, right) = canvas(1, 2, sharex=True)
    for code, heights in (by_country - by_country.max()).items():
        colour, dashes = (PRINTED, "--") if code in study.south else (OURS, "-")
        left.plot(heights.index, heights, color=colour, linestyle=dashes, lw=1)
    total = by_country.sum(axis=1)
    peaks = _draw_hill(right, total - total.max(), color=INK)
    left.set(title="Each country (South dashed)", ylabel="Log-likelihood below its top")
    right.set_title("Their sum")
    figure.supxlabel("Long-run response")
    page.plot(
        "hills-by-hand",
        figure,
        title=f"The likelihood from {study.split} on, by hand",
        caption=f"The euro countries, in the simplest model. In this range the sum has "
        f"{count(peaks, 'peak')}." + " These are the annual stand-in's." * bool(page.run.stand_in),
        alt="Each country's log-likelihood over the long-run response, and their sum.",
    )


def _halves(study: Study, response: Callable[..., est.PooledMeanGroupResult]) -> pd.DataFrame:
    """A column for each split and side: first the estimate, then the likelihood on a grid."""
    fits = {
        f"{year} {side}": response(study.euro, study.periods(year)[side])
        for year in filter(study.can_split, range(study.split - 7, study.split + 5))
        for side in SIDES
    }
    summits = pd.Series({key: fit.params["b"] for key, fit in fits.items()})
    low, high = min(summits.quantile(0.1), 0), max(summits.quantile(0.9), 0)
    grid = np.linspace(np.round(low - 0.07, 2), np.round(high + 0.05, 2), POINTS)
    heights = pd.DataFrame({key: fit.loglik_at(grid) - fit.loglik for key, fit in fits.items()})
    return pd.concat([summits.to_frame(np.nan).T, heights])


def by_split(page: Lesson, study: Study, response: Callable[..., Any]) -> None:
    found = views(page, "hills", _halves(study, response))
    summits, heights = found.lead.iloc[0], found.lead.iloc[1:]
    figure, ax = canvas()
    ax.axvline(0, color=INK, linewidth=0.8)
    ax.set(xlabel="Long-run response", ylabel="Log-likelihood below its top", ylim=(-16, 1))
    ax.set_xlim(heights.index[0], heights.index[-1])
    for side, style in STYLES.items():
        ax.plot([], [], label=f"{side.capitalize()} the split", **style)
    figure.legend(loc="outside upper left", ncols=2)

    def draw(year: int) -> str:
        for side, style in STYLES.items():
            _draw_hill(ax, heights[f"{year} {side}"], **style)
        before, after = (number(summits[f"{year} {side}"], 3) for side in SIDES)
        return f"The response is {before} before {year}, and {after} from then on."

    page.explorer(
        "hills",
        figure,
        sorted({int(key.split()[0]) for key in heights}),
        draw,
        control="First year of the second period",
        start=study.split,
        title="The likelihood of the euro countries' response",
        caption=f"{found.source.strip('*')} Dots mark peaks. The usual standard error measures "
        "only how sharp the highest is.".strip(),
        alt="Two likelihood curves over the long-run response, one for each side of the split.",
    )


def penalties(
    page: Lesson, z: np.ndarray, truth: np.ndarray, curves: Mapping[str, np.ndarray]
) -> None:
    figure, axes = canvas(1, len(curves), sharey=True, height=2.4)
    for ax, (name, curve) in zip(axes, curves.items(), strict=True):
        ax.plot(z, truth, "--", color=GREY)
        ax.plot(z, curve)
        ax.set(title=name, xlabel="z")
    axes[0].set_ylabel("Coefficient")
    page.plot(
        "penalties",
        figure,
        title="A spline under three penalties",
        caption="Simulated data. The dashed line is the true coefficient.",
        alt="Three fitted curves beside the truth: a wiggly one, a close one and a straight line.",
    )
