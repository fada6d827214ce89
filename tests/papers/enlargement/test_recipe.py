import numpy as np

from debtbook import estimators as est
from debtbook.data import load
from debtbook.papers.enlargement import recipe


def test_prices_cover_the_papers_sample(archive):
    prices = archive.wide("cpi", recipe.COUNTRIES)
    assert prices.loc["1993-01":"2003-12"].count().eq(132).all()
    assert np.allclose(prices.loc["2010-01":"2010-12"].mean(), 100, atol=0.1)


def test_the_imfs_prices_give_the_printed_rank_of_inflation(archive):
    inflation = np.log(archive.wide("cpi")).diff().loc["1993-02":"2003-12"]
    gaps = inflation[["CZ", "EE", "HU"]].sub(inflation["DE"], axis=0)
    test = est.johansen(gaps, diff_lags=2, deterministic="none")
    assert np.allclose(test.trace, [59.75, 20.23, 3.65], rtol=0.1)
    assert test.rank() == 2


def test_late_series_are_not_filled_in(archive):
    assert str(archive.wide("long_rate")["EE"].first_valid_index()) == "2020-06"
    assert str(archive.wide("real_gdp")["MT"].first_valid_index()) == "2000Q1"


def test_output_per_head_is_in_thousands_of_euros_a_quarter(archive):
    output = archive.wide("real_gdp").loc["2015Q1", "DE"] * 1e6
    assert 8_000 < output / archive.wide("population").loc["2015", "DE"] < 10_000


def test_the_official_ecu_replaces_the_bundled_cross_rate_and_is_near_it(archive):
    gap = np.log(archive.wide("euro_rate")["US"] / load("enlargement").wide("euro_rate")["US"])
    assert 0 < gap.loc[:"1998-12"].abs().median() < 0.01
    assert gap.loc["1999-01":].eq(0).all()


def test_the_bundled_providers_agree_where_they_overlap():
    data = load("enlargement")
    direct = data.wide("euro_rate")
    cross = data.wide("dollar_rate").mul(direct["US"], axis=0)
    gaps = np.log(cross / direct).loc["1999-01":"2003-12"].dropna(axis=1)
    assert gaps.shape == (60, 10)
    assert gaps.abs().median().max() < 0.01
