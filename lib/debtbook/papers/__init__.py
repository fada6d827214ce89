"""Each paper's workings: the book's ``papers/`` folder, under a name that cannot clash.

``papers/NAME/tables.py`` is ``debtbook.papers.NAME.tables``. A user's own book comes first, and
the papers that came with the package after it.
"""

from collections.abc import Iterator
from pathlib import Path

from debtbook.paths import book_root, packaged_root


def roots() -> list[Path]:
    """The folders that hold papers, in the order in which they are searched."""
    return list(dict.fromkeys(root / "papers" for root in (book_root(), packaged_root())))


class _SearchPath:
    """Looked up at each import, since the variable that names the book may be set late."""

    def __iter__(self) -> Iterator[str]:
        return map(str, roots())


__path__ = _SearchPath()  # type: ignore[assignment]
