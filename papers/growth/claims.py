"""The tests of the paper's headline claims, each at the threshold that our own search finds."""

from collections.abc import Mapping

import pandas as pd

from debtbook.exhibits import Check, NotComputed
from debtbook.exhibits.words import listing, p_value, percent
from debtbook.lesson import Lesson

from . import printed
from .models import LEVEL, Fit, Model, Test, attempt, debt_slopes, place, sign, slope, span
from .tables import NO_SHORT_RATE, lacks_short_rate

CRISIS_YEARS = {2008, 2009, 2010}
NO_CRISIS = "The sample does not have all the crisis years, 2008 to 2010."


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


def slopes(fits: Mapping[str, Fit]) -> dict[str, Check]:
    def check(regime: str, wanted: str) -> Check:
        found = (f"{slope(fit, regime)} in the {name} model" for name, fit in fits.items())
        holds = all(sign(fit, regime) == wanted for fit in fits.values())
        return Check(holds, f"The slope is {listing(found)}.")

    return {"low": check("low", "positive"), "flat": check("high", "insignificant")}


def years_of(fit: Fit) -> pd.Index:
    return fit.residuals.index.get_level_values("year")


def absent_subjects(model: Model, table: str, column: str) -> str:
    """Why a claim about debt above the level printed in this column cannot be tested, if so."""
    (level,) = printed.thresholds(table, column)
    some = (model.keywords["panel"].debt > level).sum() > 1
    return "" if some else f"Too few debt ratios lie above {percent(level)}."


def _fit(model: Model, table: str, column: str) -> Fit | Check:
    """The fit, or the reason why the claim is not tested."""
    if isinstance(fit := attempt(model), NotComputed):
        return Check(None, fit.reason)
    reason = absent_subjects(model, table, column)
    return Check(None, reason) if reason else fit


def _covers(fit: Fit, table: str, column: str) -> bool:
    """Whether our upper regime starts no later than the paper's interval allows."""
    return bool(fit.thresholds[0] <= printed.table(table)[column]["to"])


def negative(model: Model) -> Check:
    if isinstance(fit := _fit(model, "table-2", "dynamic"), Check):
        return fit
    if not set(years_of(fit)) >= CRISIS_YEARS:
        return Check(None, NO_CRISIS)
    return Check(
        sign(fit, "high") == "negative" and _covers(fit, "table-2", "dynamic"),
        f"Up to {years_of(fit).max()}, the dynamic slope is {slope(fit, 'high')} above our "
        f"threshold of {place(fit)}.",
    )


def higher_rates(model: Model) -> Check:
    """The upper slope must be positive, and the steeper of the two."""
    if isinstance(fit := _fit(model, "table-6", "longer"), Check):
        return fit
    stand_in = lacks_short_rate(fit)
    rises = sign(fit, "high") == "positive" and debt_slopes(fit).is_monotonic_increasing
    return Check(
        rises and _covers(fit, "table-6", "longer"),
        f"Up to {years_of(fit).max()}, the slope is {slope(fit, 'low')} below our threshold of "
        f"{place(fit)} and {slope(fit, 'high')} above it." + f" {NO_SHORT_RATE}" * stand_in,
        stand_in,
    )
