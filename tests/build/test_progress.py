"""A long run says how far it has come and what it is working on."""

import sys

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.build import progress
from debtbook.build.job import prepare
from debtbook.estimators.core import progress as draws


@pytest.mark.usefixtures("small_book")
@pytest.mark.parametrize("quiet_seconds", [0, 60])
def test_a_log_names_the_section_of_a_slow_chapter(quiet_seconds, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", quiet_seconds)
    job = prepare("longley")
    with progress.following(job, progress.bars()) as advance:
        for _ in range(len(job.code_cells) + 1):
            advance()
    said = capsys.readouterr().err
    line = f"longley: cell 3 of {len(job.code_cells)}, The regression"
    assert (line in said) == (quiet_seconds == 0)
    assert said.endswith("longley: done\n")


@pytest.mark.parametrize(("patience", "terminal"), [(0, True), (0, False), (60, True)])
def test_a_slow_simulation_counts_its_draws_for_who_watches(
    patience, terminal, monkeypatch, capsys
):
    walk = pd.Series(np.random.default_rng(0).normal(size=30).cumsum())
    test = est.lee_strazicich(walk, breaks=1, max_lags=0)
    unwatched = test.simulate(draws=1500).pvalue
    monkeypatch.setattr(draws, "PATIENCE", patience)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)

    assert test.simulate(draws=1500).pvalue == unwatched
    said = capsys.readouterr().err
    assert ("breaks, " in said and "/1500" in said) if terminal and not patience else not said
