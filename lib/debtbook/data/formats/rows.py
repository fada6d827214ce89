"""The rows of a file with periods across, through the reader of users' files."""

from collections.abc import Callable
from pathlib import Path

from debtbook.data.files.across import joined_headings, table_across
from debtbook.data.files.containers import Opener
from debtbook.data.files.numbers import is_missing, read_numbers
from debtbook.data.files.sheet import Sheet

Observed = tuple[list[str], list[tuple[str, float]]]  # a row's labels, and its periods and values


def observed_rows(
    path: Path, is_wanted: Callable[[list[str], list[str]], bool]
) -> tuple[list[str], list[Observed]]:
    """The headings in the first cell, and the rows for which ``is_wanted(headings, labels)``."""
    sheet = next(Opener(bytes_left=2**62).sheets(path))
    number, header = next(sheet.rows)
    names = joined_headings(header[0])
    wanted = (row for row in sheet.rows if is_wanted(names, row[1][0].split(",")))
    head = [(number, header), next(wanted, (number, header))]
    columns = [column for column, text in enumerate(header) if text[:4].isdecimal()]
    table = table_across(Sheet(sheet.place, (), wanted), head, 0, columns)
    rows = []
    for labels, cells in table.runs:
        filled = [cell for cell in cells if not is_missing(cell.value)]
        values = read_numbers(filled, ".", sheet.place)
        observations = [(cell.period, value) for cell, value in zip(filled, values, strict=True)]
        rows.append(([text for _, text in labels], observations))
    return names, rows
