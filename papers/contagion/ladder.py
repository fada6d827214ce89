"""The steps from the paper's text to our best account of what was computed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import MAIN, RECONSTRUCTION, Reading, Step
from debtbook.exhibits.causes import is_match
from debtbook.exhibits.words import number
from debtbook.lesson import Lesson

from ..places import named
from . import printed, tables
from .claims import Findings, checks_of
from .model import (
    BREAKS,
    Chosen,
    Dates,
    Tests,
    attempt,
    autocorrelated,
    dates_of,
    implied_correlations,
    infected,
    pairs,
    rejected,
    with_two_breaks,
)
from .phrases import change
from .sample import Study

HEADINGS = "Unit roots rejected", "Significant ψ", "Mean ρ"


@dataclass(frozen=True, eq=False)
class Readings:
    """Each reading adds one change to the one before. The functions are the notebook's."""

    study: Study
    tests: Tests
    main: Findings
    preferred: Callable[[Tests], Chosen]
    rising: Callable[[pd.DataFrame, Dates], pd.DataFrame]
    draws: int
    seed: int

    @cached_property
    def text(self) -> Reading:
        return Reading(_headline(self.main, pairs(self.main.fit.interdependence)))

    @cached_property
    def by_bic(self) -> Reading:
        debt = self.study.debt
        tests = {
            code: {**three, "ADF": _adf_by_bic(debt[code], "trend")}
            for code, three in self.tests.items()
        }
        return self._every_table(tests, self._both_steps(tests, self.main.third))

    @cached_property
    def by_fit(self) -> Reading:
        return self._every_table(self.tests_by_fit, self.found)

    @cached_property
    def shifted(self) -> Reading:
        slopes = tables.unit_roots(self.study.debt, self.tests_by_fit, earlier=1)
        return _with(self.by_fit, 2, slopes)

    @cached_property
    def one_sigma(self) -> Reading:
        params = self.found.fit.params
        rho = implied_correlations(params.loading, params.sigma.mean())
        return replace(_with(self.shifted, 5, rho.to_dict()), headline=_headline(self.found, rho))

    @cached_property
    def best(self) -> Reading:
        fit = self.found.fit
        equal = attempt(lambda: fit.contagion_test(null="equal", draws=self.draws, seed=self.seed))
        found = replace(self.found, equal=equal, checks=fit.residual_tests(lags=4))
        reading = _with(self.one_sigma, 6, tables.residuals(found.checks))
        return replace(reading, claims=checks_of(found, self.study.crisis, self.draws))

    @cached_property
    def tests_by_fit(self) -> Tests:
        return {
            code: {"ADF": _adf_by_bic(y, "trend")}
            | {name: est.lee_strazicich(y, breaks=n, select="fit") for name, n in BREAKS.items()}
            for code, y in self.study.debt.items()
        }

    @cached_property
    def found(self) -> Findings:
        two = dates_of({code: three["Two breaks"] for code, three in self.tests_by_fit.items()})
        third = {
            code: est.lee_strazicich(y, breaks=3, known_breaks=two[code], select="fit")
            for code, y in self.study.debt.items()
        }
        return self._both_steps(self.tests_by_fit, third)

    def _both_steps(self, tests: Tests, third: Chosen) -> Findings:
        debt, chosen = self.study.debt, self.preferred(tests)
        indicator = self.rising(debt, dates_of(chosen))
        fit = est.contagion_model(debt, indicator, membership=self.study.member, starts=5)
        return Findings(chosen, third, fit, None, fit.residual_tests(lags=16))

    def _every_table(self, tests: Tests, found: Findings) -> Reading:
        debt, rho = self.study.debt, pairs(found.fit.interdependence)
        levels = {code: _adf_by_bic(debt[code], "constant") for code in debt}
        cells = {
            "table-1": tables.moments(debt, levels),
            "table-2": tables.unit_roots(debt, tests),
            "table-3": tables.third_break(tests, found.third),
            "table-4": tables.parameters(found.fit, self.study.crisis),
            "table-5": rho.to_dict(),
            "table-6": tables.residuals(found.checks),
        }
        return Reading(_headline(found, rho), cells)


def _adf_by_bic(series: pd.Series, terms: str) -> est.DickeyFullerTest:
    return est.adf(series, deterministic=terms, max_lags=9, criterion="bic")


def _with(reading: Reading, table: int, cells: tables.Cells) -> Reading:
    return replace(reading, cells={**reading.cells, f"table-{table}": cells})


def _headline(found: Findings, rho: pd.Series) -> dict[str, float]:
    values = len(rejected(found.chosen)), infected(found.fit), rho.mean()
    return dict(zip(HEADINGS, values, strict=True))


def show(page: Lesson, readings: Readings) -> None:
    def step(name: str, chosen: str, reading: str, role: str = "") -> Step:
        return Step(name, chosen, "bundled", partial(getattr, readings, reading), role)

    steps = [
        step("The paper's text", "Where it is silent, we try up to four lags.", "text", MAIN),
        step(
            "ADF lags by the BIC, up to nine",
            "The text is silent. Among the best of a dozen rules.",
            "by_bic",
        ),
        step(
            "Dates by best fit, with no lags",
            "Against the method cited. Of the readings above, it matches most dates.",
            "by_fit",
        ),
        step(
            "Table 2's slopes turn a quarter sooner",
            "Against the text. The best of four shifts.",
            "shifted",
        ),
        step(
            "One σ for all in Table 5",
            "Against the text. The printed Table 4 points to it.",
            "one_sigma",
        ),
        step(
            "Four lags in the Ljung-Box test",
            "Against the text. The printed p-values point to it.",
            "best",
            RECONSTRUCTION,
        ),
    ]
    theirs = (
        str(len(printed.countries())),
        str(printed.table(4, "significant").contagion.sum()),
        f"{pairs(printed.table(5)).mean():.2f}",
    )
    headline = dict(zip(HEADINGS, theirs, strict=True))
    page.ladder(steps, headline, caption="Each step keeps those above it.")


def reconstruct(page: Lesson, readings: Readings) -> None:
    """Show the reconstruction, and the checks that were not used to choose it."""
    if not page.run.replication:
        return
    page.reconstruct(readings.best, caption="It takes all the steps of the ladder.")
    found, theirs = readings.found, printed.table(6)["LB (16)"]
    four = found.fit.residual_tests(lags=4)
    main, best = page.rows_of(readings.text), page.rows_of(readings.best)

    def matches(table: str) -> str:
        before, after = (
            sum(is_match(row) for row in rows if row["exhibit"] == table) for rows in (main, best)
        )
        return change(before, after)

    def gap(checks: pd.DataFrame) -> str:
        return number((checks.ljung_box - theirs).abs().median(), 1)

    two, papers_two = (
        len(with_two_breaks(found.chosen)),
        (printed.preferred() == "Two breaks").sum(),
    )
    unconfirmed = " So the authors' search remains unconfirmed." * bool(abs(two - papers_two) > 3)
    page.say(
        f"""
        These checks played no part in choosing it.

        - **The dates** were chosen on Table 2. Table 3's count of matches {matches("table-3")},
          and Table 4's {matches("table-4")}. Two breaks are preferred for {two}
          countries, against {papers_two} in the paper, and a unit
          root is rejected for {len(rejected(found.chosen))}, against all 17.{unconfirmed}
        - **The BIC** was chosen on Table 2. Table 1's count {matches("table-1")}.
        - **Four lags** were chosen on the printed p-values. The median gap between our statistics
          and the printed ones goes from {gap(readings.main.checks)} to {gap(four)}. The
          test rejects for {named(autocorrelated(four))}, and the paper's for none.
        """
    )


def what_is_left(page: Lesson) -> None:
    """The causes of the gaps, and where the unexplained ones lie."""
    page.causes()
    if left := page.unexplained():
        step_one = sum(row["exhibit"] in ("table-2", "table-3") for row in left)
        page.say(
            f"""Of the {len(left)} unexplained gaps, {step_one} are in step one's Tables 2 and
            3. Some of the others must be revisions, but we call a gap that only when closer
            data close it."""
        )
