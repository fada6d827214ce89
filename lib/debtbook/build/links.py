"""Plain Markdown, which Jupyter can show, as the MyST that gives the site its references."""

import re

from debtbook import contents
from debtbook.paths import book_root

_LINK = re.compile(r"\[([^\[\]]+)\]\(([\w-]+)\.(?:md|py)(?:#([\w-]+))?\)")
_BOX = re.compile(r"^> \*\*(.+)\*\*\n>\n((?:>.*\n?)+)", re.MULTILINE)


def as_myst(markdown: str) -> str:
    """Links to the glossary, the references and other pages become roles; titled quotes, boxes."""
    pages, terms = contents.page_names(), _terms()

    def role(link: re.Match[str]) -> str:
        words, page, anchor = " ".join(link[1].split()), link[2], link[3]
        if page not in pages:
            return link[0]
        if page == "references" and anchor:
            return f"{{cite:{'p' if words.startswith('(') else 't'}}}`{anchor}`"
        if page == "glossary" and anchor:
            return f"{{term}}`{words} <{terms.get(anchor, anchor)}>`"
        return link[0] if anchor else f"{{doc}}`{words} <{page}>`"

    def box(quote: re.Match[str]) -> str:
        body = re.sub(r"^> ?", "", quote[2], flags=re.MULTILINE).strip()
        return f"```{{admonition}} {quote[1]}\n{body}\n```\n"

    return _BOX.sub(box, _LINK.sub(role, markdown))


def _terms() -> dict[str, str]:
    """The glossary's terms, by their names in a link: in lower case, with hyphens for spaces."""
    path = book_root() / "chapters" / "glossary.md"
    text = path.read_text(encoding="utf-8") if path.is_file() else ""
    terms = re.findall(r"^\w.*", text.partition("{glossary}")[2], re.MULTILINE)
    return {term.lower().replace(" ", "-"): term for term in terms}
