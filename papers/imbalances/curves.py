"""The coefficients that vary with the exchange rate's volatility: Figures 3 and 5."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.exhibits import INK, OURS, Check, canvas
from debtbook.exhibits.words import listing, number
from debtbook.lesson import Lesson

from .design import QUARTERS, SHORTEST, Study, stacked
from .views import views

NO_RATES = "This needs real exchange rates (reer or reer_monthly) for two countries of each group."
BANDS = "Bands are the usual 95% ones. The ticks at the bottom cut the observations into tenths."
TILT = "A straight line through the curve has the slope {:.4f}."
POINTS, FEWEST = 60, 6


@dataclass(frozen=True, eq=False)
class Curve:
    """A fitted spline, and the volatilities that it was fitted on."""

    fit: est.VaryingCoefficientResult
    v: pd.Series

    def between(self, low: float = 0, high: float = 1) -> np.ndarray:
        """The observed volatilities between two of their quantiles."""
        return np.sort(self.v)[int(low * len(self.v)) : int(high * len(self.v))]

    def judged(self, group: str) -> np.ndarray:
        """The paper exempts the South's very low volatilities, so there we drop a tenth."""
        return self.between(0.1 if group == "South" else 0)

    def tilt(self, low: float = 0, high: float = 1) -> float:
        """The slope of a line through the curve, between two quantiles of volatility."""
        return float(self.fit.tilt(self.between(low, high))["estimate"])

    def lean(self, group: str) -> float:
        return float(self.fit.tilt(self.judged(group))["estimate"])

    @property
    def is_unbroken(self) -> bool:
        """Whether every country has a run of periods that the bootstrap can use."""
        dates = pd.Series(self.v.index.get_level_values("period").asi8, self.v.index)
        spans = dates.groupby("country").agg(["min", "max", "size"])
        return bool((spans["max"] - spans["min"] + 1).eq(spans["size"].clip(lower=FEWEST)).all())


def exchange_rates(study: Study) -> pd.DataFrame:
    """Real effective rates by consumer prices, of the countries that have enough of them."""
    source = study.source
    rates = source.held("reer_monthly" if source.data.has("reer_monthly") else "reer")
    if source.quarterly and not source.data.has("reer_monthly"):
        return rates.iloc[:, :0]
    enough = rates.loc[study.start : study.end].count() >= SHORTEST[source.frequency]
    return rates.loc[: study.end, enough]


def measured(groups: Mapping[str, list[str]], v: pd.DataFrame) -> dict[str, list[str]]:
    """The groups that the paper draws, if all their countries have a volatility."""
    return {g: codes for g, codes in groups.items() if g != "EMU" and set(codes) <= set(v)}


def controls(study: Study) -> dict[str, pd.DataFrame]:
    """The log of a country's share of domestic demand, and its relative labour costs."""
    source, costs = study.source, exchange_rates(study)
    spending = (source.gdp * (1 - source.net_exports / 100)).dropna()
    demand = np.log(spending.div(spending.sum(axis=1), axis=0))
    by_year = source.held("reer_ulc", "Y")
    for code in costs.columns[by_year[costs.columns].count() > SHORTEST[source.frequency]]:
        annual, prices = by_year[code].dropna(), costs[code].dropna()
        if source.quarterly:
            annual = annual.loc[str((prices.index[0] + 3).year) : str((prices.index[-1] - 3).year)]
            annual = est.chow_lin(annual, prices, "mean", rho=0.9).fitted
        costs[code] = annual
    return {"demand": demand, "costs": costs} if costs.shape[1] else {"demand": demand}


def observations(study: Study, b: pd.DataFrame) -> pd.DataFrame:
    """The panel of both regressions over the sample, with last period's controls."""
    lagged = {name: w.shift(freq=study.source.frequency) for name, w in controls(study).items()}
    x = study.source.net_exports
    rows = stacked(x=x, b=QUARTERS * b, change=b.diff(), previous=b.shift(), **lagged)
    return rows[rows.index.isin(pd.period_range(study.start, study.end), "period")]


def by_country(columns: pd.DataFrame) -> pd.DataFrame:
    """Each column as one for each country, zero for the others, to give it its own coefficient."""
    numbers, codes = pd.factorize(columns.index.get_level_values("country"))
    own = columns.to_numpy()[:, :, None] * np.eye(len(codes))[numbers, None]
    names = [f"{w} {c}" for w in columns for c in codes]
    return pd.DataFrame(own.reshape(len(columns), len(names)), columns.index, names)


def about(
    values: Mapping[str, float], names: list[str], holds: Callable[..., bool], wording: str
) -> Check:
    """A statement about one number for each of some groups."""
    if not set(names) <= set(values):
        return Check(None, NO_RATES)
    numbers = [values[name] for name in names]
    return Check(bool(holds(*numbers)), wording.format(*numbers))


def contrast(curves: Mapping[str, Curve]) -> Check:
    return about(
        {name: curve.lean(name) for name, curve in curves.items()},
        ["South", "North"],
        lambda south, north: south > 0 > north,
        "Lines through the curves have the slopes {:.4f} in the South and {:.4f} in the North.",
    )


def responses(page: Lesson, curves: Mapping[str, Curve]) -> None:
    tilts = {name: curve.lean(name) for name, curve in curves.items()}
    edges = {name: curve.fit.band()["lower"].iloc[-1] for name, curve in curves.items()}
    lowest = {name: curve.fit.coefficient().min() for name, curve in curves.items()}
    checks = {
        "north": about(tilts, ["North"], lambda t: t < 0, TILT),
        "south": about(tilts, ["South"], lambda t: t > 0, f"{TILT} It omits the calmest tenth."),
        "turbulent": about(edges, ["South"], lambda e: e > 0, "The band starts at {:.3f} there."),
        "negative": about(
            lowest,
            ["North", "South", "Non-EMU"],
            lambda *lows: max(lows) < 0,
            "The lowest points are {:.3f} (North), {:.3f} (South) and {:.3f} (outside the euro).",
        ),
    }
    _show(page, "figure-3", curves, checks, "Response of net exports", 0)
    residuals = {name: curve.fit.residuals for name, curve in curves.items()}
    echoes = {name: one.corr(one.groupby("country").shift()) for name, one in residuals.items()}
    found = views(page, "curves", pd.DataFrame({"tilt": tilts, "echo": echoes}))
    if found.absent:
        return
    tilt, echo = found.lead["tilt"], found.lead["echo"].min()
    leans = (
        f"{'up' if tilt[name] > 0 else 'down'} in the {name} ({number(tilt[name], 4)})"
        for name in tilt.index.intersection(["North", "South"])
    )
    page.say(
        found.source,
        f"""A straight line through the curve tilts {listing(leans, "in no group of the euro")}.
        Below we ask how firmly. The bands and the penalty both assume
        independent errors, and each group's residuals have an
        [autocorrelation](glossary.md#autocorrelation) of {number(echo)} or more.""",
        """So do not read much into the wiggles. The method takes one long episode for many separate
        observations: the curves bend too much, and the bands are too narrow."""
        * bool(echo > 0.3),
    )


def persistence(page: Lesson, curves: Mapping[str, Curve], alone: Callable[[], Curve]) -> None:
    """``alone`` fits Germany by itself."""
    facts = {name: curve.tilt() for name, curve in curves.items()}
    if north := curves.get("North without DE"):
        facts |= {"low": north.tilt(0, 0.25), "mid": north.tilt(0.25, 0.75)}
        facts["high"] = north.tilt(0.75)
    germany = Check(None, "This needs the South with Germany, and enough German observations.")
    if south := curves.get("South with DE"):
        facts["floor"] = 1 + south.fit.band()["lower"].iloc[0]
        with suppress(DebtbookError):
            germany = about({"DE": alone().tilt()}, ["DE"], lambda slope: slope < 0, TILT)
    checks = {
        "north": about(
            facts,
            ["low", "mid", "high"],
            lambda low, middle, high: middle < 0 < min(low, high),
            "The slopes are {:.4f} over the calmest quarter of the observations, {:.4f} over the "
            "middle half and {:.4f} over the rest.",
        ),
        "south": about(facts, ["South with DE"], lambda slope: slope < 0, TILT),
        "explosive": about(facts, ["floor"], lambda f: f > 1, "The band starts at {:.3f} there."),
        "germany": germany,
    }
    _show(page, "figure-5", curves, checks, "Persistence of debt", 1)


def _show(
    page: Lesson,
    name: str,
    curves: Mapping[str, Curve],
    checks: Mapping[str, Check],
    label: str,
    level: float,
) -> None:
    bands = []
    for group, curve in curves.items():
        band = curve.fit.band(np.linspace(curve.v.min(), curve.v.max(), POINTS)) + level
        deciles = pd.Series(np.quantile(curve.v, np.arange(1, 10) / 10))
        band = band.drop(columns="std_error").reset_index().assign(decile=deciles)
        bands.append(band.set_axis([group] * POINTS))
    found = views(page, name, pd.concat(bands) if bands else None)
    ours, recorded = found.both(lambda rows: _draw(rows, label, level))
    page.figure(
        name,
        ours,
        checks,
        recorded=recorded,
        caption=NO_RATES if found.absent else BANDS,
        alt=f"{label} against the exchange rate's volatility, with bands, by group.",
    )


def _draw(bands: pd.DataFrame, label: str, level: float) -> Figure:
    groups = bands.groupby(level=0, sort=False)
    figure, axes = canvas(1, groups.ngroups, squeeze=False, height=2.7)
    for ax, (name, band) in zip(axes.flat, groups, strict=True):
        ax.fill_between(band["v"], band["lower"], band["upper"], color=OURS, alpha=0.2, lw=0)
        ax.plot(band["v"], band["estimate"])
        ax.axhline(level, color=INK, linewidth=0.8)
        ticks = band["decile"], np.full(len(band), 0.025)
        ax.plot(*ticks, "|", color=INK, transform=ax.get_xaxis_transform())
        ax.set(title=name.replace("DE", "Germany"), xlabel="Volatility")
    axes[0, 0].set_ylabel(label)
    return figure
