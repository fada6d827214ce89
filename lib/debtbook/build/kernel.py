"""One notebook executed by papermill, in a kernel that can be stopped from another thread."""

import logging
import os
import pickle
import sys
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import nbformat
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError

from debtbook import contents
from debtbook.build.console import COLOUR_CODES
from debtbook.build.job import Job
from debtbook.collector import THRESHOLD
from debtbook.errors import DebtbookError
from debtbook.notebook import PREPARED_VARIABLE

if TYPE_CHECKING:
    from papermill import PapermillExecutionError

_REPORT_CELL = "print(page.report().to_json())"
_LAUNCHER = (
    f"import gc; gc.set_threshold({THRESHOLD}); "
    "from ipykernel.kernelapp import launch_new_instance; launch_new_instance()"
)
# Chapters run side by side on small matrices, and sums in one thread always round the same way.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

# papermill logs what our own error then says.
logging.getLogger("papermill").setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class Execution:
    """The outputs of each code cell in turn, and the page's report as JSON."""

    outputs: list[list[dict[str, Any]]]
    report: str


class Kernels:
    """Executes jobs, from any number of threads, until ``stop`` ends them all."""

    def __init__(self) -> None:
        self._managers: list[AsyncKernelManager] = []
        self._stopped = threading.Event()

    def stop(self) -> None:
        self._stopped.set()
        for manager in self._managers:
            if process := getattr(manager.provisioner, "process", None):
                process.kill()

    def execute(self, job: Job, logs: Path, on_cell: Callable[[], None]) -> Execution:
        """Run the job's code cells. A failure names the chapter, the cell and the cause."""
        import papermill  # slow to import, and not needed if every job is known

        notebook = nbformat.v4.new_notebook(
            cells=[*job.code_cells, nbformat.v4.new_code_cell(_REPORT_CELL)],
            metadata=job.notebook.metadata,
        )

        def before_cell(**_: Any) -> None:
            if self._stopped.is_set():
                raise DebtbookError("Stopped.")

        def after_cell(cell: nbformat.NotebookNode, **_: Any) -> None:
            if not _is_injected(cell):
                on_cell()

        with tempfile.TemporaryDirectory(prefix="debtbook-") as folder:
            try:
                executed = papermill.execute_notebook(
                    nbformat.from_dict(notebook),
                    None,
                    parameters=job.parameters,
                    progress_bar=False,
                    request_save_on_cell_execute=False,
                    start_timeout=300,
                    shutdown_kernel="immediate",
                    kernel_manager_class=self._manager_class(job, Path(folder)),
                    on_cell_start=before_cell,
                    on_cell_executed=after_cell,
                )
            except papermill.PapermillExecutionError as error:
                raise DebtbookError(_failure(job, error, logs)) from error
            except DeadKernelError as error:
                raise DebtbookError(
                    f"The kernel of {job.name} died, perhaps for want of memory. Try --quick."
                ) from error
        *cells, last = (cell for cell in executed.cells if not _is_injected(cell))
        report = "".join(out["text"] for out in last.outputs if out.get("name") == "stdout")
        return Execution([cell.outputs for cell in cells], report)

    def _manager_class(self, job: Job, folder: Path) -> type[AsyncKernelManager]:
        prepared = folder / "data.pickle"
        prepared.write_bytes(pickle.dumps(job.dataset))
        # This interpreter, whatever the user has installed under the name "python3". Its parent
        # poller ends the kernel if the build is killed.
        spec = KernelSpec(
            argv=[sys.executable, "-P", "-c", _LAUNCHER, "-f", "{connection_file}",
                  "--HistoryManager.enabled=False", "--log-level=ERROR"],
            env=_ONE_THREAD | {PREPARED_VARIABLE: str(prepared), "IPYTHONDIR": str(folder)},
            language="python",
        )  # fmt: skip
        managers = self._managers

        class Manager(AsyncKernelManager):
            kernel_spec = spec

            def __init__(self, **options: Any) -> None:
                super().__init__(**options, connection_file=str(folder / "kernel.json"))
                if os.name == "posix":
                    # Socket files, unlike ports, cannot be taken by a kernel starting beside us.
                    self.transport, self.ip = "ipc", str(folder / "socket")
                managers.append(self)

        return Manager


def _is_injected(cell: nbformat.NotebookNode) -> bool:
    return "injected-parameters" in cell.metadata.get("tags", [])


def _failure(job: Job, error: "PapermillExecutionError", logs: Path) -> str:
    place = job.name
    sources = [cell.source for cell in job.code_cells]
    if error.source in sources:
        text = contents.notebook_path(job.name).read_text(encoding="utf-8")
        line = text.count("\n", 0, max(text.find(error.source), 0)) + 1
        cell = sources.index(error.source) + 1
        place = f"{job.name}, code cell {cell} (chapters/{job.name}.py, line {line})"
    if error.ename == DebtbookError.__name__:
        return f"{error.evalue}\nStopped in {place}."
    logs.mkdir(parents=True, exist_ok=True)
    log = logs / f"{job.name}.log"
    log.write_text(COLOUR_CODES.sub("", "\n".join(error.traceback)), encoding="utf-8")
    excerpt = "\n".join(f"    {line}" for line in error.source.splitlines()[:4])
    return f"{place} failed:\n{excerpt}\n{error.ename}: {error.evalue}\nThe details are in {log}."
