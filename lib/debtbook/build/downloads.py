"""An edition as notebooks for Jupyter, which knows Markdown but not MyST."""

import copy
import re
from collections.abc import Iterator, Mapping

from nbformat.v4 import new_code_cell, new_markdown_cell
from pybtex.database import Entry

from debtbook.build.addresses import addresses
from debtbook.build.appendix import Appendix, link_to_cell
from debtbook.build.cells import Cell, exhibit_name, has_tag, sentence, split_exercise
from debtbook.build.edition import SUMMARY, Edition
from debtbook.build.installing import how_to_install, set_up_code
from debtbook.build.links import as_myst
from debtbook.build.plain import plain_markdown
from debtbook.build.site_notebook import after_title, as_notebook
from debtbook.exhibits.checks import CLAIM
from debtbook.exhibits.text import markdown_text

__all__ = ["download", "plain_markdown"]

_ON_THE_SITE = "It is [a page of the book]({})."
_ON_THIS_COMPUTER = (
    "It is [a page of the book](http://127.0.0.1:8000/chapters/{}.html), which is at that address "
    "after `debtbook build` and `debtbook serve`."
)
_LIVE_TEXT = "Change a parameter and run the cells below it: tables, sentences and verdicts follow."
_FILLED_TEXT = (
    "The numbers in its text are those of the run that made it: if you change a parameter here, "
    "trust the outputs, or use `debtbook run`, which rewrites the text too."
)
_CLAIMS_BELOW = "*The verdict on each of the paper's claims is computed near the end.*"


def download(
    edition: Edition, entries: Mapping[str, Entry], *, outputs: bool = False, solutions: bool = True
) -> str:
    """The notebook with this run's parameters; a student's copy has no solutions."""
    where = addresses()
    appendix = Appendix(entries, where)
    cells = list(_cells(edition, appendix, outputs, solutions))
    first = next(cell for cell in cells if cell.cell_type == "markdown")
    prose = (cell.source for cell in edition.job.notebook.cells if cell.cell_type == "markdown")
    is_filled = any(re.search(r"\{[{%]", text) for text in prose)
    page = where.page(edition.name)
    back = _ON_THE_SITE.format(page) if page else _ON_THIS_COMPUTER.format(edition.name)
    notice = f"> {how_to_install(where)}\n>\n> {back} {_FILLED_TEXT if is_filled else _LIVE_TEXT}"
    first.source = after_title(first.source, notice)
    if code := set_up_code(where):
        cells.insert(
            [cell.cell_type for cell in cells].index("code"),
            new_code_cell(code, metadata={"tags": []}),
        )
    for name, text in appendix.sections():
        cells.append(new_markdown_cell(text, metadata={"tags": [], "name": name}))
    return as_notebook(cells, edition.job.notebook.metadata)


def _cells(edition: Edition, appendix: Appendix, outputs: bool, solutions: bool) -> Iterator[Cell]:
    exercises, cells = 0, copy.deepcopy(edition.cells)
    last = sum(has_tag(cell, "exercise") for cell in cells)
    shown = {exhibit_name(output) for cell in cells for output in cell.get("outputs", [])}
    claims = _CLAIMS_BELOW if "summary" in shown else _claims(edition)
    for cell, following in zip(cells, [*cells[1:], cells[-1]], strict=True):
        if has_tag(cell, "solution") and not solutions:
            continue
        if has_tag(cell, "exercise"):
            exercises += 1
            cell.source = "### Exercise {}: {}\n\n{}".format(exercises, *split_exercise(cell))
            cell.metadata["name"] = f"exercise-{exercises}"
        if has_tag(cell, "parameters"):
            cell.source = edition.parameters_cell(cell.source, private=outputs)
        elif has_tag(cell, "hide-input") or has_tag(cell, "solution"):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.cell_type == "markdown":
            cell.source = _link_exercises(appendix.plain(cell.source), last)
            cell.source = cell.source.replace(SUMMARY, claims)
        elif outputs:
            for said in filter(sentence, cell.outputs):
                said["data"]["text/markdown"] = appendix.plain(as_myst(sentence(said)))
        else:
            cell.outputs = []
        yield cell
        if has_tag(cell, "exercise") and not solutions and not has_tag(following, "answer"):
            yield new_code_cell("# Your answer")


def _link_exercises(markdown: str, last: int) -> str:
    def link(said: re.Match[str]) -> str:
        address = link_to_cell(f"exercise-{said[1]}")
        return f"[{said[0]}]({address})" if int(said[1]) <= last else said[0]

    return re.sub(r"(?<!# )(?<!\[)\bExercise\s([1-9]\d*)\b", link, markdown)


def _claims(edition: Edition) -> str:
    return "\n".join(
        f"- {markdown_text(row['statement'])} **{row['outcome'].capitalize()}"
        f"{' on stand-in data' if row['stand_in'] else ''}.** {markdown_text(row['evidence'])}"
        for row in edition.report.results.checks_of(CLAIM).values()
    )
