"""Which files in an output folder are as debtbook wrote them. No other is replaced or deleted."""

import filecmp
import json
import os
import shutil
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path

from debtbook.build.console import warn
from debtbook.data.cache import sha256
from debtbook.exhibits.results import write_whole

ASIDE = "yours"


class Ledger:
    """The hashes of what was written under ``root``, kept in ``file``."""

    def __init__(self, root: Path, file: Path) -> None:
        self._root, self._file = root, file
        self._set_aside: list[Path] = []
        # This build's files, by name, with their hashes.
        self.written: dict[str, str] = {}
        try:
            self._hashes: dict[str, list[str]] = dict(json.loads(file.read_bytes()))
        except (OSError, ValueError, TypeError):
            self._hashes = {}

    def is_ours(self, path: Path) -> bool:
        """Whether debtbook wrote this file, and nobody has changed it since."""
        known = self._hashes.get(self._name(path))
        return bool(known and _is_plain_file(path) and sha256(path.read_bytes()) in known)

    def is_free(self, path: Path, new: Path) -> bool:
        """Whether putting the file ``new`` at a path would lose nothing of the user's."""
        if not os.path.lexists(path) or self.is_ours(path):
            return True
        return _is_plain_file(path) and new.is_file() and filecmp.cmp(path, new, shallow=False)

    def announce(self, files: Mapping[Path, Path]) -> None:
        """Record files, by where they will go, before they do: a build may end in between."""
        for path, new in files.items():
            present = [sha256(path.read_bytes())] if self.is_ours(path) else []
            name = self._name(path)
            self.written[name] = sha256(new.read_bytes())
            self._hashes[name] = sorted({*present, self.written[name]})
        write_whole(self._file, json.dumps(self._hashes))

    def put(self, files: Mapping[Path, Path]) -> None:
        """Move each new file to its place. A user's file there is set aside."""
        for path, new in files.items():
            if not self.is_free(path, new):
                self.set_aside(path)
        self.announce(files)
        for path, new in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(new, path)

    def put_beside(self, path: Path, new: Path) -> None:
        """Leave a user's file where it is, since it may be open, and give ours another name."""
        free = next(name for name in _numbered(path) if self.is_free(name, new))
        self.put({free: new})
        if free != path:
            warn(f"{path} is not as debtbook wrote it, so it is kept. This run's is {free.name}.")

    def remove(self, path: Path) -> None:
        """Clear away an outdated file."""
        if self.is_ours(path):
            path.unlink()
        else:
            self.set_aside(path)

    def set_aside(self, path: Path) -> None:
        """Move a user's file to the same place under the folder ``yours``."""
        names = _numbered(self._root / ASIDE / self._name(path))
        target = next(name for name in names if not os.path.lexists(name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(path, target)
        self._set_aside.append(target)

    def report(self) -> None:
        """Say what was set aside."""
        if moved := self._set_aside:
            more = f" and {len(moved) - 3} more" if len(moved) > 3 else ""
            names = ", ".join(map(str, moved[:3])) + more
            warn(f"Files in the way that were not as debtbook wrote them are kept as {names}.")

    def _name(self, path: Path) -> str:
        return path.relative_to(self._root).as_posix()


def _is_plain_file(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()


def _numbered(path: Path) -> Iterator[Path]:
    yield path
    yield from (path.with_stem(f"{path.stem}-{number}") for number in count(2))
