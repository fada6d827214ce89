"""Studentised bootstrap intervals for the pooled mean group's long-run coefficients."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample, simulated_pvalue
from debtbook.estimators.core.results import Result
from debtbook.estimators.mean_group.equations import Equation
from debtbook.estimators.mean_group.process import Process

_FEWEST_DRAWS, _FEWEST_PILOTS, _BATCH = 19, 40, 100


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class PooledMeanGroupBootstrap(Result):
    """Long-run coefficients, with the errors that the estimator made on simulated panels.

    Attributes
    ----------
    params, std_errors
        The estimates and their usual standard errors.
    errors, draw_std_errors
        For each draw, its estimate less the value that generated it, and its standard error.
    pooling_pvalue
        The bootstrap's p-value for the likelihood-ratio test that the entities share their
        long-run coefficients. If it is small, the intervals describe nothing that they all have.
    """

    title: ClassVar[str] = "Bootstrap of the pooled mean group"

    params: pd.Series
    std_errors: pd.Series
    errors: pd.DataFrame
    draw_std_errors: pd.DataFrame
    pooling_pvalue: float

    @property
    def t_ratios(self) -> pd.DataFrame:
        """Each draw's error over its own standard error."""
        return self.errors / self.draw_std_errors

    @property
    def pvalues(self) -> pd.Series:
        """Two-sided p-values of a zero coefficient."""
        ratios = (self.params / self.std_errors).abs().to_numpy()
        found = simulated_pvalue(ratios, self.t_ratios.abs().to_numpy())
        return pd.Series(found, self.params.index, name="pvalue")

    def critical_values(self, level: float = 0.95) -> pd.Series:
        """The number of standard errors that takes the place of the normal's, such as 1.96."""
        checks.level(level)
        rank = math.ceil(level * (len(self.errors) + 1) - 1e-9)
        if rank > len(self.errors):
            raise DebtbookError(
                f"{len(self.errors)} draws are too few for level={level}. "
                f"Use draws={math.ceil(level / (1 - level) - 1e-9)} or more."
            )
        found = np.sort(self.t_ratios.abs(), axis=0)[rank - 1]
        return pd.Series(found, self.params.index, name="critical_value")

    def confidence_interval(self, level: float = 0.95) -> pd.DataFrame:
        """The ``lower`` and ``upper`` bound of each coefficient, at equal distances from it."""
        margin = self.critical_values(level) * self.std_errors
        return pd.DataFrame({"lower": self.params - margin, "upper": self.params + margin})

    def minus(self, other: "PooledMeanGroupBootstrap") -> "PooledMeanGroupBootstrap":
        """These coefficients less those of an independent sample, such as another period."""
        if not isinstance(other, PooledMeanGroupBootstrap) or not (
            self.params.index.equals(other.params.index) and len(self.errors) == len(other.errors)
        ):
            raise DebtbookError("Subtract another bootstrap with the same x and number of draws.")
        # Draws with the same seed and number share their signs, so each is paired with the next.
        errors, spreads = (np.roll(one, 1, axis=0) for one in (other.errors, other.draw_std_errors))
        return PooledMeanGroupBootstrap(
            params=self.params - other.params,
            std_errors=(self.std_errors**2 + other.std_errors**2) ** 0.5,
            errors=self.errors - errors,
            draw_std_errors=(self.draw_std_errors**2 + spreads**2) ** 0.5,
            pooling_pvalue=min(1, 2 * min(self.pooling_pvalue, other.pooling_pvalue)),
        )

    def details(self) -> Mapping[str, object]:
        return {
            "draws": len(self.errors),
            "intervals": "95%",
            "p-value of pooling": self.pooling_pvalue,
        }

    def tidy(self) -> pd.DataFrame:
        columns = [self.params, self.confidence_interval(), self.critical_values(), self.pvalues]
        return pd.concat(columns, axis=1).rename_axis("term")


def draw_errors(
    equations: Sequence[Equation], theta: Array, speeds: Array, draws: int, seed: int
) -> tuple[Array, Array, Array]:
    """The errors and standard errors (draws, k) and the costs of pooling, at corrected speeds."""
    checks.whole_number("draws", draws, minimum=_FEWEST_DRAWS)
    checks.whole_number("seed", seed)
    pilot = Process.of(equations, theta, np.minimum(speeds, 0))
    drawn = resample(partial(_speeds, pilot), max(_FEWEST_PILOTS, draws // 5), 2 * seed, _BATCH)
    process = Process.of(equations, theta, corrected_speeds(speeds, drawn))
    found = resample(partial(_estimates, process), draws, 2 * seed + 1, _BATCH)
    estimates, spreads = np.hsplit(found[:, :-1], 2)
    return estimates - theta, spreads, found[:, -1]


def corrected_speeds(speeds: Array, drawn: Array) -> Array:
    """Speeds less their bias in the pilot draws, and less the part of their spread that is noise.

    Both make an estimated panel look more informative than it is: the information on theta
    grows with the sum of the squared speeds.
    """
    unbiased = speeds - (drawn.mean(axis=0) - np.minimum(speeds, 0))
    noise = drawn.var(axis=0)
    spread = max(unbiased.var(ddof=1) - noise.mean(), 0) if len(speeds) > 1 else 0
    centre = np.average(unbiased, weights=1 / (spread + noise))
    return np.asarray(np.minimum(centre + (unbiased - centre) * spread / (spread + noise), 0))


def _speeds(process: Process, rng: np.random.Generator, size: int) -> Array:
    likelihood = process.likelihood(process.signs(rng, size))
    return likelihood.regress(likelihood.highest())[1]


def _estimates(process: Process, rng: np.random.Generator, size: int) -> Array:
    likelihood = process.likelihood(process.signs(rng, size))
    theta = likelihood.highest()
    variances = np.diagonal(likelihood.covariance(theta)[0], axis1=1, axis2=2)
    return np.column_stack([theta, np.sqrt(variances), likelihood.cost_of_pooling(theta)])
