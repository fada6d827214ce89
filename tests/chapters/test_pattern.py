"""Every chapter's source is a notebook that a student can work in."""

import ast
import re

import jupytext
import pytest

from debtbook import contents
from debtbook.build.bibliography import author_year, bibliography
from debtbook.build.cells import has_tag

LESSONS = [
    name
    for name in contents.notebook_names()
    if "open_lesson" in contents.notebook_path(name).read_text(encoding="utf-8")
]
LONGEST_FOLD = 8


@pytest.fixture(scope="module", params=LESSONS)
def notebook(request):
    return jupytext.read(contents.notebook_path(request.param), fmt="py:percent")


def cells(notebook, kind):
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def lines(cell):
    return sum(bool(line.strip()) for line in cell.source.splitlines())


def test_it_names_a_kernel(notebook):
    assert notebook.metadata.kernelspec.name == "python3"


def test_its_text_has_no_template_and_nothing_that_jupyter_cannot_show(notebook):
    text = "\n".join(cell.source for cell in cells(notebook, "markdown"))
    assert re.findall(r"\{[{%]|\{[a-z:]+\}`|```\{|^\([\w-]+\)=", text, re.MULTILINE) == []


def test_a_citation_reads_in_jupyter_as_it_does_on_the_page(notebook):
    text, works = " ".join(cell.source for cell in notebook.cells), bibliography().entries
    for words, key in re.findall(r"\[([^\[\]]+)\]\(references\.md#([\w-]+)\)", text):
        authors, year = author_year(works[key])
        assert " ".join(words.split()) in (f"{authors} ({year})", f"({authors}, {year})")


def test_more_code_is_in_view_than_folded_and_folds_are_short(notebook):
    code = [cell for cell in cells(notebook, "code") if not has_tag(cell, "solution")]
    folded = [cell for cell in code if has_tag(cell, "hide-input")]
    assert 2 * sum(map(lines, folded)) < sum(map(lines, code))
    assert [cell.source for cell in folded if lines(cell) > LONGEST_FOLD] == []


def test_what_the_page_folds_is_folded_in_jupyter(notebook):
    for cell in notebook.cells:
        is_hidden = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert is_hidden == (has_tag(cell, "hide-input") or has_tag(cell, "solution")), cell.source


def test_no_cell_overwrites_a_parameter(notebook):
    def assigned(cell):
        outer = [
            line for line in ast.parse(cell.source).body if not hasattr(line, "decorator_list")
        ]
        names = (node for line in outer for node in ast.walk(line) if isinstance(node, ast.Name))
        return {name.id for name in names if isinstance(name.ctx, ast.Store)}

    parameters, *others = cells(notebook, "code")
    assert has_tag(parameters, "parameters")
    assert not has_tag(parameters, "hide-input")
    assert assigned(parameters) & set().union(*map(assigned, others)) == set()


def test_it_ends_with_takeaways_and_numbered_exercises_that_take_an_answer(notebook):
    exercises = [at for at, cell in enumerate(notebook.cells) if has_tag(cell, "exercise")]
    assert len(exercises) >= 4
    assert any("## Takeaways" in cell.source for cell in notebook.cells[: exercises[0]])
    for number, at in enumerate(exercises, start=1):
        question, answer, solution = notebook.cells[at : at + 3]
        assert question.source.startswith(f"### Exercise {number}: ")
        assert has_tag(answer, "answer")
        assert "..." in answer.source
        assert has_tag(solution, "solution")
        # Jupyter shows the first line of a folded cell.
        assert solution.source.startswith("# Solution\n")
