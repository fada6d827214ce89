"""An edition as notebooks for Jupyter, which knows Markdown but not MyST."""

import copy
import re
from collections.abc import Iterator, Mapping

from nbformat.v4 import new_code_cell
from pybtex.database import Entry

from debtbook.build.bibliography import author_year
from debtbook.build.cells import Cell, exhibit_name, has_tag, split_exercise
from debtbook.build.edition import SUMMARY, Edition
from debtbook.build.site_notebook import after_title, as_notebook
from debtbook.exhibits.checks import CLAIM
from debtbook.exhibits.text import markdown_text

_NOTICE = "*This notebook runs wherever the `debtbook` package is installed. {}*"
_LIVE_TEXT = "Change a parameter and run the cells below it: tables, sentences and verdicts follow."
_FILLED_TEXT = (
    "The numbers in its text are those of the run that made it: if you change a parameter here, "
    "trust the outputs, or use `debtbook run`, which rewrites the text too."
)
_CLAIMS_BELOW = "*The verdict on each of the paper's claims is computed near the end.*"
_ROLE = re.compile(r"\{([a-z:]+)\}`([^`]+)`")
_DIRECTIVE = re.compile(
    r"^(?P<fence>`{3,}|:{3,})\{(?P<kind>[\w-]+)\}(?P<title>[^\n]*)\n(?::\w[\w-]*:[^\n]*\n)*"
    r"(?P<body>.*?)^(?P=fence)$",
    re.MULTILINE | re.DOTALL,
)


def download(
    edition: Edition, entries: Mapping[str, Entry], *, outputs: bool = False, solutions: bool = True
) -> str:
    """The notebook with this run's parameters; a student's copy has no solutions."""
    cells = list(_cells(edition, entries, outputs, solutions))
    first = next(cell for cell in cells if cell.cell_type == "markdown")
    prose = (cell.source for cell in edition.job.notebook.cells if cell.cell_type == "markdown")
    is_filled = any(re.search(r"\{[{%]", text) for text in prose)
    notice = _NOTICE.format(_FILLED_TEXT if is_filled else _LIVE_TEXT)
    first.source = after_title(first.source, notice)
    return as_notebook(cells, edition.job.notebook.metadata)


def _cells(
    edition: Edition, entries: Mapping[str, Entry], outputs: bool, solutions: bool
) -> Iterator[Cell]:
    exercises, cells = 0, copy.deepcopy(edition.cells)
    shown = {exhibit_name(output) for cell in cells for output in cell.get("outputs", [])}
    claims = _CLAIMS_BELOW if "summary" in shown else _claims(edition)
    for cell, following in zip(cells, [*cells[1:], cells[-1]], strict=True):
        if has_tag(cell, "solution") and not solutions:
            continue
        if has_tag(cell, "exercise"):
            exercises += 1
            cell.source = "### Exercise {}: {}\n\n{}".format(exercises, *split_exercise(cell))
        if has_tag(cell, "parameters"):
            cell.source = edition.parameters_cell(cell.source, private=outputs)
        elif has_tag(cell, "hide-input") or has_tag(cell, "solution"):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.cell_type == "markdown":
            cell.source = plain_markdown(cell.source, entries).replace(SUMMARY, claims)
        elif not outputs:
            cell.outputs = []
        yield cell
        if has_tag(cell, "exercise") and not solutions and not has_tag(following, "answer"):
            yield new_code_cell("# Your answer")


def _claims(edition: Edition) -> str:
    return "\n".join(
        f"- {markdown_text(row['statement'])} **{row['outcome'].capitalize()}"
        f"{' on stand-in data' if row['stand_in'] else ''}.** {markdown_text(row['evidence'])}"
        for row in edition.report.results.checks_of(CLAIM).values()
    )


def plain_markdown(myst: str, entries: Mapping[str, Entry]) -> str:
    """Citations, links, labels and boxes, in the words that the site would show."""

    def role(match: re.Match[str]) -> str:
        kind, content = match.groups()
        if not kind.startswith("cite"):
            return f"({content})" if kind == "eq" else re.sub(r"\s*<.*>$", "", content, flags=re.S)
        keys = [key.strip() for key in content.split(",")]
        works = [author_year(entries[key]) for key in keys if key in entries]
        if kind == "cite:t":
            return "; ".join(f"{authors} ({year})" for authors, year in works)
        return f"({'; '.join(f'{authors}, {year}' for authors, year in works)})"

    def directive(match: re.Match[str]) -> str:
        if match["kind"] == "math":
            return f"$$\n{match['body'].strip()}\n$$"
        title = match["title"].strip() or match["kind"].capitalize()
        return "\n".join(f"> {line}" for line in [f"**{title}**", "", *match["body"].splitlines()])

    text = _DIRECTIVE.sub(directive, _ROLE.sub(role, myst))
    text = re.sub(r"^\$\$ *\([\w:-]+\)$", "$$", text, flags=re.MULTILINE)
    return re.sub(r"^\([\w-]+\)=\n", "", text, flags=re.MULTILINE)
