"""A regression coefficient that varies smoothly with another variable."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from debtbook.errors import DebtbookError
from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.smoothing.curve import Curve, VaryingCoefficientResult
from debtbook.estimators.smoothing.penalised import penalised_fit
from debtbook.estimators.smoothing.persistent import Smoother, within
from debtbook.estimators.smoothing.thin_plate import UNPENALISED, thin_plate_basis


def varying_coefficient(
    frame: pd.DataFrame,
    y: str,
    x: str,
    z: str,
    *,
    controls: Sequence[str] = (),
    effects: str | None = None,
    basis_size: int = 10,
    penalised: bool = True,
) -> VaryingCoefficientResult:
    r"""Estimate how the coefficient of ``x`` depends on ``z``, without choosing a shape.

    The model is

    .. math:: y = a_i + f(z)\, x + \gamma' w + e.

    The curve :math:`f` is a thin plate regression spline. Its roughness, the integral of
    :math:`f''(z)^2`, is penalised, with the weight that minimises generalised cross-validation.
    In R's mgcv this is ``gam(y ~ s(z, by = x) + w + factor(i))``. Both cross-validation and the
    bands assume uncorrelated errors: with persistent errors the curve is too wiggly and the bands
    are too narrow. The result's ``bootstrap`` mends the bands.

    Parameters
    ----------
    frame
        One row for each observation, in any order, without missing values in the columns used.
    y, x, z
        The outcome, the regressor, and the variable that its coefficient depends on.
    controls
        The regressors :math:`w`, whose coefficients are constant.
    effects
        A column or index level whose groups each get an intercept. Without it there is one.
    basis_size
        The number of basis functions, mgcv's ``k``: the most degrees of freedom that the curve
        can use.
    penalised
        With ``False`` there is no penalty, and the curve uses all of them.

    Returns
    -------
    VaryingCoefficientResult

    References
    ----------
    Wood (2006), *Generalized Additive Models: An Introduction with R*, chapter 4.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> rng = np.random.default_rng(0)
    >>> frame = pd.DataFrame({"x": rng.normal(size=500), "z": rng.uniform(-2, 2, size=500)})
    >>> frame["y"] = frame["z"] ** 2 * frame["x"] + rng.normal(scale=0.1, size=500)
    >>> fit = varying_coefficient(frame, y="y", x="x", z="z")
    >>> fit.coefficient([-1, 1, 2**0.5]).round(1).tolist()
    [1.0, 1.0, 2.0]
    """
    checks.whole_number("basis_size", basis_size, minimum=UNPENALISED + 1)
    checks.one_of("penalised", penalised, (False, True))
    data = _checked_columns(frame, y, x, z, controls)
    groups = _group_codes(frame, effects)
    intercepts = int(groups.max()) + 1
    parameters = intercepts + len(controls) + basis_size
    checks.enough_observations(len(data), parameters + 1, "The varying-coefficient model")
    values = dict(zip(data.columns.tolist(), data.to_numpy().T, strict=True))
    states = values[z]
    if (distinct := len(np.unique(states))) < basis_size:
        raise DebtbookError(
            f"Column {z!r} has {distinct} distinct values, too few for basis_size={basis_size}. "
            "Lower basis_size, to no less than 3."
        )

    basis = thin_plate_basis(states, basis_size)
    spline = basis.at(states) * values[x][:, None]
    columns = within(np.column_stack([*(values[w] for w in controls), spline, values[y]]), groups)
    regressors, outcome = columns[:, :-1], columns[:, -1]
    free = len(controls) + UNPENALISED
    identified = regressors[:, :free] if penalised else regressors
    checks.full_rank(identified, [*controls, x, *[f"{x} times {z}"] * basis_size])
    fit = penalised_fit(regressors, outcome, free, intercepts, penalised)

    residuals = outcome - regressors @ fit.params
    count, names = len(controls), pd.Index(controls)
    return VaryingCoefficientResult(
        params=pd.Series(fit.params[:count], names, name="estimate"),
        std_errors=pd.Series(np.sqrt(np.diag(fit.covariance))[:count], names, name="std_error"),
        gcv=fit.gcv,
        edf=fit.edf,
        curve_edf=fit.edf - intercepts - count,
        sigma=float(np.sqrt(fit.variance)),
        fitted=pd.Series(values[y] - residuals, frame.index, name="fitted"),
        residuals=pd.Series(residuals, frame.index, name="residual"),
        _curve=Curve(x, z, basis, fit.params[count:], fit.covariance[count:, count:]),
        _smoother=Smoother(regressors, groups, fit.bread),
    )


def _checked_columns(
    frame: pd.DataFrame, y: str, x: str, z: str, controls: Sequence[str]
) -> pd.DataFrame:
    if not isinstance(frame, pd.DataFrame):
        raise DebtbookError(f"frame must be a pandas DataFrame, not {type(frame).__name__}.")
    if isinstance(controls, str) or not all(pd.api.types.is_hashable(one) for one in (y, x, z)):
        raise DebtbookError("y, x and z each name one column, and controls is a list of names.")
    if y in (x, z, *controls):
        raise DebtbookError(f"Column {y!r} is on both sides of the regression. Use it once.")
    names = list(dict.fromkeys([y, x, z, *controls]))
    checks.has_columns(frame, names)
    checks.enough_observations(len(frame), 1, "The varying-coefficient model")
    data = checks.numeric(frame[names])
    checks.complete(data)
    checks.varying(data)
    return data


def _group_codes(frame: pd.DataFrame, effects: str | None) -> Array:
    if effects is None:
        return np.zeros(len(frame), dtype=int)
    checks.one_of("effects", effects, [*frame.columns, *filter(None, frame.index.names)])
    labels = frame[effects] if effects in frame.columns else frame.index.get_level_values(effects)
    codes = pd.factorize(labels)[0]
    if (codes < 0).any():
        raise DebtbookError(f"{effects!r} is missing at {frame.index[codes.argmin()]}. Fill it in.")
    return np.asarray(codes)
