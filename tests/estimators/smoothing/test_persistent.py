import numpy as np
import pandas as pd
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter

from debtbook import estimators as est
from debtbook.errors import DebtbookError


def panel(root, entities=4, periods=400, seed=0):
    x, z, errors = np.random.default_rng(seed).normal(size=(3, entities, periods))
    x, z, errors = (
        lfilter([1], [1, -a], v).ravel() for a, v in ((0.9, x), (0.9, z), (root, errors))
    )
    index = pd.MultiIndex.from_product([range(entities), range(periods)], names=["id", "t"])
    return pd.DataFrame({"y": 0.5 * z * x + errors, "x": x, "z": z}, index)


def fitted(frame, **options):
    return est.varying_coefficient(frame, "y", "x", "z", effects="id", **options)


def test_the_standard_error_is_the_sandwich_of_the_true_process():
    covariance, ratios = toeplitz(0.8 ** np.arange(400)) / (1 - 0.8**2), []
    for seed in range(12):
        frame = panel(0.8, seed=seed).assign(w=np.sin(np.arange(1600) / 20))
        fit = fitted(frame, controls=["w"], basis_size=4, penalised=False)
        spline = fit._curve.basis.at(frame["z"].to_numpy()) * frame[["x"]].to_numpy()
        design = np.column_stack([frame["w"], spline, np.eye(4).repeat(400, axis=0)])
        weights = np.linalg.pinv(design)[0].reshape(4, -1)
        exact = np.sqrt((weights @ covariance * weights).sum())
        ratios.append(fit.bootstrap(199, seed).std_errors["w"] / exact)
        assert fit.std_errors["w"] < exact / 2
    assert np.mean(ratios) == pytest.approx(1, abs=0.07)


def test_uncorrelated_errors_leave_the_band_much_as_it_was():
    fit = fitted(panel(0))
    usual, drawn = fit.band([-1, 0, 2]), fit.bootstrap().band([-1, 0, 2])
    pd.testing.assert_series_equal(usual["estimate"], drawn["estimate"])
    np.testing.assert_allclose(usual["std_error"], drawn["std_error"], rtol=0.2)
    assert not fit.caution()


def test_copies_of_an_entity_add_no_information():
    alone = panel(0.8, entities=1)
    copies = pd.concat(dict.fromkeys(range(4), alone.loc[0]), names=["id"])
    one, four = (fitted(f, penalised=False).bootstrap(39).band() for f in (alone, copies))
    pd.testing.assert_frame_equal(one, four, rtol=1e-6)


def test_row_order_does_not_matter_in_an_unbalanced_panel():
    frame = panel(0.8, periods=100).iloc[30:-20]
    fits = [fitted(rows) for rows in (frame, frame.sample(frac=1, random_state=0))]
    pd.testing.assert_frame_equal(*(fit.bootstrap(39).band() for fit in fits), rtol=1e-5)
    assert all(".bootstrap().band()" in fit.caution() for fit in fits)
    assert not fits[0].bootstrap(39).caution()


def test_the_tilt_is_the_slope_of_a_line_through_the_curve():
    fit, grid = fitted(panel(0.5)), np.array([-2, 0, 0.5, 3])
    assert fit.tilt(grid)["estimate"] == pytest.approx(
        np.polyfit(grid, fit.coefficient(grid), 1)[0]
    )
    assert fit.tilt(grid)["estimate"] == pytest.approx(0.5, abs=0.05)
    with pytest.raises(DebtbookError, match="two different values"):
        fit.tilt([1, 1])


def test_rows_without_a_clear_order_in_time_are_refused():
    frame = panel(0.5, periods=50)
    with pytest.raises(DebtbookError, match="each row's period"):
        fitted(frame.reset_index("id")).bootstrap()
    with pytest.raises(DebtbookError, match="19"):
        fitted(frame.drop((1, 20))).bootstrap()
