"""Files, folders and archives as a stream of sheets, within a size limit."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from debtbook.data.files.sheet import Sheet
from debtbook.data.files.text import text_sheet
from debtbook.data.files.workbook import workbook_sheets
from debtbook.data.words import printable
from debtbook.errors import DebtbookError

SIZE_LIMIT = 200 * 10**6  # bytes, of all files together, unpacked
MOST_FILES = 1000
DEEPEST = 2  # a zip may hold a gzipped file, and no more
SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".zip", ".gz")
SPREADSHEETS = (".xls", ".ods", ".xlsb", ".numbers")
FORMATS = "debtbook reads CSV, TSV and xlsx files, which may be zipped or gzipped."
OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)


@dataclass
class Opener:
    """Opens what a user names. ``skipped`` gathers why members of a folder or zip were not read."""

    skipped: list[str] = field(default_factory=list)
    bytes_left: int = field(default_factory=lambda: SIZE_LIMIT)
    files: int = 0

    def sheets(self, path: Path) -> Iterator[Sheet]:
        """The sheets of a file, or of the files directly inside a folder."""
        name = printable(path.resolve().name)
        try:
            if not path.is_dir():
                self._check_size(path.stat().st_size, name)
                with path.open("rb") as stream:
                    content = self._read(stream, name)
                yield from self._open(content, printable(path.name), path.name, 0)
                return
            inside = [p for p in sorted(path.iterdir()) if not p.name.startswith((".", "__"))]
            self.skipped += [f"{printable(p.name)} (a folder)" for p in inside if p.is_dir()]
            members = [
                p for p in inside if p.is_file() and self._takes(p.name, partial(io.FileIO, p))
            ]
            if not members:
                raise DebtbookError(f"The folder {name} holds no data file. {FORMATS}")
            self._check_size(sum(member.stat().st_size for member in members), name)
            for member in members:
                yield from self.sheets(member)
        except OSError as error:
            raise DebtbookError(f"{name} cannot be read: {error.strerror}.") from None

    def _takes(self, member: str, opened: Callable[[], IO[bytes]]) -> bool:
        path = PurePosixPath(member)
        if path.name.startswith((".", "~$")) or "__MACOSX" in path.parts:
            return False
        if path.suffix.lower() == ".xls" and _is_text_table(opened):
            return True
        if path.suffix.lower() in SPREADSHEETS:
            self.skipped.append(f"{printable(path.name)} (save it as xlsx or CSV)")
        return path.suffix.lower() in SUFFIXES

    def _open(self, content: bytes, place: str, name: str, depth: int) -> Iterator[Sheet]:
        """The format is told by the content, since files are often misnamed."""
        self.files += 1
        if self.files > MOST_FILES or depth > DEEPEST:
            raise DebtbookError(
                f"{place} is past the limit of {MOST_FILES} files, or of archives "
                f"{DEEPEST} deep. Unpack the files that you need."
            )
        stem = PurePosixPath(name).stem
        if content.startswith(b"\x1f\x8b"):
            self.bytes_left += len(content)
            unpacked = self._unpack(lambda: gzip.open(io.BytesIO(content)), place)  # noqa: SIM115
            yield from self._open(unpacked, place, stem, depth + 1)
        elif content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            self.bytes_left += len(content)
            yield from self._open_zip(content, place, stem, depth)
        elif content.startswith(OLD_WORKBOOK):
            raise DebtbookError(
                f"{place} is an old (xls) or password-protected workbook. Save it as xlsx or CSV."
            )
        else:
            try:
                sheet = text_sheet(content, place, (stem,))
            except DebtbookError as error:
                raise DebtbookError(f"{error} {FORMATS}") from None
            yield sheet

    def _open_zip(self, content: bytes, place: str, stem: str, depth: int) -> Iterator[Sheet]:
        try:
            archive = zipfile.ZipFile(io.BytesIO(content))
        except (*DAMAGE, ValueError):
            raise _damaged(place) from None
        # zipfile never unpacks more than a member's declared size.
        size = sum(member.file_size for member in archive.infolist())
        self._check_size(size, place)
        if "[Content_Types].xml" in archive.namelist():
            self.bytes_left -= size
            yield from workbook_sheets(content, place, (stem,))
            return
        members = [
            name
            for name in sorted(archive.namelist())
            if self._takes(name, partial(archive.open, name))
        ]
        if not members:
            raise DebtbookError(f"{place} holds no data file. {FORMATS}")
        for name in members:
            inner = f"{printable(name)} in {place}"
            unpacked = self._unpack(partial(archive.open, name), inner)
            yield from self._open(unpacked, inner, name, depth + 1)

    def _unpack(self, opened: Callable[[], IO[bytes] | gzip.GzipFile], place: str) -> bytes:
        try:
            with opened() as stream:
                return self._read(stream, place)
        except DAMAGE:
            raise _damaged(place) from None

    def _read(self, stream: IO[bytes] | gzip.GzipFile, place: str) -> bytes:
        chunks = []
        while chunk := stream.read(2**20):
            self._check_size(len(chunk), place)
            self.bytes_left -= len(chunk)
            chunks.append(chunk)
        return b"".join(chunks)

    def _check_size(self, size: int, place: str) -> None:
        if size > self.bytes_left:
            raise DebtbookError(
                f"{place} is too large: the limit is {SIZE_LIMIT // 10**6} MB for all files "
                "together, unpacked. Download only the series and countries that you need."
            )


def _is_text_table(opened: Callable[[], IO[bytes]]) -> bool:
    """The IMF serves text with tabs under the name of a workbook."""
    try:
        with opened() as stream:
            start = stream.read(400)
    except DAMAGE:
        return False
    return b"\t" in start and b"<" not in start and not start.startswith(OLD_WORKBOOK)


def _damaged(place: str) -> DebtbookError:
    return DebtbookError(
        f"{place} is damaged, cut short or protected by a password. Download or save it again."
    )
