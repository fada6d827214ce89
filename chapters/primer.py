# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A primer on time series
#
# Debt does not forget. This year's stock is last year's plus the deficit, so a bad year can stay in
# the series for decades. The usual theory of OLS does not cover data like these, and on them a
# regression can find strong relations where there are none. This page shows what goes wrong, and
# the tools that the chapters use to put it right.
#
# **Every series here is simulated.** We know the truth, so we can count how often a method finds
# it. That is a [Monte Carlo simulation](glossary.md#monte-carlo-simulation), and the chapters use
# it whenever they doubt a test.
#
# > **What you will learn**
# >
# > - Why $t$-ratios mislead when a series is persistent.
# > - To test for a unit root, and how little a failure to reject tells you.
# > - To find a long-run relation between series that wander.
# > - To build your own critical values with the bootstrap.
# > - To forecast with an ARIMA model, and to test whether it beats a simple rule.
# >
# > You need OLS, $t$-ratios and p-values, and enough Python to read a loop.

# %% tags=["parameters"]
draws = 2000  # simulated samples in each experiment
seed = 0  # another seed gives other samples
quick = False  # True uses fewer samples

# %%
import numpy as np
import pandas as pd
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.stattools import diebold_mariano_test

from debtbook import estimators as est
from debtbook.exhibits.words import count, number, p_value, percent
from debtbook.lesson import open_lesson
from debtbook.papers.primer import exercises, figures

page = open_lesson("primer", globals())
samples = figures.samples(page, draws)
margin = 196 * np.sqrt(0.05 * 0.95 / samples)
print(f"With {samples:,} samples, a rate near 5% is good to {margin:.1f} points either way.")

# %% [markdown]
# ## Memory
#
# The simplest series with a memory is the [autoregression](glossary.md#autoregression)
#
# $$
# y_t = \rho\, y_{t-1} + e_t,
# $$
#
# where the shocks $e_t$ are independent. After $h$ periods, the share $\rho^h$ of a shock is left.
# If $|\rho| < 1$, shocks fade and the series keeps coming back to its mean: it is
# [stationary](glossary.md#stationary). Half of a shock is gone after $\ln 0.5 / \ln \rho$ periods,
# the [half-life](glossary.md#half-life).
#
# At $\rho = 1$ nothing fades. The series is the sum of all its shocks, a
# [random walk](glossary.md#random-walk), and we say that it has a
# [unit root](glossary.md#unit-root). Its *changes* are stationary, so it is also called
# [integrated](glossary.md#integrated) of order one, or I(1). For a debt ratio this is the
# difference between one that is pulled back and one that can go anywhere.
#
# Two functions will serve for the whole page. Time runs down the rows, and each column is one
# sample, so a single call handles all of them.


# %%
def autoregression(rho: float, shocks: np.ndarray) -> np.ndarray:
    y = shocks.copy()
    for t in range(1, len(y)):
        y[t] += rho * y[t - 1]
    return y


def ols(y: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The slope of y on x and a constant, and its usual standard error."""
    y, x = y - y.mean(axis=0), x - x.mean(axis=0)
    slope = (x * y).sum(axis=0) / (x**2).sum(axis=0)
    variance = ((y - slope * x) ** 2).sum(axis=0) / (len(y) - 2)
    return slope, np.sqrt(variance / (x**2).sum(axis=0))


rng = np.random.default_rng(seed)
shocks = rng.normal(size=(100, samples))
walks = autoregression(1, shocks)
assert np.allclose(walks, shocks.cumsum(axis=0))
pd.DataFrame(walks[:4, :3]).rename_axis(columns="sample").round(2)

# %% [markdown]
# Regress $y_t$ on $y_{t-1}$, and test the *true* value of $\rho$ with the usual $t$-ratio. If the
# textbook applies, that ratio is close to standard normal, and a one-sided test at 5% rejects when
# it falls below $-1.645$. Move the slider to see when the textbook applies.

# %%
paths = {rho: autoregression(rho, shocks) for rho in (0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 1)}
ratios = pd.DataFrame()
for rho, y in paths.items():
    slope, std_error = ols(y[1:], y[:-1])
    ratios[rho] = (slope - rho) / std_error
too_low = (ratios < -1.645).mean()
figures.memory(page, paths, ratios)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.say(
    f"Without memory the test rejects the truth in {percent(too_low[0])} of the samples. With a",
    f"unit root it does so in {percent(too_low[1])}, and at 0.95 in {percent(too_low[0.95])}.",
)

# %% [markdown]
# OLS underestimates $\rho$, because any stretch of a random walk seems to return to *its own*
# average. And the trouble does not wait for $\rho = 1$.
#
# ## Relations that are not there
#
# Now take two random walks that have nothing to do with each other, and regress one on the other.
# The slope should be significant in 5% of the samples.


# %%
def share_significant(y: np.ndarray, x: np.ndarray) -> float:
    slope, std_error = ols(y, x)
    return np.mean(np.abs(slope / std_error) > 1.96)


spurious = pd.DataFrame(columns=["in levels", "in changes"]).rename_axis("periods")
for periods in (25, 100, 400):
    dy, dx = rng.normal(size=(2, periods, samples))
    y, x = dy.cumsum(axis=0), dx.cumsum(axis=0)
    spurious.loc[periods] = share_significant(y, x), share_significant(dy, dx)

title = "How often two unrelated random walks seem related"
figures.rates(page, "spurious", spurious, title, "with a slope that is significant at 5%")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.say(
    f"In levels, {percent(spurious['in levels'][25])} of the short samples show a relation, and",
    f"{percent(spurious['in levels'][400])} of the long ones.",
)

# %% [markdown]
# More data make it worse. This is a [spurious regression](glossary.md#spurious-regression);
# [Ventosa-Santaulària (2009)](references.md#ventosa2009) surveys its many forms. The standard error
# counts every period as fresh evidence, but the errors are themselves a random walk. Their extreme
# [autocorrelation](glossary.md#autocorrelation) is the warning sign.
#
# The regression in changes behaves. So before relating two series, we need to know whether they
# have unit roots.
#
# ## Testing for a unit root
#
# Subtract $y_{t-1}$ from both sides of the autoregression, and allow a constant:
#
# $$
# \Delta y_t = c + (\rho - 1)\, y_{t-1} + e_t.
# $$
#
# If the series is stationary, a high level predicts a fall. Under a unit root the level predicts
# nothing. The Dickey-Fuller statistic is the ordinary $t$-ratio of that slope. We have just seen
# that it is not normal, so we find its [critical value](glossary.md#critical-value) by simulating
# the null.


# %%
def dickey_fuller(y: np.ndarray) -> np.ndarray:
    slope, std_error = ols(np.diff(y, axis=0), y[:-1])
    return slope / std_error


statistics = dickey_fuller(walks)
simulated_bound = np.quantile(statistics, 0.05)

test = est.adf(pd.Series(walks[:, 0]), lags=0)
assert np.isclose(test.stat, statistics[0])
bound = test.critical_values[0.05]
test

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.say(
    f"Our simulation puts the 5% point at {number(simulated_bound)}, and the library's tables at",
    f"{number(bound)}. The first of our walks has a statistic of {number(test.stat)}, so the test",
    "rejects its unit root: one of the false alarms that a 5% test allows."
    if test.rejects()
    else "rightly does not reject its unit root.",
)

# %% [markdown]
# On real data two more choices arise. Changes are often correlated, so the
# [ADF test](glossary.md#adf-test) adds lagged changes to the regression; `max_lags=` lets an
# [information criterion](glossary.md#information-criterion) pick how many. And a series that grows
# needs a trend among its [deterministic terms](glossary.md#deterministic-terms), which moves the
# critical value again.
#
# A test has two ways to fail. Its [size](glossary.md#size) is how often it rejects a true null, and
# its [power](glossary.md#power) is how often it rejects a false one. Here is the power.

# %%
roots = [0.8, 0.9, 0.95, 0.98]
power = pd.DataFrame(columns=roots).rename_axis("periods")
for periods in (50, 100, 400):
    noise = rng.normal(size=(periods, samples))
    critical = np.quantile(dickey_fuller(autoregression(1, noise)), 0.05)
    power.loc[periods] = [
        np.mean(dickey_fuller(autoregression(r, noise)) < critical) for r in roots
    ]

title = "How often the test sees that a series is stationary"
figures.rates(page, "power", power.add_prefix("ρ = "), title, "in which the 5% test rejects")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.say(
    "Think of the periods as quarters. With ρ = 0.95, half of a shock is gone in",
    f"{np.log(0.5) / np.log(0.95):.0f} quarters, which would be a well-behaved debt ratio. Yet 25",
    f"years of data reveal it only {percent(power[0.95][100])} of the time.",
)

# %% [markdown]
# **A failure to reject a unit root is weak evidence that there is one.** That is why
# [the imbalances chapter](imbalances.py) pools countries, to gain power.
#
# ## Cointegration
#
# Taking changes cures a spurious regression, but it throws away the long run, which is often what
# we care about. Exports and imports may each wander without limit while the gap between them does
# not. Series with unit roots are [cointegrated](glossary.md#cointegration) if some combination of
# them is stationary.
#
# Let $x$ be a random walk, and let $y$ close a fifth of its gap to $x$ in each period:
#
# $$
# \Delta y_t = -0.2\,(y_{t-1} - x_{t-1}) + e_t.
# $$
#
# This is [error correction](glossary.md#error-correction).
# [Engle and Granger (1987)](references.md#engle1987) show that cointegrated series can always be
# written this way: if a gap stays bounded, something must be closing it. For comparison, $z$ is a
# random walk of its own.

# %%
x, z = rng.normal(size=(2, 200)).cumsum(axis=1)
y, e, speed = np.zeros(200), rng.normal(size=200), 0.2
for t in range(1, 200):
    y[t] = y[t - 1] - speed * (y[t - 1] - x[t - 1]) + e[t]
series = pd.DataFrame({"y": y, "x": x, "z": z})
figures.tied(page, series)

# %% [markdown]
# If we knew the combination, OLS would do the rest: regress each change on last period's gap. Only
# $y$ should respond.

# %%
gap = (series.y - series.x).to_numpy()[:-1, None]
response, std_error = ols(series.diff().to_numpy()[1:], gap)
pd.DataFrame({"response": response, "standard error": std_error}, series.columns).round(2)

# %% [markdown]
# In practice we know neither the combination nor who adjusts. The method of
# [Johansen (1995)](references.md#johansen1995) estimates both. Stack the $n$ series in a vector
# $Y_t$, and write a [VECM](glossary.md#vecm):
#
# $$
# \Delta Y_t = \alpha\, \beta' Y_{t-1} + \text{lagged changes} + e_t.
# $$
#
# Each column of $\beta$ is a long-run relation, and $\alpha$ says how each series responds to a gap
# in it. The number of relations is the [cointegrating rank](glossary.md#cointegrating-rank). The
# [trace test](glossary.md#trace-test) asks whether it is 0, then whether it is at most 1, and so
# on, and stops at the first null that it cannot reject.

# %%
model = {"diff_lags": 0, "deterministic": "restricted constant"}
ranks = est.johansen(series, **model)
fit = est.vecm(series, rank=1, **model)
ranks

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.relation(page, fit, speed)
page.say(
    f"The test finds {count(ranks.rank(), 'relation')},",
    "as it should." if ranks.rank() == 1 else "where the truth is one: tests do err.",
    f"With one relation, the weight on $x$ is estimated at {number(fit.beta.ec1.x)}, and $y$",
    f"closes {percent(-fit.alpha.ec1.y)} of a gap in each period.",
)

# %% [markdown]
# Three series less one relation leave two [common trends](glossary.md#common-trend): the walk that
# $x$ and $y$ share, and $z$'s own. [The enlargement chapter](enlargement.py) counts such trends to
# measure convergence, and [the liabilities chapter](liabilities.py) reads $\alpha$ to learn what
# corrects foreign debt.
#
# ## The bootstrap
#
# Tables of critical values assume a long sample and well-behaved shocks. When you doubt either,
# simulate the null as we did above, but with shocks taken from your own data. That is the
# [bootstrap](glossary.md#bootstrap):
#
# 1. Fit the model *under the null*, and keep its residuals. For a random walk they are the changes.
# 2. Build many artificial samples from that model, with shocks drawn from the residuals.
# 3. Compute the statistic in each. The [p-value](glossary.md#p-value) is the share at least as
#    extreme as yours.
#
# The usual way to draw is at random, with replacement. The
# [wild bootstrap](glossary.md#wild-bootstrap) leaves each residual at its date and flips its sign
# at random.


# %%
def bootstrap_pvalue(y: np.ndarray, wild: bool, size: int = 99) -> float:
    residuals = np.diff(y) - np.diff(y).mean()
    shape = (len(residuals), size)
    if wild:
        drawn = residuals[:, None] * rng.choice([-1, 1], shape)
    else:
        drawn = rng.choice(residuals, shape)
    artificial = np.vstack([np.zeros(size), drawn.cumsum(axis=0)])
    as_extreme = np.sum(dickey_fuller(artificial) <= dickey_fuller(y))
    return (1 + as_extreme) / (1 + size)  # our own sample counts as one of the draws


drawn = bootstrap_pvalue(walks[:, 0], wild=False, size=999)
print(f"The first walk: p = {drawn:.2f} by the bootstrap, and {test.pvalue:.2f} by the tables.")

# %% [markdown]
# The difference matters when volatility changes, as it does for an exchange rate that becomes
# managed. Take random walks whose shocks are four times as large in the first fifth of the sample.
# Every one has a unit root, so a good test rejects 5% of them.

# %%
volatility = np.where(np.arange(100) < 20, 4, 1)
calming = (volatility[:, None] * shocks[:, : samples // 4]).cumsum(axis=0)
false_alarms = {"tables": np.mean(dickey_fuller(calming) < bound)}
for name, wild in (("bootstrap", False), ("wild bootstrap", True)):
    pvalues = np.array([bootstrap_pvalue(y, wild) for y in calming.T])
    false_alarms[name] = np.mean(pvalues <= 0.05)

shares = pd.Series(false_alarms).rename_axis("critical values from").to_frame("rejections")
title = "False alarms when a random walk calms down"
figures.rates(page, "false-alarms", shares, title, "rejected, where 5 would be right")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.say(
    f"The tables are fooled {percent(false_alarms['tables'])} of the time, the ordinary bootstrap",
    f"{percent(false_alarms['bootstrap'])}, and the wild one",
    f"{percent(false_alarms['wild bootstrap'])}.",
)

# %% [markdown]
# A walk that calms down looks as if it had settled at a mean. Shuffling spreads the large shocks
# over the whole sample, and so erases the very thing that caused the trouble. The wild bootstrap
# keeps them in place. **A bootstrap protects you only against what its samples reproduce.**
#
# ## Forecasting
#
# An [ARIMA model](glossary.md#arima-model) of order $(p, 1, q)$ describes a series' changes by $p$
# of their own lags and $q$ past shocks. With one of each,
#
# $$
# \Delta y_t = \phi\, \Delta y_{t-1} + e_t + \theta\, e_{t-1}.
# $$
#
# We simulate one, and hide its last 80 periods from ourselves. The shocks are not observed, so
# statsmodels estimates by [maximum likelihood](glossary.md#maximum-likelihood), and the smallest
# [information criterion](glossary.md#information-criterion) picks the order.

# %%
e = rng.normal(size=241)
level = autoregression(0.6, e[1:] + 0.4 * e[:-1]).cumsum()
seen = level[:160]

orders = [(0, 1, 0), (1, 1, 0), (2, 1, 0), (1, 1, 1)]
fits = {order: ARIMA(seen, order=order).fit() for order in orders}
pd.DataFrame({str(order): {"BIC": fit.bic} for order, fit in fits.items()}).round(1)

# %% [markdown]
# To forecast, run the equation forward with future shocks set to zero. We do so by hand for the
# order $(1, 1, 1)$. The last shock counts once, each later change is $\phi$ times the one before,
# and the changes add up to the level.

# %%
arima = fits[1, 1, 1]
phi, theta = arima.params[:2]
first_change = phi * (seen[-1] - seen[-2]) + theta * arima.resid[-1]
by_hand = seen[-1] + np.cumsum(first_change * phi ** np.arange(20))

outlook = arima.get_forecast(20)
assert np.allclose(outlook.predicted_mean, by_hand)
figures.fan(page, level, len(seen), outlook.predicted_mean, outlook.conf_int())

# %% [markdown]
# The forecast soon goes flat, while its interval never stops widening: with a unit root, every
# future shock stays in the level.
#
# A model looks too good on the data that it was estimated on, so judge it *out of sample*. Keep its
# coefficients, step through the hidden periods, and forecast each from the ones before. The rival
# is the random walk, which always forecasts no change. Is a smaller error more than luck?
# [Diebold and Mariano (1995)](references.md#diebold1995) take the difference in squared errors,
# $d_t$, and test whether its mean is zero:
#
# $$
# DM = \frac{\bar d}{\sqrt{(\hat\gamma_0 + 2 \sum_{j=1}^{L} w_j \hat\gamma_j) / n}},
# \qquad w_j = 1 - \frac{j}{L + 1}.
# $$
#
# It is a $t$-ratio whose standard error allows for the autocovariances $\gamma_j$ of $d_t$.

# %%
actual, no_change = level[160:], level[159:-1]
one_step = arima.apply(level).predict(start=160)
d = (actual - one_step) ** 2 - (actual - no_change) ** 2

n, L, centred = len(d), 4, d - d.mean()
covariances = np.array([centred[j:] @ centred[: n - j] / n for j in range(L + 1)])
variance = covariances[0] + 2 * covariances[1:] @ (1 - np.arange(1, L + 1) / (L + 1))

contest = diebold_mariano_test(actual, one_step, no_change, lags=L)
assert np.isclose(contest.statistic, d.mean() / np.sqrt(variance / n))
print(f"DM = {contest.statistic:.2f}")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
ours, rival = (np.sqrt(np.mean((actual - said) ** 2)) for said in (one_step, no_change))
page.say(
    f"The model's root mean squared error is {number(ours)}, and the random walk's",
    f"{number(rival)}. The difference is {'' if contest.pvalue < 0.05 else 'not '}significant at",
    f"5% ({p_value(contest.pvalue)}). The true shocks have a standard deviation of 1, which no",
    "forecast can beat but by luck.",
)

# %% [markdown]
# The test compares forecasts, not models. If the smaller of two nested models is true, the larger
# loses just by estimating more, so a draw is no proof that its extra terms are zero.
# [The liabilities chapter](liabilities.py) holds such a contest on real data.
#
# ## Takeaways
#
# - On persistent series, $t$-ratios are not normal, and unrelated levels look related.
# - A unit-root test needs its own critical values, and has little power against a slow return.
# - Series that wander can still be tied together, if one of them corrects the gap.
# - When you doubt a test, simulate it: from a model that you made up, or from your own residuals.
# - Judge a forecast on data that it has not seen, and against a simple rule.
#
# ## Where to go next
#
# | You have seen | It goes further in | Which adds |
# |---|---|---|
# | Error correction | [Liabilities](liabilities.py) | Permanent and transitory shocks, forecasts |
# | The trace test | [Enlargement](enlargement.py) | Large systems, and their common trends |
# | The unit-root test | [Contagion](contagion.py) | Breaks at unknown dates, and a latent factor |
# | The bootstrap | [Growth](growth.py) | Testing for a threshold in a panel |
# | Low power | [Imbalances](imbalances.py) | Pooling countries |
#
# ## Exercises
#
# In the notebook, each exercise has a cell that checks your answer.

# %% [markdown] tags=["exercise"]
# ### Exercise 1: How long is the half-life?
#
# Build samples whose true root is 0.95 from `shocks`, and estimate $\rho$ in each. What is the
# half-life at the median estimate? Compare it with the true one.

# %% tags=["answer"]
exercises.half_life(page, ..., shocks)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
persistent = autoregression(0.95, shocks)
estimates, _ = ols(persistent[1:], persistent[:-1])
answer, truth = np.log(0.5) / np.log([np.median(estimates), 0.95])
print(f"{answer:.1f} periods, against a true {truth:.1f}.")
exercises.half_life(page, answer, shocks)

# %% [markdown] tags=["solution"] jupyter={"source_hidden": true}
# Near one, a small bias in $\rho$ is a large bias in the half-life.

# %% [markdown] tags=["exercise"]
# ### Exercise 2: The forgotten trend
#
# Build stationary samples with $\rho = 0.5$ from the first 50 columns of `shocks`, and add the
# trend $0.2\,t$. In what share does `est.adf` with no lags reject a unit root with a constant
# alone, and in what share with `deterministic="trend"`? Give the two as a list.

# %% tags=["answer"]
exercises.forgotten_trend(page, ..., shocks)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
growing = [pd.Series(y + 0.2 * np.arange(100)) for y in autoregression(0.5, shocks[:, :50]).T]
answer = [
    np.mean([est.adf(y, deterministic=terms, lags=0).rejects() for y in growing])
    for terms in ("constant", "trend")
]
print("{:.0%} with a constant, and {:.0%} with a trend.".format(*answer))
exercises.forgotten_trend(page, answer, shocks)

# %% [markdown] tags=["solution"] jupyter={"source_hidden": true}
# Without a trend in the regression, the only way that the model can describe a series that never
# comes back is with a unit root.

# %% [markdown] tags=["exercise"]
# ### Exercise 3: A break in disguise
#
# Take the same 50 stationary samples, and raise the mean by 8 for the second half. In what share
# does `est.adf` reject? And `est.zivot_andrews` with `model="level"`, which searches for a
# [structural break](glossary.md#structural-break)? Use one lag, and give the two as a list.

# %% tags=["answer"]
exercises.disguised_break(page, ..., shocks)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
shift = 8 * (np.arange(100) >= 50)
shifted = [pd.Series(y + shift) for y in autoregression(0.5, shocks[:, :50]).T]
plain = [est.adf(y, lags=1).rejects() for y in shifted]
broken = [est.zivot_andrews(y, model="level", lags=1).rejects() for y in shifted]
answer = [np.mean(plain), np.mean(broken)]
print("ADF {:.0%}, and Zivot-Andrews {:.0%}.".format(*answer))
exercises.disguised_break(page, answer, shocks)

# %% [markdown] tags=["solution"] jupyter={"source_hidden": true}
# To the ADF test, one shift that never fades looks like proof that no shock does. The
# [Zivot-Andrews test](glossary.md#zivot-andrews-test) allows for it.
# [The contagion chapter](contagion.py) meets this problem in the debt ratios of the euro area.

# %% [markdown] tags=["exercise"]
# ### Exercise 4: More years, or more months?
#
# Build monthly series with $\rho = 0.99$ from `exercises.monthly_shocks(seed)`. List the power of
# the test on 25 years of quarterly data, on the same 25 years of monthly data, and on 75 years of
# quarterly data. The last two have the same number of observations.

# %% tags=["answer"]
exercises.years_or_months(page, ..., seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
noise = exercises.monthly_shocks(seed)
null, monthly, answer = autoregression(1, noise), autoregression(0.99, noise), []
for months, step in (300, 3), (300, 1), (900, 3):
    critical = np.quantile(dickey_fuller(null[:months:step]), 0.05)
    answer.append(np.mean(dickey_fuller(monthly[:months:step]) < critical))
print("{:.0%} at first, {:.0%} with months, and {:.0%} with more years.".format(*answer))
exercises.years_or_months(page, answer, seed)

# %% [markdown] tags=["solution"] jupyter={"source_hidden": true}
# What counts is how many half-lives the sample spans, not how often you look.

# %% [markdown] tags=["exercise"]
# ### Exercise 5: How fast does the interval widen?
#
# After $j$ periods a shock has moved the level by
# $\psi_j = 1 + (\phi + \theta)(1 + \phi + \dots + \phi^{j-1})$, and $\psi_0 = 1$. From `phi`,
# `theta` and the shocks' variance `arima.params[2]`, find the standard error of the forecast 20
# periods ahead.

# %% tags=["answer"]
exercises.forecast_error(page, ..., arima)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
psi = 1 + (phi + theta) * (1 - phi ** np.arange(20)) / (1 - phi)
answer = np.sqrt(arima.params[2] * np.sum(psi**2))
print(f"{answer:.1f}, against {np.sqrt(arima.params[2]):.1f} for one period.")
exercises.forecast_error(page, answer, arima)

# %% [markdown] tags=["exercise"]
# ### Exercise 6: A contest between equals
#
# `exercises.forecast_errors(seed)` simulates 200 contests between two equally good forecasters, as
# pairs of errors. The errors are autocorrelated, as those of forecasts far ahead are. In what share
# does the 5% test find a winner with `lags=0`, and with `lags=8`?

# %% tags=["answer"]
exercises.equal_forecasters(page, ..., seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
pairs, answer = exercises.forecast_errors(seed), []
for L in 0, 8:
    pvalues = [diebold_mariano_test(0 * one, one, other, lags=L).pvalue for one, other in pairs]
    answer.append(np.mean(np.less(pvalues, 0.05)))
print("{:.0%} with no lags, and {:.0%} with eight, where 5% would be right.".format(*answer))
exercises.equal_forecasters(page, answer, seed)
