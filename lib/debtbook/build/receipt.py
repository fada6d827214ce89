"""What the last build was made from and what it wrote, so that the same one is not made again."""

import json
from collections.abc import Sequence
from pathlib import Path

from debtbook.build.job import Job, digests
from debtbook.build.output import Output
from debtbook.data.cache import sha256
from debtbook.exhibits.results import write_whole
from debtbook.paths import book_root


class Receipt:
    """For a build of the ``jobs`` into ``output``, from the sources as they are at this moment."""

    def __init__(self, output: Output, jobs: Sequence[Job]) -> None:
        self._output, self._file = output, output.work / "receipt.json"
        root = book_root()
        sources = [root / "_config.yml", root / "_toc.yml"]
        for folder in root / "chapters", root / "data", Path(__file__).parent:
            sources += sorted(path for path in folder.rglob("*") if path.suffix != ".pyc")
        self._inputs = {
            "jobs": {job.name: job.fingerprint() for job in jobs},
            "sources": digests(sources),
        }

    def is_met(self, kind: str) -> bool:
        """Whether the last build was this one, and all that it wrote is still as it was."""
        try:
            last = json.loads(self._file.read_bytes())
            return (last["kind"], last["inputs"]) == (kind, self._inputs) and all(
                sha256((self._output.root / name).read_bytes()) == digest
                for name, digest in last["files"].items()
            )
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return False

    def keep(self, kind: str) -> None:
        """Record a build that has ended well."""
        receipt = {"kind": kind, "inputs": self._inputs, "files": self._output.ledger.written}
        write_whole(self._file, json.dumps(receipt))
