"""Residual tests: agreement with gretl, R and statsmodels, and size and power at T=160."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.results import HypothesisTest
from evidence import reference
from evidence.peers.cointegration.inputs import accounts
from evidence.rows import Agreement, Rate
from evidence.studies.cointegration import (
    ACCOUNTS,
    BURN_IN,
    GRETL,
    PEERS,
    driven_by,
    gretl,
    simulated_frame,
)

NOTES = {"Portmanteau test": "Its limit assumes a stationary VAR, and here there are unit roots."}


def agreements() -> Iterator[Agreement]:
    from statsmodels.tsa.api import VAR

    frame = accounts()
    model, levels = est.vecm(frame, rank=1), est.vecm(frame, rank=3)
    first, case = model.residuals["y"], f"{ACCOUNTS}: residuals"
    tests = {
        "doornik_hansen": ("doornik-hansen", est.doornik_hansen(model.residuals)),
        "breusch_godfrey": (
            "breusch-godfrey",
            est.breusch_godfrey(first, model.regressors, lags=12),
        ),
        "arch_test": ("arch", est.arch_test(first, lags=2)),
        "jarque_bera": ("jarque-bera", est.jarque_bera(first)),
    }
    for estimator, (name, test) in tests.items():
        yield Agreement(estimator, GRETL, case, [test.stat, test.pvalue], gretl(name), 1e-6)

    # The peers scale these three differently, so each is compared through what they share.
    odds = est.heteroskedasticity_test(first, model.regressors).stat * 8 / 144
    share = [odds / (1 + odds)]
    yield Agreement("heteroskedasticity_test", GRETL, case, share, gretl("white r squared"), 1e-6)
    stat = est.system_autocorrelation_test(levels.residuals, levels.regressors, lag=4).stat
    wilks = pd.read_csv(PEERS / "wilks.csv")["wilks"]
    yield Agreement(
        "system_autocorrelation_test", "R: anova", case, [np.exp(-stat / 147.5)], wilks, 1e-8
    )
    ours = est.portmanteau(levels.residuals, lags=39, model_lags=2)
    peer = VAR(frame).fit(2).test_whiteness(39, adjusted=True)
    rescaled = [ours.stat * 158 / 160, np.sum(ours.df or 0)]
    yield Agreement(
        "portmanteau", "statsmodels", case, rescaled, [peer.test_statistic, peer.df], 1e-8
    )

    if reference.available():
        for name, label in {
            "canada": "Canada: residuals",
            "univariate": "Denmark: bond rate",
        }.items():
            data, want = (
                get(f"doornik_hansen_{name}") for get in (reference.inputs, reference.case)
            )
            test = est.doornik_hansen(data.get("IBO", data))
            theirs = [want["expected"]["stat"], want["expected"]["p"]]
            yield Agreement("doornik_hansen", GRETL, label, [test.stat, test.pvalue], theirs, 1e-6)


def battery(residuals: pd.DataFrame, regressors: pd.DataFrame) -> dict[str, HypothesisTest]:
    """Every test, with the lags that the liabilities chapter uses."""
    first, width = residuals.iloc[:, 0], regressors.shape[1]
    return {
        "Breusch-Godfrey test": est.breusch_godfrey(first, regressors, lags=12),
        "System LM test": est.system_autocorrelation_test(residuals, regressors, lag=4),
        "Portmanteau test": est.portmanteau(residuals, lags=39, model_lags=2),
        "ARCH test": est.arch_test(first, lags=2),
        "ARCH test, F form": est.arch_test(first, lags=2, form="f", model_params=width),
        "White's test": est.heteroskedasticity_test(first, regressors),
        "Jarque-Bera test": est.jarque_bera(first),
        "Doornik-Hansen test": est.doornik_hansen(residuals),
    }


def _faulty_shocks(rng: np.random.Generator, periods: int) -> Array:
    """ARCH(1), with a moving average at four quarters, which the VAR's lags cannot absorb."""
    shocks = rng.standard_normal((periods + 4, 3))
    for period in range(1, len(shocks)):
        shocks[period] *= np.sqrt(0.4 + 0.6 * shocks[period - 1] ** 2)
    return shocks[4:] + 0.4 * shocks[:-4]


def rates(replications: int, seed: int) -> Iterator[Rate]:
    rng = np.random.default_rng(seed)
    outcomes: dict[tuple[str, Literal["size", "power"], str], list[bool]] = defaultdict(list)
    for _ in range(replications):
        model = est.vecm(simulated_frame(rng, 160), rank=3)
        for method, test in battery(model.residuals, model.regressors).items():
            outcomes[method, "size", "normal errors in a VAR(2)"].append(test.rejects())
        model = est.vecm(driven_by(_faulty_shocks(rng, 160 + BURN_IN)), rank=3)
        for method, test in battery(model.residuals, model.regressors).items():
            outcomes[method, "power", "seasonal errors with ARCH"].append(test.rejects())
    for (method, measure, design), hits in outcomes.items():
        note = NOTES.get(method, "") if measure == "size" else ""
        rate = float(np.mean(hits))
        yield Rate(method, measure, f"3 series, T=160, {design}", 0.05, rate, len(hits), note)
