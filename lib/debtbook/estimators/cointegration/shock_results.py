"""Labelled impulse responses and variance decompositions, with their intervals."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd
from scipy import special

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.results import Result


@dataclass(frozen=True, repr=False, eq=False)
class ShockPaths(Result):
    """Responses or variance shares: horizons down, and (shock, series) across.

    Attributes
    ----------
    estimates
        The point estimates. The last horizon is ``inf``, the limit.
    level
        The coverage of the intervals.
    """

    title = "Paths by horizon"

    estimates: pd.DataFrame
    level: float
    _bootstrap: Mapping[str, pd.DataFrame]
    _caveat: str = ""

    def caution(self) -> str:
        return self._caveat

    def _drawn(self, name: str) -> pd.DataFrame:
        if not self._bootstrap:
            raise DebtbookError("No bootstrap was run. Pass draws=1000, say, to get intervals.")
        return self._bootstrap[name]

    @property
    def std_errors(self) -> pd.DataFrame:
        """The standard deviation over the bootstrap draws."""
        return self._drawn("std_error")

    @property
    def mean(self) -> pd.DataFrame:
        """The mean of the bootstrap draws."""
        return self._drawn("mean")

    @property
    def median(self) -> pd.DataFrame:
        """The median of the bootstrap draws."""
        return self._drawn("median")

    def interval(self, method: str = "percentile") -> tuple[pd.DataFrame, pd.DataFrame]:
        """Lower and upper bounds, by ``"percentile"``, ``"hall"`` or ``"standard error"``.

        The first takes the quantiles of the draws, and Hall's reflects them about the estimate.
        The last is the estimate plus and minus a normal quantile of standard errors.
        """
        checks.one_of("method", method, ("percentile", "hall", "standard error"))
        lower, upper = self._drawn("lower"), self._drawn("upper")
        if method == "hall":
            return 2 * self.estimates - upper, 2 * self.estimates - lower
        if method == "standard error":
            reach = special.ndtri((1 + self.level) / 2) * self.std_errors
            return self.estimates - reach, self.estimates + reach
        return lower, upper

    def tidy(self) -> pd.DataFrame:
        parts = {"estimate": self.estimates, **self._bootstrap}
        return pd.DataFrame({name: part.unstack() for name, part in parts.items()})


@dataclass(frozen=True, repr=False, eq=False)
class ShocksResult(Result):
    """The effects of shocks of one standard deviation.

    The shocks are named ``permanent 1``, ``permanent 2``, ..., then ``transitory 1``, ....

    Attributes
    ----------
    impact, long_run
        The effect of each shock (across) on each series (down), at once and in the limit.
    responses
        The paths of the levels from horizon 0, and of the relations ``ec1``, ``ec2``, ....
    variance_shares
        Each shock's share in the variance of the error in forecasting a level, from horizon 1.
    draws
        The number of bootstrap draws.
    """

    title = "Permanent and transitory shocks"

    impact: pd.DataFrame
    long_run: pd.DataFrame
    responses: ShockPaths
    variance_shares: ShockPaths
    draws: int

    def caution(self) -> str:
        return self.responses.caution()

    def details(self) -> Mapping[str, object]:
        return {"bootstrap draws": self.draws}

    def tidy(self) -> pd.DataFrame:
        return pd.DataFrame({"impact": self.impact.unstack(), "long run": self.long_run.unstack()})
