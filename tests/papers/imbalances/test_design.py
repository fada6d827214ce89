import numpy as np
import pandas as pd

from debtbook.papers.imbalances import curves, design

QUARTERS = pd.period_range("2000Q1", periods=6, freq="Q")
X = pd.DataFrame(np.arange(15.0).reshape(5, 3), QUARTERS[:5], ["PT", "DE", "FI"])
B = pd.DataFrame(-np.arange(8.0).reshape(4, 2), QUARTERS[2:], ["FI", "DE"])


def test_a_panel_has_the_rows_of_any_of_its_frames_in_order():
    plain = pd.DataFrame({"x": X.unstack(), "b": B.unstack()}).sort_index()
    pd.testing.assert_frame_equal(
        design.stacked(x=X, b=B), plain.rename_axis(["country", "period"])
    )


def test_a_selection_has_the_complete_rows_of_its_countries_up_to_the_period():
    rows = design.select(design.stacked(x=X, b=B), ["PT", "FI"], QUARTERS[3])
    assert rows.to_dict("index") == {
        ("FI", QUARTERS[2]): {"x": 8, "b": 0},
        ("FI", QUARTERS[3]): {"x": 11, "b": -2},
    }


def test_a_countrys_own_column_is_zero_for_the_others():
    own = curves.by_country(design.stacked(x=X, b=B).dropna())
    assert list(own) == ["x DE", "x FI", "b DE", "b FI"]
    assert own["b DE"].tolist() == [-1, -3, -5, 0, 0, 0]
