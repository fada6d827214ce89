"""Rows of a results file, arranged in the paper's layout and formatted at its precision."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from debtbook.exhibits.cells import Key, Printed, decimals
from debtbook.exhibits.paper import Table
from debtbook.exhibits.results import Row
from debtbook.exhibits.text import is_number, number
from debtbook.exhibits.verdicts import Verdict

# In a row's or column's key, this separates a spanning heading from the heading under it.
GROUP = " / "
# Fewer empty cells than this are less in the reader's way than a fold would be.
FEWEST_FOLDED = 5


@dataclass(frozen=True)
class Pair:
    """One printed number and ours, each with the standard error or t-ratio that follows it."""

    printed: str
    printed_aside: str = ""
    ours: str = ""
    ours_aside: str = ""
    verdict: Verdict | None = None
    stand_in: bool = False
    given: bool = False
    footnote: str = ""


@dataclass
class Panel:
    """A block of a table. A cell holds a number, then any p-value printed beneath it."""

    title: str
    cells: dict[Key, list[Pair]] = field(default_factory=dict)

    @property
    def rows(self) -> list[str]:
        return list(dict.fromkeys(row for row, _ in self.cells))

    @property
    def columns(self) -> list[str]:
        """In the order of the fullest row, since a triangular table starts with a short one."""
        by_row = [[column for at, column in self.cells if at == row] for row in self.rows]
        return list(dict.fromkeys(max(by_row, key=len) + [column for _, column in self.cells]))

    @property
    def column_groups(self) -> list[tuple[str, int]]:
        """Spanning headings with their widths; empty if there are none."""
        groups = [(name, len(list(run))) for name, run in groupby(self.columns, group_of)]
        return groups if any(name for name, _ in groups) else []

    @property
    def row_groups(self) -> list[tuple[str, list[str]]]:
        return [(name, list(run)) for name, run in groupby(self.rows, group_of)]

    @property
    def has_estimates(self) -> bool:
        return any(pair.ours for pair in self.results)

    @property
    def results(self) -> list[Pair]:
        """The numbers that are not merely given."""
        return [pair for pairs in self.cells.values() for pair in pairs if not pair.given]


def group_of(key: str) -> str:
    return key.rpartition(GROUP)[0]


def leaf_of(key: str) -> str:
    return key.rpartition(GROUP)[2]


@dataclass(frozen=True)
class Layout:
    """A table ready to be set. ``footnotes`` maps each note to its letter."""

    panels: list[Panel]
    footnotes: Mapping[str, str]

    @property
    def results(self) -> list[Pair]:
        return [pair for panel in self.panels for pair in panel.results]


def arrange(table: Table, rows: Sequence[Row]) -> Layout:
    """Lay out the cells that have a row, with the given numbers of the same panels and rows."""
    found = {(row["row"], row["column"]): row for row in rows}
    whole = all(cell.key in found for cell in table.cells if cell.kind != "given")
    shown_rows = {row for row, _ in found}
    letters = {note: letter(at) for at, note in enumerate(_distinct_notes(rows))}
    panels: dict[str, Panel] = {}
    for cell in (*table.cells, *_unprinted(table, found)):
        if cell.key in found:
            pair = _pair(cell, found[cell.key], letters)
        elif cell.kind == "given" and (whole or cell.row in shown_rows):
            pair = Pair(_typeset(cell.text), given=True)
        else:
            continue
        panel = panels.setdefault(cell.panel, Panel(cell.panel))
        panel.cells.setdefault((cell.row, cell.beneath or cell.column), []).append(pair)
    return Layout(list(panels.values()), letters)


def fold(layout: Layout) -> tuple[Layout, Layout]:
    """The part of a table to show, and the rows, columns and panels with nothing computed.

    A stand-in counts as computed only in a table that has nothing better.
    """
    has_better = any(pair.ours and not pair.stand_in for pair in layout.results)

    def is_computed(pair: Pair) -> bool:
        return bool(pair.ours) and not (has_better and pair.stand_in)

    def part(panels: Sequence[Panel]) -> Layout:
        filled = [panel for panel in panels if panel.cells]
        marks = {pair.footnote for panel in filled for pair in panel.results}
        return Layout(filled, {note: m for note, m in layout.footnotes.items() if m in marks})

    halves = [_split(panel, is_computed) for panel in layout.panels]
    shown, folded = part([half[0] for half in halves]), part([half[1] for half in halves])
    if shown.results and len(folded.results) < FEWEST_FOLDED:
        return layout, Layout([], {})
    return shown, folded


def _split(panel: Panel, is_computed: Callable[[Pair], bool]) -> tuple[Panel, Panel]:
    results = [key for key, pairs in panel.cells.items() if not pairs[0].given]
    computed = [key for key in results if any(map(is_computed, panel.cells[key]))]
    if results and not computed:
        return Panel(panel.title), panel
    rows, columns = ({key[at] for key in results} - {key[at] for key in computed} for at in (0, 1))
    shown = {k: v for k, v in panel.cells.items() if k[0] not in rows and k[1] not in columns}
    # A given number, such as a critical value, goes with its row wherever that appears.
    folded_rows = {key[0] for key in results if key not in shown}
    folded = {
        key: pairs
        for key, pairs in panel.cells.items()
        if key not in shown or (pairs[0].given and key[0] in folded_rows)
    }
    return Panel(panel.title, shown), Panel(panel.title, folded)


def letter(position: int) -> str:
    """a to z, then aa, bb and so on."""
    return chr(ord("a") + position % 26) * (1 + position // 26)


def _distinct_notes(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(row["note"] for row in rows if row["note"]))


def _unprinted(table: Table, found: Mapping[Key, Row]) -> list[Printed]:
    known = {cell.key for cell in table.cells}
    return [table.blank(*key) for key in found if key not in known]


def _typeset(text: str) -> str:
    return text.replace("-", "−") if is_number(text) else text


def like_printed(value: str, printed: str) -> str:
    """Our stored value at the precision of the printed one."""
    if not is_number(value):
        return value
    if not is_number(printed):
        return _typeset(f"{float(value):.4g}")
    return number(float(value), decimals(printed))


def _pair(cell: Printed, row: Row, letters: Mapping[str, str]) -> Pair:
    value, se = row["replicated"] or row["stand_in"], row["replicated_se"]
    printed, ours = _typeset(cell.text), like_printed(value, cell.text or cell.like)
    if cell.beneath:
        printed, ours = f"[{printed}]", ours and f"[{ours}]"
    printed_aside = ours_aside = ""
    if cell.t:
        printed_aside = f"[{_typeset(cell.t)}]"
        if se and float(se):
            ours_aside = f"[{number(float(value) / float(se), decimals(cell.t))}]"
    elif cell.se:
        printed_aside, ours_aside = f"({cell.se})", se and f"({like_printed(se, cell.se)})"
    return Pair(
        printed + cell.stars,
        printed_aside,
        ours + row["replicated_stars"],
        ours_aside,
        Verdict(row["verdict"]) if row["verdict"] else None,
        stand_in=bool(row["stand_in"]),
        footnote=letters.get(row["note"], ""),
    )
