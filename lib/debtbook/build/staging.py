"""The folder that Jupyter Book renders."""

import json
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from debtbook import contents
from debtbook.build.bibliography import bibliography
from debtbook.build.downloads import download
from debtbook.build.edition import Edition
from debtbook.build.overview import book_values, common_values
from debtbook.build.prose import fill
from debtbook.build.rendering import render
from debtbook.build.site_notebook import site_notebook
from debtbook.errors import DebtbookError
from debtbook.exhibits.markup import ASSETS, data_address
from debtbook.exhibits.results import write_whole
from debtbook.paths import book_root

__all__ = ["render", "stage_book", "stage_run"]

# What a chapter's page needs beside it to be read alone.
_COMPANIONS = ("verdicts", "glossary", "references")


def stage_book(stage: Path, editions: Sequence[Edition]) -> None:
    """Every page of the book."""
    _stage(stage, editions, contents.page_names(), book_values(editions), {})
    shutil.copy(book_root() / "_toc.yml", stage)


def stage_run(stage: Path, edition: Edition) -> None:
    """One chapter as a site of its own."""
    companions = [name for name in _COMPANIONS if name in contents.page_names()]
    _stage(stage, [edition], companions, common_values(), {"debtbook_alone": True})
    toc: dict[str, Any] = {"format": "jb-book", "root": f"chapters/{edition.name}"}
    if companions:
        toc["chapters"] = [{"file": f"chapters/{name}"} for name in companions]
    write_whole(stage / "_toc.yml", yaml.safe_dump(toc))


def _stage(
    stage: Path,
    editions: Sequence[Edition],
    pages: Sequence[str],
    values: Mapping[str, Any],
    settings: Mapping[str, Any],
) -> None:
    config = yaml.safe_load((book_root() / "_config.yml").read_text(encoding="utf-8"))
    config["sphinx"]["config"] |= settings
    write_whole(stage / "_config.yml", yaml.safe_dump(config))
    for assets in (ASSETS, Path(__file__).parent / "assets"):
        shutil.copytree(assets, stage / "_static", dirs_exist_ok=True)
    works = bibliography()
    write_whole(stage / "references.bib", works.to_string("bibtex"))

    # Jupyter Book copies this folder into the site as it is.
    files = stage / "_extra" / "downloads"
    for edition in editions:
        name = edition.name
        write_whole(stage / "chapters" / f"{name}.ipynb", site_notebook(edition))
        write_whole(files / f"{name}.ipynb", download(edition, works.entries))
        student = download(edition, works.entries, solutions=False)
        write_whole(files / f"{name}-student.ipynb", student)
        if edition.paper:
            edition.report.results.write(files / "results", name)
    for pattern in ("*.ipynb", "results/*.csv"):
        for file in list(files.glob(pattern)):
            _offer_as_script(file)

    for name in pages:
        if name not in {edition.name for edition in editions}:
            source = book_root() / "chapters" / f"{name}.md"
            if not source.is_file():
                raise DebtbookError(f"_toc.yml lists {name}, but chapters/ has no such page.")
            text = fill(source.read_text(encoding="utf-8"), values, source.name)
            write_whole(stage / "chapters" / source.name, text)


def _offer_as_script(file: Path) -> None:
    """A page opened from a folder cannot download the file beside it, but can load a script."""
    arguments = json.dumps([file.name, data_address(file.read_bytes(), "application/octet-stream")])
    write_whole(file.with_name(f"{file.name}.js"), f"saveFile(...{arguments});\n")
