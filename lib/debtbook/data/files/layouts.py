"""The table in a sheet: periods down or across, under any titles and above any footnotes."""

import re
from itertools import islice

from debtbook.data.files import headings
from debtbook.data.files.across import table_across, with_years_above
from debtbook.data.files.down import table_down
from debtbook.data.files.numbers import has_number, is_missing, is_number
from debtbook.data.files.sheet import Row, Sheet, plain
from debtbook.data.files.table import Table, at
from debtbook.data.periods import stamp
from debtbook.errors import DebtbookError

HEAD = 300  # rows searched for the header, and used to tell labels from values


def find_table(sheet: Sheet) -> Table | None:
    """The sheet's table, or None if it has no row or column of periods."""
    head = list(islice(sheet.rows, HEAD))
    for index, (_, cells) in enumerate(head):
        if index + 1 < len(head) and (joined := with_years_above(head, index + 1)):
            head[:] = joined
            cells = head[index][1]
        below = [row for _, row in head[index + 1 : index + 7]]
        if announced := _announced_periods(cells, below):
            return table_down(sheet, head, index, *announced)
        columns = [column for column, text in enumerate(cells) if stamp(text)]
        if not columns or not below:
            continue
        runs_down = len(below) > 1 and all(stamp(at(row, columns[0])) for row in below[:2])
        if runs_down and any(_is_data(row, columns[0]) for row in [cells, *below[:2]]):
            if index == 0:
                raise DebtbookError(
                    f"{sheet.place}, row {head[0][0]}: the data begin without a header. "
                    "Add a first row that names the columns."
                )
            return table_down(sheet, head, index - 1, columns[0], None)
        if len(columns) > 1 and _has_values(below[:2], columns):
            return table_across(sheet, head, index, columns)
    return _with_unknown_periods(sheet, head)


def _announced_periods(cells: list[str], below: list[list[str]]) -> tuple[int, int | None] | None:
    """The column headed as periods, and the column of their years if that is another."""
    if any(map(stamp, cells)):  # a title such as "Date, 2024-01-05", or periods across
        return None
    names = [plain(text) for text in cells]
    # Quarters or months may stand beside their years without a heading.
    if "year" in names and not at(cells, beside := names.index("year") + 1):
        parts = [part for row in below if (part := at(row, beside))]
        if parts and all(part[:1].isalpha() and stamp(f"2000 {part}") for part in parts):
            return beside, beside - 1
    for column in [names.index(name) for name in headings.PERIOD if name in names]:
        texts = [at(row, column) for row in below]
        if any(stamp(text, announced=True) for text in texts):
            return column, None
        fits = [re.fullmatch(r"[qQmM]?\d\d?|[A-Za-z]{3,9}", text) for text in texts if text]
        if "year" in names and fits and all(fits):
            return column, names.index("year")
    return None


def _has_values(rows: list[list[str]], columns: list[int]) -> bool:
    texts = [text for row in rows for column in columns if (text := at(row, column))]
    return 2 * sum(has_number(text) or is_missing(text) for text in texts) >= len(texts)


def _is_data(cells: list[str], period: int) -> bool:
    """Whether a row with a date holds values, unlike ``Last updated, 2024-01-05``."""
    others = cells[:period] + cells[period + 1 :]
    return any(map(is_number, others)) or all(map(is_missing, others))


def _with_unknown_periods(sheet: Sheet, head: list[Row]) -> Table | None:
    """A table whose periods are headed as such but unreadable, so that a message can name one."""
    for index, (_, cells) in enumerate(head[:-2]):
        names = [plain(text) for text in cells]
        columns = [names.index(name) for name in headings.PERIOD if name in names]
        if columns and all(_is_data(row, columns[0]) for _, row in head[index + 1 : index + 3]):
            return table_down(sheet, head, index, columns[0], None)
    return None
