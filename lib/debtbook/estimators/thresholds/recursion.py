"""Simulating a threshold model period by period, and searching many simulated panels at once.

A batch of panels is (draws, rows, columns). The columns are the common regressors, the regime
variable, the threshold variable if it is another, and last the outcome. Each method first turns
the batch so that the axis along which it works is contiguous.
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

    def earlier(self, rows: Array) -> tuple[Array, Array]:
        """The rows above these, and those from which the last change led to them."""
        return rows - 1, rows - 1 - self.follows[rows - 1]

    @cached_property
    def by_period(self) -> list[tuple[Array, ...]]:
        """The rows of each period, those of them that follow another, and their earlier rows."""
        every = [np.flatnonzero(self.periods == at) for at in range(self.periods.max() + 1)]
        return [(rows, later := rows[self.follows[rows]], *self.earlier(later)) for rows in every]

    def demean(self, values: Array) -> Array:
        """Deviations from the entities' means, with the rows on the last axis."""
        means = np.add.reduceat(values, self.within.starts, axis=-1) / self.within.sizes
        return values - np.repeat(means, self.within.sizes, axis=-1)

    def regime_effect(self, values: Array, params: Array, threshold: float) -> Array:
        """The regime variable times its slope, for values (rows, columns, draws)."""
        slopes = np.where(values[:, self.key] <= threshold, params[-2], params[-1])
        return slopes * values[:, self.regime]

    @cached_property
    def responses(self) -> tuple[Array, Array, Array]:
        """The responding columns' coefficients on each of the two earlier rows, and their shocks.

        What predicts them is the row above, and the change in them that led to it.
        """
        rows = np.flatnonzero(self.follows)
        within = Deviations(np.unique(self.entities[rows], return_counts=True)[1], "within")
        above, before = (self.observed[at] for at in self.earlier(rows))
        past = np.hstack([above, (above - before)[:, self.responding]])
        now = self.observed[rows][:, self.responding]
        # If the columns are collinear, any solution serves.
        scale = np.linalg.norm(within.demean(past), axis=0).clip(1e-300)
        slopes = np.linalg.lstsq(within.demean(past) / scale, within.demean(now))[0]
        slopes /= scale[:, None]
        shocks = np.zeros((len(self.periods), len(self.responding)))
        shocks[rows] = within.demean(now - past @ slopes)
        on_above, on_change = np.hsplit(slopes.T, [above.shape[1]])
        on_change = on_change @ np.eye(above.shape[1])[self.responding]
        return on_above + on_change, -on_change, shocks

    def simulate(self, params: Array, threshold: float, signs: Array) -> Array:
        """Panels from these coefficients, with ``signs`` (draws, periods) on their residuals.

        A responding column is known a period ahead, so its shock takes the sign of that period.
        The recursion is in gaps from the sample, so that a draw equals it exactly until a sign
        flips. Rounding could otherwise move the row at the threshold into the other regime.
        """
        observed, flips = self.observed[..., None], signs.T - 1
        effect = self.regime_effect(observed, params, threshold)
        left = observed[:, -1] - params[:-2] @ observed[:, : self.regime] - effect
        gaps = np.zeros((*self.observed.shape, len(signs)))
        gaps[:, -1] = self.within.demean(left) * flips[self.periods]
        if self.responding:
            on_above, on_before, shocks = self.responses
            surprises = shocks[..., None] * flips[self.periods - 1, None]
        for rows, later, above, before in self.by_period:
            if self.responding:
                expected = on_above @ gaps[above] + on_before @ gaps[before]
                gaps[later[:, None], self.responding] = expected + surprises[later]
            now = gaps[rows]
            moved = self.regime_effect(observed[rows] + now, params, threshold) - effect[rows]
            gaps[rows, -1] = now[:, -1] + moved + params[:-2] @ now[:, : self.regime]
        gaps += observed
        return gaps.transpose(2, 0, 1)

    def linear_params(self) -> Array:
        """The coefficients without a threshold, with the one slope given for both regimes."""
        flat = self.within.demean(self.observed)
        params = np.linalg.lstsq(flat[:, : self.regime + 1], flat[:, -1])[0]
        return np.append(params, params[-1])

    def estimate(self, values: Array) -> Estimates:
        """The search and the slopes, by the running sums of ``splits`` with a sort in each draw."""
        columns = np.ascontiguousarray(values.transpose(2, 0, 1))
        flat, draw = self.demean(columns), np.arange(len(values))[:, None]
        linear, outcome = flat[: self.regime + 1].swapaxes(0, 1), flat[-1][:, None]
        whiten = np.linalg.inv(np.linalg.cholesky(linear @ linear.mT))
        basis = whiten @ linear
        residuals = (outcome - outcome @ basis.mT @ basis)[:, 0]

        order = np.argsort(columns[self.key], axis=1)
        places = order + draw * order.shape[1]
        keys, steps = columns[self.key].take(places), columns[self.regime].take(places)
        sums = flat[: self.regime + 1].reshape(self.regime + 1, -1).take(places, axis=1)
        sums *= steps
        overlap = whiten @ np.cumsum(sums, axis=2, out=sums).swapaxes(0, 1)
        scores = np.cumsum(residuals.take(places) * steps, axis=1)
        lengths = self._lengths(steps, order) - np.einsum("dcr,dcr->dr", overlap, overlap)
        usable = lengths > 1e-10 * np.cumsum(steps**2, axis=1)
        gains = scores**2 / np.where(usable, lengths, np.inf)

        below = np.arange(1, keys.shape[1] + 1)
        allowed = usable & (np.minimum(below, len(below) - below) >= self.fewest)
        allowed &= np.diff(keys, append=np.inf) > 0
        best = np.where(allowed, gains, -1).argmax(axis=1)[:, None]
        gain, thresholds = gains[draw, best], keys[draw, best]
        variance = (np.vecdot(residuals, residuals)[:, None] - gain) / self.within.df
        low = self.demean(columns[self.regime] * (columns[self.key] <= thresholds))[:, None]
        regressors = np.concatenate([linear[:, :-1], low, linear[:, -1:] - low], axis=1)
        bread = np.linalg.inv(regressors @ regressors.mT)
        params = bread @ (regressors @ outcome.mT)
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
        # NumPy sorts short integers by counting them.
        entities = self.entities.astype(np.min_scalar_type(len(self.within.sizes)))
        grouped = np.argsort(entities[order], axis=1, kind="stable")
        grouped += np.arange(0, order.size, order.shape[1])[:, None]
        own, added = steps.take(grouped), np.empty(steps.size)
        sums = self.within.running_sum(own.T).T
        added[grouped] = own**2 - own * (2 * sums - own) / self.within.sizes[self.entities]
        return np.cumsum(added.reshape(steps.shape), axis=1)
