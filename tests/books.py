"""Books for tests: a small one around the example chapter, and the real one."""

import contextlib
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

from debtbook import cli

ROOT = Path(__file__).parents[1]
EXAMPLE = Path(__file__).parent / "sixth_paper"
# The example as it was released, with templates in its text. It is never rewritten.
TEMPLATED = Path(__file__).parent / "templated_chapter" / "longley.py"
SMALL_PAGES = ["index", "scorecard", "verdicts", "longley", "references"]


def small_book(root):
    """The example chapter with the pages that summarise it. It builds in seconds."""
    shutil.copytree(EXAMPLE, root)
    shutil.copy(ROOT / "_config.yml", root)
    for name in "verdicts", "scorecard", "references":
        shutil.copy(ROOT / "chapters" / f"{name}.md", root / "chapters")
    (root / "chapters" / "index.md").write_text("# A small book\n\n{{ front_page() }}\n")
    entries = "".join(f"  - file: chapters/{name}\n" for name in SMALL_PAGES[1:])
    (root / "_toc.yml").write_text(f"format: jb-book\nroot: chapters/index\nchapters:\n{entries}")
    return root


def copy_book(root):
    for name in "chapters", "data", "papers":
        shutil.copytree(ROOT / name, root / name)
    for name in "_config.yml", "_toc.yml":
        shutil.copy(ROOT / name, root)
    return root


def reuse_executions(source, out):
    """Spare a build the chapters that another has executed. Fingerprints keep stale ones out."""
    store = Path(".debtbook") / "executed"
    if (source / store).is_dir():
        shutil.copytree(source / store, out / store, dirs_exist_ok=True)


def reuse_build(source, out):
    """Spare a build its rendering too, if its receipt shows that nothing has changed."""
    for part in ".debtbook", "html", "notebooks", "results":
        if (source / part).is_dir():
            shutil.copytree(source / part, out / part, dirs_exist_ok=True)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def command(*arguments):
    return [sys.executable, "-m", "debtbook", *map(str, arguments)]


def debtbook(*arguments, book=ROOT, **options):
    """Run the command as a user would."""
    environment = os.environ | {"DEBTBOOK_BOOK": str(book)}
    return subprocess.run(
        command(*arguments), capture_output=True, encoding="utf-8", env=environment, **options
    )


def debtbook_here(book, *arguments):
    """The same in this process, which spares the imports, from the book's folder."""
    with (
        mock.patch.dict(os.environ, DEBTBOOK_BOOK=str(book)),
        contextlib.chdir(book),
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()) as said,
    ):
        status = cli.main(list(map(str, arguments)))
    return subprocess.CompletedProcess(arguments, status, out.getvalue(), said.getvalue())


def files_in(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
