"""The paper's contrasts under other choices, and without each country."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from debtbook.data.countries import country_name
from debtbook.errors import DebtbookError
from debtbook.exhibits import GREY, INK, OURS, canvas
from debtbook.exhibits.words import in_words, number
from debtbook.lesson import Lesson

from . import curves, tables
from .claims import ONE_SIDED_5
from .design import SIDES, Study
from .views import views

Runs = Mapping[str, Mapping[str, float]]
SPLINE_READINGS = {
    "Within transformation, each country's own controls": {},
    "Within transformation, common controls": {"own": False},
    "Country dummies, each country's own controls": {"within": False},
    "Country dummies, common controls": {"within": False, "own": False},
}
MEASURES = ("standard deviation", "variance", "absolute deviation")
# The sign of each tilt in the paper.
SIGNS = pd.Series({"North": -1, "South": 1, "South with DE": -1})


def if_possible(experiment: Callable[..., Mapping[str, float]], **options: Any) -> Any:
    """An experiment's estimates, or none if these data are too few for it."""
    try:
        return experiment(**options)
    except DebtbookError:
        return {}


def with_equal_growth(study: Study, b: pd.DataFrame) -> pd.DataFrame:
    """The ratio if each GDP had grown at the average rate, through its actual value in 2005."""
    source = study.source
    gdp = (source.gdp if source.local_gdp is None else source.local_gdp).dropna()
    relative = gdp.div((1 + gdp.pct_change().mean(axis=1).fillna(0)).cumprod(), axis=0)
    base = relative.iloc[np.argmin(abs(relative.index.year - 2005))]
    return (b * relative / base).dropna()


def choices(page: Lesson, variants: Runs, without: Runs) -> None:
    others = views(page, "choices", _table(variants))
    dropped = views(page, "dropped", _table(without))
    page.frame(
        "choices",
        others.live,
        recorded=others.recorded,
        title="The two contrasts under other choices",
        caption="The euro countries' response before and after the split, then the p-values of a "
        "unit root. A blank means that the choice does not touch that number. A choice for which "
        "the data are too few is left out.",
        places=3,
    )
    if not dropped.absent:
        figure, recorded = dropped.both(_without_each)
        page.plot(
            "dropped",
            figure,
            recorded=recorded,
            title="Leaving out one euro country",
            caption="Each row omits the country named. The vertical lines mark zero and 5%.",
            alt="The response and the p-value before and after the split, without each country.",
        )
    runs = pd.concat([others.lead, dropped.lead])
    slopes, tests = runs["after"].count(), runs["p after"].count()
    falling, negative = (runs["after"] < runs["before"]).sum(), (runs["after"] < 0).sum()
    early, late = ((runs[f"p {side}"] < 0.05).sum() for side in SIDES)
    page.say(
        others.source,
        f"""The response is lower after the split in {falling or "none"} of these {slopes} runs, and
        negative in {negative or "none"}. The unit root is rejected at 5% before the split in
        {early or "none"} of {tests} runs, and afterwards in {late or "none"}.""",
        "So the direction of the estimated change does not hang on these choices."
        * bool(falling >= 0.9 * slopes),
        "The case that debt once reverted is not sturdy." * bool(0 < early < 0.75 * tests),
    )


def _table(runs: Runs) -> pd.DataFrame:
    done = {name: row for name, row in runs.items() if row}
    return pd.DataFrame(list(done.values()), list(done))


def _without_each(runs: pd.DataFrame) -> Figure:
    figure, axes = canvas(1, 2, sharey=True)
    names = runs.index.map(country_name)
    for ax, prefix, mark in zip(axes, ("", "p "), (0, 0.05), strict=True):
        ax.axvline(mark, color=INK, linewidth=0.8)
        ax.plot(runs[f"{prefix}before"], names, "o", color=GREY, fillstyle="none", label="Before")
        ax.plot(runs[f"{prefix}after"], names, "o", color=OURS, label="After")
        ax.set_title("p-value of a unit root" if prefix else "Response")
    ax.invert_yaxis()
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure


def was_it_the_euro(page: Lesson, fits: tables.Fits) -> None:
    """Compare the two groups' falls, taking all four estimates as independent."""
    found = views(page, "responses", tables.slopes(fits))
    rows = found.lead
    if "Non-EMU / after" not in rows.index:
        return
    pairs = [rows.loc[[f"{group} / {side}" for side in SIDES]] for group in ("EMU", "Non-EMU")]
    inside, outside = (pair.b.iloc[0] - pair.b.iloc[1] for pair in pairs)
    error = float(np.linalg.norm(pd.concat(pairs).se))
    page.say(
        found.source,
        f"""Was it the euro? The earlier response less the later one is {number(inside, 3)} in the
        euro countries, and {number(outside, 3)} in those that stayed out. The difference has a
        usual standard error of {number(error, 3)}.""",
        """By that error, which is too small, the first is significantly the larger, as it should be
        if the currency is to blame."""
        if inside - outside > ONE_SIDED_5 * error
        else """So these estimates cannot single out the currency. The authors allow that European
        integration at large played a part.""",
    )


def splines(
    page: Lesson,
    study: Study,
    curve: Callable[..., curves.Curve],
    volatility: Callable[..., pd.DataFrame],
) -> None:
    """The curves' tilts under other readings of the model, and other measures of volatility."""
    known = curves.measured(study.groups, volatility())
    groups = [name for name in SIGNS.index if name in known]

    def tilts(**options: Any) -> dict[str, float]:
        models = {name: "persistence" if "DE" in name else "response" for name in groups}
        return {g: curve(known[g], model, **options).lean(g) for g, model in models.items()}

    windows = range(5, 11) if study.source.quarterly else range(3, 5)
    measures = {
        f"{window} {measure}": tilts(v=volatility(window, measure))
        for window in windows
        for measure in MEASURES
    }
    runs = {name: tilts(**options) for name, options in SPLINE_READINGS.items()}
    readings = views(page, "tilts", pd.DataFrame(runs).T if groups else None)
    others = views(page, "measures", pd.DataFrame(measures).T if groups else None)
    if readings.absent:
        return
    headings = {g: f"{g}: {'persistence' if 'DE' in g else 'response'}" for g in SIGNS.index}
    table, recorded = readings.both(lambda rows: rows.rename(columns=headings))
    page.frame(
        "tilts",
        table,
        recorded=recorded,
        title="The tilt of the curves under four readings of the model",
        caption="The slope of a straight line through each curve. The first row follows the "
        "paper's equation and footnote to the letter, and gives Figures 3 and 5.",
        places=4,
    )
    agree = [(one.lead * SIGNS > 0).sum() for one in (readings, others)]
    found = [
        f"- {headings[group]}, under {agree[0][group] or 'none'} of the {len(readings.lead)} "
        f"readings and {agree[1][group] or 'none'} of the {len(others.lead)} measures."
        for group in readings.lead
    ]
    page.say(
        readings.source,
        f"""The paper calls its tilts fairly robust to the measure of volatility, so we also try
        {in_words(len(others.lead))} measures: three kinds, over windows of several lengths. A curve
        leans the paper's way as follows.""",
    )
    page.say("\n".join(found))
