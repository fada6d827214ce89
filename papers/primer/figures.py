"""The primer's figures and tables. All that they show is simulated."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.exhibits import COLOURS, INK, OURS, PRINTED, canvas
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

FEWEST_SAMPLES = 100
NORMAL_BOUND = -1.645


def samples(page: Lesson, draws: int) -> int:
    """The number of samples in each experiment."""
    if draws < FEWEST_SAMPLES:
        raise DebtbookError(
            f"draws={draws} is too few to measure a rate of 5%. Use {FEWEST_SAMPLES} or more."
        )
    return page.draws(draws, quick=400)


def memory(page: Lesson, paths: Mapping[float, np.ndarray], ratios: pd.DataFrame) -> None:
    """A slider over the roots, which head the columns of ``ratios``."""
    figure, (spread, examples) = canvas(1, 2)
    examples.set(title="Three of the samples", xlabel="period")
    spread.set(title="The t-ratio in all samples", xlabel="(estimate − ρ) / standard error")
    edges, grid = np.linspace(-5, 4, 37), np.linspace(-5, 4, 120)
    spread.plot(grid, np.exp(-(grid**2) / 2) / np.sqrt(2 * np.pi), color=INK, lw=1, label="normal")
    spread.axvline(NORMAL_BOUND, color=INK, ls="--", lw=1, zorder=3)
    spread.legend(loc="upper right")
    spread.set_yticks([])

    def draw(rho: float) -> str:
        for path, colour in zip(paths[rho].T, COLOURS[:3], strict=False):
            examples.plot(path, color=colour, lw=1.1)
        heights = np.histogram(ratios[rho], edges, density=True)[0]
        spread.stairs(heights, edges, fill=True, fc=OURS, alpha=0.6)
        return (
            f"The t-ratios average {number(ratios[rho].mean())}, and "
            f"{(ratios[rho] < NORMAL_BOUND).mean():.0%} of them fall below {NORMAL_BOUND}."
        )

    page.explorer(
        "memory",
        figure,
        paths,
        draw,
        control="The root ρ",
        title="The more persistent the series, the less normal the t-ratio",
        caption=f"Simulated: {len(ratios):,} samples of 100 periods, with the same shocks for "
        f"every ρ. The dashed line is at {NORMAL_BOUND}.",
        alt="A histogram of t-ratios with the normal curve, and three simulated paths. As the root "
        "nears one, the paths wander further and the histogram moves to the left of the curve.",
    )


def rates(page: Lesson, name: str, shares: pd.DataFrame, title: str, counted: str) -> None:
    caption = f"Simulated. Percent of samples {counted}."
    page.frame(name, 100 * shares, title=title, caption=caption, places=0)


def tied(page: Lesson, series: pd.DataFrame) -> None:
    figure, (left, right) = canvas(1, 2)
    left.plot(series.x, color=INK, lw=1.1, label="x")
    for name, colour, style in ("y", OURS, "-"), ("z", PRINTED, "--"):
        left.plot(series[name], style, color=colour, lw=1.1, label=name)
        right.plot(series[name] - series.x, style, color=colour, lw=1.1, label=f"{name} − x")
    for axes, title in (left, "Levels"), (right, "Gaps"):
        axes.set(title=title, xlabel="period")
        axes.legend(ncols=3, loc="lower right", bbox_to_anchor=(1, 0.97))
    page.plot(
        "tied",
        figure,
        title="All three series wander, but two of them wander together",
        caption="Simulated. y corrects its gap to x, and z does not.",
        alt="Three wandering series, of which y stays near x. The gap between y and x keeps "
        "crossing zero, while the gap between z and x is a random walk.",
    )


def relation(page: Lesson, fit: est.VECMResult, speed: float) -> None:
    columns = {
        "true β": [1.0, -1.0, 0.0],
        "estimated β": fit.beta.ec1[fit.alpha.index],
        "true α": [-speed, 0.0, 0.0],
        "estimated α": fit.alpha.ec1,
    }
    page.frame(
        "relation",
        pd.DataFrame(columns).rename_axis("series"),
        title="The long-run relation, and who restores it",
        caption="Simulated. The weight of y is set to 1.",
    )


def fan(page: Lesson, level: np.ndarray, seen: int, path: np.ndarray, bounds: np.ndarray) -> None:
    """The forecast made after ``seen`` periods, beside what then happened."""
    figure, axes = canvas(height=2.7)
    before, after = np.arange(seen - 40, seen), np.arange(seen, seen + len(path))
    axes.plot(before, level[before], color=INK, lw=1.1, label="seen")
    axes.plot(after, level[after], ":", color=INK, lw=1.1, label="hidden")
    axes.fill_between(after, *bounds.T, color=OURS, alpha=0.18, lw=0)
    axes.plot(after, path, color=OURS, label="forecast")
    axes.set_xlabel("period")
    axes.legend(ncols=3, loc="lower left", bbox_to_anchor=(0, 0.97))
    page.plot(
        "fan",
        figure,
        title="A forecast, and what happened",
        caption="Simulated. The 95% interval takes the estimated coefficients as true.",
        alt="A wandering series, continued by a forecast that flattens inside a widening band.",
    )
