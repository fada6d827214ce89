"""A chapter that is a notebook first: its sentences, verdicts and checks are outputs of cells."""

import inspect
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from IPython.display import display

from debtbook.errors import DebtbookError
from debtbook.exhibits import answers, gaps, ladder
from debtbook.exhibits.causes import UNEXPLAINED, place
from debtbook.exhibits.checks import CLAIM
from debtbook.exhibits.facts import plain
from debtbook.exhibits.ladder import Reading, Step
from debtbook.exhibits.markup import Displayed, Shown, notebook_assets, render
from debtbook.exhibits.questions import QUESTIONS, Finding
from debtbook.exhibits.report import Run
from debtbook.exhibits.results import Results, Row
from debtbook.exhibits.summary import summary_html
from debtbook.exhibits.text import true_minus
from debtbook.notebook import PREPARED_VARIABLE, ChapterPage

# These take effect only when the page is opened, or its sample is chosen.
_FIXED = ("data", "update", "quick", "start", "end")
_PAGE_LINK = re.compile(r"\[([^\[\]]+)\]\(([\w-]+\.(?:md|py))(?:#[\w-]+)?\)")
_QUICK = "This is a quick run with few draws, so its simulated p-values and bands are rough."


class Lesson(ChapterPage):
    """A page that displays each exhibit as it is made, and follows the notebook's parameters."""

    def __init__(self, name: str, parameters: Mapping[str, Any]) -> None:
        self._namespace, self._notes_shown = parameters, 0
        super().__init__(name, parameters)

    @property
    def run(self) -> Run:
        """The run as it stands: a parameter that is set in a later cell counts as changed."""
        run = self._report.run
        for key, default in self._defaults.items():
            if key not in _FIXED:
                run.changed.pop(key, None)
                if (value := plain(self._namespace[key], key)) != plain(default, key):
                    run.changed[key] = value
        return run

    def say(self, *sentences: str) -> None:
        """Write a paragraph of Markdown about results. Empty sentences are left out.

        HTML stays text. Pass any other text of a user's through ``words.markdown_text``.
        """
        if text := " ".join(inspect.cleandoc(part) for part in sentences if part):
            # Unwrapped, a line that happens to begin with "1." cannot start a list.
            text = re.sub(r"(?<!\n)\n(?!\n|- ) *", " ", text)
            if PREPARED_VARIABLE not in os.environ:
                # Away from the book's folder and its build, a link to a page would lead nowhere.
                text = _PAGE_LINK.sub(lambda to: to[0] if Path(to[2]).exists() else to[1], text)
            _markdown(re.sub(r"(?<!\\)<(?=[A-Za-z/!?])", "&lt;", text), "sentence")

    def check(self, answer: Any, expected: Any, hint: str, *, tolerance: float = 0.005) -> None:
        """Tell a student whether an answer is right, to within a relative ``tolerance``."""
        _markdown(answers.feedback(answer, expected, hint, tolerance), "feedback")

    def summary(self) -> None:
        """The box of claims. The build moves it to ``<!-- summary -->``, near the top."""
        self._present(Shown("summary", "The claims", summary_html(self.report(), linked=False)))

    def sound(self, findings: Mapping[str, Finding]) -> None:
        """Say of each claim whether it survives a method that keeps its level at this sample."""
        self._answer("sound", findings)

    def to_date(self, findings: Mapping[str, Finding]) -> None:
        """Say of each claim whether it holds on the data since publication."""
        self._answer("to_date", findings)

    def slip(self, table: str, row: str, column: str) -> None:
        """Mark a printed number that the paper itself contradicts, as the cause of its gap."""
        if (row, column) not in {cell.key for cell in self._table(table).cells}:
            raise DebtbookError(f"{table} has no cell {(row, column)}. See {table}.csv.")
        self._slips.add((table, row, column))

    def reconstruct(self, reading: Reading, *, caption: str) -> None:
        """Count and show our best account of what the authors computed. Call it after the tables.

        Like the ladder and the causes, it is left out on another sample than the paper's.
        """
        if not self.run.replication:
            return
        main = self._results
        claims = main.checks_of(CLAIM) | {
            key: self._check_row(CLAIM, key, self.paper.claims[key].text, check)
            for key, check in reading.claims.items()
        }
        main.reconstruction = Results(self.rows_of(reading), list(claims.values()))
        body = gaps.reconstruction_html(self.paper, main, main.reconstruction)
        self._show("Table", "reconstruction", "The reconstruction, chosen by fit", caption, body)

    def ladder(
        self, steps: Sequence[Step], printed: Mapping[str, str], *, caption: str = ""
    ) -> None:
        """Show the steps to the printed numbers. ``printed`` has the paper's headline, as text."""
        if not self.run.replication:
            self.say(
                "This run is not on the paper's sample and specification, so it has no ladder."
            )
            return
        rungs = ladder.climb(steps, self.run, self.rows_of)
        if found := [rung.found for rung in rungs if rung.live and rung.found]:
            columns = dict.fromkeys(column for row in found for column in row)
            self._results.kept[ladder.KEPT_AS] = [
                {column: row.get(column, "") for column in columns} for row in found
            ]
        caption = f"A match is a number that is exact or close. {caption}".strip()
        self._show("Table", "ladder", "The ladder", caption, ladder.ladder_html(rungs, printed))

    def causes(self) -> None:
        """Show the cause of each gap. Call it after the reconstruction and the slips."""
        if not self.run.replication:
            return
        self._assign_causes()
        own = gaps.causes_html(self.paper, self._results.cells)
        record = gaps.causes_html(self.paper, self._archive.cells) if self._archive else None
        caption = "A gap is a number of the main run that is computed, but neither exact nor close."
        title, lead = "The cause of each gap", self._record_leads(self._results.cells)
        self._show("Table", "causes", title, caption, own, record, lead)

    def unexplained(self) -> list[Row]:
        """The main run's rows of results whose gap has no known cause."""
        self._assign_causes()
        return [row for row in self._results.cells if row["cause"] == UNEXPLAINED]

    def rows_of(self, reading: Reading) -> list[Row]:
        """The main run's rows of results, with the reading's cells judged in their places."""
        changed = {
            place(row): row
            for name, cells in reading.cells.items()
            for row in self._partial_rows(name, cells, self.run.stand_in)
        }
        return [changed.get(place(row), row) for row in self._results.cells]

    def _answer(self, question: str, findings: Mapping[str, Finding]) -> None:
        if set(findings) != set(self.paper.claims):
            raise DebtbookError(
                f"page.{question} needs a Finding for each of {list(self.paper.claims)}."
            )
        if self.run.stand_in:
            findings = {key: finding.on_stand_in() for key, finding in findings.items()}
        self._findings[question] = findings
        record = self._archive.checks_of(CLAIM) if self._archive and self.run.replication else {}
        html = render(
            "findings",
            question=question,
            heading=QUESTIONS[question],
            claims=self.paper.claims,
            findings=findings,
            recorded=record,
        )
        self._present(Shown(question, QUESTIONS[question], html))

    def _show_new_notes(self) -> None:
        """The site lists all the notes at the top, but a notebook learns of them as it runs."""
        if new := self.run.notes[self._notes_shown :]:
            display(Shown("notes", " ".join(new), render("notes", notes=new)))
        self._notes_shown = len(self.run.notes)

    def _present(self, shown: Shown) -> Shown:
        self._show_new_notes()
        display(shown)
        return Displayed(shown.name, shown.title, shown.html)


def _markdown(text: str, kind: str) -> None:
    # A hyphen in mathematics is already a minus sign.
    parts = enumerate(re.split(r"(\$[^$]*\$)", text))
    text = "".join(part if at % 2 else true_minus(part) for at, part in parts)
    bundle = {"text/markdown": text, "text/plain": text}
    display(bundle, raw=True, metadata={"text/markdown": {"debtbook": kind}})


def open_lesson(name: str, parameters: Mapping[str, Any]) -> Lesson:
    """Begin the notebook ``chapters/<name>.py``. Pass ``globals()`` as its parameters."""
    page = Lesson(name, parameters)
    display(notebook_assets(render("notes", notes=[_QUICK] * page.run.quick)))
    page._show_new_notes()
    page.show_updates()
    return page
