"""Which files under ``papers/`` a result depends on, for the caches."""

import re
from pathlib import Path

from debtbook.papers import roots

_IMPORT = re.compile(r"^\s*(?:from|import)\s[^\n(]*(?:\([^)]*\))?", re.MULTILINE)


def paper_folder(name: str) -> Path | None:
    """The folder that ``debtbook.papers.<name>`` is imported from."""
    return next((root / name for root in roots() if (root / name).is_dir()), None)


def files_behind(name: str, code: str = "") -> list[Path]:
    """A paper's own files, the modules that papers share, and any paper that these import.

    ``code`` is further source whose imports count, such as a chapter's.
    """
    files = [path for root in roots() for path in sorted(root.glob("*.py"))]
    waiting, seen = {name} | _imported(code), set[str]()
    while waiting := waiting - seen:
        seen.add(paper := min(waiting))
        if folder := paper_folder(paper):
            files += sorted(path for path in folder.rglob("*") if _is_source(path, folder))
        for module in (path for path in files if path.suffix == ".py"):
            waiting |= _imported(module.read_text(encoding="utf-8", errors="replace"))
    return files


def _is_source(path: Path, folder: Path) -> bool:
    parts = path.relative_to(folder).parts
    return path.is_file() and not any(part[0] == "." or part == "__pycache__" for part in parts)


def _imported(code: str) -> set[str]:
    words = set(re.findall(r"\w+", " ".join(_IMPORT.findall(code))))
    return {word for word in words if word != "__pycache__" and paper_folder(word)}
