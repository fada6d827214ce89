"""What the book holds: its pages, in the order of ``_toc.yml``, and their parameters."""

import ast
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from debtbook.errors import DebtbookError
from debtbook.paths import book_root, data_root

_PARAMETERS_CELL = re.compile(r'^# %%[^\n]*"parameters"[^\n]*\n(.*?)(?=^# %%|\Z)', re.M | re.S)


def page_names() -> list[str]:
    """Every page, by its file's name without the ending."""
    return list(_pages_in((book_root() / "_toc.yml").read_text(encoding="utf-8")))


@cache
def _pages_in(toc: str) -> tuple[str, ...]:
    def walk(entry: Any) -> Iterator[str]:
        if isinstance(entry, list):
            for item in entry:
                yield from walk(item)
        elif isinstance(entry, dict):
            for key, value in entry.items():
                yield from [Path(value).stem] if key in ("root", "file") else walk(value)

    return tuple(walk(yaml.safe_load(toc)))


def notebook_path(name: str) -> Path:
    return book_root() / "chapters" / f"{name}.py"


def notebook_names() -> list[str]:
    """The pages that are executed."""
    return [name for name in page_names() if notebook_path(name).is_file()]


def chapter_names() -> list[str]:
    """The notebooks that replicate a paper."""
    return [name for name in notebook_names() if (data_root() / f"{name}.csv").is_file()]


def known_chapter(name: str) -> str:
    """Refuse a name that is not a chapter's."""
    return _known(name, chapter_names())


def known_notebook(name: str) -> str:
    """Refuse a name that is neither a chapter's nor that of another executed page."""
    return _known(name, notebook_names())


def _known(name: str, names: list[str]) -> str:
    if name not in names:
        raise DebtbookError(f"There is no chapter {name!r}. Use one of {', '.join(names)}.")
    return name


def default_parameters(name: str) -> dict[str, Any]:
    """The assignments of a notebook's parameters cell, which must be literals."""
    cell = _PARAMETERS_CELL.search(notebook_path(name).read_text(encoding="utf-8"))
    fix = 'Give it a cell tagged "parameters" with only lines such as end = "2002Q4".'
    if cell is None:
        raise DebtbookError(f"chapters/{name}.py has no parameters. {fix}")
    try:
        lines: list[Any] = ast.parse(cell[1]).body
        return {line.targets[0].id: ast.literal_eval(line.value) for line in lines}
    except (AttributeError, SyntaxError, ValueError) as error:
        raise DebtbookError(
            f"The parameters of chapters/{name}.py cannot be read. {fix}"
        ) from error
