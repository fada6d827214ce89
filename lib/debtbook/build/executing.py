"""Jobs executed side by side, unless their outputs are already known."""

import json
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict
from pathlib import Path

import joblib

from debtbook.build.console import say
from debtbook.build.job import Job
from debtbook.build.kernel import Execution, Kernels
from debtbook.build.progress import bars, following
from debtbook.exhibits.results import write_whole

# Enough to go back and forth between the two sources, quick and in full.
_KEPT_FOR_EACH_NOTEBOOK = 4


def execute_all(
    jobs: Sequence[Job], store: Path, meanwhile: Callable[[], None] = lambda: None
) -> dict[str, Execution]:
    """Each job's outputs, kept in ``store``. The first failure, or Ctrl-C, stops every kernel.

    ``meanwhile`` is called once, if there are kernels to wait for.
    """
    files = {job.name: store / job.name / f"{job.fingerprint()}.json" for job in jobs}
    done = {name: known for name, path in files.items() if (known := _recall(path))}
    for name in done:
        say(f"{name}: unchanged")
    # The longest first, so that no core is left with one at the end.
    waiting = sorted((job for job in jobs if job.name not in done), key=_length, reverse=True)
    if not waiting:
        return done
    kernels, progress = Kernels(), bars()

    def execute(job: Job) -> Execution:
        with following(job, progress) as advance:
            execution = kernels.execute(job, store, advance)
            _remember(files[job.name], execution)
        return execution

    with progress, ThreadPoolExecutor(joblib.cpu_count()) as pool:
        try:
            futures = {pool.submit(execute, job): job.name for job in waiting}
            meanwhile()
            for future in as_completed(futures):
                done[futures[future]] = future.result()
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            kernels.stop()
            raise
    return done


def _length(job: Job) -> int:
    return sum(len(cell.source) for cell in job.code_cells)


def _recall(path: Path) -> Execution | None:
    try:
        execution = Execution(**json.loads(path.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return None
    path.touch()
    return execution


def _remember(path: Path, execution: Execution) -> None:
    write_whole(path, json.dumps(asdict(execution)))
    by_age = sorted(path.parent.glob("*.json"), key=lambda file: file.stat().st_mtime)
    for old in by_age[:-_KEPT_FOR_EACH_NOTEBOOK]:
        old.unlink()
