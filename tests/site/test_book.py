"""The whole book, as built from the bundled data."""

import csv
import re
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import nbformat
import pytest

from debtbook import contents, estimators
from debtbook.build.recording import differences
from debtbook.exhibits.answers import RIGHT, UNANSWERED
from debtbook.exhibits.paper import read_paper
from debtbook.exhibits.results import Results, recorded
from tests import books

CHAPTERS = contents.chapter_names()


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.addresses, self.pictures, self.words = [], [], [], []
        self._skipping = False
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.ids += [attributes["id"]] if "id" in attributes else []
        self.addresses += [attributes[key] for key in ("href", "src") if attributes.get(key)]
        if "db-svg" in attributes.get("class", ""):
            self.pictures.append(attributes["aria-label"])
        self._skipping |= tag in ("script", "style", "pre")

    def handle_endtag(self, tag):
        self._skipping &= tag not in ("script", "style", "pre")

    def handle_data(self, text):
        self.words += [] if self._skipping else [text]


@pytest.fixture(scope="module")
def pages(built):
    paths = [*(built / "html").glob("*.html"), *(built / "html" / "chapters").glob("*.html")]
    return {path.resolve(): Page(path) for path in paths}


def page_of(pages, built, name):
    return pages[(built / "html" / "chapters" / f"{name}.html").resolve()]


@pytest.mark.parametrize("name", CHAPTERS)
def test_estimates_have_not_drifted_from_the_record(built, name):
    found = Results.read(built / "results", name)
    assert list(differences(recorded(name, "bundled"), found)) == []


@pytest.mark.parametrize("name", CHAPTERS)
def test_every_printed_result_has_a_row(built, name):
    with (built / "results" / f"{name}.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    tables = read_paper(name).tables.values()
    assert len(rows) == sum(cell.kind != "given" for table in tables for cell in table.cells)
    for row in rows:
        assert row["published"]
        assert bool(row["cause"]) == (row["verdict"] in ("same conclusion", "differs"))
        assert row["note"] if row["verdict"] == "not computed" else row["replicated"]


def test_no_chapter_warns(built):
    assert "Warning" not in (built / "log").read_text(encoding="utf-8")


def test_links_resolve(pages):
    broken = []
    for path, page in pages.items():
        for address in set(page.addresses):
            link = urlsplit(address)
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if not link.scheme and not (
                target.is_file() and (not link.fragment or link.fragment in pages[target].ids)
            ):
                broken.append((path.name, address))
    assert broken == []


def test_the_scorecard_links_every_exhibit_and_its_code(pages, built):
    links = set(page_of(pages, built, "scorecard").addresses)
    for name in CHAPTERS:
        paper = read_paper(name)
        for exhibit in (*paper.tables, *paper.figures):
            assert {f"{name}.html#{exhibit}", f"{name}.html#{exhibit}-code"} <= links


def test_the_front_page_has_a_picture_for_each_paper(pages, built):
    assert len(page_of(pages, built, "index").pictures) == len(CHAPTERS)


def test_the_text_has_no_leftovers(pages):
    leftover = r"\{\{|\{%|\bnan\b|\bNaN\b|\bn/a\b|Traceback|Warning:|<\w+ object|np\.float|`"
    texts = {path.name: " ".join(page.words) for path, page in pages.items()}
    del texts["api.html"]
    assert {
        name: found for name, text in texts.items() if (found := re.findall(leftover, text))
    } == {}


def test_no_local_path_is_published(built):
    private = [str(folder).encode() for folder in (books.ROOT, built)]
    for path, content in books.files_in(built / "html").items():
        assert not any(folder in content for folder in private), path


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_has_a_slider_described_pictures_and_exercises(pages, built, name):
    page = page_of(pages, built, name)
    assert any(anchor.endswith("-explorer") for anchor in page.ids)
    assert page.pictures
    assert all(len(description.split()) > 4 for description in page.pictures)
    assert f"{name}-exercise-4" in page.ids
    assert re.findall(r"Exercise (\d+)\s+\(", " ".join(page.words))[0] == "1"


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_has_a_ladder_and_shows_no_exhibit_twice(pages, built, name):
    ids = page_of(pages, built, name).ids
    assert {"ladder", "causes"} <= set(ids)
    assert [ids.count(table) for table in read_paper(name).tables] == [1] * len(
        read_paper(name).tables
    )


@pytest.mark.parametrize("name", contents.notebook_names())
def test_every_solution_prints_its_result_and_passes_its_check(built, name):
    cells = nbformat.read(built / "notebooks" / f"{name}.ipynb", as_version=4).cells
    answers = [at for at, cell in enumerate(cells) if "answer" in cell.metadata.tags]
    assert answers
    for at in answers:
        assert cells[at].outputs[-1].data["text/markdown"] == UNANSWERED
        said = [out.get("data", {}).get("text/markdown") for out in cells[at + 1].outputs]
        assert RIGHT in said
        assert len(said) > 1


@pytest.mark.parametrize("name", contents.notebook_names())
def test_a_students_copy_has_the_exercises_but_no_solutions(built, name):
    def tags(file):
        notebook = nbformat.read(built / "html" / "downloads" / file, as_version=4)
        nbformat.validate(notebook)
        return [tag for cell in notebook.cells for tag in cell.metadata.get("tags", [])]

    full, student = tags(f"{name}.ipynb"), tags(f"{name}-student.ipynb")
    assert student.count("exercise") == full.count("exercise") <= full.count("solution")
    assert "solution" not in student


def test_the_api_page_has_every_estimator_with_an_example(pages, built):
    ids = page_of(pages, built, "api").ids
    # A colon in a property's first line would make a type of the words before it.
    assert "Type" not in page_of(pages, built, "api").words
    for name in estimators.__all__:
        assert f"debtbook.estimators.{name}" in ids
        assert name[0].isupper() or ">>>" in getattr(estimators, name).__doc__, name


def test_a_sixth_paper_needs_no_change_to_the_library(built, tmp_path):
    book = books.copy_book(tmp_path / "book")
    for path, content in books.files_in(books.EXAMPLE).items():
        (book / path).parent.mkdir(parents=True, exist_ok=True)
        (book / path).write_bytes(content)
    last = "      - file: chapters/imbalances\n"
    books.edit(book / "_toc.yml", last, last + "      - file: chapters/longley\n")
    books.reuse_executions(built, tmp_path / "out")

    finished = books.debtbook_here(book, "build", "--out", tmp_path / "out")

    assert finished.returncode == 0, finished.stderr
    assert re.findall(r"(\w+): executing", finished.stderr) == ["longley"]
    site = tmp_path / "out" / "html" / "chapters"
    assert "Six papers" in (site / "index.html").read_text(encoding="utf-8")
    assert "longley.html#table-1" in Page(site / "scorecard.html").addresses
    assert "Longley's employment data" in " ".join(Page(site / "datasets.html").words)
    cells = Results.read(tmp_path / "out" / "results", "longley").cells
    assert [row["verdict"] for row in cells] == ["exact"] * 5
