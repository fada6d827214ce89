import numpy as np
import pytest

from debtbook.estimators.core.quantiles import row_quantiles


@pytest.mark.parametrize("length", [1, 2, 199, 5000])
def test_quantiles_are_numpys_even_in_sorted_tied_or_missing_rows(length):
    rng = np.random.default_rng(0)
    noise = rng.standard_t(2, size=(20, length))
    awkward = [np.sort(noise[0]), -np.sort(noise[1]), noise[2].round(), np.zeros(length)]
    rows = np.vstack([noise, *awkward, np.full(length, np.nan)])
    probabilities = np.array([0.5, 0, 0.0005, 0.025, 0.5, 0.975, 1])
    expected = np.quantile(rows, probabilities, axis=1).T
    np.testing.assert_allclose(row_quantiles(rows, probabilities), expected, rtol=1e-12)
