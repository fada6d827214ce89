"""Every chapter's verdicts, on each source of data: the front page and the scorecard."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from debtbook.build import html
from debtbook.build.edition import Edition
from debtbook.exhibits.checks import figure_verdict
from debtbook.exhibits.paper import Paper
from debtbook.exhibits.questions import QUESTIONS
from debtbook.exhibits.report import PAPER_SOURCES, Run
from debtbook.exhibits.results import Results, recorded

_HEADINGS = {"bundled": "Bundled data", "archive": "Archive"}


@dataclass(frozen=True)
class SourceScore:
    """A chapter's results on one source: from this build if ``live``, else from the record."""

    heading: str
    results: Results
    live: bool
    replication: bool = True

    @property
    def title(self) -> str:
        return self.heading if self.live else f"{self.heading}, recorded"

    def verdicts(self, exhibit: str = "") -> list[str]:
        """Those of one exhibit, or of all the printed numbers."""
        if checks := self.results.checks_of(exhibit):
            return [figure_verdict(checks.values()).value]
        rows = self.results.cells_of(exhibit) if exhibit else self.results.cells
        return [row["verdict"] for row in rows if row["verdict"]]


@dataclass(frozen=True)
class ChapterScore:
    """A chapter with its results on every source, the one closest to the paper last."""

    name: str
    title: str
    paper: Paper
    run: Run
    cover: Markup
    sources: list[SourceScore]

    @property
    def headline(self) -> SourceScore:
        return self.sources[-1]

    @property
    def table_count(self) -> int:
        return sum(name.startswith("table") for name in self.paper.tables)

    @property
    def figure_count(self) -> int:
        return len(self.paper.figures)

    @property
    def number_count(self) -> int:
        return len(self.headline.verdicts())


def chapter_score(edition: Edition, paper: Paper) -> ChapterScore:
    run, live = edition.report.run, edition.report.results
    sources = []
    for source in PAPER_SOURCES:
        if run.replication and source == run.source:
            sources.append(SourceScore(_HEADINGS[source], live, live=True))
        elif record := recorded(edition.name, source):
            sources.append(SourceScore(_HEADINGS[source], record, live=False))
    if not run.replication or run.source not in PAPER_SOURCES:
        sources.append(SourceScore("Other data", live, live=True, replication=run.replication))
    return ChapterScore(
        edition.name, edition.title, paper, run, Markup(edition.report.cover), sources
    )


def front_page(scores: Sequence[ChapterScore]) -> Markup:
    return html.render("front", scores=scores, questions=QUESTIONS)


def scorecard(scores: Sequence[ChapterScore]) -> Markup:
    """The totals and a filter, then a Markdown section for each chapter, for the contents."""
    sections = [
        Markup("## ") + Markup(score.title) + Markup("\n\n") + html.render("score", score=score)
        for score in scores
    ]
    return Markup("\n\n").join(
        [html.render("totals", scores=scores), html.render("filter"), *sections]
    )
