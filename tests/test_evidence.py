"""The evidence page is true: its comparisons hold, and a short run agrees with its simulations."""

import pytest
from scipy import stats

from debtbook.build.overview.evidence import MOST_ERROR, evidence, is_off_nominal, trials
from evidence import reference, sound
from evidence.studies import SEED, families, study

QUICK_REPLICATIONS, QUICK_TRIALS = 40, 12
# Over some hundreds of rows, a true rate fails this about once in a thousand seeds.
SURPRISE = 1e-5


def recorded(table, family):
    return table[table["family"] == family]


@pytest.mark.parametrize("family", families())
def test_estimators_agree_with_their_peers(family):
    found = list(study(family).agreements())
    assert found
    assert [(one.case, one.gap) for one in found if not one.gap <= one.tolerance] == []

    columns = ["estimator", "peer", "case"]
    shown = set(recorded(evidence().agreements, family)[columns].itertuples(index=False))
    live = {(one.estimator, one.peer, one.case) for one in found}
    assert live == shown if reference.available() else live <= shown


@pytest.mark.parametrize("family", families())
def test_a_short_simulation_agrees_with_the_recorded_one(family):
    shown = recorded(evidence().rates, family).set_index(["method", "measure", "design"])
    live = list(study(family).rates(QUICK_REPLICATIONS, SEED + 1))
    assert [(one.method, one.measure, one.design) for one in live] == list(shown.index)
    for one, long in zip(live, shown.itertuples(), strict=True):
        hits = [round(run.rate * run.replications) for run in (one, long)]
        counts = [hits, [one.replications - hits[0], long.replications - hits[1]]]
        assert stats.fisher_exact(counts).pvalue > SURPRISE, (one, long.rate)
        assert one.note == long.note


def test_every_rate_that_is_off_has_an_explanation():
    rows = evidence().rates.to_dict("records")
    assert [row for row in rows if is_off_nominal(row) and not row["note"]] == []


def test_a_recommended_method_keeps_its_level_or_says_that_it_does_not():
    assert len({row["question"] for row in trials()}) == len(trials())
    for row in trials():
        assert row["replications"] >= 500
        assert row["error"] <= MOST_ERROR or row["note"], row["question"]


@pytest.mark.parametrize("chapter", sound.chapters())
def test_a_short_trial_agrees_with_the_recorded_one(chapter):
    shown = {row["question"]: row for row in trials()}
    live = list(sound.study(chapter).trials(QUICK_TRIALS, SEED + 1))
    assert live
    for trial in live:
        long = shown[trial.question]
        assert (trial.method, trial.design) == (long["method"], long["design"])
        for rate in "usual_error", "error", "power":
            sizes = [trial.replications, long["replications"]]
            hits = [round(getattr(trial, rate) * sizes[0]), round(long[rate] * sizes[1])]
            misses = [size - hit for size, hit in zip(sizes, hits, strict=True)]
            assert stats.fisher_exact([hits, misses]).pvalue > SURPRISE, (trial, rate)
