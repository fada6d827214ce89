"""Each entity's ARDL model in error-correction form, and the choice of its lag orders."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.mean_group.samples import Sample, entity_samples

Order = tuple[int, ...]
_SPARE_OBSERVATIONS = 2


@dataclass(frozen=True, eq=False)
class Equation:
    """One entity's regression, reduced to the R of its columns' QR.

    The columns are the short-run ``terms``, then the lagged y and the current x, then the change
    in y.
    """

    sample: Sample
    order: Order
    terms: list[str]
    nobs: int
    triangle: Array

    @property
    def entity(self) -> Hashable:
        return self.sample.entity

    @property
    def long_run_block(self) -> Array:
        """The R of the levels and the change in y, with the short-run terms partialled out."""
        return self.triangle[len(self.terms) :, len(self.terms) :]

    def short_run(self, level_coefficients: Array) -> dict[str, float]:
        """The short-run coefficients that go with given coefficients on the levels."""
        found = short_run_params(self.triangle, level_coefficients)
        return dict(zip(self.terms, found, strict=True))


def short_run_params(triangles: Array, level_coefficients: Array) -> Array:
    """:meth:`Equation.short_run` as an array, for one equation or a batch with the same terms."""
    count = triangles.shape[-1] - level_coefficients.shape[-1] - 1
    top = triangles[..., :count, :]
    left_over = top[..., -1:] - top[..., count:-1] @ level_coefficients[..., None]
    return np.linalg.solve(top[..., :count], left_over)[..., 0]


def alike(keys: Iterable[Hashable]) -> list[list[int]]:
    """The positions of equal keys, so that entities of one shape can be worked on together."""
    groups: dict[Hashable, list[int]] = {}
    for position, key in enumerate(keys):
        groups.setdefault(key, []).append(position)
    return list(groups.values())


def build_equations(
    panel: pd.DataFrame,
    y: str,
    x: Sequence[str],
    order: Sequence[int] | None,
    max_order: int | None,
    controls: Sequence[str],
    start: object,
) -> list[Equation]:
    """Check the specification and set up every entity's equation."""
    if isinstance(x, str) or isinstance(controls, str) or len(x) == 0:
        raise DebtbookError("x and controls are lists of column names, and x needs one: ['debt'].")
    variables = [y, *x]
    longest = _longest_order(order, max_order, len(variables))
    samples = entity_samples(panel, variables, controls, start)
    equations = _equations(samples, [longest] * len(samples), variables, controls)
    if max_order is None:
        return equations
    orders = _orders_by_bic(equations, max_order, len(controls))
    return _equations(samples, orders, variables, controls)


def _longest_order(order: Sequence[int] | None, max_order: int | None, variables: int) -> Order:
    if max_order is not None:
        if order is not None:
            raise DebtbookError("Give order to fix the lags or max_order to search, not both.")
        checks.whole_number("max_order", max_order, minimum=1)
        return (max_order,) * variables
    order = (1, 1) if order is None else order
    if not isinstance(order, Sequence) or len(order) not in (2, variables):
        raise DebtbookError(
            f"order={order!r} must give the lags of y, then those of all x or of each: (1, 1)."
        )
    checks.whole_number("The order of y", order[0], minimum=1)
    for lags in order[1:]:
        checks.whole_number("The order of x", lags)
    return (*order, *[order[-1]] * (variables - len(order)))


def _equations(
    samples: Sequence[Sample],
    orders: Sequence[Order],
    variables: Sequence[str],
    controls: Sequence[str],
) -> list[Equation]:
    shapes = ((len(one.levels), one.first, at) for one, at in zip(samples, orders, strict=True))
    found: dict[int, Equation] = {}
    for group in alike(shapes):
        built = _of_one_shape([samples[at] for at in group], orders[group[0]], variables, controls)
        found.update(zip(group, built, strict=True))
    return [found[at] for at in range(len(samples))]


def _of_one_shape(
    samples: Sequence[Sample], order: Order, variables: Sequence[str], controls: Sequence[str]
) -> list[Equation]:
    terms = ["constant", *controls]
    for position, (name, lags) in enumerate(zip(variables, order, strict=True)):
        terms += [f"Δ{name}(-{lag})" if lag else f"Δ{name}" for lag in range(position == 0, lags)]
    first = max(samples[0].first, *order)
    nobs = len(samples[0].levels) - first
    need = len(terms) + len(variables) + _SPARE_OBSERVATIONS
    checks.enough_observations(
        max(nobs, 0), need, f"After its lags, ARDL{order} of {samples[0].entity}"
    )

    levels = np.array([sample.levels for sample in samples])
    columns = regression_columns(levels, np.array([one.controls[first:] for one in samples]), order)
    triangles = np.asarray(np.linalg.qr(columns, mode="r"))
    lengths = np.sqrt(np.einsum("nij,nij->nj", triangles, triangles))
    dependent = np.abs(triangles.diagonal(axis1=1, axis2=2)) <= 1e-9 * lengths
    if dependent.any():
        entity, column = np.argwhere(dependent)[0]
        name = [*terms, *variables, f"Δ{variables[0]}"][column]
        raise DebtbookError(
            f"For {samples[entity].entity}, {name!r} is constant or collinear with the other "
            "terms. Leave out that entity or variable, or use fewer lags."
        )
    pairs = zip(samples, triangles, strict=True)
    return [Equation(sample, order, terms, nobs, triangle) for sample, triangle in pairs]


def regression_columns(levels: Array, controls: Array, order: Order) -> Array:
    """An equation's columns, for the last rows of levels (..., T, 1 + k) that have controls."""
    rows, count = controls.shape[-2:]
    first, series = levels.shape[-2] - rows, levels.mT
    changes = series[..., 1:] - series[..., :-1]
    parts = [
        changes[..., position, first - 1 - lag : first - 1 - lag + rows]
        for position, lags in enumerate(order)
        for lag in range(position == 0, lags)
    ]
    parts += [series[..., at, first - (at == 0) :][..., :rows] for at in range(len(order))]
    # Each column is contiguous, which is how a QR reads them.
    columns = np.empty((*levels.shape[:-2], count + len(parts) + 2, rows))
    columns[..., 0, :], columns[..., 1 : 1 + count, :] = 1, controls.mT
    for at, part in enumerate([*parts, changes[..., 0, first - 1 :]], start=1 + count):
        columns[..., at, :] = part
    return columns.mT


def _orders_by_bic(largest: Sequence[Equation], max_order: int, controls: int) -> list[Order]:
    """Compare every combination of orders, on the rows of each entity's largest model."""
    triangles = np.array([equation.triangle for equation in largest])
    nobs = np.array([equation.nobs for equation in largest])[:, None]
    variables, terms = len(largest[0].order), len(largest[0].terms)
    always = [*range(1 + controls), *range(terms, terms + variables)]
    # The differences of y have no current term, so its block is one column shorter.
    blocks = [range(1 + controls, controls + max_order)]
    for _ in range(variables - 1):
        blocks.append(range(blocks[-1].stop, blocks[-1].stop + max_order))

    orders: list[Order] = []
    criteria = []
    # One QR covers all orders of the last variable, because those models are nested.
    for counts in product(*(range(len(block) + 1) for block in blocks[:-1])):
        kept = [i for block, count in zip(blocks, counts, strict=False) for i in block[:count]]
        fitted = np.asarray(
            np.linalg.qr(triangles[..., [*always, *kept, *blocks[-1], -1]], mode="r")
        )
        gains = fitted[:, -max_order - 1 :, -1] ** 2
        ssr = np.cumsum(gains[:, ::-1], axis=1)[:, ::-1]
        criteria.append(nobs * np.log(ssr) + np.log(nobs) * (len(kept) + np.arange(max_order + 1)))
        orders += [(counts[0] + 1, *counts[1:], last) for last in range(max_order + 1)]
    return [orders[best] for best in np.hstack(criteria).argmin(axis=1)]
