"""Response surfaces for the DF-GLS statistic, in the forms of MacKinnon (1994 and 2010).

The coefficients are Kevin Sheppard's, who simulated them for the package arch (version 9.0).
Each polynomial has its constant first.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import ndtr

from debtbook.estimators.core.arrays import Array

# In 1 / nobs, at 1%, 5% and 10%.
_CRITICAL = {
    "c": [
        [-2.56781264, -20.5642164, 181.706248, -1749.25345],
        [-1.94372334, -21.7178566, 260.868105, -2273.76815],
        [-1.62009027, -23.2676246, 306.807184, -2583.27340],
    ],
    "ct": [
        [-3.40687633, -21.70376107, 27.73389824, -826.67043393],
        [-2.84688238, -19.65710453, 83.05317014, -779.33088058],
        [-2.55897456, -19.4004776, 115.20169869, -825.34125409],
    ],
}
# In the statistic, for the normal quantile of its p-value, on either side of the join.
_LEFT = {"c": [0.6452877771, 1.232072596, 0.03047265875],
         "ct": [2.281254794, 1.50756695, 0.04654784368]}  # fmt: skip
_RIGHT = {"c": [0.5000589434, 0.9429346486, -0.07798850876, 0.03725033442],
          "ct": [2.595735355, 1.684621774, 0.04656658257, -0.00830738613]}  # fmt: skip
_JOIN = {"c": -0.90809, "ct": -2.66464}
# Beyond these the polynomials turn back.
_RANGE = {"c": (-20.21603375, np.inf), "ct": (-16.19373563, 10.29976583)}


def pvalue(stat: float, regression: str) -> float:
    """The limiting p-value, with a constant (``"c"``) or a trend too (``"ct"``)."""
    lowest, highest = _RANGE[regression]
    if stat < lowest or stat > highest:
        return float(stat > highest)
    side = _LEFT if stat <= _JOIN[regression] else _RIGHT
    return float(ndtr(polyval(stat, side[regression])))


def critical_values(nobs: int, regression: str) -> Array:
    """At 1%, 5% and 10%, for a regression on ``nobs`` rows."""
    return np.asarray(polyval(1 / nobs, np.transpose(_CRITICAL[regression])))
