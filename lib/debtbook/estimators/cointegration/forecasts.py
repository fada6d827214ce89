"""Forecasts of the levels from an estimated error-correction model."""

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.design import build_design
from debtbook.estimators.cointegration.simulation import fixed_terms, run_forward
from debtbook.estimators.cointegration.system import System
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array


def forecast_levels(
    system: System, model: Coefficients, steps: int, exog: pd.DataFrame | None
) -> pd.DataFrame:
    """The model run on from its last observations, with no further shocks."""
    checks.whole_number("steps", steps, minimum=1)
    lags, observed = system.diff_lags, system.frame.to_numpy()
    # The deterministic terms go on counting, so the design covers the sample too.
    blank = np.zeros((len(observed) + steps, observed.shape[1]))
    regressors = np.vstack([system.exog.to_numpy(), _future(system.exog.columns, exog, steps)])
    design = build_design(blank, lags, system.deterministic, regressors)
    forcing = fixed_terms(design, model, lags)[-steps:, :, None]
    path = run_forward(model.var_matrix(lags), observed[-lags - 1 :], forcing)[0, -steps:]
    return pd.DataFrame(path, pd.RangeIndex(1, steps + 1, name="horizon"), system.frame.columns)


def _future(names: pd.Index, exog: pd.DataFrame | None, steps: int) -> Array:
    if exog is None and names.empty:
        return np.empty((steps, 0))
    if not isinstance(exog, pd.DataFrame) or len(exog) != steps or set(exog) != set(names):
        raise DebtbookError(
            f"exog must be a DataFrame of {steps} future rows of the model's exogenous columns, "
            f"which are {list(names)}."
        )
    checks.complete(future := checks.numeric(exog[names]))
    return np.asarray(future)
