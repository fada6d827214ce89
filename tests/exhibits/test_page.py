import base64
import re

import pandas as pd
import pytest

from debtbook.errors import DebtbookError
from debtbook.exhibits import Check, Estimate, canvas
from debtbook.exhibits.page import Page
from debtbook.exhibits.paper import read_paper
from debtbook.exhibits.report import Run
from debtbook.exhibits.results import recorded_folder
from tests.books import edit

pytestmark = pytest.mark.usefixtures("small_book")
ONE_CELL = {("unemployed", "estimate"): Estimate(-2.1, 0.5)}


def open_page(**circumstances):
    return Page(Run("longley", **circumstances), read_paper("longley"))


def show_figure(page, holds=True, **options):
    checks = {"together": Check(holds, "The correlation is -0.9.")}
    return page.figure(
        "figure-1", canvas()[0], checks, caption="", alt="Two lines.", **options
    ).html


def completed(page):
    show_figure(page)
    page.claim("collinear", True, "")
    return page.report()


def downloads(html):
    return [base64.b64decode(text).decode() for text in re.findall(r'base64,([^"]+)"', html)]


def test_a_cell_shows_both_numbers_at_the_printed_precision():
    page = open_page()
    html = page.table("table-1", ONE_CELL, missing="No prices.").html
    assert "−2.020 <small>(0.488)" in html
    assert "−2.100 <small>(0.500)" in html
    assert 'aria-label="close">≈' in html
    rows = {row["row"]: row for row in completed(page).results.cells}
    assert (rows["unemployed"]["published"], rows["unemployed"]["replicated"]) == ("-2.020", "-2.1")
    assert (rows["prices"]["verdict"], rows["prices"]["note"]) == ("not computed", "No prices.")


def test_nothing_can_be_left_out_silently():
    page = open_page()
    with pytest.raises(DebtbookError, match="no estimate for"):
        page.table("table-1", ONE_CELL)
    with pytest.raises(DebtbookError, match="has no cell"):
        page.table("table-1", {("wages", "estimate"): 1.0}, missing="None.")
    page.table("table-1", ONE_CELL, variant="another reading")
    with pytest.raises(DebtbookError, match="leaves out table-1, figure-1, collinear"):
        page.report()


def test_a_stand_in_is_shown_with_the_archives_record_but_not_counted():
    archive = open_page(source="archive")
    archive.table("table-1", ONE_CELL, missing="No prices.")
    archive.keep("paths", pd.DataFrame({"year": [1950], "slope": [0.5], "holds": [True]}))
    completed(archive).results.write(recorded_folder("archive"), "longley")

    page = open_page()
    page.stand_in("Annual data.")
    html = page.table("table-1", ONE_CELL, missing="No prices.").html
    assert html.count("<figure") == 1
    assert 'value="recorded" autocomplete="off" checked' in html
    assert "debtbook run longley --data archive" in html
    assert {row["verdict"] for row in completed(page).results.cells} == {"not computed"}
    assert page.recorded("paths").iloc[0].tolist() == [1950, 0.5, True]


def test_on_another_sample_verdicts_speak_of_change():
    html = open_page(changed={"end": "1960"}).table("table-1", ONE_CELL).html
    assert 'aria-label="similar"' in html
    assert 'aria-label="close"' not in html


def test_a_users_label_stays_text_in_every_format():
    label = "=HYPERLINK(1)<b>&$x_1$%"
    html = open_page(source="file").table("table-1", {(label, "estimate"): 1.0}).html
    csv, latex = downloads(html)
    assert "&lt;b&gt;&amp;$x_1$%" in html
    assert f",'{label}," in csv
    assert r"\&\$x\_1\$\%" in latex
    own = open_page().frame("own", pd.DataFrame({label: [label]}, index=[label]), title=label).html
    assert "<b>" not in own


def test_the_original_is_a_scan_else_a_redrawing_else_words(small_book):
    assert "what it says the figure shows" in show_figure(open_page())
    assert "redrawn from its printed numbers" in show_figure(open_page(), original=canvas()[0])
    canvas()[0].savefig(small_book / "data" / "published" / "longley" / "figure-1.png")
    assert "a scan" in show_figure(open_page(), original=canvas()[0])


@pytest.mark.parametrize(
    ("holds", "verdict"), [(True, "same conclusion"), (False, "differs"), (None, "not computed")]
)
def test_a_figure_is_judged_by_its_statements(holds, verdict):
    html = show_figure(open_page(), holds)
    assert verdict in html.partition("</figcaption>")[0]
    assert "is −0.9." in html


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("15.06,coefficient", "15.06,slope", "line 2: kind 'slope'"),
        ("-2.020", "-2.O20", "line 4"),
        ("gnp,", "prices,", "twice"),
    ],
)
def test_a_slip_in_a_transcription_is_named(small_book, old, new, said):
    edit(small_book / "data" / "published" / "longley" / "table-1.csv", old, new)
    with pytest.raises(DebtbookError, match=said):
        read_paper("longley")
