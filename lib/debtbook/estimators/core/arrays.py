"""The array type of the numerical code, and the memory that it takes."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@cache
def reuse_freed_memory() -> None:
    """Have the allocator keep one batch's memory for the next, which saves up to a third.

    glibc hands memory back to the system beyond twice the largest block yet freed, if that is
    under 32 MB (mallopt(3), M_MMAP_THRESHOLD). This block is never touched, so it costs nothing.
    """
    np.empty(30 * 2**20, dtype=np.uint8)
