"""Python's collector of cycles, which would take a tenth of a build at its usual pace."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# New objects between collections. Importing, drawing and parsing make millions that all stay.
THRESHOLD = 100_000


@contextmanager
def seldom_collecting() -> Iterator[None]:
    usual = gc.get_threshold()
    gc.set_threshold(THRESHOLD)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
