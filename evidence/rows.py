"""What a study reports.

A module in ``evidence/studies`` defines two functions:

``agreements() -> Iterator[Agreement]``
    Our answers beside a peer's. Cases whose inputs are absent are left out.
``rates(replications: int, seed: int) -> Iterator[Rate]``
    Simulations at the papers' sample sizes. Each design and ``method`` name is fixed, whatever
    the number of replications, so that a short run can be compared with the recorded one.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Agreement:
    """Numbers from one of our estimators and from a peer, on the same input."""

    estimator: str
    peer: str
    case: str
    ours: ArrayLike
    theirs: ArrayLike
    tolerance: float

    @property
    def gap(self) -> float:
        """The largest difference: absolute for numbers up to one, relative above."""
        ours, theirs = np.asarray(self.ours, float), np.asarray(self.theirs, float)
        if ours.shape != theirs.shape:
            raise ValueError(f"{self.case}: shapes {ours.shape} and {theirs.shape} differ")
        return float(np.max(np.abs(ours - theirs) / np.maximum(1, np.abs(theirs))))


@dataclass(frozen=True)
class Rate:
    """How often a test rejected, or an interval covered, in a simulation.

    ``nominal`` is the test's level or the interval's stated coverage. ``note`` explains a rate
    that is far from it because of the method itself.
    """

    method: str
    measure: Literal["size", "power", "coverage"]
    design: str
    nominal: float
    rate: float
    replications: int
    note: str = ""


@dataclass(frozen=True)
class Trial:
    """The usual answer to a question beside the one to use, in one simulation.

    An error rate is how often a 5% test rejects a true null, or a 95% interval misses the truth.
    ``power`` is how often the method to use rejects under the ``alternative``, or how often its
    interval excludes that false value. ``note`` says why a method errs more than 10% of the time.
    """

    question: str
    usual: str
    usual_error: float
    method: str
    error: float
    power: float
    design: str
    alternative: str
    replications: int
    note: str = ""
