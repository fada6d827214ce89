"""A call of every estimator that takes data, on seeded simulations."""

import numpy as np
import pandas as pd

from debtbook import estimators as est

PERIODS = pd.period_range("1990-01", periods=72, freq="M")
_rng = np.random.default_rng(0)
_trend = _rng.normal(0.3, 1, len(PERIODS)).cumsum()
FRAME = pd.DataFrame(
    {
        "y": 50 + _trend + _rng.normal(size=len(PERIODS)),
        "x": 30 + 0.5 * _trend + _rng.normal(size=len(PERIODS)),
        "z": 20 + _rng.normal(0.1, 1, len(PERIODS)).cumsum(),
    },
    PERIODS,
)


def _country():
    x, q = _rng.normal(size=24).cumsum(), _rng.normal(size=24)
    y = 2 * x + q * (q > 0) + _rng.normal(size=24)
    return pd.DataFrame({"y": y, "x": x, "q": q, "w": x + _rng.normal(size=24)}, PERIODS[:24])


PANEL = pd.concat({name: _country() for name in ("AT", "BE", "DE", "FR", "IT")})


def _model(frame):
    return est.vecm(frame, rank=1)


def _crisis(frame):
    late = frame.rank() > len(frame) * np.array([0.5, 0.6, 0.7])
    return est.contagion_model(frame, late.astype(int), quadratic=False)


def _with_constant(frame):
    return frame[["x"]].assign(constant=1.0)


# Each gives numbers that do not depend on the series' units.
ON_A_FRAME = {
    "adf": lambda f: est.adf(f.y, lags=1).stat,
    "dfgls": lambda f: est.dfgls(f.y, lags=1).stat,
    "second_unit_root": lambda f: est.second_unit_root(f.y, lags=1).stat,
    "zivot_andrews": lambda f: est.zivot_andrews(f.y, lags=1).stat,
    "clemente_montanes_reyes": lambda f: est.clemente_montanes_reyes(f.y, lags=1).stat,
    "lee_strazicich": lambda f: est.lee_strazicich(f.y, breaks=1, lags=1).stat,
    "breaking_trend": lambda f: est.breaking_trend(f.y, []).slopes / f.y.std(),
    "breitung": lambda f: est.breitung(f).stat,
    "rolling_volatility": lambda f: est.rolling_volatility(f.y).tidy().iloc[:, 0] / f.y.std(),
    "arch_test": lambda f: est.arch_test(f.y - f.y.mean(), lags=2).stat,
    "breusch_godfrey": lambda f: est.breusch_godfrey(f.y, _with_constant(f), lags=2).stat,
    "heteroskedasticity_test": lambda f: est.heteroskedasticity_test(f.y, _with_constant(f)).stat,
    "system_autocorrelation_test": lambda f: (
        est.system_autocorrelation_test(f[["y", "z"]], _with_constant(f), lag=1).stat
    ),
    "portmanteau": lambda f: est.portmanteau(f, lags=4).stat,
    "jarque_bera": lambda f: est.jarque_bera(f.y).stat,
    "doornik_hansen": lambda f: est.doornik_hansen(f).stat,
    "johansen": lambda f: est.johansen(f).trace,
    "rank_test": lambda f: (
        est.rank_test(est.johansen(f), correction="bartlett", distribution="bootstrap", draws=19)
        .tidy()
        .to_numpy()
    ),
    "vecm": lambda f: _model(f).tidy()["tvalue"],
    "lag_selection": lambda f: est.lag_selection(f, max_lags=2).table["lr"],
    "lag_tests": lambda f: est.lag_tests(f, max_diff_lags=2).tidy()["pvalue"],
    "deterministic_tests": lambda f: est.deterministic_tests(f, rank=1).tidy()["pvalue"],
    "restriction_test": lambda f: [
        est.restriction_test(_model(f), **{matrix: ["z"]}).stat for matrix in ("alpha", "beta")
    ],
    "recursive_tests": lambda f: est.recursive_tests(_model(f), first_end=f.index[50]).tidy(),
    "permanent_transitory": lambda f: est.permanent_transitory(
        _model(f), long_run_order=["y", "z"], horizon=4, draws=19
    ).variance_shares.tidy(),
    "gonzalo_granger": lambda f: est.gonzalo_granger(f, rank=1).permanent / f.std(),
    "wild_rank_test": lambda f: est.wild_rank_test(est.johansen(f), draws=19).tidy(),
    "rank_influence": lambda f: est.rank_influence(f).tidy()["trace"],
    "contagion_model": lambda f: _crisis(f).loglik + (len(f) * np.log(f.std())).sum(),
    "varying_coefficient": lambda f: est.varying_coefficient(f, "y", "x", "z").edf,
}
ON_A_PANEL = {
    "pooled_mean_group": lambda p: _ratios(est.pooled_mean_group(p, "y", ["x"], order=(1, 1))),
    "mean_group_estimator": lambda p: _ratios(
        est.mean_group_estimator(p, "y", ["x"], order=(1, 1))
    ),
    "panel_threshold": lambda p: _ratios(est.panel_threshold(p, "y", ["x"], "q")),
    "dynamic_panel_threshold": lambda p: _ratios(
        est.dynamic_panel_threshold(p, "y", ["q"], "q", endogenous=["x"], instruments=["w"])
    ),
    "two_stage_panel_threshold": lambda p: _ratios(
        est.two_stage_panel_threshold(p, "y", ["q"], "q", endogenous=["x"], instruments=["w"])
    ),
}
# These take another estimator's result or no data, or accept nothing but a PeriodIndex.
OTHERS = {
    "chow_lin", "hausman", "implied_shocks", "simulate_trace", "threshold_test",
    "trace_critical_values",
}  # fmt: skip


def _ratios(fit):
    return fit.params / fit.std_errors
