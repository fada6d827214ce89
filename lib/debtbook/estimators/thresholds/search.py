"""Locating thresholds one at a time, as in Hansen (1999, section 5)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.thresholds.model import Model, finite_values
from debtbook.estimators.thresholds.splits import Splits, prepare_splits


@dataclass(frozen=True, eq=False)
class Search:
    """Ascending thresholds with their profiles, which are None where a threshold was imposed.

    ``last`` holds the candidates from which the last one was chosen, which is what a test needs.
    """

    model: Model
    thresholds: tuple[float, ...]
    profiles: tuple[pd.Series | None, ...]
    last: Splits | None


def locate(model: Model, count: int | None, at: ArrayLike) -> Search:
    """Keep the thresholds ``at`` and search for the rest of ``count``, by default one in all."""
    imposed = finite_values("at", at).tolist()
    if len(imposed) > 2:
        raise DebtbookError(f"at lists {len(imposed)} thresholds. Give at most two.")
    count = max(1, len(imposed)) if count is None else count
    checks.whole_number("n_thresholds", count, minimum=len(imposed), maximum=2)
    _check_imposed(model, imposed)

    found: dict[float, pd.Series | None] = dict.fromkeys(imposed)
    last = None
    while len(found) < count:
        last = prepare_splits(model, list(found))
        found |= _best(last)
    if count == 2 and not imposed:
        # The first search ignored the second threshold, so it is repeated (Bai's refinement).
        first, second = found
        del found[first]
        found |= _best(prepare_splits(model, [second]))
    thresholds = tuple(sorted(found))
    return Search(model, thresholds, tuple(found[value] for value in thresholds), last)


def accepted_runs(profile: pd.Series, critical: float) -> list[tuple[float, float]]:
    """The runs of candidates whose ratio is at most ``critical``, each as (first, last)."""
    inside = profile.to_numpy() <= critical
    edges = np.flatnonzero(np.diff(inside, prepend=False, append=False)).reshape(-1, 2)
    return [(float(profile.index[a]), float(profile.index[b - 1])) for a, b in edges]


def _best(splits: Splits) -> dict[float, pd.Series]:
    model = splits.model
    residuals = splits.residuals(model.outcome)
    total = np.square(model.outcome).sum()
    if np.square(residuals).sum() <= 1e-20 * total:
        raise DebtbookError(
            "The model fits exactly without a further threshold, so none can be located. "
            "Check that the outcome is not built from the regressors."
        )
    # Rounding can take the sum of squares of an exact fit below zero.
    ssr = np.maximum(np.square(residuals).sum() - splits.gains(residuals)[:, 0], 1e-14 * total)
    ratio = model.sample.deviations.df * (ssr / ssr.min() - 1)
    index = pd.Index(splits.candidates, name=model.threshold_name)
    return {float(index[ssr.argmin()]): pd.Series(ratio, index, name="likelihood ratio")}


def _check_imposed(model: Model, imposed: Sequence[float]) -> None:
    if np.bincount(model.regime_of(imposed), minlength=len(imposed) + 1).min() == 0:
        raise DebtbookError(
            f"at={list(imposed)} leaves a regime empty. Choose distinct thresholds between "
            f"{model.key.min():.4g} and {model.key.max():.4g}, the range of "
            f"{model.threshold_name!r}."
        )
    checks.full_rank(model.regressors(imposed), model.labels(len(imposed)))
