"""A chapter outside the build: its source under plain tools, and its downloads."""

import subprocess
import sys

import nbformat
import pytest

from debtbook.build import edition
from debtbook.build.bibliography import bibliography
from debtbook.build.downloads import download
from debtbook.build.links import as_myst
from debtbook.build.parameters import with_values


def test_the_source_runs_through_plain_jupytext_and_papermill(small_book):
    for tool in (
        ["jupytext", "--to", "ipynb", "chapters/longley.py", "--output", "in.ipynb"],
        ["papermill", "in.ipynb", "out.ipynb", "-p", "end", "1960"],
    ):
        subprocess.run(
            [sys.executable, "-m", *tool], cwd=small_book, check=True, capture_output=True
        )
    notebook = nbformat.read(small_book / "out.ipynb", 4)
    outputs = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    html = "".join(output.get("text/html", "") for output in outputs)
    assert any("Over 14 years" in output.get("text/markdown", "") for output in outputs)
    assert html.count('id="table-1"') == 1
    assert "What changed" in html


@pytest.mark.usefixtures("small_book")
def test_a_download_has_its_values_in_the_parameters_cell_and_keeps_its_folds():
    text = download(edition("longley", quick=True), bibliography().entries, solutions=False)
    code = [cell for cell in nbformat.reads(text, 4).cells if cell.cell_type == "code"]
    assert "quick = True" in code[0].source
    assert not any("quick =" in cell.source for cell in code[1:])
    folded = [cell for cell in code if "hide-input" in cell.metadata.tags]
    assert [cell.metadata.jupyter.source_hidden for cell in folded] == [True] * 3
    assert code[-1].metadata.tags == ["answer"]


def test_values_take_the_place_of_defaults_and_leave_the_comments():
    code = 'name = "é"  # β\ngroup = [\n    "DE",\n]  # some\nlags = 2'
    changed = with_values(code, {"name": "it's", "group": ["FR"]})
    assert changed == "name = \"it's\"  # β\ngroup = ['FR']  # some\nlags = 2"


@pytest.mark.parametrize(
    ("plain", "myst"),
    [
        ("[unit\nroots](glossary.md#unit-root)", "{term}`unit roots <unit root>`"),
        ("[it](glossary.md#zivot-andrews-test)", "{term}`it <Zivot-Andrews test>`"),
        ("[Doe (1998)](references.md#doe)", "{cite:t}`doe`"),
        ("[(Doe, 1998)](references.md#doe)", "{cite:p}`doe`"),
        ("[the primer](primer.py)", "{doc}`the primer <primer>`"),
        ("[a script](mine.py)", "[a script](mine.py)"),
        ("> **Aims**\n>\n> - One", "```{admonition} Aims\n- One\n```\n"),
    ],
)
def test_plain_markdown_becomes_the_sites_references(plain, myst):
    assert as_myst(plain) == myst
