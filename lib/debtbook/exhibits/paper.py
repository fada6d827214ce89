"""A paper as data: ``data/published/<chapter>/paper.toml`` and one CSV for each table."""

import csv
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.exhibits.cells import KINDS, NUMERIC_KINDS, Printed, normal_pvalue
from debtbook.paths import data_root

_DECISIONS = {"yes": True, "no": False, "none": None}


def exhibit_label(name: str) -> str:
    """``Table 3`` for ``table-3``; results printed only in the text are named ``text-...``."""
    return "In the text" if name.startswith("text") else name.replace("-", " ").capitalize()


@dataclass(frozen=True)
class Table:
    """A printed table. ``stars`` maps each mark to its level, ``labels`` a key to its heading."""

    name: str
    title: str
    cells: tuple[Printed, ...]
    level: float
    stars: Mapping[str, float]
    labels: Mapping[str, str]
    notes: str

    def blank(self, row: str, column: str) -> Printed:
        """A cell that the paper lacks, such as a new country's, in the form of its neighbours."""
        judged = [cell for cell in self.cells if cell.kind != "given"]
        near = [c for c in judged if c.column == column] + [c for c in judged if c.row == row]
        if not near:
            return Printed(row, column, "", "other")
        return Printed(row, column, "", near[0].kind, near[0].panel, like=near[0].text)

    def frame(self, field: str = "value") -> pd.DataFrame:
        """The printed ``value``, ``se``, ``t``, ``stars`` or ``significant``, rows by columns."""
        rows: dict[str, dict[str, Any]] = {}
        for cell in self.cells:
            rows.setdefault(cell.row, {})[cell.column] = _field(cell, field)
        return pd.DataFrame(list(rows.values()), index=list(rows))


def _field(cell: Printed, field: str) -> Any:
    if field == "se":
        return cell.std_error
    if field not in ("value", "t"):
        return getattr(cell, field)
    text = cell.text if field == "value" else cell.t
    try:
        return text if cell.kind in ("date", "text") else float(text or "nan")
    except ValueError:
        return text


@dataclass(frozen=True)
class Figure:
    """A printed figure, known by what the paper says that it shows."""

    name: str
    title: str
    statements: Mapping[str, str]
    scan: Path | None


@dataclass(frozen=True)
class Claim:
    """A headline claim, in full and in a few words."""

    text: str
    short: str


@dataclass(frozen=True)
class Paper:
    """All that is transcribed from one paper."""

    chapter: str
    title: str
    authors: str
    question: str
    claims: Mapping[str, Claim]
    tables: Mapping[str, Table]
    figures: Mapping[str, Figure]


def published_folder(chapter: str) -> Path:
    return data_root() / "published" / chapter


def has_paper(chapter: str) -> bool:
    """Whether the page replicates a paper, unlike the primer."""
    return (published_folder(chapter) / "paper.toml").is_file()


def read_paper(chapter: str) -> Paper:
    """Read and check a chapter's published numbers, claims and figure statements."""
    folder = published_folder(chapter)
    try:
        facts = tomllib.loads((folder / "paper.toml").read_text(encoding="utf-8"))
        claims = {key: Claim(c["text"], c["short"]) for key, c in facts["claims"].items()}
        tables = {
            name: _read_table(folder / f"{name}.csv", entry, facts)
            for name, entry in facts["tables"].items()
        }
        figures = {
            name: Figure(name, entry["title"], entry["statements"], _scan(folder / f"{name}.png"))
            for name, entry in facts.get("figures", {}).items()
        }
        return Paper(
            chapter, facts["title"], facts["authors"], facts["question"], claims, tables, figures
        )
    except (KeyError, tomllib.TOMLDecodeError, FileNotFoundError) as error:
        fault = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
        raise DebtbookError(
            f"data/published/{chapter} cannot be read: {fault}. See docs/adding-a-paper.md."
        ) from error


def _scan(path: Path) -> Path | None:
    return path if path.is_file() else None


def _read_table(path: Path, entry: Mapping[str, Any], paper: Mapping[str, Any]) -> Table:
    level, stars = entry.get("level", paper["level"]), entry.get("stars", {})
    cells: list[Printed] = []
    with path.open(encoding="utf-8", newline="") as file:
        for line, fields in enumerate(csv.DictReader(file, restval=""), start=2):
            try:
                cells.extend(_read_cells(fields, level, stars))
            except ValueError as error:
                raise DebtbookError(f"{path.name}, line {line}: {error}.") from error
    if twice := [key for key, times in Counter(cell.key for cell in cells).items() if times > 1]:
        raise DebtbookError(f"{path.name} has the cell {twice[0]} twice. Rename its row.")
    labels, notes = paper.get("labels", {}) | entry.get("labels", {}), entry.get("notes", "")
    return Table(path.stem, entry["title"], tuple(cells), level, stars, labels, notes)


def _read_cells(
    fields: Mapping[str, str], level: float, legend: Mapping[str, float]
) -> Iterator[Printed]:
    row, column, text, kind = (fields[name] for name in ("row", "column", "printed", "kind"))
    panel, stars, se, t, p, note = (
        fields.get(name, "") for name in ("panel", "stars", "se", "t", "p", "note")
    )
    if kind not in KINDS:
        raise ValueError(f"kind {kind!r} is not one of {', '.join(KINDS)}")
    if stars and stars not in legend:
        raise ValueError(f"the mark {stars!r} is not among the table's stars in paper.toml")
    for number in filter(None, (text if kind in NUMERIC_KINDS else "", se, t, p)):
        float(number)
    significant = _decision(fields, level, legend)
    yield Printed(row, column, text, kind, panel, stars, se, t, significant, note=note)
    if p:
        yield Printed(
            row, f"{column} p", p, "pvalue", panel, significant=significant, beneath=column
        )


def _decision(fields: Mapping[str, str], level: float, legend: Mapping[str, float]) -> bool | None:
    """The printed decision, from the most direct thing that the paper prints."""
    kind = fields["kind"]
    if stated := fields.get("significant"):
        if stated not in _DECISIONS:
            raise ValueError(f"significant must be yes, no or none, not {stated!r}")
        return _DECISIONS[stated]
    if pvalue := fields["printed"] if kind == "pvalue" else fields.get("p"):
        return float(pvalue) < level
    if fields.get("stars"):
        return legend[fields["stars"]] <= level
    if kind == "coefficient" and fields.get("t"):
        return normal_pvalue(float(fields["t"])) < level
    if kind == "coefficient" and float(fields.get("se") or 0) and not legend:
        return normal_pvalue(float(fields["printed"]) / float(fields["se"])) < level
    return False if legend and kind in ("coefficient", "statistic") else None
