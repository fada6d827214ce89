"""The tests of the paper's headline claims."""

from collections.abc import Mapping

import pandas as pd

from debtbook.exhibits import Check, NotComputed
from debtbook.exhibits.words import listing, p_value, percent
from debtbook.lesson import Lesson

from . import printed
from .models import LEVEL, Fit, Model, Test, attempt, debt_slopes, place, sign, slope, span
from .tables import NO_SHORT_RATE, lacks_short_rate

CRISIS_YEARS = {2008, 2009, 2010}


def judge(
    page: Lesson,
    fits: Mapping[str, Fit],
    by_trim: pd.DataFrame,
    crisis: Model,
    rates: Model,
    test: Test,
) -> None:
    checks = {
        "threshold": threshold(fits, test, by_trim),
        **slopes(fits),
        "negative": negative(crisis),
        "rates": higher_rates(rates),
    }
    for key, check in checks.items():
        page.claim(key, check.holds, check.evidence, stand_in=check.stand_in)


def threshold(fits: Mapping[str, Fit], test: Test, by_trim: pd.DataFrame | None = None) -> Check:
    """We take "about 67%" to mean within the paper's own interval."""
    lower, upper = printed.interval()
    holds = all(lower <= f.thresholds[0] <= upper and test(f).rejects(LEVEL) for f in fits.values())
    found = (f"{place(f)} in the {k} model ({p_value(test(f).pvalue)})" for k, f in fits.items())
    evidence = f"The threshold is {listing(found)}; the claim needs one {span(lower, upper)}."
    if by_trim is not None:
        cuts = by_trim["threshold"]
        evidence += f" Other trimming puts the static one {span(cuts.min(), cuts.max())}."
    return Check(holds, evidence)


def slopes(fits: Mapping[str, Fit], preface: str = "The slope is") -> dict[str, Check]:
    def check(regime: str, wanted: str) -> Check:
        found = (f"{slope(fit, regime)} in the {name} model" for name, fit in fits.items())
        holds = all(sign(fit, regime) == wanted for fit in fits.values())
        return Check(holds, f"{preface} {listing(found)}.")

    return {"low": check("low", "positive"), "flat": check("high", "insignificant")}


def years_of(fit: Fit) -> pd.Index:
    return fit.residuals.index.get_level_values("year")


def _both_ways(model: Model, cut: float) -> tuple[Fit, Fit] | Check:
    """The fits at our threshold and at the claim's, or the reason why the claim is not tested."""
    searched, imposed = attempt(model), attempt(model, at=[cut])
    if isinstance(searched, NotComputed):
        return Check(None, searched.reason)
    if isinstance(imposed, NotComputed):
        return Check(None, f"Too few debt ratios lie on one side of {percent(cut)}.")
    return searched, imposed


def negative(model: Model) -> Check:
    """The slope must be negative above our threshold, and above the level that the claim names."""
    (cut,) = printed.thresholds("table-2", "dynamic")
    if isinstance(fits := _both_ways(model, cut), Check):
        return fits
    searched, imposed = fits
    if not set(years_of(searched)) >= CRISIS_YEARS:
        return Check(None, "The sample does not have all the crisis years, 2008 to 2010.")
    return Check(
        all(sign(fit, "high") == "negative" for fit in fits),
        f"Up to {years_of(searched).max()}, the dynamic slope is {slope(searched, 'high')} above "
        f"our threshold of {place(searched)}, and {slope(imposed, 'high')} above {place(imposed)}.",
    )


def higher_rates(model: Model) -> Check:
    """Likewise, the slope must be positive and the steeper of the two."""
    (cut,) = printed.thresholds("table-6", "longer")
    if isinstance(fits := _both_ways(model, cut), Check):
        return fits
    searched, imposed = fits
    stand_in = lacks_short_rate(searched)
    return Check(
        all(sign(f, "high") == "positive" and debt_slopes(f).is_monotonic_increasing for f in fits),
        f"Up to {years_of(searched).max()}, the slope is {slope(searched, 'low')} below our "
        f"threshold of {place(searched)} and {slope(searched, 'high')} above it. Above "
        f"{place(imposed)} it is {slope(imposed, 'high')}." + f" {NO_SHORT_RATE}" * stand_in,
        stand_in,
    )
