"""MyST as the plain Markdown that Jupyter can show, with links that lead somewhere there."""

import re
from collections.abc import Callable, Mapping

from pybtex.database import Entry

from debtbook.build.bibliography import author_year

# From a kind ("term", "doc" or "cite") and its target to an address, or "" to keep only the words.
Linker = Callable[[str, str], str]

_ROLE = re.compile(r"\{([a-z:]+)\}`([^`]+)`")
_DIRECTIVE = re.compile(
    r"^(?P<fence>`{3,}|:{3,})\{(?P<kind>[\w-]+)\}(?P<title>[^\n]*)\n(?::\w[\w-]*:[^\n]*\n)*"
    r"(?P<body>.*?)^(?P=fence)$",
    re.MULTILINE | re.DOTALL,
)


def plain_markdown(myst: str, entries: Mapping[str, Entry], linker: Linker | None = None) -> str:
    """Citations, links, labels and boxes, in the words that the site would show."""

    def linked(words: str, kind: str, target: str) -> str:
        address = linker(kind, " ".join(target.split())) if linker else ""
        return f"[{words}]({address})" if address else words

    def role(match: re.Match[str]) -> str:
        kind, content = match.groups()
        if kind == "eq":
            return f"({content})"
        if not kind.startswith("cite"):
            words, _, target = content.removesuffix(">").partition("<")
            return linked(words.strip(), kind, target or words)
        form = "{} ({})" if kind == "cite:t" else "{}, {}"
        works = "; ".join(
            linked(form.format(*author_year(entries[key])), "cite", key)
            for key in map(str.strip, content.split(","))
            if key in entries
        )
        return works if kind == "cite:t" else f"({works})"

    def directive(match: re.Match[str]) -> str:
        if match["kind"] == "math":
            return f"$$\n{match['body'].strip()}\n$$"
        if match["kind"] == "list-table":
            return _table(match["body"])
        title = match["title"].strip() or match["kind"].capitalize()
        return "\n".join(f"> {line}" for line in [f"**{title}**", "", *match["body"].splitlines()])

    text = _DIRECTIVE.sub(directive, _ROLE.sub(role, myst))
    text = re.sub(r"^\$\$ *\([\w:-]+\)$", "$$", text, flags=re.MULTILINE)
    return re.sub(r"^\([\w-]+\)=\n", "", text, flags=re.MULTILINE)


def _table(lists: str) -> str:
    """A list of rows, each a list of cells, as a table whose heading is the first."""
    rows = [
        [" ".join(cell.split()).replace("|", r"\|") for cell in re.split(r"\n +- ", row)]
        for row in re.split(r"^\* - ", lists, flags=re.MULTILINE)[1:]
    ]
    rules = [["---"] * len(heading) for heading in rows[:1]]
    return "\n".join(f"| {' | '.join(row)} |" for row in [*rows[:1], *rules, *rows[1:]])
