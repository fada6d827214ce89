from pathlib import Path

import pytest

from debtbook.build.recording import differences
from debtbook.exhibits.results import Results
from debtbook.exhibits.text import from_spreadsheet_cell, spreadsheet_cell
from tests.books import files_in

# Files of a released format. They are never rewritten: every later release must read them.
FORMAT_1 = Path(__file__).parent / "frozen" / "results-1"
FORMAT_2 = FORMAT_1.with_name("results-2")


def test_the_first_format_is_read_whole(tmp_path):
    results = Results.read(FORMAT_1, "example")
    assert [row["row"] for row in results.cells] == ["β", "=sum"]
    assert results.checks_of("claim")["slope"]["outcome"] == "holds"
    assert results.kept == {"path": [{"end": "2008Q4", "slope": "-0.55"}]}
    results.write(tmp_path, "example")
    assert files_in(tmp_path) == files_in(FORMAT_1)


@pytest.mark.parametrize("text", ["=1+1", "+x", "-x", "@x", " =1", "\tx", "'=1"])
def test_a_formula_is_disarmed_and_comes_back(text):
    assert spreadsheet_cell(text) == "'" + text
    assert from_spreadsheet_cell(spreadsheet_cell(text)) == text


@pytest.mark.parametrize(
    ("column", "value", "drifts"),
    [
        ("replicated", "-0.55000001", False),
        ("replicated", "-0.551", True),
        ("verdict", "exact", True),
    ],
)
def test_drift_is_more_than_rounding(column, value, drifts):
    old, new = Results.read(FORMAT_1, "example"), Results.read(FORMAT_1, "example")
    new.cells[0][column] = value
    assert bool(list(differences(old, new))) == drifts


def test_a_record_in_the_first_format_is_not_drift_for_want_of_causes():
    old, new = Results.read(FORMAT_1, "example"), Results.read(FORMAT_1, "example")
    new.cells = [row | {"cause": "vintage"} for row in reversed(new.cells)]
    assert list(differences(old, new)) == []
    assert list(differences(new, old)) != []


def test_the_second_format_is_read_whole(tmp_path):
    results = Results.read(FORMAT_2, "example")
    assert [row["cause"] for row in results.cells] == ["reading", ""]
    assert results.reconstruction.cells[0]["verdict"] == "exact"
    results.write(tmp_path, "example")
    assert files_in(tmp_path) == files_in(FORMAT_2)
