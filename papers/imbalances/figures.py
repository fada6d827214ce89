"""The figures of the data: the paper's Figures 1, 2, 4 and 6, our first picture and the cover."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from debtbook.data.countries import country_name
from debtbook.exhibits import COLOURS, DASHES, GREY, INK, OURS, PRINTED, Check, canvas, years
from debtbook.lesson import Lesson

from ..places import named
from . import statements
from .curves import NO_RATES, measured
from .design import Study
from .source import dated


def country_panels(codes: Sequence[str]) -> tuple[Figure, dict[str, Any]]:
    columns = len(codes) if len(codes) <= 5 else 4
    rows = -(-len(codes) // columns)
    figure, axes = canvas(rows, columns, height=0.5 + 1.4 * rows, squeeze=False)
    for spare in axes.flat[len(codes) :]:
        spare.remove()
    for ax, code in zip(axes.flat, codes, strict=False):
        ax.set_title(country_name(code))
        ax.locator_params(nbins=3, integer=True)
    return figure, dict(zip(codes, axes.flat, strict=False))


def _first_drawn(study: Study) -> pd.Period:
    """The paper's figures begin with the year before its sample."""
    return pd.Period(str(study.start.year - 1), "Y").asfreq(study.source.frequency, "start")


def balances(page: Lesson, study: Study) -> None:
    shown = slice(str(study.start.year), str(study.end.year))
    balance, gdp = (
        study.source.held(key, "Y").loc[shown] for key in ("current_account", "gdp_usd")
    )
    figure, ax = canvas(height=2.8)
    for (name, codes), colour, dashes in zip(_drawn(study).items(), COLOURS, cycle(DASHES)):
        sums = [frame[codes].dropna().sum(axis=1) for frame in (balance, gdp)]
        share = (100 * sums[0] / sums[1]).dropna()
        ax.plot(years(share.index), share, color=colour, linestyle=dashes, label=name)
    ax.axhline(0, color=INK, linewidth=0.8)
    ax.axvline(study.split, color=GREY, linewidth=0.8)
    ax.set_ylabel("Percent of GDP")
    figure.legend(loc="outside upper left", ncols=3)
    page.plot(
        "balances",
        figure,
        title="Who lent and who borrowed",
        caption=f"Each group's current account balance. The vertical line is {study.split}.",
        alt="The current account of each group of countries over time.",
    )


def _drawn(study: Study) -> dict[str, list[str]]:
    return {g: codes for g, codes in study.regions.items() if g != "EMU"} or study.regions


def debt_and_trade(page: Lesson, study: Study, b: pd.DataFrame) -> None:
    source, shown = study.source, b.loc[_first_drawn(study) : study.end]
    last_stock, when = source.stocks[study.stocks].index[-1], years(shown.index)
    guessed = source.quarterly & (shown.index.year > last_stock.year)
    figure, axes = country_panels(source.countries)
    for code, ax in axes.items():
        debt, trade = shown[code], source.net_exports[code].reindex(shown.index)
        ax.fill_between(when, debt, where=~guessed, color=OURS, alpha=0.4, linewidth=0)
        joined = np.append(guessed[1:], guessed[-1])
        ax.fill_between(when, debt, where=joined, color=PRINTED, alpha=0.5, linewidth=0)
        ax.tick_params(axis="y", labelcolor=OURS)
        right = ax.twinx()
        right.plot(when, trade, color=INK, linewidth=0.9)
        right.grid(False)
        for side, values in ((ax, debt), (right, trade)):
            side.set_ylim(np.array([-1.1, 1.1]) * values.abs().max())
            side.locator_params(axis="y", nbins=4, integer=True)
        if source.filled:
            masks = [m[code].reindex(shown.index, fill_value=False) for m in source.filled.values()]
            bar = {"color": GREY, "linewidth": 0, "transform": ax.get_xaxis_transform()}
            ax.fill_between(when, 0, 0.05, where=np.any(masks, axis=0), **bar)
    page.figure(
        "figure-1",
        figure,
        statements.positions(b.loc[study.start : study.end]),
        caption="Debt (area, left scale) and net exports (line, right scale) in percent of a "
        f"year's GDP, {shown.index[0]} to {study.end}. Below zero, a country is a net creditor."
        + f" The orange part, after {last_stock}, is extrapolated." * bool(guessed.any())
        + " A grey bar marks quarters in which a source series was filled from annual data."
        * source.quarterly,
        alt=f"Debt and net exports over time in {named(source.countries)}.",
    )


def interpolation(page: Lesson, study: Study, debt: pd.DataFrame) -> None:
    if not study.source.quarterly:
        untested = {"follows": Check(None, "Annual data need no interpolation.")}
        caption = "This figure needs the quarterly series, which the archive has."
        page.figure("figure-6", None, untested, caption=caption)
        return
    stocks, shown = study.source.stocks, slice(study.start - 1, study.end)
    used = dated(stocks[study.stocks], study.dating)
    later = dated(stocks.get("published", stocks[study.stocks]), study.dating)
    later = later.drop(used.index, errors="ignore").loc[shown]
    figure, axes = country_panels(study.source.countries)
    for code, ax in axes.items():
        line, dots = debt.loc[shown, code], used.loc[shown, code]
        ax.plot(years(line.index), line, linewidth=1.1)
        ax.plot(years(dots.index), dots, ".", color=INK, markersize=2.5)
        ax.plot(years(later.index), later[code], "x", color=PRINTED, markersize=3.5)
    page.figure(
        "figure-6",
        figure,
        {"follows": statements.follows(debt.loc[: study.end], used.loc[: study.end], study.end)},
        caption="Debt in billions of dollars. Dots are the annual stocks that the line was fitted "
        "to." + " Crosses are stocks published later, which it has not seen." * bool(len(later)),
        alt="Each country's quarterly debt, drawn through its annual stocks.",
    )


def exchange_rates(page: Lesson, study: Study, reer: pd.DataFrame, v: pd.DataFrame) -> None:
    groups, figure = measured(study.regions, v), None
    if groups:
        height = 0.3 + 1.9 * len(groups)
        figure, axes = canvas(len(groups), 2, squeeze=False, sharex=True, height=height)
        for (name, codes), (left, right) in zip(groups.items(), axes, strict=True):
            for at, code in enumerate(codes):
                style = {"color": COLOURS[at % 6], "linestyle": DASHES[at % len(DASHES)], "lw": 1.1}
                for ax, wide in ((left, reer), (right, v)):
                    series = wide.loc[_first_drawn(study) :, code]
                    ax.plot(years(series.index), series, label=country_name(code), **style)
            left.set_title(f"{name}: real exchange rate")
            right.set_title(f"{name}: volatility")
            right.axvline(study.split, color=GREY, linewidth=0.8)
            right.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    rise = f"Indices by consumer prices; a rise is an appreciation. The line is {study.split}."
    page.figure(
        "figure-2",
        figure,
        statements.calm(study, groups, v),
        caption=rise if groups else NO_RATES,
        alt="Real exchange rates and their smoothed volatility over time, by group of countries.",
    )


def trade_shares(page: Lesson, study: Study) -> None:
    exports, imports = (
        study.source.held(f"emu_{flow}_share", "Y").loc[:"2009"] for flow in ("export", "import")
    )
    traders, figure = list((imports - exports).dropna(axis=1, how="all")), None
    caption = "This figure needs trade by partner, which the archive has."
    if traders:
        figure, axes = country_panels(traders)
        for code, ax in axes.items():
            ax.plot(years(exports.index), exports[code], label="Exports")
            ax.plot(years(imports.index), imports[code], "--", label="Imports")
            ax.set_ylim(0, 80)
        figure.legend(*ax.get_legend_handles_labels(), loc="outside upper left", ncols=2)
        figure.set_figheight(2.4)
        caption = "Percent of trade in goods that is with the paper's ten euro countries, to 2009."
    page.figure(
        "figure-4",
        figure,
        statements.trade(exports[traders], imports[traders]),
        caption=caption,
        alt="The shares of exports and of imports that are with other euro countries, over time.",
    )


def cover(page: Lesson, study: Study, b: pd.DataFrame) -> None:
    figure, ax = canvas(width="cover")
    for code, ratio in b.loc[study.start : study.end, study.euro].items():
        ax.plot(years(ratio.index), ratio, color=PRINTED if code in study.south else OURS, lw=1)
    ax.axvline(study.split, color=GREY, linewidth=0.8)
    ax.set_title("Debt, % of GDP (South orange)")
    ax.locator_params(nbins=4, integer=True)
    page.cover(figure, alt="The foreign debt ratios of the northern and southern euro countries.")
