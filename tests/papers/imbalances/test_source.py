import numpy as np
import pandas as pd
import pytest

from debtbook.data.dataset import Dataset, from_wide, tidy
from debtbook.papers.imbalances import source

CODES = ["DE", "ES"]
QUARTERS = pd.period_range("1980Q1", "2019Q4", freq="Q")
SEASONS = np.tile([3.0, -1.0, -4.0, 2.0], len(QUARTERS) // 4)


def simulated(first_stock="1980", newer=True):
    """Quarterly data whose current account has known seasons, with two editions of the stocks."""
    rng = np.random.default_rng(0)
    plain = pd.DataFrame(rng.normal(0, 0.2, (len(QUARTERS), 2)).cumsum(axis=0), QUARTERS, CODES)
    stocks = plain.cumsum().groupby(QUARTERS.asfreq("Y")).last() + rng.normal(size=(40, 2))
    months = pd.period_range("1980-01", "2019-12", freq="M")
    series = {
        "net_exports_quarterly": plain,
        "gdp_quarterly": pd.DataFrame(400.0, QUARTERS, CODES),
        "current_account_quarterly": plain.add(SEASONS, axis=0),
        "exchange_rate_monthly": pd.DataFrame(1.0, months, CODES),
        "net_foreign_assets": stocks.loc[first_stock:"2011"],
    } | ({"net_foreign_assets_newer": 1.5 * stocks + 20} if newer else {})
    table = tidy(from_wide(name, wide) for name, wide in series.items())
    return source.read(Dataset(table, "file", ""), CODES), plain


def test_adjustment_takes_out_known_seasons():
    data, plain = simulated()
    adjusted, raw = (-data.deficits(seasonal).diff().dropna() for seasonal in (True, False))
    assert (adjusted - plain).abs().mean(axis=None) < 0.1
    assert (raw - plain).abs().mean(axis=None) > 2


@pytest.mark.parametrize("dating", ["first", "last"])
def test_continuing_the_stocks_leaves_the_papers_years_alone(dating):
    data, _ = simulated()
    cut, continued = (data.debt(stocks, dating) for stocks in ("extrapolated", "continued"))
    pd.testing.assert_frame_equal(continued.loc[:"2007Q1"], cut.loc[:"2007Q1"])
    year_ends = continued[continued.index.quarter == (1 if dating == "first" else 4)]
    changes = data.stocks["newer"].diff().loc["2008":]
    np.testing.assert_allclose(year_ends.diff().loc["2008":], changes)


def test_debt_is_not_made_up_before_the_first_stock():
    data, _ = simulated(first_stock="2002", newer=False)
    assert list(data.stocks) == ["published"]
    assert str(data.debt("published").index[0]) == "2002Q1"


def test_the_ratio_is_last_quarters_debt_over_a_years_gdp():
    data, _ = simulated()
    debt = data.debt("published")
    assert data.ratio(debt).loc["1990Q2", "ES"] == pytest.approx(debt.loc["1990Q1", "ES"] / 4)
