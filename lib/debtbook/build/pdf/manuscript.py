"""The pages of a built site, read as the chapters of one document."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urljoin, urlsplit

from bs4 import BeautifulSoup, Tag
from markupsafe import Markup

from debtbook.errors import DebtbookError

# What only a screen can use. Cutting it out is quicker than having the browser hide it.
_FOR_THE_SCREEN = (
    "a.headerlink, a[download], .db-downloads, .db-code-link, .db-exhibit .db-switch, "
    "details.hide, .toctree-wrapper, script, [hidden]"
)
# Links in running text. The front page's cards and the scorecard's rows are all links.
_CROSS_REFERENCES = 'a[href$=".html"]:not(.db-front *, .db-score *, .db-totals *, h2 *)'
_PAGE_NUMBER = '<span class="db-page"> (p.\u2009<span data-page-of="{}">000</span>)</span>'
_SOLUTIONS = "solutions"


@dataclass(frozen=True)
class Heading:
    """A line of the contents."""

    title: str
    anchor: str


@dataclass(frozen=True)
class Chapter:
    """A page of the site. ``part`` is the caption that it begins, if any."""

    heading: Heading
    part: str
    sections: list[Heading]
    body: Markup


@dataclass(frozen=True)
class Manuscript:
    """The site's title, author, styles, MathJax and pages."""

    title: str
    author: str
    head: Markup
    chapters: list[Chapter]


def read_site(site: Path) -> Manuscript:
    """The pages in the order of the site's own menu, and then the solutions to their exercises."""
    folder = site.resolve() / "chapters"
    opening = re.search(r'url=chapters/([^"]+)', (site / "index.html").read_text(encoding="utf-8"))
    if opening is None:
        raise DebtbookError(f"{site} is not as debtbook built it. Run debtbook build again.")
    first = _read(folder / opening[1])
    parts = _menu(first, opening[1])
    head: dict[str, None] = {}
    chapters, solved = [], []
    for file, part in parts.items():
        page = first if file == opening[1] else _read(folder / file)
        head |= _head(page, folder)
        article, name = page.select("article.bd-article")[0], Path(file).stem
        for element in article.select(_FOR_THE_SCREEN):
            element.extract()
        # Only the leading view is left, and without its switch these classes would hide it.
        for view in article.select(".db-record, .db-live"):
            view["class"] = " ".join(set(view.get_attribute_list("class")) & {"db-scroll"})
        _give_page_numbers(article, set(parts))
        _make_unique(article, name, set(parts), folder)
        heading = Heading(_words(article.select("h1")[0]), name)
        if solutions := [one.extract() for one in article.select("div.solution")]:
            solved.append((heading, solutions))
        sections = [
            Heading(_words(one.select("h2")[0]), str(one["id"]))
            for one in article.select("section[id]:has(> h2)")
        ]
        chapters.append(Chapter(heading, part, sections, Markup(article.decode_contents())))
    if solved:
        chapters.append(_solutions(solved))
    title = _words(first.select("title")[0]).rpartition(" — ")[2]
    author = "".join(map(_words, first.select(".component-author"))).removeprefix("By ")
    return Manuscript(title, author, Markup("\n".join(head)), chapters)


def _read(path: Path) -> BeautifulSoup:
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def _words(element: Tag) -> str:
    return " ".join(element.get_text().split())


def _menu(page: BeautifulSoup, own_file: str) -> dict[str, str]:
    """Each page's file, with the caption of the part that it begins."""
    parts, caption = {own_file: ""}, ""
    for entry in page.select("nav.bd-docs-nav :is(.caption-text, a.internal)"):
        if entry.name != "a":
            caption = _words(entry)
        elif entry["href"] != "#":
            parts[str(entry["href"])], caption = caption, ""
    return parts


def _head(page: BeautifulSoup, folder: Path) -> dict[str, None]:
    """The styles, the script for printing and, on a page that has mathematics, MathJax."""
    scripts = '[src*="print.js"], [src*="mathjax"], :-soup-contains("MathJax")'
    elements = page.select("head")[0].select(f'link[rel="stylesheet"], script:is({scripts})')
    for element in elements:
        for key in {"href", "src"} & element.attrs.keys():
            element[key] = urljoin(f"{folder.as_uri()}/", str(element[key]))
    return dict.fromkeys(map(str, elements))


def _give_page_numbers(article: Tag, files: set[str]) -> None:
    """On paper, "the evidence page" cannot be clicked, and is not the page's title."""
    for link in article.select(_CROSS_REFERENCES):
        if (file := str(link["href"])) in files:
            link.append(BeautifulSoup(_PAGE_NUMBER.format(Path(file).stem), "html.parser"))


def _make_unique(article: Tag, name: str, files: set[str], folder: Path) -> None:
    """Every chapter has a ``table-1``, so anchors, and what points to them, take its name."""
    for element in article.find_all(True):
        if element.has_attr("id"):
            element["id"] = f"{name}--{element['id']}"
        for key in {"clip-path", "style"} & element.attrs.keys():
            element[key] = str(element[key]).replace("url(#", f"url(#{name}--")
        if element.has_attr("src"):
            element["src"] = urljoin(f"{folder.as_uri()}/", str(element["src"]))
        for key in {"href", "xlink:href"} & element.attrs.keys():
            link = urlsplit(str(element[key]))
            if link.scheme:
                continue
            if link.path and link.path not in files:
                del element[key]  # it would name a folder of this computer
            else:
                page = Path(link.path).stem or name
                element[key] = f"#{page}--{link.fragment}" if link.fragment else f"#{page}"


def _solutions(solved: list[tuple[Heading, list[Tag]]]) -> Chapter:
    """At the back, where a student does not see them on reading the exercise."""
    sections, body = [], Markup("<h1>Solutions</h1>")
    for chapter, solutions in solved:
        sections.append(section := Heading(chapter.title, f"{_SOLUTIONS}--{chapter.anchor}"))
        for solution in solutions:
            solution["class"] = "solution admonition"
        body += Markup('<section id="{}"><h2>{}</h2>{}</section>').format(
            section.anchor, section.title, Markup("".join(map(str, solutions)))
        )
    return Chapter(
        Heading("Solutions", _SOLUTIONS), "", sections, Markup("<section>{}</section>").format(body)
    )
