"""Estimation of the contagion model."""

from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd

from debtbook.estimators.core import checks
from debtbook.estimators.factor import eis, inference, kalman
from debtbook.estimators.factor.design import Design, build
from debtbook.estimators.factor.estimation import Estimates, estimate
from debtbook.estimators.factor.fit import ContagionModel


def contagion_model(
    levels: pd.DataFrame,
    indicator: pd.DataFrame,
    *,
    membership: pd.DataFrame | None = None,
    controls: Mapping[Hashable, pd.Series | pd.DataFrame] | None = None,
    quadratic: bool = True,
    initial: str = "estimated",
    method: str = "kalman",
    starts: int = 3,
    draws: int = 50,
    iterations: int = 5,
    seed: int = 0,
) -> ContagionModel:
    r"""Separate contagion from a common factor in a panel, by maximum likelihood.

    The model is that of Pesaran and Pick (2007), with an autoregressive factor:

    .. math::

        \Delta y_{it} &= \phi_{1i} y_{i,t-1} + \phi_{2i} y_{i,t-1}^2
            + \psi_i D_{it} \frac{\sum_{j \ne i} I_{jt}}{N - 1}
            + \gamma_i D_{it} l_t + \sigma_i \varepsilon_{it}, \\
        l_t &= \mu l_{t-1} + \eta_t.

    Both shocks are standard normal, and the factor starts in its stationary distribution. Its
    sign is set so that it raises the typical member's level. Standard errors come from the exact
    Hessian and take the indicator as given. They are too small in a short sample of persistent
    levels: see the evidence page, and prefer :meth:`ContagionModel.null_bootstrap`.

    Parameters
    ----------
    levels
        :math:`y`, with periods down and at least three countries across.
    indicator
        :math:`I`: 1 while a country is in crisis, else 0. Laid out like ``levels``.
    membership
        :math:`D`: 1 while a country is exposed to the others, else 0. By default always 1.
    controls
        More regressors by name, with a coefficient for each country: a series that is common to
        all, or a frame laid out like ``levels``. There is no constant unless it is given here.
    quadratic
        Whether the squared lag is in the model.
    initial
        ``"estimated"`` makes the level before the sample a parameter; ``"observed"`` uses the
        first row as that level.
    method
        ``"kalman"`` gives the exact likelihood. ``"eis"`` simulates it by efficient importance
        sampling (Richard and Zhang 2007), which finds the same maximum far more slowly.
    starts
        How many starting points to climb from. Each takes another principal component of the
        least-squares residuals as the factor, so there are at most as many as countries.
    draws, iterations, seed
        For ``"eis"``: the number of paths, how often the sampler is refitted, and the seed of
        the common random numbers.

    Returns
    -------
    ContagionModel

    Examples
    --------
    Six simulated countries, whose levels rise by 2 a period while the others are in crisis:

    >>> import numpy as np, pandas as pd
    >>> rng = np.random.default_rng(0)
    >>> crisis = pd.DataFrame(np.tile(np.arange(300)[:, None] // 10 % 2, 6))
    >>> shocks = rng.standard_normal((300, 1)) + rng.standard_normal((300, 6))
    >>> fit = contagion_model((2 * crisis + shocks).cumsum(), crisis, quadratic=False)
    >>> fit.converged, round(fit.params["contagion"].mean()), round(fit.params["loading"].mean())
    (True, 2, 1)
    """
    checks.one_of("method", method, ["kalman", "eis"])
    checks.one_of("initial", initial, ["estimated", "observed"])
    checks.whole_number("starts", starts, minimum=1)
    checks.whole_number("iterations", iterations, minimum=1)
    controls = {} if controls is None else controls
    design = build(levels, indicator, membership, controls, quadratic, initial)
    panel, periods = design.panel, design.levels.index
    integrate, filtered = kalman.integrate, kalman.filtered
    if method == "eis":
        sampler = eis.Sampler.draw(len(periods), draws, iterations, seed)
        integrate, filtered = sampler.integrate, sampler.filtered

    found = estimate(panel, design.active, integrate, starts)
    best, at, covariance = found.best, found.best.at, found.covariance
    so_far = filtered(panel.errors(at.slopes), panel.member, at)
    members = panel.member.any(axis=1)
    params, std_errors = _tables(design, found)
    countries = design.levels.columns
    correlations, correlation_errors = (
        pd.DataFrame(np.where(np.outer(members, members), table, np.nan), countries, countries)
        for table in inference.correlations(at, covariance)
    )
    predicted = at.persistence * np.r_[0, so_far[:-1]]
    return ContagionModel(
        params=params,
        std_errors=std_errors,
        persistence=at.persistence,
        persistence_std_error=float(np.sqrt(covariance[-1, -1])) if found.free[-1] else np.nan,
        factor=pd.DataFrame(
            {"predicted": predicted, "filtered": so_far, "smoothed": found.posterior.means}, periods
        ),
        interdependence=correlations,
        interdependence_std_errors=correlation_errors,
        loglik=best.loglik,
        converged=best.converged and not np.isnan(covariance).any(),
        starts=pd.DataFrame(
            [(climb.loglik, climb.converged, climb.evaluations) for climb in found.climbs],
            pd.RangeIndex(1, len(found.climbs) + 1, name="start"),
            ["loglik", "converged", "evaluations"],
        ),
        at_floor=tuple(countries[best.floored]),
        method=method,
        _design=design,
        _found=found,
    )


def _tables(design: Design, found: Estimates) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Estimates and standard errors by country, with sigma and the initial level as such."""
    at, covariance = found.best.at, found.covariance
    free = found.free[:-1].reshape(len(at.slopes), -1)
    count, width = free.shape
    blocks = np.einsum("iaib->iab", covariance[:-1, :-1].reshape(count, width, count, width))
    values = np.c_[np.where(free[:, :-1], np.c_[at.slopes, at.loadings], np.nan), at.sigmas]
    errors = np.where(free, np.sqrt(np.einsum("iaa->ia", blocks)), np.nan)
    errors[:, -1] *= at.sigmas
    if "initial" in design.names:
        values[:, 0], errors[:, 0] = inference.initial_levels(
            design, at.slopes, blocks[:, :-2, :-2]
        )
    names = pd.Index([*design.names, "loading", "sigma"], name="parameter")
    countries = design.levels.columns
    return pd.DataFrame(values, countries, names), pd.DataFrame(errors, countries, names)
