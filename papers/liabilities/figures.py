"""The paper's seven figures beside ours, and the pictures of the data."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import GREY, INK, OURS, PRINTED, canvas, years
from debtbook.lesson import Lesson

from . import printed, statements
from .accounts import Accounts
from .model import FIRST, NAMES, SECOND, TRANSITORY, paths

UNITS = "Percent, after a shock of one standard deviation"
_SIX_PANELS = [(shock, name) for name in "zcd" for shock in (FIRST, SECOND)]


def _four_panels(shock: str) -> list[tuple[str, str]]:
    return [(shock, name) for name in ("z", "c", "d", "ec1")]


# By figure: the order of its permanent shocks, its panels, and the checks of what it shows.
_RESPONSES = {
    "figure-2": ("zc", _four_panels(TRANSITORY), statements.passing_boom),
    "figure-3": ("zc", _four_panels(FIRST), statements.lasting_gain),
    "figure-4": ("zc", _four_panels(SECOND), statements.second_shock),
    "figure-6": ("dc", _SIX_PANELS, statements.debt_first),
    "figure-7": ("cz", _SIX_PANELS, statements.consumption_first),
}


def trace_out(ax: Any, path: pd.Series, **style: Any) -> None:
    """A response over ten years. Its last value is the limit, which is not drawn."""
    ax.plot(path.index[:-1] / 4, path.iloc[:-1], **style)


def shade(ax: Any, bounds: tuple[pd.DataFrame, pd.DataFrame], key: tuple[str, str]) -> None:
    lower, upper = (100 * bound[key].iloc[:-1] for bound in bounds)
    ax.fill_between(lower.index / 4, lower, upper, color=OURS, alpha=0.18, linewidth=0)


def current_account(page: Lesson, accounts: Accounts) -> None:
    """Each source of the balance in dollars a head, and the join where one continues the other."""
    us = accounts.quarters
    real = (1e6 * accounts.balances.div(us.prices * us.people, axis=0)).loc[us.index]
    figure, ax = canvas(height=2.6)
    styles: dict[str, dict[str, Any]] = {
        "netfi": {"label": "National accounts (netfi ÷ 4)", "color": GREY, "linewidth": 1.1},
        "bopbca": {"label": "Balance of payments (BOPBCA)", "color": OURS},
    }
    for name, style in styles.items():
        if real[name].notna().any():
            ax.plot(years(real.index), real[name], **style)
    caption = "The balance in each quarter, in 1996 dollars a head."
    both = accounts.balances.dropna()
    if len(both) and (join := both.index[-1]) < us.index[-1]:
        gaps = both.netfi - both.bopbca
        ax.axvline(years([join])[0], color=INK, linewidth=0.8, linestyle="--")
        caption += (
            f" The dashed line marks the join. In {join} the national accounts' balance less "
            f"BOPBCA is {gaps.iloc[-1]:.1f} billion dollars, on a balance of "
            f"{both.bopbca.iloc[-1]:.1f}; over the last ten years the gap averages "
            f"{gaps.iloc[-40:].mean():.1f}. We make no adjustment."
        )
    ax.axhline(0, color=INK, linewidth=0.6)
    ax.legend(loc="lower left")
    alt = "A line chart of the US current account per head over time."
    page.plot("balance", figure, title="The US current account", caption=caption, alt=alt)


def series(page: Lesson, x: pd.DataFrame, debt: pd.Series) -> None:
    """Figure 1."""
    growth = 100 * x.diff().dropna()
    figure, axes = canvas(3, 2, sharex=True, height=4.6)
    for (level_ax, growth_ax), name in zip(axes, "zcd", strict=True):
        level_ax.plot(years(x.index), x[name])
        level_ax.set_title(f"{NAMES[name]}, log of dollars a head")
        growth_ax.plot(years(growth.index), growth[name], linewidth=0.9)
        growth_ax.set_title("Its growth, percent a quarter")
    page.figure(
        "figure-1",
        figure,
        statements.series(x, debt[x.index]),
        caption=f"United States, {x.index[0]} to {x.index[-1]}. Liabilities include the constant.",
        alt="Six line charts: levels and growth rates of net output, consumption and liabilities.",
    )


def responses(page: Lesson, name: str, shocks: est.ShocksResult) -> None:
    """Figures 2 to 4, 6 and 7: the paper's responses beside ours, on the same scales."""
    order, keys, checks = _RESPONSES[name]
    theirs, ours, rows = paths(printed.shocks(order)), paths(shocks), len(keys) // 2
    (original, left), (figure, right) = (
        canvas(rows, 2, width="half", height=0.3 + 1.4 * rows, sharex=True) for _ in range(2)
    )
    for key, paper_ax, ax in zip(keys, left.flat, right.flat, strict=True):
        shade(ax, shocks.responses.interval(), key)
        trace_out(ax, ours[key], color=OURS)
        trace_out(ax, theirs[key], color=PRINTED, linewidth=1, linestyle="--")
        trace_out(paper_ax, theirs[key], color=PRINTED)
        title = NAMES[key[1]] + (f", shock {key[0][-1]}" if keys is _SIX_PANELS else "")
        for side in (ax, paper_ax):
            side.axhline(0, color=INK, linewidth=0.6)
            side.set(title=title, xlim=(0, 10), xticks=[0, 5, 10], ylim=ax.get_ylim())
            side.locator_params(axis="y", nbins=4)
    for side in (original, figure):
        side.supxlabel("Years after the shock")
    caption = (
        f"{UNITS}. Ours is solid, with a 95% percentile interval from {shocks.draws:,} bootstrap "
        "draws; the paper's is repeated as a dashed line."
    )
    if keys is _SIX_PANELS:
        caption += " The paper's panels for the transitory shock repeat Figure 2, and are left out."
    alt = f"{page.paper.figures[name].title}: line charts over ten years, with shaded intervals."
    page.figure(name, figure, checks(shocks), caption=caption, alt=alt, original=original)


def stability(page: Lesson, recursive: Mapping[str, est.RecursiveResult]) -> None:
    """Figure 5."""
    figure, axes = canvas(2, 2, sharex=True, height=4.2)
    when = years(recursive["Z"].trace.index)
    for ax, (form, path), style in zip(axes[0], recursive.items(), ("-", "--"), strict=True):
        for r, dashes in enumerate(("-", "--", ":")):
            ax.plot(when, path.scaled_trace[r], dashes, label=f"r ≤ {r}" if r else "r = 0")
        ax.set_title(f"Trace tests, {form} form")
        axes[1, 0].plot(when, path.scaled_beta_constancy, style, label=f"{form} form")
    eigenvalue, reach = recursive["R"].eigenvalues[1], 2 * recursive["R"].eigenvalue_std_errors[1]
    axes[1, 1].fill_between(when, eigenvalue - reach, eigenvalue + reach, alpha=0.18, linewidth=0)
    axes[1, 1].plot(when, eigenvalue)
    axes[1, 1].set_title("Largest eigenvalue ± 2 standard errors, R form")
    axes[1, 0].set_title("Test that the full sample's β holds")
    for ax in axes.flat[:3]:
        ax.axhline(1, color=INK, linewidth=0.8)
        ax.set_ylim(0, 1.25 * ax.get_ylim()[1])
        ax.legend(loc="upper left", ncols=3, borderaxespad=0)
    axes[1, 0].locator_params(axis="x", nbins=5, integer=True)
    figure.supxlabel("End of the sample")
    page.figure(
        "figure-5",
        figure,
        statements.stability(recursive),
        caption="All samples have the same start. Tests are scaled by their 5% critical values.",
        alt="Four line charts of recursive trace tests, a test of beta and the largest eigenvalue.",
    )


def cover(page: Lesson, shocks: est.ShocksResult) -> None:
    figure, ax = canvas(width="cover")
    for shock, name, colour in (
        (FIRST, "a lasting gain", PRINTED),
        (TRANSITORY, "a passing boom", OURS),
    ):
        trace_out(ax, path := paths(shocks)[shock, "d"], color=colour)
        ax.annotate(name, (10, path[40]), (0, -11), textcoords="offset points", ha="right")
    ax.axhline(0, color=INK, linewidth=0.6)
    ax.set(title="US foreign liabilities after…", xticks=[], yticks=[], xlim=(0, 10))
    ax.margins(y=0.2)
    page.cover(
        figure, alt="The paths of US foreign liabilities after a lasting and a passing shock."
    )
