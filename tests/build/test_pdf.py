"""The small book through ``jupyter-book build``, and then on paper."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from debtbook import cli
from debtbook.build import pdf
from debtbook.build.handover import hand_over
from debtbook.build.output import open_output
from debtbook.exhibits.verdicts import Verdict
from tests import books

pypdf = pytest.importorskip("pypdf")
browsers = pytest.importorskip("debtbook.build.pdf.browser")
pytestmark = pytest.mark.xdist_group("pdf")
needs_browser = pytest.mark.skipif(
    not (shutil.which("chromium") or shutil.which("google-chrome")),
    reason="neither chromium nor google-chrome is on the PATH",
)
MORE_TABLES = """
# %% tags=["hide-input"]
import pandas as pd

wide = pd.DataFrame([np.arange(7000, 7030)], ["Across"], [f"Land{n}" for n in range(30)])
page.frame("wide", wide, title="A wide table")
labels = ["Two quarters before the printed date", "k = 0"]
page.frame("labels", pd.concat([wide] * 2).set_axis(labels) * 0, title="Long labels")
page._show("Table", "views", "Two views", "", "Behind", "In front", lead_record=True)

# %% [markdown]
# ## Takeaways"""


def jupyter_book(book, *arguments):
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    environment = {name: value for name, value in os.environ.items() if name != "DEBTBOOK_BOOK"}
    return subprocess.run(
        [*command, *arguments], cwd=book, env=environment, capture_output=True, encoding="utf-8"
    )


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    root = books.small_book(tmp_path_factory.mktemp("paper") / "a book")
    books.edit(root / "chapters" / "longley.py", "\n# %% [markdown]\n# ## Takeaways", MORE_TABLES)
    finished = jupyter_book(root, ".")
    assert finished.returncode == 0, finished.stderr
    return root


@pytest.fixture(scope="module")
def printed(book, tmp_path_factory):
    """A copy of the output folder, in which a user's own ``debtbook.pdf`` was in the way."""
    out = shutil.copytree(book / "_build", tmp_path_factory.mktemp("printed") / "an output")
    (out / pdf.NAME).write_text("my notes")
    assert cli.main(["pdf", "--out", str(out)]) == 0
    return out


@pytest.fixture(scope="class")
def page(book):
    """The chapter on a phone, in the dark theme."""
    with browsers.open_browser() as browser:
        page = browser.new_page(color_scheme="dark", viewport={"width": 390, "height": 844})
        page.goto((book / "_build" / "html" / "chapters" / "longley.html").as_uri())
        page.evaluate("async () => { await MathJax.startup.promise }")
        yield page


def texts(file):
    """Each page's text, without the spaces that a PDF only implies."""
    return ["".join(page.extract_text().split()) for page in pypdf.PdfReader(file).pages]


def linking_pages(out):
    pages = out.glob("html/chapters/*.html")
    return {page.stem for page in pages if f'"../{pdf.NAME}"' in page.read_text(encoding="utf-8")}


def test_jupyter_book_gives_the_executed_book(book):
    site = book / "_build" / "html" / "chapters"
    assert "Over 16 years" in (site / "longley.html").read_text(encoding="utf-8")
    assert "front_page()" not in (site / "index.html").read_text(encoding="utf-8")
    assert (book / "_build" / "results" / "longley.csv").is_file()


@pytest.mark.parametrize(
    "options", [{"builder": "pdfhtml"}, {"path_source": __file__}, {"toc": "other.yml"}]
)
def test_jupyter_book_refuses_anything_less(options, tmp_path):
    usual = {"builder": "html", "path_source": tmp_path}
    with pytest.raises(SystemExit, match="Use debtbook build"):
        hand_over(tmp_path, tmp_path / "html", usual | options)
    assert books.files_in(tmp_path) == {}


@needs_browser
def test_contents_bookmarks_and_page_numbers_agree(printed):
    reader, pages = pypdf.PdfReader(printed / pdf.NAME), texts(printed / pdf.NAME)
    assert pages[0].startswith("Debt,DeficitsandConvergence")
    marks = [m for item in reader.outline[1:] for m in (item if isinstance(item, list) else [item])]
    assert {"Scorecard", "The regression", "Solutions"} <= {mark.title for mark in marks}
    for mark in marks:
        title, at = "".join(mark.title.split()), reader.get_destination_page_number(mark)
        assert title in pages[at]
        assert f"{title}{at + 1}" in pages[1]
        assert str(at + 1) in re.findall(r"\d+", reader.pages[at].extract_text())
    links = [note.get_object() for page in reader.pages for note in page.get("/Annots", [])]
    assert not any(link.get("/A", {}).get("/URI", "").startswith("file:") for link in links)


@needs_browser
def test_a_link_to_another_page_gives_its_number_and_signs_have_a_key(printed):
    reader, pages = pypdf.PdfReader(printed / pdf.NAME), texts(printed / pdf.NAME)
    chapters = (mark for mark in reader.outline if not isinstance(mark, list))
    starts = {mark.title: reader.get_destination_page_number(mark) for mark in chapters}
    scorecard = pages[starts["Scorecard"]]
    assert f"verdicts(p.{starts['How verdicts are reached'] + 1})" in scorecard
    assert f"frontpage(p.{starts['A small book'] + 1})" in scorecard
    assert "".join(f"{one.symbol}{one.value}" for one in Verdict).replace(" ", "") in scorecard
    assert "(p.000)" not in "".join(pages)


@needs_browser
def test_the_pdf_has_the_lesson_and_nothing_of_the_screen(printed):
    pages = texts(printed / pdf.NAME)
    whole = "".join(pages)
    assert not re.search(r"Showthecode|Download:|BothPrinted|tables\.slopes|\\varepsilon", whole)
    assert "np.linalg.qr(design)" in whole
    assert [whole.count(words) for words in ("Table1.", "Infront", "Behind")] == [1, 1, 0]
    assert [at for at, page in enumerate(pages) if "without=sm.OLS" in page] == [len(pages) - 1]
    assert whole.count("Across") > 1
    assert re.findall(r"7,?0([0-2]\d)", whole[whole.index("Awidetable") :])[:30] == [
        f"{n:02}" for n in range(30)
    ]


@needs_browser
def test_only_a_site_with_a_pdf_links_it_and_no_file_is_lost(book, printed):
    assert linking_pages(book / "_build") == set()
    assert linking_pages(printed) == set(books.SMALL_PAGES)
    assert (printed / "html" / pdf.NAME).read_bytes() == (printed / pdf.NAME).read_bytes()
    assert (printed / "yours" / pdf.NAME).read_text() == "my notes"

    with open_output(printed) as output:
        output.publish(shutil.copytree(book / "_build" / "html", output.stage / "html"), "book")
    assert linking_pages(printed) == set()
    assert not (printed / "html" / pdf.NAME).exists()
    assert list(books.files_in(printed / "yours")) == [(printed / pdf.NAME).relative_to(printed)]


@needs_browser
class TestAPageInABrowser:
    def test_a_rows_label_is_not_squeezed_on_a_phone(self, page):
        lines = """label => {
            const words = document.createRange();
            words.selectNodeContents(label);
            return words.getClientRects().length;
        }"""
        long, short = (label.evaluate(lines) for label in page.locator("#labels tbody th").all())
        assert long <= 3
        assert short == 1

    def test_it_prints_and_is_then_as_it_was(self, page, tmp_path):
        page.pdf(path=tmp_path / "page.pdf", format="A4")
        assert page.locator("#wide table").count() == 1
        assert page.locator("html").get_attribute("data-theme") == "dark"
        whole = "".join(texts(tmp_path / "page.pdf"))
        assert not re.search("Showthecode|Download:|Searchthisbook|without=sm", whole)
        assert whole.count("Across") > 1
        assert "Land29" in whole


def test_what_is_missing_is_named_with_its_remedy(book, tmp_path, monkeypatch, capsys):
    def refusal(out):
        assert cli.main(["pdf", "--out", str(out)]) == 1
        assert not (out / pdf.NAME).exists()
        return capsys.readouterr().err

    assert "Run debtbook build first" in refusal(tmp_path)
    monkeypatch.setenv(browsers.VARIABLE, str(tmp_path / "absent"))
    assert "playwright install chromium" in refusal(book / "_build")
    monkeypatch.setenv(browsers.VARIABLE, sys.executable)
    assert "did not start" in refusal(book / "_build")
    monkeypatch.setitem(sys.modules, "pypdf", None)
    assert "pip install pypdf" in refusal(book / "_build")
