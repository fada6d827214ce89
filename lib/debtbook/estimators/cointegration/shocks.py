"""Splitting the residuals of an error-correction model into permanent and transitory shocks."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.bias import estimate_bias
from debtbook.estimators.cointegration.cautions import slow_adjustment
from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.error_correction import VECMResult, check_model
from debtbook.estimators.cointegration.identification import Scheme, flat_paths
from debtbook.estimators.cointegration.rank_tests import check_level
from debtbook.estimators.cointegration.reduced_rank import independent_rows
from debtbook.estimators.cointegration.shock_bootstrap import bootstrap_summary
from debtbook.estimators.cointegration.shock_results import ShockPaths, ShocksResult
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array

Order = Sequence[Hashable] | None
_TOO_NARROW = (
    "these intervals miss the truth too often. Use permanent_transitory(..., bias_corrected=True)."
)


def permanent_transitory(
    model: VECMResult,
    *,
    long_run_order: Order = None,
    impact_order: Order = None,
    horizon: int = 40,
    draws: int = 0,
    level: float = 0.95,
    seed: int = 0,
    bias_corrected: bool = False,
) -> ShocksResult:
    """Identify n - r permanent and r transitory shocks, and trace their effects.

    Transitory shocks have no lasting effect and are uncorrelated with the permanent ones (King,
    Plosser, Stock and Watson 1991). Within each group the shocks are told apart by an ordering.

    Parameters
    ----------
    model
        What :func:`vecm` returned.
    long_run_order
        The first permanent shock alone has a lasting effect on the first series named, the first
        two alone on the second, and so on. Each raises its own series in the long run. Series
        not named follow in the order of the columns.
    impact_order
        The same for the transitory shocks, on impact. With one, it only fixes the sign.
    horizon
        The last finite horizon.
    draws, level, seed
        The residual bootstrap, which estimates everything again in each draw, beta included,
        and the coverage of its intervals. No draws, no bootstrap.
    bias_corrected
        Kilian's (1998) bootstrap after the bootstrap. A first one measures the bias of alpha and
        the short-run coefficients. The second draws from the model less that bias, and takes it
        off each draw too, as far as the draw stays stable. The estimates are left as they are, so
        use the percentile interval, which need not be centred on them. It errs on the wide side.

    Examples
    --------
    >>> from debtbook.estimators import vecm
    >>> rng = np.random.default_rng(0)
    >>> trend = rng.normal(0.5, 1, 200).cumsum()
    >>> model = vecm(pd.DataFrame({"y": 2 * trend + rng.normal(size=200), "x": trend}), rank=1)
    >>> permanent_transitory(model).long_run.round()
    shock   permanent 1  transitory 1
    series
    y               2.0           0.0
    x               1.0           0.0
    >>> shocks = permanent_transitory(model, draws=199, bias_corrected=True)
    >>> lower, upper = shocks.responses.interval()
    >>> bool(lower["permanent 1", "x"][np.inf] < 1 < upper["permanent 1", "x"][np.inf])
    True
    """
    check_model(model, "permanent_transitory")
    checks.whole_number("draws", draws)
    checks.whole_number("seed", seed)
    check_level(level)
    if bias_corrected and not draws:
        raise DebtbookError("bias_corrected is for the intervals. Pass draws=1000, say, as well.")
    names, found = model._system.frame.columns.tolist(), model._coefficients
    scheme = _scheme(names, found, long_run_order, impact_order, model._system.diff_lags, horizon)
    centre = _point_paths(found, scheme)
    if not draws:
        return _labelled(names, scheme, centre, {}, 0, level)
    bias = estimate_bias(model, draws, seed) if bias_corrected else None
    summary = bootstrap_summary(model, scheme, centre, draws, seed, level, bias)
    caveat = "" if bias else slow_adjustment(found, scheme.diff_lags, model.nobs, _TOO_NARROW)
    return _labelled(names, scheme, centre, summary, draws, level, caveat)


def implied_shocks(
    *,
    alpha: pd.DataFrame,
    beta: pd.DataFrame,
    gammas: Sequence[pd.DataFrame],
    sigma: pd.DataFrame,
    long_run_order: Order = None,
    impact_order: Order = None,
    horizon: int = 40,
) -> ShocksResult:
    """The shocks of :func:`permanent_transitory` for given coefficients, such as printed ones.

    Parameters
    ----------
    alpha, beta
        The series down and the relations across.
    gammas
        The matrix on each lagged difference, with the equations down.
    sigma
        The covariance of the residuals.
    long_run_order, impact_order, horizon
        As in :func:`permanent_transitory`.

    Examples
    --------
    >>> names = ["y", "x"]
    >>> shocks = implied_shocks(
    ...     alpha=pd.DataFrame([-0.5, 0.0], names),
    ...     beta=pd.DataFrame([1.0, -1.0], names),
    ...     gammas=[],
    ...     sigma=pd.DataFrame(np.eye(2), names, names),
    ... )
    >>> shocks.responses.estimates["transitory 1", "y"].head(3).tolist()
    [1.0, 0.5, 0.25]
    """
    if not all(isinstance(part, pd.DataFrame) for part in (alpha, beta, sigma, *gammas)):
        raise DebtbookError("alpha, beta, sigma and each gamma must be labelled DataFrames.")
    names = list(sigma.columns)
    lagged = [_matrix("gammas", gamma, names, square=True).T for gamma in gammas]
    found = Coefficients(
        beta=_matrix("beta", beta, names),
        alpha=_matrix("alpha", alpha, names),
        short_run=np.vstack([np.empty((0, len(names))), *lagged]),
        sigma=_matrix("sigma", sigma, names, square=True),
    )
    if {np.linalg.matrix_rank(found.alpha), found.beta.shape[1]} != {found.alpha.shape[1]}:
        raise DebtbookError("alpha and beta need one independent column for each relation.")
    if not np.allclose(found.sigma, found.sigma.T) or np.linalg.eigvalsh(found.sigma)[0] <= 0:
        raise DebtbookError("sigma is not symmetric and positive definite. Give a covariance.")
    scheme = _scheme(names, found, long_run_order, impact_order, len(gammas), horizon)
    return _labelled(names, scheme, _point_paths(found, scheme), {}, 0, np.nan)


def _matrix(name: str, frame: pd.DataFrame, names: list[Hashable], square: bool = False) -> Array:
    values = checks.numeric(frame).reindex(index=names, columns=names if square else None)
    if values.isna().any(axis=None):
        raise DebtbookError(f"{name} must have a number for each of {names}. Label it by them.")
    return np.asarray(values)


def _scheme(
    names: list[Hashable], model: Coefficients, lasting: Order, now: Order, lags: int, horizon: int
) -> Scheme:
    checks.whole_number("horizon", horizon, minimum=1)
    rank = model.alpha.shape[1]
    try:
        long_run = model.long_run(lags) @ np.linalg.cholesky(model.sigma)
    except np.linalg.LinAlgError:
        raise DebtbookError("The model is I(2): no long run exists. Check the rank.") from None
    permanent = _positions("long_run_order", lasting, names, long_run, model, len(names) - rank)
    return Scheme(
        permanent, _positions("impact_order", now, names, model.alpha, model, rank), lags, horizon
    )


def _positions(
    option: str, order: Order, names: list[Hashable], effects: Array, model: Coefficients, need: int
) -> list[int]:
    """The first ``need`` series, named ones first, on which the shocks have distinct effects."""
    if isinstance(order, str):
        raise DebtbookError(f"{option} must be a list of names: write [{order!r}].")
    asked = [] if order is None else list(order)
    for name in asked:
        checks.one_of(f"A name in {option}", name, names)
    scaled = effects / np.sqrt(np.diag(model.sigma))[:, None]
    basis = np.linalg.svd(scaled).U[:, :need]
    chosen = independent_rows(basis, map(names.index, [*asked, *names]), 1e-8)
    if chosen[: len(asked)] != [names.index(name) for name in asked[:need]]:
        raise DebtbookError(
            f"{option}={asked} cannot tell the shocks apart: it repeats a series, or names one "
            "that they do not move separately. Name other series."
        )
    return chosen


def _point_paths(model: Coefficients, scheme: Scheme) -> Array:
    stack = Coefficients(*(part[None] for part in vars(model).values()))
    return flat_paths(stack, scheme)[:, 0]


def _labelled(
    names: list[Hashable],
    scheme: Scheme,
    centre: Array,
    summary: dict[str, Array],
    draws: int,
    level: float,
    caveat: str = "",
) -> ShocksResult:
    groups = {"permanent": scheme.permanent, "transitory": scheme.transitory}
    shocks = [f"{kind} {at + 1}" for kind, group in groups.items() for at in range(len(group))]
    relations = [f"ec{at + 1}" for at in range(len(scheme.transitory))]
    horizons = pd.Index([*range(scheme.horizon + 1), np.inf], name="horizon")
    cut = len(horizons) * len(names + relations) * len(shocks)

    def paths(cells: slice, index: pd.Index, series: list[Hashable]) -> ShockPaths:
        shock_codes, series_codes = np.indices((len(shocks), len(series))).reshape(2, -1)
        columns = pd.MultiIndex(
            [shocks, series], [shock_codes, series_codes], names=["shock", "series"]
        )

        def frame(flat: Array) -> pd.DataFrame:
            cube = flat[cells].reshape(len(index), len(series), len(shocks))
            return pd.DataFrame(cube.mT.reshape(len(index), -1), index, columns)

        drawn = {key: frame(part) for key, part in summary.items()}
        return ShockPaths(frame(centre), level, drawn, caveat)

    effects = centre[:cut].reshape(len(horizons), -1, len(shocks))[:, : len(names)]
    labels = pd.Index(names, name="series"), pd.Index(shocks, name="shock")
    return ShocksResult(
        impact=pd.DataFrame(effects[0], *labels),
        long_run=pd.DataFrame(effects[-1], *labels),
        responses=paths(slice(cut), horizons, [*names, *relations]),
        variance_shares=paths(slice(cut, None), horizons[1:], names),
        draws=draws,
    )
