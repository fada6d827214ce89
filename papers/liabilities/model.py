"""The names and conventions of the paper's model."""

from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est

SERIES = ["c", "z", "d"]
NAMES = {"c": "Consumption", "z": "Net output", "d": "Liabilities", "ec1": "The relation, β′x"}
FIRST, SECOND, TRANSITORY = "permanent 1", "permanent 2", "transitory 1"
HORIZONS = [1, 2, 3, 4, 8, 12, 16, 20, 40, np.inf]
LEVEL, CRITICAL_T = 0.05, 1.96
ZERO_SUM = [{"c": 1.0, "z": 1.0, "d": 1.0}]
# What the claims deny. Beta on z is -1 if the coefficients on c and z sum to zero.
NULLS: dict[str, dict[str, Any]] = {
    "β on z": {"beta": [{"c": 1.0, "z": 1.0}]},
    "β on d": {"beta": ["d"]},
    "sum of β": {"beta": ZERO_SUM},
    **{f"α of {name}": {"alpha": [name]} for name in SERIES},
    "α of z less c": {"alpha": [{"z": 1.0, "c": -1.0}]},
}
PAPER_END = pd.Period("2002Q4")

# By correction and distribution.
RankTests = dict[tuple[str | None, str], est.RankTestResult]


def identify(model: est.VECMResult, **bootstrap: Any) -> est.ShocksResult:
    """The shocks of the paper's baseline, with intervals if ``draws`` is given."""
    return est.permanent_transitory(
        model, long_run_order=["z", "c"], impact_order=["z"], **bootstrap
    )


def paths(shocks: est.ShocksResult) -> pd.DataFrame:
    """Responses in percent, by (shock, series)."""
    return 100 * shocks.responses.estimates


def spans_zero(shocks: est.ShocksResult) -> pd.DataFrame:
    """Where the percentile interval of a response includes zero."""
    lower, upper = shocks.responses.interval()
    return (lower <= 0) & (upper >= 0)
