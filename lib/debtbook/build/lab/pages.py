"""The book's Markdown pages as JupyterLab can show them: filled in, and without MyST."""

import re

from debtbook import contents
from debtbook.build.appendix import definitions, reference
from debtbook.build.bibliography import bibliography
from debtbook.build.overview import book_values
from debtbook.build.plain import plain_markdown
from debtbook.build.prose import fill
from debtbook.errors import DebtbookError
from debtbook.paths import book_root

# A page that uses one of these cannot be shown without a build.
_FROM_A_BUILD = ("scores", "front_page", "scorecard", "api_reference")
_LIST = re.compile(r"^```\{(glossary|bibliography)\}.*?^```$", re.MULTILINE | re.DOTALL)


def readable(name: str) -> str:
    """The page, with anchors for links such as ``glossary.md#unit-root``."""
    source = (book_root() / "chapters" / f"{name}.md").read_text(encoding="utf-8")
    values = {key: value for key, value in book_values([]).items() if key not in _FROM_A_BUILD}
    try:
        text = fill(source, values, f"{name}.md")
    except DebtbookError:
        title = source.partition("\n")[0]
        page = f"_build/html/chapters/{name}.html"
        return f"{title}\n\nA build makes this page. Run `make book`, and open `{page}`.\n"
    entries = bibliography().entries

    def listed(directive: re.Match[str]) -> str:
        if directive[1] == "glossary":
            items = {_slug(t): f"**{t}.** {said}" for t, said in definitions().items()}
        else:
            items = {key: reference(entry) for key, entry in entries.items()}
        in_order = sorted(items, key=lambda anchor: items[anchor].lower())
        return "\n\n".join(f'<a id="{anchor}"></a>{items[anchor]}' for anchor in in_order)

    return plain_markdown(_LIST.sub(listed, text), entries, _link)


def _slug(term: str) -> str:
    return term.lower().replace(" ", "-")


def _link(kind: str, target: str) -> str:
    if kind == "doc":
        return f"{target}.py" if target in contents.notebook_names() else f"{target}.md"
    return {"term": f"glossary.md#{_slug(target)}", "cite": f"references.md#{target}"}.get(kind, "")
