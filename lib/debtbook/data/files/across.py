"""A table with periods across a row."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from debtbook.data.files import headings
from debtbook.data.files.numbers import has_number
from debtbook.data.files.sheet import Cell, Row, Sheet, plain
from debtbook.data.files.table import (
    PERIOD_ADVICE,
    Run,
    Table,
    at,
    second_table,
    titles,
    width_check,
)
from debtbook.data.periods import stamp
from debtbook.data.words import quoted
from debtbook.errors import DebtbookError

_FLAGS = re.compile(r" [A-Za-z@|]+$")


def table_across(sheet: Sheet, head: list[Row], index: int, columns: list[int]) -> Table:
    """The table whose header is row ``index`` of ``head``, with periods in ``columns``."""
    number, header = head[index]
    others = [c for c, text in enumerate(header) if not stamp(text) and (text or c < columns[0])]
    others = sorted(set(others) - set(columns))
    for column in others:
        if re.match(r"(q\d\W?)?\d{4}", header[column], re.IGNORECASE):
            where = Cell("", "", number, column + 1).where(sheet.place)
            raise DebtbookError(f"{where}: {quoted(header[column])} is no period. {PERIOD_ADVICE}")
    # Eurostat's workbooks head the labels in the row below the periods.
    second = head[index + 1][1]
    named = header if any(at(second, column) for column in columns) else second
    names = [plain(at(header, column)) for column in others]
    for place, column in enumerate(others):
        if (name := plain(at(named, column))) in headings.COUNTRY + headings.CURRENCY:
            names[place] = name
    # Its TSV files join the labels in one cell, under "unit,geo\time".
    joined = "\\" in header[0]
    if joined:
        names[:1] = map(plain, joined_headings(header[0]))
    check_width = width_check(sheet, header, columns[-1] + 1)

    def runs() -> Iterator[Run]:
        for row, cells in chain(head[index + 1 :], sheet.rows):
            values = [at(cells, column) for column in columns]
            if joined and sheet.delimiter in ("\t", None):
                values = [_FLAGS.sub("", text) if " " in text else text for text in values]
            if cells != header and _are_periods(values):
                raise second_table(sheet, row)
            if cells == header or not any(map(has_number, values)):
                continue
            check_width((row, cells))
            texts = [at(cells, column) for column in others]
            if joined:
                texts[:1] = [text.strip() for text in texts[0].split(",")]
            labels = tuple(zip(names, texts, strict=False))
            yield (
                labels,
                (Cell(header[c], x, row, c + 1) for c, x in zip(columns, values, strict=True)),
            )

    marks = ("geo_time",) if joined and len(names) > 1 else ()
    corner = tuple(header[column] for column in others if header[column])
    return Table(runs(), (*names, *marks), titles(head[:index]) + corner)


def joined_headings(corner: str) -> list[str]:
    """The headings that Eurostat's TSV files join in their first cell."""
    return corner.partition("\\")[0].split(",")


def with_years_above(head: list[Row], index: int) -> list[Row] | None:
    """The rows with two made one, if row ``index`` has quarters or months under their years."""
    number, parts = head[index]
    above = head[index - 1][1] if index else []
    joined, year, count = [], "", 0
    for column, part in enumerate(parts):
        year = at(above, column) or year
        is_period = bool(stamp(year) and not stamp(part) and part and stamp(f"{year} {part}"))
        joined.append(f"{year} {part}" if is_period else part or at(above, column))
        count += is_period and not part.isdecimal()
    return [*head[: index - 1], (number, joined), *head[index + 1 :]] if count > 1 else None


def _are_periods(texts: list[str]) -> bool:
    """Whether a row holds periods. Values may look like years, but do not count up by one."""
    filled = [text for text in texts if text]
    if len(filled) < 3 or not all(map(stamp, filled)):
        return False
    if not all(text[4:] in ("", ".0", ",0") for text in filled):
        return True
    return {int(b[:4]) - int(a[:4]) for a, b in pairwise(filled)} in ({1}, {-1})
