"""What is not computed is out of the reader's way, and still there to be seen."""

import base64
import re

import pytest
from bs4 import BeautifulSoup

from debtbook.exhibits import Check, Estimate, canvas
from debtbook.exhibits.cells import Printed
from debtbook.exhibits.comparison import compare
from debtbook.exhibits.page import Page
from debtbook.exhibits.paper import Table, read_paper
from debtbook.exhibits.report import Run
from debtbook.exhibits.results import recorded_folder
from debtbook.exhibits.tables import side_by_side

ROWS, COLUMNS = "123456", "abc"
KEYS = [(row, column) for row in ROWS for column in COLUMNS]


def printed(row, column):
    return f"{row}.{COLUMNS.index(column)}"


def show(supplied, panel=lambda row: "", stand_ins=()):
    cells = [Printed(*key, printed(*key), "other", panel(key[0])) for key in KEYS]
    cells += [Printed(row, "critical", f"{row}.9", "given", panel(row)) for row in ROWS]
    table = Table("table-1", "", tuple(cells), level=0.05, stars={}, labels={}, notes="")
    ours = dict.fromkeys(supplied, 0.5) | dict.fromkeys(stand_ins, Estimate(7, stand_in="Annual."))
    rows = compare(table, ours, missing="No <prices>.")
    return side_by_side("example", table, rows, "table-1", replication=True)


def parts(html):
    page = BeautifulSoup(html, "html.parser")
    fold = page.details and page.details.extract()
    return page, fold


def numbers(part, kind="printed"):
    return [span.text.strip() for span in part.select(f".db-{kind}")]


@pytest.mark.parametrize(
    "is_supplied",
    [
        lambda row, column: column == "a",
        lambda row, column: row in "12",
        lambda row, column: row in "135" and column != "b",
    ],
)
def test_empty_lines_are_folded_and_each_printed_number_appears_once(is_supplied):
    supplied = [key for key in KEYS if is_supplied(*key)]
    shown, fold = parts(show(supplied))
    assert numbers(shown) == [printed(*key) for key in supplied]
    assert sorted(numbers(shown) + numbers(fold)) == [printed(*key) for key in KEYS]
    assert f"{len(KEYS) - len(supplied)} numbers not computed" in fold.summary.text
    assert "No <prices>." in fold.text
    assert "prices" not in shown.text


def test_the_fold_needs_no_style_or_script():
    _, fold = parts(show(KEYS[:3]))
    assert (fold.find().name, fold.has_attr("open")) == ("summary", False)
    assert [heading.text for heading in fold.select("thead th")] == [*COLUMNS, "critical"]
    assert not fold.select("[hidden], [style], script")


def test_a_given_number_follows_its_row():
    shown, fold = parts(show([("1", "a"), ("2", "a")]))
    assert numbers(shown, "given") == ["1.9", "2.9"]
    assert numbers(fold, "given") == [f"{row}.9" for row in ROWS]


def test_an_empty_panel_is_folded_with_its_title():
    shown, fold = parts(show(KEYS[:9], panel=lambda row: "Early" if row < "4" else "Late"))
    assert (numbers(shown, "panel"), numbers(fold, "panel")) == (["Early"], ["Late"])


@pytest.mark.parametrize("supplied", [KEYS, KEYS[3:], KEYS[::2]])
def test_a_full_table_a_few_gaps_or_scattered_ones_are_not_folded(supplied):
    shown, fold = parts(show(supplied))
    assert fold is None
    assert len(numbers(shown)) == len(KEYS)


def test_stand_ins_are_folded_only_beside_something_better():
    first, others = KEYS[::3], [key for key in KEYS if key[1] != "a"]
    shown, fold = parts(show(first, stand_ins=others))
    assert (len(numbers(fold, "stand-in")), "italics" in shown.text) == (12, False)
    assert "12 with a stand-in" in fold.summary.text
    shown, fold = parts(show([], stand_ins=others))
    assert (len(numbers(shown, "stand-in")), len(numbers(fold))) == (12, 6)


def test_an_empty_table_is_all_folded_and_its_downloads_are_whole():
    html = show([])
    shown, fold = parts(html)
    assert (shown.table, len(numbers(fold))) == (None, len(KEYS))
    downloads = [base64.b64decode(text).decode() for text in re.findall(r'base64,([^"]+)"', html)]
    assert [all(printed(*key) in text for key in KEYS) for text in downloads] == [True, True]


def figure(check, ours=None, **circumstances):
    page = Page(Run("longley", **circumstances), read_paper("longley"))
    shown = page.figure("figure-1", ours, {"together": check}, caption="No data.", alt="Lines.")
    return page, shown.html


@pytest.mark.usefixtures("small_book")
def test_a_figure_with_nothing_to_show_is_folded_unless_a_finding_is_recorded():
    untested = Check(None, "Prices are missing.")
    shown, fold = parts(figure(untested)[1])
    assert "Prices are missing." in fold.text
    assert "not computed" in shown.figcaption.text

    archive, html = figure(Check(True, "Near.", stand_in=True), canvas()[0], source="archive")
    assert parts(html)[1] is None
    assert "Replicated" not in html
    archive.table("table-1", {}, missing="None.")
    archive.claim("collinear", True, "")
    archive.report().results.write(recorded_folder("archive"), "longley")
    shown, fold = parts(figure(untested)[1])
    assert fold is None
    assert "holds on stand-in data" in shown.text
    assert "Prices are missing." not in shown.text
