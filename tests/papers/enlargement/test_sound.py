from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from debtbook.exhibits import INCONCLUSIVE
from debtbook.papers.enlargement import samples, sound

MEMBERS = {"nominal": "CY CZ EE LT MT SK", "inflation": "CZ EE HU", "gdp": "CY CZ LV LT MT SK"}
MEMBERS |= {"deficit": "CY CZ FR DE", "debt": "CY CZ FR DE"}


class Ranks:
    """A sequence of tests that stops at a given rank."""

    def __init__(self, rank, series):
        self.stats = self.pvalues = pd.Series(np.where(np.arange(series) < rank, 0.01, 0.5))
        self.rank = lambda: rank


def bootstraps(ranks, judged=MEMBERS, pvalues=()):
    months = pd.period_range("1993-01", "2003-12", freq="M")
    frames = {name: pd.DataFrame(0, months, codes.split()) for name, codes in MEMBERS.items()}
    specification = pd.DataFrame({"members": MEMBERS, "rank": 1})
    found = {name: samples.System(frame, {}) for name, frame in frames.items()}
    study = samples.Study(frames, specification, [], months[0], months[-1], found)
    tests = {name: Ranks(rank, frames[name].shape[1]) for name, rank in ranks.items()}
    groups = {("nominal", "a"): [], ("nominal", "b"): []}
    drivers = {key: SimpleNamespace(pvalue=p) for key, p in zip(groups, pvalues, strict=False)}
    return sound.Bootstraps(study, list(judged), tests, groups, drivers)


@pytest.mark.parametrize(
    ("claim", "ranks", "holds"),
    [
        ("nominal", {"nominal": 0}, INCONCLUSIVE),
        ("nominal", {"nominal": 1}, True),
        ("nominal", {"nominal": 2}, False),
        ("inflation", {"inflation": 1}, INCONCLUSIVE),
        ("inflation", {"inflation": 3}, True),
        ("gdp", {"gdp": 2}, True),
        ("gdp", {"gdp": 3}, False),
        ("fiscal", {"deficit": 0, "debt": 0}, INCONCLUSIVE),
        ("fiscal", {"deficit": 0, "debt": 1}, False),
    ],
)
def test_only_a_rejection_ticks_or_crosses_a_rank(claim, ranks, holds):
    assert bootstraps(ranks).rank(claim).holds == holds
    assert bootstraps(ranks, judged=[]).rank(claim).holds is None


@pytest.mark.parametrize(
    ("pvalues", "holds"), [((0.01, 0.02), True), ((0.01, 0.2), INCONCLUSIVE), ((0.01,), None)]
)
def test_no_group_drives_the_trends_only_if_all_are_rejected(pvalues, holds):
    assert bootstraps({"nominal": 1}, pvalues=pvalues).no_driver(["nominal"]).holds == holds


@pytest.mark.parametrize(("rank", "holds"), [(2, INCONCLUSIVE), (3, False)])
def test_two_more_relations_refute_that_the_trends_are_barely_linked(rank, holds):
    assert bootstraps({"nominal": rank}).barely_linked(["nominal"]).holds == holds
