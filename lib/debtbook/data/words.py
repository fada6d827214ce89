"""Phrases that the data layer's messages share."""

from collections.abc import Iterable


def quoted(text: str, longest: int = 60) -> str:
    """A user's text for a message: short, and with control characters spelt out."""
    return repr(str(text) if len(text) <= longest else f"{text[: longest - 3]}...")


def listed(items: Iterable[str], most: int = 8) -> str:
    """Distinct items joined by commas, cut short when there are many."""
    distinct = list(dict.fromkeys(items))
    rest = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + rest


def printable(name: str) -> str:
    """A file's name without characters that a terminal or a page would act on."""
    return "".join(letter if letter.isprintable() else "?" for letter in name)
