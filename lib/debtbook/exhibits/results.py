"""Results files: what one run of a chapter found, as CSV. docs/results.md has the format."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from debtbook.exhibits.text import from_spreadsheet_cell, spreadsheet_cell
from debtbook.paths import data_root

Row = dict[str, str]

RESULT_COLUMNS = (
    "exhibit",
    "row",
    "column",
    "published",
    "replicated",
    "verdict",
    "note",
    "kind",
    "published_se",
    "replicated_se",
    "published_stars",
    "replicated_stars",
    "stand_in",
    "comparison",
    "cause",
)
# Format 1 has no cause. Nor has a table's own download, which is made before causes are known.
FIRST_COLUMNS = RESULT_COLUMNS[:-1]
CLAIM_COLUMNS = ("exhibit", "key", "statement", "outcome", "stand_in", "evidence")
# Format 1 lacks these.
FINDING_COLUMNS = ("sound", "sound_evidence", "to_date", "to_date_evidence")


def stored(value: object) -> str:
    """A value as files hold it: eight digits, well clear of floating-point noise."""
    return "" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)


def to_csv(rows: Iterable[Mapping[str, str]], columns: Sequence[str]) -> str:
    """CSV text in which no cell can be taken for a formula."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(spreadsheet_cell(column) for column in columns)
    writer.writerows([spreadsheet_cell(row[column]) for column in columns] for row in rows)
    return text.getvalue()


def _read_rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return [
            {from_spreadsheet_cell(key): from_spreadsheet_cell(text) for key, text in row.items()}
            for row in csv.DictReader(file)
        ]


@dataclass
class Results:
    """A chapter's table cells, its checked claims and statements, and other kept estimates.

    These are the main run's. ``reconstruction`` has the cells and claims of the other, if any.
    """

    cells: list[Row] = field(default_factory=list)
    checks: list[Row] = field(default_factory=list)
    kept: dict[str, list[Row]] = field(default_factory=dict)
    reconstruction: "Results | None" = None

    @classmethod
    def from_fields(cls, fields: dict[str, Any]) -> "Results":
        """Undo ``dataclasses.asdict``."""
        other = fields.get("reconstruction")
        return cls(fields["cells"], fields["checks"], fields["kept"], other and cls(**other))

    def cells_of(self, exhibit: str) -> list[Row]:
        return [row for row in self.cells if row["exhibit"] == exhibit]

    def checks_of(self, exhibit: str) -> dict[str, Row]:
        return {row["key"]: row for row in self.checks if row["exhibit"] == exhibit}

    def write(self, folder: Path, chapter: str) -> None:
        """Replace the chapter's files in a results folder, each in one step."""
        columns = RESULT_COLUMNS if all("cause" in row for row in self.cells) else FIRST_COLUMNS
        findings = FINDING_COLUMNS if all("sound" in row for row in self.checks) else ()
        files = {
            folder / f"{chapter}.csv": to_csv(self.cells, columns),
            folder / "claims" / f"{chapter}.csv": to_csv(self.checks, CLAIM_COLUMNS + findings),
        }
        for name, rows in self.kept.items():
            files[folder / "kept" / chapter / f"{name}.csv"] = to_csv(rows, list(rows[0]))
        for path, text in files.items():
            write_whole(path, text)
        for outdated in set((folder / "kept" / chapter).glob("*.csv")) - set(files):
            outdated.unlink()
        if self.reconstruction:
            self.reconstruction.write(folder / "reconstruction", chapter)
        else:
            for outdated in (folder / "reconstruction").glob(f"**/{chapter}.csv"):
                outdated.unlink()

    @classmethod
    def read(cls, folder: Path, chapter: str) -> "Results":
        """Read a chapter's files from a results folder."""
        kept = sorted((folder / "kept" / chapter).glob("*.csv"))
        other = folder / "reconstruction"
        return cls(
            _read_rows(folder / f"{chapter}.csv"),
            _read_rows(folder / "claims" / f"{chapter}.csv"),
            {path.stem: _read_rows(path) for path in kept},
            cls.read(other, chapter) if (other / f"{chapter}.csv").is_file() else None,
        )


def write_whole(path: Path, text: str) -> None:
    """Write a file so that an interruption leaves the old one or the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding="utf-8", newline="")
    partial.replace(path)


def recorded_folder(source: str) -> Path:
    return data_root() / "recorded" / source


def recorded(chapter: str, source: str) -> Results | None:
    """Our committed estimates on the bundled data or the archive, if there are any."""
    folder = recorded_folder(source)
    return Results.read(folder, chapter) if (folder / f"{chapter}.csv").is_file() else None
