"""The terms and works that a notebook mentions, carried at its end so that it reads alone."""

import re
from collections.abc import Iterator, Mapping
from textwrap import dedent
from unicodedata import normalize
from urllib.parse import quote

from pybtex.database import Entry
from pylatexenc.latex2text import LatexNodes2Text

from debtbook.build.addresses import Addresses
from debtbook.build.bibliography import author_year
from debtbook.build.plain import plain_markdown
from debtbook.exhibits.text import markdown_text
from debtbook.paths import book_root

_SOURCE_FIELDS = ("journal", "booktitle", "publisher", "institution", "school", "type", "volume")


class Appendix:
    """Makes a notebook's text plain, and remembers what it links to."""

    def __init__(self, entries: Mapping[str, Entry], where: Addresses) -> None:
        self._entries, self._where = entries, where
        self._glossary = definitions()
        self._names = {term.lower(): term for term in self._glossary}
        self._terms: set[str] = set()
        self._works: set[str] = set()

    def plain(self, myst: str) -> str:
        return plain_markdown(myst, self._entries, self._link)

    def sections(self) -> Iterator[tuple[str, str]]:
        """The name and Markdown of a cell for each term and work in the text made plain."""

        def link_to_known(kind: str, target: str) -> str:
            is_new = kind == "term" and self._names.get(target.lower()) not in self._terms
            return "" if is_new else self._link(kind, target)

        if self._terms:
            yield "glossary", "## Glossary"
        for term in sorted(self._terms, key=str.lower):
            meaning = plain_markdown(self._glossary[term], self._entries, link_to_known)
            yield _cell_name("term", term), f"**{term}.** {meaning}"
        if self._works:
            yield "references", "## References"
        for work, key in sorted((reference(self._entries[key]), key) for key in self._works):
            yield _cell_name("work", key), work

    def _link(self, kind: str, target: str) -> str:
        # The site comes first, since a hosted notebook may not follow a link to a cell.
        if kind == "cite":
            self._works.add(target)
            return self._where.page("references") or link_to_cell(_cell_name("work", target))
        if kind == "term" and (term := self._names.get(target.lower())):
            self._terms.add(term)
            if glossary := self._where.page("glossary"):
                return f"{glossary}#term-" + re.sub(r"[^\w.]+", "-", _ascii(term)).strip("-")
            return link_to_cell(_cell_name("term", term))
        return self._where.page(target) if kind == "doc" else ""


def link_to_cell(name: str) -> str:
    """JupyterLab seeks a heading in all open notebooks, and may scroll past it. A cell it finds."""
    return f"#cell-id={name}"


def _cell_name(kind: str, words: str) -> str:
    """What nbformat allows as an id."""
    return re.sub(r"\W+", "-", f"{kind} {_ascii(words)}")[:64]


def _ascii(words: str) -> str:
    return normalize("NFKD", words).encode("ascii", "ignore").decode()


def definitions() -> dict[str, str]:
    """The glossary's terms, each with its text in MyST."""
    path = book_root() / "chapters" / "glossary.md"
    text = path.read_text(encoding="utf-8") if path.is_file() else ""
    found = re.findall(r"^((?:\w.*\n)+)((?:(?: .*)?\n)+)", text.partition("{glossary}")[2], re.M)
    return {term: dedent(body).strip() for terms, body in found for term in terms.splitlines()}


def reference(entry: Entry) -> str:
    """A work's line in a list of references, in Markdown."""

    def text(latex: str) -> str:
        return markdown_text(" ".join(LatexNodes2Text().latex_to_text(latex).split()))

    fields = entry.fields
    people = entry.persons.get("author") or entry.persons.get("editor", [])
    source = [fields[key] for key in (*_SOURCE_FIELDS, "number", "pages", "note") if key in fields]
    parts = [
        f"{text('; '.join(map(str, people)))} ({author_year(entry)[1]})",
        f"*{text(fields['title'])}*" if "title" in fields else "",
        text(", ".join(source)),
        f"<https://doi.org/{quote(fields['doi'])}>" if "doi" in fields else "",
    ]
    return " ".join(part if part.endswith(("?*", ".")) else f"{part}." for part in parts if part)
