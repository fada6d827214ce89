"""Maximum likelihood from several starts, for either way of integrating the factor out."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from debtbook.estimators.core.arrays import Array
from debtbook.estimators.factor import derivatives, newton
from debtbook.estimators.factor.model import Integrator, Panel, Parameters

# A sigma may fall to this share of the country's least-squares error, and no further: at zero
# the country is the factor (a Heywood case), which the likelihood only approaches.
SIGMA_FLOOR = 0.02
PERSISTENCE_LIMIT = 0.999
TOLERANCE = 1e-5
# A climb that needs more steps is on a ridge, where a persistent factor trades off against the
# slopes. L-BFGS-B takes thousands of steps along it, and Newton's method about ten.
PATIENCE = 50


@dataclass(frozen=True, eq=False)
class Climb:
    """Where one start ended. ``floored`` marks the countries whose sigma is at its floor."""

    at: Parameters
    loglik: float
    converged: bool
    evaluations: int
    floored: Array


class Likelihood:
    """The likelihood in coordinates that have similar curvature, so that the climb is short.

    Regressors are made orthonormal, and each country is measured in its least-squares error.
    ``active`` (N, k) marks the regressors that a country has; the others are zero throughout.
    """

    def __init__(self, panel: Panel, active: Array, integrate: Integrator) -> None:
        countries, periods, width = panel.regressors.shape
        padding = np.eye(width) * ~active[:, None]
        basis, self.triangle = np.linalg.qr(np.concatenate([panel.regressors, padding], axis=1))
        basis = basis[:, :periods] * active[:, None]
        self.origin = (panel.outcome[:, None] @ basis)[:, 0]
        left = Panel(panel.outcome, basis, panel.member).errors(self.origin)
        self.units = left.std(axis=1)
        self.panel = Panel(left / self.units[:, None], basis, panel.member)
        self.integrate = integrate
        self.steps = np.ones((countries, width + 2))
        self.steps[:, -2] = 1 / np.sqrt(np.maximum(panel.member.sum(axis=1), 1))
        self.steps[:, -1] = self.persistence_step = 1 / math.sqrt(2 * periods)
        self.scales = np.append(self.steps, self.persistence_step)

    def starts(self, count: int) -> Iterator[Array]:
        """Least squares, with each principal component of its residuals in turn as the factor."""
        shared = self.panel.outcome * self.panel.member
        directions, sizes, paths = np.linalg.svd(shared, full_matrices=False)
        for rank in range(min(count, len(sizes))):
            loadings = 0.8 * directions[:, rank] * sizes[rank] / math.sqrt(shared.shape[1])
            table = np.zeros_like(self.steps)
            table[:, -2], table[:, -1] = loadings, np.log(np.maximum(1 - loadings**2, 0.1)) / 2
            persistence = np.clip(paths[rank, 1:] @ paths[rank, :-1], -0.9, 0.9)
            yield np.r_[(table / self.steps).ravel(), persistence / self.persistence_step]

    def climb(self, start: Array) -> Climb:
        """Climb by L-BFGS-B, and at every ``PATIENCE`` steps let Newton's method try to finish."""
        lower = np.full(len(start), -np.inf)
        upper = np.full(len(start), np.inf)
        sigmas = np.s_[self.steps.shape[1] - 1 :: self.steps.shape[1]]
        lower[sigmas], upper[sigmas] = np.log([SIGMA_FLOOR, 100]) / self.steps[0, -1]
        upper[-1] = PERSISTENCE_LIMIT / self.persistence_step
        lower[-1] = -upper[-1]
        bounds = optimize.Bounds(lower, upper)
        peak: Array | None = None
        steps = evaluations = 0

        def loss(point: Array) -> tuple[float, Array]:
            nonlocal evaluations
            evaluations += 1
            return self._loss(point)

        def try_newton(point: Array) -> None:
            nonlocal peak, steps
            steps += 1
            if steps % PATIENCE == 0:
                peak = newton.descend(loss, self._curvature, point, bounds, TOLERANCE)
                if peak is not None:
                    raise StopIteration

        found = optimize.minimize(
            loss,
            start,
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            callback=try_newton,
            options={"gtol": TOLERANCE, "ftol": 1e-14, "maxfun": 3000},
        )
        end = found.x if peak is None else peak
        value, gradient = self._loss(end)
        slope = np.clip(end - gradient, lower, upper) - end
        return Climb(
            at=self._in_data_units(self._unpack(end)),
            loglik=float(-value - self.panel.outcome.shape[1] * np.log(self.units).sum()),
            converged=bool(np.abs(slope).max() < 100 * TOLERANCE),
            evaluations=evaluations,
            floored=end[sigmas] <= lower[sigmas] + 1e-8,
        )

    def _unpack(self, point: Array) -> Parameters:
        values = point * self.scales
        table = values[:-1].reshape(self.steps.shape)
        return Parameters(table[:, :-2], table[:, -2], np.exp(table[:, -1]), float(values[-1]))

    def _loss(self, point: Array) -> tuple[float, Array]:
        at = self._unpack(point)
        errors = self.panel.errors(at.slopes)
        factor = self.integrate(errors, self.panel.member, at)
        countries, persistence = derivatives.score(self.panel, errors, at, factor)
        return -factor.loglik, -self.scales * np.concatenate([countries.ravel(), [persistence]])

    def _curvature(self, point: Array) -> Array:
        at = self._unpack(point)
        factor = self.integrate(self.panel.errors(at.slopes), self.panel.member, at)
        return derivatives.information(self.panel, at, factor) * np.outer(self.scales, self.scales)

    def _in_data_units(self, at: Parameters) -> Parameters:
        """The estimates, signed so that the factor raises the typical country's outcome."""
        projected = self.origin + at.slopes * self.units[:, None]
        slopes = np.linalg.solve(self.triangle, projected[:, :, None])[:, :, 0]
        sign = -1 if (at.loadings * self.panel.member.mean(axis=1)).sum() < 0 else 1
        loadings = sign * at.loadings * self.units
        return Parameters(slopes, loadings, at.sigmas * self.units, at.persistence)
