"""Countries and counts, as they stand in this chapter's sentences."""

from collections.abc import Iterable


def of_the(some: int, total: int) -> str:
    """``none of the 5``, ``3 of the 5`` or ``all 5``."""
    if some == total:
        return {1: "the one", 2: "both"}.get(total, f"all {total}")
    return f"{some or 'none'} of the {total}"


def span(counts: Iterable[int]) -> str:
    """``runs from 3 to 5``, or ``is always 4``."""
    low, *_, high = sorted(2 * list(counts))
    return f"is always {low}" if low == high else f"runs from {low} to {high}"


def change(before: object, after: object) -> str:
    """``goes from 3 to 5``, or ``stays at 4``."""
    return f"stays at {after}" if before == after else f"goes from {before} to {after}"
