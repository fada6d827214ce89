"""Where the book's own files and the user's cache live."""

import os
from functools import cache
from pathlib import Path

import platformdirs

from debtbook.errors import DebtbookError

BOOK_VARIABLE = "DEBTBOOK_BOOK"
CACHE_VARIABLE = "DEBTBOOK_CACHE"


def book_root() -> Path:
    """The folder with ``_toc.yml``, ``chapters/`` and ``data/``.

    It is ``$DEBTBOOK_BOOK`` if that is set, else the book that came with the package.
    """
    if named := os.environ.get(BOOK_VARIABLE):
        root = Path(named).resolve()
        if not (root / "_toc.yml").is_file():
            raise DebtbookError(
                f"{BOOK_VARIABLE} names {named}, which has no _toc.yml. "
                "Point it at a copy of the book, or unset it."
            )
        return root
    return packaged_root()


@cache
def packaged_root() -> Path:
    """The copy of the book inside an installed wheel, else the checkout that holds this file."""
    package = Path(__file__).resolve().parent
    return package / "book" if (package / "book" / "_toc.yml").is_file() else package.parents[1]


def data_root() -> Path:
    """The book's ``data/`` folder."""
    return book_root() / "data"


def cache_root() -> Path:
    """Where downloads are kept: ``$DEBTBOOK_CACHE``, else the platform's cache folder."""
    named = os.environ.get(CACHE_VARIABLE)
    return Path(named).resolve() if named else platformdirs.user_cache_path("debtbook")
