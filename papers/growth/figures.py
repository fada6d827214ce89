"""The data, the search for a threshold, and the lines that a fit implies."""

from typing import Any

import numpy as np
import pandas as pd

from debtbook.data.countries import country_name
from debtbook.exhibits import COLOURS, GREY, INK, OURS, PRINTED, NotComputed, canvas
from debtbook.exhibits.words import in_words, number, percent
from debtbook.lesson import Lesson

from . import printed, remarks
from .models import Fit, Model, attempt, debt_slopes, place, span
from .sample import complete

STOPS = 25


def _mark_papers(ax: Any) -> None:
    ax.axvline(100 * printed.threshold(), color=PRINTED, linestyle="--", linewidth=1.2)


def debt_and_growth(page: Lesson, rows: pd.DataFrame) -> None:
    points = 100 * complete(rows)[["debt", "growth"]]
    spread = points.debt.groupby(level="country").agg(["mean", "min", "max"]).sort_values("mean")
    figure, (left, right) = canvas(1, 2, height=max(3.2, 0.17 * len(spread)), sharex=True)
    rank = spread.index.get_indexer(points.index.get_level_values("country"))
    left.plot(points.debt, rank, "o", alpha=0.45, markeredgewidth=0)
    left.set_yticks(range(len(spread)), map(country_name, spread.index))
    left.set_title("Each country's years")
    right.plot(points.debt, points.growth, "o", alpha=0.45, markeredgewidth=0)
    right.set_title("Growth in the next year, %")
    for ax in (left, right):
        _mark_papers(ax)
        ax.set_xlabel("Debt, % of GDP")
    page.plot(
        "debt-and-growth",
        figure,
        title="Who had how much debt, and how fast they grew",
        caption=f"One dot for each country and year, {page.run.start} to {page.run.end}. The "
        "dashed line is the paper's threshold.",
        alt="Dot plots of last year's debt ratio by country, and of growth against that ratio.",
    )
    cut = 100 * printed.threshold()
    crossing = int(((spread["min"] <= cut) & (spread["max"] > cut)).sum())
    page.say(
        f"""Of the {in_words(len(spread))} countries, {in_words(crossing) if crossing else "none"}
        {"are" if crossing > 1 else "is"} ever seen on both sides of the dashed line."""
    )


def _cloud(ax: Any, fit: Fit, rows: pd.DataFrame) -> pd.Series:
    """Draw growth net of all but debt, and return the debt ratios."""
    debt = rows.debt.reindex(fit.residuals.index)
    net = fit.residuals + fit.regime_effect - fit.regime_effect.mean()
    ax.plot(100 * debt, 100 * net, ".", color=GREY, alpha=0.55, markeredgewidth=0, markersize=6)
    ax.set(xlabel="Last year's debt, % of GDP", title="Growth less controls and country effects, %")
    return debt


def _lines(ax: Any, debt: pd.Series, cut: float, slopes: Any, kink: bool, **style: Any) -> None:
    """The two regimes' lines, placed so that they average zero over the sample."""
    low, high = slopes

    def effect(ratio: Any) -> Any:
        return np.where(ratio <= cut, low * ratio, high * ratio + kink * (low - high) * cut)

    ends = np.array([debt.min(), cut, np.nan, cut + 1e-9, debt.max()])
    ax.plot(100 * ends, 100 * (effect(ends) - effect(debt).mean()), linewidth=2.2, **style)


def _profile(ax: Any, fit: Fit) -> pd.Series:
    profile = fit.likelihood_ratio()
    ax.plot(100 * profile.index, profile, drawstyle="steps-post", linewidth=1.2)
    _mark_papers(ax)
    ax.set(xlabel="Candidate threshold, % of GDP", title="Likelihood ratio")
    return profile


def search(page: Lesson, fit: Fit, model: Model, rows: pd.DataFrame) -> None:
    """A slider over the candidates."""
    figure, (left, right) = canvas(1, 2, height=3.2)
    profile, bar, debt = _profile(left, fit), fit.critical_value(), _cloud(right, fit, rows)
    inside = profile <= bar
    left.fill_between(
        100 * profile.index, profile, bar, where=inside, step="post", alpha=0.25, lw=0
    )
    left.axhline(bar, color=GREY, linewidth=1)
    spaced = profile.index[np.linspace(0, len(profile) - 1, STOPS).astype(int)]
    stops = {percent(cut, 1): cut for cut in sorted([*spaced, *fit.thresholds])}
    stops[place(fit)] = fit.thresholds[0]

    def draw(label: str) -> str:
        cut = stops[label]
        low, high = slopes = debt_slopes(model(panel=rows, at=[cut]))
        left.plot(100 * cut, profile[cut], "o", color=INK, markersize=7, clip_on=False)
        _lines(right, debt, cut, slopes, False, color=OURS)
        return (
            f"The slopes are {number(low, 3)} and {number(high, 3)}. The ratio is "
            f"{number(profile[cut], 1)}, {'inside' if inside[cut] else 'outside'} the set."
        )

    page.explorer(
        "search",
        figure,
        stops,
        draw,
        control="Threshold",
        start=place(fit),
        title="The search for the threshold",
        caption="Left: the shaded candidates are the 95% confidence set, and the dashed line is "
        "the paper's estimate. Right: the lines fitted at the chosen candidate. The dots are "
        "those of the best fit, and stay put.",
        alt="The likelihood ratio of each candidate threshold, beside the two fitted lines.",
    )
    pieces = len(fit.confidence_set())
    page.say(
        f"""The best candidate is {place(fit)}. The confidence set lies
        {span(*fit.confidence_interval())}{f", in {in_words(pieces)} pieces" * (pieces > 1)}."""
    )


def trimming(page: Lesson, by_trim: pd.DataFrame, widest: Fit, fit: Fit, trim: float) -> None:
    """The whole profile with the part that the run searches, and the threshold by trimming."""
    figure, (left, right) = canvas(1, 2, height=3.2)
    _profile(left, widest)
    searched = 100 * fit.likelihood_ratio().index[[0, -1]]
    left.axvspan(*searched, color=GREY, alpha=0.15, lw=0)
    right.axhline(100 * printed.threshold(), color=PRINTED, linestyle="--", linewidth=1.2)
    found = by_trim[["threshold"]].rename_axis("trim").reset_index()
    page.keep("trimming", found)
    record = page.recorded("trimming") if page.run.replication else None
    right.plot(100 * found.trim, 100 * found.threshold, "o", color=OURS, label="This run")
    if record is not None:
        style = {"color": COLOURS[2], "label": "AMECO of 2019, recorded"}
        right.plot(100 * record.trim, 100 * record.threshold, "x", **style)
        right.legend(loc="lower right")
    right.set(xlabel="Trimmed from each end, %", title="Estimated threshold, % of GDP")
    right.set_ylim(0, 1.1 * right.get_ylim()[1])
    page.plot(
        "trimming",
        figure,
        title="What trimming hides",
        caption=f"Left: the profile with {percent(by_trim.index[0])} trimmed. A search that trims "
        f"{percent(trim)} sees only the shaded part. The dashed lines are the paper's threshold.",
        alt="The likelihood ratio over nearly all candidates, and the best one by trimming.",
    )
    page.say(remarks.trimming(found), "" if record is None else remarks.trimming(record, True))


def cliff(page: Lesson, fit: Fit, model: Model) -> None:
    """The printed slopes drawn through our data."""
    if not page.run.replication:
        return
    cut, slopes = printed.threshold(), printed.table("table-1").static[debt_slopes(fit).index]
    figure, ax = canvas(height=3.4)
    debt = _cloud(ax, fit, model.keywords["panel"])
    _lines(ax, debt, cut, slopes, False, color=PRINTED, linestyle="--", label="The printed slopes")
    _lines(ax, debt, fit.thresholds[0], debt_slopes(fit), False, color=OURS, label="Our estimate")
    if not isinstance(bent := attempt(model, form="kink"), NotComputed):
        style = {"color": COLOURS[2], "linestyle": ":", "label": "Ours, with lines that must meet"}
        _lines(ax, debt, bent.thresholds[0], debt_slopes(bent), True, **style)
    figure.legend(loc="outside lower center", ncols=3)
    page.plot(
        "cliff",
        figure,
        title="What the slopes imply",
        caption="The static model. Each relation is placed so that it averages zero.",
        alt="Growth against debt, with the broken lines that the printed and our estimates imply.",
    )
    if isinstance(imposed := attempt(model, at=[cut]), NotComputed):
        return
    theirs, (ours, se) = 100 * (slopes.iloc[0] - slopes.iloc[1]) * cut, fall(imposed)
    page.say(
        f"""By the printed slopes, a country whose debt crosses {percent(cut, 1)} of GDP loses
        {number(theirs, 1)} points of growth. At that threshold our data put the fall at
        {number(ours, 1)}, with a standard error of {number(se, 1)}.""",
        "So the printed slopes may come from a slightly different equation."
        * bool(theirs - ours > 3 * se),
    )


def fall(fit: Fit) -> tuple[float, float]:
    """The fall in growth at the threshold, in percentage points, and its standard error."""
    slopes = debt_slopes(fit)
    contrast = 100 * fit.thresholds[0] * np.array([1, -1])
    covariance = fit.covariance.loc[slopes.index, slopes.index].to_numpy()
    return float(contrast @ slopes), float(np.sqrt(contrast @ covariance @ contrast))
