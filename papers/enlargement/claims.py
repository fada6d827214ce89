"""The tests of the paper's headline claims."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import Check
from debtbook.exhibits.words import count, in_words, listing, number, p_value, percent
from debtbook.lesson import Lesson

from ..attempts import computed
from .samples import LACK, LATE, Study, System
from .tables import Tests, why_absent
from .terms import LEVEL, frequency, from_archive, in_text, named, printed, title

Ranks = Mapping[str, est.JohansenResult]
# What each claim says of the rank r among p series.
RANKS: dict[str, tuple[Sequence[str], Callable[[int, int], bool]]] = {
    "nominal": (["nominal"], lambda r, p: r == 1),
    "inflation": (["inflation"], lambda r, p: r >= p - 1),
    "long_rate": (["long_rate"], lambda r, p: 0 < r < p - r),
    "fiscal": (["deficit", "debt"], lambda r, p: r == 0),
    "real": (["real"], lambda r, p: r == 1),
    "gdp": (["gdp"], lambda r, p: 0 < r < p - r),
}
LATE_SYSTEMS = ["long_rate", "gdp"]
# A test that raises more false alarms than this can neither tick a claim nor cross it.
MOST_FALSE_ALARMS = 0.5


def walks_like(system: System, *, draws: int, seed: int) -> est.TraceSimulationResult:
    """The trace test among unrelated walks, as many and as long as the system's series."""
    periods, variables = system.frame.shape
    return est.simulate_trace(
        variables=variables, periods=periods, **system.options, draws=draws, seed=seed
    )


@dataclass(frozen=True, eq=False)
class Evidence:
    """The rank tests, with what the same test finds among unrelated walks for each stand-in."""

    study: Study
    tests: Ranks
    walks: Mapping[str, est.TraceSimulationResult]

    @classmethod
    def of(cls, study: Study, tests: Ranks, **draws: int) -> "Evidence":
        stand_ins = {name: one for name, one in study.systems.items() if one.stand_in}
        return cls(study, tests, {name: walks_like(s, **draws) for name, s in stand_ins.items()})

    def can_test(self, name: str) -> bool:
        is_blind = name in self.walks and self.walks[name].size > MOST_FALSE_ALARMS
        return name in self.tests and self.study.systems[name].has_subjects and not is_blind

    def check(self, names: Sequence[str], holds: bool | None, text: str) -> Check:
        """A claim is tested only if every one of its systems is there, with its countries."""
        if not any(name in self.tests for name in names):
            return Check(None, reasons(self.study, names))
        is_tested = all(map(self.can_test, names))
        return Check(holds if is_tested else None, text, any(name in self.walks for name in names))

    def sentence(self, name: str) -> str:
        found, pvalues = self.tests[name].rank(), self.tests[name].trace_pvalues
        text = f"{heading(self.study, name)}: rank {found} among {len(pvalues)}"
        text += f" ({deciding(pvalues, found)})."
        if name in self.walks and self.walks[name].size > MOST_FALSE_ALARMS:
            text += (
                f" That decides nothing: at this size the test finds a relation in "
                f"{percent(self.walks[name].size)} of simulated samples that have none."
            )
        return text


def heading(study: Study, name: str) -> str:
    """The system with its sample, and any countries that it lacks."""
    system = study.systems[name]
    lacking = [code for code in study.members(name) if code not in system.frame]
    which = f"{title(name)}, {'annual, ' * (frequency(system.frame) == 'Y')}{system.span}"
    return which + f", without {named(lacking)}" * bool(lacking)


def deciding(pvalues: pd.Series, rank: int) -> str:
    """The last rejection, and the test at which the sequence stops."""
    nulls = [at for at in (rank - 1, rank) if at in pvalues.index]
    return listing(f"{p_value(pvalues[at])} against rank {at}" for at in nulls)


def reasons(study: Study, names: Sequence[str]) -> str:
    found = list(dict.fromkeys(why_absent(study, name).reason for name in names))
    if all(reason.startswith(LACK) for reason in found):
        return f"{LACK}{listing(reason.removeprefix(LACK)[:-1] for reason in found)}."
    return " ".join(found)


def stand_ins(page: Lesson, evidence: Evidence) -> None:
    """What the stand-ins for the late systems show, in this run or else on the archive."""
    found = {name: evidence.sentence(name) for name in evidence.walks if name in LATE}
    ours = pd.Series(found, dtype=str).to_frame("evidence").rename_axis("system")
    record = from_archive(page, "stand-ins", ours)
    if found:
        page.say("The stand-ins give these ranks.")
    elif record is not None:
        page.say("The archive's stand-ins give these ranks, as recorded.")
    shown = ours if found or record is None else record
    page.say("\n".join(f"- {finding}" for finding in shown.evidence))


def checks(evidence: Evidence, drivers: Tests, trends: Mapping[str, Any]) -> dict[str, Check]:
    found = {key: rank(evidence, *RANKS[key]) for key in RANKS}
    found["drivers"] = no_driver(evidence, drivers, ["nominal", "inflation", "real"])
    found["trends"] = barely_linked(evidence, trends, ["nominal", "real"])
    late = LATE_SYSTEMS
    both = no_driver(evidence, drivers, late), barely_linked(evidence, trends, late)
    text = " ".join(dict.fromkeys(one.evidence for one in both))
    if any(name in evidence.tests and not evidence.can_test(name) for name in late):
        text = "The stand-ins are too short, or lack the countries, to test this."
    is_tested = all(one.holds is not None for one in both)
    holds = all(one.holds for one in both) if is_tested else None
    return found | {"late_trends": evidence.check(late, holds, text)}


def judge(page: Lesson, evidence: Evidence, drivers: Tests, trends: Mapping[str, Any]) -> None:
    for key, check in checks(evidence, drivers, trends).items():
        page.claim(key, check.holds, check.evidence, stand_in=check.stand_in)


def rank(evidence: Evidence, names: Sequence[str], rule: Callable[[int, int], bool]) -> Check:
    tests = {name: evidence.tests[name] for name in names if name in evidence.tests}
    holds = all(rule(test.rank(), len(test.trace)) for test in tests.values())
    return evidence.check(names, holds, " ".join(map(evidence.sentence, tests)))


def no_driver(evidence: Evidence, drivers: Tests, names: Sequence[str]) -> Check:
    needed = sum(row.split()[0] in names for row in printed(4).index)
    pvalues = [test.pvalue for (name, _), test in computed(drivers).items() if name in names]
    rejected = sum(pvalue < LEVEL for pvalue in pvalues)
    if not pvalues:
        return evidence.check(names, None, f"None of the {in_words(needed)} groups can be tested.")
    text = (
        f"The data allow {len(pvalues)} of the {needed} tests of a group, with "
        f"{count(rejected, 'rejection')}; the weakest has {p_value(max(pvalues))}."
    )
    return evidence.check(names, rejected == needed if len(pvalues) == needed else None, text)


def barely_linked(evidence: Evidence, trends: Mapping[str, Any], names: Sequence[str]) -> Check:
    found = {name: test for name, test in computed(trends).items() if name in names}
    if not found:
        return evidence.check(names, None, "No system has both relations and common trends.")
    parts = []
    for name, test in found.items():
        parts.append(f"{test.rank()} for {in_text(name)}")
        if test.rank() > 1:
            bound = test.trace_critical_values[LEVEL][1]
            parts[-1] += f" ({number(test.trace[1], 1)} against a 5% value of {number(bound, 1)})"
    untested = listing(in_text(name) for name in names if name not in found)
    is_whole = len(found) == len(names)
    text = f"The trends have rank {listing(parts)}."
    text += "" if is_whole else f" Those of {untested} cannot be tested."
    holds = all(test.rank() <= 1 for test in found.values()) if is_whole else None
    return evidence.check(names, holds, text)
