"""The covariance of a penalised fit whose errors persist, by a bootstrap of their process."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.lags import lag_matrix
from debtbook.estimators.core.resampling import resample
from debtbook.estimators.core.stationary import stationary

_BURN_IN, _PILOTS, _CORRECTIONS, _BATCH = 100, 25, 3, 100


@dataclass(frozen=True, eq=False)
class Smoother:
    """A fit as a linear function of the outcome, at the penalty that was chosen.

    ``regressors`` are net of the means of ``groups``. ``bread`` inverts their penalised moments.
    """

    regressors: Array
    groups: Array
    bread: Array

    def params(self, outcomes: Array) -> Array:
        return self.bread @ (self.regressors.T @ outcomes)

    def residuals(self, outcomes: Array) -> Array:
        return within(outcomes, self.groups) - self.regressors @ self.params(outcomes)

    def shrinkage(self) -> Array:
        """The Bayesian covariance's allowance for the penalty's bias, per unit of variance."""
        return self.bread - self.params(self.regressors) @ self.bread


@dataclass(frozen=True, eq=False)
class Errors:
    """Each entity's rows in the order of time, its shocks, and its first date in the calendar."""

    rows: list[Array]
    shocks: list[Array]
    starts: list[int]

    def draw(self, slopes: Array, rng: np.random.Generator, size: int) -> Array:
        """New errors (n, size), from shocks whose signs are flipped alike within each period."""
        dates = max(start + len(own) for start, own in zip(self.starts, self.rows, strict=True))
        signs = rng.choice([-1.0, 1.0], (size, _BURN_IN + dates))
        errors = np.empty((sum(map(len, self.rows)), size))
        for rows, shocks, start in zip(self.rows, self.shocks, self.starts, strict=True):
            # Before its first shock an entity mirrors its earliest ones, to start in motion.
            longer = np.pad(shocks, (_BURN_IN + len(slopes), 0), "symmetric")
            flipped = longer * signs[:, start : start + len(longer)]
            errors[rows] = lfilter([1], np.r_[1, -slopes], flipped)[:, _BURN_IN:].T
        return errors


def persistent_covariance(
    smoother: Smoother, residuals: pd.Series, lags: int, draws: int, seed: int
) -> Array:
    """The coefficients' covariance when the errors follow an autoregression that entities share."""
    checks.whole_number("lags", lags, minimum=1)
    checks.whole_number("draws", draws, minimum=19)
    checks.whole_number("seed", seed)
    rows, starts = _in_time(residuals.index, lags)
    values = residuals.to_numpy()
    fitted = _autoregression(values[:, None], rows, lags)[0]
    shocks = [values[own][lags:] - lag_matrix(values[own, None], lags) @ fitted for own in rows]
    errors, slopes = Errors(rows, shocks, starts), stationary(fitted)
    # The fit absorbs slow swings, so residuals persist less than errors. Find by how much.
    for _ in range(_CORRECTIONS):
        pilot = resample(partial(_refitted, smoother, errors, slopes), _PILOTS, 2 * seed)
        slopes = stationary(slopes + fitted - pilot.mean(axis=0))
    drawn = resample(partial(_params, smoother, errors, slopes), draws, 2 * seed + 1, _BATCH)
    return np.asarray(drawn.T @ drawn / draws)


def within(columns: Array, groups: Array) -> Array:
    """Deviations from group means. A column that the groups explain becomes exactly zero."""
    means = np.column_stack([np.bincount(groups, column) for column in columns.T])
    deviations = columns - (means / np.bincount(groups)[:, None])[groups]
    explained = np.linalg.norm(deviations, axis=0) <= 1e-12 * np.linalg.norm(columns, axis=0)
    return np.where(explained, 0.0, deviations)


def _in_time(index: pd.Index, lags: int) -> tuple[list[Array], list[int]]:
    if index.nlevels > 2 or index.has_duplicates:
        raise DebtbookError(
            "The bootstrap must know each row's period. Fit a frame that is indexed by time, or "
            "by (entity, time), with one row for each."
        )
    periods = index.get_level_values(-1)
    dates = pd.factorize(periods, sort=True)[0]
    entities = index.get_level_values(0) if index.nlevels == 2 else ["The series"] * len(index)
    codes, names = pd.factorize(pd.Index(entities), sort=True, use_na_sentinel=False)
    rows = np.split(np.lexsort([dates, codes]), np.cumsum(np.bincount(codes))[:-1])
    for name, own in zip(names, rows, strict=True):
        checks.consecutive(periods[own], str(name))
        checks.enough_observations(len(own), 2 * lags + 2, f"With {lags} lags, {name}")
    return rows, [int(dates[own[0]]) for own in rows]


def _autoregression(residuals: Array, rows: list[Array], lags: int) -> Array:
    """The pooled slopes (size, lags) of each column of residuals."""
    series = [residuals[own].T[..., None] for own in rows]
    past = np.hstack([lag_matrix(one, lags) for one in series])
    present = np.hstack([one[:, lags:] for one in series])
    return np.linalg.solve(past.mT @ past, past.mT @ present)[..., 0]


def _refitted(
    smoother: Smoother, errors: Errors, slopes: Array, rng: np.random.Generator, size: int
) -> Array:
    residuals = smoother.residuals(errors.draw(slopes, rng, size))
    return _autoregression(residuals, errors.rows, len(slopes))


def _params(
    smoother: Smoother, errors: Errors, slopes: Array, rng: np.random.Generator, size: int
) -> Array:
    return smoother.params(errors.draw(slopes, rng, size)).T
