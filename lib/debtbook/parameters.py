"""A parameter that arrives as text, given the type of its default."""

import math
from typing import Any

import yaml

from debtbook.errors import DebtbookError

_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def like_default(name: str, value: Any, default: Any) -> Any:
    """The value in the default's type. A list may be written ``DE,FR,IT``."""
    try:
        return _like(value, default)
    except (ValueError, KeyError, TypeError, yaml.YAMLError) as error:
        fix = f"Write it like its default, {_written(default)}."
        raise DebtbookError(f"{name} cannot be {value!r}. {fix}") from error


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
        value = [value] if isinstance(value, int | float) else value  # papermill's list of one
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
