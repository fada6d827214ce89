"""Johansen's test, the VECM and its bootstrap against their peers, and how their work grows."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import null_space

from benchmarks import peers
from benchmarks.pair import Pair, Scaling, Skipped
from debtbook import estimators as est
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.resampling import resample
from evidence.studies.cointegration import simulated_frame

DRAWS, HORIZON = 10_000, 40
# A small fit is timed in a loop, as it would be used, so each side does this many.
FITS = 100


def ours(frame: pd.DataFrame, draws: int) -> Array:
    """The bootstrap medians of every response and variance share, as (shock, series) columns."""
    shocks = est.permanent_transitory(est.vecm(frame, rank=1), horizon=HORIZON, draws=draws)
    responses = shocks.responses.median.drop(columns="ec1", level="series")
    return np.vstack([responses.iloc[:-1], shocks.variance_shares.median.iloc[:-1]])


def statsmodels_loop(frame: pd.DataFrame, draws: int) -> Array:
    """The same, one draw at a time, from the residual rows that our seed picks."""
    from statsmodels.tsa.vector_ar.vecm import VECM

    values = frame.to_numpy()
    fit = VECM(values, k_ar_diff=1, coint_rank=1, deterministic="co").fit()
    (first, second), constant = fit.var_rep, fit.det_coef[:, 0]
    residuals, nobs = fit.resid, fit.nobs
    paths = []
    for picks in resample(lambda rng, size: rng.integers(nobs, size=(nobs, size)).T, draws, 0):
        sample, forcing = values.copy(), constant + residuals[picks]
        for t in range(2, len(sample)):
            sample[t] = first @ sample[t - 1] + second @ sample[t - 2] + forcing[t - 2]
        again = VECM(sample, k_ar_diff=1, coint_rank=1, deterministic="co").fit()
        responses = again.ma_rep(HORIZON) @ textbook_impact(again)
        variance = np.cumsum(responses[:-1] ** 2, axis=0)
        paths.append(np.concatenate([responses, variance / variance.sum(axis=2, keepdims=True)]))
    return np.median(paths, axis=0).mT.reshape(-1, 9)


def textbook_impact(fit: Any) -> Array:
    """The impact matrix of a statsmodels fit with one relation, by King and others' formulas."""
    alpha, sigma = fit.alpha, fit.sigma_u
    alpha_perp, beta_perp = null_space(alpha.T), null_space(fit.beta.T)
    middle = alpha_perp.T @ (np.eye(3) - fit.gamma) @ beta_perp
    lasting = (beta_perp @ np.linalg.solve(middle, alpha_perp.T))[:2]
    permanent = np.linalg.solve(np.linalg.cholesky(lasting @ sigma @ lasting.T), lasting @ sigma).T
    transitory = alpha * np.sign(alpha[0]) / np.sqrt(alpha.T @ np.linalg.solve(sigma, alpha))
    return np.hstack([permanent, transitory])


def our_tests(frame: pd.DataFrame) -> list[Array]:
    tests = est.johansen(frame)
    return [tests.trace.to_numpy(), tests.max_eigen.to_numpy()]


def statsmodels_tests(values: Array) -> list[Array]:
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    tests = coint_johansen(values, det_order=0, k_ar_diff=1)
    return [tests.trace_stat, tests.max_eig_stat]


def our_fit(frame: pd.DataFrame) -> list[Array]:
    model = est.vecm(frame, rank=1)
    return [model.alpha.to_numpy(), model.beta.to_numpy()]


def statsmodels_fit(values: Array) -> list[Array]:
    from statsmodels.tsa.vector_ar.vecm import VECM

    model = VECM(values, k_ar_diff=1, coint_rank=1, deterministic="co").fit()
    return [model.alpha, model.beta]


def repeated(job: Callable[[], Any]) -> Callable[[], Array]:
    job()
    return lambda: np.ravel([job() for _ in range(FITS)][-1])


def against_tsecon(job: str, mine: Callable[[], Any], body: str, values: Array) -> Pair | Skipped:
    return peers.against_tsecon(
        job, lambda: np.ravel(mine()), body, values.tolist(), tolerance=1e-6
    )


def single_fits(frame: pd.DataFrame) -> Iterator[Pair | Skipped]:
    values, tests, fit = frame.to_numpy(), partial(our_tests, frame), partial(our_fit, frame)
    job, theirs = f"{FITS} Johansen tests, 3 series, T=160", partial(statsmodels_tests, values)
    yield Pair(job, "statsmodels", 2, repeated(tests), repeated(theirs), 1e-6)
    call = "r = tsecon.johansen(values, 1); return r['trace_stat'], r['max_eig_stat']"
    yield against_tsecon("One such test", tests, call, values)
    job, theirs = f"{FITS} VECM fits, 3 series, T=160", partial(statsmodels_fit, values)
    yield Pair(job, "statsmodels", None, repeated(fit), repeated(theirs), 1e-6)
    call = "r = tsecon.vecm(values, 1, 1, 'co'); return r['alpha'], r['beta']"
    yield against_tsecon("One such fit", fit, call, values)


def residual_tests(residuals: pd.Series) -> Iterator[Pair | Skipped]:
    frame = residuals.to_frame()
    calls = {
        "Ljung-Box": (
            lambda: est.portmanteau(frame, lags=12).stat,
            "ljung_box(values, 12)['lb_stat'][-1]",
        ),
        "ARCH": (lambda: est.arch_test(residuals, lags=4).stat, "arch_lm(values, 4)['statistic']"),
        "Jarque-Bera": (
            lambda: est.jarque_bera(residuals).stat,
            "jarque_bera(values)['statistic']",
        ),
    }
    for name, (mine, call) in calls.items():
        job = f"One {name} test, T={len(residuals)}"
        yield against_tsecon(job, mine, f"return tsecon.{call}", residuals.to_numpy())


def pairs() -> Iterator[Pair | Skipped]:
    frame = simulated_frame(np.random.default_rng(0), 160)
    yield from single_fits(frame)
    yield from residual_tests(est.vecm(frame, rank=1).residuals.z)
    statsmodels_loop(frame, 1)
    yield Pair(
        job="10,000 VECM bootstrap draws with impulse responses, 3 variables, T=160",
        peer="statsmodels VECM in a loop",
        target=100,
        ours=partial(ours, frame, DRAWS),
        theirs=partial(statsmodels_loop, frame, DRAWS),
        tolerance=1e-5,
    )


def scalings() -> Iterator[Scaling]:
    frames = {size: simulated_frame(np.random.default_rng(0), 160 * size) for size in (1, 10)}
    models = {size: est.vecm(frame, rank=1) for size, frame in frames.items()}
    tests = est.johansen(frames[1])
    yield Scaling("VECM bootstrap", "draws", 10, lambda size: ours(frames[1], DRAWS * size))
    yield Scaling("VECM bootstrap", "periods", 10, lambda size: ours(frames[size], 1000))
    yield Scaling(
        "Bootstrap rank test",
        "draws",
        10,
        lambda size: est.rank_test(tests, distribution="bootstrap", draws=1000 * size),
    )
    yield Scaling(
        "Recursive tests",
        "periods",
        10,
        lambda size: est.recursive_tests(models[size], first_end=80 * size),
    )
