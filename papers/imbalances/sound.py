"""The claims again, by bootstraps that keep their level: on the paper's years, and to date."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import norm

from debtbook import estimators as est
from debtbook.exhibits import INCONCLUSIVE, INK, OURS, Finding, canvas
from debtbook.exhibits.words import number, p_value, percent
from debtbook.lesson import Lesson

from . import curves
from .design import QUARTERS, Study
from .views import views

LEVEL = 0.05
# The means of the paper's quarterly roots where it finds reversion: before 1997, and in the North.
EARLY_ROOT, NORTHERN_ROOT = 0.97, 0.98
RESPONSES = {
    "EMU / whole": "Euro countries, whole sample",
    "EMU / before": "Euro countries, before",
    "EMU / after": "Euro countries, after",
    "Non-EMU / before": "Outside the euro, before",
    "Non-EMU / after": "Outside the euro, after",
}
PANELS = ("EMU / before", "EMU / after", "North without DE / whole", "South with DE / whole")


@dataclass(frozen=True, eq=False)
class Bootstraps:
    """One sample's responses and unit-root tests by table column, and its curves by group."""

    responses: dict[str, est.PooledMeanGroupBootstrap]
    tests: dict[str, est.BreitungTest]
    tilts: dict[str, pd.Series]
    draws: int
    seed: int

    @classmethod
    def of(
        cls,
        fits: Mapping[str, est.MeanGroupResult],
        tests: Mapping[str, est.BreitungTest],
        splines: Mapping[str, curves.Curve],
        draws: int,
        seed: int,
    ) -> "Bootstraps":
        """Call ``bootstrap`` on each result that a claim rests on."""
        responses = {
            key: fit.bootstrap(draws, seed)
            for key, fit in fits.items()
            if key in RESPONSES and isinstance(fit, est.PooledMeanGroupResult)
        }
        drawn = {key: tests[key].bootstrap(draws, seed) for key in PANELS if key in tests}
        tilts = {
            group: curve.fit.bootstrap(draws, seed).tilt(curve.judged(group))
            for group, curve in splines.items()
            if group in ("North", "South") and curve.is_unbroken
        }
        return cls(responses, drawn, tilts, draws, seed)

    @property
    def fall(self) -> est.PooledMeanGroupBootstrap:
        return self.responses["EMU / before"].minus(self.responses["EMU / after"])


def simulation(page: Lesson, t_ratios: pd.DataFrame) -> None:
    """``t_ratios`` has each simulated panel's ``t`` at the truth, and its ``critical`` value."""
    sizes = t_ratios["t"].abs()
    figure, ax = canvas(height=2.4)
    reach = max(np.ceil(sizes.max()), 4)
    ax.hist(t_ratios["t"], np.arange(-reach, reach + 1), density=True, color=OURS, alpha=0.6)
    grid = np.linspace(-reach, reach, 200)
    ax.plot(grid, norm.pdf(grid), color=INK)
    ax.set(xlabel="Error of the estimate, in standard errors", ylabel="Density")
    page.plot(
        "t-ratios",
        figure,
        title="How far the estimate misses, in its own standard errors",
        caption=f"{len(sizes)} simulated panels. The line is what the usual interval assumes.",
        alt="A histogram of t-ratios, much wider than the normal curve drawn over it.",
    )
    page.say(
        f"""The usual 95% interval misses the truth in {percent((sizes > 1.96).mean())} of these
        panels, and the bootstrap's in {percent((sizes > t_ratios["critical"]).mean())}. The
        [evidence page](evidence.md) has longer trials of all three bootstraps."""
    )


def margins(page: Lesson, drawn: Bootstraps, splines: Mapping[str, curves.Curve]) -> None:
    named = {
        name: drawn.responses[key] for key, name in RESPONSES.items() if key in drawn.responses
    }
    rows = {
        name: [
            one.params["b"],
            *np.multiply([1.96, one.critical_values()["b"]], one.std_errors["b"]),
        ]
        for name, one in (named | {"Euro countries, the fall": drawn.fall}).items()
    }
    for group, tilt in drawn.tilts.items():
        usual = splines[group].fit.tilt(splines[group].judged(group))["std_error"]
        rows[f"Tilt in the {group}"] = [tilt["estimate"], 1.96 * usual, 1.96 * tilt["std_error"]]
    found = views(page, "margins", pd.DataFrame(rows, ["Estimate", "Usual ±", "Bootstrap ±"]).T)
    page.frame(
        "margins",
        found.live,
        recorded=found.recorded,
        title="The responses and tilts, with two margins of error",
        caption="Half the width of each 95% interval.",
        places=4,
    )
    table = found.lead
    usual, sound = ((table["Estimate"].abs() > table[name]).sum() for name in table.columns[1:])
    page.say(
        found.source,
        f"""By the usual margins, {usual or "none"} of these {len(table)} estimates can be told from
        zero, and by the bootstrap's, {sound or "none"}. A wide interval does not refute a claim.
        It says that these years cannot settle it.""",
    )


def findings(study: Study, drawn: Bootstraps) -> dict[str, Finding]:
    """Each claim by the bootstraps of one sample."""
    responses, years = drawn.responses, f"{study.split} to {study.end}"
    return {
        "response": _sign(responses["EMU / whole"], 1, f"Up to {study.end} the response is"),
        "fall": _sign(drawn.fall, 1, f"Up to {study.end} the fall is"),
        "reversal": _sign(responses["EMU / after"], -1, f"The response from {years} is"),
        "control": _control(responses, study),
        "reversion": _only_first_reverts(
            drawn, study, PANELS[:2], (f"before {study.split}", f"From {years}"), EARLY_ROOT
        ),
        "divide": _only_first_reverts(
            drawn,
            study,
            PANELS[2:],
            ("in the North", f"In the South with Germany up to {study.end}"),
            NORTHERN_ROOT,
        ),
        "flexibility": _flexibility(drawn.tilts, study),
    }


def _quoted(drawn: est.PooledMeanGroupBootstrap) -> str:
    lower, upper = (number(bound, 3) for bound in drawn.confidence_interval().loc["b"])
    return f"{number(drawn.params['b'], 3)} (95% bootstrap interval {lower} to {upper})"


def _side(drawn: est.PooledMeanGroupBootstrap) -> int:
    """The sign of the whole interval, or 0 if it covers zero or the countries differ."""
    lower, upper = drawn.confidence_interval().loc["b"]
    return (int(lower > 0) - int(upper < 0)) * (drawn.pooling_pvalue > LEVEL)


def _all_of(*agreements: int) -> bool | str:
    """Each part of a claim is confirmed (1), contradicted (-1) or open (0)."""
    worst = min(agreements)
    return bool(worst > 0) if worst else INCONCLUSIVE


def _sign(drawn: est.PooledMeanGroupBootstrap, sign: int, opening: str) -> Finding:
    differ = (
        f" But the countries do not share one response ({p_value(drawn.pooling_pvalue)}), as the "
        "interval assumes."
    )
    evidence = f"{opening} {_quoted(drawn)}.{differ * (drawn.pooling_pvalue <= LEVEL)}"
    return Finding(_all_of(sign * _side(drawn)), evidence)


def _control(responses: Mapping[str, est.PooledMeanGroupBootstrap], study: Study) -> Finding:
    if "Non-EMU / before" not in responses:
        return Finding(None, "This run has fewer than two countries outside the euro.")
    before, after = responses["Non-EMU / before"], responses["Non-EMU / after"]
    differ = min(before.pooling_pvalue, after.pooling_pvalue) <= LEVEL
    return Finding(
        _all_of(_side(before), _side(after)),
        f"It is {_quoted(before)}, and then {_quoted(after)} up to {study.end}."
        + " These countries do not share one response." * differ,
    )


def _only_first_reverts(
    drawn: Bootstraps, study: Study, keys: tuple[str, ...], places: tuple[str, str], root: float
) -> Finding:
    if not set(keys) <= set(drawn.tests):
        return Finding(None, "This needs two countries or more in each group, and Germany.")
    root = root if study.source.quarterly else root**QUARTERS
    reverts, parts = [], []
    for key, place in zip(keys, places, strict=True):
        test = drawn.tests[key]
        opposite = (
            1.0 if test.pvalue <= LEVEL else test.reversion_pvalue(root, drawn.draws, drawn.seed)
        )
        reverts.append(int(test.pvalue <= LEVEL) - int(opposite <= LEVEL))
        rival = f", and a root of {number(root)} has {p_value(opposite)}" * (test.pvalue > LEVEL)
        parts.append(f"{place}, a unit root has {p_value(test.pvalue)}{rival}.")
    return Finding(_all_of(reverts[0], -reverts[1]), "By bootstrap, {} {}".format(*parts))


def _flexibility(tilts: Mapping[str, pd.Series], study: Study) -> Finding:
    if len(tilts) < 2:
        return Finding(None, "This needs real exchange rates, without gaps, for North and South.")
    south, north = tilts["South"], tilts["North"]
    sides = [int(np.sign(one["estimate"])) * (one["pvalue"] <= LEVEL) for one in (south, north)]
    quoted = (f"{number(one['estimate'], 4)} ({p_value(one['pvalue'])})" for one in (south, north))
    return Finding(
        _all_of(sides[0], -sides[1]),
        "By bootstrap, the tilt is {} in the South and {} in the North, ".format(*quoted)
        + f"up to {study.end}.",
    )
