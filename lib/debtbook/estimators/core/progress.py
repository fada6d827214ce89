"""A bar for a simulation that keeps someone waiting."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

Batch = TypeVar("Batch")

# Seconds before a bar appears.
PATIENCE = 3.0


def with_progress(
    batches: Iterable[Batch], sizes: Sequence[int], draw: Callable[..., Any]
) -> Iterator[Batch]:
    """Pass the batches on, and count their draws in a terminal or notebook once they are slow."""
    began, done, bar = time.monotonic(), 0, None
    try:
        for batch, size in zip(batches, sizes, strict=True):
            done += size
            if bar is not None:
                bar.update(size)
            elif time.monotonic() - began >= PATIENCE and done < sum(sizes) and _is_watched():
                from tqdm import tqdm

                label = _subject(draw)
                bar = tqdm(desc=label, total=sum(sizes), initial=done, unit=" draws", leave=False)
            yield batch
    finally:
        if bar is not None:
            bar.close()


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _subject(draw: Callable[..., Any]) -> str:
    """The estimator's family and module, such as "cointegration, shock bootstrap"."""
    module = getattr(getattr(draw, "func", draw), "__module__", None) or ""
    ours = module.partition("debtbook.estimators.")[2]
    return ours.replace(".", ", ").replace("_", " ") or "simulation"
