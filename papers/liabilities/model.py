"""The names and conventions of the paper's model."""

import numpy as np
import pandas as pd

from debtbook import estimators as est

SERIES = ["c", "z", "d"]
NAMES = {"c": "Consumption", "z": "Net output", "d": "Liabilities", "ec1": "The relation, β′x"}
FIRST, SECOND, TRANSITORY = "permanent 1", "permanent 2", "transitory 1"
HORIZONS = [1, 2, 3, 4, 8, 12, 16, 20, 40, np.inf]
LEVEL, CRITICAL_T = 0.05, 1.96
ZERO_SUM = [{"c": 1.0, "z": 1.0, "d": 1.0}]
PAPER_END = pd.Period("2002Q4")

# By correction and distribution.
RankTests = dict[tuple[str | None, str], est.RankTestResult]


def identify(model: est.VECMResult) -> est.ShocksResult:
    """The shocks of the paper's baseline, without intervals."""
    return est.permanent_transitory(model, long_run_order=["z", "c"], impact_order=["z"])


def paths(shocks: est.ShocksResult) -> pd.DataFrame:
    """Responses in percent, by (shock, series)."""
    return 100 * shocks.responses.estimates


def spans_zero(shocks: est.ShocksResult) -> pd.DataFrame:
    """Where the percentile interval of a response includes zero."""
    lower, upper = shocks.responses.interval()
    return (lower <= 0) & (upper >= 0)
