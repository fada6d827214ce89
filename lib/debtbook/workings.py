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
    # Of two shared modules with one name, the first is imported.
    shared = {path.name: path for root in reversed(roots()) for path in root.glob("*.py")}
    files = [shared[module] for module in sorted(shared)]
    papers = {path.name for root in roots() for path in root.glob("*") if path.is_dir()}
    papers.discard("__pycache__")
    waiting, seen = {name} | papers & _imported(code, files), set[str]()
    while waiting := waiting - seen:
        seen.add(paper := min(waiting))
        if folder := paper_folder(paper):
            own = sorted(path for path in folder.rglob("*") if _is_source(path, folder))
            waiting |= papers & _imported("", own)
            files += own
    return files


def _is_source(path: Path, folder: Path) -> bool:
    parts = path.relative_to(folder).parts
    return path.is_file() and not any(part[0] == "." or part == "__pycache__" for part in parts)


def _imported(code: str, files: list[Path]) -> set[str]:
    """Every word in the import statements of the code and of the modules among the files."""
    modules = (path for path in files if path.suffix == ".py")
    texts = [code, *(path.read_text(encoding="utf-8", errors="replace") for path in modules)]
    return set(re.findall(r"\w+", " ".join(_IMPORT.findall("\n".join(texts)))))
