from types import SimpleNamespace

import pandas as pd
import pytest

from debtbook.estimators import HypothesisTest
from debtbook.exhibits import DOES_NOT_APPLY, INCONCLUSIVE
from debtbook.papers.contagion import printed, sound

WEAK, STRONG = 0.5, 0.001


def retests(pvalue, codes=None, without=(), **others):
    """Stand-ins for a sample in which every test has this p-value, but for the ``others``."""
    codes = codes or printed.countries()
    plain = HypothesisTest(name="", null="", stat=0.1, pvalue=pvalue)
    root = SimpleNamespace(stat=-9 * (pvalue < 0.05), break_dates=(1, 2), critical_values={0.05: 1})
    tests = dict.fromkeys([sound.EQUAL, sound.TOGETHER, sound.SERIAL], plain)
    for null, p in (sound.ALONE, pvalue), (sound.DUMMY, others.get("dummy", pvalue)):
        tests[null] = SimpleNamespace(pvalues=pd.Series(p, codes), largest_pvalue=p)
    fit = SimpleNamespace(residual_tests=lambda: pd.DataFrame({"ljung_box": 1.0}, codes))
    kept = {null: test for null, test in tests.items() if null not in without}
    return sound.Retests(
        dict.fromkeys(codes, root), {2: -7}, dict.fromkeys(codes, plain), fit, kept
    )


def answers(findings):
    return {key: finding.holds for key, finding in findings.items()}


def test_silence_refutes_nothing():
    found = answers(sound.findings(retests(WEAK)))
    assert found == dict.fromkeys(printed.claims(), INCONCLUSIVE) | {"residuals": True}


def test_rejections_confirm_the_alternatives_and_refute_the_nulls():
    assert answers(sound.findings(retests(STRONG))) == {
        "breaks": True, "third_break": False, "contagion": True, "varies": True,
        "luxembourg": None, "interdependence": True, "residuals": False,
    }  # fmt: skip


@pytest.mark.parametrize("claim", ["contagion", "varies", "luxembourg"])
def test_contagion_must_survive_a_common_shift(claim):
    assert sound.findings(retests(STRONG, dummy=WEAK))[claim].holds == INCONCLUSIVE
    assert sound.findings(retests(STRONG, without=[sound.DUMMY]))[claim].holds is None


def test_absent_countries_are_not_vouched_for():
    assert sound.findings(retests(STRONG, ["IT", "ES", "PT"]))["breaks"].holds is None
    assert set(answers(sound.findings(retests(STRONG, ["BR", "CL", "MX"]))).values()) == {None}


def test_to_date_names_its_sample_and_needs_later_data():
    later, same = (
        sound.to_date(retests(STRONG), pd.period_range("2000Q4", end, freq="Q"))
        for end in ("2020Q1", "2012Q1")
    )
    assert later["contagion"].evidence.startswith("2000Q4 to 2020Q1. ")
    assert [later[key].holds for key in ("contagion", "varies", "breaks")] == [None, None, True]
    assert answers(same) == dict.fromkeys(printed.claims()) | {"luxembourg": DOES_NOT_APPLY}
