"""A checked set of series with the specification of their error-correction model."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.design import CASES, Design, build_design, stacked_design
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array

# The designs of this many samples stay in the processor's cache.
_AT_ONCE = 50


@dataclass(frozen=True, eq=False)
class System:
    """Series in levels, exogenous columns on the same index (maybe none), lags and case."""

    frame: pd.DataFrame
    exog: pd.DataFrame
    diff_lags: int
    deterministic: str

    @cached_property
    def design(self) -> Design:
        return self.design_for(self.frame.to_numpy())

    def design_for(self, values: Array) -> Design:
        """The same model's design on other values (..., T, n), such as bootstrap samples."""
        return build_design(values, self.diff_lags, self.deterministic, self.exog.to_numpy())

    def compressed_draws(self, samples: Array) -> Design:
        """Compressed designs from cross products: far faster than a QR, with half the digits."""
        model, products = (self.diff_lags, self.deterministic, self.exog.to_numpy()), []
        for start in range(0, len(samples), _AT_ONCE):
            by_series = np.ascontiguousarray(samples[start : start + _AT_ONCE].mT)
            stacked = stacked_design(by_series.mT, *model)
            products.append(stacked.mT @ stacked)
        try:
            triangles = np.linalg.cholesky(np.concatenate(products)).mT
        except np.linalg.LinAlgError:
            return self.design_for(samples).compressed()
        return self.design.triangular(triangles, self.nobs)

    @property
    def nobs(self) -> int:
        return len(self.frame) - self.diff_lags - 1

    @property
    def periods(self) -> pd.Index:
        """The periods that are explained: all but the initial values."""
        return self.frame.index[self.diff_lags + 1 :]

    @property
    def level_names(self) -> list[Hashable]:
        return [*self.frame.columns.tolist(), *CASES[self.deterministic][0]]

    @property
    def short_run_names(self) -> list[Hashable]:
        lags, names = range(1, self.diff_lags + 1), self.frame.columns.tolist()
        lagged = [f"Δ{name}(-{lag})" for lag in lags for name in names]
        return [*lagged, *CASES[self.deterministic][1], *self.exog.columns.tolist()]

    def facts(self) -> dict[str, object]:
        """The specification, for the printed result."""
        return {
            "deterministic": self.deterministic,
            "lagged differences": self.diff_lags,
            "observations": self.nobs,
        }


def checked_system(
    frame: pd.DataFrame, diff_lags: int, deterministic: str, exog: pd.DataFrame | pd.Series | None
) -> System:
    """Refuse gaps, short samples and collinear columns; otherwise return the system."""
    checks.one_of("deterministic", deterministic, CASES)
    checks.whole_number("diff_lags", diff_lags)
    frame = checks.time_frame(frame)
    system = System(frame, _aligned(exog, frame.index, diff_lags + 1), diff_lags, deterministic)
    columns = len(system.short_run_names) + len(system.level_names) + frame.shape[1]
    model = f"A system of {frame.shape[1]} series with diff_lags={diff_lags}"
    checks.enough_observations(len(frame), diff_lags + 1 + columns, model)
    _refuse_collinear(system)
    return system


def _aligned(exog: pd.DataFrame | pd.Series | None, index: pd.Index, first: int) -> pd.DataFrame:
    if exog is None:
        return pd.DataFrame(np.empty((len(index), 0)), index)
    if isinstance(exog, pd.Series):
        exog = exog.to_frame("exog" if exog.name is None else exog.name)
    if not isinstance(exog, pd.DataFrame) or exog.index.has_duplicates:
        raise DebtbookError("exog must be a DataFrame or Series with one row for each period.")
    if not exog.index.equals(index) and (absent := index[first:].difference(exog.index)).size:
        raise DebtbookError(f"exog has no row for {absent[0]}. Give it the index of the series.")
    aligned = checks.numeric(exog).reindex(index)
    checks.complete(aligned.iloc[first:])
    return aligned


def _refuse_collinear(system: System) -> None:
    """Test the fixed terms first, so that the error names a column of the user's."""
    design, names = system.design, system.frame.columns.tolist()
    variables, lagged = len(names), len(names) * system.diff_lags
    blocks = [
        design.levels[:, variables:],
        design.short_run[:, lagged:],
        design.levels[:, :variables],
        design.short_run[:, :lagged],
        design.changes,
    ]
    fixed = system.level_names[variables:] + system.short_run_names[lagged:]
    checks.full_rank(np.concatenate(blocks, axis=1), fixed + names * (system.diff_lags + 2))
