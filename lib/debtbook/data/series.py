"""The series that a chapter reads, as declared in ``data/series/<chapter>.toml``."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from debtbook.errors import DebtbookError
from debtbook.paths import data_root

FREQUENCY_WORDS = {"Y": "annual", "Q": "quarterly", "M": "monthly"}


@dataclass(frozen=True)
class Series:
    """One declared series. ``docs/data-files.md`` explains the fields."""

    name: str
    title: str
    unit: str
    frequency: str
    countries: tuple[str, ...]
    required: bool = True
    typical: tuple[float, ...] = (0.0, float("inf"))
    positive: bool | None = None
    aliases: tuple[str, ...] = ()
    holes: Mapping[str, list[str]] = field(default_factory=dict)
    unless: str = ""

    def __post_init__(self) -> None:
        if self.frequency not in FREQUENCY_WORDS:
            raise ValueError(f"the frequency of {self.name} must be Y, Q or M")
        if len(self.typical) != 2:
            raise ValueError(f"typical of {self.name} must be a lower and an upper bound")

    @property
    def basis(self) -> str:
        """``"volume"`` or ``"index"`` if its unit depends on a base year, else nothing."""
        if re.search(r"chain|constant|volume|\d{4} (prices|dollars|euros)", self.unit, re.I):
            return "volume"
        return "index" if "index" in self.unit.lower() else ""

    def __str__(self) -> str:
        return f"{self.name} ({self.title}; {FREQUENCY_WORDS[self.frequency]}, {self.unit})"


@dataclass(frozen=True)
class Declaration:
    """A chapter's countries, the year in which its sample starts, and its series by name."""

    chapter: str
    countries: tuple[str, ...]
    since: str | None
    series: Mapping[str, Series]


def declared(chapter: str) -> Declaration:
    """What a chapter declares about its data."""
    name = f"series/{chapter}.toml"
    content = read_toml(name, missing="Add it, to declare the series that the chapter reads.")
    try:
        countries = tuple(content["countries"])
        series = {key: _series(key, entry, countries) for key, entry in content["series"].items()}
    except KeyError as error:
        raise DebtbookError(f"data/{name} lacks {error}. Add it.") from None
    except (TypeError, ValueError) as error:
        raise DebtbookError(f"data/{name} has a mistake: {error}.") from None
    since = str(content["since"]) if "since" in content else None
    return Declaration(chapter, countries, since, series)


def read_toml(name: str, *, missing: str) -> dict[str, Any]:
    """A TOML file under ``data/``; ``missing`` is the advice for when there is none."""
    try:
        return tomllib.loads((data_root() / name).read_text(encoding="utf-8-sig"))
    except FileNotFoundError:
        raise DebtbookError(f"The book has no data/{name}. {missing}") from None
    except ValueError as error:
        raise DebtbookError(f"data/{name} is not valid TOML: {error}.") from None


def _series(name: str, entry: dict[str, Any], countries: tuple[str, ...]) -> Series:
    fields: dict[str, Any] = {"name": name, "countries": countries}
    fields |= {key: tuple(x) if isinstance(x, list) else x for key, x in entry.items()}
    return Series(**fields)
