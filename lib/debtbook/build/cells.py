"""Reading a notebook's cells and their outputs."""

import re

import nbformat

Cell = nbformat.NotebookNode


def has_tag(cell: Cell, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def split_exercise(cell: Cell) -> tuple[str, str]:
    """An exercise's title, which is its first line less any number, and its text."""
    title, _, body = cell.source.partition("\n")
    return re.sub(r"^Exercise \d+[:.] *", "", title.strip("#* ")), body.strip()


def exhibit_name(output: Cell) -> str:
    return str(output.get("metadata", {}).get("text/html", {}).get("debtbook", ""))


def sentence(output: Cell) -> str:
    """The Markdown of an output of ``page.say``, else nothing."""
    kind = output.get("metadata", {}).get("text/markdown", {}).get("debtbook")
    return str(output["data"]["text/markdown"]) if kind == "sentence" else ""
