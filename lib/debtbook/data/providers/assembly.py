"""A chapter's observations from a snapshot, with what the reader should know about them."""

import io
import operator
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

from debtbook.data.bundled import read_tidy
from debtbook.data.countries import find_alpha2
from debtbook.data.observations import Observation, Observations, Track
from debtbook.data.periods import Period, plain_period
from debtbook.data.providers.plan import OLDER_SOURCES, Entry
from debtbook.data.providers.replies import Reply, parse_reply
from debtbook.data.providers.snapshot import Saved, Snapshot
from debtbook.data.providers.splicing import Join, join_note, splice
from debtbook.data.series import Declaration, Series
from debtbook.data.units import check_scale
from debtbook.data.words import listed, quoted
from debtbook.errors import DebtbookError

STALE_MONTHS = {"Y": 24, "Q": 12, "M": 6}  # since the end of the last period
OPERATIONS = {
    "plus": operator.add,
    "minus": operator.sub,
    "times": operator.mul,
    "over": operator.truediv,
}


@dataclass
class Assembly:
    """Observations, notes and joins."""

    observations: Observations = field(default_factory=Observations)
    notes: list[str] = field(default_factory=list)
    joins: list[Join] = field(default_factory=list)


def assemble(
    snapshot: Snapshot, declaration: Declaration, bundled: Observations | None = None
) -> Assembly:
    """The series of a snapshot. All is judged as of its date, so that a repeat is identical.

    The ``bundled`` observations help to tell an optional series that is in the wrong unit.
    """
    if snapshot.chapter != declaration.chapter:
        raise DebtbookError(
            f"The snapshot is of the chapter {quoted(str(snapshot.chapter))}, "
            f"not of {declaration.chapter!r}. Run that chapter, or fetch this one."
        )
    assembly = Assembly()
    older = {s.source: _older(s) for s in snapshot.files if s.source in OLDER_SOURCES}
    forecasts: dict[str, Period] = {}
    failures = dict(snapshot.failures)
    for name, series in declaration.series.items():
        if (entry := snapshot.entries.get(name)) is None:
            if series.required:
                raise DebtbookError(f"The snapshot is missing the series {series}. Fetch again.")
            continue
        history = older[snapshot.find(entry.older).source].of(name) if entry.older else {}
        tracks: dict[str, Track] = {}
        if entry.provider:
            reply = _combined(snapshot, entry, series)
            if name in failures:
                keys = " and ".join(entry.keys)
                assembly.notes.append(f"{name} is made from {keys} instead. {failures.pop(name)}")
            if fault := _unfit(reply, series, (bundled or Observations()).of(name)):
                reply, failures[name] = Reply({}, set()), fault
            # Other countries than the paper's are kept, for a run that asks for them.
            tracks = {code: t for code, t in reply.tracks.items() if find_alpha2(code) == code}
            if reply.forecasts:
                forecasts[name] = min(reply.forecasts)
            assembly.notes += _stale(series, entry, tracks, snapshot.fetched.date())
            for code, area in entry.predecessors.items():
                _extend(assembly, tracks, {code: reply.tracks.get(area)}, entry, f"area {area}")
        if entry.older:
            source = OLDER_SOURCES[entry.older]
            _extend(assembly, tracks, dict(history), entry, source)
            only_older = [code for code in history if code not in tracks]
            if only_older and name not in failures:
                which = f"{name} for {listed(only_older, 20)}" if tracks else name
                assembly.notes.append(f"{which} is not updated: it comes whole from {source}.")
            tracks = history | tracks
        for track in tracks.values():
            assembly.observations.merge(track)
    # A snapshot that gives no cause is from when an unknown key was the only one.
    unknown = f"The provider does not know the key in data/providers/{declaration.chapter}.toml."
    assembly.notes += _failed(dict.fromkeys(snapshot.unavailable, unknown) | failures, assembly)
    if forecasts:
        spans = ", ".join(f"{name} from {period}" for name, period in forecasts.items())
        assembly.notes.append(f"Left out as forecasts, or as not yet final: {spans}.")
    return assembly


def _unfit(reply: Reply, series: Series, known: dict[str, Track]) -> str:
    """Why an optional series cannot be used, if it cannot. A required one is refused later."""
    tracks = [track for code, track in reply.tracks.items() if code in series.countries]
    if series.required:
        return ""
    if not tracks:
        return "The replies leave no observation for the chapter's countries."
    try:
        check_scale(series, tracks, known)
    except DebtbookError as error:
        return str(error)
    return ""


def _failed(failures: dict[str, str], assembly: Assembly) -> list[str]:
    """A warning for each cause, with what became of its series."""
    grouped: dict[tuple[bool, str], list[str]] = defaultdict(list)
    for name, cause in failures.items():
        grouped[bool(assembly.observations.of(name)), cause].append(name)
    return [
        f"The chapter {'has only older data for' if held else 'runs without'} {listed(names, 20)}. "
        + cause
        for (held, cause), names in grouped.items()
    ]


def _older(saved: Saved) -> Observations:
    try:
        table = read_tidy(io.BytesIO(saved.content))
        return Observations.from_table(table, OLDER_SOURCES[saved.source])
    except (KeyError, ValueError):
        raise DebtbookError(f"{saved.file} is not a tidy table. Fetch again.") from None


def _combined(snapshot: Snapshot, entry: Entry, series: Series) -> Reply:
    """The entry's formula, over the areas and periods that all of its terms have."""

    def term(key: str) -> Reply:
        saved = snapshot.find(str(entry.provider), key)
        return parse_reply(
            saved.content,
            saved.file,
            key=key,
            series=series,
            fetched=snapshot.fetched.date(),
            forecast_months=entry.forecast_months,
        )

    reply = term(str(entry.key))
    for name, operation in OPERATIONS.items():
        key = getattr(entry, name)
        others = term(key).tracks if key else None
        for area, track in reply.tracks.items() if others is not None else ():
            other = others[area].values if others and area in others else {}
            track.values = {
                period: Observation(operation(found.value, other[period].value), found.where)
                for period, found in track.values.items()
                if period in other and (other[period].value or operation is not operator.truediv)
            }
    for area, track in reply.tracks.items():
        start = plain_period(str(entry.starts.get(area)))
        track.values = {
            period: found._replace(value=found.value * entry.scale)
            for period, found in track.values.items()
            if start is None or period.months.start >= start.months.start
        }
    return Reply({area: t for area, t in reply.tracks.items() if t.values}, reply.forecasts)


def _extend(
    assembly: Assembly,
    tracks: dict[str, Track],
    history: dict[str, Track | None],
    entry: Entry,
    source: str,
) -> None:
    joins = []
    for code, track in tracks.items():
        if (older := history.get(code)) is None:
            continue
        if join := splice(track, older, entry.splice, source):
            joins.append(join)
        elif min(older.values) < min(track.values):
            assembly.notes.append(
                f"{track} starts in {min(track.values)}: it has no period in common with "
                f"{source}, so the two are not spliced."
            )
    if joins:
        assembly.joins += joins
        assembly.notes.append(join_note(joins))


def _stale(series: Series, entry: Entry, tracks: dict[str, Track], fetched: date) -> list[str]:
    months = STALE_MONTHS[series.frequency] + entry.forecast_months
    ends: dict[Period, list[str]] = defaultdict(list)
    for code, track in tracks.items():
        last = max(track.values)
        is_current = code in series.countries and code not in entry.ended
        if is_current and last.ended_before(fetched, by_months=months):
            ends[last].append(code)
    spans = "; ".join(f"{last} for {', '.join(codes)}" for last, codes in sorted(ends.items()))
    note = f"{series.name} is stale: it ends in {spans}. The provider may have moved the series."
    return [note] if ends else []
