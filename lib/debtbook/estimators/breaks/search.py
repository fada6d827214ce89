"""The search for break dates, on one series or on a batch of simulated ones."""

from dataclasses import dataclass

import numpy as np

from debtbook.estimators.breaks.lm_regression import Regressions, lm_regressions
from debtbook.estimators.core.arrays import Array

# Numbers in one block of candidates: enough to hide Python's overhead, and memory stays flat.
BLOCK = 120_000


@dataclass(frozen=True, eq=False)
class Search:
    """What is searched, and how the winner is picked."""

    periods: int
    sets: Array
    model: str
    lag_choices: range
    select: str

    def run(self, changes: Array) -> Regressions:
        """Every candidate's regression, for each row of first differences."""
        shape = len(changes), len(self.sets)
        found = Regressions(np.empty(shape), np.empty(shape), np.empty(shape, dtype=int))
        room = max(1, BLOCK // (self.periods + (self.lag_choices[-1] + 2) ** 2))
        rows = min(len(changes), room)
        width = room // rows
        for top in range(0, shape[0], rows):
            for left in range(0, shape[1], width):
                at = np.s_[top : top + rows, left : left + width]
                part = lm_regressions(
                    changes[at[0]], self.sets[at[1]], self.model, self.lag_choices
                )
                found.stat[at], found.fit[at], found.lags[at] = part.stat, part.fit, part.lags
        return found

    def winners(self, found: Regressions) -> Array:
        """The chosen candidate of each series."""
        loss = found.stat if self.select == "stat" else -found.fit
        return np.asarray(np.where(np.isnan(loss), np.inf, loss).argmin(axis=1))

    def chosen_fit(self, changes: Array) -> Array:
        """The adjusted R-squared of each series' chosen regression."""
        found = self.run(changes)
        return found.fit[np.arange(len(changes)), self.winners(found)]

    def null_statistics(self, rng: np.random.Generator, size: int) -> Array:
        """The statistic of the whole search on Gaussian random walks without breaks."""
        found = self.run(rng.standard_normal((size, self.periods - 1)))
        return found.stat[np.arange(size), self.winners(found)]
