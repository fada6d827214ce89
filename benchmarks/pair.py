"""What a benchmark job declares.

A module in ``benchmarks/jobs`` defines ``pairs() -> Iterator[Pair | Skipped]`` and
``scalings() -> Iterator[Scaling]``. Both do their set-up, such as a peer's compilation, before
they yield, so that it is not timed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Timed:
    """An answer with its own time, from a peer that runs in another process."""

    answer: Any
    seconds: float


@dataclass(frozen=True)
class Pair:
    """One job done twice. Both sides return numbers that must agree within ``tolerance``.

    A peer too slow to run whole does the share ``peer_share`` of the job's identical steps; its
    time is scaled up, and the report says so. ``target`` is how many times as fast we mean to be,
    or None where the ratio is only reported.
    """

    job: str
    peer: str
    target: float | None
    ours: Callable[[], ArrayLike]
    theirs: Callable[[], ArrayLike | Timed]
    tolerance: float
    peer_share: float = 1.0


@dataclass(frozen=True)
class Skipped:
    """A job whose peer or input is absent."""

    job: str
    peer: str
    reason: str


@dataclass(frozen=True)
class Scaling:
    """A job whose time and memory are measured at ``run(1)`` and at ``run(10)``.

    ``grows`` is what the factor multiplies, and ``needs`` is the growth in time that the method
    itself needs: 10 if it is linear. ``at_most`` is a target stricter than the usual allowance,
    and with it memory may grow no faster than the problem.
    """

    job: str
    grows: str
    needs: float
    run: Callable[[int], object]
    at_most: float | None = None
