"""``jupyter-book build`` on the book's sources, which must be executed before they are rendered."""

import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn

from debtbook.paths import BOOK_VARIABLE

# Options that ask for something other than the whole book as a site.
_OTHER_BOOKS = ("config", "toc", "custom_builder")


def hand_over(source: Path, site: Path, options: Mapping[str, Any]) -> NoReturn:
    """Run ``debtbook build`` in place of Sphinx, which has written nothing yet, and exit."""
    is_whole_site = (
        options.get("builder") == "html"
        and Path(options["path_source"]).is_dir()
        and not any(options.get(name) for name in _OTHER_BOOKS)
    )
    if not is_whole_site:
        raise SystemExit(
            "Error: This book's chapters must be executed first, so it is built only whole and "
            "as HTML. Use debtbook build for the site, debtbook run for a chapter, or debtbook pdf."
        )
    print("Handing over to debtbook build, which executes the chapters with papermill.", flush=True)
    # In a process of its own, since one Sphinx cannot run inside another.
    command = [sys.executable, "-P", "-m", "debtbook", "build", "--out", str(site.parent)]
    raise SystemExit(subprocess.call(command, env=os.environ | {BOOK_VARIABLE: str(source)}))
