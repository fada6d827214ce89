"""The result under other specifications, and against a placebo."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd

from debtbook.data.countries import country_name
from debtbook.exhibits import INK, OURS, canvas, years
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from .model import Fit, attempt_all, infected, pairs, shares
from .phrases import of_the, span
from .sample import Study

BASE, SEASONAL = "As above", "With seasonal dummies"
INSTEAD, AS_WELL = "Calendar dummy instead", "Calendar dummy as well"


def describe(fit: Fit, crisis: slice) -> dict[str, Any]:
    share = shares(fit, crisis)
    return {
        "Significant": infected(fit),
        "Median ψ": fit.params.contagion.dropna().median(),
        "Largest share": country_name(share.idxmax()) if len(share) else "none",
        "Mean ρ": pairs(fit.interdependence).mean(),
        "Log-likelihood": fit.loglik,
        "Converged": fit.converged,
    }


def overview(
    page: Lesson, name: str, rows: Mapping[str, dict[str, Any]], title: str, caption: str
) -> None:
    table = pd.DataFrame.from_dict(rows, orient="index")
    table = table.drop(columns="Converged") if table.Converged.all() else table
    places = {"Median ψ": 3, "Log-likelihood": 1}
    page.frame(name, table, title=title, caption=caption, places=places)


def specifications(
    page: Lesson, study: Study, variants: Mapping[str, Fit], without: Mapping[str, Fit]
) -> None:
    total = study.debt.shape[1]
    overview(
        page,
        "variants",
        {name: describe(fit, study.crisis) for name, fit in variants.items()},
        "Contagion under other specifications",
        f"The first column counts the countries, of {total}, whose ψ is positive and significant "
        "at 5%. A log-likelihood on fewer quarters cannot be compared with the others.",
    )
    ordinary = [infected(fit) for name, fit in variants.items() if name not in (INSTEAD, AS_WELL)]
    dropped = [infected(fit) for fit in without.values()]
    sturdy = dropped and 2 * min(ordinary) > total and 2 * min(dropped) > total - 1
    seasonal = variants[SEASONAL]
    rho = pairs(seasonal.interdependence).mean()
    page.say(
        f"Without the calendar dummy, the count of significant coefficients {span(ordinary)}.",
        f"With each country left out in turn, it {span(dropped)} of the remaining {total - 1}."
        if dropped
        else "",
        "By those standards the finding of contagion is sturdy." * bool(sturdy),
        f"""With seasonal dummies the mean correlation is {number(rho)}, so there is more to
        interdependence than the seasons."""
        * bool(rho > 0.1 and seasonal.converged and not seasonal.at_floor),
    )


def starts(page: Lesson, study: Study, fits: Mapping[pd.Period, Fit]) -> None:
    rows = {
        str(first): describe(fit, study.crisis) | {"μ": fit.persistence}
        for first, fit in fits.items()
    }
    caption = "Each row has fewer quarters, so the log-likelihoods cannot be compared."
    overview(page, "starts", rows, "Contagion from later starts", caption)
    (first, full), *later = fits.items()
    if not later:
        page.say("This sample is too short to start any later.")
        return
    weakest, fit = min(later, key=lambda found: infected(found[1]))
    page.say(
        f"""From {first} the count is {infected(full)}, with $\\mu$ = {number(full.persistence)}. Of
        the later starts, {weakest} has the lowest: {infected(fit)}, with $\\mu$ =
        {number(fit.persistence)}.""",
        """There the factor is persistent, and contagion is no longer found in most countries. So
        the finding depends on the early years, and on the part that the factor is left to play."""
        * bool(
            2 * infected(full) > len(full.params) >= 2 * infected(fit)
            and fit.persistence > 0.5 > full.persistence
        ),
    )


def plot_placebo(page: Lesson, study: Study, indicator: pd.DataFrame, calendar: pd.Series) -> None:
    figure, ax = canvas(height=2.6)
    cover, small = canvas(width="cover")
    time, share = years(indicator.index), indicator.mean(axis=1)
    for panel, ticks, size in ((ax, 8, 8.5), (small, 3, 7)):
        panel.step(time, share, where="mid", color=OURS, label="Share with rising debt")
        panel.step(time, calendar, "--", where="mid", color=INK, lw=1, label="Calendar dummy")
        panel.locator_params(axis="x", integer=True, nbins=ticks)
        panel.legend(loc="upper left", fontsize=size)
    small.set_yticks([0, 1])
    alt = f"The share of countries with rising debt, and a dummy that switches on in {study.shock}."
    page.cover(cover, alt=alt)
    page.plot(
        "placebo",
        figure,
        title="The contagion variable and its placebo",
        caption="Each country's contagion variable is the blue line, with that country left out.",
        alt=alt,
    )


def placebo(
    page: Lesson,
    study: Study,
    indicator: pd.DataFrame,
    calendar: pd.Series,
    variants: Mapping[str, Fit],
    model: Callable[..., Fit],
) -> None:
    plot_placebo(page, study, indicator, calendar)
    if not {INSTEAD, AS_WELL} <= set(variants):
        page.say(
            """The calendar dummy cannot be fitted beside the indicator on this sample. Set `shock`
            to a quarter well inside it to run the placebo."""
        )
        return
    debt, total = study.debt, study.debt.shape[1]
    steps = {
        date: {"step": pd.Series(debt.index >= date, debt.index).astype(int)}
        for date in debt.index[1:]
        if abs((date - study.shock).n) <= 4
    }
    moved = attempt_all(
        {date: partial(model, debt, indicator, controls=step) for date, step in steps.items()}
    )
    gain, both = variants[INSTEAD].loglik - variants[BASE].loglik, infected(variants[AS_WELL])
    page.say(
        f"""The two lines have a correlation of {number(indicator.mean(axis=1).corr(calendar))}. In
        the indicator's place, the dummy finds "contagion" in
        {of_the(infected(variants[INSTEAD]), total)} countries, and fits
        {"better" if gain > 0 else "worse"} by {number(abs(gain), 1)} log points. With both in the
        model, $\\psi_i$ is significantly positive in {of_the(both, total)}. The dummy's date
        matters, and we chose it with hindsight. As it moves by up to a year either way, that count
        {span(map(infected, moved.values()))}."""
    )
    page.say(_moral(infected(variants[BASE]), both, total))


def _moral(alone: int, both: int, total: int) -> str:
    if 2 * both > total:
        return "By the stars, then, the indicator tells us more than a single common step does."
    if 2 * alone <= total or 4 * both > total:
        return (
            "With a common step allowed for, this sample does not show contagion in most countries."
        )
    return """This is the result's weak point. The factor is meant to absorb common shocks, but
        there is only one. If it is busy with swings from quarter to quarter, a lasting rise in
        everyone's deficit is left to the contagion term, as Exercise 2 shows. That does not show
        that there was no contagion: contagion that reached every country at once would look the
        same. It shows that these data cannot tell the two apart. For that, countries would have to
        fall into crisis at clearly different times."""
