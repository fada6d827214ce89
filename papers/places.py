"""Countries in a sentence."""

from collections.abc import Callable, Iterable

from debtbook.data.countries import country_name
from debtbook.exhibits.words import listing, markdown_text

_WITH_ARTICLE = ("Netherlands", "Republic", "Kingdom", "States")


def named(codes: Iterable[str], name_of: Callable[[str], str] = country_name) -> str:
    """``Austria, the Netherlands and Spain``."""
    names = (markdown_text(name_of(code)) for code in codes)
    return listing(("the " * name.endswith(_WITH_ARTICLE) + name for name in names), "no country")
