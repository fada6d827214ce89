"""The claims under the wild bootstrap: on the run's sample, and as far as the series go."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import DOES_NOT_APPLY, INCONCLUSIVE, Finding, NotComputed
from debtbook.exhibits.words import in_words, listing, p_value

from ..attempts import attempt, computed
from .claims import LATE_SYSTEMS, RANKS, deciding, heading, reasons
from .inputs import EURO_ENTRY
from .samples import LATE, Study, System, nearest
from .terms import LEVEL, MODELS, PAPER_END, in_text, named

Groups = Mapping[tuple[str, str], Sequence[str]]
GroupTests = Mapping[tuple[str, str], est.TrendWeightsTest]
LITTLE_POWER = "A slow relation could escape the test."


def options(name: str, system: System) -> dict[str, object]:
    """The late systems drift, and Model 0 would take that for a relation, so they get Model 1."""
    return {**system.options, **({"deterministic": MODELS["1"]} if name in LATE else {})}


@dataclass(frozen=True, eq=False)
class Bootstraps:
    """The wild bootstrap of each system's rank, and of each group at the paper's rank.

    ``judged`` names the systems that may tick or cross a claim.
    """

    study: Study
    judged: Sequence[str]
    ranks: Mapping[str, est.RankTestResult]
    groups: Groups
    drivers: GroupTests

    def finding(self, names: Sequence[str], holds: bool | str | None, text: str) -> Finding:
        if not any(name in self.ranks for name in names):
            return Finding(None, reasons(self.study, names))
        if all(name in self.judged for name in names):
            return Finding(holds, text)
        return Finding(None, f"These data give only a part or a stand-in. {text}")

    def rank(self, key: str) -> Finding:
        names, rule = RANKS[key]
        tests = {name: self.ranks[name] for name in names if name in self.ranks}
        sizes = {name: self.study.systems[name].frame.shape[1] for name in tests}
        text = " ".join(
            f"{heading(self.study, name)}: the wild bootstrap finds rank {test.rank()}"
            f"{' or more' * (len(test.stats) == test.rank() < sizes[name])} among {sizes[name]} "
            f"({deciding(test.pvalues, test.rank())})."
            for name, test in tests.items()
        )
        # Only a rejection is evidence against a rank, and it says that the rank is higher.
        is_refuted = any(
            not any(rule(higher, sizes[name]) for higher in range(test.rank(), sizes[name] + 1))
            for name, test in tests.items()
        )
        if is_refuted:
            return self.finding(names, False, text)
        if all(test.rank() and rule(test.rank(), sizes[name]) for name, test in tests.items()):
            return self.finding(names, True, text)
        is_judged = all(name in self.judged for name in names)
        return self.finding(names, INCONCLUSIVE, f"{text} {LITTLE_POWER * is_judged}".strip())

    def no_driver(self, names: Sequence[str]) -> Finding:
        needed = [key for key in self.groups if key[0] in names]
        pvalues = [self.drivers[key].pvalue for key in needed if key in self.drivers]
        if not pvalues:
            return self.finding(names, None, "No group can be tested at the paper's rank.")
        rejected = sum(pvalue < LEVEL for pvalue in pvalues)
        how_many = in_words(rejected) if rejected else "none"
        text = (
            f"{self._ends(names)}, the wild bootstrap rejects {how_many} of the "
            f"{in_words(len(pvalues))} groups; the weakest has {p_value(max(pvalues))}."
            if len(pvalues) > 1
            else f"{self._ends(names)}, the wild bootstrap gives one group {p_value(pvalues[0])}."
        )
        if untested := dict.fromkeys(key[0] for key in needed if key not in self.drivers):
            if held := listing(in_text(name) for name in untested if name in self.ranks):
                text += f" At the paper's rank we cannot test {held}."
            return self.finding(names, None, text)
        if rejected == len(needed):
            return self.finding(names, True, text)
        return self.finding(names, INCONCLUSIVE, f"{text} The test has little power.")

    def barely_linked(self, names: Sequence[str]) -> Finding:
        """Two relations among the trends would put the system's rank two above the paper's."""
        nulls = {name: self.study.specification["rank"][name] + 1 for name in names}
        tests = {
            name: self.ranks[name]
            for name in names
            if name in self.ranks and nulls[name] in self.ranks[name].pvalues.index
        }
        if not tests:
            return self.finding(names, None, "No system is wide enough for this test.")
        said = listing(f"{p_value(tests[x].pvalues[nulls[x]])} for {in_text(x)}" for x in tests)
        text = f"{self._ends(names)}, at most one such relation has {said}, by the wild bootstrap."
        if len(tests) < len(names):
            return self.finding(names, None, text)
        if any(test.rank() > nulls[name] for name, test in tests.items()):
            return self.finding(names, False, text)
        return self.finding(names, INCONCLUSIVE, f"{text} Slow ones could escape it.")

    def _ends(self, names: Sequence[str]) -> str:
        systems = (self.study.systems[name] for name in names if name in self.ranks)
        return f"To {listing(dict.fromkeys(str(one.frame.index[-1]) for one in systems))}"

    def findings(self, currencies: Sequence[str] = ("nominal", "real")) -> dict[str, Finding]:
        found = {key: self.rank(key) for key in RANKS}
        found["drivers"] = self.no_driver([*currencies, "inflation"])
        found["trends"] = self.barely_linked(currencies)
        groups, links = self.no_driver(LATE_SYSTEMS), self.barely_linked(LATE_SYSTEMS)
        text = " ".join(dict.fromkeys([groups.evidence, links.evidence]))
        both = groups if groups.holds is None else Finding(links.holds, text)
        return found | {"late_trends": both}


def bootstraps(study: Study, groups: Groups, judged: Sequence[str], **draws: int) -> Bootstraps:
    ranks: dict[str, est.RankTestResult] = {}
    drivers: dict[tuple[str, str], est.TrendWeightsTest] = {}
    for name, system in study.systems.items():
        frame, model = system.frame, options(name, system)
        test = attempt(est.johansen, frame, **model)
        if not isinstance(test, est.JohansenResult):
            continue
        series, claimed = frame.shape[1], int(study.specification["rank"][name])
        # No claim turns on a higher null than this.
        last = min(max(claimed + 1, (series - 1) // 2), series - 1)
        ranks[name] = est.wild_rank_test(test, max_rank=last, **draws)
        # The bootstrap of a group allows for one relation too many, and for no other error.
        if 0 < claimed < series and claimed - ranks[name].rank() in (0, 1):
            fit = attempt(est.gonzalo_granger, frame, rank=claimed, **model)
            if isinstance(fit, est.GonzaloGrangerResult):
                keys = [key for key in groups if key[0] == name]
                tests = {key: attempt(fit.test, list(frame.filter(groups[key]))) for key in keys}
                drivers |= {key: one.bootstrap(**draws) for key, one in computed(tests).items()}
    return Bootstraps(study, [name for name in judged if name in ranks], ranks, groups, drivers)


def on_the_sample(study: Study, groups: Groups, **draws: int) -> Bootstraps:
    return bootstraps(study, groups, list(filter(study.is_direct, study.systems)), **draws)


def to_date(study: Study, groups: Groups, **draws: int) -> dict[str, Finding]:
    """Each system from the run's first month for as long as it lasts, if it outlasts the paper."""
    later = replace(study, last=pd.Period("9999-12"), found={})
    for name in study.specification.index.drop("nominal"):
        later.found[name] = nearest(later, name, study.members(name), study.series[name])
    for name, system in later.systems.items():
        if system.frame.index[-1].year <= PAPER_END.year:
            later.found[name] = NotComputed("These data end with the paper's.")
    is_everyone = {name: set(study.members(name)) <= set(study.countries) for name in later.systems}
    judged = [
        name
        for name, system in later.systems.items()
        if is_everyone[name] and (name in LATE or system.has_subjects)
    ]
    gone = named(code for code in study.members("nominal") if code in EURO_ENTRY)
    later.found["nominal"] = NotComputed(f"{gone} now have the euro.")
    found = bootstraps(later, groups, judged, **draws).findings(currencies=["real"])
    return found | {"nominal": Finding(DOES_NOT_APPLY, found["nominal"].evidence)}
