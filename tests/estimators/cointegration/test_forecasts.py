import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.vector_ar.vecm import VECM

from debtbook import estimators as est
from debtbook.errors import DebtbookError

CASES = {
    "none": "n",
    "restricted constant": "ci",
    "constant": "co",
    "restricted trend": "coli",
    "trend": "colo",
}


@pytest.mark.parametrize("diff_lags", [0, 2])
@pytest.mark.parametrize("case", CASES)
def test_forecasts_agree_with_statsmodels(frame, case, diff_lags):
    ours = est.vecm(frame, rank=1, diff_lags=diff_lags, deterministic=case).forecast(6)
    peer = VECM(frame, k_ar_diff=diff_lags, coint_rank=1, deterministic=CASES[case]).fit()
    np.testing.assert_allclose(ours, peer.predict(6), rtol=1e-7)


def test_without_relations_or_lags_it_is_a_random_walk_with_drift(frame):
    path = est.vecm(frame, rank=0, diff_lags=0).forecast(3)
    np.testing.assert_allclose(path.loc[3], frame.iloc[-1] + 3 * frame.diff().mean())


def test_exogenous_columns_need_their_future(frame):
    noise = pd.DataFrame({"w": np.random.default_rng(0).normal(size=len(frame) + 4)})
    past, future = noise[:-4].set_axis(frame.index), noise[-4:]
    model = est.vecm(frame, rank=1, exog=past)
    peer = VECM(frame, past, k_ar_diff=1, coint_rank=1, deterministic="co").fit()
    np.testing.assert_allclose(
        model.forecast(4, future), peer.predict(4, exog_fc=future.to_numpy())
    )
    with pytest.raises(DebtbookError, match="4 future rows"):
        model.forecast(4)
