"""The linear maps that remove fixed effects from a panel whose rows are sorted by entity."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from debtbook.estimators.core.arrays import Array

TRANSFORMS = ("within", "forward", "drop last")


@dataclass(frozen=True, eq=False)
class Deviations:
    """A map D applied to (rows, columns) arrays. ``sizes`` counts each entity's rows.

    ``"within"`` subtracts the entity's mean, ``"drop last"`` then drops its last row, and
    ``"forward"`` subtracts the mean of its later rows and rescales.
    """

    sizes: Array
    kind: str

    @cached_property
    def starts(self) -> Array:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def later(self) -> Array:
        """How many rows of the same entity follow each row."""
        return self.spread(self.starts + self.sizes) - 1 - np.arange(self.sizes.sum())

    @cached_property
    def kept(self) -> Array:
        """Which rows have a counterpart after the map."""
        return (self.later > 0) | (self.kind == "within")

    @property
    def df(self) -> int:
        """Observations less fixed effects."""
        return int(self.sizes.sum() - len(self.sizes))

    def spread(self, by_entity: Array) -> Array:
        return np.repeat(by_entity, self.sizes, axis=0)

    def demean(self, values: Array) -> Array:
        return values - self.spread(np.add.reduceat(values, self.starts) / self.sizes[:, None])

    def running_sum(self, values: Array) -> Array:
        """Cumulative sums that restart with each entity."""
        sums = np.cumsum(values, axis=0)
        return sums - self.spread(sums[self.starts] - values[self.starts])

    def apply(self, values: Array) -> Array:
        """D times ``values``."""
        centred = self.demean(values)
        if self.kind != "forward":
            return centred if self.kind == "within" else centred[self.kept]
        later = self.later[self.kept, None]
        # Centred rows sum to zero, so the later ones sum to minus the running sum.
        gaps = centred[self.kept] + self.running_sum(centred)[self.kept] / later
        return np.sqrt(later / (later + 1)) * gaps

    def sum_of_squares(self, values: Array) -> Array:
        """That of each column of D times ``values``. Forward deviations keep that within."""
        mapped = self.apply(values) if self.kind == "drop last" else self.demean(values)
        return np.einsum("nb,nb->b", mapped, mapped)

    def adjoint(self, values: Array) -> Array:
        """D' times ``values``, which has a row for each row of the panel."""
        if self.kind == "within":
            return self.demean(values)
        full = np.zeros((len(self.kept), values.shape[1]))
        full[self.kept] = values
        if self.kind == "drop last":
            return self.demean(full)
        later = self.later[:, None]
        full *= np.sqrt(later / (later + 1))
        shares = full / np.maximum(later, 1)
        return full - (self.running_sum(shares) - shares)

    def gram_steps(self, columns: Array, key: Array) -> Array:
        """What each row adds to (D S)'(D S) as the rows of S are switched on in order of ``key``.

        Within and forward deviations share D'D, so their steps are the same.
        """
        order = np.lexsort((key, self.spread(self.starts)))
        rows, sizes = columns[order], self.spread(self.sizes)[:, None]
        steps = _outer(rows) - self._square_steps(rows / np.sqrt(sizes))
        if self.kind == "drop last":
            steps -= self._square_steps(rows * ((self.later[order, None] == 0) - 1 / sizes))
        return steps[np.argsort(order)]

    def _square_steps(self, rows: Array) -> Array:
        sums = self.running_sum(rows)
        return _outer(sums) - _outer(sums - rows)


class Unchanged:
    """The identity, for columns whose fixed effects are already gone."""

    def apply(self, values: Array) -> Array:
        return values

    def adjoint(self, values: Array) -> Array:
        return values

    def gram_steps(self, columns: Array, key: Array) -> Array:
        return _outer(columns)


def _outer(rows: Array) -> Array:
    return rows[:, :, None] * rows[:, None, :]
