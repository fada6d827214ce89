"""The call that has Jupyter Book render a staged folder, in this process."""

import importlib
import io
import os
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

from debtbook.build.console import COLOUR_CODES
from debtbook.errors import DebtbookError

# A setting that tells our own call, on executed chapters, from a user's on the sources.
STAGED = "debtbook_staged"
# Sphinx keeps its state in the modules of docutils.
_ONE_AT_A_TIME = threading.Lock()
_SLOW_TO_IMPORT = (
    "jupyter_book.sphinx",
    "myst_nb.sphinx_ext",
    "sphinx.builders.html",
    "sphinx_book_theme",
    "debtbook.build.sphinx_extension",
)


def get_ready() -> None:
    """Import the renderer, which can be done while the chapters are executed."""
    for module in _SLOW_TO_IMPORT:
        importlib.import_module(module)


@contextmanager
def _alone_and_quiet() -> Iterator[io.StringIO]:
    """Keep what Sphinx says, and keep its deprecations from a caller who makes errors of them."""
    with (
        _ONE_AT_A_TIME,
        warnings.catch_warnings(action="ignore"),
        redirect_stdout(io.StringIO()),
        redirect_stderr(io.StringIO()) as log,
    ):
        yield log


def render(stage: Path) -> Path:
    """Run Jupyter Book, with warnings as errors, and return the site that it made."""
    from jupyter_book.sphinx import build_sphinx

    source, site = stage.resolve(), stage / "_build" / "html"
    settings = {
        "external_toc_path": (source / "_toc.yml").as_posix(),
        "latex_individualpages": False,
        STAGED: True,
    }
    with _alone_and_quiet() as log:
        try:
            failure = build_sphinx(
                source,
                site.resolve(),
                noconfig=True,
                path_config=source / "_config.yml",
                confoverrides=settings,
                warningiserror=True,
                keep_going=True,
                quiet=True,
            )
        except Exception as error:  # Sphinx's own are returned, so this is of the settings
            raise DebtbookError(f"Jupyter Book cannot use _config.yml: {error}") from error
    if isinstance(failure, KeyboardInterrupt):
        raise failure
    if failure:
        said = COLOUR_CODES.sub("", log.getvalue()).replace(f"{source}{os.sep}", "")
        faults = re.findall(r"^.*(?:WARNING|ERROR|CRITICAL|Error).*$", said, re.MULTILINE)
        raise DebtbookError(
            "Jupyter Book could not render the site:\n" + "\n".join(faults or [said])
        )
    return site
