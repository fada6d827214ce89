"""The bootstrap's estimate of the coefficients' bias, and its removal (Kilian 1998). Batched.

Kilian corrects a stationary VAR. Here the rank is kept: alpha and the short-run coefficients are
corrected, and beta is not. Scaled to one on a series, beta has no mean in a finite sample, so the
relations are scaled as in Johansen's eigenproblem, to have a fixed variance.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.error_correction import VECMResult
from debtbook.estimators.cointegration.simulation import bootstrap_samples, refit
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import least_squares
from debtbook.estimators.core.resampling import resample

# A mean needs fewer draws than a quantile.
MOST_DRAWS = 1000
# The shares of the bias that are tried in turn, until the corrected model is stable.
SHARES = np.linspace(1, 0.1, 10)


def aligned(found: Coefficients, model: VECMResult) -> Coefficients:
    """The same models, with relations that have the covariance of ``model``'s and lie nearest."""
    levels = model._system.design.concentrated().levels
    ours, our_scale = np.linalg.qr(levels @ model._coefficients.beta)
    theirs, their_scale = np.linalg.qr(levels @ found.beta)
    left, _, right = np.linalg.svd(theirs.mT @ ours)
    turn = np.linalg.solve(their_scale, left @ right @ our_scale)
    return replace(found, beta=found.beta @ turn, alpha=np.linalg.solve(turn, found.alpha.mT).mT)


@dataclass(frozen=True, eq=False)
class Bias:
    """The mean error of ``model``'s ``alpha`` and ``short_run``, in samples that it generates."""

    model: VECMResult
    alpha: Array
    short_run: Array

    def removed(self, found: Coefficients) -> Coefficients:
        """A stack of estimates, less as much of the bias as leaves each stable.

        An explosive one keeps its dynamics. Every covariance gets its degrees of freedom back.
        """
        found, lags = aligned(found, self.model), self.model._system.diff_lags
        alpha, short_run = found.alpha.copy(), found.short_run.copy()
        left = np.flatnonzero(found.persistence(lags) < 1)
        for share in SHARES:
            tried = Coefficients(
                found.beta[left],
                found.alpha[left] - share * self.alpha,
                found.short_run[left] - share * self.short_run,
                found.sigma[left],
            )
            stable = tried.persistence(lags) < 1
            alpha[left[stable]] = tried.alpha[stable]
            short_run[left[stable]] = tried.short_run[stable]
            if not (left := left[~stable]).size:
                break
        return Coefficients(found.beta, alpha, short_run, found.sigma * self._inflation)

    def corrected_model(self) -> Coefficients:
        """The model less its bias, with the fixed terms fitted again to suit the new dynamics."""
        stack = Coefficients(*(part[None] for part in vars(self.model._coefficients).values()))
        found = Coefficients(*(part[0] for part in vars(self.removed(stack)).values()))
        design = self.model._system.design
        lagged = found.variables * self.model._system.diff_lags
        if (fixed := design.short_run[:, lagged:]).size:
            found.short_run[lagged:] += least_squares(fixed, found.residuals(design)).params
        return found

    def residuals(self) -> Array:
        """The model's residuals, stretched for the degrees of freedom that it used."""
        return np.asarray(self.model.residuals.to_numpy() * np.sqrt(self._inflation))

    @property
    def _inflation(self) -> float:
        return self.model.nobs / (self.model.nobs - len(self.model.params))


def estimate_bias(model: VECMResult, draws: int, seed: int) -> Bias:
    """The first of the two bootstraps. Its random numbers are not those of the second."""
    own_seed = int(np.random.SeedSequence(seed).generate_state(1)[0])
    mean = resample(partial(_draws, model), min(draws, MOST_DRAWS), own_seed).mean(axis=0)
    error = mean - model.params.to_numpy()
    return Bias(model, error[: model.rank].T, error[model.rank :])


def _draws(model: VECMResult, rng: np.random.Generator, size: int) -> Array:
    samples = bootstrap_samples(model._system, model._coefficients, rng, size)
    found = aligned(refit(model._system, samples, model.rank, model._spaces), model)
    return np.concatenate([found.alpha.mT, found.short_run], axis=1)
