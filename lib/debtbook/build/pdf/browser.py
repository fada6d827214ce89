"""A Chromium of this computer's, started without a network."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import Browser, BrowserType, Error, sync_playwright

from debtbook.errors import DebtbookError

VARIABLE = "DEBTBOOK_BROWSER"
_PROGRAMS = ("google-chrome", "chromium", "chromium-browser", "microsoft-edge")
# Earlier versions cannot print page numbers in the margin.
_OLDEST = 131
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
_HOW = (
    f"Install Chromium, Chrome or Edge, version {_OLDEST} or later (on Debian: apt install "
    f"chromium), or run: python -m playwright install chromium. {VARIABLE} may name the program."
)


@contextmanager
def open_browser() -> Iterator[Browser]:
    """The first browser that starts. Its faults become errors of ours."""
    with sync_playwright() as playwright:
        try:
            yield _launch(playwright.chromium)
        except Error as error:
            raise DebtbookError(f"The browser could not print: {_first_line(error)}") from error


def _candidates() -> list[dict[str, Any]]:
    if named := os.environ.get(VARIABLE):
        if not (program := shutil.which(named)):
            raise DebtbookError(f"{VARIABLE} names {named}, which is not a program. {_HOW}")
        return [{"executable_path": program}]
    on_path = [{"executable_path": path} for path in map(shutil.which, _PROGRAMS) if path]
    # Where the makers install theirs on macOS and Windows, and then Playwright's own.
    return [*on_path, {"channel": "chrome"}, {"channel": "msedge"}, {}]


def _launch(chromium: BrowserType) -> Browser:
    # Chromium refuses to run as root in its sandbox.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    faults = []
    for candidate in _candidates():
        program = candidate.get("executable_path")
        try:
            browser = chromium.launch(args=_OFFLINE, chromium_sandbox=not is_root, **candidate)
        except Error as error:
            faults += [f"{program} did not start: {_first_line(error)}"] if program else []
            continue
        if int(browser.version.split(".")[0]) >= _OLDEST:
            return browser
        faults.append(f"{program or 'The browser found'} is version {browser.version}.")
        browser.close()
    raise DebtbookError("\n".join([*faults, f"The PDF needs a browser. {_HOW}"]))


def _first_line(error: Error) -> str:
    return error.message.partition("\n")[0]
