"""Experiments with the printed Tables 2 and 5: what the authors may have computed."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.data.countries import country_name
from debtbook.exhibits import GREY, INK, OURS, PRINTED, canvas
from debtbook.exhibits.verdicts import SHARE_GAP
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from . import printed, tables
from .model import BREAKS, Dates, Tests, dates_of, implied_correlations, infected, pairs
from .sample import Study
from .step_two import PRINTED_MARK

CITED, BY_FIT, ON_CHANGES = "Smallest t, up to 4 lags", "Best fit, no lags", "The same, on changes"
ENDS = {
    -1: "A quarter after the printed date",
    0: "At the printed date, as in the text",
    1: "A quarter before",
    2: "Two quarters before",
}


def without_seasons(debt: pd.DataFrame) -> pd.DataFrame:
    """The levels, less the mean change that goes with each quarter of the year."""
    means = debt.diff().groupby(debt.index.quarter).mean()
    return debt - (means - means.mean()).loc[debt.index.quarter].set_axis(debt.index).cumsum()


def searches(page: Lesson, debt: pd.DataFrame) -> pd.DataFrame:
    """How near each way of running the Lee-Strazicich tests comes to Table 2."""
    ways: dict[str, tuple[pd.DataFrame, dict[str, Any]]] = {
        CITED: (debt, {"max_lags": 4}),
        "The same, trimming 5%": (debt, {"max_lags": 4, "trim": 0.05}),
        "The same, trimming 15%": (debt, {"max_lags": 4, "trim": 0.15}),
        "The same, seasons removed": (without_seasons(debt), {"max_lags": 4}),
        "Smallest t, up to 8 lags": (debt, {"max_lags": 8}),
        "Smallest t, no lags": (debt, {}),
        BY_FIT: (debt, {"select": "fit"}),
        ON_CHANGES: (debt.diff().dropna(), {"select": "fit"}),
    }
    rows: dict[str, dict[tuple[str, str], float]] = {way: {} for way in ways}
    for (way, (frame, options)), (name, breaks) in product(ways.items(), BREAKS.items()):
        tests = {code: est.lee_strazicich(frame[code], breaks=breaks, **options) for code in frame}
        stats = pd.Series({code: test.stat for code, test in tests.items()})
        dates = tables.break_dates(dates_of(tests), f"{name} / ")
        rows[way] |= {
            (name, "Dates"): tables.matched(page, 2, dates),
            (name, "Mean t"): stats.mean(),
            (name, "Correlation"): stats.corr(printed.table(2)[f"{name} / TS"]),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def show_searches(page: Lesson, debt: pd.DataFrame) -> None:
    if not page.run.replication:
        return
    found = searches(page, debt)
    page.frame(
        "readings",
        found,
        title="Eight readings of Table 2",
        caption="Dates are those within a quarter of the printed ones, of 17 with one break and 34 "
        "with two. The correlation is with the printed statistics, across countries.",
    )
    dates, means = (found.xs(name, axis=1, level=1) for name in ("Dates", "Mean t"))
    theirs = [number(printed.table(2)[f"{name} / TS"].mean(), 1) for name in BREAKS]
    likeness = found.xs("Correlation", axis=1, level=1).max(axis=None)
    page.say(
        f"""Choosing by fit matches {dates.loc[BY_FIT].sum()} of the 51 dates, and the method that
        the paper cites {dates.loc[CITED].sum()}.""",
        "So the authors may have used the adjusted $R^2$ to choose the dates as well as the test."
        * bool(dates.loc[BY_FIT].sum() > dates.loc[CITED].sum()),
        f"""The printed statistics average {theirs[0]} and {theirs[1]}. On the changes, ours average
        {" and ".join(number(mean, 1) for mean in means.loc[ON_CHANGES])}. If the series were
        differenced once too often, the rejections would say only that the *change* in debt is
        stationary, which is just what a unit root in the level implies.""",
        f"""But that is not shown: country by country, no reading's statistics have a correlation
        with the printed ones above {number(likeness)}."""
        * bool(likeness < 0.5),
    )


def fits_by_lags(unlagged: Any, longest: int) -> Iterator[float]:
    """The adjusted R² of a statsmodels LM regression, with 0 to ``longest`` lags of ΔS added."""
    steps = np.diff(unlagged.exog[:, unlagged.exog_names.index("S")])
    for lags in range(longest + 1):
        lagged = [steps[lags - lag : len(steps) + 1 - lag] for lag in range(1, lags + 1)]
        regressors, changes = (
            np.column_stack([unlagged.exog[lags:], *lagged]),
            unlagged.endog[lags:],
        )
        params, _, rank, _ = np.linalg.lstsq(regressors, changes)
        errors = changes - regressors @ params
        yield 1 - errors @ errors / (len(changes) - rank) / changes.var(ddof=1)


def reachable_fit(debt: pd.DataFrame, regression: Callable[..., Any]) -> pd.DataFrame:
    """The lowest and highest adjusted R² of the one-break regression, at the printed date."""
    found = {
        code: [
            fit
            for earlier, seasonal in product((0, 1), (False, True))
            for fit in fits_by_lags(regression(debt[code], [date - earlier], 0, seasonal).model, 8)
        ]
        for code, (date,) in printed.dates("One break").items()
    }
    return pd.DataFrame(found).agg(["min", "max"]).T


def plot_fit(
    page: Lesson, debt: pd.DataFrame, tests: Tests, regression: Callable[..., Any]
) -> None:
    if not page.run.replication:
        return
    reach = reachable_fit(debt, regression).sort_values("max")
    theirs = printed.table(2)["One break / R2"][reach.index]
    figure, ax = canvas(height=2.5)
    ax.vlines(reach.index, reach["min"], reach["max"], OURS, linewidth=5, label="Our range")
    ax.plot(reach.index, theirs, "D", **PRINTED_MARK)
    ax.set_ylabel("Adjusted R²")
    figure.legend(loc="outside upper center", ncols=2)
    page.plot(
        "fit",
        figure,
        title="The printed fit, and what the equation can give",
        caption="A bar spans 36 one-break regressions: at the printed date or a quarter before, "
        "with 0 to 8 lags, and with or without seasonal dummies.",
        alt="For each country, the range of our adjusted R², and the printed value.",
    )
    miss = (theirs - theirs.clip(reach["min"], reach["max"])).abs()
    worst = miss.idxmax()
    adf = {(code, "ADF / R2"): three["ADF"].rsquared_adj for code, three in tests.items()}
    page.say(
        f"""For {(miss > SHARE_GAP).sum()} of the 17 countries the printed value lies more than
        {SHARE_GAP} outside our range. {country_name(worst)} has {number(theirs[worst])} in print,
        and {number(reach["min"][worst])} to {number(reach["max"][worst])} here. Yet the ADF
        regression's $R^2$, on the same series, is within {SHARE_GAP} for
        {tables.matched(page, 2, adf)} of the 17.""",
        """So the printed values cannot come from the paper's equation on these data, and revision
        is an unlikely cause. Without the authors' code, we leave it there."""
        * bool((miss > SHARE_GAP).sum() > 4 and tables.matched(page, 2, adf) > 8),
    )


def regime_ends(
    page: Lesson, study: Study, rising: Callable[[pd.DataFrame, Dates], pd.DataFrame]
) -> pd.DataFrame:
    """The printed slopes and Table 4, by where the old regime ends."""
    debt, rows = study.debt, {}
    for earlier, name in ENDS.items():
        slopes = tables.slopes(debt, printed.dates(), earlier)
        gaps = [abs(slope - printed.table(2).at[key]) for key, slope in slopes.items()]
        indicator = rising(debt, tables.moved(printed.dates(), earlier))
        fit = est.contagion_model(debt, indicator, membership=study.member)
        rows[name] = {
            "Slopes matched": tables.matched(page, 2, slopes),
            "Median gap": np.median(gaps),
            "Table 4 matched": tables.matched(page, 4, tables.parameters(fit, study.crisis)),
            "Significant ψ": infected(fit),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("The old regime ends")


def show_shift(
    page: Lesson,
    study: Study,
    indicator: pd.DataFrame,
    rising: Callable[[pd.DataFrame, Dates], pd.DataFrame],
) -> None:
    if not page.run.replication:
        return
    found = regime_ends(page, study, rising)
    page.frame(
        "shift",
        found,
        title="The printed dates, moved",
        caption="The paper prints 39 slopes, in points of GDP a quarter, and 119 numbers in Table "
        "4. The last two columns take the indicator from these trends.",
    )
    text, before = found.loc[ENDS[0]], found.loc[ENDS[1]]
    theirs = rising(study.debt, printed.dates())
    likeness = theirs.mean(axis=1).corr(indicator.mean(axis=1))
    page.say(
        f"""Read as the text says, the printed dates give {text["Slopes matched"]:.0f} of the
        printed slopes. A quarter earlier they give {before["Slopes matched"]:.0f}.""",
        """So in the trend regressions, the printed date seems to be the *first* quarter of the new
        regime."""
        * (found["Slopes matched"].idxmax() == ENDS[1]),
        "Table 4 gains nothing by the move, so we apply it to the slopes alone."
        * bool(before["Table 4 matched"] <= text["Table 4 matched"]),
    )
    page.say(
        f"""The indicator from the printed dates agrees with ours in
        {(theirs == indicator).loc[study.crisis].mean(axis=None):.0%} of the country-quarters of the
        crisis, and their averages over countries have a correlation of {number(likeness)}.""",
        """Averaging washes out most of the disagreement about step one, which is why step two can
        come close without it."""
        * bool(likeness > 0.9),
    )


def plot_implied(page: Lesson) -> None:
    """The printed Table 5 against the correlations that the printed Table 4 implies."""
    if not page.run.replication:
        return
    loadings, sigmas = printed.table(4).loading, printed.table(4).sigma
    theirs = pairs(printed.table(5))
    own, alike = (implied_correlations(loadings, sigma) for sigma in (sigmas, sigmas.mean()))
    figure, axes = canvas(1, 2, height=3, sharex=True, sharey=True)
    estonian = np.array(["EE" in pair for pair in theirs.index])
    titles = "Each country's own σ", "The average σ for all"
    for ax, title, values in zip(axes, titles, (own, alike), strict=True):
        ax.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
        ax.plot(values[~estonian], theirs[~estonian], ".", color=PRINTED, label="Other pairs")
        ax.plot(values[estonian], theirs[estonian], "x", color=INK, label="Pairs with Estonia")
        ax.set(title=title, xlabel="Implied by the printed Table 4")
    axes[0].set_ylabel("Printed in Table 5")
    axes[1].legend(loc="lower right")
    page.plot(
        "implied",
        figure,
        title="One printed table against another",
        caption="Each mark is a pair of countries, and uses printed numbers only. If the tables "
        "agree, it lies on the line.",
        alt="Two scatter plots of printed against implied correlations. The marks scatter widely "
        "with each country's own sigma, and lie on the diagonal with the average sigma.",
    )
    page.say(
        f"""For Estonia and Cyprus, Table 4 implies {number(own["EE", "CY"])} and Table 5 prints
        {number(theirs["EE", "CY"])}. Now give every country the average of the printed $\\sigma_i$.
        The largest gap falls from {number((own - theirs).abs().max())} to
        {number((alike - theirs).abs().max())}, about what rounding the loadings can cause. So Table
        5 seems to have been computed with one $\\sigma$ for all. That changes the size of the
        correlations, and none of their signs."""
    )
