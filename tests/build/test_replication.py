"""A run is a replication on the paper's sample and specification, whatever its source."""

import pandas as pd
import pytest

from debtbook import contents
from debtbook.data import load
from debtbook.notebook import open_page
from tests import books


def run_on(rows, folder, chapter="longley", **changed):
    rows.to_csv(folder / "mine.csv", index=False)
    values = contents.default_parameters(chapter) | {"data": folder / "mine.csv", "end": "last"}
    page = open_page(chapter, values | changed)
    page.sample(page.data.wide(rows["series"].iloc[0]).index)
    return page


@pytest.fixture
def rows(small_book):
    return load("longley").table


def with_another_year(rows):
    return pd.concat([rows, rows[rows["period"] == "1962"].assign(period="1963")])


def test_a_file_on_the_papers_sample_is_a_replication(rows, tmp_path):
    assert run_on(rows, tmp_path).run.replication
    assert not run_on(rows, tmp_path, regressors=["gnp"]).run.replication


def test_a_file_that_starts_late_or_ends_early_is_not(rows, tmp_path):
    late = run_on(rows[rows["period"] > "1948"], tmp_path).run
    assert (late.replication, late.start) == (False, "1949")
    early = run_on(rows[rows["period"] < "1962"], tmp_path).run
    assert (early.replication, early.scoring_end) == (False, "")


def test_a_file_without_one_of_the_papers_countries_is_not(tmp_path):
    rows = load("contagion").table.query("country != 'MT'")
    page = run_on(rows, tmp_path, "contagion", end="2012Q1")
    assert page.run.replication
    assert page.countries(["MT", "DE"], rows["country"]) == ["DE"]
    assert not page.run.replication


def test_an_end_is_offered_only_if_it_is_enough(rows, tmp_path):
    longer = with_another_year(rows)
    assert run_on(longer, tmp_path).run.scoring_end == "1962"
    assert run_on(longer, tmp_path, start="1950").run.scoring_end == ""


def test_the_offered_end_gives_a_scorecard(rows, small_book):
    with_another_year(rows).to_csv(small_book / "mine.csv", index=False)
    out = small_book / "_build" / "runs" / "longley"

    def run(*options):
        command = "run", "longley", "--data", "mine.csv", *options
        said = books.debtbook_here(small_book, *command).stderr
        return said, (out / "html" / "chapters" / "longley.html").read_text(encoding="utf-8")

    said, page = run()
    assert "--end 1962 scores them" in said
    assert "<code>--end 1962</code>" in page
    assert "What replicates, on the file mine.csv" in run("--end", "1962")[1]
    assert set(pd.read_csv(out / "results" / "longley.csv")["comparison"]) == {"replication"}
