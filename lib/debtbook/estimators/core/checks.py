"""Checks on what users pass to an estimator. Each error names the cause and the fix."""

from collections.abc import Collection, Hashable, Sequence
from numbers import Integral, Real

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import time_labels
from debtbook.estimators.core.arrays import Array


def one_of(name: str, value: object, options: Collection[object]) -> None:
    """Refuse an unknown option, listing the known ones."""
    if value not in list(options):
        known = ", ".join(repr(option) for option in options)
        raise DebtbookError(f"{name}={value!r} is not known. Use one of {known}.")


def whole_number(name: str, value: object, minimum: int = 0, maximum: int | None = None) -> None:
    """Refuse anything but an integer in the range."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= minimum and (maximum is None or number <= maximum):
            return
    span = f"of {minimum} or more" if maximum is None else f"from {minimum} to {maximum}"
    raise DebtbookError(f"{name} must be a whole number {span}, not {value!r}.")


def level(value: object, name: str = "level") -> None:
    """Refuse a level or coverage that is no share of one, such as one in percent."""
    if not (isinstance(value, Real) and 0 < float(value) < 1):
        raise DebtbookError(f"{name} must lie between 0 and 1, such as 0.05, not {value!r}.")


def enough_observations(have: int, need: int, what: str) -> None:
    """Refuse a sample that is too short, saying how many observations it needs."""
    if have < need:
        raise DebtbookError(
            f"{what} needs at least {need} observations, but has {have}. "
            "Use a longer sample or a smaller model."
        )


def has_columns(frame: pd.DataFrame, columns: Sequence[Hashable]) -> None:
    """Refuse names that are not columns of the frame."""
    if absent := [name for name in columns if name not in frame.columns]:
        raise DebtbookError(f"There is no column {absent[0]!r}. Use one of {list(frame.columns)}.")


def numeric(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame as floats; repeated names, text and infinities are refused."""
    if frame.columns.has_duplicates:
        name = frame.columns[frame.columns.duplicated()][0]
        raise DebtbookError(f"Column {name!r} appears twice. Drop or rename one.")
    others = {at: kind for at, kind in enumerate(frame.dtypes.to_numpy()) if kind != np.float64}
    for at, kind in others.items():
        if not pd.api.types.is_numeric_dtype(kind):
            name = frame.columns[at]
            raise DebtbookError(f"Column {name!r} is not numeric. Convert it or leave it out.")
    frame = frame.astype(float) if others else frame.copy()
    _refuse_cells(frame, np.isinf(frame.to_numpy()), "is infinite", "Correct that value.")
    return frame


def complete(frame: pd.DataFrame) -> None:
    """Refuse missing values, naming the first."""
    fix = "Fill the gap or shorten the sample; rows are never dropped silently."
    _refuse_cells(frame, np.isnan(frame.to_numpy()), "has a missing value", fix)


def _refuse_cells(frame: pd.DataFrame, bad: Array, fault: str, fix: str) -> None:
    if bad.any():
        row, column = np.argwhere(bad)[0]
        raise DebtbookError(
            f"Column {frame.columns[column]!r} {fault} at {frame.index[row]}. {fix}"
        )


def consecutive(index: pd.Index, owner: str = "The sample") -> None:
    """Refuse periods that repeat, run backwards or skip, since lags would be wrong."""
    if len(index) < 2 or (isinstance(index, pd.RangeIndex) and index.step > 0):
        return
    if isinstance(index, pd.PeriodIndex) and (np.diff(index.asi8) == 1).all():
        return
    time_labels.no_missing_labels(index, owner)
    if index.has_duplicates:
        raise DebtbookError(f"{owner} has {index[index.duplicated()][0]} twice. Keep one row.")
    if (line := time_labels.timeline(index)) is None:
        time_labels.warn_unread(index, owner)
        return
    steps = np.diff(line.positions)
    if (steps <= 0).any():
        is_text = index.inferred_type == "string"
        how = "Convert its labels to dates, and sort it" if is_text else "Sort it"
        raise DebtbookError(f"{owner} is not in time order. {how} with sort_index().")
    # The half allows for years with rounded fractions, such as 2001.08 and 2001.17.
    usual = line.step or steps.min()
    if (skips := np.flatnonzero(steps > usual + min(usual, 1) / 2)).size:
        before, after = index[skips[0]], index[skips[0] + 1]
        raise DebtbookError(
            f"{owner} has a gap between {before} and {after}. Fill it or shorten the sample."
        )


def varying(frame: pd.DataFrame) -> None:
    """Refuse a constant column."""
    if len(frame) > 1 and (flat := _is_flat(frame.to_numpy())).any():
        raise DebtbookError(f"Column {frame.columns[flat][0]!r} is constant. Leave it out.")


def _is_flat(values: Array) -> Array:
    lowest, highest = values.min(axis=0), values.max(axis=0)
    return np.asarray(highest - lowest <= 1e-12 * np.maximum(highest, -lowest))


def full_rank(matrix: Array, names: Sequence[Hashable]) -> None:
    """Refuse collinear columns, naming the first that the earlier ones explain."""
    if matrix.shape[1] == 0:
        return
    enough_observations(len(matrix), matrix.shape[1], "The model")
    lengths = np.sqrt(np.square(matrix, dtype=float).sum(axis=0))
    # The raw form has the triangle's diagonal too, and saves clearing what lies below it.
    factored = np.linalg.qr(matrix, mode="raw")[0]
    if (
        is_dependent := np.abs(factored.diagonal()) < 1e-9 * np.where(lengths > 0, lengths, 1)
    ).any():
        name = names[int(is_dependent.argmax())]
        raise DebtbookError(f"Column {name!r} is collinear with the other columns. Leave it out.")


def time_frame(frame: object, name: str = "frame", *, ordered: bool = True) -> pd.DataFrame:
    """A complete, numeric frame of varying columns, as floats; gap-free if ``ordered``."""
    if not isinstance(frame, pd.DataFrame) or frame.shape[1] == 0:
        raise DebtbookError(f"{name} must be a pandas DataFrame with a column for each series.")
    checked = numeric(frame)
    if ordered:
        consecutive(checked.index)
    complete(checked)
    varying(checked)
    return checked


def time_series(series: object, name: str = "series", *, ordered: bool = True) -> pd.Series:
    """A complete, numeric and varying series, as floats; gap-free if it must be ``ordered``."""
    if not isinstance(series, pd.Series):
        raise DebtbookError(f"{name} must be a pandas Series, not {type(series).__name__}.")
    label = name if series.name is None else series.name
    values = series.to_numpy()
    # Sound floats need no frame, which costs as much to make as a small test does to run.
    if values.dtype == float and len(values) and np.isfinite(values).all() and not _is_flat(values):
        if ordered:
            consecutive(series.index)
        return pd.Series(values, series.index, name=label)
    return time_frame(series.to_frame(label), ordered=ordered).iloc[:, 0]


def panel_frame(panel: object, columns: Sequence[Hashable]) -> pd.DataFrame:
    """The named columns of an (entity, time) panel, sorted, as floats. NaN is left in place."""
    if not isinstance(panel, pd.DataFrame) or panel.index.nlevels != 2:
        raise DebtbookError(
            "A panel is a DataFrame indexed by (entity, time). Use set_index([entity, time])."
        )
    has_columns(panel, columns)
    time_labels.no_missing_labels(panel.index, "The panel")
    if not time_labels.codes_ascend(panel.index) and panel.index.has_duplicates:
        repeated = panel.index[panel.index.duplicated()][0]
        raise DebtbookError(f"The panel has {repeated} twice. Keep one row.")
    names = list(dict.fromkeys(columns))
    held = panel.columns.tolist()
    places = [at for name in names for at, own in enumerate(held) if own == name]
    frame = panel.take(places, axis=1)
    return numeric(time_labels.in_panel_order(frame) if len(frame) else frame)
