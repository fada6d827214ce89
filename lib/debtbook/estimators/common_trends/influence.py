"""How much the trace test owes to any one period, value or series."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.asymptotic import asymptotic_pvalue
from debtbook.estimators.cointegration.design import build_design
from debtbook.estimators.cointegration.rank_tests import check_level
from debtbook.estimators.cointegration.reduced_rank import rank_statistics
from debtbook.estimators.cointegration.system import System, checked_system
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.results import Result

_CELLS_AT_ONCE = 250_000


@dataclass(frozen=True, repr=False, eq=False)
class RankInfluenceResult(Result):
    """The trace test, repeated with one thing left out at a time.

    Attributes
    ----------
    table
        For each thing left out: the ``trace`` statistic of the null rank, its ``pvalue``, and
        the ``rank`` that the whole sequence of tests then chooses. All are missing where the
        remaining data are collinear, as when a fixed price loses its only change.
    stat, pvalue, rank
        The same three with nothing left out.
    null_rank, by
        The rank under the null, and what was left out.
    """

    title = "Influence on the trace test"

    table: pd.DataFrame
    stat: float
    pvalue: float
    rank: int
    null_rank: int
    by: str

    @property
    def decisive(self) -> pd.DataFrame:
        """The rows in which the chosen rank changes, by falling p-value."""
        changed = (self.table["rank"] != self.rank).fillna(False)
        return self.table[changed].sort_values("pvalue", ascending=False)

    def details(self) -> Mapping[str, object]:
        return {
            "left out": f"each {self.by}",
            "null rank": self.null_rank,
            "trace with all": self.stat,
            "rank with all": self.rank,
        }

    def tidy(self) -> pd.DataFrame:
        return self.table.copy()


def rank_influence(
    frame: pd.DataFrame,
    *,
    by: str = "period",
    null_rank: int = 0,
    diff_lags: int = 1,
    deterministic: str = "constant",
    exog: pd.DataFrame | pd.Series | None = None,
    level: float = 0.05,
) -> RankInfluenceResult:
    """Repeat the trace test without each period, value or series in turn.

    One wrong value looks like a shock that is undone at once, which the test of Johansen (1995,
    chapter 6) takes for error correction. This finds such values. It is a diagnostic and not a
    test: near the critical value, leaving out a sound observation can change the rank too.

    Parameters
    ----------
    frame
        The series in levels.
    by
        ``"period"`` drops the ``diff_lags`` + 2 equations in which a period's values appear.
        ``"value"`` replaces one value by the mean of its two neighbours, so it skips the first
        and last periods. ``"series"`` drops a column.
    null_rank
        The rank whose statistic and p-value are reported.
    diff_lags, deterministic, exog
        As in :func:`johansen`.
    level
        The level at which ranks are chosen.

    Examples
    --------
    >>> walks = pd.DataFrame(np.random.default_rng(3).normal(size=(120, 2)).cumsum(axis=0))
    >>> walks.loc[60, 1] += 60
    >>> found = rank_influence(walks, by="value", diff_lags=0, deterministic="restricted constant")
    >>> found.rank, found.decisive["rank"].to_dict()
    (1, {(60, 1): 0})
    """
    checks.one_of("by", by, ("period", "value", "series"))
    check_level(level)
    system = checked_system(frame, diff_lags, deterministic, exog)
    periods, names = system.frame.index, system.frame.columns
    if by == "series" and len(names) < 2:
        raise DebtbookError("Leaving out a series needs two or more. Use by='period'.")
    checks.whole_number("null_rank", null_rank, maximum=len(names) - 1 - (by == "series"))
    if by == "series":
        labels, traces = names.rename("series"), _without_each_series(system)
    elif by == "period":
        labels, traces = periods.rename("period"), _without_each_period(system)
    else:
        labels = pd.MultiIndex.from_product([periods[1:-1], names], names=["period", "series"])
        traces = _without_each_value(system)
    table = _decisions(traces, deterministic, null_rank, level).set_axis(labels)
    whole = _decisions(
        rank_statistics(system.design, "trace")[None], deterministic, null_rank, level
    )
    stat, pvalue, rank = whole.iloc[0]
    return RankInfluenceResult(table, float(stat), float(pvalue), int(rank), null_rank, by)


def _decisions(traces: Array, deterministic: str, null_rank: int, level: float) -> pd.DataFrame:
    pvalues = asymptotic_pvalue(traces, np.arange(traces.shape[1], 0, -1), deterministic, "trace")
    ranks = pd.Series(np.cumprod(pvalues < level, axis=1).sum(axis=1), dtype="Int64")
    table = pd.DataFrame({"trace": traces[:, null_rank], "pvalue": pvalues[:, null_rank]})
    return table.assign(rank=ranks.mask(table["trace"].isna()))


def _without_each_series(system: System) -> Array:
    smaller = (replace(system, frame=system.frame.drop(columns=name)) for name in system.frame)
    return np.stack([rank_statistics(each.design, "trace") for each in smaller])


def _without_each_period(system: System) -> Array:
    traces = []
    for _, rows, inside, triangle in _equations(system, np.arange(len(system.frame))):
        nobs = system.design.nobs - inside.sum(axis=(1, 2))
        traces.append(_updated_traces(system, triangle, rows, rows[:, :0], nobs))
    return np.concatenate(traces)


def _without_each_value(system: System) -> Array:
    values = system.frame.to_numpy()
    shifts = np.diff(values, n=2, axis=0) / 2
    response = _design_response(system)
    traces = []
    for index, rows, inside, triangle in _equations(system, np.arange(1, len(values) - 1)):
        whitened = np.linalg.solve(triangle.T, response.mT).mT
        moves = shifts[index - 1, :, None, None] * whitened * inside[:, None]
        old = rows[:, None]
        traces.append(_updated_traces(system, triangle, old, old + moves, system.design.nobs))
    return np.concatenate(traces).reshape(-1, values.shape[1])


def _equations(system: System, periods: Array) -> Iterator[tuple[Array, Array, Array, Array]]:
    """Batches of periods, each with the rows of the design's Q in which it appears.

    Rows that would lie outside the sample are zero, and marked so. The design's R comes last.
    """
    basis, triangle = np.linalg.qr(system.design.stacked())
    size = max(1, _CELLS_AT_ONCE // (triangle.size * system.frame.shape[1]))
    for start in range(0, len(periods), size):
        index = periods[start : start + size]
        rows = index[:, None] + np.arange(-system.diff_lags - 1, 1)
        inside = ((rows >= 0) & (rows < len(basis)))[..., None]
        yield index, basis[rows.clip(0, len(basis) - 1)] * inside, inside, triangle


def _design_response(system: System) -> Array:
    """How one more unit in each series moves its rows of the design: (series, rows, columns)."""
    lags, variables = system.diff_lags, system.frame.shape[1]
    blips = np.zeros((variables + 1, 2 * lags + 3, variables))
    blips[1:, lags + 1] = np.eye(variables)
    exog = np.zeros((2 * lags + 3, system.exog.shape[1]))
    designs = build_design(blips, lags, system.deterministic, exog).stacked()
    return designs[1:] - designs[0]


def _updated_traces(
    system: System, triangle: Array, old: Array, new: Array, nobs: int | Array
) -> Array:
    """Trace statistics once the rows ``old`` of Q give way to ``new``, whatever the length of Q."""
    products = np.eye(len(triangle)) - old.mT @ old + new.mT @ new
    singular = np.linalg.eigvalsh(products)[..., 0] < 1e-10
    products[singular] = np.eye(len(triangle))
    design = system.design.triangular(np.linalg.cholesky(products).mT @ triangle, nobs)
    return np.where(singular[..., None], np.nan, rank_statistics(design, "trace"))
