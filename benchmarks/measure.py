"""Timing a pair, and a job at two sizes. Each function returns a row of the report."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.pair import Pair, Scaling, Timed

REPEATS = 20
# A job is not repeated once it has taken this many seconds in all.
PATIENCE = 4.0


@dataclass(frozen=True)
class Row:
    """The cells of one line of the report, and whether it meets its target."""

    cells: list[str]
    passed: bool = True


def _fastest(job: Callable[[], object]) -> Timed:
    """The least CPU time of several runs, since other load only ever adds to it."""
    runs: list[Timed] = []
    began = time.perf_counter()
    while len(runs) < REPEATS and time.perf_counter() - began < PATIENCE:
        start = time.process_time()
        answer = job()
        seconds = time.process_time() - start
        runs.append(answer if isinstance(answer, Timed) else Timed(answer, seconds))
    return min(runs, key=lambda run: run.seconds)


def _peak_megabytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def race(pair: Pair) -> Row:
    """Both sides of a pair. A ratio counts only if the answers agree."""
    ours, theirs = _fastest(pair.ours), _fastest(pair.theirs)
    mine, other = (np.atleast_1d(np.asarray(run.answer, float)) for run in (ours, theirs))
    agree = mine.shape == other.shape and np.allclose(mine, other, pair.tolerance, pair.tolerance)
    peer_seconds = theirs.seconds / pair.peer_share
    ratio = peer_seconds / ours.seconds
    scaled = f" (from {pair.peer_share:.1%} of it)" if pair.peer_share < 1 else ""
    times = [f"{ours.seconds:.3g} s", f"{peer_seconds:.3g} s{scaled}"]
    outcome = f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.2g}×"
    target = f"{pair.target:g}×" if pair.target else ""
    cells = [pair.job, pair.peer, *times, outcome if agree else "answers differ", target]
    return Row(cells, agree and ratio >= (pair.target or 0))


def grow(scaling: Scaling) -> Row:
    """A job at its own size and at ten times that."""
    small, large = (lambda: scaling.run(1)), (lambda: scaling.run(10))
    growth = _fastest(large).seconds / _fastest(small).seconds
    before, after = _peak_megabytes(small), _peak_megabytes(large)
    # Larger arrays leave the processor's cache, which costs up to about half as much again.
    limit = scaling.at_most or 1.5 * scaling.needs
    # One number for each draw may be kept, for the p-value.
    flat = scaling.grows != "draws" or after <= 1.25 * before + 2
    in_proportion = scaling.at_most is None or after <= 10 * before
    memory = f"{before:.1f} to {after:.1f} MB"
    cells = [scaling.job, scaling.grows, f"{growth:.1f}×", f"{limit:g}×", memory]
    return Row(cells, growth <= limit and flat and in_proportion)
