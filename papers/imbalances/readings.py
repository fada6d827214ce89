"""The paper's three tables under any reading of its text, for the ladder and the experiments."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from debtbook import estimators as est

from .design import QUARTERS, Study, select, stacked
from .tables import CountryTests, Fits, PanelTests

MOST_LAGS, ADF_LAGS, PANEL_LAGS = 4, 5, 3
# The paper's footnote 19.
FEWER_LAGS = {"South / before": 3}


@dataclass(frozen=True, eq=False)
class Version:
    """A quarterly study, with each choice that the text leaves open or that we try against it.

    The defaults are the main run.

    Attributes
    ----------
    scale
        4 puts Table 1's debt over a quarter's GDP, and 1 over a year's.
    rho
        How Chow-Lin finds the autocorrelation.
    counted_starts
        Table 1 starts a quarter later and Table 3 a quarter earlier, as their counts imply.
    common_lags
        Every country has the most lagged changes that the text allows, not BIC's choice.
    one_start
        The likelihood is climbed from where Stata's ``xtpmg`` starts.
    lagged
        Table 2 tests the debt with which a quarter begins, not that with which it ends.
    """

    study: Study
    scale: int = QUARTERS
    rho: str = "iterate"
    counted_starts: bool = False
    common_lags: bool = False
    one_start: bool = False
    lagged: bool = True

    def on(self, **changes: str | bool) -> "Version":
        """The same reading of a study with other ``stocks``, ``dating`` or ``seasonal``."""
        return replace(self, study=replace(self.study, **changes))  # type: ignore[arg-type]

    @cached_property
    def debt(self) -> pd.DataFrame:
        study = self.study
        return study.source.debt(study.stocks, study.dating, self.rho, study.seasonal)

    @cached_property
    def b(self) -> pd.DataFrame:
        return self.study.source.ratio(self.debt)

    @cached_property
    def tested(self) -> pd.DataFrame:
        """The ratio of Table 2."""
        return self.study.source.ratio(self.debt, lag=int(self.lagged))

    @cached_property
    def panel(self) -> pd.DataFrame:
        return stacked(x=self.study.source.net_exports, b=self.scale * self.b)

    def response(
        self,
        codes: Sequence[str],
        span: slice,
        *,
        most: int = MOST_LAGS,
        order: tuple[int, int] | None = None,
        pooled: bool = True,
        extra: pd.DataFrame | None = None,
    ) -> est.MeanGroupResult:
        """``extra`` has further variables of the long-run relation."""
        first = self._first(span, 1)
        rows = select(self.panel if extra is None else self.panel.join(extra), codes, span.stop)
        regressors = list(rows.columns.drop("x"))
        # So many lagged changes are one lag more in levels.
        order = order or ((most + 1, most + 1) if self.common_lags else None)
        longest = None if order else most
        if not pooled:
            return est.mean_group_estimator(
                rows, "x", regressors, order=order, max_order=longest, start=first
            )
        initial = xtpmg_start(rows, first) if self.one_start else None
        return est.pooled_mean_group(
            rows, "x", regressors, order=order, max_order=longest, start=first, initial=initial
        )

    def reversion(
        self, codes: list[str], span: slice, b: pd.DataFrame | None = None
    ) -> est.BreitungTest:
        ratios = (self.b if b is None else b).loc[self._first(span, -1) : span.stop, codes]
        return est.breitung(ratios, lags=PANEL_LAGS, robust=True)

    def responses(self, pooled: bool = True) -> dict[str, est.MeanGroupResult]:
        return {
            column: self.response(
                codes, span, most=FEWER_LAGS.get(column, MOST_LAGS), pooled=pooled
            )
            for column, codes, span in self._columns(self.study.regions)
        }

    def reversions(self, b: pd.DataFrame | None = None) -> PanelTests:
        columns = self._columns(self.study.camps)
        return {column: self.reversion(codes, span, b) for column, codes, span in columns}

    @cached_property
    def fits(self) -> Fits:
        return self.responses()  # type: ignore[return-value]

    @cached_property
    def adf(self) -> dict[tuple[str, str], est.DickeyFullerTest]:
        return {
            (code, period): est.adf(self.tested.loc[span, code], max_lags=ADF_LAGS)
            for code in self.tested
            for period, span in self.study.periods().items()
        }

    @cached_property
    def country_tests(self) -> CountryTests:
        periods, ratios = self.study.periods(), self.tested
        ers = {
            (code, period): est.dfgls(ratios.loc[periods[period], code], lags=test.lags)
            for (code, period), test in self.adf.items()
        }
        zivot = {
            code: est.zivot_andrews(ratio, model="trend", max_lags=ADF_LAGS)
            for code, ratio in ratios.loc[periods["whole"]].items()
        }
        return CountryTests(self.adf, ers, zivot)

    def _first(self, span: slice, shift: int) -> pd.Period:
        return span.start + shift * (self.counted_starts and span.start == self.study.start)

    def _columns(self, groups: dict[str, list[str]]) -> list[tuple[str, list[str], slice]]:
        periods = self.study.periods().items()
        return [(f"{g} / {p}", codes, span) for g, codes in groups.items() for p, span in periods]


def xtpmg_start(rows: pd.DataFrame, first: pd.Period) -> pd.Series:
    """Pooled OLS, without a constant, of last period's net exports on the long-run regressors."""
    rows = rows.assign(x=rows["x"].groupby("country").shift())
    rows = rows[rows.index.get_level_values("period") >= first].dropna()
    regressors = rows.drop(columns="x")
    return pd.Series(np.linalg.lstsq(regressors, rows["x"])[0], regressors.columns)


def reconstruction(study: Study) -> Version:
    return Version(
        study, rho="ml", counted_starts=True, common_lags=True, one_start=True, lagged=False
    )
