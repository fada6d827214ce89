"""Each entity's ARDL model in error-correction form, and the choice of its lag orders."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.lags import lag_matrix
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
        top, count = self.triangle[: len(self.terms)], len(self.terms)
        left_over = top[:, -1] - top[:, count:-1] @ level_coefficients
        return dict(zip(self.terms, np.linalg.solve(top[:, :count], left_over), strict=True))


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
    equations = [_equation(sample, longest, variables, controls) for sample in samples]
    if max_order is None:
        return equations
    orders = _orders_by_bic(equations, max_order, len(controls))
    return [
        _equation(sample, chosen, variables, controls)
        for sample, chosen in zip(samples, orders, strict=True)
    ]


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


def _equation(
    sample: Sample, order: Order, variables: Sequence[str], controls: Sequence[str]
) -> Equation:
    terms = ["constant", *controls]
    for position, (name, lags) in enumerate(zip(variables, order, strict=True)):
        terms += [f"Δ{name}(-{lag})" if lag else f"Δ{name}" for lag in range(position == 0, lags)]
    first = max(sample.first, *order)
    nobs = len(sample.levels) - first
    need = len(terms) + len(variables) + _SPARE_OBSERVATIONS
    checks.enough_observations(
        max(nobs, 0), need, f"After its lags, ARDL{order} of {sample.entity}"
    )

    columns = regression_columns(sample.levels, sample.controls[first:], order)
    triangle = np.asarray(np.linalg.qr(columns, mode="r"))
    dependent = np.abs(np.diag(triangle)) <= 1e-9 * np.linalg.norm(columns, axis=0)
    if dependent.any():
        name = [*terms, *variables, f"Δ{variables[0]}"][np.argmax(dependent)]
        raise DebtbookError(
            f"For {sample.entity}, {name!r} is constant or collinear with the other terms. "
            "Leave out that entity or variable, or use fewer lags."
        )
    return Equation(sample, order, terms, nobs, triangle)


def regression_columns(levels: Array, controls: Array, order: Order) -> Array:
    """An equation's columns, for the last rows of levels (..., T, 1 + k) that have controls."""
    first = levels.shape[-2] - len(controls)
    changes = np.diff(levels, axis=-2)
    fixed = np.column_stack([np.ones(len(controls)), controls])
    blocks = [np.broadcast_to(fixed, (*levels.shape[:-2], *fixed.shape))]
    for position, lags in enumerate(order):
        change = changes[..., position, None]
        if position and lags:
            blocks.append(change[..., first - 1 :, :])
        blocks.append(lag_matrix(change, lags - 1, skip=first - 1))
    blocks += [levels[..., first - 1 : -1, :1], levels[..., first:, 1:]]
    return np.concatenate([*blocks, changes[..., first - 1 :, :1]], axis=-1)


def _orders_by_bic(largest: Sequence[Equation], max_order: int, controls: int) -> list[Order]:
    """Compare every combination of orders, on the rows of each entity's largest model."""
    triangles = np.stack([equation.triangle for equation in largest])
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
