import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.papers.enlargement import claims, figures, samples


def claim(study, key):
    tests = {name: est.johansen(s.frame, **s.options) for name, s in study.systems.items()}
    evidence = claims.Evidence.of(study, tests, draws=99, seed=0)
    return claims.rank(evidence, *claims.RANKS[key])


def test_the_longest_unbroken_run_is_taken():
    values = pd.Series([1, np.nan, 2, 3, 4, np.nan, 5, 6])
    assert samples.unbroken(values).tolist() == [2, 3, 4]
    assert samples.unbroken(values * np.nan).empty
    tied = pd.DataFrame({"a": [1, 2, np.nan, 4, 5, 6], "b": [1, 2, 3, 4, 5, np.nan]})
    assert samples.unbroken(tied).index.tolist() == [0, 1]


def test_offline_only_the_exchange_rates_make_a_system(study_of):
    study = study_of()
    assert list(study.systems) == ["nominal"]
    assert (study.systems["nominal"].frame.shape, study.is_direct("nominal")) == ((132, 6), True)
    assert claim(study, "nominal").holds is True
    assert (
        claim(study, "fiscal").evidence == "These data lack quarterly deficits and quarterly debts."
    )


def test_annual_figures_stop_with_the_sample_and_never_decide_the_fiscal_claim(study_of):
    study = study_of(last="2019-12")
    assert [study.systems[name].span for name in ("deficit", "debt")] == [
        "1995 to 2019",
        "1996 to 2019",
    ]
    assert claim(study, "fiscal").holds is None


def test_fixed_currencies_are_left_out_and_replaced_ones_end_the_system(study_of):
    study = study_of(first="2004-01", last="2019-12")
    system = study.systems["nominal"]
    assert (sorted(system.fixed), system.span) == (["EE", "LT"], "2004-01 to 2007-12")
    assert "other countries" in system.stand_in
    assert claim(study, "nominal").holds is None


def test_a_figures_statements_need_the_countries_that_they_name(study_of):
    said = ["CY", "CZ", "EE", "LT", "SK"]
    outcomes = []
    for countries in ([*said, "MT"], said):
        system = study_of(countries=countries).systems["nominal"]
        fit = est.gonzalo_granger(system.frame, rank=1, **system.options)
        outcomes.append([check.holds for check in figures.statements(system, fit, said).values()])
    assert outcomes == [[False, True], [None, None]]


def test_a_stand_in_is_the_largest_block_and_too_short_to_decide(study_of, archive):
    study = study_of(archive)
    gdp, yields = study.systems["gdp"], study.systems["long_rate"]
    assert (gdp.span, "MT" in gdp.frame, gdp.frame.shape[1]) == ("1995Q1 to 2003Q4", False, 8)
    assert (yields.span, yields.frame.shape[1]) == ("2001-01 to 2003-12", 9)
    assert "rank 5 among 8" in claim(study, "gdp").evidence
    assert [claim(study, key).holds for key in ("gdp", "long_rate")] == [None, None]


@pytest.mark.parametrize(
    ("code", "name", "periods", "shortfall"),
    [
        ("FR", "long_rate", 84, ""),
        ("DE", "gdp", 44, ""),
        ("DE", "nominal", 72, ""),
        ("CZ", "gdp", 36, "a shorter sample"),
    ],
)
def test_a_series_is_judged_if_it_covers_the_sample_itself(
    study_of, archive, code, name, periods, shortfall
):
    study = study_of(archive)
    values = study.one_by_one()[code, name]
    assert (len(values), study.shortfall(name, values)) == (periods, shortfall)
