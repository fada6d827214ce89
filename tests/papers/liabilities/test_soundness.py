from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.exhibits import INCONCLUSIVE
from debtbook.exhibits.results import recorded
from debtbook.papers.liabilities import soundness
from debtbook.papers.liabilities.model import NULLS, identify
from evidence.sound.liabilities import us_series
from evidence.studies.cointegration import simulated_frame
from tests.chapters.session import Session


def retest(x):
    tests, model = est.johansen(x), est.vecm(x, rank=1)
    return soundness.Retest(
        model,
        est.rank_test(tests, distribution="bootstrap", draws=39),
        est.rank_test(tests, correction="bartlett"),
        {name: est.restriction_test(model, **null, draws=39) for name, null in NULLS.items()},
        identify(model, draws=39, bias_corrected=True),
    )


def outcomes(found):
    return {key: finding.holds for key, finding in soundness.findings(found).items()}


@pytest.fixture(scope="module")
def long_sample():
    """A process with the paper's signs, over so many quarters that every test has power."""
    return simulated_frame(np.random.default_rng(0), 4000) / 100


def test_the_evidence_is_simulated_from_the_chapters_own_series():
    pd.testing.assert_frame_equal(us_series(), Session("liabilities").run(stop=2)["x"])


def test_true_claims_are_confirmed_and_reversed_signs_are_rejected(long_sample):
    answers = outcomes(retest(long_sample))
    # The process's transitory share is too near a half to tell.
    assert answers.pop("horizons") == INCONCLUSIVE
    assert set(answers.values()) == {True}
    mirrored = outcomes(retest(long_sample * [1, 1, -1]))
    assert {key for key, holds in mirrored.items() if not holds} == {"budget", "surplus", "deficit"}


@pytest.mark.parametrize(("pvalues", "rank"), [([0.2, 0.5, 0.5], INCONCLUSIVE), ([0, 0, 1], False)])
def test_no_claim_is_settled_on_a_rank_that_is_not(long_sample, pvalues, rank):
    found = retest(long_sample)
    found = replace(found, bootstrap=replace(found.bootstrap, pvalues=pd.Series(pvalues)))
    answers = outcomes(found)
    assert answers.pop("rank") == answers.pop("small_sample") == rank
    assert set(answers.values()) == {INCONCLUSIVE}


@pytest.mark.parametrize("source", ["archive", "bundled"])
def test_the_reconstruction_tests_the_small_sample_claim_with_its_own_factor(source):
    record = recorded("liabilities", source)
    main, best = (
        run.checks_of("claim")["small_sample"]["evidence"]
        for run in (record, record.reconstruction)
    )
    key = ("Bartlett asymptotic p", "r=0")
    (cell,) = (row for row in record.reconstruction.cells if (row["row"], row["column"]) == key)
    assert f"p = {float(cell['replicated']):.3f} for no relation" in best
    assert best != main
