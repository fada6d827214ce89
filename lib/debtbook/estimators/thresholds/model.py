"""A threshold regression as arrays: its regressors at given thresholds, and its candidates."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.thresholds.deviations import Deviations, Unchanged
from debtbook.estimators.thresholds.sample import Sample

REGIMES = {0: ["all"], 1: ["low", "high"], 2: ["low", "middle", "high"]}


@dataclass(frozen=True, eq=False)
class Model:
    """``outcome`` and ``common`` are free of fixed effects; ``after_split`` frees the rest.

    ``switching`` holds the regime variables and ``key`` the threshold variable, row by row.
    """

    sample: Sample
    outcome: Array
    common: Array
    switching: Array
    key: Array
    after_split: Deviations | Unchanged
    outcome_name: Hashable
    common_names: Sequence[Hashable]
    regime_names: Sequence[Hashable]
    threshold_name: Hashable
    form: str
    trim: float
    grid: Array | None

    def regime_of(self, thresholds: Sequence[float]) -> Array:
        """Each row's regime, from 0. A value equal to a threshold lies below it."""
        return np.searchsorted(np.sort(thresholds), self.key, side="left")

    def regime_terms(self, thresholds: Sequence[float]) -> Array:
        """The regime-dependent regressors, before ``after_split``."""
        cuts = np.sort(thresholds)
        if self.form == "kink":
            return np.clip(self.switching, [-np.inf, *cuts], [*cuts, np.inf]) - [0, *cuts]
        member = self.regime_of(thresholds)[:, None] == np.arange(len(cuts) + 1)
        terms = (member[:, :, None] * self.switching[:, None, :]).reshape(len(member), -1)
        return np.hstack([terms, member[:, :-1]]) if self.form == "intercept" else terms

    def regressors(self, thresholds: Sequence[float]) -> Array:
        return np.hstack([self.common, self.after_split.apply(self.regime_terms(thresholds))])

    def labels(self, count: int) -> list[Hashable]:
        """The regressors' names when there are ``count`` thresholds."""
        if count == 0:
            return [*self.common_names, *self.regime_names]
        slopes = [f"{name} ({regime})" for regime in REGIMES[count] for name in self.regime_names]
        shifted = REGIMES[count][:-1] if self.form == "intercept" else []
        return [*self.common_names, *slopes, *(f"intercept ({regime})" for regime in shifted)]

    @property
    def step_columns(self) -> Array:
        """The columns whose rows below a new threshold span what it adds to the model."""
        if self.form == "slopes":
            return self.switching
        return np.column_stack([self.switching - self.switching.mean(0), np.ones(len(self.key))])

    @property
    def fewest(self) -> int:
        """The smallest number of rows in a regime."""
        return int(max(np.ceil(self.trim * len(self.key) - 1e-9), self.step_columns.shape[1] + 1))

    def candidates(self, held: Sequence[float]) -> Array:
        """Values of a further threshold that leave enough rows in the two regimes it creates."""
        ordered = np.sort(self.key)
        values = np.unique(ordered if self.grid is None else self.grid)
        edges = np.array([0, *np.searchsorted(ordered, held, side="right"), len(ordered)])
        below = np.searchsorted(ordered, values, side="right")
        return values[np.abs(below[:, None] - edges).min(axis=1) >= self.fewest]


def build_model(
    sample: Sample,
    y: Hashable,
    regime: Sequence[Hashable],
    threshold: Hashable,
    common: Sequence[Hashable],
    *,
    form: str,
    split: str,
    trim: float,
    grid: ArrayLike | None,
) -> Model:
    """The model on a sample, once its options and its linear version are found sound."""
    _check_options(regime, threshold, form, split, trim)
    deviations, names = sample.deviations, [*common, *regime]
    effects = len(deviations.sizes)
    needed = effects + len(names) + 2 * len(regime) + 3
    checks.enough_observations(len(sample.index), needed, f"This model with {effects} entities")
    linear = sample.transformed([*names, y])
    checks.full_rank(linear[:, :-1], names)
    key, in_levels = sample.columns[threshold], split == "levels"
    return Model(
        sample=sample,
        outcome=linear[:, -1:],
        common=linear[:, : len(common)],
        switching=sample.levels(regime) if in_levels else linear[:, len(common) : -1],
        key=key if in_levels else key[deviations.kept],
        after_split=deviations if in_levels else Unchanged(),
        outcome_name=y,
        common_names=common,
        regime_names=regime,
        threshold_name=threshold,
        form=form,
        trim=trim,
        grid=None if grid is None else finite_values("grid", grid),
    )


def finite_values(name: str, values: ArrayLike) -> Array:
    """Values of the threshold variable that the user gave, as a flat array."""
    array = np.ravel(values)
    if array.dtype.kind not in "iuf" or not np.isfinite(array).all():
        raise DebtbookError(f"{name} must list finite values of the threshold variable.")
    return array.astype(float)


def _check_options(
    regime: Sequence[Hashable], threshold: Hashable, form: str, split: str, trim: float
) -> None:
    checks.one_of("form", form, ["slopes", "intercept", "kink"])
    checks.one_of("split", split, ["levels", "deviations"])
    if not regime:
        raise DebtbookError("regime is empty. Name a column whose slope changes at the threshold.")
    if not isinstance(trim, Real) or not 0 <= trim < 0.5:
        raise DebtbookError(f"trim must be a share from 0 to below 0.5, such as 0.1, not {trim!r}.")
    if form == "kink" and list(regime) != [threshold]:
        raise DebtbookError(
            f"A kink bends the threshold variable only. Use regime=[{threshold!r}]."
        )
    if split == "deviations" and form != "slopes":
        raise DebtbookError(f"form={form!r} is defined in levels only. Use split='levels'.")
