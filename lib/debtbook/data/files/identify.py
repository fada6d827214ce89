"""Which series and which country a run of cells belongs to."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import filterfalse

from debtbook.data.countries import find_alpha2
from debtbook.data.files import headings, statements, weo
from debtbook.data.files.codes import WORLD_BANK_CODE, codes_in, eurostat_labels
from debtbook.data.files.sheet import Labels, Sheet, plain
from debtbook.data.files.table import Table
from debtbook.data.series import Declaration

AMECO_DIMENSIONS = ("transformation", "agg_method", "unit", "reference", "item")
AMECO_CODE = re.compile(r"(\d+\.){4}\w+")
# The ECB writes GFS.Q.N.AT.W0..., the IMF and AMECO AUT.NETCD_T...
AREA_IN_KEY = re.compile(r"\b[A-Z]{2,}\.[AQM]\.(?:\w\.)?(\w\w)\.|^([A-Z]{3})(?:\.\w+){3}")
ADJUSTED = ("(SA)", "[SA]")  # seasonally, and no Saudi Arabia
DATASET_CODE = re.compile(r"[a-z0-9]+(_[a-z0-9]+)+")  # Eurostat's, as in gov_10q_ggdebt


@dataclass(frozen=True)
class Identity:
    """The series that the labels fit (they differ in frequency), and the country."""

    series: tuple[str, ...]
    country: str | None
    area: str | None  # what stands where a country should
    assumed: bool = False  # nothing names a series, but the chapter reads only one


class Identifier:
    """Matches the labels in one table against a chapter's declared series."""

    def __init__(self, declaration: Declaration, sheet: Sheet, table: Table) -> None:
        self.chapter, self.series = declaration.chapter, declaration.series
        self.countries = {code for series in self.series.values() for code in series.countries}
        self.context = (*table.titles, *sheet.names)
        from_browser = any("[ESTAT]" in title.upper() for title in table.titles)
        heads = set(table.headings)
        from_ecb = table.headings[:2] == headings.ECB
        self.from_provider = from_browser or from_ecb or bool(heads & set(headings.PROVIDER))
        self.states_dataset = from_browser or from_ecb or bool(heads & set(headings.DATASET))
        self.headings = heads
        self.titles, self.own_names = table.titles, sheet.names
        self.file_name = "" if self.states_dataset else plain(sheet.names[-1])
        self.codes_of_labels = eurostat_labels()
        self.title_codes = self._codes(table.titles)
        titles = [plain(series.title) for series in self.series.values()]
        self.names = {
            title: name
            for title, name in zip(titles, self.series, strict=True)
            if titles.count(title) == 1
        } | {plain(name): name for name in self.series}
        self.from_provider |= heads >= set(headings.WORLD_BANK)
        self.from_provider |= "DATE" in table.titles and self._is_fred_id(heads - {"date"})

    def identify(self, labels: Labels) -> Identity:
        """What the labels say; the table's titles and the file's name fill in what they omit."""
        # "% of GDP" under a heading is no series, and a provider's units are codes.
        if not self.from_provider and sum(not heading for heading, _ in labels) > 1:
            labels = tuple(pair for pair in labels if self._is_name(*pair))
        name, rest = self._named(labels)
        series = (name,) if name else self._coded(labels)
        country, area = self._country(rest)
        assumed = False
        if not series and not self.from_provider and not _names_another(rest, area):
            series = self._from_context()
            if not series and len(self.series) == 1:
                series, assumed = tuple(self.series), True
        if series and area is None and self._coded(()):
            # The titles give the series, so a column's heading is an area, though no country.
            area = next((text for heading, text in labels if not heading), None)
        if series and area is None:
            country = self._country_from_context(series[0])
        return Identity(series, country, area, assumed)

    def by_file_name(self, found: Identity) -> Identity | None:
        """What the file's name makes of a provider's code that is not among the aliases."""
        name = self._named((("", self.own_names[-1]),), in_own_words=True)[0]
        if not (self.from_provider and name) or found.series:
            return None
        country = found.country if found.area else self._country_from_context(name)
        return Identity((name,), country, None) if country else None

    def _is_fred_id(self, heads: set[str]) -> bool:
        """Whether the one heading beside FRED's former ``DATE`` can only be an id."""
        text = min(heads, default="")
        is_word = text in (*self.names, *headings.VALUE) or find_alpha2(text)
        return len(heads) == 1 and text.isalnum() and len(text) > 4 and not is_word

    def context_of(self, labels: Labels) -> list[str]:
        """The titles and names that may state the unit of these cells, and not of others."""
        if len(self.series) > 1 and self._named(labels)[0]:
            return list(filter(statements.is_unit, self.titles))
        return [text for text in self.context if plain(text) != self.chapter]

    def _is_name(self, heading: str, text: str) -> bool:
        is_unit = not heading and statements.is_unit(text)
        return not is_unit or (plain(text) in self.names and "%" not in text)

    def _country_from_context(self, series: str) -> str | None:
        """The one country in a title or in the file's name, or the only one of the series."""
        named = set()
        for text in self.context:
            parts = [text, *(t for h, t in self._named((("", text),), in_own_words=True)[1] if h)]
            for part in parts:
                code = find_alpha2(part)
                # Beyond the chapter's countries, gdp_bn is not Brunei, nor gdp_SA Saudi Arabia.
                is_meant = len(part) > 3 or (part.upper() in text and code != "SA")
                if code and (code in self.countries or is_meant):
                    named.add(code)
        possible = named or set(self.series[series].countries)
        return possible.pop() if len(possible) == 1 else None

    def _named(self, labels: Labels, *, in_own_words: bool = False) -> tuple[str | None, Labels]:
        """The series that a label names outright, and the labels that are left."""
        for place, (heading, text) in enumerate(labels):
            rest = labels[:place] + labels[place + 1 :]
            if (
                self.from_provider and not in_own_words
            ):  # its titles do not pin the unit, as its codes do
                if heading in ("", "series", "series_code") and text.casefold() in self.series:
                    return text.casefold(), rest
                continue
            if heading in headings.COUNTRY:
                continue
            bare = re.sub(r"\s*[(\[].*[)\]]$", "", text)  # "debt (% of GDP)"
            for part in text, bare:
                if name := self.names.get(plain(part)):
                    country = None if text.endswith(ADJUSTED) else find_alpha2(text[len(part) :])
                    return name, (*rest, ("country", country)) if country else rest
            for one, other in halves(plain(bare)):  # "debt_DE", "Germany: debt"
                if one in self.names and find_alpha2(other):
                    return self.names[one], (*rest, ("country", other))
            for one, other in halves(plain(bare)):  # "debt_to_gdp_DE"
                if find_alpha2(other) and (name := self._as_ratio(one)):
                    return name, (*rest, ("country", other))
            if name := self._as_ratio(text):
                return name, rest
        return None, labels

    def _as_ratio(self, text: str) -> str | None:
        """The series in percent that ``debt_to_gdp`` or ``Government debt, % of GDP`` means."""
        if not statements.states_percent(text):
            return None
        words = set(statements.other_words(text))
        fitting = [
            name
            for name, series in self.series.items()
            if statements.states_percent(series.unit) and name not in self.headings
            if set(name.split("_")) <= words <= set(plain(f"{name} {series.title}").split("_"))
        ]
        return fitting[0] if len(fitting) == 1 else None

    def _coded(self, labels: Labels) -> tuple[str, ...]:
        """The series that have an alias among the providers' codes on the row."""
        codes = self._codes(text for _, text in labels) | self.title_codes
        codes.add(weo.subject_code(labels).casefold())
        cells = dict(labels)
        if all(name in cells for name in AMECO_DIMENSIONS):
            codes.add(".".join(cells[name] for name in AMECO_DIMENSIONS).casefold())
        return tuple(
            name
            for name, series in self.series.items()
            if any(self._fits(alias, codes) for alias in series.aliases)
        )

    def _fits(self, alias: str, codes: set[str]) -> bool:
        if AMECO_CODE.fullmatch(alias) or WORLD_BANK_CODE.fullmatch(alias.casefold()):  # whole
            return alias.casefold() in codes
        if alias.isdigit() and not self.from_provider:  # the BIS's 628 is also Chad at the IMF
            return False
        first, *others = alias.casefold().split(".")
        if not codes.issuperset(others):
            return False
        if first in codes:
            return True
        # A TSV file from Eurostat names its dataset only in its file name, which users change.
        if self.from_provider and not self.states_dataset:
            in_name = len(first) > 5 and f"_{first}_" in f"_{self.file_name}_"
            return in_name or bool(others and DATASET_CODE.fullmatch(alias.partition(".")[0]))
        return False

    def _codes(self, texts: Iterable[str]) -> set[str]:
        codes: set[str] = set()
        for text in texts:
            codes |= codes_in(text)
            if code := self.codes_of_labels.get(plain(text)):
                codes.add(code)
        return codes

    def _from_context(self) -> tuple[str, ...]:
        """The one series that the titles name, or else the sheet's or the file's name."""
        for texts in self.titles, *zip(self.own_names):
            if names := {name for text in texts if (name := self._named((("", text),))[0])}:
                return tuple(names) if len(names) == 1 else ()
        return ()

    def _country(self, labels: Labels) -> tuple[str | None, str | None]:
        """The country, and the text that gives it or should have."""
        areas = [text for heading, text in labels if heading in headings.COUNTRY]
        loose = [
            text
            for heading, text in labels
            if not heading or not (self.from_provider or heading in ("unit", *headings.CURRENCY))
            if not heading or text.upper() != "SA"
        ]
        for text in areas or loose:
            if code := _country_in(text):
                return code, text
        if areas:
            return None, areas[-1]
        for heading, text in labels:
            if heading in headings.CURRENCY and (match := re.match(r"([A-Z]{2})[A-Z]\b", text)):
                return find_alpha2(match[1]), text  # an ISO currency starts with its country
        for heading, text in labels:
            if heading in ("", "code", "key", "series_code") and (
                match := AREA_IN_KEY.search(text)
            ):
                return find_alpha2(match[1] or match[2]), text
        return None, None


def _names_another(labels: Labels, area: str | None) -> bool:
    """Whether a label stands where a series' name would, so that nothing may be assumed."""
    return any(
        (text != area and (heading in headings.SERIES or not heading)) or AREA_IN_KEY.search(text)
        for heading, text in labels
    )


def halves(words: str) -> Iterator[tuple[str, str]]:
    for match in re.finditer("_", words[:120]):
        left, right = words[: match.start()], words[match.end() :]
        yield from ((left, right), (right, left))


@lru_cache(maxsize=2**12)
def _country_in(text: str) -> str | None:
    """The country in ``Austria``, ``AT``, ``AT:Austria``, ``Austria (AT)`` or ``AT (% of GDP)``."""
    if code := find_alpha2(text):
        return code
    first, *rest = re.split(r"[:(\[]", text, maxsplit=1)
    parts = {find_alpha2(part) for part in (first, *filterfalse(statements.is_unit, rest))}
    return parts.pop() if len(parts) == 1 else None
