from pathlib import Path

import pandas as pd
import pytest

from debtbook.errors import DebtbookError
from debtbook.papers.contagion import sample

# Simulated ratios: Brazil, Chile, Mexico and Peru; and Germany, France, Italy and Poland.
OTHERS, OWN = (
    str(Path(__file__).parent / "cases" / name / "debt.csv")
    for name in ("other-countries", "own-country")
)


def test_the_papers_countries_join_in_their_year_and_get_no_note(opened):
    page, study = opened()
    assert study.debt.shape == (46, 17)
    assert study.member.loc["2010Q4":"2011Q1", "EE"].tolist() == [0, 1]
    assert page.run.replication
    assert page.run.notes == []


def test_a_choice_among_the_bundled_countries_gets_no_note_and_the_papers_order(opened):
    page, study = opened(countries=["Spain", "EL", "AT", "ES"])
    assert list(study.debt) == ["AT", "GR", "ES"]
    assert page.run.notes == []


def test_a_country_that_is_left_out_is_noted_with_the_way_to_include_it(opened):
    page, study = opened(data=OWN, end="last")
    (note,) = (note for note in page.run.notes if "Poland" in note)
    assert "lists only the paper's 17" in note
    assert "PL" not in study.debt
    assert not page.run.replication

    page, study = opened(data=OWN, end="last", countries=note.split()[-1].split(","))
    assert study.member.PL.all()
    assert [note for note in page.run.notes if "Poland" in note] == [
        "The run counts Poland, outside the euro area, as a member throughout."
    ]


def test_an_update_is_told_only_of_the_countries_that_it_brought(opened):
    page, _ = opened(update=[OWN], countries=["DE", "FR", "IT"])
    (note,) = (note for note in page.run.notes if "also hold" in note)
    assert note.startswith("The data also hold Poland, which")
    assert note.endswith("-p countries FR,DE,IT,PL")


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"countries": ["DE", "FR", "LV"]}, "no debt ratio for Latvia in the bundled data"),
        ({"countries": ["DE", "FR", "Itly"]}, "not a known country. Did you mean IT"),
        ({"countries": ["DE", "FR"]}, "needs three countries or more, and the run has 2"),
        ({"data": OTHERS}, "-p countries BR,CL,MX,PE"),
        ({"countries": ["DE", "EE", "SK"], "end": "2008Q4"}, "not reached Estonia and Slovakia"),
        ({"start": "2008Q1"}, "needs 28 quarters, but 2008Q1 to 2012Q1 has 17"),
        ({"crisis": ["2020Q1", "2021Q4"]}, "has no quarter in the sample"),
        ({"crisis": ["2008Q1"]}, "needs a first and a last quarter"),
        ({"shock": "autumn"}, "shock has 'autumn', which is not a quarter"),
        ({"break_dates": {"PL": ["2008Q3"]}}, "names Poland, which is not in the run"),
    ],
)
def test_what_cannot_run_is_refused_with_its_cause(opened, changes, said):
    with pytest.raises(DebtbookError, match=said):
        opened(**changes)


def test_a_long_sample_is_refused_and_a_long_history_is_cut(opened):
    with pytest.raises(DebtbookError, match=r"at most 60 quarters.* has 61.*2001Q1.*-p longest 61"):
        opened(end="2015Q4", longest=60)
    page, study = opened(end="2015Q3", longest=60)
    assert study.ratios.index[-1] == study.debt.index[-1] == pd.Period("2015Q3")
    assert any("leaves out the data after 2015Q3" in note for note in page.run.notes)


def test_a_rise_must_be_seen_by_another_member(opened):
    _, study = opened()
    indicator = pd.DataFrame(0, study.debt.index, study.debt.columns)
    with pytest.raises(DebtbookError, match="no contagion to measure"):
        sample.require_a_rise(study, indicator)
    sample.require_a_rise(study, indicator.assign(GR=1))
