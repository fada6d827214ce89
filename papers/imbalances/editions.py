"""What the extrapolated years do: the same steps on other editions of the stocks."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from debtbook.exhibits import GREY, INK, OURS, PRINTED, canvas
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from . import readings
from .claims import ONE_SIDED_5
from .design import PAPERS_END, SIDES, Study
from .readings import Version
from .views import views

NAMES = {
    "extrapolated": "Cut at 2007",
    "published": "As published",
    "older": "Older edition",
    "newer": "Newer edition",
}
PAIR = ("extrapolated", "published")
CUT, FULL = (f"{NAMES[stocks]}, first quarter" for stocks in PAIR)
CLIMBS = {"from xtpmg's start": True, "highest peak": False}
ORDERS = list(product(range(1, 6), repeat=2))


def can_compare(study: Study) -> bool:
    """Whether the data have the stocks of the years that the paper had to forecast."""
    stocks = study.source.stocks
    return "extrapolated" in stocks and stocks["published"].index[-1].year >= PAPERS_END.year


def _statistics(version: Version) -> pd.DataFrame:
    return pd.Series({key: test.stat for key, test in version.adf.items()}).unstack()


def by_edition(study: Study, printed: pd.DataFrame) -> pd.DataFrame:
    rows, periods = {}, study.periods()
    for stocks, dating in product(NAMES, ("first", "last")):
        if stocks in study.source.stocks:
            version = Version(study).on(stocks=stocks, dating=dating)
            row = _statistics(version).corrwith(printed)[list(periods)].add_prefix("ADF, ")
            for side in SIDES:
                row[f"Response, {side}"] = version.response(study.euro, periods[side]).params["b"]
            row["λ"] = version.reversion(study.groups["South with DE"], periods["after"]).stat
            rows[f"{NAMES[stocks]}, {dating} quarter"] = row
    return pd.DataFrame(rows).T


def by_country(study: Study) -> pd.DataFrame:
    """The ADF statistic after 1997 on both versions, and the forecast's slope on the deficit."""
    after = {stocks: _statistics(Version(study).on(stocks=stocks))["after"] for stocks in PAIR}
    fits = study.source.interpolations("extrapolated", "first", "iterate", study.seasonal)
    return pd.DataFrame(after).assign(beta=pd.Series({c: f.params["D"] for c, f in fits.items()}))


def by_lag_order(study: Study) -> pd.DataFrame:
    """The reconstruction's euro response after 1997, for every common order up to five."""
    columns, span = {}, study.periods()["after"]
    for stocks, (climb, one_start) in product(PAIR, CLIMBS.items()):
        version = replace(readings.reconstruction(study), one_start=one_start).on(stocks=stocks)
        columns[f"{NAMES[stocks]}, {climb}"] = {
            f"p={p} q={q}": version.response(study.euro, span, order=(p, q)).params["b"]
            for p, q in ORDERS
        }
    return pd.DataFrame(columns)


def forecast_years(page: Lesson, study: Study) -> None:
    """Which stocks give the ADF statistics of Table 2?"""
    if not page.run.replication:
        return
    printed = page.printed("table-2").filter(like="ADF").rename(columns=lambda key: key.split()[0])
    live = can_compare(study)
    countries = views(page, "adf", by_country(study) if live else None)
    editions = views(page, "editions", by_edition(study, printed) if live else None)
    if editions.absent:
        return
    figure, recorded = countries.both(lambda ours: _scatter(ours, printed["after"], study.south))
    page.plot(
        "scatter",
        figure,
        recorded=recorded,
        title="Which data give the paper's statistics for 1997–2011?",
        caption="A point on the line matches Table 2. Squares are the southern countries.",
        alt="Two scatter plots of our ADF statistics against the paper's, one for extrapolated "
        "stocks and one for published stocks.",
    )
    table, recorded = editions.both(lambda rows: rows.rename_axis("Stocks"))
    page.frame(
        "editions",
        table,
        recorded=recorded,
        title="The main run on each version of the stocks",
        caption="The ADF columns are correlations across countries with Table 2's statistics. The "
        "responses are the euro countries', and λ is for the South with Germany after 1997. In the "
        "archive the older edition ends in 2004, and the newer one in 2021.",
        places={f"Response, {side}": 3 for side in SIDES},
    )
    cut, full, greece = editions.lead.loc[CUT], editions.lead.loc[FULL], countries.lead.loc["GR"]
    page.say(
        editions.source,
        f"""With extrapolated stocks, our statistics for the second period have a correlation of
        **{number(cut["ADF, after"])}** with the paper's. With the stocks as later published, it is
        **{number(full["ADF, after"])}**.""",
        """So the paper's pattern across countries says more about its forecast than about what
        happened to debt in those years."""
        * bool(cut["ADF, after"] > full["ADF, after"] + 0.5),
    )
    page.say(
        f"""Greece shows how. Up to 2007 its debt had grown by {number(greece.beta, 1)} dollars for
        each dollar of deficit, apart from a trend, and the forecast carries that on through the
        crisis. Its ADF statistic is then {number(greece.extrapolated)}, against
        {number(greece.published)} on the published stocks. For the South with Germany, $\\lambda$
        goes from {number(cut["λ"])} to {number(full["λ"])}.""",
        "In fairness, the paper's decision survives: a unit root is still not rejected."
        * bool(full["λ"] > -ONE_SIDED_5),
    )


def negative_sign(page: Lesson, study: Study) -> None:
    """What the negative response needs."""
    if not page.run.replication:
        return
    found = views(page, "orders", by_lag_order(study) if can_compare(study) else None)
    if found.absent:
        return
    printed = page.printed("table-1").loc["response", "EMU / after"]
    figure, recorded = found.both(lambda runs: _strips(runs, printed))
    page.plot(
        "orders",
        figure,
        recorded=recorded,
        title="The euro countries' response after 1997, under 25 lag orders",
        caption="Each dot gives all countries one pair of lag orders, from (1, 1) to (5, 5). The "
        "rest is as in the reconstruction. The dashed line is the paper's estimate.",
        alt="Four rows of dots around zero, by version of the stocks and by the peak taken.",
    )
    climbed, highest, later_climbed, later_highest = (found.lead < 0).sum()
    page.say(
        found.source,
        f"""On the extrapolated stocks, {climbed} of the {len(found.lead)} estimates are negative
        if we climb from `xtpmg`'s start, and {highest} at the highest peak. On the published stocks
        the counts are {later_climbed} and {later_highest}.""",
        """**On the paper's sample, the negative sign rests on the years that were forecast, and
        goes once their stocks are known.** The authors' edition did not have them, and
        later years, to which we return below, are another question."""
        * bool(4 * max(later_climbed, later_highest) < climbed),
    )


def _label_offsets(points: pd.DataFrame) -> np.ndarray:
    """For each point, the side on which its label is furthest from other points and labels."""
    sides = np.array([(11, 0), (-11, 0), (0, 9), (0, -9), (9, 8), (-9, 8), (9, -8), (-9, -8)])
    # Roughly in typographic points, as the offsets are.
    places = (points / (points.max() - points.min()) * (210, 160)).to_numpy()
    offsets = np.zeros_like(places)
    # Later rounds let an early label give way.
    for at, place in 3 * list(enumerate(places)):
        taken = np.vstack([np.delete(one, at, axis=0) for one in (places, places + offsets)])
        room = (np.abs(place + sides[:, None] - taken) / (14, 9)).max(axis=2).min(axis=1, initial=1)
        offsets[at] = sides[room.argmax()]
    return offsets


def _scatter(ours: pd.DataFrame, printed: pd.Series, south: list[str]) -> Figure:
    figure, axes = canvas(1, 2, sharex=True, sharey=True, height=3.4)
    for ax, stocks in zip(axes, PAIR, strict=True):
        ax.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
        points = pd.DataFrame({"printed": printed, "ours": ours[stocks]}).dropna()
        for (code, place), offset in zip(points.iterrows(), _label_offsets(points), strict=True):
            marker, colour = ("s", PRINTED) if code in south else ("o", OURS)
            ax.plot(*place, marker, color=colour)
            style = {"textcoords": "offset points", "ha": "center", "va": "center", "fontsize": 8}
            ax.annotate(code, tuple(place), xytext=tuple(offset), **style)
        ax.margins(x=0.08)
        ax.set(title=f"Stocks {NAMES[stocks].lower()}", xlabel="The paper's ADF statistic")
    axes[0].set_ylabel("Our ADF statistic")
    return figure


def _strips(runs: pd.DataFrame, printed: float) -> Figure:
    figure, ax = canvas(height=2.8)
    spread = np.linspace(-0.28, 0.28, len(runs))
    for row, (_, slopes) in enumerate(runs.items()):
        ax.scatter(slopes, row + spread, s=14, c=np.where(slopes < 0, PRINTED, OURS))
    ax.axvline(0, color=INK, linewidth=0.8)
    ax.axvline(printed, color=PRINTED, linewidth=1, linestyle="--")
    ax.set_yticks(range(runs.shape[1]), [name.replace(", ", ",\n") for name in runs])
    ax.set_xlabel("Long-run response")
    ax.invert_yaxis()
    return figure
