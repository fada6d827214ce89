"""A notebook's parameters, from the words of a command line."""

import ast
import math
from collections.abc import Mapping
from typing import Any

import yaml

from debtbook.contents import default_parameters
from debtbook.errors import DebtbookError

_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def parse_parameters(chapter: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Give each text the type of the parameter's default. Unknown names are refused."""
    defaults = default_parameters(chapter)
    parsed: dict[str, Any] = {}
    for name, value in given.items():
        if name not in defaults:
            raise DebtbookError(
                f"{chapter} has no parameter {name!r}. Use one of {', '.join(defaults)}."
            )
        try:
            is_period = name in ("start", "end")
            parsed[name] = str(value) if is_period else _like(value, defaults[name])
        except (ValueError, KeyError, TypeError, yaml.YAMLError) as error:
            fix = f"Write it like its default, {_written(defaults[name])}."
            raise DebtbookError(f"{name} cannot be {value!r}. {fix}") from error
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
    return b"\n".join(lines).decode()


def _like(value: Any, default: Any) -> Any:
    if isinstance(value, str) and isinstance(default, list | tuple | dict):
        brackets = "{}" if isinstance(default, dict) else "[]"
        text = value if value.lstrip()[:1] == brackets[0] else value.join(brackets)
        # The base loader keeps every word as text; the others would read Norway as False.
        value = yaml.load(text, Loader=yaml.BaseLoader)
    if isinstance(default, dict):
        if "" in dict(value).values():
            raise ValueError("a key has no value")
        example = next(iter(default.values()), None)
        return {key: _like(item, default.get(key, example)) for key, item in dict(value).items()}
    if isinstance(default, list | tuple):
        return [_like(item, default[0] if default else None) for item in value]
    if isinstance(value, list | dict) and default is not None:
        raise ValueError(value)
    return _scalar(value, default) if isinstance(value, str) else value


def _scalar(text: str, default: Any) -> Any:
    if isinstance(default, bool):
        return _BOOLEANS[text.lower()]
    if default is None:
        for example in (0, 0.0):
            try:
                return _scalar(text, example)
            except ValueError:
                continue
        return None if text.lower() == "none" else text
    value = type(default)(text)
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(text)
    return value


def _written(default: Any) -> str:
    if isinstance(default, dict):
        return str(yaml.safe_dump(default, default_flow_style=True, width=999)).strip()
    return ",".join(map(str, default)) if isinstance(default, list | tuple) else str(default)
