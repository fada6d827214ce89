"""The good replies of a fetch that has not succeeded, kept for a second try."""

import shutil
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from rich.console import Console

from debtbook.data.cache import sha256, write_whole
from debtbook.paths import cache_root

KEPT_FOR = timedelta(hours=1)


class Pending:
    """A chapter's replies by address, as they stand at the time ``now``."""

    def __init__(self, chapter: str, now: datetime) -> None:
        self._folder = cache_root() / "pending" / chapter
        self._now = now

    def recall(self, address: str) -> tuple[datetime, bytes] | None:
        """When a reply arrived and its content, if it is recent and whole."""
        with suppress(OSError, ValueError, TypeError):
            stamp, digest, content = self._path(address).read_bytes().split(b"\n", 2)
            arrived = datetime.fromisoformat(stamp.decode())
            if abs(self._now - arrived) < KEPT_FOR and digest.decode() == sha256(content):
                Console(stderr=True).out(f"Kept from the last try: {address}", highlight=False)
                return arrived, content
        return None

    def keep(self, address: str, arrived: datetime, content: bytes) -> None:
        """Keep a reply that has passed its checks."""
        heading = f"{arrived.isoformat()}\n{sha256(content)}\n"
        write_whole(self._path(address), heading.encode() + content)

    def clear(self) -> None:
        """Forget them all, so that the next fetch downloads afresh."""
        shutil.rmtree(self._folder, ignore_errors=True)

    def _path(self, address: str) -> Path:
        return self._folder / sha256(address.encode())[:32]
