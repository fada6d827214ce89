"""The archive: pinned third-party files, and the table that a chapter's recipe makes of them."""

import importlib
import json
import os
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

import pandas as pd

from debtbook.data.bundled import bundled_path, read_tidy
from debtbook.data.cache import locked, sha256, write_whole
from debtbook.data.dataset import tidy
from debtbook.errors import DebtbookError
from debtbook.paths import book_root, cache_root, data_root, packaged_root
from debtbook.workings import files_behind, paper_folder

MIRROR_VARIABLE = "DEBTBOOK_MIRROR"


@dataclass(frozen=True)
class PinnedFile:
    """One entry of ``data/archive.json``."""

    file: str
    url: str
    sha256: str
    bytes: int
    provider: str = ""
    vintage: str = ""

    def is_at(self, path: Path) -> bool:
        """Whether the path holds exactly this file."""
        try:
            return path.stat().st_size == self.bytes and sha256(path.read_bytes()) == self.sha256
        except OSError:
            return False


def has_archive(chapter: str) -> bool:
    """Whether the archive gives this chapter other data than the bundled ones."""
    folder = paper_folder(chapter) if chapter.isidentifier() else None
    if folder is None or not (folder / "recipe.py").is_file():
        return False
    # A book without workings of its own borrows a recipe only if it pins files for it.
    is_own = folder.parents[1] == book_root()
    return is_own or not pinned_files().keys().isdisjoint(recipe_of(chapter).FILES)


def recipe_of(chapter: str) -> ModuleType:
    """``papers/<chapter>/recipe.py``, which has ``FILES`` and ``from_archive(files)``."""
    return importlib.import_module(f"debtbook.papers.{chapter}.recipe")


def pinned_files() -> dict[str, PinnedFile]:
    """The archive's files by name."""
    return _manifest(data_root())


def _manifest(folder: Path) -> dict[str, PinnedFile]:
    path = folder / "archive.json"
    entries = json.loads(path.read_text(encoding="utf-8"))["files"] if path.is_file() else []
    return {entry["file"]: PinnedFile(**entry) for entry in entries}


def read_archive(chapter: str, maker: str = "from_archive") -> pd.DataFrame:
    """The tidy table that a function of the chapter's recipe makes.

    The files are verified on every call.
    """
    recipe = recipe_of(chapter)
    pinned = _manifest(packaged_root() / "data") | pinned_files()
    if unknown := [name for name in recipe.FILES if name not in pinned]:
        raise DebtbookError(f"data/archive.json does not list {', '.join(unknown)}. Add it there.")
    files = {name: verified_path(pinned[name]) for name in recipe.FILES}
    key = _table_key(chapter, [pinned[name].sha256 for name in recipe.FILES])
    folder = cache_root() / "tables" / chapter / maker
    with locked(f"table-{chapter}"):
        for path in folder.glob(f"{key}-*.csv"):
            if path.stem == f"{key}-{sha256(path.read_bytes())[:16]}":
                return read_tidy(path)
        table = tidy([getattr(recipe, maker)(files)])
        content = table.to_csv(index=False, lineterminator="\n").encode()
        for outdated in folder.glob("*.csv"):
            outdated.unlink()
        write_whole(folder / f"{key}-{sha256(content)[:16]}.csv", content)
    return table


def verified_path(pinned: PinnedFile) -> Path:
    """The file, from the mirror if one is named, else from the cache or its address."""
    if mirror := os.environ.get(MIRROR_VARIABLE):
        return _from_mirror(pinned, Path(mirror))
    path = cache_root() / "archive" / f"{pinned.sha256[:16]}-{pinned.file}"
    with locked(f"archive-{pinned.sha256[:16]}"):
        if not pinned.is_at(path):
            path.unlink(missing_ok=True)
            write_whole(path, _download(pinned))
    return path


def _from_mirror(pinned: PinnedFile, mirror: Path) -> Path:
    path = mirror / pinned.file
    fix = f"Put the file from {pinned.url} there, or unset {MIRROR_VARIABLE} to download it."
    if not path.is_file():
        raise DebtbookError(f"{MIRROR_VARIABLE} names {mirror}, which has no {pinned.file}. {fix}")
    if not pinned.is_at(path):
        raise DebtbookError(
            f"{path} cannot be read or has the wrong SHA-256 hash: "
            f"the book expects {pinned.sha256}. {fix}"
        )
    return path


def _download(pinned: PinnedFile) -> bytes:
    from debtbook.data.network import download  # requests is slow to import, and seldom needed

    fix = (
        f"Nothing was kept. Try again, or put {pinned.file} in a folder and name that in "
        f"{MIRROR_VARIABLE}, or use --data bundled."
    )
    try:
        # The slack lets a changed file be reported by its hash.
        content = download(pinned.url, name=pinned.file, limit=2 * pinned.bytes + 2**20)
    except DebtbookError as error:
        raise DebtbookError(f"{error} {fix}") from None
    if sha256(content) != pinned.sha256:
        raise DebtbookError(
            f"{pinned.file} from {pinned.url} has the wrong SHA-256 hash: expected "
            f"{pinned.sha256} ({pinned.bytes:,} bytes), got {sha256(content)} "
            f"({len(content):,} bytes). {fix}"
        )
    return content


def _table_key(chapter: str, hashes: list[str]) -> str:
    """A digest of all that a recipe's output depends on."""
    inputs = [
        *sorted(Path(__file__).parent.rglob("*.py")),
        *files_behind(chapter),
        bundled_path(chapter),
        *data_root().glob(f"series/{chapter}.toml"),
    ]
    digests = [sha256(path.read_bytes()) for path in inputs]
    return sha256(" ".join([pd.__version__, *hashes, *digests]).encode())[:16]
