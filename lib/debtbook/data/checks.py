"""Whether observations from outside the book can serve a chapter: units, gaps and length."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from debtbook.data import units
from debtbook.data.bases import mixed_bases
from debtbook.data.countries import find_alpha2
from debtbook.data.observations import Observations, Track
from debtbook.data.periods import Period, plain_period
from debtbook.data.series import Declaration, Series
from debtbook.data.words import listed
from debtbook.errors import DebtbookError

FEWEST_PERIODS = {"Y": 10, "Q": 20, "M": 24}
WAYS_OUT = "leave the country out, or move the sample past it with --start or --end"


@dataclass(frozen=True)
class Sample:
    """The months and countries in which a fault is an error rather than a warning."""

    months: range
    countries: frozenset[str]  # empty for the chapter's own

    @classmethod
    def of(
        cls, declaration: Declaration, start: object, end: object, countries: Iterable[str] | None
    ) -> "Sample":
        """An end that is no period is open: it is for the chapter to refuse a malformed one."""
        first, last = plain_period(str(start or declaration.since)), plain_period(str(end))
        months = range(first.months.start if first else 0, last.months.stop if last else 10**6)
        codes = (find_alpha2(str(name)) for name in countries or ())
        return cls(months, frozenset(filter(None, codes)))

    def among(self, series: Series, held: dict[str, Track]) -> list[Track]:
        """The tracks of the chapter's and the chosen countries; all, if there is none of those."""
        wanted = {*series.countries, *self.countries}
        return [track for code, track in held.items() if code in wanted] or list(held.values())

    def needs(self, series: Series, track: Track, period: Period) -> bool:
        """Whether the run cannot do without this observation."""
        is_chosen = not self.countries or track.country in self.countries
        return series.required and is_chosen and period.months.start in self.months


def check(
    observations: Observations, declaration: Declaration, bundled: Observations, sample: Sample
) -> list[str]:
    """Refuse what would mislead the chapter, and return warnings about the rest.

    The bundled observations show the right scale, and which gaps the chapter can live with.
    """
    notes: list[str] = []
    for series in declaration.series.values():
        if not (held := observations.of(series.name)):
            continue
        known = bundled.of(series.name)
        tracks = sample.among(series, held)
        units.check_scale(series, tracks, known)
        if series.required:
            _check_length(series, list(held.values()), known)
        notes += check_tracks(series, tracks, known, sample)
        if units.is_level(series, known):
            notes += units.unlike_bundled(series, tracks, known)
        if absent := [code for code in series.countries if code not in held]:
            notes.append(f"There is no {series.name} for {listed(absent, 20)}.")
    return notes + list(mixed_bases(observations, declaration, bundled))


def check_tracks(
    series: Series, tracks: list[Track], known: dict[str, Track], sample: Sample
) -> list[str]:
    """Refuse a gap or a grave oddity in the sample, and return warnings about the others."""
    notes = _check_gaps(series, tracks, known, sample)
    return notes + (_check_levels(series, tracks, sample) if units.is_level(series, known) else [])


def unfinished(observations: Observations, today: date) -> list[str]:
    """A warning for periods that have not ended, whose values can only be forecasts."""
    ends = {t.series: max(t.values) for t in observations if not max(t.values).ended_before(today)}
    spans = listed(f"{name} to {period}" for name, period in ends.items())
    advice = "If they are forecasts, end the sample before them with --end."
    return [f"The data hold periods that have not ended: {spans}. {advice}"] if ends else []


def _check_levels(series: Series, tracks: list[Track], sample: Sample) -> list[str]:
    """Refuse a grave oddity in the sample, and tell of the first of the others."""
    found = [(track, oddity) for track in tracks for oddity in units.oddities(series, track)]
    for track, oddity in found:
        if oddity.grave and sample.needs(series, track, oddity.period):
            raise DebtbookError(f"{oddity.message} If it is right, {WAYS_OUT}.")
    more = f" {series.name} has {len(found)} such places." if len(found) > 1 else ""
    return [oddity.message + more for _, oddity in found[:1]]


def _check_length(series: Series, tracks: list[Track], known: dict[str, Track]) -> None:
    needed = FEWEST_PERIODS[series.frequency]
    needed = min(needed, max((len(track.values) for track in known.values()), default=needed))
    longest = max(tracks, key=lambda track: len(track.values))
    if len(longest.values) < needed:
        first, last = min(longest.values), max(longest.values)
        raise DebtbookError(
            f"{longest.values[last].where}: the sample is too short. {longest} has "
            f"{len(longest.values)} observations ({first} to {last}) and no country has more; "
            f"at least {needed} are needed."
        )


def _gaps(track: Track) -> Iterator[list[Period]]:
    for before, after in pairwise(sorted(track.values)):
        if after.number > before.number + 1:
            yield [Period(after.frequency, n) for n in range(before.number + 1, after.number)]


def _check_gaps(
    series: Series, tracks: list[Track], known: dict[str, Track], sample: Sample
) -> list[str]:
    tolerated = []
    for track in tracks:
        expected = {Period.from_label(label) for label in series.holes.get(track.country, ())}
        if track.country in known:
            expected |= {period for gap in _gaps(known[track.country]) for period in gap}
        for gap in _gaps(track):
            if not (unexpected := [period for period in gap if period not in expected]):
                continue
            span = f"{gap[0]}" if len(gap) == 1 else f"{gap[0]} to {gap[-1]}"
            previous = Period(series.frequency, gap[0].number - 1)
            where = track.blanks.get(gap[0]) or f"{track.values[previous].where} (holds {previous})"
            if any(sample.needs(series, track, period) for period in unexpected):
                raise DebtbookError(
                    f"{where}: there is a gap inside the sample. {track} is missing in {span}. "
                    f"Supply the values, {WAYS_OUT}."
                )
            tolerated.append(f"{track.country} {span} at {where}")
    return [f"{series.name} has gaps: {listed(tolerated, 4)}."] if tolerated else []
