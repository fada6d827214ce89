"""The simulated likelihood, by efficient importance sampling (Richard and Zhang 2007).

The sampler tilts each transition of the factor by ``exp(linear * l + quadratic * l**2)``. The
tilts are fitted by regressions on simulated paths, from the last period to the first. Nothing
here uses the Kalman filter, so each is a check on the other.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample
from debtbook.estimators.factor.model import Parameters, Posterior


@dataclass(frozen=True, eq=False)
class _Tilted:
    """Normal transitions with these tilts and, before tilting, these variances; all (T,)."""

    linear: Array
    quadratic: Array
    natural: Array
    persistence: float

    @property
    def variances(self) -> Array:
        return 1 / (1 / self.natural - 2 * self.quadratic)

    def paths(self, shocks: Array) -> Array:
        """Paths (T, R) from standard normal shocks."""
        variances = self.variances
        paths = (variances * self.linear)[:, None] + np.sqrt(variances)[:, None] * shocks
        for period in range(1, len(paths)):
            paths[period] += variances[period] * self.persistence * paths[period - 1]
        return paths

    def log_constant(self, period: int, previous: Array) -> Array:
        """The log of the tilted transition's integral, given the factor one period earlier."""
        variance = 1 / (1 - 2 * self.quadratic[period])
        expected = self.persistence * previous
        return (
            np.log(variance) + variance * (self.linear[period] + expected) ** 2 - expected**2
        ) / 2


@dataclass(frozen=True, eq=False)
class Sampler:
    """Common random numbers (T, R), and how often the tilts are refitted."""

    shocks: Array
    iterations: int

    @classmethod
    def draw(cls, periods: int, draws: int, iterations: int, seed: int) -> "Sampler":
        checks.whole_number("draws", draws, minimum=4)
        checks.whole_number("iterations", iterations)
        shocks = resample(lambda rng, size: rng.standard_normal((size, periods)), draws, seed)
        return cls(np.ascontiguousarray(shocks.T), iterations)

    def integrate(self, errors: Array, member: Array, at: Parameters) -> Posterior:
        """The simulated log-likelihood, and the moments of the fitted sampler."""
        tilted, _, log_weights = self._sample(errors, member, at)
        loglik = special.logsumexp(log_weights) - np.log(len(log_weights))
        variances = tilted.variances
        means, steps = variances * tilted.linear, variances * at.persistence
        for period in range(1, len(means)):
            means[period] += steps[period] * means[period - 1]
            variances[period] += steps[period] ** 2 * variances[period - 1]
        return Posterior(float(loglik), means, variances, steps[1:] * variances[:-1])

    def filtered(self, errors: Array, member: Array, at: Parameters) -> Array:
        """The factor's mean given the data so far: one run of the sampler for each period."""
        means = []
        for stop in range(1, errors.shape[1] + 1):
            _, paths, log_weights = self._sample(errors[:, :stop], member[:, :stop], at)
            means.append(special.softmax(log_weights) @ paths[-1])
        return np.array(means)

    def _sample(self, errors: Array, member: Array, at: Parameters) -> tuple[_Tilted, Array, Array]:
        """The fitted sampler, its paths and their log importance weights."""
        periods = errors.shape[1]
        shocks = self.shocks[:periods]
        natural = np.r_[at.factor_variance, np.ones(periods - 1)]
        tilted = _Tilted(np.zeros(periods), np.zeros(periods), natural, at.persistence)
        paths = tilted.paths(shocks)
        for _ in range(self.iterations):
            tilted = _refit(tilted, paths, _log_densities(errors, member, at, paths))
            paths = tilted.paths(shocks)

        innovations = paths.copy()
        innovations[1:] -= at.persistence * paths[:-1]
        model = np.log(natural)[:, None] + innovations**2 / natural[:, None]
        sampler = np.log(tilted.variances)[:, None] + shocks**2
        log_ratios = _log_densities(errors, member, at, paths) + (sampler - model) / 2
        return tilted, paths, log_ratios.sum(axis=0)


def _log_densities(errors: Array, member: Array, at: Parameters, paths: Array) -> Array:
    """The log density of each period's data on each path, (T, R)."""
    exposure = member * (at.loadings / at.sigmas)[:, None]
    noise = (errors / at.sigmas[:, None])[:, :, None] - exposure[:, :, None] * paths
    constant = np.log(2 * np.pi * at.sigmas**2).sum()
    return -(constant + np.einsum("itr,itr->tr", noise, noise)) / 2


def _refit(old: _Tilted, paths: Array, log_densities: Array) -> _Tilted:
    """Regress backwards: a period's target holds the next period's integrating constant."""
    periods = len(paths)
    new = _Tilted(np.zeros(periods), np.zeros(periods), old.natural, old.persistence)
    powers = np.stack([np.ones_like(paths), paths, paths**2], axis=-1)
    basis, triangle = np.linalg.qr(powers)
    slopes_of = np.linalg.solve(triangle, basis.mT)[:, 1:]
    for period in reversed(range(periods)):
        target = log_densities[period]
        if period + 1 < periods:
            target = target + new.log_constant(period + 1, paths[period])
        new.linear[period], new.quadratic[period] = slopes_of[period] @ target
    return new
