"""The site in Chromium, opened from its folder."""

import csv
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

from debtbook import contents

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = [
    pytest.mark.skipif(not CHROMIUM, reason="chromium is not on the PATH"),
    pytest.mark.xdist_group("browser"),
]
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
PHONE = {"width": 390, "height": 844}
LAPTOP = {"width": 1440, "height": 900}


@pytest.fixture(scope="module")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        yield launched
        launched.close()


@pytest.fixture
def visit(browser, built):
    """Open a page. Leaving it fails on a console error or on a request to another host."""

    @contextmanager
    def opened(address, viewport=LAPTOP, scheme="light", lands_on=None):
        page, faults = browser.new_page(viewport=viewport, color_scheme=scheme), []
        page.set_default_timeout(90_000)
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        local = ("file:", "data:")
        page.on("request", lambda sent: sent.url.startswith(local) or faults.append(sent.url))
        page.goto(f"{(built / 'html').as_uri()}/{address}")
        if lands_on:
            page.wait_for_url(f"**/{lands_on}")
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        yield page
        page.close()
        assert faults == []

    return opened


def downloaded(link):
    with link.page.expect_download() as download:
        link.click()
    return Path(download.value.path()).read_text(encoding="utf-8-sig")


@pytest.mark.parametrize("name", contents.page_names())
def test_a_page_loads_is_typeset_and_fits_a_phone(visit, name):
    with visit(f"chapters/{name}.html", PHONE) as page:
        assert page.locator(".math:not(:has(mjx-container))").all_text_contents() == []
        assert page.locator("mjx-merror").all_text_contents() == []
        if name in contents.notebook_names():
            assert page.locator("mjx-container").count() > 0
        page.evaluate("for (const fold of document.querySelectorAll('details')) fold.open = true")
        for box in "html", "article.bd-article":
            assert page.locator(box).evaluate("box => box.scrollWidth") <= PHONE["width"]


@pytest.mark.parametrize("name", contents.chapter_names())
def test_a_chapters_switch_slider_and_downloads_work(visit, built, name):
    with visit(f"chapters/{name}.html") as page:
        table = page.locator("#table-1")
        printed, ours = table.locator(".db-printed").first, table.locator(".db-ours").first
        for position, expected in enumerate([(True, True), (True, False), (False, True)]):
            table.locator(".db-switch label").nth(position).click()
            assert (printed.is_visible(), ours.is_visible()) == expected

        explorer = page.locator(".db-explorer").first
        drawn = """marks => [...new Set(marks
            .filter(mark => getComputedStyle(mark).display != "none")
            .map(mark => mark.dataset.frame))]"""
        readouts = set()
        for key, frame in ("Home", "0"), ("ArrowRight", "1"), ("End", None):
            explorer.locator("input").press(key)
            frame = frame or explorer.locator("input").get_attribute("max")
            assert explorer.locator("[data-frame]").evaluate_all(drawn) == [frame]
            readouts.add(explorer.locator("output").inner_text())
        assert len(readouts) > 1

        rows = csv.DictReader(downloaded(table.get_by_role("link", name="CSV")).splitlines())
        assert {row["exhibit"] for row in rows} == {"table-1"}
        assert r"\begin{tabular}" in downloaded(table.get_by_role("link", name="LaTeX"))
        links = page.locator(".db-provenance a[download]").all()
        assert len(links) == 3
        for link in links:
            file = built / "html" / "chapters" / link.get_attribute("href")
            assert downloaded(link) == file.read_text(encoding="utf-8")


def test_recorded_estimates_are_a_view_of_the_same_table(visit):
    with visit("chapters/liabilities.html") as page:
        table, seen = page.locator("#table-2"), []
        for view in "Both", "Archive, recorded", "Both":
            table.locator(".db-switch label", has_text=view).click()
            assert table.locator(".db-tally:visible").count() == 1
            seen.append(table.locator(".db-ours:visible").first.inner_text())
        assert seen == ["32.092", "38.129", "32.092"]


def test_the_front_page_shows_every_paper_on_one_screen(visit):
    with visit("index.html", lands_on="chapters/index.html") as page:
        cards = page.locator(".db-card")
        assert cards.count() == len(contents.chapter_names())
        assert cards.last.evaluate("card => card.getBoundingClientRect().bottom") < LAPTOP["height"]


def test_the_scorecard_filters_and_opens_an_exhibits_code(visit):
    with visit("chapters/scorecard.html") as page:
        shown = page.locator("tr[data-verdicts]:visible")
        everything = shown.count()
        page.locator(".db-filter label", has_text="exact").click()
        assert 0 < shown.count() < everything
        assert all(row.locator(".db-exact").count() for row in shown.all())

        shown.first.locator(".db-code-link").click()
        page.wait_for_url("**/*.html#*-code")
        assert "page" in page.locator(":target ~ .cell .cell_input").first.inner_text()


def test_the_scorecards_results_download(visit, built):
    with visit("chapters/scorecard.html") as page:
        links = page.get_by_role("link", name="Results of this build").all()
        for name, link in zip(contents.chapter_names(), links, strict=True):
            results = built / "results" / f"{name}.csv"
            assert downloaded(link) == results.read_text(encoding="utf-8")


def test_search_works_from_a_folder(visit):
    with visit("search.html?q=Strazicich") as page:
        page.locator("ul.search a[href*='contagion.html']").first.wait_for()


def test_figures_follow_the_dark_theme(visit):
    brightness = "mark => Math.min(...getComputedStyle(mark).fill.match(/\\d+/g).slice(0, 3))"
    for scheme, is_legible in (
        ("light", lambda value: value < 80),
        ("dark", lambda value: value > 170),
    ):
        with visit("chapters/primer.html", scheme=scheme) as page:
            assert is_legible(page.locator(".db-svg text").first.evaluate(brightness))
