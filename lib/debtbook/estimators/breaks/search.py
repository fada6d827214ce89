"""The search for break dates, on one series or on a batch of simulated ones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from debtbook.estimators.breaks.lm_regression import Regressions, lm_regressions
from debtbook.estimators.breaks.walks import unlagged_regressions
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

    def run(self, changes: Array, *, simulated: bool = False) -> Regressions:
        """Every candidate's regression, for each row of first differences.

        ``simulated`` says that the changes are standard normal, which may allow a closed form.
        """
        if simulated and self.model == "trend" and self.lag_choices == range(1):
            return self._in_blocks(unlagged_regressions, changes, self.sets.shape[1] + 1)
        regress = partial(lm_regressions, model=self.model, lag_choices=self.lag_choices)
        return self._in_blocks(regress, changes, self.periods + (self.lag_choices[-1] + 2) ** 2)

    def _in_blocks(
        self, regress: Callable[[Array, Array], Regressions], changes: Array, numbers_each: int
    ) -> Regressions:
        shape = len(changes), len(self.sets)
        found = Regressions(np.empty(shape), np.empty(shape), np.empty(shape, dtype=int))
        room = max(1, BLOCK // numbers_each)
        # Whole searches go together where they fit, so that what a series needs is done once.
        width = min(shape[1], room)
        rows = room // width
        for top in range(0, shape[0], rows):
            for left in range(0, shape[1], width):
                at = np.s_[top : top + rows, left : left + width]
                part = regress(changes[at[0]], self.sets[at[1]])
                found.stat[at], found.fit[at], found.lags[at] = part.stat, part.fit, part.lags
        return found

    def winners(self, found: Regressions) -> Array:
        """The chosen candidate of each series."""
        loss = found.stat if self.select == "stat" else -found.fit
        return np.asarray(np.where(np.isnan(loss), np.inf, loss).argmin(axis=1))

    def chosen_fit(self, changes: Array, *, simulated: bool = False) -> Array:
        """The adjusted R-squared of each series' chosen regression."""
        found = self.run(changes, simulated=simulated)
        return found.fit[np.arange(len(changes)), self.winners(found)]

    def null_statistics(self, rng: np.random.Generator, size: int) -> Array:
        """The statistic of the whole search on Gaussian random walks without breaks."""
        found = self.run(rng.standard_normal((size, self.periods - 1)), simulated=True)
        return found.stat[np.arange(size), self.winners(found)]
