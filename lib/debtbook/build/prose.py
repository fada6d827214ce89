"""Prose with its numbers filled in. Markdown is a Jinja template, rendered after execution."""

import re
from collections.abc import Mapping
from typing import Any

import jinja2
from markupsafe import Markup

from debtbook.data.countries import country_name
from debtbook.errors import DebtbookError
from debtbook.exhibits import text, words

# A tag on a line of its own leaves no blank line, which would end the paragraph.
_LONE_TAG = re.compile(r"^[ \t]*(\{%(?:(?!%\}).)*%\})[ \t]*\n", re.MULTILINE)


def _finalize(value: Any) -> str:
    if isinstance(value, Markup):
        return value
    if value is None or isinstance(value, float | list | dict):
        raise jinja2.TemplateError(f"{value!r} needs a filter such as num, pct or listing")
    return text.markdown_text(str(value))


def _pvalue(value: float | None) -> Markup:
    """``= 0.028`` or ``< 0.001``, to follow a "p"."""
    return Markup(words.p_value(value).removeprefix("p "))


class _Environment(jinja2.Environment):
    def getattr(self, obj: Any, attribute: str) -> Any:
        # So that a fact named "values" or "items" is not hidden by the dict's method.
        if isinstance(obj, dict) and attribute in obj:
            return obj[attribute]
        return super().getattr(obj, attribute)


_ENVIRONMENT = _Environment(
    undefined=jinja2.StrictUndefined,
    finalize=_finalize,
    # "{#" occurs in Markdown and LaTeX.
    comment_start_string="{##",
    comment_end_string="##}",
)
_ENVIRONMENT.filters |= {
    "num": text.number,
    "pct": words.percent,
    "pvalue": _pvalue,
    "words": words.in_words,
    "count": words.count,
    "listing": text.listing,
    "country": country_name,
}


def fill(markdown: str, values: Mapping[str, Any], place: str) -> str:
    """The Markdown with its values. Text is escaped, so a user's label cannot become markup."""
    try:
        return _ENVIRONMENT.from_string(_LONE_TAG.sub(r"\1", markdown + "\n")).render(values)
    except (jinja2.TemplateError, TypeError, KeyError, ValueError, ZeroDivisionError) as error:
        opening = " ".join(markdown.split())[:60]
        raise DebtbookError(
            f"The text of {place} that begins {opening!r} cannot be filled in: {error}."
        ) from error
