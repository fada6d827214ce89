"""Results that the data may not have allowed."""

from collections.abc import Mapping
from typing import TypeVar

from debtbook.exhibits import NotComputed

Key = TypeVar("Key")
Result = TypeVar("Result")


def computed(results: Mapping[Key, Result | NotComputed]) -> dict[Key, Result]:
    return {key: found for key, found in results.items() if not isinstance(found, NotComputed)}
