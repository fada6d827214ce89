"""A printed table and our estimates, joined into the rows of a results file."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from debtbook.errors import DebtbookError
from debtbook.exhibits.causes import NOISE
from debtbook.exhibits.cells import NUMERIC_KINDS, Estimate, Key, NotComputed, Printed, as_estimate
from debtbook.exhibits.paper import Table
from debtbook.exhibits.results import RESULT_COLUMNS, Row, stored
from debtbook.exhibits.verdicts import Verdict, judge


def compare(
    table: Table,
    supplied: Mapping[Key, Any],
    *,
    missing: str = "",
    stand_in: str = "",
    replication: bool = True,
    outside_data: bool = False,
) -> list[Row]:
    """One row for each printed result.

    A cell that was not supplied is an error unless ``missing`` gives the reason. Off the paper's
    sample, cells that the paper does not have, such as a new country's, get rows with no verdict.
    Nobody can foresee what ``outside_data`` will lack, so on those neither is an error.
    """
    ours = {
        (str(row), str(column)): as_estimate(value) for (row, column), value in supplied.items()
    }
    unknown = [key for key in ours if key not in {cell.key for cell in table.cells}]
    if unknown and replication and not outside_data:
        raise DebtbookError(
            f"{table.name} has no cell {unknown[0]}. Use the rows and columns of {table.name}.csv."
        )
    if not replication:
        missing = missing or "Not part of this run."
    elif outside_data:
        missing = missing or "These data lack what it needs."
    starred_kinds = {cell.kind for cell in table.cells if cell.stars}
    rows = []
    for cell in (*table.cells, *(table.blank(*key) for key in unknown)):
        if cell.kind == "given":
            continue
        estimate = _find(table, cell, ours, missing)
        if isinstance(estimate, Estimate) and stand_in and not estimate.stand_in:
            estimate = replace(estimate, stand_in=stand_in)
        row = _row(table, cell, estimate, cell.kind in starred_kinds)
        rows.append(row | {"comparison": "replication" if replication else "change"})
    return rows


def _find(
    table: Table, cell: Printed, ours: Mapping[Key, Estimate | NotComputed], missing: str
) -> Estimate | NotComputed:
    estimate = ours.get(cell.key)
    if estimate is None and cell.beneath:
        estimate = ours.get((cell.row, cell.beneath))
        if isinstance(estimate, Estimate):
            pvalue = estimate.pvalue
            estimate = None if pvalue is None else Estimate(pvalue, stand_in=estimate.stand_in)
    if estimate is None and not missing:
        raise DebtbookError(
            f"{table.name} has no estimate for {cell.key}. Supply one, or give missing= a reason."
        )
    wants_number = cell.text and cell.kind in NUMERIC_KINDS
    if wants_number and isinstance(estimate, Estimate) and isinstance(estimate.value, str):
        raise DebtbookError(f"{table.name} needs a number at {cell.key}, not {estimate.value!r}.")
    return estimate or NotComputed(missing)


def _row(table: Table, cell: Printed, ours: Estimate | NotComputed, starred: bool) -> Row:
    row = dict.fromkeys(RESULT_COLUMNS, "") | {
        "exhibit": table.name,
        "row": cell.row,
        "column": cell.column,
        "kind": cell.kind,
        "published": cell.text,
        "published_stars": cell.stars,
        "published_se": stored(cell.se or cell.std_error),
        "verdict": judge(cell, ours, table.level).value if cell.text else "",
    }
    if isinstance(ours, NotComputed):
        return row | {"note": " ".join(filter(None, [ours.reason, cell.note]))}
    marks = [mark for mark, level in table.stars.items() if starred and ours.significant(level)]
    return row | {
        "stand_in" if ours.stand_in else "replicated": stored(ours.value),
        "replicated_se": stored(ours.se),
        "replicated_stars": min(marks, key=table.stars.__getitem__, default=""),
        "note": " ".join(filter(None, [ours.stand_in, ours.note, cell.note])),
        "cause": NOISE if _may_be_noise(table, cell, ours) else "",
    }


def _may_be_noise(table: Table, cell: Printed, ours: Estimate) -> bool:
    """Whether two simulation errors towards the printed number would make a match."""
    if not (ours.simulation_error and cell.text and cell.kind in NUMERIC_KINDS):
        return False
    reach = 2 * ours.simulation_error
    moved = min(max(float(cell.text), ours.value - reach), ours.value + reach)
    return judge(cell, replace(ours, value=moved), table.level) in (Verdict.EXACT, Verdict.CLOSE)
