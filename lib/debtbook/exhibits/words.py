"""Results in words, for the sentences that a chapter's cells write."""

from debtbook.exhibits.text import listing, markdown_text, number

__all__ = ["count", "in_words", "listing", "markdown_text", "number", "p_value", "percent"]

_WORDS = "no one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905


def percent(share: float | None, places: int = 0) -> str:
    """``62%`` for 0.62."""
    return "n/a" if share is None else f"{number(100 * share, places)}%"


def p_value(value: float | None) -> str:
    """``p = 0.028`` or ``p < 0.001``."""
    return "p < 0.001" if value is not None and value < 0.001 else f"p = {number(value, 3)}"


def in_words(total: int) -> str:
    """``no``, ``one`` and so on to twelve, then digits."""
    return _WORDS[int(total)] if 0 <= total < len(_WORDS) else f"{int(total):,}"


def count(total: int, one: str, many: str = "") -> str:
    """``one relation`` or ``two relations``."""
    return f"{in_words(total)} {one if total == 1 else many or one + 's'}"
