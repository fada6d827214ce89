"""The fitted contagion model, and what can be asked of it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from debtbook.estimators.core import checks
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.results import HypothesisTest, Result
from debtbook.estimators.factor import dependence, eis, inference, wald
from debtbook.estimators.factor.design import Design
from debtbook.estimators.factor.estimation import Estimates
from debtbook.estimators.factor.null_bootstrap import NullBootstrap, null_bootstrap


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ContagionModel(Result):
    """The outcome of :func:`contagion_model`.

    Attributes
    ----------
    params, std_errors
        A row for each country, with columns ``initial``, ``linear``, ``quadratic``,
        ``contagion``, any controls, ``loading`` and ``sigma``. A parameter is NaN if its
        regressor is zero throughout, as for a country that was never a member.
    persistence, persistence_std_error
        The factor's autoregressive coefficient.
    factor
        The factor's mean in each period, given the data before it (``predicted``), up to it
        (``filtered``) and of the whole sample (``smoothed``).
    interdependence, interdependence_std_errors
        The correlations of the countries' errors while both are members.
    loglik, converged
        The highest log-likelihood, and whether it is a proper maximum with standard errors.
    starts
        Each start's log-likelihood, convergence and number of evaluations.
    at_floor
        Countries that the factor fits almost exactly. Their sigma is held at a small floor.
    """

    title = "Contagion model"

    params: pd.DataFrame
    std_errors: pd.DataFrame
    persistence: float
    persistence_std_error: float
    factor: pd.DataFrame
    interdependence: pd.DataFrame
    interdependence_std_errors: pd.DataFrame
    loglik: float
    converged: bool
    starts: pd.DataFrame
    at_floor: tuple[object, ...]
    method: str
    _design: Design
    _found: Estimates

    @property
    def pvalues(self) -> pd.DataFrame:
        """Two-sided p-values of the parameters, from the normal distribution."""
        return _pvalues(self.params, self.std_errors)

    @property
    def interdependence_pvalues(self) -> pd.DataFrame:
        """Two-sided p-values of the correlations, from the normal distribution."""
        return _pvalues(self.interdependence, self.interdependence_std_errors)

    @property
    def contagion_shares(self) -> pd.DataFrame:
        """Each period's contagion term as a share of that period's level."""
        terms = self._by_period(self._design.pressure) * self.params["contagion"]
        return terms / self._design.levels

    def residuals(self, *, factor: str = "predicted") -> pd.DataFrame:
        """The errors less the factor's part, in units of sigma; ``factor`` names its estimate."""
        checks.one_of("factor", factor, self.factor.columns)
        panel, at = self._design.panel, self._found.best.at
        common = panel.member * np.outer(at.loadings, self.factor[factor])
        return self._by_period((panel.errors(at.slopes) - common) / at.sigmas[:, None])

    def residual_tests(self, *, lags: int = 16, factor: str = "predicted") -> pd.DataFrame:
        """Each country's residual mean and spread, and tests of the mean and of autocorrelation.

        ``z`` is the mean over its standard error. ``ljung_box`` has ``lags`` degrees of freedom.
        """
        residuals = self.residuals(factor=factor)
        periods = len(residuals)
        checks.whole_number("lags", lags, minimum=1, maximum=periods - 1)
        tests = pd.DataFrame({"mean": residuals.mean(), "sd": residuals.std()})
        tests["z"] = np.sqrt(periods) * tests["mean"] / tests["sd"]
        tests["z_pvalue"] = inference.normal_pvalues(tests["z"].to_numpy())
        tests["ljung_box"] = dependence.ljung_box(residuals.to_numpy(), lags)
        tests["ljung_box_pvalue"] = special.chdtrc(lags, tests["ljung_box"])
        return tests

    def contagion_test(
        self, *, null: str = "zero", draws: int | None = 199, seed: int = 0
    ) -> HypothesisTest:
        """Wald test that the contagion coefficients are all ``"zero"``, or all ``"equal"``.

        The p-value comes from refitting ``draws`` samples of the estimated model, with the
        indicator held fixed. With ``draws=None`` it is that of the chi-square distribution, which
        needs a sample many times as long as the panel is wide. In a short sample both reject too
        often, the bootstrap far less so: prefer :meth:`null_bootstrap`.
        """
        checks.one_of("null", null, ["zero", "equal"])
        return wald.wald_test(self._design, self._found, null, draws, seed)

    def null_bootstrap(
        self, *, null: str = "zero", draws: int = 199, seed: int = 0
    ) -> NullBootstrap:
        """Test that the contagion coefficients are all ``"zero"``, or all ``"equal"``.

        The model is fitted again with the null imposed, so that the factor may take over what
        the indicator explained. Its ``draws`` samples give p-values for the Wald statistic and
        for each country's t ratio. The indicator is held fixed. Equal coefficients are set to
        the estimates' mean, weighted by their precision.

        The null has only one factor. If there is a second common shock, such as a lasting
        shift, put it among the ``controls``, or it will pass for contagion.

        Examples
        --------
        Four simulated countries, of which only the first catches the others' crises:

        >>> import numpy as np, pandas as pd
        >>> from debtbook.estimators import contagion_model
        >>> rng = np.random.default_rng(0)
        >>> crisis = pd.DataFrame(np.tile(np.arange(60)[:, None] // 5 % 2, 4))
        >>> shocks = rng.standard_normal((60, 1)) + rng.standard_normal((60, 4))
        >>> fit = contagion_model((crisis * [3, 0, 0, 0] + shocks).cumsum(), crisis)
        >>> (fit.null_bootstrap(draws=39).pvalues < 0.05).tolist()
        [True, False, False, False]
        """
        checks.one_of("null", null, ["zero", "equal"])
        return null_bootstrap(self._design, self._found, null, draws, seed)

    def interdependence_test(self, *, draws: int = 999, seed: int = 0) -> HypothesisTest:
        """Test that the members' shocks are independent, against positive correlation on average.

        The statistic is the mean correlation of the least-squares residuals, over the periods in
        which both of a pair are members. Each draw flips whole countries' signs at random, which
        keeps their autocorrelation. It takes six members or more to reject at 5%.

        Examples
        --------
        >>> import numpy as np, pandas as pd
        >>> from debtbook.estimators import contagion_model
        >>> rng = np.random.default_rng(0)
        >>> levels = pd.DataFrame(rng.normal(size=(60, 1)) + rng.normal(size=(60, 8))).cumsum()
        >>> contagion_model(levels, 0 * levels).interdependence_test().rejects()
        True
        """
        return dependence.across_countries(self._design, draws, seed)

    def autocorrelation_test(
        self, *, lags: int = 16, factor: str = "predicted", draws: int = 999, seed: int = 0
    ) -> HypothesisTest:
        """Test that no country's residuals are autocorrelated, allowing for their number.

        The statistic is the largest ``ljung_box`` of :meth:`residual_tests`. Each draw shuffles
        the periods, and keeps the countries' residuals together.

        Examples
        --------
        >>> import numpy as np, pandas as pd
        >>> from debtbook.estimators import contagion_model
        >>> levels = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 5))).cumsum()
        >>> levels[0] += np.tile([0, 3, 3, 0], 15)  # seasons
        >>> contagion_model(levels, 0 * levels).autocorrelation_test().rejects()
        True
        """
        checks.whole_number("lags", lags, minimum=1, maximum=len(self.factor) - 1)
        return dependence.over_time(self.residuals(factor=factor).to_numpy(), lags, draws, seed)

    def simulated_loglik(self, *, draws: int = 50, iterations: int = 5, seed: int = 0) -> float:
        """The log-likelihood at these estimates, by efficient importance sampling.

        With ``iterations=0`` the paths come from the factor's own process, blind to the data.
        """
        panel, at = self._design.panel, self._found.best.at
        sampler = eis.Sampler.draw(len(self.factor), draws, iterations, seed)
        return sampler.integrate(panel.errors(at.slopes), panel.member, at).loglik

    def caution(self) -> str:
        return wald.caveat(self._design, "the errors of the contagion coefficients are too small")

    def details(self) -> Mapping[str, object]:
        return {
            "method": self.method,
            "periods": len(self.factor),
            "log-likelihood": self.loglik,
            "persistence": self.persistence,
            "converged": self.converged,
        } | ({"sigma at its floor": ", ".join(map(str, self.at_floor))} if self.at_floor else {})

    def tidy(self) -> pd.DataFrame:
        columns = {"estimate": self.params, "std_error": self.std_errors, "pvalue": self.pvalues}
        return pd.DataFrame({name: frame.stack() for name, frame in columns.items()})

    def _by_period(self, values: Array) -> pd.DataFrame:
        return pd.DataFrame(values.T, self._design.levels.index, self._design.levels.columns)


def _pvalues(estimates: pd.DataFrame, errors: pd.DataFrame) -> pd.DataFrame:
    ratios = estimates / errors
    return pd.DataFrame(inference.normal_pvalues(ratios.to_numpy()), ratios.index, ratios.columns)
