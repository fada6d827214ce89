"""One fetch from the providers, kept whole in a dated folder."""

import json
from dataclasses import asdict, dataclass, field
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

from debtbook.data.cache import locked, sha256, staged
from debtbook.data.files.containers import SIZE_LIMIT
from debtbook.data.providers.plan import Entry, entries_from
from debtbook.data.words import printable, quoted
from debtbook.errors import DebtbookError
from debtbook.paths import cache_root

MANIFEST = "snapshot.json"
VERSION = 1


@dataclass(frozen=True)
class Saved:
    """A provider's reply as it came, or the rows of an older source, which have no key."""

    file: str
    source: str
    key: str | None
    address: str | None
    date: str
    content: bytes


@dataclass(frozen=True)
class Snapshot:
    """All that a run on the providers' data depends on."""

    chapter: str
    fetched: datetime
    entries: dict[str, Entry]
    files: list[Saved]
    unavailable: tuple[str, ...] = ()  # optional series that could not be had
    failures: dict[str, str] = field(default_factory=dict)  # why a series is not as planned

    def find(self, source: str, key: str | None = None) -> Saved:
        """The file from a provider or an older source."""
        for saved in self.files:
            if (saved.source, saved.key) == (source, key):
                return saved
        raise DebtbookError(f"{MANIFEST} lists no file for {quoted(key or source)}.")


def is_snapshot(path: Path) -> bool:
    """Whether a path is a snapshot's folder."""
    return (path / MANIFEST).is_file()


def save(snapshot: Snapshot) -> Path:
    """Write a snapshot to a new folder of the cache, in full or not at all."""
    manifest = {
        "version": VERSION,
        "chapter": snapshot.chapter,
        "fetched": snapshot.fetched.isoformat(),
        "series": {name: _fields(entry) for name, entry in snapshot.entries.items()},
        "unavailable": snapshot.unavailable,
        "failures": snapshot.failures,
        "files": [_record(saved) for saved in snapshot.files],
    }
    parent = cache_root() / "snapshots" / snapshot.chapter
    name = f"{snapshot.fetched:%Y-%m-%dT%H%M%SZ}"
    with locked("snapshots"):
        folders = (parent / (name if n == 1 else f"{name}-{n}") for n in count(1))
        folder = next(folder for folder in folders if not folder.exists())
        with staged(folder) as partial:
            partial.mkdir()
            for saved in snapshot.files:
                (partial / saved.file).write_bytes(saved.content)
            (partial / MANIFEST).write_text(json.dumps(manifest, indent=2) + "\n", encoding="utf-8")
    return folder


def restore(folder: Path) -> Snapshot:
    """Read a snapshot back, checking each file against its hash."""
    where = f"{printable(folder.resolve().name)}/{MANIFEST}"
    try:
        manifest = json.loads(_content(folder / MANIFEST, SIZE_LIMIT))
        if manifest["version"] != VERSION:
            raise DebtbookError(
                f"{where} has version {quoted(str(manifest['version']))}, and this debtbook reads "
                f"version {VERSION}. Upgrade debtbook."
            )
        files: list[Saved] = []
        for record in manifest["files"]:
            files.append(_restored(folder, record, SIZE_LIMIT - sum(len(f.content) for f in files)))
        fetched = datetime.fromisoformat(manifest["fetched"])
        entries = entries_from(manifest["series"], where)
        unavailable = tuple(map(str, manifest["unavailable"]))
        failures = {name: str(why) for name, why in dict(manifest.get("failures", {})).items()}
        return Snapshot(manifest["chapter"], fetched, entries, files, unavailable, failures)
    except DebtbookError:
        raise
    except (KeyError, TypeError, ValueError, RecursionError):
        raise DebtbookError(f"{where} is damaged. Restore it, or fetch again.") from None


def _fields(entry: Entry) -> dict[str, Any]:
    return {name: value for name, value in asdict(entry).items() if value or name == "scale"}


def _record(saved: Saved) -> dict[str, Any]:
    record = {name: value for name, value in vars(saved).items() if name != "content"}
    return record | {"sha256": sha256(saved.content), "bytes": len(saved.content)}


def _restored(folder: Path, record: dict[str, Any], limit: int) -> Saved:
    name = record["file"]
    if Path(name).name != name or printable(name) != name:
        raise ValueError("a snapshot holds only its own files")
    content = _content(folder / name, limit)
    if sha256(content) != record["sha256"]:
        raise DebtbookError(
            f"{name} has changed since it was saved: its SHA-256 hash is not the one in "
            f"{MANIFEST}. To edit data, print them with debtbook data and edit that file."
        )
    return Saved(name, record["source"], record["key"], record["address"], record["date"], content)


def _content(path: Path, limit: int) -> bytes:
    if not path.is_file():
        raise DebtbookError(f"The snapshot lacks {path.name}. Restore it, or fetch again.")
    if path.stat().st_size > limit:
        raise DebtbookError(f"{path.name} is too large: the limit is {SIZE_LIMIT // 10**6} MB.")
    try:
        return path.read_bytes()
    except OSError as error:
        raise DebtbookError(f"{path.name} cannot be read: {error.strerror}.") from None
