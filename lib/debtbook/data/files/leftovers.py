"""What a user's files hold that is not read, and how to tell them."""

import re
from dataclasses import dataclass, field

from debtbook.data.countries import find_alpha2, nearest_country
from debtbook.data.files import headings, statements
from debtbook.data.files.identify import AREA_IN_KEY, Identifier, Identity, halves
from debtbook.data.files.sheet import Labels, plain
from debtbook.data.files.table import PERIOD_ADVICE
from debtbook.data.series import Series
from debtbook.data.words import listed, quoted
from debtbook.errors import DebtbookError

AGGREGATE = re.compile(r"(ea|eu|emu|ez|oecd|g)[\d_ -]*$|euro|world|total|average|mean", re.I)
BROWSER_SHEET = re.compile(r"sheet (Summary|Structure)$")  # Eurostat's covers
MOST_KEPT = 200
NAMING = (*headings.SERIES, *headings.CURRENCY)


@dataclass
class Leftovers:
    """Gathers what was passed over, for a warning or to explain a missing series."""

    labels: dict[str, None] = field(default_factory=dict)  # of a user's own table
    codes: dict[str, None] = field(default_factory=dict)  # of a provider's other series
    without_table: list[str] = field(default_factory=list)
    without_series: list[str] = field(default_factory=list)
    wrong_frequency: dict[str, str] = field(default_factory=dict)  # messages by series
    wrong_unit: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)  # by series and the text that raises them

    def fits_unit(self, labels: Labels, found: Identity, where: str, by: Identifier) -> bool:
        """Whether cells may be read. A title, or another scale or currency, is only a warning."""
        series = by.series[found.series[0]]
        own = [text for heading, text in labels if heading not in headings.COUNTRY]
        if not by.from_provider:
            own = [text for heading, text in labels if heading in ("", *NAMING, *headings.UNIT)]
        for text in (*own, *by.context_of(labels)):
            if not (clash := statements.clash(text, series)):
                continue
            message = f"{where}: {quoted(text)} {clash.message}."
            if clash.grave and text in own:
                advice = "It is not read. Convert the values, or correct the heading."
                self.wrong_unit.setdefault(series.name, f"{message} {advice}")
                return False
            self.doubts.setdefault(f"{series.name} {text}", f"{message} Check the values.")
        return True

    def pass_over(self, labels: Labels, found: Identity, where: str, by: Identifier) -> None:
        """Record labels that are plainly not the chapter's; refuse those that look like a slip."""
        if BROWSER_SHEET.search(where.partition(", row ")[0]) and not found.series:
            return
        if by.from_provider:
            if not found.series and len(self.codes) < MOST_KEPT:
                self.codes[quoted(provider_code(labels, found, by), 120)] = None
            return
        names = [text for heading, text in labels if not heading or heading in headings.SERIES]
        if found.series:
            area = found.area if found.area is not None else names[-1] if names[1:] else None
            unread = [self._unknown_area(area, labels, found, where, by)]
        else:
            unread = [text for text in names if text != found.area] or names
            if names and not any(unread):
                raise DebtbookError(f"{where}: the value has no series or heading. Add it.")
        for text in unread:
            if len(self.labels) < MOST_KEPT and quoted(text) not in self.labels:
                near = None if found.country or _holds_country(text) else nearest_country(text)
                if near in by.countries:
                    raise DebtbookError(f"{where}: {quoted(text)} is no country. Is it {near}?")
                self.labels[quoted(text)] = None

    @staticmethod
    def _unknown_area(
        area: str | None, labels: Labels, found: Identity, where: str, by: Identifier
    ) -> str:
        if not area:
            raise DebtbookError(
                f"{where}: nothing says which country {found.series[0]} is for. Give it in a "
                "column headed country, or head each column with a country's name or code."
            )
        is_tidy = {"series", "country"} <= {heading for heading, _ in labels}
        if is_tidy and not AGGREGATE.match(area):
            raise DebtbookError(
                f"{where}: {quoted(area)} is not a known country. Use an English name or an "
                f"ISO code, such as {min(by.countries)}."
            )
        return area

    def notes(self, held: set[str]) -> list[str]:
        """Warnings for a reading that found the series in ``held``."""
        notes = [text for name, text in self.wrong_frequency.items() if name not in held]
        notes += [*self.wrong_unit.values(), *self.doubts.values()]
        if self.labels:
            notes.append(
                f"Not read, as no series of the chapter or no country: {listed(self.labels)}."
            )
        unused = self.without_table + self.without_series
        if unused := [place for place in unused if not BROWSER_SHEET.search(place)]:
            notes.append(f"Nothing was read from {listed(unused)}.")
        return notes

    def missing(
        self, wanted: list[Series], name: str, *, has_tables: bool, whole: bool = True
    ) -> DebtbookError:
        """The error for series that were not found, in a ``whole`` source or in an update."""
        if not has_tables:
            return DebtbookError(
                f"{listed(self.without_table) or name}: no table was found. It needs a header "
                f"row, and periods down a column or across a row. {PERIOD_ADVICE}"
            )
        for series in wanted:
            if fault := self.wrong_unit.get(series.name) or self.wrong_frequency.get(series.name):
                return DebtbookError(fault)
        example = wanted[0].name
        seen = listed([*self.labels, *self.codes])
        aliases = listed(alias for series in wanted for alias in series.aliases[:1])
        lack = f"is missing the series {'; '.join(map(str, wanted))}"
        advice = "Several files can share a folder. The bundled data never fill in: to keep them "
        advice += "and replace only some series, pass the file with --update."
        if not whole:
            lack = f"has none of the chapter's series: {listed((s.name for s in wanted), 40)}"
            advice = ""
        return DebtbookError(
            f"{name} {lack}. "
            + (f"It holds {seen}, which the chapter does not read. " if seen else "")
            + "Name each series in a column headed series, in a column's heading "
            + f"({example} or {example}_{wanted[0].countries[0]}), or by the sheet's or file's name"
            + (f"; or use the provider's download of {aliases}." if aliases else ".")
            + f" {advice}".rstrip()
        )


def _holds_country(text: str) -> bool:
    """Whether a heading such as ``yield_France`` is more than a misspelt country."""
    return any(len(half) > 3 and find_alpha2(half) for half, _ in halves(plain(text)))


def provider_code(labels: Labels, found: Identity, by: Identifier) -> str:
    """What tells a provider's series from its others, without the country."""
    cells = dict(labels)
    if "subject_descriptor" in cells:
        return f"{cells['subject_descriptor']} ({cells.get('units', '')})"
    if {"series_name", "series_code"} <= cells.keys():
        return f"{cells['series_name']} ({cells['series_code']})"
    for heading, text in labels:
        if heading in ("code", "series_code"):
            return text.partition(".")[2]
    texts = [text for heading, text in labels if heading not in headings.COUNTRY and text]
    texts = [text for text in texts if text != found.area or AREA_IN_KEY.search(text)]
    for text in (*by.context, *texts):
        if re.search(r" [(\[]\w+[._][\w.]+[)\]]$", text):
            return re.sub(r"(\.[AQM]\.(\w\.)?)\w\w\.", r"\1*.", text, count=1)  # the ECB's area
    return " ".join(texts) or "another dataset"
