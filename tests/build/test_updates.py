"""An update on its way through a run, and parameters as papermill passes them."""

import shutil

import nbformat
import pytest

from debtbook import contents
from debtbook.build import run_chapter
from debtbook.build.job import prepare
from debtbook.errors import DebtbookError
from debtbook.lesson import open_lesson
from tests import books


@pytest.fixture
def newer(small_book, tmp_path):
    (tmp_path / "employment.csv").write_text("year,US\n1961,69431\n1962,70651\n")
    return tmp_path / "employment.csv"


def opened(**parameters):
    namespace = contents.default_parameters("longley") | parameters
    return open_lesson("longley", namespace), namespace


def test_a_chapter_without_the_parameter_runs_on_an_update(small_book, newer, tmp_path, capsys):
    shutil.copy(books.TEMPLATED, chapter := small_book / "chapters" / "longley.py")
    chapter.write_text(chapter.read_text() + '\n# %%\npage.run.notes.append("Left out.")\n')
    page = run_chapter("longley", update=newer, out=tmp_path / "out")

    text = page.read_text(encoding="utf-8")
    assert "What replicates, on the bundled data, updated from the file employment.csv" in text
    assert text.count('id="updates"') == 1
    assert "debtbook run longley --update newer" in text.replace('<span class="w"> </span>', " ")
    site = books.files_in(tmp_path / "out" / "html")
    assert [name for name, content in site.items() if str(tmp_path).encode() in content] == []
    own = nbformat.read(tmp_path / "out" / "notebooks" / "longley.ipynb", 4)
    assert any(f"update = [{str(newer)!r}]" in cell.source for cell in own.cells)
    said = capsys.readouterr().err
    assert "employment comes from the file employment.csv" in said
    assert "Warning: longley: Left out." in said


def test_in_a_notebook_it_is_a_replication_on_outside_data(newer, capsys):
    page, _ = opened(update=str(newer))
    assert (page.run.source, page.run.base, page.run.replication) == ("updated", "bundled", True)
    assert page.data.wide("employment")["US"].iloc[-1] == 70651
    assert "What the update changed" in capsys.readouterr().out


def test_a_changed_update_is_executed_again(newer):
    before = prepare("longley", update=newer).fingerprint()
    assert prepare("longley", given={"update": str(newer)}).fingerprint() == before
    books.edit(newer, "70651", "70652")
    assert prepare("longley", update=newer).fingerprint() != before


@pytest.mark.parametrize(("text", "names"), [("gnp, prices", ["gnp", "prices"]), ("NO", ["NO"])])
def test_a_list_that_arrives_as_text_is_a_list_in_the_notebook(small_book, text, names):
    page, namespace = opened(regressors=text)
    assert namespace["regressors"] == page.run.changed["regressors"] == names


def test_a_malformed_list_is_explained(small_book):
    with pytest.raises(DebtbookError, match="Write it like its default, prices,gnp"):
        opened(regressors="[gnp")
