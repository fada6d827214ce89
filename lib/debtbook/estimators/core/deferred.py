"""Fields of a result that are worked out when they are first read.

Labelling a small fit costs more than fitting it, and a loop over fits reads few of its labels.
"""

from functools import partial
from typing import Any


class Later(partial[Any]):
    """A call that stands in for its value in a field of a :class:`Deferring` result."""


class Deferring:
    """Reading a field that holds a :class:`Later` makes the call, once, and gives its value."""

    def __getattribute__(self, name: str) -> Any:
        value = object.__getattribute__(self, name)
        if type(value) is Later:
            value = vars(self)[name] = value()
        return value
