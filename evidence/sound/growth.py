"""The threshold model's usual inference beside its recursive bootstrap, on simulated economies."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from evidence.rows import Trial
from evidence.sound._growth_design import MOVING, OLDER, Economy

# Least squares on the bundled data, with the lagged outcome: one line, then two.
LINEAR = Economy(2007, 0.738, 0.03, 0.03)
BENCHMARK = Economy(2007, 0.738, 0.055, 0.03)
CRISIS = Economy(2010, 0.738, 0.028, 0.004)
RATES = Economy(2010, 0.988, 0.018, 0.009, "rate")
# The dynamic column of the paper's Table 2.
PRINTED_CRISIS = Economy(2010, 0.956, 0.035, -0.059)
FALSE_THRESHOLD, DRAWS = 0.9, 99
SLOPES = ["debt (low)", "debt (high)"]
EQUATION: dict[str, Any] = {"y": "y", "regime": "debt", "threshold": "debt", "trim": 0.15}
CONTROLS = ["openness", "other", "emu"]
DESIGN = (
    "12 countries, {} years, fitted to the bundled data: debt and the controls respond to growth, "
    f"and shocks are those of observed years. {DRAWS} draws"
)


def _usual(economy: Economy, panel: pd.DataFrame) -> est.PanelThreshold:
    if economy.outcome == "rate":
        return est.panel_threshold(panel, **EQUATION, controls=CONTROLS)
    lags: dict[str, Any] = {"endogenous": "lagged", "instruments": list(OLDER.values())}
    return est.dynamic_panel_threshold(panel, **EQUATION, controls=CONTROLS, **lags, steps=2)


def _events(economy: Economy, rng: np.random.Generator) -> dict[str, bool]:
    """One sample: which tests reject, and which sets and intervals miss."""
    panel, seed = economy.panel(rng), int(rng.integers(2**31))
    usual = fit = _usual(economy, panel)
    if economy.outcome == "rate":
        fit = est.panel_threshold(panel, **EQUATION, controls=["lagged", *CONTROLS])
    sound = fit.bootstrap(DRAWS, seed, feedback=MOVING)
    found = {"rejects": sound.test.pvalue <= 0.05}
    for kind in ("normal", "by entity", "by period") if economy is LINEAR else ():
        found[kind] = est.threshold_test(fit, bootstrap=kind, draws=DRAWS, seed=seed).pvalue <= 0.05

    def excludes(profile: pd.Series, critical: float, value: float) -> bool:
        # The ratio is flat from one candidate up to the next.
        return not profile.asof(value) <= critical

    profile, critical = sound.likelihood_ratio, sound.critical_value()
    found["set"] = excludes(profile, critical, economy.threshold)
    found["false set"] = excludes(profile, critical, FALSE_THRESHOLD)
    found["usual set"] = excludes(fit.likelihood_ratio(), fit.critical_value(), economy.threshold)
    intervals = sound.slope_intervals()
    for regime, term in zip(("low", "high"), SLOPES, strict=True):
        truth, (lower, upper) = getattr(economy, regime), intervals.loc[term]
        found[regime] = not lower <= truth <= upper
        found[f"usual {regime}"] = abs(usual.params[term] - truth) > 1.96 * usual.std_errors[term]
        found[f"{regime} signed"] = lower > 0 if truth > 0 else upper < 0
    return found


def trials(replications: int, seed: int) -> Iterator[Trial]:
    rng = np.random.default_rng(seed)
    linear, benchmark, crisis, rates, cliff = (
        pd.DataFrame(_events(economy, rng) for _ in range(replications)).mean()
        for economy in (LINEAR, BENCHMARK, CRISIS, RATES, PRINTED_CRISIS)
    )
    yield Trial(
        question="Is there a threshold?",
        usual="Sup-F with normal draws, in the dynamic model",
        usual_error=linear["normal"],
        method="Recursive bootstrap by year, `fit.bootstrap(feedback=...).test`",
        error=linear["rejects"],
        power=benchmark["rejects"],
        design=DESIGN.format(18),
        alternative="The slope falls from 0.055 to 0.030 at 74% of GDP, as we estimate",
        replications=replications,
        note=f"With the regressors held fixed, a sign for each country errs in "
        f"{linear['by entity']:.1%} of samples, and one for each year in "
        f"{linear['by period']:.1%}.",
    )
    yield Trial(
        question="Where is the threshold?",
        usual="Hansen's likelihood ratio, in the dynamic model",
        usual_error=benchmark["usual set"],
        method="The same bootstrap's `confidence_set()`",
        error=benchmark["set"],
        power=benchmark["false set"],
        design=DESIGN.format(18),
        alternative=f"A threshold at {FALSE_THRESHOLD:.0%} of GDP, when it is at 74%",
        replications=replications,
    )
    yield Trial(
        question="What are the slopes around a threshold?",
        usual="Two-step GMM, with the threshold taken as known",
        usual_error=benchmark[["usual low", "usual high"]].max(),
        method="The same bootstrap's `slope_intervals()`",
        error=benchmark[["low", "high"]].max(),
        power=benchmark["low signed"],
        design=DESIGN.format(18) + ". The worse of the two slopes",
        alternative="No slope below the threshold, when it is 0.055",
        replications=replications,
    )
    yield Trial(
        question="What is the upper slope, with a crisis?",
        usual="Two-step GMM or least squares, with the threshold taken as known",
        usual_error=max(crisis["usual high"], rates["usual high"]),
        method="The same `slope_intervals()`, with the lagged outcome in the model",
        error=max(crisis["high"], rates["high"]),
        power=cliff["high signed"],
        design=DESIGN.format(21) + ". The worse of growth and the interest rate",
        alternative="No slope above 96% of GDP, when it is the paper's -0.059",
        replications=replications,
        note="The error is at our estimates. At the paper's, which put a cliff of nine points near "
        f"the edge of the search, the interval misses in {cliff['high']:.0%} of samples.",
    )
