# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Was the euro area's debt contagious?
#
# After 2007 public debt rose almost everywhere in the euro area. Did each country's trouble make
# the others' worse, or were they all caught in the same storm? The first would be
# [contagion](glossary.md#contagion), and a reason to rescue a neighbour early. The second is
# *interdependence*.
#
# [Ayala and Blazsek (2014)](references.md#ayala2014) try to tell the two apart in two steps. They
# date the quarters in which each country's debt was on a rising trend. Then they ask whether a
# country's debt grew faster when more of the others were on such a trend, allowing for a shock that
# is common to all. They find both contagion and interdependence, in amounts that differ from
# country to country.
#
# <!-- summary -->
#
# > **What you will learn**
# >
# > - To test for a unit root when the trend may break at unknown dates.
# > - To simulate critical values that allow for your own search.
# > - To write a Kalman filter, and to get the same likelihood by simulation.
# > - To ask, with a placebo and a bootstrap under the null, what a coefficient really measures.
# >
# > You need OLS, the [primer](primer.py) on [unit roots](glossary.md#unit-root) and the
# > [bootstrap](glossary.md#bootstrap), and the idea of
# > [maximum likelihood](glossary.md#maximum-likelihood).

# %% tags=["parameters"]
data = "bundled"  # or "latest", or the path of your own file
update = []  # files of newer values to lay over those data, such as ["debt_IT.csv"]
start = "2000Q4"  # the first quarter, or "first"
end = "2012Q1"  # the last quarter, or "last"
longest = 200  # the most quarters allowed, since the time grows with their cube
# Three or more. One from outside the euro area counts as a member throughout.
countries = [
    "AT", "BE", "CY", "EE", "FI", "FR", "DE", "GR", "IE", "IT", "LU", "MT", "NL", "PT", "SK", "SI",
    "ES",
]  # fmt: skip
crisis = ["2007Q4", "last"]  # the window in which a rising trend counts as a crisis
later_crisis = ["2020Q1", "2021Q4"]  # the window for "Since publication"
max_lags = 4  # the longest lag in the unit-root tests
select = "stat"  # date the breaks by the smallest "stat", or by the best "fit"
break_dates = {}  # dates to use in place of the tests' own, such as {"GR": ["2008Q3"]}
shock = "2008Q4"  # the first quarter of the placebo's calendar dummy
draws = 499  # for simulated critical values; the bootstrap takes a fifth as many
seed = 0  # of the random numbers
quick = False  # True uses few draws

# %% [markdown]
# ## The data
#
# There is one series for each country: the gross debt of general government over GDP, each quarter.
# We follow the paper in writing it as a ratio, so that 0.60 is 60% of GDP. The code in view is the
# lesson. Folded cells only lay out its results, with the functions in `papers/contagion/`.

# %%
from functools import partial

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.regression.linear_model import OLS, RegressionResults

from debtbook import estimators as est
from debtbook.lesson import open_lesson
from debtbook.papers.contagion import (
    claims, exercises, fragility, ladder, printed, readings, residuals, sample, since, sound,
    step_one, step_two, tables,
)  # fmt: skip
from debtbook.papers.contagion.model import attempt, attempt_all

page = open_lesson("contagion", globals())
study = sample.of_run(page, countries, crisis, later_crisis, shock, break_dates, longest)
debt, window = study.debt, study.crisis
step_one.plot_debt(page, study)

# %% [markdown]
# The authors' files cannot be had. They took their series from Eurostat, under the accounting rules
# known as ESA 95, which have since been replaced.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_one.sources(page)

# %% [markdown]
# Table 1 describes each series and gives its [ADF test](glossary.md#adf-test). The paper does not
# say how it chose the lags. We use the [AIC](glossary.md#aic), with at most `max_lags`. Its default
# of four is a year, and came among the closest to the print of the rules that we tried.

# %%
level_tests = {code: est.adf(debt[code], max_lags=max_lags) for code in debt}
page.table("table-1", tables.moments(debt, level_tests))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_one.levels(page, debt, level_tests)

# %% [markdown]
# Each cell holds the printed number and ours, with a [verdict](verdicts.md). A failure to reject
# settles little: a trend that bends once looks much like a [random walk](glossary.md#random-walk)
# to the ADF test, so the next test lets the trend bend.
#
# ## Step one: when did debt start to rise?
#
# ### Unit roots with breaks
#
# The [Lee-Strazicich test](glossary.md#lee-strazicich-test) allows the level and the slope of the
# trend to change at one date [(Lee and Strazicich, 2004)](references.md#lee2004) or at two
# [(Lee and Strazicich, 2003)](references.md#lee2003). A date is the last quarter of the old regime.
# Let $Z_t$ hold the trend and its breaks. In changes, a break in level is a dummy for one quarter,
# and a break in slope is a dummy for all that follow.
#
# Regress $\Delta y_t$ on $\Delta Z_t$, and cumulate the residuals into $S_t$: this is debt's
# distance from its broken trend. Then ask whether that distance pulls debt back:
#
# $$
# \Delta y_t = \delta' \Delta Z_t + \phi S_{t-1} + \sum_{j=1}^{k} c_j \Delta S_{t-j} + e_t .
# $$
#
# With a unit root there is no pull, and $\phi = 0$. The statistic is the $t$ ratio of $\phi$. Here
# it is for the country whose debt varies most, with one lag and a break two thirds of the way in.


# %%
def lm_regression(y: pd.Series, dates: list, lags: int, seasons: bool = False) -> RegressionResults:
    dy = y.diff().dropna()
    dZ = {"drift": np.ones(len(dy))}
    dZ |= {f"jump after {date}": dy.index == date + 1 for date in dates}
    dZ |= {f"turn after {date}": dy.index > date for date in dates}
    dZ |= {f"Q{q}": dy.index.quarter == q for q in (1, 2, 3) if seasons}
    dS = OLS(dy.to_numpy(), np.column_stack([*dZ.values()])).fit().resid
    S = dS.cumsum() - dS  # as it stood last quarter
    lagged = {f"ΔS(-{j})": np.roll(dS, j) for j in range(1, lags + 1)}
    X = pd.DataFrame(dZ | {"S": S} | lagged, dy.index, dtype=float)
    return OLS(dy[lags:], X[lags:]).fit()  # the first quarters only supply lags


example, date = debt.std().idxmax(), debt.index[2 * len(debt) // 3]
by_hand = lm_regression(debt[example], [date], lags=1)
table = {"coefficient": by_hand.params, "t": by_hand.tvalues}
pd.DataFrame(table).rename_axis(columns=example).round(3)

# %% [markdown]
# As the dates are unknown, Lee and Strazicich try them all and keep the most negative ratio. At
# each date they drop the longest lag until one is significant at 10%. The library agrees with us at
# our date, and then makes that search.

# %%
fixed = est.lee_strazicich(debt[example], breaks=1, known_breaks=[date], lags=1)
assert np.allclose([fixed.stat, fixed.rsquared_adj], [by_hand.tvalues.S, by_hand.rsquared_adj])
est.lee_strazicich(debt[example], breaks=1, max_lags=max_lags, select=select)

# %% [markdown]
# The authors run three tests on each country, with no break, one and two, and prefer the one whose
# regression has the highest adjusted $R^2$. Table 2 also gives the trend's slope between the
# breaks. Our slopes are at our dates and theirs at theirs, so where the dates differ, the two
# describe different years.


# %%
def three_tests(y: pd.Series, max_lags: int = max_lags, select: str = select) -> dict:
    return {
        "ADF": est.adf(y, deterministic="trend", max_lags=max_lags),
        "One break": est.lee_strazicich(y, breaks=1, max_lags=max_lags, select=select),
        "Two breaks": est.lee_strazicich(y, breaks=2, max_lags=max_lags, select=select),
    }


def preferred(tests: dict) -> dict:
    return {code: max(tests[code].values(), key=lambda test: test.rsquared_adj) for code in tests}


tests = {code: three_tests(debt[code]) for code in debt}
chosen = preferred(tests)
page.table("table-2", tables.unit_roots(debt, tests))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_one.unit_roots(page, chosen, select)

# %% [markdown]
# ### Critical values that know about the search
#
# The stars in Table 2 come from published [critical values](glossary.md#critical-value), which were
# made for 100 observations and no choice of lags. Every extra choice is another chance for a random
# walk to look [stationary](glossary.md#stationary). To allow for that, we **simulate** random walks
# of our own length, and put them through the very same search. The draws do not depend on the data,
# so one set serves every country. Here are the 5% values, by the number of breaks.

# %%
searches = {1: tests[example]["One break"], 2: tests[example]["Two breaks"]}
null = {n: test.simulate(draws=page.draws(draws), seed=seed) for n, test in searches.items()}
bounds = {n: test.simulated.quantile(0.05) for n, test in null.items()}
published = {n: test.critical_values[0.05] for n, test in searches.items()}
pd.DataFrame({"published": published, "simulated": bounds}).rename_axis(columns="breaks").round(2)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_one.plot_null(page, tests, chosen, null)

# %% [markdown]
# Failing to reject is no proof of a unit root, since a wide search also costs
# [power](glossary.md#power): see the [evidence page](evidence.md).
#
# ### Would a third break help?
#
# Where two breaks fit best, the authors hold those two dates fixed and search for a third.

# %%
one_more = partial(est.lee_strazicich, breaks=3, max_lags=max_lags, select=select)
third = {c: one_more(debt[c], known_breaks=tests[c]["Two breaks"].break_dates) for c in debt}
page.table("table-3", tables.third_break(tests, third))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_one.third_break(page, chosen, third)

# %% [markdown]
# A better fit is weak evidence of a real break. The adjustment charges for two more coefficients,
# and nothing for the search that placed them.
#
# ### From dates to an indicator
#
# Between its breaks, each country gets a straight line: $y_t = \alpha_j + \beta_j t + e_t$ in
# regime $j$. That is OLS on each piece, shown here for our example and its two breaks. The library
# adds Newey-West errors, which allow for [autocorrelation](glossary.md#autocorrelation) but are
# [too small in a short regime](evidence.md).

# %%
breaks = searches[2].break_dates
regime = sum(debt.index > date for date in breaks)
slopes = [np.polyfit(range(len(y)), y, 1)[0] for _, y in debt[example].groupby(regime)]

trend = est.breaking_trend(debt[example], breaks)
assert np.allclose(trend.slopes, slopes)
trend

# %% [markdown]
# The indicator $I_{it}$ is 1 if quarter $t$ is in the crisis window and country $i$'s line then
# slopes significantly upwards, at 5%.


# %%
def dates_of(chosen: dict) -> dict:
    return {code: getattr(test, "break_dates", ()) for code, test in chosen.items()}  # ADF: none


def rising(debt: pd.DataFrame, dates: dict, window: slice = window, **rule: bool) -> pd.DataFrame:
    rule |= {"start": window.start, "end": window.stop}
    return debt.apply(lambda y: est.breaking_trend(y, dates[y.name]).rising(**rule))


dates = dates_of(chosen) | study.given_dates
indicator = rising(debt, dates)
sample.require_a_rise(study, indicator)
step_one.plot_trends(page, study, dates, indicator)

# %% [markdown]
# ## Step two: contagion or a common shock?
#
# ### The model
#
# Building on [Pesaran and Pick (2007)](references.md#pesaran_pick2007), the authors split each
# quarter's change in debt into four parts:
#
# $$
# \Delta y_{it} =
# \underbrace{\phi_{1i}\, y_{i,t-1} + \phi_{2i}\, y_{i,t-1}^2}_{\text{own past}}
# + \underbrace{\psi_i D_{it} C_{it}}_{\text{contagion}}
# + \underbrace{\gamma_i D_{it}\, l_t}_{\text{common shock}}
# + \underbrace{\sigma_i\, \varepsilon_{it}}_{\text{own shock}} .
# $$
#
# Here $C_{it} = \sum_{j \ne i} I_{jt} / (N - 1)$ is the share of the *other* countries whose debt
# is rising, and $D_{it}$ is 1 once country $i$ has the euro. Nobody observes $l_t$. It is a
# [latent factor](glossary.md#latent-factor) that follows $l_t = \mu\, l_{t-1} + \eta_t$, and both
# $\eta_t$ and $\varepsilon_{it}$ are standard normal. The level before the sample, $y_{i0}$, is one
# more parameter.
#
# We let the library find the maximum of the [likelihood](glossary.md#likelihood), and then work out
# its height ourselves. Flipping the signs of the factor and of every $\gamma_i$ would fit just as
# well, so it takes the sign with which the factor raises the typical country's debt.

# %%
member = study.member.loc[debt.index]
model = partial(est.contagion_model, membership=study.member)
exact = model(debt, indicator, method="kalman", starts=5)
print(f"Log-likelihood {exact.loglik:.4f}, at μ = {exact.persistence:.3f}")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_two.climb(page, study, exact)

# %% [markdown]
# ### The likelihood, by the Kalman filter
#
# Take the first two parts from $\Delta y_t$, and what is left is the vector
# $u_t = g_t l_t + \text{own shocks}$, where $g_{it} = \gamma_i D_{it}$. Its likelihood must average
# over every path that the factor might have taken: an integral with a dimension for each quarter.
# The [Kalman filter](glossary.md#kalman-filter) takes them one at a time.
#
# Suppose that, from earlier quarters, we expect $l_t$ to be $a$, with variance $P$. Then the
# *surprise* $v = u_t - g_t a$ is normal, with variance
# $F = P g_t g_t' + \operatorname{diag}(\sigma_i^2)$, and its density is this quarter's part of the
# likelihood. Regress the factor on the surprise to correct the forecast, and move a quarter on:
#
# $$
# K = P F^{-1} g_t, \qquad a \leftarrow \mu\,(a + K' v), \qquad
# P \leftarrow \mu^2 P\,(1 - K' g_t) + 1 .
# $$


# %%
def kalman_loglik(u: np.ndarray, g: np.ndarray, sigma: np.ndarray, mu: float) -> float:
    a, P, loglik = 0.0, 1 / (1 - mu**2), 0.0  # before any data: the factor's mean and variance
    for u_t, g_t in zip(u, g, strict=True):
        v, F = u_t - g_t * a, P * np.outer(g_t, g_t) + np.diag(sigma**2)
        loglik += stats.multivariate_normal.logpdf(v, cov=F)
        K = P * np.linalg.solve(F, g_t)
        a, P = mu * (a + K @ v), mu**2 * P * (1 - K @ g_t) + 1
    return loglik


p, last = exact.params.fillna(0), debt.shift()  # a country that is never a member has no ψ or γ
others = indicator.rsub(indicator.sum(axis=1), axis=0) / (debt.shape[1] - 1)
errors = debt - last - p.linear * last - p.quadratic * last**2 - p.contagion * member * others
errors.iloc[0] = exact.residuals().iloc[0] * p.sigma  # the library has the estimated y_0
u, g, sigma = errors.to_numpy(), (member * p.loading).to_numpy(), p.sigma.to_numpy()

loglik = kalman_loglik(u, g, sigma, exact.persistence)
assert np.isclose(loglik, exact.loglik)
print(f"Log-likelihood {loglik:.4f}")

# %% [markdown]
# ### The same likelihood by simulation
#
# The authors simulate the integral instead. The obvious way is to draw paths of the factor blindly
# and average the density $f$ of the data over them. But hardly any path resembles the one that the
# data imply. [Efficient importance sampling](glossary.md#eis)
# [(Richard and Zhang, 2007)](references.md#richard2007) draws paths that suit the data, and weights
# them to undo the favouritism:
#
# $$
# \hat L = \frac{1}{R} \sum_{r=1}^{R} \frac{f(u \mid l^{(r)})\, p(l^{(r)})}{m(l^{(r)})} ,
# $$
#
# where $p$ is the factor's own density and $m$ is the sampler's. To find $m$, regress $\ln f$ on
# $l$ and $l^2$ over blind draws. With slopes $b_1$ and $b_2$, and a standard normal $p$, the
# product $fp$ is shaped like a normal density with variance $1 / (1 - 2 b_2)$ and mean $b_1$ times
# that. Try it on the last quarter alone.


# %%
def log_f(factor: np.ndarray) -> np.ndarray:
    return stats.norm.logpdf(u[-1], np.outer(factor, g[-1]), sigma).sum(axis=1)


blind = np.random.default_rng(seed).standard_normal(50)
b2, b1, _ = np.polyfit(blind, log_f(blind), 2)
sampler = stats.norm(b1 / (1 - 2 * b2), np.sqrt(1 / (1 - 2 * b2)))
suited = sampler.mean() + sampler.std() * blind
log_terms = log_f(suited) + stats.norm.logpdf(suited) - sampler.logpdf(suited)

assert np.allclose(log_terms, kalman_loglik(u[-1:], g[-1:], sigma, mu=0))
pd.DataFrame({"blind": log_f(blind), "EIS": log_terms}).agg(["min", "max"]).round(3)

# %% [markdown]
# Those are the smallest and largest terms of the average, in logarithms. The EIS terms are all the
# same, and equal the filter's answer, because here $\ln f$ *is* a quadratic. That makes the filter
# a sharp test of the sampler's code. EIS earns its keep in models that the filter cannot handle,
# such as those with stochastic volatility.
#
# For a whole path there is one such regression a quarter, run from the last to the first. The paper
# uses $R = 50$ paths and five rounds, with the same random numbers at every step of the climb.

# %%
samplers = {
    "Blind, 50 paths": {"draws": 50, "iterations": 0},
    "Blind, 5,000 paths": {"draws": 5000, "iterations": 0},
    "EIS, 50 paths, one round": {"draws": 50, "iterations": 1},
    "EIS, 50 paths, five rounds": {"draws": 50, "iterations": 5},
}
simulated = {name: exact.simulated_loglik(**how, seed=seed) for name, how in samplers.items()}

fit = exact  # a rerun keeps the faster route
if page.run.replication:
    fit = model(debt, indicator, method="eis", draws=50, iterations=5, starts=1, seed=seed)
step_two.samplers(page, simulated, exact, fit)

# %% [markdown]
# ### Contagion
#
# If all the other countries are on a rising trend, country $i$'s debt ratio rises by an extra
# $\psi_i$ each quarter. The last column of Table 4 divides the contagion term by the debt ratio,
# and averages that over the crisis window. The paper says that contagion differs between countries,
# so we add a bootstrap [Wald test](glossary.md#wald-test) that all the $\psi_i$ are equal.

# %%
shares = (fit.params.contagion * member * others / debt).loc[window].mean()
assert np.allclose(shares, fit.contagion_shares.loc[window].mean(), equal_nan=True)

resamples = max(page.draws(draws) // 5, 39)
equal = attempt(lambda: exact.contagion_test(null="equal", draws=resamples, seed=seed))  # or None
page.table("table-4", tables.parameters(fit, window))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_two.contagion(page, fit, equal, resamples)

# %% [markdown]
# Do not lean on the stars. They treat the indicator as known, and in simulations of the paper's
# size the standard errors of the $\psi_i$ are [much too small](evidence.md). This bootstrap does
# better, though it too rejects too often. "How fragile is it?" has tests that keep their level.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_two.plot_shares(page, study, fit)

# %% [markdown]
# ### The common factor
#
# A latent factor picks up whatever the series share, so plot it before you name it. The paper does
# not show its own. We draw the filter's two estimates: the forecast $a$, which the paper's Appendix
# B computes, and $a + K'v$, once the quarter's own data are in.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
step_two.plot_factor(page, fit)

# %% [markdown]
# ### Interdependence
#
# The factor makes two members' shocks move together. Its variance is $V = 1 / (1 - \mu^2)$, so
# their correlation is
#
# $$
# \rho_{ij} = r_i\, r_j, \qquad r_i = \frac{\gamma_i \sqrt{V}}{\sqrt{\gamma_i^2 V + \sigma_i^2}} .
# $$
#
# Each is the product of one number for each country, which is why a heat map of them looks like
# tartan.

# %%
common = fit.params.loading / np.sqrt(1 - fit.persistence**2)
r = common / np.hypot(common, fit.params.sigma)
assert np.allclose(np.tril(np.outer(r, r), -1), np.tril(fit.interdependence, -1), equal_nan=True)
step_two.plot_correlations(page, fit)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
tables.show_correlations(page, fit)

# %% [markdown]
# ### Are the residuals clean?
#
# If the model is right, $\varepsilon_{it}$ has mean zero and no autocorrelation. The paper computes
# residuals with the factor's forecast. Its $Z$ divides their mean by their standard deviation, and
# can hardly ever reject. The usual test divides by the standard error, which is $\sqrt{T}$ times
# smaller, but it is weak too, since fitting the model all but centres the residuals.
#
# The Ljung-Box test adds up the first 16 squared autocorrelations $A_k$, and compares
# $Q = T (T + 2) \sum_k A_k^2 / (T - k)$ with a $\chi^2_{16}$. Sixteen lags are many for a
# sample of the paper's length, where it [rejects somewhat too often](evidence.md).

# %%
e, T = fit.residuals(factor="predicted").apply(lambda one: one - one.mean()), len(debt)
Q = T * (T + 2) * sum(((e * e.shift(k)).sum() / (e**2).sum()) ** 2 / (T - k) for k in range(1, 17))

checks = fit.residual_tests(lags=16, factor="predicted")
assert np.allclose(checks.ljung_box, Q)
page.table("table-6", tables.residuals(checks))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
residuals.remark(page, fit, checks)

# %% [markdown]
# A rejection does not say what is wrong, so look at the autocorrelations themselves. The data are
# quarterly, and the first suspect is the seasons. We fit the model again with a dummy for each
# quarter of the year, less the fourth's, so that they add no constant.

# %%
quarter = pd.get_dummies(debt.index.quarter, dtype=int).set_axis(debt.index)
seasonal = model(debt, indicator, controls={f"Q{q}": quarter[q] - quarter[4] for q in (1, 2, 3)})
pvalues = {"without": checks.ljung_box_pvalue, "with": seasonal.residual_tests().ljung_box_pvalue}
pd.DataFrame(pvalues).nsmallest(6, "without").T.rename_axis(columns="Ljung-Box p").round(3)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
residuals.plot_seasons(page, fit, seasonal)
found = claims.Findings(chosen, third, fit, equal, checks)
claims.judge(page, found, window, resamples, bounds, {"With seasonal dummies": seasonal})

# %% [markdown] tags=["replication-only"]
# ## How close can we get?
#
# On the bundled data, step two comes near the print and step one does not. This section asks why,
# and applies only to the paper's own sample and specification.
#
# ### The vintage
#
# The paper's [vintage](glossary.md#vintage) is probably Eurostat's first release for 2012Q1. A
# news report [(Euroalert, 2012)](references.md#euroalert2012), of which we saw an excerpt, gives
# that quarter's ratios for Ireland, Italy and Luxembourg, and they equal the maxima in Table 1.
# Portugal's is 0.1 points higher. We have not found the release. A later edition of the ESA 95
# table, `gov_q_ggdebt`, should be at `paper/analysis/data_and_misc/gov_q_ggdebt_1_Data.csv` in the
# GitHub repository FGCH/FRTIndex. **We have not tried that address**, or seen the file. If you have
# it, one command scores it against every table:
#
# ```sh
# debtbook run contagion --data FILE --end 2012Q1
# ```
#
# ### The unit-root statistics
#
# The paper leaves the longest lag and the trimming open, so we try others, and we try removing the
# seasons first. The last reading runs the tests on the *change* in debt. Nothing in the text asks
# for that; we tried it after seeing the gap.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
readings.show_searches(page, debt)

# %% [markdown] tags=["replication-only"]
# Perhaps it is only our search that differs? Then take the printed dates as given, which makes the
# trimming irrelevant, and ask what `lm_regression` can deliver there.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
readings.plot_fit(page, debt, tests, lm_regression)

# %% [markdown] tags=["replication-only"]
# ### Are the dates a quarter out?
#
# The printed dates also let us check the trends, and step two, without our own search. By the
# paper's equation (2), a date is the last quarter of the old regime. We try that and its
# neighbours.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
readings.show_shift(page, study, indicator, rising)

# %% [markdown] tags=["replication-only"]
# ### Table 4 does not imply Table 5
#
# The correlations follow from the $\gamma_i$ and $\sigma_i$, so one printed table can be checked
# against the other. The paper does not report $\mu$; take it as zero.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
readings.plot_implied(page)

# %% [markdown] tags=["replication-only"]
# ### Other slips

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
printed.slips(page)

# %% [markdown] tags=["replication-only"]
# ### The ladder and the reconstruction
#
# The main run follows the text. The ladder adds these findings to it, one at a time. Its last step
# is the *reconstruction*: our best account of what the authors computed, chosen by fit.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
rungs = ladder.Readings(study, tests, found, preferred, rising, resamples, seed)
ladder.show(page, rungs)

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
ladder.reconstruct(page, rungs)
ladder.what_is_left(page)

# %% [markdown]
# ## How fragile is it?
#
# We change one thing at a time, and then leave out each country in turn. Two of the changes use a
# *calendar dummy*, which switches from 0 to 1 in the quarter `shock`: by default the first full one
# after Lehman Brothers failed. It knows nothing about anyone's debt, so it makes a placebo for the
# indicator.


# %%
def indicator_of(debt: pd.DataFrame, window: slice = window, **search: object) -> pd.DataFrame:
    """All of step one, afresh."""
    tests = {code: three_tests(debt[code], **search) for code in debt}
    return rising(debt, dates_of(preferred(tests)), window)


calendar = pd.Series(debt.index >= study.shock, debt.index).astype(int)
by_fit = indicator_of(debt, max_lags=0, select="fit")
new_rises = rising(debt, dates, new_regimes_only=True)
changes = {
    "As above": lambda: exact,
    "Dates by best fit, no lags": lambda: model(debt, by_fit),
    "Only rises that begin in the crisis": lambda: model(debt, new_rises),
    "Without the last quarter": lambda: model(debt.iloc[:-1], indicator),
    "Without the squared lag": lambda: model(debt, indicator, quadratic=False),
    "With a constant": lambda: model(debt, indicator, controls={"one": quarter.sum(axis=1)}),
    "With seasonal dummies": lambda: seasonal,
}
if calendar.nunique() == 2:
    changes["Calendar dummy instead"] = lambda: model(debt, debt.apply(lambda _: calendar))
    changes["Calendar dummy as well"] = lambda: model(debt, indicator, controls={"step": calendar})

variants = attempt_all(changes)  # it leaves out what these data cannot fit
without = attempt_all({code: partial(model, debt.drop(columns=code), indicator) for code in debt})
fragility.specifications(page, study, variants, without)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
fragility.placebo(page, study, indicator, calendar, variants, model)

# %% [markdown]
# ### The start of the sample
#
# Now drop the first years, one at a time, and redo both steps, break dates included. Watch $\mu$ as
# well as the count: a persistent factor can play a lasting rise in everyone's debt, and a
# forgetful one cannot.


# %%
def both_steps(debt: pd.DataFrame, window: slice = window) -> est.ContagionModel:
    return model(debt, indicator_of(debt, window))


starts = debt.index[: -sample.SHORTEST : 4][1:5]
by_start = attempt_all({first: partial(both_steps, debt.loc[first:]) for first in starts})
fragility.starts(page, study, {debt.index[0]: exact} | by_start)

# %% [markdown]
# ### Tests that keep their level
#
# So far we have counted stars. How many would there be with no contagion at all? To **simulate**
# that, give each country its own mean change before and after `shock`. Then add the surprises of
# the actual quarters in a shuffled order, all countries together, and run both steps.

# %%
steps = debt.diff().fillna(0)
drift, rng = steps.groupby(calendar).transform("mean"), np.random.default_rng(seed)
shuffled = [rng.permutation((steps - drift).to_numpy()) for _ in range(resamples // 8)]
panels = [debt.iloc[0] + (drift + surprises).cumsum() for surprises in shuffled]
alarms = attempt_all({n: partial(both_steps, panel) for n, panel in enumerate(panels)})
sound.false_alarms(page, alarms, exact)

# %% [markdown]
# A sound test compares each $t$ ratio with those from a world in which the null is true. The
# *bootstrap under the null* fits the model with every $\psi_i = 0$, which leaves the factor free to
# play the crisis. It draws $B$ samples from that fit, and estimates the full model on each:
#
# $$
# p_i = \frac{1 + \text{the number of draws with } t_i^* \ge t_i}{1 + B} .
# $$
#
# The draws hold the indicator fixed, although it was made from the same series. Our
# [simulations](evidence.md) rebuild it in every sample, and so measure what that costs. They also
# show the limit of any bootstrap: it knows only the shocks in its model. A lasting shift in
# everyone's drift must be put in, so we run it again with the calendar dummy, at a price in power.
#
# The other claims get tests of the same kind:
#
# - **A third break** must improve the fit by more than a search improves that of a random walk.
#   This test takes the dates that fit best, with no lags.
# - **Interdependence** must beat the mean correlation with countries' signs flipped at random.
# - **The residuals** are judged by the largest Ljung-Box statistic, against shuffled quarters. Of
#   many separate tests at 10%, one would fail by chance.


# %%
def retest(
    debt: pd.DataFrame, chosen: dict, bounds: dict, indicator: pd.DataFrame, draws: int
) -> sound.Retests:
    step = {"step": pd.Series(debt.index >= study.shock, debt.index).astype(int)}
    fit, with_dummy = model(debt, indicator), partial(model, debt, indicator, controls=step)
    how = {"draws": draws, "seed": seed}
    jobs = {
        sound.ALONE: lambda: fit.null_bootstrap(null="zero", **how),
        sound.DUMMY: lambda: with_dummy().null_bootstrap(null="zero", **how),
        sound.EQUAL: lambda: with_dummy().null_bootstrap(null="equal", **how),
        sound.TOGETHER: lambda: fit.interdependence_test(seed=seed),
        sound.SERIAL: lambda: fit.autocorrelation_test(lags=16, seed=seed),
    }
    two = {code: est.lee_strazicich(debt[code], select="fit") for code in debt}
    extra = {code: partial(two[code].extra_break_test, draws=499, seed=seed) for code in debt}
    return sound.Retests(chosen, bounds, attempt_all(extra), fit, attempt_all(jobs))


retests = retest(debt, chosen, bounds, indicator, resamples)
if boot := retests.tests.get(sound.ALONE):
    beaten = (boot.simulated_ratios >= boot.ratios).sum()
    assert np.allclose((1 + beaten) / (1 + resamples), boot.pvalues)
sound.bootstraps(page, retests)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.sound(sound.findings(retests))

# %% [markdown]
# ## Since publication
#
# We keep the start, and move the end two years at a time.

# %%
history = study.ratios.loc[debt.index[0] :]
by_end = attempt_all({stop: partial(both_steps, history.loc[:stop]) for stop in since.ends(study)})
since.longer(page, study, by_end | {debt.index[-1]: exact}, both_steps)

# %% [markdown]
# Those counts are of stars. For a verdict, we take the longest sample through the sound tests, with
# critical values simulated for its length. We have measured their level and power only at the
# paper's length, and the one calendar dummy knows nothing of later common shocks. So a finding of
# contagion here would not count as confirmed.


# %%
def retest_afresh(debt: pd.DataFrame) -> sound.Retests:
    tests = {code: three_tests(debt[code]) for code in debt}
    searches = {1: tests[example]["One break"], 2: tests[example]["Two breaks"]}
    null = {n: test.simulate(draws=99, seed=seed) for n, test in searches.items()}
    bounds, chosen = {n: null[n].critical_values[0.05] for n in null}, preferred(tests)
    indicator = rising(debt, dates_of(chosen) | study.given_dates)
    return retest(debt, chosen, bounds, indicator, min(resamples, 59))


latest = retests if len(history) == len(debt) else attempt(partial(retest_afresh, history))
page.to_date(sound.to_date(latest, history.index))

# %% [markdown]
# ### A second crisis
#
# The pandemic offers a check on the method. It pushed up governments' debt ratios all at once, for
# a reason that had nothing to do with the neighbours' debt. Does the model call that contagion? We
# move the window to `later_crisis`, and take two samples of the paper's length: one that opens
# seven years before the window, as the paper's does, and the latest.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
since.later_crisis(page, study, indicator_of, model)

# %% [markdown]
# ## Takeaways

# %% tags=["hide-input"] jupyter={"source_hidden": true}
claims.judge(page, found, window, resamples, bounds, variants)
page.summary()

# %% [markdown]
# - At given dates, a unit-root test with breaks is two regressions. The search over dates and lags
#   is what changes its distribution, so simulate the search.
# - The Kalman filter turns an integral over a factor's path into a sum over surprises. Importance
#   sampling gets the same answer, and still works where the filter does not.
# - Plot a latent factor before you name it, and the autocorrelations before you read their test.
# - A regressor that switches on everywhere at once is hard to tell from the date, or from a
#   persistent factor. Try a placebo, and another start.
# - Bootstrap under the null, and put into that null every common shock that you suspect. If the
#   test is then weak, its silence refutes nothing.
# - Printed tables can be checked against each other, with no data at all.
#
# ## Exercises
#
# In the notebook, each exercise has a cell that checks your answer.

# %% [markdown] tags=["exercise"]
# ### Exercise 1: A longer search
#
# Run the two-break test with up to eight lags, or `(len(debt) - 16) // 2` if that is fewer. For how
# many countries does it reject a unit root by the published 5% value? And by one simulated for that
# search, with `draws=199` and `seed=seed`? Give the two counts as a list.

# %% tags=["answer"]
exercises.longer_search(page, ..., debt, seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# More lags give the search more regressions to choose from, so its smallest t ratio falls even
# when there is nothing to find.
longer = [est.lee_strazicich(debt[code], max_lags=min(8, (len(debt) - 16) // 2)) for code in debt]
bound = longer[0].simulate(draws=199, seed=seed).critical_values[0.05]
answer = [sum(test.rejects() for test in longer), sum(test.stat < bound for test in longer)]
print(f"{answer[0]} by the published values, and {answer[1]} by the simulated {bound:.2f}.")
exercises.longer_search(page, answer, debt, seed)

# %% [markdown] tags=["exercise"]
# ### Exercise 2: Contagion where there is none
#
# `exercises.unconnected_debts(seed)` simulates two panels of 17 random walks, whose drifts all rise
# in 2008Q4. The second adds a common shock, drawn afresh each quarter. In neither does any country
# affect another. Run both steps on each, with a window from 2007Q4 and no `membership`. Give the
# two counts of significantly positive $\psi_i$.

# %% tags=["answer"]
exercises.false_contagion(page, ..., indicator_of, seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# One factor can play a lasting shift or a string of brief shocks, but not both. When it takes the
# brief ones, the shift is left to the contagion term. It does not choose alike at every seed.
answer = []
for walks in exercises.unconnected_debts(seed):
    trial = est.contagion_model(walks, indicator_of(walks, slice("2007Q4", None)))
    answer.append(((trial.params.contagion > 0) & (trial.pvalues.contagion < 0.05)).sum())
    print(f"μ = {trial.persistence:.2f}, and contagion in {answer[-1]} of 17.")
exercises.false_contagion(page, answer, indicator_of, seed)

# %% [markdown] tags=["exercise"]
# ### Exercise 3: An indicator without hindsight
#
# The paper's indicator uses the whole sample, so it knows the future. Replace it by one that is 1
# if the country's debt ratio, a quarter earlier, stood more than five points above its level of a
# year before. For how many countries is contagion now significantly positive?

# %% tags=["answer"]
exercises.real_time(page, ..., debt, model)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# This one is known before the quarter begins, so it cannot reflect that quarter's shock. It can
# still stand in for a common shock that lasts, such as a long recession.
live = model(debt, (debt.diff(4).shift() > 0.05).astype(int))
answer = ((live.params.contagion > 0) & (live.pvalues.contagion < 0.05)).sum()
print(f"{answer} of {debt.shape[1]} countries.")
exercises.real_time(page, answer, debt, model)

# %% [markdown] tags=["exercise"]
# ### Exercise 4: What the squared lag does
#
# The model has no constant. If $\phi_{1i} > 0 > \phi_{2i}$, at what level does debt come to rest
# without contagion or shocks? Give it for each such country in `fit.params`, and compare it with
# the country's median debt ratio.

# %% tags=["answer"]
exercises.at_rest(page, ..., fit)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# Δy = y (φ1 + φ2 y) is positive below -φ1 / φ2 and negative above. The two terms do the work of a
# constant and a pull towards it, so a significant φ2 need not mean that anything is curved.
own = fit.params.query("linear > 0 > quadratic")
answer = -own.linear / own.quadratic
print(pd.DataFrame({"At rest": answer, "Median": debt[own.index].median()}).round(2))
exercises.at_rest(page, answer, fit)

# %% [markdown] tags=["exercise"]
# ### Exercise 5: What is the factor worth?
#
# Call `kalman_loglik` on the same errors `u` with no factor: every $g_{it}$ is zero, and each
# $\sigma_i$ is the root mean square of that country's errors. How many log points are lost?

# %% tags=["answer"]
exercises.no_factor(page, ..., errors, exact)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# With g = 0 the gain K is zero, and the filter only adds up independent normal densities.
answer = loglik - kalman_loglik(u, 0 * g, np.sqrt((u**2).mean(axis=0)), mu=0)
print(f"{answer:.1f} log points, for {exact.params.loading.count() + 1} parameters.")
exercises.no_factor(page, answer, errors, exact)
