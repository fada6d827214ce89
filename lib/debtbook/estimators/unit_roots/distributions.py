"""Critical values and p-values of the Dickey-Fuller and DF-GLS statistics.

The response surfaces are those of statsmodels (MacKinnon 1994 and 2010) and of arch (DF-GLS).
Their critical values depend on the sample size but their p-values do not, so the two can
disagree. Here the statistic is first moved by the gap between the finite-sample and the limiting
critical values, which makes the p-value cross each level exactly at its critical value.
"""

from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.unit_roots import gls_surfaces

LEVELS = (0.01, 0.05, 0.10)
_CODES = {"none": "n", "constant": "c", "trend": "ct"}


@cache
def _surfaces(deterministic: str, gls: bool) -> tuple[Any, Any, Array]:
    """The limiting p-value function, the critical value function, and the limiting quantiles."""
    if gls:
        limiting, finite = gls_surfaces.pvalue, gls_surfaces.critical_values
    else:
        from statsmodels.tsa import adfvalues  # slow to import

        limiting, finite = adfvalues.mackinnonp, adfvalues.mackinnoncrit
    regression = _CODES[deterministic]

    def pvalue(stat: float) -> float:
        return float(limiting(stat, regression=regression))

    @cache
    def critical(nobs: int) -> Array:
        return np.asarray(finite(nobs=nobs, regression=regression))

    quantiles = [brentq(lambda stat, at: pvalue(stat) - at, -5, -1, (at,)) for at in LEVELS]
    return pvalue, critical, np.array(quantiles)


def significance(
    stat: float, deterministic: str, nobs: int, gls: bool = False
) -> tuple[float, dict[float, float]]:
    """The p-value, and the critical values by level, for a regression on ``nobs`` rows."""
    pvalue, critical, quantiles = _surfaces(deterministic, gls)
    bounds = critical(nobs)
    shift = np.interp(stat, bounds, quantiles - bounds)
    return pvalue(stat + shift), dict(zip(LEVELS, bounds.tolist(), strict=True))
