"""From the cells of a user's files to observations that remember where they stood."""

from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date
from pathlib import Path

from debtbook.data.files import ameco, weo
from debtbook.data.files.containers import Opener
from debtbook.data.files.identify import Identifier, Identity
from debtbook.data.files.layouts import find_table
from debtbook.data.files.leftovers import Leftovers, provider_code
from debtbook.data.files.numbers import decimal_mark, is_missing, read_numbers
from debtbook.data.files.sheet import Cell, Labels, Sheet
from debtbook.data.files.table import PERIOD_ADVICE, Table
from debtbook.data.observations import Observation, Observations, Track
from debtbook.data.periods import PER_YEAR, Period, UnclearPeriod, settle, stamp
from debtbook.data.providers.splicing import Join
from debtbook.data.series import FREQUENCY_WORDS, Declaration, Series
from debtbook.data.words import listed, printable, quoted
from debtbook.errors import DebtbookError

MOST_VALUES = 1_000_000  # of the chapter's series in one sheet, which bounds the memory


def read_files(
    path: Path, declaration: Declaration, *, whole: bool = True
) -> tuple[Observations, list[str], list[Join]]:
    """Observations, notes and splices of a file or folder. A ``whole`` has each required series."""
    opener, reader = Opener(), _Reader(declaration)
    tables = [reader.add(sheet) for sheet in opener.sheets(path)]
    joins = ameco.join_germanies(reader.observations, declaration)
    held = {track.series for track in reader.observations}
    absent = [series for series in declaration.series.values() if series.name not in held]
    needed = [series for series in absent if series.required and series.unless not in held]
    if wanted := (needed if whole else []) or ([] if held else absent):
        name = printable(path.resolve().name if path.is_dir() else path.name)
        raise reader.leftovers.missing(wanted, name, has_tables=any(tables), whole=whole)
    notes = reader.notes + reader.leftovers.notes(held)
    if joins:
        notes.append(
            f"Germany's history is West Germany's in {listed((j.series for j in joins), 20)}."
        )
    if opener.skipped:
        notes.append(f"Not read: {listed(opener.skipped)}.")
    return reader.observations, list(dict.fromkeys(notes)), joins


class _Guesses:
    """A provider's cells under unlisted codes, which the file's name explains if there is one."""

    def __init__(self) -> None:
        self.codes: dict[str, Labels] = {}
        self.groups: dict[Identity, list[Cell]] = defaultdict(list)

    def group(self, labels: Labels, found: Identity, by: Identifier) -> list[Cell] | None:
        if len(self.codes) > 1 or (guess := by.by_file_name(found)) is None:
            return None
        self.codes.setdefault(provider_code(labels, found, by), labels)
        return self.groups[guess]


class _Reader:
    def __init__(self, declaration: Declaration) -> None:
        self.declaration = declaration
        self.observations = Observations()
        self.leftovers = Leftovers()
        self.notes: list[str] = []

    def add(self, sheet: Sheet) -> bool:
        """Read the declared series in a sheet, and say whether it has a table at all."""
        table = find_table(sheet)
        if table is None:
            self.leftovers.without_table.append(sheet.place)
            return False
        identifier = Identifier(self.declaration, sheet, table)
        groups = self._groups(table, identifier, sheet.place)
        if not groups:
            self.leftovers.without_series.append(sheet.place)
        elif ameco.is_ameco(table):
            self.notes.append(ameco.drop_forecasts(table, list(groups.values())))
        else:
            self.notes += weo.notes(table, sheet.place)
        every = [cell for cells in groups.values() for cell in cells]
        mark = decimal_mark(every, sheet, from_provider=identifier.from_provider)
        for identity, cells in groups.items():
            self._add_group(identity, cells, mark, sheet.place, identifier.from_provider)
        return True

    def _groups(self, table: Table, by: Identifier, place: str) -> dict[Identity, list[Cell]]:
        """The cells of each series and country. Other cells are never kept or parsed."""
        groups: dict[Identity, list[Cell]] = defaultdict(list)
        destinations: dict[Labels, list[Cell] | None] = {}
        kept, guesses = 0, _Guesses()
        for labels, cells in table.runs:
            if labels not in destinations:
                found = by.identify(labels)
                if by.from_provider and ameco.is_west_germany(found):
                    found = replace(found, country=ameco.WEST_GERMANY)
                cells = list(cells)
                where = cells[0].where(place)
                if found.series and found.country:
                    fits = by.from_provider or self.leftovers.fits_unit(labels, found, where, by)
                    destinations[labels] = groups[replace(found, area=None)] if fits else None
                else:
                    destinations[labels] = guesses.group(labels, found, by)
                    self.leftovers.pass_over(labels, found, where, by)
            if (group := destinations[labels]) is not None:
                group += (more := list(weo.without_estimates(labels, cells)))
                if (kept := kept + len(more)) > MOST_VALUES:
                    raise DebtbookError(
                        f"{place} has more than {MOST_VALUES:,} values of the chapter's series, "
                        "which is the limit. Keep only the countries and periods that you need."
                    )
        if groups or len(guesses.codes) != 1:
            return groups
        (code, labels), *_ = guesses.codes.items()
        named = {
            found: cells
            for found, cells in guesses.groups.items()
            if self.leftovers.fits_unit(labels, found, place, by)
        }
        for name in {found.series[0] for found in named}:
            self.notes.append(
                f"{place} holds {quoted(code, 120)}, a code that the book does not list. By the "
                f"file's name it is read as {self.declaration.series[name]}. Check that it is."
            )
        return named

    def _add_group(
        self, identity: Identity, cells: list[Cell], mark: str, place: str, from_provider: bool
    ) -> None:
        country = str(identity.country)
        candidates = [self.declaration.series[name] for name in identity.series]
        if not (filled := [cell for cell in cells if not is_missing(cell.value)]):
            return
        periods = _periods(filled, candidates[0].frequency, place)
        counts = Counter(period.frequency for period in periods)
        if len(counts) > 1 and not from_provider:
            raise _mixed(candidates[0], country, filled, periods, place)
        values = read_numbers(filled, mark, place)
        found = [
            (period, Observation(value, cell.where(place)))
            for period, value, cell in zip(periods, values, filled, strict=True)
        ]
        if from_provider and not max(periods).ended_before(today := date.today()):
            self.notes.append(f"Periods in {place} that have not ended are left out as forecasts.")
            found = [pair for pair in found if pair[0].ended_before(today)]
        for series in [s for s in candidates if s.frequency in counts] or candidates:
            if series.frequency not in counts:
                message = _wrong_frequency(series, country, filled[0], periods[0], place)
                if not from_provider:
                    raise DebtbookError(message)
                self.leftovers.wrong_frequency.setdefault(series.name, message)
                continue
            track = Track(series.name, country, blanks=_blanks(cells, series.frequency, place))
            # A whole dataset has, say, both Romanian currencies. That must not stop the rest.
            self._keep(
                track, series, found, strict=not from_provider or country in series.countries
            )
            if identity.assumed:
                self.notes.append(f"{place} names no series, and is read as {series}.")

    def _keep(
        self, track: Track, series: Series, found: list[tuple[Period, Observation]], *, strict: bool
    ) -> None:
        try:
            for period, observation in found:
                if period.frequency == series.frequency:
                    track.add(period, observation)
        except DebtbookError:
            if strict:
                raise
            self.notes.append(f"{track} is left out, as it has two values for one period.")
            return
        if track.values:
            self.observations.merge(track)


def _periods(cells: list[Cell], expected: str, place: str) -> list[Period]:
    stamps = []
    for cell in cells:
        if (found := stamp(cell.period, announced=True)) is None:
            raise DebtbookError(
                f"{cell.where(place)}: {quoted(cell.period)} is no period. {PERIOD_ADVICE}"
            )
        stamps.append(found)
    try:
        return settle(stamps, expected)
    except UnclearPeriod as unclear:
        cell = cells[unclear.position]
        raise DebtbookError(f"{cell.where(place)}: {quoted(cell.period)} {unclear}.") from None


def _blanks(cells: list[Cell], frequency: str, place: str) -> dict[Period, str]:
    """Where the periods without a value stand, as far as each label alone can tell."""
    blanks = {}
    for cell in cells:
        if is_missing(cell.value) and (found := stamp(cell.period, announced=True)):
            if found.kind == "date":
                part = (found.part - 1) * PER_YEAR[frequency] // 12 + 1
                blanks[Period.of(frequency, found.year, part)] = cell.where(place)
            elif found.kind == frequency:
                blanks[Period.of(frequency, found.year, found.part)] = cell.where(place)
    return blanks


def _mixed(
    series: Series, country: str, cells: list[Cell], periods: list[Period], place: str
) -> DebtbookError:
    odd = next(n for n, period in enumerate(periods) if period.frequency != series.frequency)
    other = next(
        n for n, period in enumerate(periods) if period.frequency != periods[odd].frequency
    )
    return DebtbookError(
        f"{cells[odd].where(place)}: mixed frequencies. {series.name} for {country} has both "
        f"{quoted(cells[odd].period)} and, in row {cells[other].row}, "
        f"{quoted(cells[other].period)}. Keep only {FREQUENCY_WORDS[series.frequency]} values."
    )


def _wrong_frequency(series: Series, country: str, cell: Cell, period: Period, place: str) -> str:
    return (
        f"{cell.where(place)}: {series.name} for {country} has the wrong frequency. It is "
        f"{FREQUENCY_WORDS[period.frequency]} ({quoted(cell.period)}), but the chapter needs it "
        f"{FREQUENCY_WORDS[series.frequency]}."
    )
