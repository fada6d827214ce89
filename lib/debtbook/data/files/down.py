"""A table with periods down a column: the tidy table, a panel, or one column a series."""

from collections.abc import Iterator
from itertools import chain, pairwise

from debtbook.data.countries import find_alpha2
from debtbook.data.files import headings
from debtbook.data.files.numbers import has_number, is_missing, is_number
from debtbook.data.files.sheet import Cell, Labels, Row, Sheet, plain
from debtbook.data.files.statements import states_unit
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


def table_down(sheet: Sheet, head: list[Row], index: int, period: int, year: int | None) -> Table:
    """The table whose header ends in row ``index`` of ``head``. ``period`` is a column."""
    first, last = _header_rows(head, index, period)
    header, end = head[last][1], _end_of_header(head, index, period)
    stacked = _spread([cells for _, cells in head[first : last + 1] + head[index + 1 : end + 1]])
    body = head[end + 1 :]
    header = stacked[last - first]
    is_announced = plain(at(header, period)) in headings.PERIOD
    if not is_announced and any(map(is_number, header[period + 1 :])):
        raise DebtbookError(
            f"{sheet.place}, row {head[last][0]}: {quoted(at(header, period))} is no period, or "
            f"the header has a number for a name. {PERIOD_ADVICE}"
        )
    names = [plain(text) for text in header]
    labelled, valued = _sort_columns(names, body, period)
    stacks: dict[int, Labels] = {
        column: tuple(
            ("", text)
            for place, cells in enumerate(stacked)
            if plain(text := at(cells, column)) not in headings.VALUE
            if text or place <= last - first
        )
        for column in valued
        if names[column] not in headings.VALUE or end > index
    }
    # The ECB's portal leaves out the empty cells that end a row.
    is_ecb = tuple(names[:2]) == headings.ECB
    check_width = width_check(sheet, header, max([period, *(() if is_ecb else valued)]) + 1)

    last_year = ""

    def period_text(cells: list[str]) -> str:
        """A year that is written once holds for the quarters or months below it."""
        nonlocal last_year
        text = at(cells, period)
        if year is None:
            if found := stamp(text):
                last_year = str(found.year) if found.kind in ("Q", "M") else ""
            elif last_year and text[:1].isalpha() and stamp(f"{last_year} {text}"):
                return f"{last_year} {text}"
            return text
        last_year = at(cells, year).removesuffix(".0") or last_year
        letter = {"quarter": "Q", "month": "M"}.get(names[period], "?") if text.isdigit() else ""
        return f"{last_year if text else at(cells, year)} {letter}{text}"

    def runs() -> Iterator[Run]:
        header_rows = [list(map(plain, cells)) for _, cells in head[: end + 1]]
        begun, other_header = False, None
        for row, cells in chain(body, sheet.rows):
            text = period_text(cells)
            if not stamp(text, announced=True):
                values = [at(cells, column) for column in valued]
                if {plain(text), plain(cells[0])} & set(headings.TOTALS):
                    continue
                if not any(map(is_number, values)):  # a footnote, unless more values follow
                    words = list(map(plain, cells))
                    if not begun:
                        header_rows.append(words)
                    elif words not in header_rows and not all(map(is_missing, values)):
                        other_header = row
                    continue
            if other_header:
                raise second_table(sheet, other_header)
            begun = True
            check_width((row, cells))
            labels = tuple([(names[column], at(cells, column)) for column in labelled])
            for column in valued:
                cell = Cell(text, at(cells, column), row, column + 1 if len(valued) > 1 else None)
                yield stacks.get(column, ()) + labels, (cell,)

    corner = tuple(text for _, cells in head[first : index + 1] if (text := at(cells, period)))
    return Table(runs(), (*names, *map(plain, corner)), titles(head[:first]) + corner)


def _header_rows(head: list[Row], index: int, period: int) -> tuple[int, int]:
    """The first and last row of a header, which may stack series above countries."""

    def filled(place: int) -> int:
        return sum(bool(text) for column, text in enumerate(head[place][1]) if column != period)

    last = index - 1 if index and not filled(index) else index
    first = last
    while first and head[first - 1][0] == head[first][0] - 1 and filled(first - 1) >= filled(last):
        first -= 1
    if first and head[first - 1][0] == head[first][0] - 1 and filled(first - 1) > 1:
        upper, lower = head[first - 1][1], head[first][1]
        below = [text for text in lower[period + 1 :] if text]
        is_over = all(
            at(lower, column) for column, text in enumerate(upper) if text and column > period
        )
        first -= is_over and len(set(below)) < len(below)  # series, each over the same countries
    return first, last


def _end_of_header(head: list[Row], index: int, period: int) -> int:
    """The header goes on while rows have no period, and name countries or units."""
    for end, (_, cells) in enumerate(head[index + 1 :], index):
        stub = at(cells, period)
        texts = [text for text in cells[period + 1 :] if text]
        goes_on = (
            texts and (not stub or plain(stub) in headings.UNIT) and not any(map(is_number, texts))
        )
        if not (goes_on and all(find_alpha2(text) or states_unit(text) for text in texts)):
            return end
    return index


def _spread(rows: list[list[str]]) -> list[list[str]]:
    """The rows of a header, with each label repeated over the headed columns to its right."""
    width = max(map(len, rows))
    spread = [cells + [""] * (width - len(cells)) for cells in rows]
    for upper, lower in reversed(list(pairwise(spread))):
        for column in range(1, width):
            if lower[column] and lower[column - 1] and not upper[column]:
                upper[column] = upper[column - 1]
    return spread


def _sort_columns(names: list[str], body: list[Row], period: int) -> tuple[list[int], list[int]]:
    """The columns that hold labels, and those that hold values."""
    ignored = headings.PERIOD + headings.REMARKS
    columns = [c for c, name in enumerate(names) if c != period and name not in ignored]
    value = next((names.index(name) for name in headings.VALUE if name in names), None)
    if value is not None:
        return [column for column in columns if column != value and names[column]], [value]
    labelled, valued = [], []
    for column in columns:
        texts = [text for _, cells in body if not is_missing(text := at(cells, column))]
        known = names[column] in headings.COUNTRY + headings.SERIES
        if known or 2 * sum(map(has_number, texts)) < len(texts):
            if names[column] or column < period:  # otherwise it holds its neighbour's flags
                labelled.append(column)
        elif (names[column] or (texts and column > period)) and not _counts_rows(texts):
            valued.append(column)
    return labelled, valued


def _counts_rows(texts: list[str]) -> bool:
    """A counter headed ``ID`` or ``No.`` is neither Indonesia nor Norway."""
    numbers = list(filter(is_number, dict.fromkeys(texts)))
    counts = [[str(first + n) for n in range(len(numbers))] for first in (0, 1)]
    return len(numbers) > 5 and numbers in counts
