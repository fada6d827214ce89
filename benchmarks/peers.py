"""Peers from PyPI, which live in an environment of their own and run in another process."""

import json
import os
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from textwrap import indent

from numpy.typing import ArrayLike

from benchmarks.pair import Pair, Skipped, Timed

VARIABLE = "DEBTBOOK_PEERS_PYTHON"

# The best of many calls, as on our side, since the first in a process is slow.
_TSECON = """
import json, os, sys, time, timeit
os.environ["RAYON_NUM_THREADS"] = "1"
import numpy as np, tsecon
values = json.load(sys.stdin)
{set_up}
def job():
{body}
seconds = min(timeit.repeat(job, timer=time.process_time, number=1, repeat=20))
print(json.dumps([np.ravel(job()).tolist(), seconds]))
"""


def _python() -> str:
    return os.environ.get(VARIABLE, ".venv-peers/bin/python")


def installed(module: str) -> bool:
    """Whether the peers' environment has the module."""
    probe = f"import importlib.util, sys; sys.exit(not importlib.util.find_spec({module!r}))"
    return Path(_python()).exists() and not subprocess.run([_python(), "-c", probe]).returncode


def run(script: str, stdin: str = "") -> Timed:
    """Run a script whose last line of output is the JSON ``[answer, CPU seconds]``."""
    command = [_python(), "-c", script]
    finished = subprocess.run(command, input=stdin, capture_output=True, text=True, check=True)
    return Timed(*json.loads(finished.stdout.splitlines()[-1]))


def against_tsecon(
    job: str,
    ours: Callable[[], ArrayLike],
    body: str,
    values: object,
    *,
    tolerance: float,
    set_up: str = "values = np.array(values)",
    target: float | None = None,
    peer_share: float = 1,
) -> Pair | Skipped:
    """``body`` is that of tsecon's job. It reads ``values``, or what the untimed set-up makes."""
    if not installed("tsecon"):
        return Skipped(job, "tsecon", "tsecon is not installed among the peers")
    script = _TSECON.format(set_up=set_up, body=indent(body, "    "))
    theirs = partial(run, script, json.dumps(values))
    return Pair(job, "tsecon", target, ours, theirs, tolerance, peer_share)
