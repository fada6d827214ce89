"""The box of a run's claims and verdicts."""

from markupsafe import Markup

from debtbook.exhibits.checks import CLAIM
from debtbook.exhibits.markup import render
from debtbook.exhibits.report import Report
from debtbook.exhibits.results import recorded


def summary_html(report: Report, *, linked: bool = True) -> Markup:
    """What replicates, or on another sample what changed. Only the site has pages to link to."""
    run = report.run
    archive = recorded(run.chapter, "archive")
    on_archive = archive is not None and run.base != "bundled"
    baseline = archive if on_archive else recorded(run.chapter, "bundled")
    return render(
        "summary" if run.replication else "changes",
        run=run,
        results=report.results,
        claims=report.results.checks_of(CLAIM),
        archive=archive if run.source == "bundled" else None,
        baseline=baseline.checks_of(CLAIM) if baseline else {},
        baseline_source="the archive" if on_archive else "the bundled data",
        linked=linked,
    )
