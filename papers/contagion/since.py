"""Both steps on longer samples, and on a later crisis."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd

from debtbook.data.countries import country_name
from debtbook.exhibits import GREY, OURS, canvas
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from . import printed
from .fragility import describe, overview
from .model import Fit, attempt, attempt_all, infected
from .phrases import change, of_the, span
from .sample import SHORTEST, Study
from .step_one import PAPERS_WINDOW
from .step_two import PRINTED_MARK

# The paper's sample has this many quarters, and opens this many before its crisis.
LENGTH, LEAD = 46, 28
SEARCHES: dict[str, dict[str, object]] = {
    "dates as above": {},
    "dates by fit": {"max_lags": 0, "select": "fit"},
}


def ends(study: Study) -> list[pd.Period]:
    """The run's own end, and every second year back from the end of the data."""
    earliest = max(study.debt.index[0] + SHORTEST, study.crisis.start + 12)
    return sorted({study.debt.index[-1], *study.ratios.loc[earliest:].index[::-8]})


def slider(page: Lesson, study: Study, fits: Mapping[pd.Period, Fit]) -> None:
    end = study.debt.index[-1]
    order = fits[end].params.contagion.sort_values().index
    places = np.arange(len(order))
    figure, ax = canvas(height=1.2 + 0.17 * len(order))
    ax.set_yticks(places, [country_name(code) for code in order])
    if page.run.replication:
        ax.plot(100 * printed.table(4).contagion[order], places, "D", **PRINTED_MARK)
    ax.axvline(0, color=GREY, linewidth=0.8)
    ax.set_xlabel("The contagion coefficient ψ, in points of GDP a quarter")

    def draw(stop: pd.Period) -> str:
        fit, row = fits[stop], describe(fits[stop], study.crisis)
        centre, margin = 100 * fit.params.contagion[order], 196 * fit.std_errors.contagion[order]
        ax.hlines(places, centre - margin, centre + margin, color=OURS, linewidth=1)
        ax.plot(centre, places, "o", color=OURS)
        return (
            f"Significant in {row['Significant']} of {len(order)} countries. Largest share: "
            f"{row['Largest share']}. Mean correlation: {number(row['Mean ρ'])}."
        ) + " The fit did not converge." * (not fit.converged)

    page.explorer(
        "ends",
        figure,
        fits,
        draw,
        control="Sample ends in",
        start=end,
        title="Contagion as the sample grows",
        caption="Blue dots are ours, with the usual 95% intervals."
        + " Orange diamonds are the printed ones." * page.run.replication,
        alt="Dot plot of each country's contagion coefficient, for the chosen end of the sample.",
    )


def longer(
    page: Lesson, study: Study, fits: Mapping[pd.Period, Fit], both_steps: Callable[..., Fit]
) -> None:
    slider(page, study, fits)
    first, last = min(fits), max(fits)
    if first == last:
        page.say("These data allow only one end, so there is nothing to move.")
        return
    then, now = (describe(fits[stop], study.crisis) for stop in (first, last))
    count, psi, rho = (
        change(number(then[key], places), number(now[key], places))
        for key, places in (("Significant", 0), ("Median ψ", 3), ("Mean ρ", 2))
    )
    page.say(
        f"""Between the samples that end in {first} and in {last}, the count of significant
        coefficients {count}. The median coefficient {psi}, and the mean correlation {rho}. Step one
        still has only two breaks to describe an ever longer history."""
    )
    history = study.ratios.loc[study.debt.index[0] : last]
    if study.in_crisis[0] == PAPERS_WINDOW.start and study.crisis.stop >= last > PAPERS_WINDOW.stop:
        closed = attempt(partial(both_steps, history, PAPERS_WINDOW))
        page.say(
            f"""The crisis window grows with the sample, and by {last} it lasts
            {len(history.loc[study.crisis]) // 4} years.""",
            f"""If it closes in {PAPERS_WINDOW.stop}, the longest sample gives a count of
            {infected(closed)} and a median of {number(closed.params.contagion.median(), 3)}."""
            if closed
            else "",
        )


def later_crisis(
    page: Lesson, study: Study, step_one: Callable[..., pd.DataFrame], model: Callable[..., Fit]
) -> None:
    """Two samples of the paper's length around the later window, each dated in two ways."""
    window, ratios, total = study.later_crisis, study.ratios, study.debt.shape[1]

    def run(sample: pd.DataFrame, search: Mapping[str, object]) -> dict[str, object]:
        indicator = step_one(sample, window, **search)
        return describe(model(sample, indicator), window) | {"Flagged": indicator.sum(axis=1).max()}

    rows = attempt_all(
        {
            f"From {sample.index[0]}, {name}": partial(run, sample, search)
            for sample in (ratios.loc[window.start - LEAD :].head(LENGTH), ratios.tail(LENGTH))
            for name, search in SEARCHES.items()
            if len(sample) == LENGTH and sample.index[0] < window.start <= sample.index[-1]
        }
    )
    if not rows:
        page.say(
            f"""These data do not allow both steps around {window.start} to {window.stop}. Set
            `later_crisis` to a window that they cover."""
        )
        return
    overview(
        page,
        "pandemic",
        rows,
        "The same two steps on a later crisis",
        f"The crisis window is {window.start} to {window.stop}. The last column is the largest "
        "number of countries whose indicator is 1 at the same time.",
    )
    found = pd.DataFrame(rows.values())
    all_up = (ratios.diff().loc[window] > 0).sum(axis=1).max()
    majorities = (2 * found.Significant > total).sum()
    page.say(
        f"""In the window's worst quarter, debt rose in {of_the(all_up, total)} countries, and the
        indicator flags at most {found.Flagged.max()} at once.""",
        "It sees only slopes, and a sudden jump counts as a break in level."
        * bool(found.Flagged.max() < all_up),
        f"""The count of significant coefficients {span(found.Significant)}, and is a majority in
        {of_the(majorities, len(found))} runs.""",
        "So the method can report widespread contagion when the cause is known to be common."
        * bool(majorities and window.start.year == 2020),
    )
