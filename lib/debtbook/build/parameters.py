"""A notebook's parameters, from the words of a command line."""

import ast
from collections.abc import Mapping
from typing import Any

from debtbook.contents import default_parameters
from debtbook.errors import DebtbookError
from debtbook.parameters import like_default


def parse_parameters(chapter: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Give each text the type of the parameter's default. Unknown names are refused."""
    defaults = default_parameters(chapter)
    parsed: dict[str, Any] = {}
    for name, value in given.items():
        if name not in defaults:
            raise DebtbookError(
                f"{chapter} has no parameter {name!r}. Use one of {', '.join(defaults)}."
            )
        is_period = name in ("start", "end")
        parsed[name] = str(value) if is_period else like_default(name, value, defaults[name])
    if parsed.get("draws", 1) < 1 or parsed.get("seed", 0) < 0:
        raise DebtbookError("draws must be 1 or more, and seed 0 or more.")
    return parsed


def with_values(code: str, values: Mapping[str, Any]) -> str:
    """The parameters cell with this run's values, which running it again then cannot undo."""
    lines = code.encode().split(b"\n")
    assignments: list[Any] = ast.parse(code).body
    for line in reversed(assignments):
        if (name := line.targets[0].id) in values:
            old, first, last = line.value, line.value.lineno - 1, line.value.end_lineno - 1
            before, after = lines[first][: old.col_offset], lines[last][old.end_col_offset :]
            lines[first : last + 1] = [before + repr(values[name]).encode() + after]
    # Any chapter takes an update, whether or not its cell names one.
    if "update" in values and "update" not in {line.targets[0].id for line in assignments}:
        lines.append(f"update = {values['update']!r}".encode())
    return b"\n".join(lines).decode()
