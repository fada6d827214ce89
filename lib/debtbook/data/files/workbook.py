"""The sheets of an xlsx workbook."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from debtbook.data.files.numbers import is_number
from debtbook.data.files.sheet import Row, Sheet, Stored
from debtbook.data.files.text import cleaned
from debtbook.data.periods import stamp
from debtbook.data.words import printable
from debtbook.errors import DebtbookError

MOST_CELLS = 10_000_000  # empty ones count: a small file can describe a vast sparse sheet


def workbook_sheets(content: bytes, place: str, names: tuple[str, ...]) -> Iterator[Sheet]:
    """Each visible sheet, with the values that the spreadsheet last computed."""
    import openpyxl  # slow to import

    with _openpyxl_errors(place):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    cells = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        rows: list[Row] = []
        with _openpyxl_errors(place):
            sheet.reset_dimensions()  # exporters misstate them
            for number, values in enumerate(sheet.iter_rows(), 1):
                cells += len(values) + 1
                if cells > MOST_CELLS:
                    raise DebtbookError(
                        f"{place} has more than {MOST_CELLS:,} cells, which is the limit. "
                        "Save the table that you need in a file of its own."
                    )
                if any(texts := ["" if c.value is None else _text(c) for c in values]):
                    rows.append((number, texts))
            _fill_merged(dict(rows), _merged_ranges(sheet))
        yield Sheet(f"{place}, sheet {printable(sheet.title)}", (sheet.title, *names), iter(rows))


def _merged_ranges(sheet: Any) -> list[tuple[int, ...]]:
    """First column, first row, last column and last row of each range of merged cells."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:  # a read-only sheet has no other way to tell
        found = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
    return [tuple(n or 0 for n in range_boundaries(text.decode())) for text in found]


def _fill_merged(rows: dict[int, list[str]], ranges: list[tuple[int, ...]]) -> None:
    """Repeat a merged label in the cells that it covers. Values and titles stay in their own."""
    last_row = max(rows, default=0)
    for left, top, right, bottom in ranges:
        first = rows.get(top, [])
        label = first[left - 1] if left <= len(first) else ""
        if (is_number(label) and not stamp(label)) or sum(map(bool, first)) < 2:
            continue
        for number in range(top, min(bottom, last_row) + 1):
            if (cells := rows.get(number)) is not None:
                cells += [""] * (right - len(cells))
                cells[left - 1 : right] = [label] * (right - left + 1)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, date):
        return value.isoformat()[:10]
    if type(value) in (int, float):
        # A cell that shows 45.5% holds 0.455. A percent sign in quotes is only a label.
        is_percent = "%" in re.sub(r'"[^"]*"|[\\_].', "", cell.number_format or "")
        return Stored(repr(float(Decimal(repr(value)) * 100) if is_percent else value))
    return cleaned(str(value))


@contextmanager
def _openpyxl_errors(place: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which are not read
            yield
    except DebtbookError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise
        raise DebtbookError(f"{place} is a damaged workbook. Save it again, or as CSV.") from None
