"""The claims under the recursive bootstrap, on the paper's samples and to date."""

from functools import partial

import pandas as pd

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from debtbook.exhibits import INCONCLUSIVE, Finding, NotComputed
from debtbook.exhibits.words import number, p_value, percent
from debtbook.lesson import Lesson

from . import claims, printed
from .models import Model, attempt, span
from .readings import Study
from .sample import between, lag
from .tables import NO_SHORT_RATE

Found = est.ThresholdBootstrap | Finding
LEVEL, LAST_OF_PAPER = 0.05, 2010


def recursive(model: Model, draws: int, seed: int) -> Found:
    """The bootstrap of a static model with its lagged outcome added, or why there is none."""
    rows, y, controls = (model.keywords[key] for key in ("panel", "y", "controls"))
    lagged = f"lagged {y}"
    if lagged not in rows:
        rows = rows.assign(**{lagged: lag(rows[y])})
    fit = attempt(model, panel=rows, controls=[lagged, *controls])
    if isinstance(fit, NotComputed):
        return Finding(None, fit.reason)
    feedback = [lagged, *(name for name in controls if name != "emu"), "debt"]
    try:
        return fit.bootstrap(draws, seed, feedback=feedback)
    except DebtbookError as error:
        return Finding(None, str(error))


def threshold(found: Found, sample: str) -> Finding:
    """Against the claim only if the confidence set leaves out all of the paper's interval."""
    if isinstance(found, Finding):
        return found
    lower, upper = printed.interval()
    holds: bool | str = INCONCLUSIVE
    if not any(first <= upper and last >= lower for first, last in found.confidence_set()):
        holds = False
    elif found.test.rejects(LEVEL) and lower <= found.threshold <= upper:
        holds = True
    rejects, limits = found.test.rejects(LEVEL), span(*found.confidence_interval())
    whole = found.likelihood_ratio.max() <= found.critical_value()
    return Finding(
        holds,
        f"{sample}, the recursive bootstrap {'rejects' if rejects else 'does not reject'} a single "
        f"line ({p_value(found.test.pvalue)}){'' if rejects else ', but has little power'}. "
        f"The 95% set for the threshold {'holds every candidate,' if whole else 'lies'} {limits}"
        + f", and has no part {span(lower, upper)}" * (holds is False)
        + ".",
    )


def _sign(found: est.ThresholdBootstrap, term: str, coverage: float) -> int:
    lower, upper = found.slope_intervals(coverage).loc[term]
    return int(lower > 0) - int(upper < 0)


def slope(found: Found, sample: str, regime: str, wanted: int) -> Finding:
    """``wanted`` is the sign that the claim gives the slope. No interval can confirm a zero."""
    if isinstance(found, Finding):
        return found
    term = f"debt ({regime})"
    lower, upper = found.slope_intervals().loc[term]
    # A finding must not hang on the seed, so it has to clear two simulation errors.
    noise = 2 * (LEVEL * (1 - LEVEL) / found.draws) ** 0.5
    sign, remark = _sign(found, term, min(1 - LEVEL + noise, 0.999)), ""
    if not sign and (lower > 0 or upper < 0):
        remark = " That is so near zero that other draws could include it."
    elif not sign and not wanted:
        remark = " That allows zero, but does not establish it."
    elif not sign and _sign(found, term, 0.9) == wanted:
        remark = " At the paper's 10% it would be significant."
    return Finding(
        sign == wanted if sign else INCONCLUSIVE,
        f"{sample}, the slope {'below' if regime == 'low' else 'above'} "
        f"{percent(found.threshold)} is {number(found.params[term], 3)}, with a 95% bootstrap "
        f"interval of {number(lower, 3)} to {number(upper, 3)}.{remark}",
    )


def _sample(model: Model) -> str:
    years = _years(model)
    return f"From {years.min()} to {years.max()}" if len(years) else ""


def _years(model: Model) -> pd.Index:
    rows = model.keywords["panel"]
    used = rows[[model.keywords["y"], "debt", *model.keywords["controls"]]].dropna()
    return used.index.get_level_values("year")


def _upper(model: Model, found: Found, table: str, column: str, wanted: int) -> Finding:
    """A claim about the slope above a named level, which our own upper regime has to cover."""
    if reason := claims.absent_subjects(model, table, column):
        return Finding(None, reason)
    answer = slope(found, _sample(model), "high", wanted)
    if isinstance(found, Finding) or found.threshold <= printed.table(table)[column]["to"]:
        return answer
    return Finding(INCONCLUSIVE if answer.holds is True else answer.holds, answer.evidence)


def findings(
    study: Study, short: pd.DataFrame, long: pd.DataFrame, draws: int, seed: int
) -> dict[str, Finding]:
    models, run = study.every_table(short, long), partial(recursive, draws=draws, seed=seed)
    growth, crisis = models["table-1"]["static"], models["table-2"]["static"]
    rates, found, sample = models["table-6"]["longer"], run(growth), _sample(growth)
    negative = _upper(crisis, found if long is short else run(crisis), "table-2", "dynamic", -1)
    if not set(_years(crisis)) >= claims.CRISIS_YEARS:
        negative = Finding(None, claims.NO_CRISIS)
    higher = _upper(rates, run(rates), "table-6", "longer", 1)
    if higher.holds is not None and "short rate" not in rates.keywords["controls"]:
        higher = Finding(None, f"{higher.evidence} {NO_SHORT_RATE}")
    return {
        "threshold": threshold(found, sample),
        "low": slope(found, sample, "low", 1),
        "flat": slope(found, sample, "high", 0),
        "negative": negative,
        "rates": higher,
    }


def to_date(page: Lesson, study: Study, draws: int, seed: int) -> dict[str, Finding]:
    years = study.years
    if years.newest <= LAST_OF_PAPER:
        return dict.fromkeys(page.paper.claims, Finding(None, f"The data end in {years.newest}."))
    rows = between(study.panel, years.first, years.newest)
    return findings(study, rows, rows, draws, seed)
