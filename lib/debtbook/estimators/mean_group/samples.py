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
    levels, others = values[:, : len(variables)], values[:, len(variables) :]
    has_levels, is_complete = (~np.isnan(part).any(axis=1) for part in (levels, values))
    explained = is_complete & _from_start(periods, start)

    codes, dates = frame.index.codes
    lows = np.flatnonzero(np.append(True, codes[1:] != codes[:-1]))
    entities = frame.index.levels[0].take(codes[lows]).tolist()
    begins, (firsts, ends) = _bounds(has_levels, lows)[0], _bounds(explained, lows)
    is_ragged = not is_complete.all()

    samples: list[Sample] = []
    # Entities mostly share their periods, which then need one check.
    spans: dict[bytes, pd.Index] = {}
    for entity, begin, first, end in zip(entities, begins, firsts, ends, strict=True):
        if first >= end:
            raise DebtbookError(f"{entity} has no complete period in the sample. Leave it out.")
        if (span := dates[begin:end].tobytes()) not in spans:
            spans[span] = periods[begin:end]
            checks.consecutive(spans[span], str(entity))
        if is_ragged and not (has_levels[begin:end].all() and is_complete[first:end].all()):
            checks.complete(frame.iloc[begin:end, : len(variables)])
            checks.complete(frame.iloc[first:end])
        own = levels[begin:end], others[begin:end]
        samples.append(Sample(entity, *own, first - begin, spans[span]))
    return samples


def _bounds(wanted: Array, lows: Array) -> tuple[list[int], list[int]]:
    """Each entity's first wanted row, and the row after its last. They cross if it has none."""
    rows = np.arange(len(wanted))
    firsts = np.minimum.reduceat(np.where(wanted, rows, len(rows)), lows)
    return firsts.tolist(), np.maximum.reduceat(np.where(wanted, rows + 1, 0), lows).tolist()


def _from_start(periods: pd.Index, start: object) -> Array:
    if start is None:
        return np.ones(len(periods), dtype=bool)
    try:
        return np.asarray(periods >= start)
    except (TypeError, ValueError) as error:
        raise DebtbookError(
            f"start={start!r} is not a period of this panel. Write it like {periods[0]!r}."
        ) from error
