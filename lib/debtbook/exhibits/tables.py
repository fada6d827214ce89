"""Tables as HTML: the paper's beside ours, and those that only we have."""

import re
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from debtbook.exhibits import text
from debtbook.exhibits.latex import table_latex
from debtbook.exhibits.layout import arrange, fold
from debtbook.exhibits.markup import data_address, render
from debtbook.exhibits.paper import Table, exhibit_label
from debtbook.exhibits.results import FIRST_COLUMNS, Row, to_csv

# A cell this long is a sentence or a list, which wraps; numbers and dates do not.
_SENTENCE = re.compile(r"<td>(?=[^<]{20})")


def side_by_side(
    chapter: str,
    table: Table,
    rows: Sequence[Row],
    anchor: str,
    *,
    replication: bool,
    variant: str = "",
    from_record: bool = False,
    record: Sequence[Row] = (),
    lead_record: bool = False,
) -> Markup:
    """One table with its switch, key, notes and downloads. ``record`` adds a view of those rows."""
    label = exhibit_label(table.name) + (f", {variant}" if variant else "")
    views = [_view(table, rows, label, replication, from_record)]
    views += [_view(table, record, label, True, True)] if record else []
    return render(
        "table",
        chapter=chapter,
        table=table,
        anchor=anchor,
        label=label,
        views=views,
        lead_record=bool(record) and lead_record,
        replication=replication,
        variant=variant,
    )


def _view(
    table: Table, rows: Sequence[Row], label: str, replication: bool, from_record: bool
) -> dict[str, Any]:
    layout = arrange(table, rows)
    title = f"{label}{', recorded from the archive' if from_record else ''}. {table.title}"
    shown, folded = fold(layout)
    return {
        "shown": shown,
        "folded": folded,
        "from_record": from_record,
        "verdicts": [row["verdict"] for row in rows],
        # The byte-order mark makes Excel read the Greek letters.
        "csv": data_address("\ufeff" + to_csv(rows, FIRST_COLUMNS), "text/csv;charset=utf-8"),
        "latex": data_address(
            table_latex(table, layout, title, replication), "application/x-tex;charset=utf-8"
        ),
    }


def recorded_for_gaps(table: Table, live: Sequence[Row], recorded: Sequence[Row]) -> list[Row]:
    """The recorded rows of each panel in which the archive gives a number that this run lacks."""
    panel_of = {cell.key: cell.panel for cell in table.cells}
    known = {(row["row"], row["column"]): row for row in recorded}

    def quality(row: Row) -> int:
        return 2 if row["replicated"] else 1 if row["stand_in"] else 0

    gaps = {
        panel_of[key]
        for row in live
        if (key := (row["row"], row["column"])) in known and quality(known[key]) > quality(row)
    }
    return [row for key, row in known.items() if panel_of.get(key) in gaps]


def own_table(frame: pd.DataFrame, places: int | Mapping[str, int]) -> Markup:
    """A DataFrame as HTML. ``places`` gives the decimals, for all columns or by column."""

    def show(value: Any, column: Any) -> str:
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no"
        if pd.isna(value):
            return ""
        if isinstance(value, Real):
            wanted = places if isinstance(places, int) else places.get(column, 2)
            return text.number(float(value), 0 if isinstance(value, Integral) else wanted)
        return str(value)

    shown = frame.astype(object)
    for at, column in enumerate(frame.columns):
        shown.iloc[:, at] = [show(value, column) for value in shown.iloc[:, at]]
    if frame.index.nlevels == frame.columns.nlevels == 1:
        # pandas gives the index's name a row of its own, but puts the columns' name in the corner.
        shown = shown.rename_axis(index=None, columns=frame.index.name)
    numbered = isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
    with pd.option_context("display.max_colwidth", None):
        html = shown.to_html(border=0, classes="db-own", index=not numbered)
    html = html.replace("dataframe ", "").replace(' style="text-align: right;"', "")
    return Markup(_SENTENCE.sub('<td class="db-sentence">', html))
