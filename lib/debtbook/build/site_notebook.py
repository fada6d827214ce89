"""An edition as the notebook that Jupyter Book renders."""

import copy
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

from debtbook.build import html
from debtbook.build.addresses import addresses
from debtbook.build.cells import Cell, exhibit_name, has_tag, sentence, split_exercise
from debtbook.build.edition import SUMMARY, Edition
from debtbook.build.links import as_myst
from debtbook.build.renewal import renewal
from debtbook.exhibits.svg import as_inline

# The site has its own styles, and shows these at the top of the page.
_NOTEBOOK_ONLY = ("assets", "notes", "summary")


def as_notebook(cells: Sequence[Cell], metadata: Any) -> str:
    """A notebook's JSON, the same for the same cells. A cell's name, if any, becomes its id."""
    numbered = [nbformat.from_dict(cell) for cell in cells]
    for at, cell in enumerate(numbered):
        cell.id = cell.metadata.pop("name", f"cell-{at}")
    metadata = {**metadata, "language_info": {"name": "python", "pygments_lexer": "ipython3"}}
    notebook = nbformat.v4.new_notebook(cells=numbered, metadata=nbformat.from_dict(metadata))
    return str(nbformat.writes(notebook))


def after_title(markdown: str, insertion: str) -> str:
    return re.sub(r"^# .+", lambda h1: f"{h1[0]}\n\n{insertion}\n", markdown, count=1, flags=re.M)


def site_notebook(edition: Edition) -> str:
    """Adds where the data came from, the box of findings, anchors, exercises and downloads."""
    cells = [copy.deepcopy(cell) for cell in edition.page_cells if not has_tag(cell, "answer")]
    run = edition.report.run
    # The services open the book's own chapter, which is not the one of a rerun.
    is_the_books = set(edition.job.parameters) <= {"data", "quick"} and run.source != "file"
    launchers = addresses().launchers(edition.name) if is_the_books else {}
    opening = html.render("provenance", run=run, name=edition.name, launchers=launchers)
    summary = edition.summary() if edition.paper else ""
    if not run.replication and edition.paper:
        opening, summary = html.Markup(summary) + opening, ""
    prose = [cell for cell in cells if cell.cell_type == "markdown"]
    for cell in prose:
        cell.source = cell.source.replace(SUMMARY, summary)
    prose[0].source = after_title(prose[0].source, opening)
    for cell in cells:
        if has_tag(cell, "parameters"):
            cell.source = edition.parameters_cell(cell.source)
            prompts = {f"code_prompt_{v}": f"{v.title()} the parameters" for v in ("show", "hide")}
            cell.metadata["mystnb"] = prompts
    parts = [part for cell in cells for part in _with_prose_apart(cell)]
    marked = [piece for part in parts for piece in _with_anchors(part)]
    whole = list(_with_exercises(marked, edition.name))
    if closing := renewal(edition.job):
        whole.append(new_markdown_cell(closing))
    return as_notebook(whole, edition.job.notebook.metadata)


def _with_prose_apart(cell: Cell) -> Iterator[Cell]:
    """Sentences become prose. A folded cell that leaves nothing else to show is dropped."""
    if cell.cell_type != "code":
        yield cell
        return
    outputs = [out for out in cell.outputs if exhibit_name(out) not in _NOTEBOOK_ONLY]
    for output in filter(exhibit_name, outputs):
        output["data"]["text/html"] = as_inline(output["data"]["text/html"])
    is_folded = has_tag(cell, "hide-input")
    is_silent = is_folded and "assets" not in map(exhibit_name, cell.outputs)
    runs = [(said, list(run)) for said, run in groupby(outputs, lambda out: bool(sentence(out)))]
    # Code in view comes before all that it says; folded code goes with its first exhibit.
    code_is_due = not (is_silent and cell.outputs and all(said for said, _ in runs))
    if code_is_due and (not runs or (runs[0][0] and not is_silent)):
        yield new_code_cell(cell.source, metadata=cell.metadata)
        code_is_due = False
    tags = _solution_tag(cell)
    for said, run in runs:
        if said:
            text = "\n\n".join(as_myst(sentence(output)) for output in run)
            yield new_markdown_cell(text, metadata={"tags": tags})
        else:
            metadata = cell.metadata if code_is_due else {"tags": [*tags, "remove-input"]}
            yield new_code_cell(cell.source, metadata=metadata, outputs=run)
            code_is_due = False


def _with_anchors(cell: Cell) -> Iterator[Cell]:
    """The scorecard links to the code of each exhibit."""
    if cell.cell_type == "code":
        for name in filter(None, map(exhibit_name, cell.outputs)):
            anchor = f'<div class="db-code-anchor" id="{name}-code"></div>'
            yield new_markdown_cell(anchor, metadata={"tags": _solution_tag(cell)})
    yield cell


def _solution_tag(cell: Cell) -> list[str]:
    return ["solution"] if has_tag(cell, "solution") else []


def _with_exercises(cells: Sequence[Cell], name: str) -> Iterator[Cell]:
    count, in_solution = 0, False
    for cell in cells:
        if has_tag(cell, "solution") != in_solution:
            in_solution = not in_solution
            start = f"```{{solution-start}} {name}-exercise-{count}\n:class: dropdown\n```"
            yield new_markdown_cell(start if in_solution else "```{solution-end}\n```")
        cell.source = cell.source.removeprefix("# Solution\n") if in_solution else cell.source
        if has_tag(cell, "exercise"):
            count += 1
            title, body = split_exercise(cell)
            label = f":label: {name}-exercise-{count}"
            cell.source = f"``````{{exercise}} {title}\n{label}\n\n{body}\n``````"
        yield cell
    if in_solution:
        yield new_markdown_cell("```{solution-end}\n```")
