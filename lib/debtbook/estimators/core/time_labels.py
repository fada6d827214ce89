"""Where labels fall in time, however they are written."""

import re
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array

_PER_YEAR = {"Q": 4, "M": 12, "H": 2, "S": 2}
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})(?:[-/.:_ ]*(?P<unit>[QMHSW])|[-/.:_ ])(?P<part>\d\d?)")
_YEAR_LAST = re.compile(
    r"(?:(?P<unit>[QMHSW])(?=\d)|(?=\d\d?\D))(?P<part>\d\d?)[-/.:_ ]*(?P<year>\d{4})"
)
_COUNTER = re.compile(r"(\D*?)(-?\d+(?:\.\d+)?)")
_DATE_FORMATS = (
    *(
        f"%{a}{mark}%{b}{mark}%{c}"
        for mark in "/.-"
        for a, b, c in ("dmY", "mdY", "Ymd", "dmy", "mdy")
    ),
    *(f"%{a}{mark}%{b}" for mark in " -" for a, b in ("bY", "BY", "Yb", "YB", "by")),
    *("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%d-%b-%y", "%b %d, %Y", "%B %d, %Y", "%d%b%Y"),
)
_TIME_WORDS = re.compile(r"t|(time|period|date|year|quarter|month|week|day|wave)s?([_ ].*)?")


@dataclass(frozen=True, eq=False)
class Timeline:
    """``positions`` rise with time. ``step`` is one period: None if the smallest step is one,
    and infinite if gaps cannot be told, as in daily data that skip weekends."""

    positions: Array
    step: float | None = None
    is_calendar: bool = False


def timeline(index: pd.Index) -> Timeline | None:
    """The labels' places in time, or None if they cannot be read as times."""
    if isinstance(index, pd.PeriodIndex):
        return Timeline(index.asi8, 1, True)
    if isinstance(index, pd.DatetimeIndex):
        months = np.asarray(index.year * 12 + index.month)
        if len(np.unique(months)) == len(index.unique()):
            return Timeline(months, None, True)
        return Timeline(index.asi8, np.inf, True)
    if isinstance(index, pd.MultiIndex):
        return _from_levels(index)
    if isinstance(index, pd.TimedeltaIndex):
        return Timeline(index.asi8, np.inf)
    if isinstance(index, pd.CategoricalIndex):
        plain = timeline(pd.Index(index.tolist()))
        return plain or (Timeline(index.codes.astype(int), 1) if index.ordered else None)
    if pd.api.types.is_numeric_dtype(index):
        values = index.to_numpy(float)
        return Timeline(values, None, bool(((values >= 1800) & (values <= 2200)).all()))
    return _from_text([str(label).strip().upper() for label in index]) if len(index) else None


def _from_levels(index: pd.MultiIndex) -> Timeline | None:
    """A year and its parts, or time beside levels that never change."""
    levels = [index.get_level_values(at) for at in range(index.nlevels)]
    moving = [level for level in levels if level.nunique() > 1]
    if len(moving) <= 1:
        return timeline(moving[0] if moving else levels[-1])
    joined = [f"{year} {part}".upper() for year, part in zip(*moving[:2], strict=True)]
    found = _from_text(joined) if len(moving) == 2 else None
    if found is None or not found.is_calendar:
        raise DebtbookError(
            "The index has several levels, as a panel's does, but this estimator takes one run of "
            "periods. Select one entity, or give each a column with unstack()."
        )
    return found


def _from_text(labels: list[str]) -> Timeline | None:
    # Country codes come this way on every panel, and trying each format on them is slow.
    if not re.search(r"\d", labels[0]):
        return None
    for pattern in _YEAR_FIRST, _YEAR_LAST:
        found = [match for label in labels if (match := pattern.fullmatch(label))]
        units = {match["unit"] for match in found}
        # "2001.25" is a number, and not the 25th part of a year.
        if len(found) == len(labels) and len(units) == 1 and not _are_fractions(labels):
            years, parts = (np.array([int(m[key]) for m in found]) for key in ("year", "part"))
            if (unit := units.pop()) == "W":
                return Timeline(years * 53 + parts, np.inf, True)
            per_year = _PER_YEAR.get(unit, 12 if parts.max() > 4 else 4)
            if parts.max() <= per_year:
                return Timeline(years * per_year + parts, None, True)
    counted = [match for label in labels if (match := _COUNTER.fullmatch(label))]
    if len(counted) == len(labels) and len({match[1] for match in counted}) == 1:
        return timeline(pd.Index([float(match[2]) for match in counted]))
    return _from_dates(pd.Index(labels))


def _are_fractions(labels: list[str]) -> bool:
    return any(re.fullmatch(r"\d{4}\.(0+|1[3-9]|[2-9]\d)", label) for label in labels)


def _from_dates(labels: pd.Index) -> Timeline | None:
    readings = []
    for form in "ISO8601", *_DATE_FORMATS:
        try:
            readings.append(pd.to_datetime(labels, format=form))
        except ValueError:
            continue
        if form == "ISO8601":
            break
    if not readings:
        return None
    if len({tuple(dates.argsort(kind="stable")) for dates in readings}) > 1:
        raise DebtbookError(
            f"Dates such as {labels[0]} can be read with the day or the month first. "
            "Convert them with pd.to_datetime(..., format=...)."
        )
    # Of two readings in one order, that with a label for each month can show a gap.
    return timeline(min(readings, key=lambda dates: dates.day.nunique()))


def no_missing_labels(index: pd.Index, owner: str) -> None:
    """Refuse an index with an empty label, naming its level and row."""
    levels = enumerate(index.codes) if isinstance(index, pd.MultiIndex) else None
    blanks = {at: codes < 0 for at, codes in levels} if levels else {0: index.isna()}
    for at, blank in blanks.items():
        if blank.any():
            name = "" if index.names[at] is None else f" {index.names[at]!r}"
            raise DebtbookError(
                f"{owner} has a missing{name} label in row {blank.argmax()}: "
                f"{index[blank.argmax()]}. Fill it in. If it is a code such as Namibia's NA, read "
                "the file with keep_default_na=False."
            )


def warn_unread(index: pd.Index, owner: str) -> None:
    warnings.warn(
        f"{owner} has labels such as {index[0]!r} that cannot be read as times, so its rows are "
        "taken as consecutive and oldest first. Give it a PeriodIndex, or number its rows.",
        stacklevel=4,
    )


def in_panel_order(frame: pd.DataFrame) -> pd.DataFrame:
    """A frame indexed by (entity, time), sorted by entity and then by time."""
    index = frame.index
    entities, periods = (_used(*pair) for pair in zip(index.levels, index.codes, strict=True))
    line = timeline(periods)
    if line is None or _is_swapped(entities, periods):
        raise DebtbookError(
            f"A panel is indexed by (entity, time), but its time labels, such as {periods[0]!r}, "
            f"do not look like times beside {entities[0]!r}. If time comes first, use swaplevel(). "
            "Otherwise name the second level 'period', and give it periods or numbers."
        )
    if len(np.unique(line.positions)) < len(periods):
        raise DebtbookError("The panel has two labels for one period. Write its time in one way.")
    ordered = periods if _ascend(line.positions) else periods[np.argsort(line.positions)]
    if not ordered.is_monotonic_increasing or isinstance(periods, pd.CategoricalIndex):
        # Text such as 2001M10 sorts wrongly. As ordered categories it sorts and compares by time.
        labels = pd.Categorical(frame.index.get_level_values(1).tolist(), ordered.tolist(), True)
        levels = [frame.index.get_level_values(0), labels]
        frame = frame.set_axis(pd.MultiIndex.from_arrays(levels, names=frame.index.names))
    elif codes_ascend(index) and all(level.is_monotonic_increasing for level in index.levels):
        return frame
    return frame.sort_index()


def codes_ascend(index: pd.MultiIndex) -> bool:
    """Whether the rows of two levels follow the order of those levels, and none repeats."""
    return _ascend(index.codes[0].astype(np.int64) * len(index.levels[1]) + index.codes[1])


def _ascend(values: Array) -> bool:
    return bool((values[1:] > values[:-1]).all())


def _used(level: pd.Index, codes: Array) -> pd.Index:
    """The labels that appear, in the order in which they first do."""
    used = pd.unique(codes)
    return level if len(used) == len(level) and _ascend(used) else level.take(used)


def _is_swapped(first: pd.Index, second: pd.Index) -> bool:
    def likeness(labels: pd.Index) -> int:
        """How much a level looks like time: by its name, its kind of label, and their stem."""
        line, stem = timeline(labels), re.sub(r"[\W\d]+", "", str(labels[0]).lower())
        is_named = any(_TIME_WORDS.fullmatch(word) for word in (str(labels.name).lower(), stem))
        return 0 if line is None else 2 * is_named + 2 * line.is_calendar + (not stem) + 1

    # Entities are often numbered, so numbers alone do not make the first level time.
    return likeness(first) > max(likeness(second), 2)
