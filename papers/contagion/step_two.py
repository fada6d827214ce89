"""The figures and sentences about the factor model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from debtbook.data.countries import country_name
from debtbook.estimators import HypothesisTest
from debtbook.exhibits import DIVERGING, GREY, INK, OURS, PRINTED, canvas, years
from debtbook.exhibits.words import number, percent
from debtbook.lesson import Lesson

from ..places import named
from . import printed
from .claims import bootstrap_p
from .model import Fit, infected, pairs, shares
from .phrases import of_the
from .sample import Study

PRINTED_MARK: dict[str, Any] = {"color": PRINTED, "markerfacecolor": "none", "label": "Printed"}


def climb(page: Lesson, study: Study, fit: Fit) -> None:
    agree = (fit.starts.loglik > fit.loglik - 1e-3).sum()
    late = study.debt.columns[fit.params.loading.isna()]
    page.say(
        f"""With {fit.params.count().sum() + 1} parameters there may be several peaks, so the search
        sets out from different points, and
        {of_the(agree, len(fit.starts))} climbs {"end" if agree > 1 else "ends"} here.""",
        "It is a proper maximum: the slope is zero, and the surface curves down."
        if fit.converged
        else "**It is not a proper maximum**, so treat what follows with care.",
        f"""The factor all but coincides with the shocks of {named(map(str, fit.at_floor))}, whose
        $\\sigma_i$ is held at a small floor."""
        * bool(fit.at_floor),
        f"""This run counts {named(study.outsiders)}, outside the euro area, as exposed to the
        others throughout: $D_{{it}}$ is always 1."""
        * bool(study.outsiders),
        f"The euro reaches {named(late)} after this sample, so $\\psi_i$ and $\\gamma_i$ are blank."
        * (not late.empty),
    )


def samplers(page: Lesson, simulated: Mapping[str, float], exact: Fit, fit: Fit) -> None:
    logliks = pd.Series({**simulated, "Kalman filter": exact.loglik})
    misses = logliks - exact.loglik
    page.frame(
        "samplers",
        pd.DataFrame({"Log-likelihood": logliks, "Error": misses}).rename_axis("Method"),
        title="One integral, five ways",
        caption="All at the same parameters, those that maximise the exact likelihood.",
        places=4,
    )
    blind, tuned = misses.abs().iloc[1:3]
    gap = (fit.params - exact.params).abs().max(axis=None)
    agreement = (
        "agree with the filter's to five decimals"
        if gap < 5e-6
        else f"differ from the filter's by at most {number(gap, 5)}"
    )
    page.say(
        f"""Blind sampling misses by {number(blind, 1)} log points even with 5,000 paths. After one
        round, EIS {"is right to six decimals" if tuned < 1e-6 else f"misses by {tuned:.6f}"}.""",
        f"""The tables below come from the paper's route, EIS, whose estimates {agreement}. Our
        later experiments use the filter, which is far faster."""
        if fit.method == "eis"
        else "The rest of this run uses the filter, which is far faster.",
    )


def contagion(page: Lesson, fit: Fit, equal: HypothesisTest | None, draws: int) -> None:
    theirs = printed.table(4, "significant").contagion.sum()
    page.say(
        f"""Contagion is positive and significant at 5% for {of_the(infected(fit), len(fit.params))}
        countries{f", and for {theirs} in the paper" * page.run.replication}. The median coefficient
        means {number(100 * fit.params.contagion.median(), 1)} points of GDP a quarter.""",
        f"""The bootstrap {"rejects" if equal.rejects() else "does not reject"} that the
        coefficients are equal ({bootstrap_p(equal, draws)})."""
        if equal
        else "",
    )


def plot_shares(page: Lesson, study: Study, fit: Fit) -> None:
    share = shares(fit, study.crisis).sort_values()
    psi, rows = fit.params.contagion[share.index], [country_name(code) for code in share.index]
    figure, axes = canvas(1, 2, height=1.2 + 0.17 * len(rows), sharey=True)
    margin = 196 * fit.std_errors.contagion[share.index]
    axes[0].errorbar(100 * psi, rows, xerr=margin, fmt="o", color=OURS, linewidth=1)
    axes[1].plot(100 * share, rows, "o", color=OURS, label="Ours")
    for ax, column in zip(axes, ["contagion", "share"], strict=True):
        ax.axvline(0, color=GREY, linewidth=0.8)
        if page.run.replication:
            ax.plot(100 * printed.table(4)[column][share.index], rows, "D", **PRINTED_MARK)
    axes[0].set(title="The coefficient ψ", xlabel="Points of GDP a quarter")
    axes[1].set(title="The contagion share", xlabel="Percent of the debt ratio")
    if page.run.replication:
        axes[1].legend(loc="lower right")
    top = share.index[-1]
    page.plot(
        "shares",
        figure,
        title="Two rankings of contagion",
        caption="Countries are in the order of our shares. The bars are the usual 95% intervals, "
        "which are too narrow in a short sample.",
        alt="Dot plots of each country's contagion coefficient and contagion share. The largest "
        f"share is that of {named([top])}.",
    )
    page.say(
        f"""The largest share belongs to {named([top])}, whose debt averaged
        {percent(study.debt.loc[study.crisis, top].mean())} of GDP in the crisis.""",
        "It has the largest coefficient too. The two need not agree,"
        if psi.idxmax() == top
        else f"The largest coefficient belongs to {named([psi.idxmax()])}. The rankings differ",
        "because the share divides by debt: the same push looks bigger where there is less of it.",
    )


def plot_factor(page: Lesson, fit: Fit) -> None:
    factor, time = fit.factor.filtered, years(fit.factor.index)
    opening = factor.index.quarter == 1
    figure, ax = canvas(height=2.7)
    ax.plot(time, factor, color=OURS, label="Given the quarter's data")
    ax.plot(time[opening], factor[opening], "o", color=OURS, label="First quarters")
    ax.plot(time, fit.factor.predicted, "--", color=INK, linewidth=1, label="Forecast")
    ax.set_ylabel("Common factor")
    ax.locator_params(axis="x", integer=True)
    figure.legend(loc="outside upper center", ncols=3)
    page.plot(
        "factor",
        figure,
        title="What the countries' shocks have in common",
        caption="The unit is the standard deviation of the factor's own shock.",
        alt="Line chart of the filtered factor and its forecast, with first quarters marked.",
    )
    by_quarter = factor.groupby(factor.index.quarter)
    seasonal, means = by_quarter.transform("mean").var() / factor.var(), by_quarter.mean()
    forgetful = ", so its past says almost nothing about its future" * (abs(fit.persistence) < 0.2)
    page.say(
        f"""The factor's persistence $\\mu$ is {number(fit.persistence)}{forgetful}. The quarter of
        the year explains {percent(seasonal)} of its variance.""",
        f"""The authors have the European Central Bank's policy in mind, but this saw-tooth looks
        more like the calendar of government borrowing: up in Q{means.idxmax()}, down in
        Q{means.idxmin()}."""
        if seasonal > 0.4
        else "On this sample, then, it is mostly something other than the seasons.",
    )


def plot_correlations(page: Lesson, fit: Fit) -> None:
    rho, theirs = pairs(fit.interdependence), pairs(printed.table(5))
    panels = {"Printed": theirs, "Ours": rho} if page.run.replication else {"Ours": rho}
    width, height = ("full", 3.7) if page.run.replication else ("half", 3.1)
    figure, axes = canvas(1, len(panels), width=width, height=height, squeeze=False)
    for ax, (title, values) in zip(axes.flat, panels.items(), strict=True):
        grid = values.unstack(sort=False)
        mesh = ax.pcolormesh(grid.to_numpy(), cmap=DIVERGING, vmin=-1, vmax=1)
        down, across = np.nonzero(grid.to_numpy() < 0)
        # Not INK, since the cells stay light in the dark theme.
        ax.plot(across + 0.5, down + 0.5, "_", color="0.2", markersize=4)
        ax.set_xticks(np.arange(grid.shape[1]) + 0.5, grid.columns, fontsize=7, rotation=90)
        ax.set_yticks(np.arange(grid.shape[0]) + 0.5, grid.index, fontsize=7)
        ax.set(title=title, ylim=(len(grid), 0))
        ax.grid(False)
    figure.colorbar(mesh, ax=axes, shrink=0.8, label="Correlation")
    page.plot(
        "correlations",
        figure,
        title="Table 5 at a glance",
        caption="Red pairs move together, and blue ones, with a dash, in opposite directions.",
        alt="Triangular heat maps of the correlations between countries' shocks.",
    )
    strongest = rho.abs().idxmax()
    page.say(
        f"""The correlation is positive for {of_the((rho > 0).sum(), len(rho))} pairs.""",
        f"""Rounded as the paper rounds, that is {(rho.round(2) > 0).sum()}, against its
        {(theirs > 0).sum()}."""
        * page.run.replication,
        f"The strongest, {number(rho[strongest])}, is between {named(strongest)}.",
    )
