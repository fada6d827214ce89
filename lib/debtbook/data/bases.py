"""Volumes and indices, whose level depends on a base year that a file need not state."""

from collections import Counter
from collections.abc import Iterator
from statistics import median

import numpy as np

from debtbook.data.observations import Observations, Track
from debtbook.data.periods import PER_YEAR
from debtbook.data.series import Declaration, Series
from debtbook.data.words import listed
from debtbook.errors import DebtbookError

REVISION = 0.0101  # a level that moves by more than 1% is taken to be on another base
SAME = 0.002  # room for a copy's rounding
WIDEST_DRIFT = 1.5  # two vintages of one volume drift apart by less than this


def factor_between(newer: Track, older: Track) -> float:
    """The newer base over the older, or 1 if the two differ by no more than a revision.

    Where older values will stay in front, they meet the newer in the first year that both have.
    """
    common = sorted(newer.values.keys() & older.values.keys())
    where = newer.values[min(newer.values)].where
    if not any(older.values[period].value for period in common):
        raise DebtbookError(
            f"{where}: {newer} has no period in common with the data that it updates "
            f"({min(older.values)} to {max(older.values)}), so it cannot be put on their base "
            "year. Supply it with at least a year that both have."
        )
    new, old = (np.array([t.values[period].value for period in common]) for t in (newer, older))
    if min(found.value for found in older.values.values()) <= 0:
        # Ratios of a series that crosses zero are wild, so its sizes are compared.
        factor = float(np.abs(new).sum() / np.abs(old).sum())
    else:
        low, high = np.quantile(new / old, [0.1, 0.9])
        if not 0 < high < WIDEST_DRIFT * low:
            raise DebtbookError(
                f"{where}: {newer} runs from {low:.3g} to {high:.3g} times the values that it "
                "updates, so no change of base year links the two. Check that it is the same "
                "series, and not at current prices, a growth rate or a logarithm."
            )
        follows = min(older.values) < common[0] and max(newer.values) >= max(older.values)
        factor = float(np.median((new / old)[: PER_YEAR[common[0].frequency] if follows else None]))
    return factor if factor and abs(factor - 1) > REVISION else 1.0


def sharing_a_base(declaration: Declaration) -> list[Series]:
    """Volumes in one unit, which a chapter may add up, and the indices that may deflate others."""
    every = declaration.series.values()
    units = Counter(series.unit for series in every if series.basis == "volume")
    volumes = [series for series in every if units[series.unit] > 1]
    return volumes and volumes + [series for series in every if series.basis == "index"]


def mixed_bases(
    observations: Observations, declaration: Declaration, bundled: Observations
) -> Iterator[str]:
    """Warnings where a user's data join the bundled values to others on another base."""
    together = {series.name for series in sharing_a_base(declaration)}
    kept: dict[str, list[str]] = {}
    moved: dict[str, list[str]] = {}
    for series in filter(lambda one: one.basis, declaration.series.values()):
        known = bundled.of(series.name)
        for code, track in observations.of(series.name).items():
            old = known[code].values if code in known else {}
            periods = [p for p in sorted(track.values) if p in old and old[p].value > 0]
            ratios = [track.values[p].value / old[p].value for p in periods]
            same = next((n for n, x in enumerate(ratios) if abs(x - 1) > SAME), len(ratios))
            rest = ratios[same:]
            if same >= 8 and rest and (min(rest) > 1 + REVISION or max(rest) < 1 - REVISION):
                yield (
                    f"{track.values[periods[same]].where}: {track} has the bundled values until "
                    f"{periods[same - 1]}, and then {median(rest):.4g} times them. If the base "
                    "year changes there, pass the newer part with --update, which rebases it."
                )
            elif series.name in together and ratios:
                if not rest:
                    kept.setdefault(code, []).append(series.name)
                elif abs(median(ratios) - 1) > REVISION:
                    moved.setdefault(code, []).append(f"{series.name} {median(ratios):.4g} times")
    for code in sorted(kept.keys() & moved.keys()):
        yield (
            f"The base years seem to differ: the data have the bundled {listed(kept[code])}, but "
            f"{listed(moved[code])} the bundled values. Results that add or divide them are "
            "wrong. Take all from one release, or pass the newer with --update, which rebases it."
        )
