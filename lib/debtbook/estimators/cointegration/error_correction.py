"""The vector error-correction model, with labels and standard errors."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import linalg

from debtbook.errors import DebtbookError
from debtbook.estimators.cointegration.cautions import slow_adjustment
from debtbook.estimators.cointegration.coefficients import Coefficients, estimate
from debtbook.estimators.cointegration.forecasts import forecast_levels
from debtbook.estimators.cointegration.reduced_rank import gaussian_loglik
from debtbook.estimators.cointegration.simulation import bootstrap_samples
from debtbook.estimators.cointegration.system import System, checked_system
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.least_squares import least_squares
from debtbook.estimators.core.resampling import resample
from debtbook.estimators.core.results import Result


@dataclass(frozen=True, repr=False, eq=False)
class VECMResult(Result):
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
        return self.params / self.std_errors

    @property
    def equations(self) -> pd.DataFrame:
        """The fit of each equation: residual standard error, R squared and its adjusted form."""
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
    errors = _params_errors(regressors, sigma, rank, alpha_space)
    beta_errors = _beta_errors(system, found, sigma, pivots, beta_space)
    return VECMResult(
        beta=pd.DataFrame(beta, system.level_names, relations),
        beta_std_errors=pd.DataFrame(beta_errors, system.level_names, relations),
        params=pd.DataFrame(np.vstack([found.alpha.T, found.short_run]), terms, names),
        std_errors=pd.DataFrame(errors, terms, names),
        regressors=pd.DataFrame(regressors, periods, terms),
        residuals=pd.DataFrame(found.residuals(design), periods, names),
        sigma=pd.DataFrame(found.sigma, names, names),
        roots=pd.Series(found.roots(system.diff_lags), name="root"),
        rank=rank,
        loglik=float(gaussian_loglik(found.sigma, len(periods))),
        nobs=len(periods),
        _system=system,
        _coefficients=found,
        _spaces=(beta_space, alpha_space),
        _pivots=pivots,
    )


def _pivots(beta: Array) -> list[int]:
    """The first rows of beta that can be made an identity; a restriction may rule one out."""
    basis, chosen = np.linalg.qr(beta).Q, list[int]()
    for row in range(len(beta)):
        if np.linalg.matrix_rank(basis[[*chosen, row]], tol=1e-10) > len(chosen):
            chosen.append(row)
    return chosen


def _params_errors(regressors: Array, sigma: Array, rank: int, alpha_space: Array | None) -> Array:
    """Standard errors given beta, less what a restriction on alpha pins down."""
    bread = least_squares(regressors, regressors[:, :0]).bread
    variance = np.outer(np.diag(bread), np.diag(sigma))
    if alpha_space is not None:
        fixed = linalg.null_space(alpha_space.T)
        by_term = bread[:, :rank] @ np.linalg.solve(bread[:rank, :rank], bread[:rank])
        by_equation = sigma @ fixed @ np.linalg.solve(fixed.T @ sigma @ fixed, fixed.T @ sigma)
        reduced = variance - np.outer(np.diag(by_term), np.diag(by_equation))
        variance = np.where(reduced > 1e-10 * variance, reduced, np.nan)
    return np.sqrt(variance)


def _beta_errors(
    system: System, found: Coefficients, sigma: Array, pivots: list[int], beta_space: Array | None
) -> Array:
    """Conditional standard errors of the free elements (Johansen 1995, theorem 13.4)."""
    space = np.eye(len(found.beta)) if beta_space is None else beta_space
    if not 0 < len(pivots) < space.shape[1]:
        return np.full(found.beta.shape, np.nan)
    free = space @ linalg.null_space(space[pivots])
    levels = system.design.concentrated().levels @ free
    by_row = np.einsum("ij,jk,ik->i", free, least_squares(levels, levels[:, :0]).bread, free)
    weighted = np.linalg.solve(np.linalg.cholesky(sigma), found.alpha)
    by_relation = np.diag(least_squares(weighted, weighted[:, :0]).bread)
    by_row[np.abs(free).max(axis=1) < 1e-10] = np.nan
    return np.sqrt(np.outer(by_row, by_relation))


def check_model(model: object, caller: str, *, needs_relation: bool = False) -> None:
    """Refuse what is not an estimated model, or has no relation where one is needed."""
    if not isinstance(model, VECMResult):
        raise DebtbookError(f"{caller} takes the result of vecm(frame, rank=...). Call that first.")
    if needs_relation and model.rank == 0:
        raise DebtbookError(f"{caller} needs a cointegrating relation. Use a rank of 1 or more.")
