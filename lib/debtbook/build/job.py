"""One notebook to execute, and the fingerprint of all that its outputs depend on."""

import json
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import jupytext
from nbformat import NotebookNode

import debtbook
from debtbook import contents
from debtbook.build.parameters import parse_parameters
from debtbook.data import Dataset, load
from debtbook.data.cache import sha256
from debtbook.data.loading import Paths, as_paths
from debtbook.errors import DebtbookError
from debtbook.exhibits.paper import published_folder
from debtbook.exhibits.report import NEUTRAL_PARAMETERS, PAPER_SOURCES
from debtbook.exhibits.results import recorded_folder
from debtbook.notebook import SAMPLE_PARAMETERS
from debtbook.paths import data_root
from debtbook.workings import files_behind

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


@dataclass(frozen=True, eq=False)
class Job:
    """A notebook, the parameters that are not at their defaults, and its data."""

    name: str
    notebook: NotebookNode
    parameters: dict[str, Any]
    dataset: Dataset | None

    @property
    def code_cells(self) -> list[NotebookNode]:
        return [cell for cell in self.notebook.cells if cell.cell_type == "code"]

    def fingerprint(self) -> str:
        """Changes with the code, workings, parameters, data and library, but not with the prose."""
        parts = [[cell.source for cell in self.code_cells], self.parameters, _library()]
        files = [data_root() / f"{self.name}.csv", data_root() / "series" / f"{self.name}.toml"]
        files += sorted(published_folder(self.name).glob("*"))
        files += files_behind(self.name, "\n".join(cell.source for cell in self.code_cells))
        if (data := self.dataset) is not None:
            parts.append([data.to_csv(), data.source, data.label, data.notes, data.joins.to_csv()])
            if data.laid_over:
                parts.append([data.laid_over.to_csv(), data.origins.to_csv()])
                files.append(data_root() / "providers" / f"{self.name}.toml")
            # A page shows the records of other sources, and a rerun that of its own too.
            is_rerun = not set(self.parameters) <= set(NEUTRAL_PARAMETERS)
            for source in PAPER_SOURCES:
                if is_rerun or source != data.source:
                    files += sorted(recorded_folder(source).glob(f"**/{self.name}.csv"))
                    files += sorted(recorded_folder(source).glob(f"kept/{self.name}/*.csv"))
        parts.append(digests(files))
        return sha256(json.dumps(parts, sort_keys=True).encode())[:32]


def prepare(
    name: str,
    data: str = "bundled",
    quick: bool = False,
    given: Mapping[str, Any] | None = None,
    update: Paths = (),
) -> Job:
    """Check the parameters and read the data, so that their faults show before a kernel starts."""
    defaults = contents.default_parameters(name)
    values: dict[str, Any] = {"data": data, "quick": quick}
    given = dict(given or {})
    updates = as_paths(given.pop("update", None)) + as_paths(update)
    if updates and "data" not in defaults:
        raise DebtbookError(f"{name} reads no data, so it takes no update.")
    values |= parse_parameters(name, given)
    scope = {key: values[key] for key in SAMPLE_PARAMETERS if key in values}
    dataset = load(name, values["data"], update=updates, **scope) if "data" in defaults else None
    if dataset is not None:
        if dataset.source not in PAPER_SOURCES:
            values = {"end": "last"} | values  # who brings other data wants all of them used
        is_ours = dataset.base in PAPER_SOURCES
        values["data"] = dataset.base if is_ours else _in_full(dataset.saved_at or values["data"])
    changed = {key: value for key, value in values.items() if defaults.get(key, value) != value}
    if updates:
        changed["update"] = list(map(_in_full, updates))
    return Job(name, read_notebook(name), changed, dataset)


def _in_full(path: str | Path) -> str:
    """A path with which the notebook runs again from any folder."""
    return str(Path(path).expanduser().resolve())


def read_notebook(name: str) -> NotebookNode:
    """A jupytext file as a notebook for the kernel of this environment."""
    try:
        notebook = jupytext.read(contents.notebook_path(name), fmt="py:percent")
    except (OSError, ValueError) as error:
        raise DebtbookError(f"chapters/{name}.py cannot be read: {error}") from error
    notebook.metadata = NotebookNode(kernelspec=NotebookNode(_KERNEL))
    return notebook


def digests(paths: Iterable[Path]) -> list[list[str]]:
    """The name and hash of each file among the paths, in the form that JSON gives back."""
    files = (path for path in paths if path.is_file())
    return [[path.name, sha256(path.read_bytes())] for path in files]


@cache
def _packages() -> list[str]:
    """Installed packages by name and version, read from the names of their folders."""
    folders = {Path(str(dist.locate_file(""))) for dist in metadata.distributions(name="numpy")}
    return sorted(path.name for folder in folders for path in folder.glob("*.dist-info"))


def _library() -> list[Any]:
    package = Path(debtbook.__file__).parent
    # The kernel runs nothing from these, and a wheel's copy of the book is hashed by chapter.
    unused = {"book", "build", "cli.py"}
    files = [
        path
        for path in sorted(package.rglob("*"))
        if path.relative_to(package).parts[0] not in unused and "__pycache__" not in path.parts
    ]
    return [sys.version, _packages(), digests(files)]
