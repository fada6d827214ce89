"""What the book's Markdown pages may show, by the names that their text uses."""

from collections.abc import Sequence
from typing import Any

from debtbook.build import html
from debtbook.build.edition import Edition
from debtbook.build.overview.api import api_reference
from debtbook.build.overview.datasets import archive_files, datasets
from debtbook.build.overview.evidence import advice, evidence
from debtbook.build.overview.scorecard import ChapterScore, chapter_score, front_page, scorecard
from debtbook.exhibits import verdicts


def common_values() -> dict[str, Any]:
    """For the pages that accompany a chapter which stands alone."""
    return {
        "badges": {v.name.lower(): html.render("badge", verdict=v) for v in verdicts.Verdict},
        "rule": {
            "relative": verdicts.RELATIVE_GAP,
            "share": verdicts.SHARE_GAP,
            "statistic": verdicts.STATISTIC_GAP,
            "date": verdicts.DATE_GAP,
        },
    }


def book_values(editions: Sequence[Edition]) -> dict[str, Any]:
    """For the whole book. A page pays only for the functions that it calls."""
    scores: list[ChapterScore] = [chapter_score(e, e.paper) for e in editions if e.paper]
    return common_values() | {
        "scores": scores,
        "front_page": lambda: front_page(scores),
        "scorecard": lambda: scorecard(scores),
        "datasets": datasets,
        "archive_files": archive_files,
        "advice": advice,
        "evidence": evidence,
        "api_reference": api_reference,
    }
