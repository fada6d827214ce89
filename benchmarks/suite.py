"""``make test`` against the first release's, each in a new copy with its own environment."""

import re
import subprocess
import tempfile
import time
from collections.abc import Iterator

from benchmarks.measure import Row

RELEASE = "3f4c3ec"
SHARE = 0.5


def _test(commit: str) -> tuple[float, str]:
    """Seconds by the clock, without installing, and pytest's count of outcomes."""
    with tempfile.TemporaryDirectory() as copy:
        files = subprocess.run(["git", "archive", commit], capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", copy], input=files, check=True)
        subprocess.run(["make", ".venv/dev-installed"], cwd=copy, capture_output=True, check=True)
        start = time.perf_counter()
        said = subprocess.run(["make", "test"], cwd=copy, capture_output=True, text=True).stdout
        seconds = time.perf_counter() - start
    summary = [line for line in said.splitlines() if re.search(r" in [\d.]+s", line)][-1]
    return seconds, ", ".join(re.findall(r"\d+ (?:passed|failed|errors?)", summary))


def suite_rows() -> Iterator[Row]:
    if subprocess.run(["git", "cat-file", "-e", RELEASE], capture_output=True).returncode:
        yield Row(["The tests", f"skipped: this is no clone with commit {RELEASE}", ""])
        return
    before, outcomes = _test(RELEASE)
    yield Row([f"The tests of commit {RELEASE}", f"{before:.0f} s, {outcomes}", ""])
    seconds, outcomes = _test("HEAD")
    found = f"{seconds:.0f} s, {seconds / before:.2g}× as long, {outcomes}"
    passed = seconds <= SHARE * before and re.fullmatch(r"\d+ passed", outcomes) is not None
    yield Row(["The tests, as last committed", found, f"{SHARE:g}×"], passed)
