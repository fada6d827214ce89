"""A manuscript through the browser, to a PDF with contents and bookmarks."""

from io import BytesIO
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Destination, Fit

from debtbook import __version__
from debtbook.build.console import say
from debtbook.build.pdf.manuscript import Heading, Manuscript
from debtbook.exhibits.markup import environment

# The text of an A4 page within the margins of print.css, in CSS pixels.
_TEXT_WIDTH, _TEXT_HEIGHT = 665, 963
_MOST_PRINTINGS = 5
_ANCHORS = '[...document.querySelectorAll("[data-page-of]")].map(room => room.dataset.pageOf)'
_FILL_NUMBERS = """numbers => document.querySelectorAll("[data-page-of]").forEach(
    room => room.textContent = numbers[room.dataset.pageOf])"""


def print_book(browser: Browser, book: Manuscript, work: Path) -> bytes:
    """Only a printing tells on which page each heading falls, and its number may move a line."""
    template = environment(Path(__file__).parent).get_template("book.html")
    source = work.resolve() / "book.html"
    source.write_text(template.render(book=book, version=__version__), encoding="utf-8")
    page = browser.new_page(viewport={"width": _TEXT_WIDTH, "height": _TEXT_HEIGHT})
    page.set_default_timeout(0)
    page.emulate_media(media="print")
    page.goto(source.as_uri())
    page.evaluate("layOut()")

    anchors = page.evaluate(_ANCHORS)
    numbers: dict[str, int] = {}
    for _ in range(_MOST_PRINTINGS):
        pdf = PdfReader(BytesIO(page.pdf(prefer_css_page_size=True, print_background=True)))
        places = _places(pdf)
        printed, numbers = numbers, {anchor: places[anchor][0] + 1 for anchor in anchors}
        if printed == numbers:
            break
        page.evaluate(_FILL_NUMBERS, numbers)
    else:
        say("The page numbers did not settle, so a few in the contents may be out by one.")
    return _with_bookmarks(pdf, book)


def _places(pdf: PdfReader) -> dict[str, tuple[int, Destination]]:
    """The page, counted from 0, and the place of each anchor that is linked to."""
    return {
        name.removeprefix("/"): (pdf.get_destination_page_number(place) or 0, place)
        for name, place in pdf.named_destinations.items()
    }


def _with_bookmarks(pdf: PdfReader, book: Manuscript) -> bytes:
    writer, places = PdfWriter(clone_from=pdf), _places(pdf)

    def mark(heading: Heading, **options: Any) -> Any:
        number, place = places[heading.anchor]
        fit = Fit.xyz(top=place.top)
        return writer.add_outline_item(title=heading.title, page_number=number, fit=fit, **options)

    writer.add_outline_item(title="Contents", page_number=1)
    for chapter in book.chapters:
        parent = mark(chapter.heading, is_open=False)
        for section in chapter.sections:
            mark(section, parent=parent)
    writer.add_metadata({"/Title": book.title, "/Author": book.author})
    writer.page_mode = "/UseOutlines"
    writer.write(whole := BytesIO())
    return whole.getvalue()
