"""The complete rows of a panel that a threshold model is estimated on."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.thresholds.deviations import TRANSFORMS, Deviations

Names = Sequence[Hashable] | str


def as_list(names: Names | None) -> list[Hashable]:
    """Column names as a list; one name may stand alone."""
    if names is None:
        return []
    return list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]


def distinct_roles(y: Hashable, regressors: Sequence[Hashable]) -> None:
    """Refuse a column that is named twice in one equation."""
    names = [y, *regressors]
    if repeated := [name for at, name in enumerate(names) if name in names[:at]]:
        raise DebtbookError(f"Column {repeated[0]!r} has two roles in the model. Name it once.")


@dataclass(frozen=True, eq=False)
class Sample:
    """Complete rows sorted by entity and time, and the map that removes their fixed effects."""

    index: pd.Index
    columns: dict[Hashable, Array]
    deviations: Deviations
    incomplete: int

    def levels(self, names: Sequence[Hashable]) -> Array:
        return np.column_stack([self.columns[name] for name in names])

    def transformed(self, names: Sequence[Hashable]) -> Array:
        """The columns without fixed effects. One that the effects absorb is refused."""
        levels = self.levels(names)
        values = self.deviations.apply(levels)
        absorbed = np.linalg.norm(values, axis=0) <= 1e-12 * np.linalg.norm(levels, axis=0)
        if absorbed.any():
            raise DebtbookError(
                f"Column {names[absorbed.argmax()]!r} is constant within every entity, so the "
                "fixed effects absorb it. Leave it out."
            )
        return values


def complete_rows(panel: pd.DataFrame, names: Sequence[Hashable], transform: str) -> Sample:
    """Incomplete rows at an entity's start or end are counted and left out; others are refused."""
    checks.one_of("transform", transform, TRANSFORMS)
    frame = checks.panel_frame(panel, names)
    values = frame.to_numpy()
    rows = np.flatnonzero(~np.isnan(values).any(axis=1))
    checks.enough_observations(len(rows), len(frame.columns) + 2, "A panel threshold model")
    same_entity = np.diff(frame.index.codes[0][rows]) == 0
    if (holes := rows[:-1][same_entity & (np.diff(rows) > 1)] + 1).size:
        name = frame.columns[np.isnan(values[holes[0]]).argmax()]
        raise DebtbookError(
            f"Column {name!r} has a missing value at {frame.index[holes[0]]}, inside the sample. "
            "Fill it, or remove the row with dropna() if a gap is meant."
        )
    sizes = np.diff([0, *(np.flatnonzero(~same_entity) + 1), len(rows)])
    columns = dict(zip(frame.columns.tolist(), values[rows].T, strict=True))
    incomplete = len(frame) - len(rows)
    index = frame.index[rows] if incomplete else frame.index
    return Sample(index, columns, Deviations(sizes, transform), incomplete)
