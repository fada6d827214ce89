from dataclasses import replace

import numpy as np
import pytest

from debtbook import estimators as est
from debtbook.data import load
from debtbook.papers.enlargement import inputs, malta


def test_one_digit_less_puts_the_lira_near_its_neighbours_and_undoes_the_relation(study_of):
    digit = malta.stray_digit(inputs.read(load("enlargement")))
    assert (digit.quotes[malta.MONTH], digit.likely) == (2.16171, 2.6171)
    assert digit.misses.iloc[0] < 0.02 < 0.15 < digit.misses.iloc[1]

    system = study_of().systems["nominal"]
    mended = digit.mend(system.frame)
    assert (mended != system.frame).to_numpy().sum() == 1
    ranks = [est.johansen(frame, **system.options).rank() for frame in (system.frame, mended)]
    assert ranks == [1, 0]


@pytest.mark.parametrize("dollars", [2.6171, 2.0, np.nan])
def test_no_digit_is_blamed_for_a_sound_value_another_error_or_a_gap(dollars):
    raw = inputs.read(load("enlargement"))
    per_dollar = raw.per_dollar.copy()
    per_dollar.loc[malta.MONTH, "MT"] = 1 / dollars
    assert malta.stray_digit(replace(raw, per_dollar=per_dollar)) is None
