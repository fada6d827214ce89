from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.exhibits import INCONCLUSIVE
from debtbook.papers.imbalances import simulations, since, sound

STUDY = SimpleNamespace(split=1997, end=pd.Period("2011Q2"), source=SimpleNamespace(quarterly=True))


def response(estimate, pooling=0.5):
    """A bootstrap whose 95% margin is about one."""
    errors = pd.DataFrame({"b": np.linspace(-1, 1, 99)})
    return est.PooledMeanGroupBootstrap(
        params=pd.Series({"b": estimate}),
        std_errors=pd.Series({"b": 1.0}),
        errors=errors,
        draw_std_errors=errors * 0 + 1,
        pooling_pvalue=pooling,
    )


def bootstraps(after, **others):
    responses = {"EMU / whole": response(2), "EMU / before": response(5), "EMU / after": after}
    return replace(sound.Bootstraps(responses, {}, {}, 99, 0), **others)


@pytest.mark.parametrize(
    ("after", "holds"),
    [
        (response(-2), True),
        (response(2), False),
        (response(0.5), INCONCLUSIVE),
        (response(-2, pooling=0.01), INCONCLUSIVE),
    ],
)
def test_a_sign_is_settled_only_by_a_whole_interval_of_a_shared_response(after, holds):
    found = sound.findings(STUDY, bootstraps(after))
    assert found["reversal"].holds == holds
    assert found["response"].holds is True
    assert {found[key].holds for key in ("control", "divide", "flexibility")} == {None}


@pytest.mark.parametrize(
    ("pvalues", "holds"),
    [
        ([(0.01, 0.9), (0.9, 0.01)], True),
        ([(0.01, 0.9), (0.9, 0.3)], INCONCLUSIVE),
        ([(0.2, 0.3), (0.9, 0.01)], INCONCLUSIVE),
        ([(0.2, 0.01), (0.9, 0.01)], False),
        ([(0.01, 0.9), (0.01, 0.9)], False),
    ],
)
def test_the_absence_of_reversion_needs_a_rejection_of_its_own(pvalues, holds):
    tests = {
        key: SimpleNamespace(pvalue=unit_root, reversion_pvalue=lambda *_, p=reverts: p)
        for key, (unit_root, reverts) in zip(sound.PANELS, pvalues, strict=False)
    }
    assert sound.findings(STUDY, bootstraps(response(0), tests=tests))["reversion"].holds == holds


def test_data_that_stop_with_the_papers_say_nothing_to_date():
    assert {one.holds for one in since.findings(STUDY, bootstraps(response(2))).values()} == {None}


def test_the_simulated_panel_has_the_response_and_speed_asked_for():
    panel = simulations.trade_panel(np.random.default_rng(0), 0.03, 0.1, 3000)
    fit = est.pooled_mean_group(panel, "x", ["b"])
    assert (fit.params["b"], fit.adjustment) == pytest.approx((0.03, -0.1), rel=0.06)
