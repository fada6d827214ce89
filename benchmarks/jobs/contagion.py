"""A quick run of the contagion chapter's code on simulated debt ratios, as the quarters grow."""

import io
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import jupytext
import numpy as np
import pandas as pd

from benchmarks.pair import Pair, Scaling
from debtbook import contents
from debtbook.errors import DebtbookError

COUNTRIES = ["AT", "BE", "FR", "DE", "IT"]
QUARTERS = 46
LONGEST = contents.default_parameters("contagion")["longest"]


def _simulated_ratios(quarters: int) -> pd.DataFrame:
    """Random walks with a common shock, which drift up from 2008Q4."""
    index = pd.period_range(end="2012Q1", periods=quarters, freq="Q", name="period")
    shocks = np.random.default_rng(0).normal(0, 0.5, (quarters, len(COUNTRIES) + 1))
    steps = shocks[:, 1:] + shocks[:, :1] + 1.5 * (index >= "2008Q4")[:, None]
    return 80 + pd.DataFrame(steps, index, COUNTRIES).cumsum()


def _run_chapter(**parameters: object) -> None:
    cells = jupytext.read(contents.notebook_path("contagion"), fmt="py:percent").cells
    defaults, *rest = (cell.source for cell in cells if cell.cell_type == "code")
    namespace: dict[str, Any] = {}
    exec(defaults, namespace)
    namespace |= parameters
    with redirect_stdout(io.StringIO()):
        exec("\n".join(rest), namespace)


def _run_or_be_refused(factor: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "debt.csv")
        _simulated_ratios(QUARTERS * factor).to_csv(file)
        try:
            _run_chapter(data=str(file), countries=COUNTRIES, start="first", quick=True)
        except DebtbookError as error:
            if f"at most {LONGEST} quarters" not in str(error):
                raise


def pairs() -> Iterator[Pair]:
    yield from ()


def scalings() -> Iterator[Scaling]:
    job = f"`contagion --quick` on simulated ratios; it refuses more than {LONGEST} quarters"
    # Each search visits every pair of dates, with a regression on all quarters.
    yield Scaling(job, "quarters", 1000, _run_or_be_refused, at_most=15)
