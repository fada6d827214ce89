"""Simulating a threshold model period by period, and searching many simulated panels at once.

Arrays are (draws, rows, columns). The columns are the common regressors, the regime variable,
the threshold variable if it is another, and last the outcome.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.thresholds.deviations import Deviations


@dataclass(frozen=True, eq=False)
class Estimates:
    """Least squares in each draw. ``ratios`` is the likelihood ratio at the sorted ``keys``."""

    thresholds: Array
    params: Array
    std_errors: Array
    sup_f: Array
    keys: Array
    ratios: Array
    allowed: Array

    def ratio_at(self, threshold: float) -> Array:
        last = np.maximum((self.keys <= threshold).sum(axis=1) - 1, 0)
        return self.ratios[np.arange(len(last)), last]


@dataclass(frozen=True, eq=False)
class System:
    """The observed columns, and their roles by position.

    ``periods`` numbers each row's period, ``responding`` lists the columns with an equation of
    their own, and a regime holds at least ``fewest`` rows.
    """

    observed: Array
    within: Deviations
    periods: Array
    regime: int
    key: int
    responding: list[int]
    fewest: int

    @cached_property
    def entities(self) -> Array:
        return self.within.spread(np.arange(len(self.within.sizes)))

    @cached_property
    def follows(self) -> Array:
        """Whether the row above is the same entity's, one period earlier."""
        return np.append(False, (np.diff(self.entities) == 0) & (np.diff(self.periods) == 1))

    def demean(self, values: Array) -> Array:
        sums = np.add.reduceat(values, self.within.starts, axis=1)
        return values - (sums / self.within.sizes[:, None])[:, self.entities]

    def regressors(self, values: Array, thresholds: Array | float) -> Array:
        """The common regressors, then the regime variable below and above the threshold."""
        switching = values[..., self.regime, None]
        low = switching * (values[..., self.key, None] <= thresholds)
        return np.concatenate([values[..., : self.regime], low, switching - low], axis=-1)

    def past(self, values: Array, rows: Array) -> Array:
        """What predicts a responding column: the row above, and the change that led to it."""
        above = values[:, rows - 1]
        change = above - values[:, rows - 1 - self.follows[rows - 1]]
        return np.concatenate([above, change[..., self.responding]], axis=-1)

    @cached_property
    def responses(self) -> tuple[Array, Array, Array]:
        """The responding columns' coefficients, and each row's intercepts and shocks."""
        rows = np.flatnonzero(self.follows)
        within = Deviations(np.unique(self.entities[rows], return_counts=True)[1], "within")
        past, now = self.past(self.observed[None], rows)[0], self.observed[rows][:, self.responding]
        # If the columns are collinear, any solution serves.
        scale = np.linalg.norm(within.demean(past), axis=0).clip(1e-300)
        slopes = np.linalg.lstsq(within.demean(past) / scale, within.demean(now))[0]
        slopes /= scale[:, None]
        intercepts, shocks = np.zeros((2, len(self.periods), len(self.responding)))
        shocks[rows] = within.demean(now - past @ slopes)
        intercepts[rows] = now - past @ slopes - shocks[rows]
        return slopes, intercepts, shocks

    def simulate(self, params: Array, threshold: float, signs: Array) -> Array:
        """Panels from these coefficients, with ``signs`` (draws, periods) on their residuals.

        A responding column is known a period ahead, so its shock takes the sign of that period.
        """
        left = self.observed[:, -1] - self.regressors(self.observed, threshold) @ params
        residuals = self.within.demean(left[:, None])[:, 0]
        errors = left - residuals + residuals * signs[:, self.periods]
        values = np.tile(self.observed, (len(signs), 1, 1))
        for period in range(signs.shape[1]):
            rows = np.flatnonzero(self.periods == period)
            if self.responding:
                slopes, intercepts, shocks = self.responses
                later = rows[self.follows[rows]]
                surprise = shocks[later] * signs[:, period - 1, None, None]
                expected = self.past(values, later) @ slopes + intercepts[later]
                values[:, later[:, None], self.responding] = expected + surprise
            explained = self.regressors(values[:, rows], threshold) @ params
            values[:, rows, -1] = explained + errors[:, rows]
        return values

    def linear_params(self) -> Array:
        """The coefficients without a threshold, with the one slope given for both regimes."""
        flat = self.within.demean(self.observed)
        params = np.linalg.lstsq(flat[:, : self.regime + 1], flat[:, -1])[0]
        return np.append(params, params[-1])

    def estimate(self, values: Array) -> Estimates:
        """The search and the slopes, by the running sums of ``splits`` with a sort in each draw."""
        flat, draw = self.demean(values), np.arange(len(values))[:, None]
        linear, outcome = flat[..., : self.regime + 1], flat[..., -1:]
        basis = linear @ np.linalg.inv(np.linalg.cholesky(linear.mT @ linear)).mT
        residuals = outcome - basis @ (basis.mT @ outcome)
        order = np.argsort(values[..., self.key], axis=1)
        keys, steps = values[draw, order, self.key], values[draw, order, self.regime]
        sums = np.cumsum(np.concatenate([basis, residuals], 2)[draw, order] * steps[..., None], 1)
        lengths = self._lengths(steps, order) - np.square(sums[..., :-1]).sum(axis=2)
        usable = lengths > 1e-10 * np.cumsum(steps**2, axis=1)
        gains = sums[..., -1] ** 2 / np.where(usable, lengths, np.inf)

        below = np.arange(1, keys.shape[1] + 1)
        allowed = usable & (np.minimum(below, len(below) - below) >= self.fewest)
        allowed &= np.diff(keys, append=np.inf) > 0
        best = np.where(allowed, gains, -1).argmax(axis=1)[:, None]
        gain, thresholds = gains[draw, best], keys[draw, best]
        variance = (np.square(residuals).sum(axis=1) - gain) / self.within.df
        regressors = self.demean(self.regressors(values, thresholds[..., None]))
        bread = np.linalg.inv(regressors.mT @ regressors)
        params = bread @ (regressors.mT @ outcome)
        return Estimates(
            thresholds=thresholds[:, 0],
            params=params[..., 0],
            std_errors=np.sqrt(variance * np.diagonal(bread, axis1=1, axis2=2)),
            sup_f=(gain / variance)[:, 0],
            keys=keys,
            ratios=(gain - gains) / variance,
            allowed=allowed,
        )

    def _lengths(self, steps: Array, order: Array) -> Array:
        """The sum of squares, within entities, of the regime variable in the first sorted rows."""
        grouped = np.argsort(self.entities[order], axis=1, kind="stable")
        own = np.take_along_axis(steps, grouped, axis=1)
        sums = self.within.running_sum(own.T).T
        added = own**2 - own * (2 * sums - own) / self.within.sizes[self.entities]
        np.put_along_axis(own, grouped, added, axis=1)
        return np.cumsum(own, axis=1)
