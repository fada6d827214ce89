"""Sentences, answers, causes, the ladder and the reconstruction."""

import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from debtbook import contents, lesson
from debtbook.errors import DebtbookError
from debtbook.exhibits import (
    DOES_NOT_APPLY,
    INCONCLUSIVE,
    MAIN,
    RECONSTRUCTION,
    Check,
    Estimate,
    Finding,
    Reading,
    Step,
    canvas,
)
from debtbook.exhibits.answers import RIGHT, UNANSWERED, WRONG, feedback
from debtbook.exhibits.results import Results, recorded_folder
from debtbook.exhibits.svg import as_inline

pytestmark = pytest.mark.usefixtures("small_book")
SLOPES = ["prices", "gnp", "unemployed", "armed_forces", "population"]


@pytest.fixture(autouse=True)
def outputs(monkeypatch):
    shown = []
    monkeypatch.setattr(lesson, "display", lambda what, **_: shown.append(what))
    return shown


def opened(source="bundled", **changed):
    page = lesson.Lesson("longley", contents.default_parameters("longley") | changed)
    page.run.source = source
    return page


def cells(page, far=(), **options):
    """The printed slopes, with those named put five standard errors away."""
    value, se = page.printed("table-1")["estimate"], page.printed("table-1", "se")["estimate"]
    moved = value + 5 * se * np.sign(value) * value.index.isin(far)
    return {(name, "estimate"): Estimate(moved[name], se[name], **options) for name in SLOPES}


def completed(page, table):
    page.table("table-1", table)
    page.figure("figure-1", None, {"together": Check(True, "")}, caption="")
    page.claim("collinear", False, "")
    return page


def causes(results):
    return {row["row"]: row["cause"] for row in results.cells}


def test_each_gap_gets_the_first_cause_that_applies(tmp_path):
    archive = opened("archive")
    completed(archive, cells(archive, SLOPES[1:])).report().results.write(
        recorded_folder("archive"), "longley"
    )
    page = opened()
    noisy = {
        ("armed_forces", "estimate"): cells(page, SLOPES, simulation_error=1)[
            "armed_forces", "estimate"
        ]
    }
    completed(page, cells(page, SLOPES) | noisy)
    page.slip("table-1", "gnp", "estimate")
    mended = cells(page, ["armed_forces", "population"])
    page.reconstruct(Reading({}, {"table-1": mended}, {"collinear": Check(True, "")}), caption="")
    page.report().results.write(tmp_path, "longley")

    found = Results.read(tmp_path, "longley")
    assert list(causes(found).values()) == ["vintage", "slip", "reading", "noise", "unexplained"]
    assert list(causes(found.reconstruction).values()) == ["", "", "", "unexplained", "unexplained"]
    assert found.checks_of("claim")["collinear"]["outcome"] == "does not hold"
    assert found.reconstruction.checks_of("claim")["collinear"]["outcome"] == "holds"

    found.reconstruction = None
    found.write(tmp_path, "longley")
    assert not list((tmp_path / "reconstruction").rglob("*.csv"))


def test_a_slip_must_name_a_printed_number():
    with pytest.raises(DebtbookError, match="has no cell"):
        opened().slip("table-1", "wages", "estimate")


def steps(page):
    def reading(far):
        return lambda: Reading({"Slope": -len(far)}, {"table-1": cells(page, far)})

    return [
        Step("Revised", "", "bundled", reading(SLOPES[:3]), MAIN),
        Step("Vintage", "", "archive", reading(SLOPES[:2]), MAIN),
        Step("By fit", "", "archive", reading(SLOPES[:1]), RECONSTRUCTION),
    ]


def climbed(source, outputs):
    page = opened(source)
    completed(page, cells(page)).ladder(steps(page), {"Slope": "-2.0"})
    return page, re.findall(r"<strong>(\d)</strong> of 5", outputs[-1].html)


def test_a_ladder_computes_its_own_sources_steps_and_takes_the_rest_from_the_record(outputs):
    archive, matches = climbed("archive", outputs)
    assert matches == ["3", "4"]
    assert "Nothing is recorded" in outputs[-1].html
    archive.report().results.write(recorded_folder("archive"), "longley")

    page, matches = climbed("bundled", outputs)
    assert matches == ["2", "3", "4"]
    assert outputs[-1].html.count("On the archive, recorded") == 2
    assert [row["step"] for row in page.report().results.kept["ladder"]] == ["Revised"]

    assert climbed("file", outputs)[1] == ["3", "4", "3", "4"]
    assert "The main run, on your data" in outputs[-1].html


def test_a_rerun_has_no_ladder_reconstruction_or_causes(outputs):
    page = opened(regressors=["gnp"])
    completed(page, cells(page, SLOPES))
    outputs.clear()
    page.ladder(steps(page), {})
    page.reconstruct(Reading({}), caption="")
    page.causes()
    assert [output["text/markdown"][-17:] for output in outputs] == ["it has no ladder."]
    assert set(causes(page.report().results).values()) == {""}


def test_a_sentence_is_one_paragraph_in_which_html_stays_text(outputs):
    opened().say("It is -2 in $x -1$ and negative in\n    1. Then", "", "<b>p < 0.001</b>")
    said = "It is −2 in $x -1$ and negative in 1. Then &lt;b>p < 0.001&lt;/b>"
    assert [output["text/markdown"] for output in outputs] == [said]


def test_a_notebook_holds_a_sliders_figure_as_a_still_picture(outputs):
    figure, axes = canvas()
    words = {"control": "Year", "title": "", "caption": "", "alt": 'A "line" <b>'}
    opened().explorer("s", figure, range(3), lambda at: str(axes.axvline(at)), start=1, **words)
    (shown,) = outputs
    in_notebook = shown._repr_html_()[0]
    assert "<svg" not in in_notebook
    assert as_inline(in_notebook) == shown.html
    picture = ElementTree.fromstring(
        re.findall(r"<svg.*</svg>", shown.html.replace("xlink:", ""))[0]
    )
    frames = {
        mark.get("data-frame"): mark.get("display") for mark in picture.findall(".//*[@data-frame]")
    }
    assert frames == {"0": "none", "1": None, "2": "none"}


@pytest.mark.parametrize(
    ("answer", "expected", "said"),
    [
        (..., 1.0, UNANSWERED),
        (1.001, 1.0, RIGHT),
        (1.1, 1.0, f"{WRONG} Hint."),
        (np.nan, 1.0, f"{WRONG} Hint."),
        ([1, 1], 1.0, f"{WRONG} The answer should be one number."),
        ("one", [1.0, 2.0], f"{WRONG} The answer should be 2 numbers."),
        ({"b": 2, "a": 1}, pd.Series({"a": 1.0, "b": 2.0}), RIGHT),
        ("2008q3", pd.Period("2008Q3"), RIGHT),
        (["IT", "GR"], {"GR", "IT"}, RIGHT),
        (["GR"], {"GR", "IT"}, f"{WRONG} Hint."),
    ],
)
def test_an_answer_is_checked(answer, expected, said):
    assert feedback(answer, expected, "Hint.", 0.005) == said


@pytest.mark.parametrize(
    ("holds", "stand_in", "outcome"),
    [
        (np.True_, "", "holds"),
        (INCONCLUSIVE, "", "inconclusive"),
        (False, "Annual data.", "not tested"),
        (DOES_NOT_APPLY, "Annual data.", "does not apply"),
    ],
)
def test_a_claim_is_asked_two_more_questions(tmp_path, outputs, holds, stand_in, outcome):
    page = opened()
    page.stand_in(stand_in)
    page.sound({"collinear": Finding(holds, "By the bootstrap, t = -1.")})
    assert 'id="sound-collinear"' in outputs[-1].html
    completed(page, cells(page)).report().results.write(tmp_path, "longley")

    found = Results.read(tmp_path, "longley")
    claim, statement = (
        found.checks_of("claim")["collinear"],
        found.checks_of("figure-1")["together"],
    )
    assert (claim["sound"], claim["to_date"]) == (outcome, "not tested")
    assert claim["sound_evidence"].endswith("t = −1.")
    assert statement["sound"] == "does not apply"
    with pytest.raises(DebtbookError, match="a Finding for each"):
        page.to_date({})


@pytest.mark.parametrize(("stand_in", "record_leads"), [("Annual data.", True), ("", False)])
def test_the_recorded_answer_leads_where_ours_is_not_tested(outputs, stand_in, record_leads):
    archive = opened("archive")
    archive.sound({"collinear": Finding(True, "Quarterly.")})
    completed(archive, cells(archive)).report().results.write(recorded_folder("archive"), "longley")

    page = opened()
    page.stand_in(stand_in)
    page.sound({"collinear": Finding(False, "Yearly.")})
    html = outputs[-1].html
    assert (html.index("Quarterly.") < html.index("Yearly.")) == record_leads


def test_a_later_note_is_shown_once_before_the_next_exhibit(outputs):
    page = opened()
    page.depart("The data lack <Malta>.")
    completed(page, cells(page))
    assert [output.name for output in outputs] == ["notes", "table-1", "figure-1"]
    assert "lack &lt;Malta&gt;." in outputs[0].html


def test_a_row_that_the_paper_lacks_takes_the_precision_of_its_column():
    page = opened(regressors=["wages"])
    assert ">1.23<" in page.table("table-1", {("wages", "estimate"): 1.23456}).html


def test_a_sentence_links_only_to_a_page_that_is_beside_the_notebook(
    small_book, outputs, monkeypatch
):
    monkeypatch.chdir(small_book / "chapters")
    opened().say("A [verdict](verdicts.md) on its [power](glossary.md#power).")
    assert outputs[-1]["text/markdown"] == "A [verdict](verdicts.md) on its power."
