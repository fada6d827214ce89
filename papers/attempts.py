"""Results that the data may not have allowed."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from debtbook.errors import DebtbookError
from debtbook.exhibits import NotComputed

Key = TypeVar("Key")
Result = TypeVar("Result")


def attempt(estimator: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """The result, or why these data cannot give it."""
    try:
        return estimator(*arguments, **options)
    except DebtbookError as error:
        return NotComputed(str(error))


def computed(results: Mapping[Key, Result | NotComputed]) -> dict[Key, Result]:
    return {key: found for key, found in results.items() if not isinstance(found, NotComputed)}
