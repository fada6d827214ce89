"""Cut a panel into one gap-free sample for each entity."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array


@dataclass(frozen=True, eq=False)
class Sample:
    """One entity's levels (y first) and controls. Rows before ``first`` only supply lags."""

    entity: Hashable
    levels: Array
    controls: Array
    first: int
    periods: pd.Index


def entity_samples(
    panel: pd.DataFrame, variables: Sequence[str], controls: Sequence[str], start: object
) -> list[Sample]:
    """Each entity's rows, from its first complete period to its last."""
    names = [*variables, *controls]
    frame = checks.panel_frame(panel, names)
    if len(frame.columns) < len(names):
        raise DebtbookError(f"A column is named twice in {names}. Give each column one role.")
    checks.enough_observations(len(frame), 1, "The panel")
    values, periods = frame.to_numpy(), frame.index.get_level_values(1)
    has_levels = ~np.isnan(values[:, : len(variables)]).any(axis=1)
    is_complete = ~np.isnan(values).any(axis=1)
    explained = is_complete & _from_start(periods, start)

    codes, entities = pd.factorize(frame.index.get_level_values(0))
    edges = np.flatnonzero(np.diff(codes, prepend=-2, append=-2))
    samples = []
    for entity, low, high in zip(entities, edges[:-1], edges[1:], strict=True):
        rows = low + np.flatnonzero(explained[low:high])
        if not rows.size:
            raise DebtbookError(f"{entity} has no complete period in the sample. Leave it out.")
        begin, end = low + np.argmax(has_levels[low:high]), rows[-1] + 1
        checks.consecutive(periods[begin:end], str(entity))
        if not (has_levels[begin:end].all() and is_complete[rows[0] : end].all()):
            checks.complete(frame.iloc[begin:end, : len(variables)])
            checks.complete(frame.iloc[rows[0] : end])
        levels, others = np.hsplit(values[begin:end], [len(variables)])
        samples.append(Sample(entity, levels, others, int(rows[0] - begin), periods[begin:end]))
    return samples


def _from_start(periods: pd.Index, start: object) -> Array:
    if start is None:
        return np.ones(len(periods), dtype=bool)
    try:
        return np.asarray(periods >= start)
    except (TypeError, ValueError) as error:
        raise DebtbookError(
            f"start={start!r} is not a period of this panel. Write it like {periods[0]!r}."
        ) from error
