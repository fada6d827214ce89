"""The fitted curve of a varying coefficient, with its bands."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from debtbook.errors import DebtbookError
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.results import Result
from debtbook.estimators.smoothing.persistent import Smoother, persistent_covariance
from debtbook.estimators.smoothing.thin_plate import ThinPlateBasis

# An autocorrelation beyond this, and beyond chance, takes a 95% band's coverage towards 90%.
_PERSISTENT = 0.2


@dataclass(frozen=True, eq=False)
class Curve:
    """The coefficient of ``x`` as a spline in ``z``."""

    x: str
    z: str
    basis: ThinPlateBasis
    params: Array
    covariance: Array

    def grid(self, points: int) -> Array:
        """Even steps from the smallest observed z to the largest."""
        return self.basis.centre + self.basis.radius * np.linspace(-1, 1, points)

    def points(self, grid: ArrayLike | None) -> Array:
        """A user's values of z, checked, or 100 even steps."""
        points = self.grid(100) if grid is None else np.atleast_1d(grid)
        if points.ndim != 1 or points.dtype.kind not in "iuf" or not np.isfinite(points).all():
            raise DebtbookError(f"grid must be a list of finite values of {self.z!r}.")
        return points


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class VaryingCoefficientResult(Result):
    """A fitted varying-coefficient model.

    Attributes
    ----------
    params, std_errors
        The coefficients of the controls.
    gcv
        The cross-validation score, n SSR / (n - edf)².
    edf, curve_edf
        Effective degrees of freedom of the whole model, intercepts included, and of the curve
        alone. A straight line has 2.
    sigma
        The standard deviation of the errors.
    fitted, residuals
        One value for each row of the data.
    draws
        The draws behind the standard errors and bands, or 0 if they assume uncorrelated errors.
    """

    title: ClassVar[str] = "Varying coefficient"

    params: pd.Series
    std_errors: pd.Series
    gcv: float
    edf: float
    curve_edf: float
    sigma: float
    fitted: pd.Series
    residuals: pd.Series
    draws: int = 0
    _curve: Curve
    _smoother: Smoother

    @property
    def nobs(self) -> int:
        """The number of observations."""
        return len(self.fitted)

    def coefficient(self, grid: ArrayLike | None = None) -> pd.Series:
        """The coefficient at each value of z in ``grid``, as in :meth:`band`."""
        return self.band(grid)["estimate"]

    def band(self, grid: ArrayLike | None = None, *, coverage: float = 0.95) -> pd.DataFrame:
        """The ``estimate`` with its ``std_error`` and its ``lower`` and ``upper`` bounds.

        The default grid is 100 points across the observed z; beyond them the curve goes on in a
        straight line. The bands are mgcv's Bayesian ones. They aim at ``coverage`` on average
        along the curve, not at every point or for the whole curve at once.
        """
        if not (isinstance(coverage, Real) and 0 < coverage < 1):
            raise DebtbookError(f"coverage must lie between 0 and 1, like 0.95, not {coverage!r}.")
        curve = self._curve
        points = curve.points(grid)
        functions = curve.basis.at(points)
        estimate = functions @ curve.params
        std_error = np.sqrt((functions @ curve.covariance * functions).sum(axis=1))
        margin = ndtri((1 + coverage) / 2) * std_error
        return pd.DataFrame(
            {
                "estimate": estimate,
                "std_error": std_error,
                "lower": estimate - margin,
                "upper": estimate + margin,
            },
            index=pd.Index(points, name=curve.z),
        )

    def tilt(self, grid: ArrayLike | None = None) -> pd.Series:
        """The slope of a line through the curve at ``grid``, with its error and p-value."""
        curve = self._curve
        points = curve.points(grid)
        if len(np.unique(points)) < 2:
            raise DebtbookError(f"A tilt needs two different values of {curve.z!r} or more.")
        centred = points - points.mean()
        weights = centred @ curve.basis.at(points) / (centred @ centred)
        slope, error = weights @ curve.params, np.sqrt(weights @ curve.covariance @ weights)
        found = {"estimate": slope, "std_error": error, "pvalue": 2 * ndtr(-abs(slope) / error)}
        return pd.Series(found, name="tilt")

    def bootstrap(
        self, draws: int = 999, seed: int = 0, *, lags: int = 2
    ) -> "VaryingCoefficientResult":
        """The same fit, with standard errors and bands that allow for persistent errors.

        The frame must have been indexed by time, or by (entity, time). The errors follow an
        autoregression with ``lags`` that all entities share, corrected for the bias of estimating
        it from residuals. Each draw flips the signs of its shocks, alike within a period, which
        keeps their sizes and their correlation across entities. The regressors and the penalty
        stay as they are, so the bands do not allow for feedback from ``y`` to ``x``.

        Examples
        --------
        >>> import numpy as np, pandas as pd
        >>> from scipy.signal import lfilter
        >>> from debtbook.estimators import varying_coefficient
        >>> x, error = lfilter([1], [1, -0.9], np.random.default_rng(0).normal(size=(2, 500)))
        >>> frame = pd.DataFrame({"y": x + error, "x": x, "z": np.linspace(0, 1, 500)})
        >>> fit = varying_coefficient(frame, y="y", x="x", z="z")
        >>> bool(fit.bootstrap().tilt()["std_error"] > 2 * fit.tilt()["std_error"])
        True
        """
        covariance = persistent_covariance(self._smoother, self.residuals, lags, draws, seed)
        covariance += self.sigma**2 * self._smoother.shrinkage()
        count = len(self.params)
        errors = pd.Series(
            np.sqrt(np.diag(covariance))[:count], self.params.index, name="std_error"
        )
        curve = replace(self._curve, covariance=covariance[count:, count:])
        return replace(self, std_errors=errors, draws=draws, _curve=curve)

    def caution(self) -> str:
        values = self.residuals
        if self.draws or values.index.nlevels > 2 or values.index.has_duplicates:
            return ""
        if values.index.nlevels == 2:
            values = values.iloc[np.lexsort(values.index.codes[::-1])]
        echo = values.autocorr()
        if not echo > max(_PERSISTENT, 3 / np.sqrt(self.nobs)):
            return ""
        return (
            f"The residuals have an autocorrelation of {echo:.2f}, so these bands are too narrow. "
            "Use .bootstrap().band()."
        )

    def heading(self) -> str:
        return f"The coefficient of {self._curve.x} as a function of {self._curve.z}"

    def details(self) -> Mapping[str, object]:
        facts = {"observations": self.nobs, "GCV": self.gcv, "edf of the curve": self.curve_edf}
        return facts | ({"bootstrap draws": self.draws} if self.draws else {})

    def tidy(self) -> pd.DataFrame:
        return self.band(self._curve.grid(9))
