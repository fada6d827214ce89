"""The vector error-correction model, with labels and standard errors."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.cautions import slow_adjustment
from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.forecasts import forecast_levels
from debtbook.estimators.cointegration.reduced_rank import gaussian_loglik, independent_rows
from debtbook.estimators.cointegration.simulation import bootstrap_samples
from debtbook.estimators.cointegration.std_errors import params_errors, relation_errors
from debtbook.estimators.cointegration.system import System, checked_system
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.deferred import Deferring, Later
from debtbook.estimators.core.resampling import resample
from debtbook.estimators.core.results import Result


@dataclass(frozen=True, repr=False, eq=False)
class VECMResult(Deferring, Result):
    """An estimated error-correction model.

    Attributes
    ----------
    beta, beta_std_errors
        The cointegrating relations ``ec1``, ``ec2``, ... in columns, normalised on the first
        series, with any restricted term last. A normalised coefficient has no standard error.
    params, std_errors
        Coefficients with the regressors down and the equations across: the lagged relations,
        lagged differences, unrestricted terms and exogenous columns. Standard errors, also
        those of beta, divide by the observations less the regressors of one equation.
    regressors, residuals
        The right-hand side that the equations share, and what it leaves unexplained.
    sigma
        The maximum-likelihood covariance of the residuals.
    roots
        The eigenvalues of the companion matrix, largest modulus first.
    rank, loglik, nobs
        The number of relations, the log-likelihood and the observations after the initial values.
    """

    title = "Vector error-correction model"

    beta: pd.DataFrame
    beta_std_errors: pd.DataFrame
    params: pd.DataFrame
    std_errors: pd.DataFrame
    regressors: pd.DataFrame
    residuals: pd.DataFrame
    sigma: pd.DataFrame
    roots: pd.Series
    rank: int
    loglik: float
    nobs: int
    _system: System
    _coefficients: Coefficients
    _spaces: tuple[Array | None, Array | None]
    _pivots: list[int]

    @property
    def alpha(self) -> pd.DataFrame:
        """How fast each series (down) responds to each relation (across)."""
        return self.params.iloc[: self.rank].T

    @property
    def gammas(self) -> list[pd.DataFrame]:
        """The matrix on each lagged difference, with the equations down."""
        names, lags = self.sigma.columns, self._system.diff_lags
        return [pd.DataFrame(gamma, names, names) for gamma in self._coefficients.gammas(lags)]

    @property
    def tvalues(self) -> pd.DataFrame:
        """The coefficients over their standard errors."""
        params = self.params
        ratios = params.to_numpy() / self.std_errors.to_numpy()
        return pd.DataFrame(ratios, params.index, params.columns)

    @property
    def equations(self) -> pd.DataFrame:
        """Each equation's residual standard error, R squared and adjusted R squared."""
        squares, free = (self.residuals**2).sum(), self.nobs - len(self.params)
        unexplained = squares / (self.nobs * self._system.design.changes.var(axis=0))
        fit = {
            "std_error": np.sqrt(squares / free),
            "rsquared": 1 - unexplained,
            "rsquared_adj": 1 - unexplained * (self.nobs - 1) / free,
        }
        return pd.DataFrame(fit)

    def forecast(self, steps: int, exog: pd.DataFrame | None = None) -> pd.DataFrame:
        """The expected levels 1 to ``steps`` periods after the sample's end.

        A model with exogenous columns needs their values for those periods in ``exog``.
        """
        return forecast_levels(self._system, self._coefficients, steps, exog)

    def simulate(self, samples: int, seed: int = 0) -> list[pd.DataFrame]:
        """Samples from this model: the actual first values, then its residuals in a random order.

        The residuals are drawn with replacement, as in the bootstraps that have the same seed.
        """
        checks.whole_number("samples", samples, minimum=1)
        draw, like = (
            partial(bootstrap_samples, self._system, self._coefficients),
            self._system.frame,
        )
        return [
            pd.DataFrame(one, like.index, like.columns) for one in resample(draw, samples, seed)
        ]

    def caution(self) -> str:
        advice = (
            "the t-ratios of alpha and beta reject too often. Use restriction_test(..., draws=999)."
        )
        return slow_adjustment(self._coefficients, self._system.diff_lags, self.nobs, advice)

    def details(self) -> Mapping[str, object]:
        return {"rank": self.rank, **self._system.facts(), "log-likelihood": self.loglik}

    def tidy(self) -> pd.DataFrame:
        estimates = pd.concat([self.beta.T.stack(), self.params.T.stack()])
        errors = [self.beta_std_errors.T.to_numpy().ravel(), self.std_errors.T.to_numpy().ravel()]
        table = estimates.rename_axis(["equation", "term"]).to_frame("estimate")
        table["std_error"] = np.concatenate(errors)
        return table.assign(tvalue=table["estimate"] / table["std_error"])


def vecm(
    frame: pd.DataFrame,
    *,
    rank: int,
    diff_lags: int = 1,
    deterministic: str = "constant",
    exog: pd.DataFrame | pd.Series | None = None,
) -> VECMResult:
    """Estimate a vector error-correction model by maximum likelihood.

    See Johansen (1995, chapters 6 and 13).

    Parameters
    ----------
    frame
        The series in levels, one column each.
    rank
        The number of cointegrating relations. Rank 0 is a VAR in differences, and rank n an
        unrestricted VAR in levels.
    diff_lags, deterministic, exog
        As in :func:`johansen`.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> trend = rng.normal(0.5, 1, 200).cumsum()
    >>> frame = pd.DataFrame({"y": 2 * trend + rng.normal(size=200), "x": trend})
    >>> vecm(frame, rank=1).beta["ec1"].round(1).tolist()
    [1.0, -2.0]
    """
    system = checked_system(frame, diff_lags, deterministic, exog)
    checks.whole_number("rank", rank, maximum=system.frame.shape[1])
    return fit_vecm(system, rank)


def fit_vecm(
    system: System, rank: int, beta_space: Array | None = None, alpha_space: Array | None = None
) -> VECMResult:
    """Estimate a checked system and label the answer."""
    design, names, periods = system.design, system.frame.columns, system.periods
    found = estimate(design, rank, beta_space, alpha_space)
    pivots = _pivots(found.beta * np.linalg.norm(design.levels, axis=0)[:, None])
    top = found.beta[pivots]
    beta = np.linalg.solve(top.T, found.beta.T).T
    beta[pivots] = np.eye(rank)
    found = replace(found, beta=beta, alpha=found.alpha @ top.T)

    relations = [f"ec{number + 1}" for number in range(rank)]
    terms = [*relations, *system.short_run_names]
    regressors = np.hstack([design.levels @ beta, design.short_run])
    sigma = found.sigma * len(periods) / (len(periods) - len(terms))
    errors = partial(params_errors, regressors, sigma, rank, alpha_space)
    beta_errors = partial(relation_errors, system, found, sigma, pivots, beta_space)
    return VECMResult(
        beta=Later(pd.DataFrame, beta, system.level_names, relations),
        beta_std_errors=Later(_frame_of, beta_errors, system.level_names, relations),
        params=Later(pd.DataFrame, np.vstack([found.alpha.T, found.short_run]), terms, names),
        std_errors=Later(_frame_of, errors, terms, names),
        regressors=Later(pd.DataFrame, regressors, periods, terms),
        residuals=Later(pd.DataFrame, found.residuals(design), periods, names),
        sigma=Later(pd.DataFrame, found.sigma, names, names),
        roots=Later(_roots, found, system.diff_lags),
        rank=rank,
        loglik=float(gaussian_loglik(found.sigma, len(periods))),
        nobs=len(periods),
        _system=system,
        _coefficients=found,
        _spaces=(beta_space, alpha_space),
        _pivots=pivots,
    )


def _frame_of(values: Callable[[], Array], index: list[Hashable], columns: object) -> pd.DataFrame:
    return pd.DataFrame(values(), index, columns)


def _roots(found: Coefficients, diff_lags: int) -> pd.Series:
    return pd.Series(found.roots(diff_lags), name="root")


def _pivots(beta: Array) -> list[int]:
    """The first rows of beta that can be made an identity; a restriction may rule one out."""
    basis = np.linalg.qr(beta).Q
    return independent_rows(basis, range(len(beta)), 1e-10)


def check_model(model: object, caller: str, *, needs_relation: bool = False) -> None:
    """Refuse what is not an estimated model, or has no relation where one is needed."""
    if not isinstance(model, VECMResult):
        raise DebtbookError(f"{caller} takes the result of vecm(frame, rank=...). Call that first.")
    if needs_relation and model.rank == 0:
        raise DebtbookError(f"{caller} needs a cointegrating relation. Use a rank of 1 or more.")
