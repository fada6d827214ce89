"""What to ask the providers for, as declared in ``data/providers/<chapter>.toml``."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from debtbook.data.periods import plain_period
from debtbook.data.providers.services import SERVICES
from debtbook.data.series import Declaration, read_toml
from debtbook.errors import DebtbookError

OLDER_SOURCES = {"bundled": "the bundled data", "archive": "the archive"}
SPLICES = ("ratio", "shift", "none")
TERMS = ("key", "plus", "minus", "times", "over")


@dataclass(frozen=True)
class Entry:
    """How one series is made: ``scale * (key + plus - minus) * times / over``, then spliced.

    ``docs/downloads.md`` explains the fields. Snapshots store them, so none may be renamed.
    """

    provider: str | None = None
    key: str | None = None
    plus: str | None = None
    minus: str | None = None
    over: str | None = None
    scale: float = 1.0
    older: str | None = None
    splice: str = "none"
    predecessors: Mapping[str, str] = field(default_factory=dict)
    forecast_months: int = 0
    ended: tuple[str, ...] = ()
    attested: bool = False
    times: str | None = None
    starts: Mapping[str, str] = field(default_factory=dict)
    fallback: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.provider is None and (self.older is None or self.keys):
            raise ValueError("give a provider and a key, or only an older source")
        if self.provider is not None and (self.provider not in SERVICES or not self.key):
            raise ValueError(f"give a key, and a provider among {', '.join(SERVICES)}")
        if self.older not in (None, *OLDER_SOURCES) or self.splice not in SPLICES:
            raise ValueError(f"older is bundled or archive, and splice one of {', '.join(SPLICES)}")
        if not all(isinstance(key, str) for key in (*self.keys, *self.predecessors.values())):
            raise ValueError("keys must be text")
        if not isinstance(self.scale, int | float) or not isinstance(self.forecast_months, int):
            raise ValueError("scale and forecast_months must be numbers")
        if not all(plain_period(str(label)) for label in self.starts.values()):
            raise ValueError("starts must give a period for each country")
        if self.fallback:
            self.second_choice()
        object.__setattr__(self, "ended", tuple(self.ended))

    @property
    def keys(self) -> list[str]:
        """Each key that must be downloaded."""
        return [key for term in TERMS if (key := getattr(self, term))]

    def second_choice(self) -> "Entry":
        """The entry with the formula of its ``fallback``."""
        if not set(self.fallback) <= {*TERMS, "scale"}:
            raise ValueError(f"a fallback has only {', '.join(TERMS)} and scale")
        formula: dict[str, Any] = dict.fromkeys(TERMS) | {"scale": 1.0, **self.fallback}
        return replace(self, fallback={}, **formula)


def entries_from(content: Any, where: str) -> dict[str, Entry]:
    """Entries by series, from the tables of a TOML file or of a snapshot's manifest."""
    if not isinstance(content, dict) or not content:
        raise DebtbookError(f"{where} declares no series.")
    entries = {}
    for name, fields in content.items():
        try:
            entries[name] = Entry(**fields)
        except (TypeError, ValueError, AttributeError) as error:
            raise DebtbookError(f"{where} has a mistake in series {name!r}: {error}.") from None
    return entries


def planned(declaration: Declaration) -> dict[str, Entry]:
    """The chapter's entries, with its countries written into the keys."""
    name = f"providers/{declaration.chapter}.toml"
    content = read_toml(name, missing="Add it, or give the chapter a file with --data.")
    entries = entries_from(content.get("series"), f"data/{name}")
    required = {key for key, series in declaration.series.items() if series.required}
    if unknown := entries.keys() - declaration.series.keys():
        raise DebtbookError(
            f"data/{name} has {min(unknown)!r}, which data/series does not declare."
        )
    if absent := required - entries.keys():
        raise DebtbookError(f"data/{name} lacks the required series {min(absent)!r}. Add it.")
    return {key: _filled(e, declaration.series[key].countries) for key, e in entries.items()}


def _filled(entry: Entry, countries: tuple[str, ...]) -> Entry:
    if entry.provider is None:
        return entry
    service = SERVICES[entry.provider]
    codes = service.codes(countries)
    keys: dict[str, Any] = {
        name: key.replace("{countries}", codes) for name in TERMS if (key := getattr(entry, name))
    }
    keys["fallback"] = {
        name: term.replace("{countries}", codes) if name in TERMS else term
        for name, term in entry.fallback.items()
    }
    months = max(entry.forecast_months, service.forecast_months)
    return replace(entry, forecast_months=months, **keys)
