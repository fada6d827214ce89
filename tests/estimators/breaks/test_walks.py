import numpy as np
import pytest

from debtbook.estimators.breaks.candidates import break_sets
from debtbook.estimators.breaks.lm_regression import lm_regressions
from debtbook.estimators.breaks.walks import unlagged_regressions


@pytest.mark.parametrize(
    ("periods", "breaks", "known"), [(20, 1, []), (46, 2, []), (400, 3, [1, 3]), (30, 2, [9, 27])]
)
def test_the_closed_form_agrees_with_the_general_regression(periods, breaks, known):
    changes = np.random.default_rng(0).standard_normal((5, periods - 1))
    sets = break_sets(periods, breaks, "trend", 0, 0, known)
    closed = unlagged_regressions(changes, sets)
    general = lm_regressions(changes, sets, "trend", range(1))
    for name in "stat", "fit", "lags":
        np.testing.assert_allclose(getattr(closed, name), getattr(general, name), atol=1e-10)
