"""The sentences about the data and the three tables."""

import numpy as np
import pandas as pd

from debtbook.data.countries import country_name
from debtbook.exhibits.words import count, in_words, number, p_value
from debtbook.lesson import Lesson

from ..places import named
from . import tables
from .design import QUARTERS, SIDES, Study, unit
from .views import views


def sources(page: Lesson, study: Study) -> None:
    if not study.source.quarterly:
        _stand_in(page, study)
        return
    stocks = study.source.stocks
    last = stocks[study.stocks].index[-1]
    if page.run.base == "archive":
        page.say(
            """We lack the authors' files. Their stocks of debt are the 1970–2007 edition of the
            External Wealth of Nations, and the archive has the editions before and after it. Our
            national accounts are the OECD's of 2020, where theirs are of 2011, and our real
            exchange rates are the BIS's, where theirs are Eurostat's."""
        )
    if study.stocks == "continued":
        cut, newest = stocks["extrapolated"], stocks[study.source.newest]
        join = cut.index[-1]
        gaps = 100 * (newest.loc[join] - cut.loc[join]) / study.source.gdp.loc[str(join)].mean()
        page.say(
            f"""Up to {join} this run takes the same stocks as a run on the paper's sample, so the
            first period does not move. It continues them to {last} with the changes in the newest
            edition.""",
            f"""At the join the editions differ most for {named([gaps.abs().idxmax()])}, by
            {number(gaps.abs().max(), 1)} points of GDP."""
            * bool(gaps.abs().max() > 0.05),
        )
    elif study.stocks == "extrapolated":
        page.say(
            f"We cut the stocks at {last}, where the authors' edition ends.", _odd_edition(study)
        )
    else:
        page.say(f"This run uses the {study.stocks} stocks, which end in {last}.")


def _odd_edition(study: Study) -> str:
    """The stock that lies furthest from both of the other editions."""
    stocks, gdp = study.source.stocks, study.source.held("gdp_usd", "Y")
    if not {"older", "newer"} <= set(stocks):
        return ""
    older, newer = ((stocks[key] - stocks["extrapolated"]).abs() for key in ("older", "newer"))
    gaps = (100 * older.clip(upper=newer) / gdp).loc[str(study.start.year) :].stack().dropna()
    if gaps.empty:
        return ""
    year, code = gaps.idxmax()
    return f"""The edition matters: for {named([code])} in {year}, ours is {gaps.max():.0f} points
        of GDP or more from both the older and the newer one."""


def _stand_in(page: Lesson, study: Study) -> None:
    debt = "Debt is the sum of current account deficits, which misses every gain and loss."
    page.say(
        "**This run has annual data only.**",
        """The quarterly sources are downloaded and not bundled. Here the current accounts and GDP
        are the IMF's, and net exports and real exchange rates the World Bank's."""
        * (page.run.base == "bundled"),
        debt * (study.stocks == "cumulated"),
        "Such a stand-in is for learning the methods. It tests nothing that the paper found.",
        """So the tables, the figures of estimates and the sentences lead with our quarterly
        results, recorded from the archive. The code in view runs on the stand-in."""
        * (page.run.replication and page.recorded("responses") is not None),
        "`debtbook run imbalances --data archive` computes the quarterly panel.",
    )


def filled(page: Lesson, study: Study) -> None:
    def stretches(mask: pd.Series) -> str:
        runs = mask.index.to_series()[mask].groupby((~mask).cumsum())
        return ", ".join(f"{run.iloc[0]}–{run.iloc[-1]}" for _, run in runs)

    masks = study.source.filled.items()
    gaps = pd.DataFrame(
        {name: m.loc[study.start : study.end].apply(stretches) for name, m in masks}
    )
    if len(gaps := gaps[gaps.ne("").any(axis=1)]):
        page.frame(
            "filled",
            gaps.rename(index=country_name).rename_axis(index=None),
            title="Quarters that we filled from annual data",
            caption="Chow-Lin without an indicator fills the gaps in our own sources. These "
            "stretches are smoother than real data, and can jump where they meet them.",
        )


def responses(page: Lesson, study: Study, fits: tables.Fits) -> None:
    found = views(page, "responses", tables.slopes(fits))
    rows = found.lead
    whole, before, after = (rows.loc[f"EMU / {period}"] for period in study.periods())
    periods = unit(study.source) if found.recorded is None else "quarter"
    page.say(
        found.source,
        f"""Read the first column like this. Ten points of a year's GDP are forty of a quarter's.
        When a euro country's debt is higher by that much, its net exports end up
        {number(abs(10 * QUARTERS * whole.b))} points {"higher" if whole.b > 0 else "lower"}.""",
        f"Half of a gap closes in {number(whole.half_life, 1)} {periods}s."
        if np.isfinite(whole.half_life)
        else "But at the estimated speed gaps do not close, so there is no such long run.",
        f"""The response is {number(before.b, 3)} before {study.split} and {number(after.b, 3)}
        afterwards.""",
        f"""The paper has {number(page.printed("table-1").loc["response", "EMU / after"], 3)}
        there, and we shall look for that sign below."""
        * bool(page.run.replication and after.b > 0),
        f"""Of the table's {in_words(len(rows))} likelihoods, {in_words(several)}
        {"has" if several == 1 else "have"} more than one peak, and we report the highest."""
        if (several := (rows["peaks"] > 1).sum())
        else "Each of the table's likelihoods has one peak.",
    )
    if found.recorded is not None:
        annual = (number(fits[f"EMU / {side}"].params["b"], 3) for side in SIDES)
        page.say("The annual stand-in gives {} and {}, which are no guide.".format(*annual))


def unit_roots(page: Lesson, tests: tables.CountryTests) -> None:
    rejects = {
        code: {"adf": tests.adf[code, "whole"].rejects(0.1), "zivot": test.rejects(0.1)}
        for code, test in tests.zivot.items()
    }
    found = views(page, "rejections", pd.DataFrame(rejects).T)
    rows = found.lead
    page.say(
        found.source,
        f"""Over the whole sample the ADF test rejects a unit root at 10% for
        {named(rows.index[rows["adf"]])}. With a break allowed, it is rejected for
        {named(rows.index[rows["zivot"]])}.""",
    )


def panel_unit_roots(page: Lesson, study: Study, tests: tables.PanelTests) -> None:
    pvalues = pd.Series({side: tests[f"EMU / {side}"].pvalue for side in SIDES})
    found = views(page, "reversion", pvalues.to_frame("p"))
    before, after = (
        f"{'not ' * (p >= 0.05)}rejected at 5% ({p_value(p)})" for p in found.lead["p"]
    )
    shortest = min(tests[f"EMU / {side}"].periods for side in SIDES)
    page.say(
        found.source,
        f"For the euro countries, a unit root is {before} before {study.split}, and {after} "
        "afterwards.",
        f"""The stand-in has only {count(shortest, "year")} on one side of the split, which is too
        few for this test to be reliable."""
        * (not study.source.quarterly and shortest < 2 * len(study.euro)),
    )
