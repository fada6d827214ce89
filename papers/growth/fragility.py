"""The threshold under other tests and specifications, and without each country."""

from collections.abc import Mapping
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from debtbook.data.countries import country_name
from debtbook.exhibits import GREY, INK, OURS, PRINTED, canvas
from debtbook.exhibits.words import in_words, percent
from debtbook.lesson import Lesson

from ..attempts import computed
from ..places import named
from . import printed
from .models import (
    FEWEST_SIGNS,
    LEVEL,
    Fit,
    Fits,
    Model,
    Models,
    Test,
    attempt,
    sign,
    span,
    summarise,
)
from .sample import Years

Options = Mapping[str, Mapping[str, Any]]
BAND = {"color": PRINTED, "alpha": 0.25, "linewidth": 0}
# A country matters if leaving it out moves the threshold by more than this.
MOVE = 0.05


def _some(total: int) -> str:
    return in_words(total) if total else "none"


def tests(
    page: Lesson,
    bootstraps: Options,
    benchmark: Mapping[str, Fit],
    longer: Mapping[str, Fit],
    years: Years,
    test: Test,
) -> None:
    samples = {years.last: benchmark, years.later: longer}
    fits = {f"{k.title()}, to {end}": f for end, each in samples.items() for k, f in each.items()}
    enough = min(fit.entities for fit in fits.values()) >= FEWEST_SIGNS
    kinds = {k: how for k, how in bootstraps.items() if enough or "by entity" not in how.values()}
    pvalues = pd.DataFrame(
        {
            name: {k: test(fit, **how).pvalue for k, how in kinds.items()}
            for name, fit in fits.items()
        }
    )
    page.frame(
        "tests",
        pvalues,
        title="The p-value of a single line, by kind of bootstrap",
        caption="" if enough else "A sign for each country needs six countries or more.",
        places=3,
    )
    rejections = (pvalues < LEVEL).sum(axis=1)
    page.say(
        f"""At 10%, the paper's test finds a threshold in {_some(rejections.iloc[0])} of these
        {in_words(len(fits))} fits.""",
        f"With a sign for each country, it does so in {_some(rejections.iloc[-1])}." * enough,
    )


def false_alarms(page: Lesson, alarms: Mapping[str, pd.DataFrame]) -> None:
    """Each economy has a row for each sample, and a column for each method and finding."""
    rates = {name: pd.Series(found.mean().to_dict()) for name, found in alarms.items()}
    shares = pd.concat({name: rate.unstack(sort=False) for name, rate in rates.items()})
    shares.index = pd.Index([f"{economy}: {method.lower()}" for economy, method in shares.index])
    page.frame(
        "false-alarms",
        shares.map(percent),
        title="Simulation: how often each method finds what is not there",
        caption=f"Each economy has {max(map(len, alarms.values()))} simulated panels of twelve "
        "countries and 18 years.",
    )


def with_year_effects(model: Model) -> Model:
    """Year dummies take the place of the euro dummy, which they all but duplicate."""
    rows = model.keywords["panel"]
    dummies = pd.get_dummies(rows.index.get_level_values("year"), prefix="year", drop_first=True)
    kept = [name for name in model.keywords["controls"] if name != "emu"]
    return partial(model, panel=rows.join(dummies.set_axis(rows.index)), controls=[*kept, *dummies])


def with_other_debt(model: Model) -> Model:
    rows = model.keywords["panel"]
    return partial(model, panel=rows.assign(debt=rows["other debt"]))


def specifications(models: Models, forms: Options, trims: list[float], test: Test) -> pd.DataFrame:
    """A row for each combination that can be estimated, sorted by its threshold."""
    fits, choices, either = [], [], (False, True)
    for other, dummies, name, form, trim in product(
        either, either, models, forms, dict.fromkeys(trims)
    ):
        model = with_other_debt(models[name]) if other else models[name]
        fit = attempt(with_year_effects(model) if dummies else model, **forms[form], trim=trim)
        if isinstance(fit, Fit):
            ticks = {"Dynamic": name == "dynamic"} | {k: k == form for k in list(forms)[1:]}
            ticks |= {"Other debt series": other, "Year effects": dummies}
            choices.append(ticks | {"Other trimming": trim != trims[0]})
            fits.append(fit)
    found = summarise(dict(enumerate(fits)), test).assign(
        low=[sign(fit, "low") for fit in fits],
        high=[sign(fit, "high") for fit in fits],
        strict=[
            test(fit, bootstrap="by entity").pvalue if fit.entities >= FEWEST_SIGNS else np.nan
            for fit in fits
        ],
    )
    return found.join(pd.DataFrame(choices)).sort_values("threshold", kind="stable")


def thresholds(ax: Any, found: pd.DataFrame, size: float = 4.5) -> None:
    """Each row's threshold and confidence limits against its index, over the paper's interval."""
    rejects, cuts = found.p < LEVEL, 100 * found.threshold
    ax.axhspan(*100 * printed.interval(), **BAND, label="The paper's interval")
    ax.vlines(found.index, 100 * found.lower, 100 * found.upper, color=GREY, alpha=0.6, lw=1)
    ax.plot(cuts[rejects], "o", color=OURS, markersize=size, label="Significant")
    ax.plot(cuts[~rejects], "x", color=INK, markersize=size, label="Not significant")


def curve(page: Lesson, found: pd.DataFrame) -> None:
    found = found.reset_index(drop=True)
    ticks = found.select_dtypes(bool).loc[:, lambda frame: frame.any()]
    figure, (top, bottom) = canvas(2, 1, height=5, sharex=True, height_ratios=[3, 2])
    thresholds(top, found, 3.5)
    top.set_title("Threshold and the limits of its confidence set, % of GDP")
    bottom.plot(*np.nonzero(ticks.to_numpy()), "|", color=INK, markersize=7, markeredgewidth=1.8)
    bottom.set_yticks(range(ticks.shape[1]), ticks.columns)
    bottom.set(xticks=[], xlabel="Specifications, sorted by threshold")
    bottom.set_ylim(ticks.shape[1] - 0.4, -0.6)
    figure.legend(loc="outside lower center", ncols=3)
    page.plot(
        "curve",
        figure,
        title=f"The threshold in {len(found)} specifications",
        caption="A tick marks each departure from the static model of Table 1. Significance is by "
        "the paper's test, at 10%.",
        alt="Estimated thresholds in ascending order, above a grid of the choices behind each.",
    )
    inside, rejections = found.threshold.between(*printed.interval()).sum(), (found.p < LEVEL).sum()
    strict = f", and a sign for each country in {(found.strict < LEVEL).sum() or 'none'}"
    lowest, highest = found.threshold.min(), found.threshold.max()
    page.say(
        f"In these {len(found)}, the threshold lies {span(lowest, highest)} of GDP.",
        f"It is in the paper's interval in {inside or 'none'}." * page.run.replication,
        f"""The paper's test finds it significant in
        {rejections or "none"}{strict * bool(found.strict.notna().all())}. The slope below it
        is significantly positive in {(found.low == "positive").sum()}. The slope above it is
        insignificant in {(found.high == "insignificant").sum()}, and significantly negative in
        {(found.high == "negative").sum() or "none"}.""",
        """So the paper's test usually agrees that one line is not enough, but where the line
        breaks depends on who is asking."""
        * bool(2 * rejections > len(found) and highest - lowest > 4 * MOVE),
    )


def cover(page: Lesson, found: pd.DataFrame) -> None:
    figure, ax = canvas(width="cover")
    band = 100 * printed.interval()
    ax.axhspan(*band, **BAND | {"alpha": 0.4})
    ax.annotate("the paper", (0, band[1]), (0, 3), textcoords="offset points")
    ax.plot(100 * found.threshold.to_numpy(), ".", color=OURS)
    ax.set(title=f"The threshold in {len(found)} specifications", xticks=[])
    ax.locator_params(axis="y", nbins=3)
    ax.yaxis.set_major_formatter("{x:.0f}%")
    page.cover(figure, alt="Our estimates of the threshold in ascending order, and the paper's.")


def countries(page: Lesson, whole: Fit, without: Fits, test: Test) -> None:
    found = summarise({"": whole} | computed(without), test)
    names = pd.Index(["None", *map(country_name, found.index[1:])])
    rejects = (found.p < LEVEL).to_numpy()
    figure, ax = canvas(height=0.9 + 0.2 * len(found))
    ax.axvspan(*100 * printed.interval(), **BAND)
    ax.hlines(names, 100 * found.lower, 100 * found.upper, color=GREY)
    ax.plot(100 * found.threshold[rejects].to_numpy(), names[rejects], "o", color=OURS)
    ax.plot(100 * found.threshold[~rejects].to_numpy(), names[~rejects], "x", color=INK)
    ax.set(xlabel="Threshold, % of GDP", ylabel="Country left out")
    ax.invert_yaxis()
    page.plot(
        "countries",
        figure,
        title="The dynamic threshold without each country",
        caption="The lines span the confidence set. A dot is significant at 10% and a cross is "
        "not. The band is the paper's interval.",
        alt="The estimated threshold and its confidence limits as each country is left out.",
    )
    movers = found.index[(found.threshold - whole.thresholds[0]).abs() > MOVE]
    page.say(
        f"""The threshold moves by more than five points of GDP if we leave out
        {"any one of " * (len(movers) > 1)}{named(movers)}."""
        if len(movers)
        else "No single country moves the threshold by more than five points of GDP.",
        f"It is significant in {_some(rejects[1:].sum())} of the {len(found) - 1} smaller panels.",
    )
