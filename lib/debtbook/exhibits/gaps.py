"""The exhibits that account for a replication's gaps: their causes, and the reconstruction."""

from collections.abc import Sequence

from markupsafe import Markup

from debtbook.exhibits.causes import MEANINGS, UNEXPLAINED, count_causes, place
from debtbook.exhibits.checks import CLAIM
from debtbook.exhibits.layout import like_printed
from debtbook.exhibits.markup import render
from debtbook.exhibits.paper import Paper
from debtbook.exhibits.results import Results, Row


def causes_html(paper: Paper, rows: Sequence[Row]) -> Markup:
    """Gaps by table and cause, with a list of the numbers under each cause."""
    causes = [name for name, times in count_causes(rows).items() if times or name == UNEXPLAINED]
    return render(
        "gaps", paper=paper, rows=rows, causes=causes, meanings=MEANINGS, like_printed=like_printed
    )


def reconstruction_html(paper: Paper, main: Results, ours: Results) -> Markup:
    """The two runs' counts, and each claim and number that they judge differently."""
    before = {place(row): row for row in main.cells}
    pairs = [(before[place(row)], row) for row in ours.cells if place(row) in before]
    claims = [(row, ours.checks_of(CLAIM)[key]) for key, row in main.checks_of(CLAIM).items()]
    return render(
        "reconstruction",
        paper=paper,
        main=main,
        ours=ours,
        moved=[(old, new) for old, new in pairs if old["verdict"] != new["verdict"]],
        claims=[(old, new) for old, new in claims if old["outcome"] != new["outcome"]],
        like_printed=like_printed,
    )
