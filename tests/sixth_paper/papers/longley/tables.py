"""The cells of the paper's table, and the steps that lead to them."""

from typing import Any

import numpy as np
import pandas as pd

from debtbook.exhibits import MAIN, Estimate, Reading, Step

PRINTED = {"Slope on unemployment": "-2.020"}


def slopes(params: pd.Series, errors: pd.Series) -> dict[tuple[str, str], Estimate]:
    names = params.index.drop(["year", "constant"])
    return {(name, "estimate"): Estimate(params[name], errors[name]) for name in names}


def steps(design: pd.DataFrame, y: pd.Series, fit: Any) -> list[Step]:
    def rounded() -> Reading:
        coarse = design.map(lambda value: float(f"{value:.2g}")).assign(year=design["year"])
        params = pd.Series(np.linalg.lstsq(coarse, y)[0], design.columns)
        return Reading(_headline(params), {"table-1": slopes(params, fit.bse)})

    return [
        Step("Regressors to two digits", "To show what rounding does.", "bundled", rounded),
        Step("Every digit", "As printed.", "bundled", lambda: Reading(_headline(fit.params)), MAIN),
    ]


def _headline(params: pd.Series) -> dict[str, float]:
    return dict.fromkeys(PRINTED, params["unemployed"])
