"""What a chapter shows and reports: the one object through which it makes exhibits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.exhibits import tables
from debtbook.exhibits.causes import Place, place, with_causes
from debtbook.exhibits.cells import Key
from debtbook.exhibits.checks import CLAIM, Check
from debtbook.exhibits.comparison import compare
from debtbook.exhibits.facts import plain
from debtbook.exhibits.layout import letter
from debtbook.exhibits.markup import Shown, data_address, render
from debtbook.exhibits.paper import Paper, Table, exhibit_label
from debtbook.exhibits.questions import Finding, with_findings
from debtbook.exhibits.report import PAPER_SOURCES, Report, Run
from debtbook.exhibits.results import Results, Row, recorded, stored
from debtbook.exhibits.svg import draw_frames, inline_svg, is_half_width, only_frame
from debtbook.exhibits.text import true_minus

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Page:
    """Makes a chapter's exhibits, and collects what its prose and results files need."""

    def __init__(self, run: Run, paper: Paper | None) -> None:
        self._paper = paper
        self._report = Report(run)
        self._archive = None if run.source == "archive" else recorded(run.chapter, "archive")
        self._own: dict[str, list[str]] = {"Figure": [], "Table": []}
        self._slips: set[Place] = set()
        self._findings: dict[str, Mapping[str, Finding]] = {}

    @property
    def run(self) -> Run:
        """The circumstances of this run."""
        return self._report.run

    @property
    def paper(self) -> Paper:
        """The transcribed paper."""
        if self._paper is None:
            raise DebtbookError(f"Add data/published/{self.run.chapter}/paper.toml to compare.")
        return self._paper

    def tell(self, **facts: Any) -> None:
        """Make values available to the prose, which names them as ``{{ name }}``."""
        self._report.facts |= {name: plain(value, name) for name, value in facts.items()}

    def stand_in(self, reason: str) -> None:
        """Say at the top that the data only stand in for the paper's. Numbers get no verdict."""
        self.run.stand_in = reason

    def printed(self, name: str, field: str = "value") -> pd.DataFrame:
        """A table's printed ``value``, ``se``, ``t``, ``stars`` or ``significant``."""
        return self._table(name).frame(field)

    def compare(self, name: str, cells: Mapping[Key, Any]) -> pd.DataFrame:
        """Judge some cells of a table, for an experiment. Nothing is shown or counted."""
        frame = pd.DataFrame(self._partial_rows(name, cells, ""))
        return frame.set_index(["row", "column"])[["published", "replicated", "verdict"]]

    def table(
        self,
        name: str,
        cells: Mapping[Key, Any],
        *,
        missing: str = "",
        stand_in: str = "",
        variant: str = "",
    ) -> Shown:
        """One of the paper's tables beside our estimates.

        Parameters
        ----------
        name
            Such as ``"table-3"``.
        cells
            By (row, column): a number, period, word, test result, ``Estimate`` or ``NotComputed``.
        missing
            Why the cells that are not supplied cannot be computed.
        stand_in
            Why all the supplied cells come from another sample than the paper's.
        variant
            Names another reading, such as ``"at the printed threshold"``. It may fill part of the
            table, and is not counted in the results.
        """
        table, stand_in = self._table(name), stand_in or self.run.stand_in
        anchor, record = "-".join([name, *re.findall("[a-z0-9]+", variant.lower())]), []
        if variant:
            rows = self._partial_rows(name, cells, stand_in)
            self._report.variants[f"{name}, {variant}"] = rows
        else:
            rows = self._judged(name, cells, missing, stand_in)
            self._results.cells = [r for r in self._results.cells if r["exhibit"] != name] + rows
            if self._archive and self.run.replication:
                record = self._archive.cells_of(name)
        html = tables.side_by_side(
            self.run.chapter,
            table,
            rows,
            anchor,
            replication=self.run.replication,
            variant=variant,
            record=record if any(row["replicated"] or row["stand_in"] for row in record) else [],
            lead_record=self._record_leads(rows),
        )
        return self._present(Shown(anchor, f"{exhibit_label(name)}. {table.title}", html))

    def figure(
        self,
        name: str,
        ours: Figure | None,
        checks: Mapping[str, Check],
        *,
        caption: str,
        alt: str = "",
        original: Figure | None = None,
        recorded: Figure | None = None,
    ) -> Shown:
        """One of the paper's figures beside ours, with each statement about it checked.

        ``original`` is the figure redrawn from printed numbers; a user's scan takes its place.
        ``ours`` is None if the data cannot give it, and the caption then says why. ``recorded`` is
        ours again, drawn from the estimates that were kept on the archive.
        """
        figure = _named(self.paper.figures, name)
        if set(checks) != set(figure.statements):
            raise DebtbookError(f"{name} needs one Check for each of {list(figure.statements)}.")
        for key, statement in figure.statements.items():
            self._check(name, key, statement, checks[key])
        redrawn_alt = f"{figure.title}, redrawn from the paper's printed numbers."
        html = render(
            "figure",
            figure=figure,
            caption=caption,
            run=self.run,
            ours=ours and inline_svg(ours, name, alt),
            original=original and inline_svg(original, f"{name}-original", redrawn_alt),
            scan=figure.scan and data_address(figure.scan.read_bytes(), "image/png"),
            record=recorded and inline_svg(recorded, f"{name}-recorded", alt),
            lead_record=bool(self.run.stand_in),
            paired=all(is_half_width(side) for side in (ours, recorded) if side),
            checks=self._results.checks_of(name),
            recorded=self._archive.checks_of(name)
            if self._archive and self.run.replication
            else {},
        )
        return self._present(Shown(name, f"{exhibit_label(name)}. {figure.title}", html))

    def claim(self, key: str, holds: bool | None, evidence: str, *, stand_in: bool = False) -> None:
        """Report the test of a headline claim. The arguments are those of ``Check``."""
        statement = _named(self.paper.claims, key).text
        self._check(CLAIM, key, statement, Check(holds, evidence, stand_in))

    def plot(
        self,
        name: str,
        figure: Figure | None,
        *,
        title: str,
        caption: str,
        alt: str,
        recorded: Figure | None = None,
    ) -> Shown:
        """A figure that the paper does not have. ``recorded`` is as in ``figure``."""
        record = inline_svg(recorded, f"{name}-recorded", alt) if recorded else None
        body = inline_svg(figure, name, alt) if figure else None
        return self._show("Figure", name, title, caption, body, record, bool(self.run.stand_in))

    def frame(
        self,
        name: str,
        frame: pd.DataFrame | None,
        *,
        title: str,
        caption: str = "",
        places: int | Mapping[str, int] = 2,
        recorded: pd.DataFrame | None = None,
    ) -> Shown:
        """A table that the paper does not have, with ``places`` decimals, or so many by column.

        ``recorded`` is the same table as kept on the archive. It is a second view, or the only one.
        """
        body, record = (
            None if one is None else tables.own_table(one, places) for one in (frame, recorded)
        )
        return self._show("Table", name, title, caption, body, record, bool(self.run.stand_in))

    def explorer(
        self,
        name: str,
        figure: Figure,
        choices: Iterable[Any],
        draw: Callable[[Any], str],
        *,
        control: str,
        title: str,
        caption: str,
        alt: str,
        start: Any = None,
    ) -> Shown:
        """A figure with a slider, labelled ``control``, that starts at the choice ``start``.

        ``draw(choice)`` adds that choice's marks to the figure and returns a sentence about it.
        What was drawn before stays in view for every choice.
        """
        frames = draw_frames(figure, choices, draw)
        labels = [frame.label for frame in frames]
        first = labels.index(str(start)) if str(start) in labels else len(labels) - 1
        svg = only_frame(inline_svg(figure, name, alt), first)
        html = render("explorer", name=name, control=control, frames=frames, start=first, svg=svg)
        return self._show("Figure", name, title, caption, html)

    def cover(self, figure: Figure, *, alt: str) -> None:
        """The chapter's picture on the front page."""
        self._report.cover = str(inline_svg(figure, f"{self.run.chapter}-cover", alt))

    def keep(self, name: str, frame: pd.DataFrame) -> None:
        """Store a frame's columns with the results, so that they are recorded with them."""
        records = frame.to_dict("records")
        if records:
            self._results.kept[name] = [
                {str(column): stored(value) for column, value in row.items()} for row in records
            ]

    def recorded(self, name: str) -> pd.DataFrame | None:
        """What ``keep`` stored on the archive's data; None on those data, or if there is none."""
        if self._archive is None or name not in self._archive.kept:
            return None
        return pd.DataFrame(self._archive.kept[name]).apply(_typed)

    def report(self) -> Report:
        """All that was collected. It is an error if an exhibit or a claim was left out."""
        if self._paper is not None:
            cells, checks = self._results.cells_of, self._results.checks_of
            left_out = [name for name in self.paper.tables if not cells(name)]
            left_out += [name for name in self.paper.figures if not checks(name)]
            left_out += [key for key in self.paper.claims if key not in checks(CLAIM)]
            if left_out:
                raise DebtbookError(
                    f"The chapter leaves out {', '.join(left_out)}, which paper.toml lists. "
                    "Report each with page.table, page.figure or page.claim."
                )
        self._assign_causes()
        for run in filter(None, [self._results, self._results.reconstruction]):
            run.checks = with_findings(run.checks, self._findings)
        return self._report

    @property
    def _results(self) -> Results:
        return self._report.results

    def _table(self, name: str) -> Table:
        return _named(self.paper.tables, name)

    def _present(self, shown: Shown) -> Shown:
        """Every exhibit passes through here on its way to the cell."""
        return shown

    def _record_leads(self, rows: Sequence[Row]) -> bool:
        """Whether the record is the first view: it judges numbers that the bundled data cannot."""
        if self._archive is None or self.run.source != "bundled":
            return False
        judged = {place(row) for row in self._archive.cells if row["replicated"]}
        return any(place(row) in judged and not row["replicated"] for row in rows)

    def _assign_causes(self) -> None:
        main, closer = self._results, self._archive and self._archive.reconstruction
        main.cells = with_causes(
            main.cells, self._slips, self._archive, [main.reconstruction, closer]
        )
        if other := main.reconstruction:
            other.cells = with_causes(other.cells, self._slips, closer)

    def _judged(
        self, name: str, cells: Mapping[Key, Any], missing: str, stand_in: str
    ) -> list[Row]:
        return compare(
            self._table(name),
            cells,
            missing=missing,
            stand_in=stand_in,
            replication=self.run.replication,
            outside_data=self.run.source not in PAPER_SOURCES,
        )

    def _partial_rows(self, name: str, cells: Mapping[Key, Any], stand_in: str) -> list[Row]:
        rows = self._judged(name, cells, absent := "Not part of this reading.", stand_in)
        return [row for row in rows if not row["note"].startswith(absent)]

    def _check(self, exhibit: str, key: str, statement: str, check: Check) -> None:
        others = [r for r in self._results.checks if (r["exhibit"], r["key"]) != (exhibit, key)]
        self._results.checks = [*others, self._check_row(exhibit, key, statement, check)]

    def _check_row(self, exhibit: str, key: str, statement: str, check: Check) -> Row:
        stand_in = check.holds is not None and (check.stand_in or self.run.stand_in)
        row = {"exhibit": exhibit, "key": key, "statement": statement, "outcome": check.outcome}
        return row | {"stand_in": "yes" if stand_in else "", "evidence": true_minus(check.evidence)}

    def _show(
        self,
        kind: str,
        name: str,
        title: str,
        caption: str,
        body: str | None,
        record: str | None = None,
        lead_record: bool = False,
    ) -> Shown:
        """Our own exhibits are lettered, so that numbers always mean the paper's."""
        names = self._own[kind]
        if name not in names:
            names.append(name)
        label = f"{kind} {letter(names.index(name)).upper()}"
        self._report.labels[name] = label
        html = render(
            "own",
            chapter=self.run.chapter,
            name=name,
            label=label,
            title=title,
            caption=true_minus(caption),
            body=body,
            record=record,
            lead_record=lead_record,
        )
        return self._present(Shown(name, f"{label}. {title}", html))


def _named(known: Mapping[str, Any], name: str) -> Any:
    if name not in known:
        raise DebtbookError(f"paper.toml has no {name!r}. Use one of {', '.join(known)}.")
    return known[name]


def _typed(column: pd.Series) -> pd.Series:
    if set(column) <= {"True", "False"}:
        return column == "True"
    try:
        return pd.to_numeric(column.replace({"": None, "nan": None}))
    except ValueError:
        return column
