"""What a heading or a title says about its unit, against what the series declares."""

import re
from functools import lru_cache
from typing import NamedTuple

from debtbook.data.series import Series

# Each is sought in lower-case words, with currency signs and % set apart.
_TRAITS = {
    "percent": r"%|percent(age)?|per cent|pct|pc|ratio|share|(to|of|/) gdp|(?<=debt )gdp",
    "of another": r"(of|to|/) (gn[ip]|revenues?|exports)",
    "dollars": r"\$|usd|dollars?",
    "euros": r"€|eur|euros|euro(?! ?(area|zone|countries))|ecu",
    "pounds": r"£|gbp|pounds|sterling",
    "national": r"(national|local|domestic) currency|lcu|m?nac",
    "thousands": r"thousands?|ths|000s?",
    "millions": r"millions?|mio|mln|mn",
    "billions": r"billions?|bn|bln|mrd",
    "trillions": r"trillions?|trn",
    "index": r"index|= 100",
    "real": r"real|constant|chain(ed)?|volumes?|clv\d*|\d{4} (prices|dollars|euros)",
    "nominal": r"nominal|current (prices|us|dollars|euros|lcu|\$)",
    "logarithm": r"logs?|ln|logarithms?",
    "growth": r"growth|yoy|qoq|change",
    "per head": r"per (capita|head|person)|a head",
    "annual rate": r"annual rates?|annuali[sz]ed|saar",
    "a quarter": r"(a|per) quarter|quarterly rates?",
}
_PATTERNS = {trait: re.compile(rf"(?<!\S)(?:{form})(?!\S)") for trait, form in _TRAITS.items()}
_FILLER = re.compile(r"in|of|at|as|a|the|to|per|us|gdp|prices|linked|year|annum|units?|\d{4}|/|=")
_CURRENCIES = {"dollars", "euros", "pounds", "national"}
_SCALES = {"thousands", "millions", "billions", "trillions"}
_TRANSFORMS = {"logarithm", "growth", "per head"}


class Clash(NamedTuple):
    """How a text contradicts a series. If it is ``grave``, the values are of another series."""

    message: str
    grave: bool


def states_unit(text: str) -> bool:
    """Whether a text says anything of a unit or a price basis."""
    return bool(_traits(text))


def states_percent(text: str) -> bool:
    """Whether a text speaks of a percentage or a ratio."""
    return "percent" in _traits(text)


def other_words(text: str) -> list[str]:
    """The words of a text that say nothing about a unit."""
    words = _words(text)
    for pattern in _PATTERNS.values():
        words = pattern.sub("", words)
    return [word for word in words.split() if not _FILLER.fullmatch(word)]


def is_unit(text: str) -> bool:
    """Whether a text, such as ``% of GDP``, states a unit and nothing else."""
    return bool(_traits(text)) and not other_words(text)


def clash(text: str, series: Series) -> Clash | None:
    """How a text contradicts the series' unit or price basis, if it does."""
    words = _words(text)
    for own_words in map(_words, (series.title, series.name)):
        # "real_gdp (current prices)" states only the second.
        words = words.removeprefix(own_words) if _traits(own_words) else words
    said = _traits(words)
    if not said:
        return None
    unit = _traits(series.unit)
    own = _traits(f"{series.title} {series.name}") | unit
    is_money = bool(unit & _CURRENCIES) or "currency" in series.unit
    if "percent" in unit:
        other_kind = bool(said & {*_CURRENCIES, *_SCALES, "index"}) and "percent" not in said
        other_kind |= "of another" in said - own
    else:
        # A unit that we do not understand contradicts nothing, and a volume's index serves as well.
        other_kind = "percent" in said - own and bool(unit or is_money)
        other_kind |= "index" in said and is_money and not series.basis
    other_prices = ("nominal" in said and "real" in own - said) or (
        "real" in said - own and (is_money or "nominal" in own) and "nominal" not in said
    )
    inverted = bool(_per(text) and _per(series.unit) and _per(text) != _per(series.unit))
    allowed = unit | ({"euros"} if "national" in unit else set())
    doubtful = any(
        said & kind and unit & kind and not said & kind & allowed
        for kind in (_CURRENCIES, _SCALES, {"annual rate", "a quarter"})
    )
    grave = other_kind or other_prices or inverted or bool(said & _TRANSFORMS - own)
    if not (grave or doubtful):
        return None
    return Clash(f"states another unit or price basis than that of {series}", grave)


def _per(text: str) -> frozenset[str]:
    """The currency below the line of an exchange rate."""
    return _traits(_words(text).partition(" per ")[2]) & _CURRENCIES


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|[%$€£/=]", text[:200].casefold()))


@lru_cache(maxsize=2**12)
def _traits(text: str) -> frozenset[str]:
    words = _words(text)
    return frozenset(trait for trait, pattern in _PATTERNS.items() if pattern.search(words))
