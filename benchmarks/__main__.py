"""``python -m benchmarks [NAME ...]`` prints Markdown tables, and fails if a target is missed."""

import argparse
import importlib
import pkgutil
import sys
from collections.abc import Iterable, Iterator
from types import ModuleType

from benchmarks import jobs
from benchmarks.book import book_rows, rerun_rows
from benchmarks.measure import Row, grow, race
from benchmarks.pair import Skipped
from benchmarks.suite import suite_rows

# Whole commands, timed by the clock.
COMMANDS = {"reruns": rerun_rows, "book": book_rows, "tests": suite_rows}


def _pair_rows(modules: list[ModuleType]) -> Iterator[Row]:
    for pair in (pair for module in modules for pair in module.pairs()):
        if isinstance(pair, Skipped):
            yield Row([pair.job, pair.peer, "", "", f"skipped: {pair.reason}", ""])
        else:
            yield race(pair)


def _print_table(headings: list[str], rows: Iterable[Row]) -> int:
    """Print each row as it is measured, and return how many miss their target."""
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}", flush=True)
    missed = 0
    for row in rows:
        missed += not row.passed
        print(f"| {' | '.join(row.cells)}{'' if row.passed else ' **missed**'} |", flush=True)
    return missed


def main() -> None:
    known = [*(module.name for module in pkgutil.iter_modules(jobs.__path__)), *COMMANDS]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(known)}")
    wanted = parser.parse_args().names or known
    if unknown := set(wanted) - set(known):
        sys.exit(f"There is no benchmark {unknown.pop()!r}. Use {', '.join(known)}.")

    missed = 0
    names = (f"{jobs.__name__}.{name}" for name in wanted if name not in COMMANDS)
    modules = list(map(importlib.import_module, names))
    if modules:
        headings = ["Job", "Peer", "Ours", "Theirs", "Ratio", "At least"]
        missed += _print_table(headings, _pair_rows(modules))
        headings = ["Job", "Ten times the", "Time", "At most", "Peak memory"]
        missed += _print_table(headings, (grow(job) for m in modules for job in m.scalings()))
    if commands := [COMMANDS[name] for name in wanted if name in COMMANDS]:
        rows = (row for command in commands for row in command())
        missed += _print_table(["Command", "Found", "At most"], rows)
    sys.exit(f"\nTargets missed: {missed}." if missed else 0)


if __name__ == "__main__":
    main()
