"""The cells of the paper's tables. Each table's gaps say why they are gaps."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import Estimate, NotComputed

from ..attempts import attempt, computed
from .samples import LACK, NEEDS, Study, System
from .terms import MODEL_OF, NAMES, frequency, longest_lag, printed

Cells = dict[tuple[str, str], Any]
Fits = Mapping[str, est.GonzaloGrangerResult]
# Results by country and system, or by system and group. Any of them may be NotComputed.
Tests = Mapping[tuple[str, str], Any]


def _keys(table: int) -> list[tuple[str, str]]:
    keys = printed(table).stack().dropna().index
    return [key for key in keys if key[1].split()[0] not in ("critical", "df")]


def _test(test: Any, stand_in: str) -> Estimate | NotComputed:
    if isinstance(test, NotComputed):
        return test
    return Estimate(test.stat, pvalue=test.pvalue, stand_in=stand_in)


def why_absent(study: Study, name: str, fits: Fits | None = None) -> NotComputed:
    if isinstance(found := study.found[name], NotComputed):
        return found
    if fits is not None and name not in fits:
        return NotComputed("With no relation, or no trend, there is nothing to decompose.")
    return NotComputed("Our system has fewer countries than the paper's, or another rank.")


def unit_roots(study: Study, singles: Mapping[tuple[str, str], pd.Series], tests: Tests) -> Cells:
    """Table 1. A cell is judged if its own series covers the sample, whatever its system does."""
    cells: Cells = {}
    for country, name in _keys(1):
        frame = study.series[name]
        is_lacking = frequency(frame) == "Y" or frame.isna().all(axis=None)
        reason = f"{LACK}{NEEDS[name]}." if is_lacking else ""
        cells[country, name] = NotComputed(reason or "The series is absent, fixed or too short.")
    for (code, name), test in tests.items():
        if (NAMES[code], name) in cells:
            fault = study.shortfall(name, singles[code, name])
            cells[NAMES[code], name] = _test(test, fault and f"A stand-in, with {fault}.")
    return cells


def differentials(study: Study, tests: Mapping[str, Any]) -> Cells:
    """Footnote 12."""
    singles, cells = study.one_by_one(), {}
    for code in study.members("inflation"):
        cell: Any = why_absent(study, "inflation")
        if code in tests:
            fault = study.shortfall("inflation", singles[code, "inflation"])
            cell = _test(tests[code], fault and f"A stand-in, with {fault}.")
        cells[NAMES[code], "ADF"] = cell
    return cells


def choices(system: System, rank: int) -> dict[str, str]:
    """The lags and the model that the paper's two procedures would choose."""
    frame, options = system.frame, system.options
    feasible = (len(frame) - 3 - 2 * frame.shape[1]) // (frame.shape[1] + 1)
    longest = min(longest_lag(frame), feasible)
    lags = est.lag_tests(frame, max_diff_lags=longest, deterministic=options["deterministic"])
    terms = est.deterministic_tests(frame, rank=rank, diff_lags=options["diff_lags"])
    return {"k": str(lags.diff_lags()), "model": MODEL_OF[terms.deterministic()]}


def _traces(name: str, system: System, test: est.JohansenResult) -> Cells:
    cells: Cells = {
        (str(len(test.trace) - rank), name): Estimate(
            stat, pvalue=test.trace_pvalues[rank], stand_in=system.stand_in
        )
        for rank, stat in test.trace.items()
    }
    chosen = attempt(choices, system, test.rank())
    for row in ("k", "model"):
        is_absent = isinstance(chosen, NotComputed)
        cells[row, name] = chosen if is_absent else Estimate(chosen[row], stand_in=system.stand_in)
    return cells


def ranks(study: Study, tests: Mapping[str, est.JohansenResult]) -> Cells:
    """Table 2."""
    cells: Cells = {key: why_absent(study, key[1]) for key in _keys(2)}
    for name, test in tests.items():
        cells |= _traces(name, study.systems[name], test)
    return cells


def printed_weights(name: str) -> pd.DataFrame:
    """One panel of Table 3, labelled like our estimates."""
    panel = printed(3).filter(regex=f"^{name} ").rename(columns=lambda key: int(key.split()[1]))
    return panel.reindex(NAMES.values()).set_axis(list(NAMES))


def weights(study: Study, fits: Fits, *, rotate: bool = False) -> Cells:
    """Table 3, with each trend's sign turned to agree with the printed one."""
    cells: Cells = {key: why_absent(study, key[1].split()[0], fits) for key in _keys(3)}
    for name, fit in fits.items():
        turned = fit.aligned(printed_weights(name).fillna(0), rotate=rotate).alpha_perp
        for (code, trend), value in turned.stack().items():
            stand_in = study.systems[name].stand_in
            cells[NAMES[code], f"{name} {trend}"] = Estimate(value, stand_in=stand_in)
    return cells


def drivers(study: Study, fits: Fits, tests: Tests) -> Cells:
    """Table 4."""
    cells: Cells = {key: why_absent(study, key[0].split()[0], fits) for key in _keys(4)}
    unfit = NotComputed("The group must leave out a series, and have a member for each trend.")
    for name, group in tests:
        test = computed(tests).get((name, group), unfit)
        cells[f"{name} {group}", "L"] = _test(test, study.systems[name].stand_in)
    return cells


def trend_ranks(
    study: Study, fits: Fits, options: Mapping[str, Mapping[str, Any]], tests: Mapping[str, Any]
) -> Cells:
    """Table 5."""
    cells: Cells = {key: why_absent(study, key[1], fits) for key in _keys(5)}
    for name, test in tests.items():
        if isinstance(test, NotComputed):
            cells |= {key: test for key in cells if key[1] == name}
        else:
            system = System(fits[name].trends, options[name], study.systems[name].stand_in)
            cells |= _traces(name, system, test)
    return cells
