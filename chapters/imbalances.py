# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Did the euro unmoor foreign debt?
#
# In the euro's first decade Germany lent ever more abroad, while Spain, Portugal and Greece
# borrowed ever more. Perhaps capital was simply flowing to where it was scarce. Or perhaps a brake
# had failed: a country deep in debt used to devalue and export its way back, and now it could not.
#
# [Schoder et al. (2013)](references.md#schoder2013) look for that brake in ten euro countries and
# four neighbours, from 1975 to 2011. They ask whether net exports rise when foreign debt does, and
# whether the ratio of debt to GDP returns to a mean. For the euro countries they find both before
# 1997, when the entry criteria began to bind, and neither afterwards.
#
# <!-- summary -->
#
# > **What you will learn**
# >
# > - To make quarterly data from annual data, and to see what that can do to a result.
# > - To estimate a long-run relation that countries share, from a likelihood with several peaks.
# > - To test for a unit root in one series, across a break, and in a panel.
# > - To let a coefficient vary smoothly with another variable.
# > - To check a standard error by simulation, and to replace it by a bootstrap.
# >
# > You need OLS, a little matrix algebra, and what the [primer](primer.py) says about
# > [unit roots](glossary.md#unit-root) and [error correction](glossary.md#error-correction). It
# > helps to have met [maximum likelihood](glossary.md#maximum-likelihood).

# %% tags=["parameters"]
data = "bundled"  # an annual stand-in; or "archive" (quarterly), "latest", or your own file
update = []  # files to lay over those data, such as ["ewn2007.csv"]
start = "1975Q2"  # the first period explained; earlier ones supply lags
end = "2011Q2"  # or "last"
split = 1997  # the first year of the second period
other_splits = [1994, 1999]  # the paper's two alternatives
# The countries. Those in neither `north` nor `south` form the group outside the euro.
countries = ["DE", "FR", "FI", "BE", "NL", "AT", "IT", "ES", "PT", "GR", "GB", "SE", "NO", "DK"]
north = ["DE", "FR", "FI", "BE", "NL", "AT"]  # the northern euro countries
south = ["IT", "ES", "PT", "GR"]  # the southern ones
stocks = "auto"  # of debt; or "extrapolated", "continued", "published", "older" or "newer"
dating = "first"  # the quarter that a year-end stock is put in: "first" (the paper) or "last"
seasonal = True  # take the seasons out of the quarterly current account
draws = 999  # for our bootstraps; the paper has none
seed = 0  # of the random numbers
quick = False  # True uses few draws

# %% [markdown]
# ## The data
#
# The code in view is the lesson. Folded cells only lay out its results, with the functions in
# `papers/imbalances/`.

# %%
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import linalg
from statsmodels.datasets import macrodata

from debtbook import estimators as est
from debtbook.exhibits import years
from debtbook.lesson import open_lesson
from debtbook.papers.imbalances import (
    claims, curves, design, editions, exercises, figures, footnotes, fragility, ladder, methods,
    printed, remarks, simulations, since, sound, tables,
)  # fmt: skip

page = open_lesson("imbalances", globals())
splits = [split, *other_splits]
study = design.of_run(page, countries, north, south, splits, stocks, dating, seasonal)
source, euro, periods = study.source, study.euro, study.periods()
figures.balances(page, study)

# %% [markdown]
# Two ratios carry the whole paper. One is net exports, $x_t$. The other is $b_t$, the
# [net foreign liabilities](glossary.md#net-foreign-liabilities) with which a period begins: what
# residents owe abroad less what they own there. We call it debt, though it includes shares and
# direct investment. Both are in percent of GDP.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.sources(page, study)

# %% [markdown]
# > **The authors' own edition**
# >
# > Their stocks of debt may be at `imf.org/external/pubs/ft/wp/2006/data/update/wp0669.zip`. We
# > have not tried that address, or seen the file. From its workbook, save the country, the year and
# > NFA as `ewn2007.csv`, under the headings `country,year,net_foreign_assets`. NFA must be in
# > billions of dollars, so divide millions by 1,000. This then scores it:
# >
# > `debtbook run imbalances --data archive --update ewn2007.csv --end 2011Q2`
#
# ## From years to quarters
#
# The paper wants quarters, but its stocks of debt are annual and stop in 2007. It bridges the gaps
# by [Chow-Lin interpolation](glossary.md#chow-lin-interpolation). Suppose that the quarterly series
# $B$ follows some indicators $X$, which we see every quarter:
#
# $$
# B = X\beta + u, \qquad u_t = a\,u_{t-1} + \varepsilon_t, \qquad
# \operatorname{Corr}(u_t, u_s) = V_{ts} = a^{|t-s|} .
# $$
#
# We see $B$ only once a year. Mark those rows with an $o$. Their errors are correlated, so we
# estimate $\beta$ by generalised least squares (GLS), which is OLS weighted by $V_{oo}^{-1}$. Then
# we predict every quarter, and add a share of the nearby residuals:
#
# $$
# \hat\beta = (X_o' V_{oo}^{-1} X_o)^{-1} X_o' V_{oo}^{-1} B_o, \qquad
# \hat B = X\hat\beta + V_{\cdot o} V_{oo}^{-1} (B_o - X_o \hat\beta) .
# $$
#
# The residuals are four quarters apart, so their autocorrelation estimates $a^4$. The paper takes
# its fourth root, and repeats until $a$ settles. Try that where the truth is known: keep US real
# GDP only in the fourth quarters up to 2005, and rebuild the rest from consumption.

# %%
us = macrodata.load().data.set_axis(pd.period_range("1959Q1", "2009Q3", freq="Q"))
o = (us.index.quarter == 4) & (us.index.year <= 2005)
t = np.arange(len(us))
X, B_o = np.column_stack([np.ones(len(us)), t, us.realcons]), us.realgdp[o].to_numpy()

a = 0.0
for _ in range(100):
    V = linalg.toeplitz(a**t)
    weights = linalg.inv(V[o][:, o])
    beta = np.linalg.solve(X[o].T @ weights @ X[o], X[o].T @ weights @ B_o)
    residuals = B_o - X[o] @ beta
    u = residuals - residuals.mean()
    a = (u[1:] @ u[:-1] / (u @ u)) ** 0.25

rebuilt = X @ beta + V[:, o] @ weights @ residuals
miss = 100 * (rebuilt / us.realgdp - 1).abs()
errors = {"observed": miss[o], "between": miss[~o][:"2005"], "after 2005": miss["2006":]}
pd.DataFrame(errors).mean().to_frame("Mean error, %").round(2)

# %% [markdown]
# The line passes through every observed value. Between them it is pinned at both ends, so its error
# cannot build up. After the last one it is a forecast. Now the library.

# %%
annual = us.realgdp[o].set_axis(us.index[o].asfreq("Y"))
chow_lin = est.chow_lin(annual, us.realcons, "last", rho="iterate", trend=True)
assert np.allclose(chow_lin.fitted, rebuilt)
chow_lin

# %% [markdown]
# For debt in dollars, the indicators are a constant, a trend and the cumulated
# [current account](glossary.md#current-account) deficit. The error collects gains and losses on
# what is already held. The paper does not say whether its current account is seasonally adjusted.
# Ours would put its seasons into every country's debt, so by default we remove them, with
# statsmodels' `STL`. Below, `source.debt` calls `est.chow_lin` for each country. Annual data pass
# through it unchanged.

# %%
debt = source.debt(study.stocks, dating, rho="iterate", seasonal=seasonal)
x, b = source.net_exports, (100 * debt.shift(freq=source.frequency) / source.gdp).dropna()
figures.interpolation(page, study, debt)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.debt_and_trade(page, study, b)
remarks.filled(page, study)

# %% [markdown]
# If the brake works, the line in Figure 1 should climb some time after the area does. See whether
# you can find a country where it plainly does, and one where it plainly does not.
#
# ## Do net exports respond to debt?
#
# Debt grows with interest and shrinks with net exports. With a return $R$ and growth $\gamma$,
#
# $$
# b_{t+1} = \frac{1 + R_{t+1}}{1 + \gamma_{t+1}}\,(b_t - x_t).
# $$
#
# Now let $x_t = \varrho\, b_t + \mu_t$, where $\mu_t$ is everything else. A country that rolled its
# debt over for ever would have $\varrho = 0$. With any $\varrho > 0$ it pays off a fraction each
# period, and the present value of its far-off debt goes to zero. This is Bohn's test of
# [sustainability](glossary.md#sustainability), moved from governments to countries. It works one
# way only: a positive response is enough, but its absence proves nothing.
#
# The identity needs both ratios over one period's GDP, and the paper's period is a quarter. So for
# the response we divide debt by a quarter's GDP, which makes it four times as large. Trade adjusts
# slowly, so the paper writes the rule as an error-correction model:
#
# $$
# \Delta x_{it} = \alpha_i + \phi_i\,(x_{i,t-1} - \varrho\, b_{it}) + \theta_i\, \Delta b_{it}
#   + \text{lagged changes} + \varepsilon_{it}.
# $$
#
# Each period, country $i$ closes the share $-\phi_i$ of the gap between its net exports and what
# its debt calls for. One country's history says little about $\varrho$. The
# [pooled mean group](glossary.md#pooled-mean-group) estimator of
# [Pesaran et al. (1999)](references.md#pesaran1999) therefore gives all countries the same
# $\varrho$, and lets each keep its own speed, lags and error variance.
#
# Fix $\varrho$, and the gap is an ordinary regressor: the rest is OLS, country by country. With
# each one's sum of squared residuals $S_i(\varrho)$ from $T$ periods, the *concentrated*
# log-[likelihood](glossary.md#likelihood) is
#
# $$
# \ell(\varrho) = -\frac{T}{2} \sum_i \Big( \ln \frac{2\pi\, S_i(\varrho)}{T} + 1 \Big).
# $$
#
# That is a function of one number, so we can simply draw it. We take the second period, and the
# simplest model, without $\Delta b$ or lagged changes.

# %%
panel = design.stacked(x=x, b=4 * b)


def loglik(response: float, rows: np.ndarray) -> float:
    """One country's term. The columns of ``rows`` are Δx, last period's x, and b."""
    dx, last_x, debt = rows.T
    regressors = np.column_stack([np.ones(len(dx)), last_x - response * debt])
    ssr = np.linalg.lstsq(regressors, dx)[1][0]
    return -len(dx) / 2 * (np.log(2 * np.pi * ssr / len(dx)) + 1)


grid, terms = np.linspace(-0.1, 0.15, 201), {}
for code in euro:
    one = panel.loc[code]
    columns = pd.concat([one.x.diff(), one.x.shift(), one.b], axis=1)
    after = columns.loc[periods["after"]].to_numpy()
    terms[code] = [loglik(response, after) for response in grid]
by_hand = pd.DataFrame(terms, grid)
methods.hills(page, study, by_hand)

# %% [markdown]
# A country whose equation fits well at some $\varrho$ raises a hill there. When countries disagree,
# the sum can have several peaks, and a program that only climbs stops on whichever it starts below.
# The library starts from many points, and reports the highest.

# %%
most = 4 if source.quarterly else 1  # lags: up to a year, by BIC for each country


def response(
    codes: list[str],
    span: slice,
    frame: pd.DataFrame = panel,
    estimator: Callable = est.pooled_mean_group,
    **lags: object,
) -> est.MeanGroupResult:
    rows, regressors = design.select(frame, codes, span.stop), list(frame.columns.drop("x"))
    return estimator(rows, "x", regressors, start=span.start, **(lags or {"max_order": most}))


simplest = response(euro, periods["after"], order=(1, 0))
assert np.allclose(simplest.loglik_at(grid), by_hand.sum(axis=1))
assert simplest.loglik >= by_hand.sum(axis=1).max() - 1e-8
simplest

# %% [markdown]
# Table 1 does this for four groups and three periods. For the South before the split, the paper's
# footnote 19 allows only three lags.

# %%
fits = {
    f"{group} / {period}": response(
        codes, span, max_order=min(most, 3) if (group, period) == ("South", "before") else most
    )
    for group, codes in study.regions.items()
    for period, span in periods.items()
}
page.table("table-1", tables.responses(fits), missing=design.NO_GROUP)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.responses(page, study, fits)

# %% [markdown]
# Treat the stars with suspicion, ours as much as the paper's. With so few countries and such slow
# adjustment, this estimator's standard errors are much too small, and we shall replace them below.
# For now, move the year of the split, and watch the peaks shift.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
methods.by_split(page, study, response)

# %% [markdown]
# Should the countries be pooled at all? The [mean group](glossary.md#mean-group) estimator averages
# their separate estimates instead, and a [Hausman test](glossary.md#hausman-test) compares the two.
# Take little comfort if it does not reject. One slow country can throw the average far out and make
# its variance huge, and the test has [little power](evidence.md) at the best of times.

# %%
unpooled = response(euro, periods["whole"], estimator=est.mean_group_estimator)
est.hausman(unpooled, fits["EMU / whole"])

# %% [markdown]
# ## Does debt return to a mean?
#
# Bohn's test is lenient. Debt can pass it and still outgrow GDP for ever, which no lender would sit
# through. So the paper sets a stricter test, that $b_t$ be [stationary](glossary.md#stationary):
# $\rho < 1$ in
#
# $$
# \Delta b_t = c + (\rho - 1)\, b_{t-1} + \sum_{k=1}^{p} \theta_k\, \Delta b_{t-k} + \varepsilon_t .
# $$
#
# The [ADF test](glossary.md#adf-test) is the t-ratio of $\rho - 1$. The
# [DF-GLS test](glossary.md#df-gls-test) removes the mean more efficiently first, and gains
# [power](glossary.md#power). The [Zivot-Andrews test](glossary.md#zivot-andrews-test) allows a
# trend that breaks once, tries every date, and keeps the one least kind to the unit root.

# %%
adf_lags, adf, ers, zivot = 5 if source.quarterly else 1, {}, {}, {}
for code, ratio in b.items():
    for period, span in periods.items():
        adf[code, period] = est.adf(ratio.loc[span], max_lags=adf_lags, criterion="aic")
        ers[code, period] = est.dfgls(ratio.loc[span], lags=adf[code, period].lags)
    zivot[code] = est.zivot_andrews(ratio.loc[periods["whole"]], model="trend", max_lags=adf_lags)

by_country = tables.CountryTests(adf, ers, zivot)
page.table("table-2", tables.unit_roots(by_country), missing="This country is not in the run.")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.unit_roots(page, by_country)

# %% [markdown]
# Be slow to cheer a rejection across a break: debt that is stationary around a *rising* trend is
# not what anyone means by sustainable, and the test [rejects too often](evidence.md) in short
# samples. Nor should close verdicts on $\rho$ impress you. The book's rule allows 10%, and nearly
# any estimate of a root near one is that close to another.
#
# One country's debt moves too slowly for these tests to have much power. The
# [Breitung test](glossary.md#breitung-test) pools the countries under a common $\rho$. It filters
# out each country's short-run dynamics, measures its debt from the starting value, and runs one
# regression on them all. The robust form allows for shocks that hit several countries at once. Its
# statistic, $\lambda$, is standard normal if every country has a unit root.

# %%
panel_lags = 3 if source.quarterly else 1


def reversion(
    codes: list[str], span: slice, ratios: pd.DataFrame = b, lags: int = panel_lags
) -> est.BreitungTest:
    return est.breitung(ratios.loc[span, codes], lags=lags, robust=True)


breitung = {
    f"{group} / {period}": reversion(codes, span)
    for group, codes in study.camps.items()
    for period, span in periods.items()
}
page.table("table-3", tables.panel_unit_roots(breitung), missing=design.NO_GROUP)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.panel_unit_roots(page, study, breitung)

# %% [markdown]
# Two cautions go with this table. Failing to reject is weak evidence, the more so in a short
# period; Exercise 4 measures how weak. And the paper moves Germany in with the South *after* seeing
# which countries were persistent in Table 2, so the contrast between those groups is partly built
# in.
#
# Why should Germany, a creditor, count as unsustainable at all? Because one country's assets are
# another's debts. If the euro countries grow alike and do a steady share of their trade with each
# other, Germany's ratio cannot drift for ever unless someone else's does. The paper checks the
# condition on trade with a picture, and that on growth in its text.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.trade_shares(page, study)
page.table("text-numbers", tables.in_the_text(study, fits), missing=tables.NO_GROWTH)

# %% [markdown]
# ## Is the exchange rate the brake?
#
# A date is a blunt stand-in for what the euro changed. The paper also measures the change itself:
# how much a country's real exchange rate moves. Its volatility $v_{it}$ is the standard deviation
# over the last eight quarters (in annual data, three years), smoothed by the
# [Hodrick-Prescott filter](glossary.md#hodrick-prescott-filter).

# %%
reer = curves.exchange_rates(study)
window, smoothing = (8, 1600) if source.quarterly else (3, 6.25)


def volatility(
    window: int = window, measure: str = "standard deviation", reer: pd.DataFrame = reer
) -> pd.DataFrame:
    options = {"window": window, "measure": measure, "smoothing": smoothing}
    smooth = {c: est.rolling_volatility(reer[c].dropna(), **options).smoothed for c in reer}
    return pd.DataFrame(smooth, reer.index)


v = volatility()
figures.exchange_rates(page, study, reer, v)

# %% [markdown]
# ### A coefficient that bends
#
# We want $y = c + f(z)\, w + \varepsilon$, without choosing the shape of $f$. Write this
# [varying coefficient](glossary.md#varying-coefficient) as a [spline](glossary.md#spline), a
# weighted sum of ten basic curves, $f(z) = \sum_j \delta_j h_j(z)$. With a constant and
# the regressors $h_j(z)\, w$ in $Z$, this is OLS, but OLS would chase noise. So we add a penalty on
# bending, $\int f''(z)^2\, dz = \delta' P \delta$, with the weight $\kappa$:
#
# $$
# \hat\delta = (Z'Z + \kappa P)^{-1} Z'y, \qquad
# \text{GCV}(\kappa) = \frac{n \cdot \text{SSR}}{(n - \text{edf})^2}, \qquad
# \text{edf} = \operatorname{tr}\big[(Z'Z + \kappa P)^{-1} Z'Z\big].
# $$
#
# The *effective degrees of freedom*, edf, fall as $\kappa$ rises.
# [Generalised cross-validation](glossary.md#generalised-cross-validation) picks the $\kappa$ that
# should best predict an observation left out. The paper's curves are *thin plate* ones: a constant,
# a line, and the eight main combinations of the cubics $|z - z_k|^3$, one for each observation. We
# **simulate** a known $f$ to try it on.

# %%
rng, n = np.random.default_rng(seed), 200
z, w = np.linspace(0, 1, n), rng.normal(size=n)
truth = np.sin(5 * z)
y = truth * w + rng.normal(scale=0.8, size=n)

line, cubics = np.column_stack([np.ones(n), z]), np.abs(z[:, None] - z) ** 3 / 12
main = linalg.svd(cubics)[0][:, :10]
mix = main @ linalg.null_space(line.T @ main)  # eight combinations, at right angles to the line
h = np.column_stack([line, cubics @ mix])
Z = np.column_stack([np.ones(n), h * w[:, None]])
P = linalg.block_diag(np.zeros((3, 3)), mix.T @ cubics @ mix)  # c and the line go free


def penalised(kappa: float) -> tuple[np.ndarray, float]:
    """The curve, and its GCV score."""
    solver = np.linalg.solve(Z.T @ Z + kappa * P, Z.T)
    delta, edf = solver @ y, np.trace(solver @ Z)
    return h @ delta[1:], n * np.sum((y - Z @ delta) ** 2) / (n - edf) ** 2


best = min(np.logspace(-8, 4, 400), key=lambda kappa: penalised(kappa)[1])
kappas = {"No penalty": 0, "Chosen by GCV": best, "A heavy penalty": 1e4}
methods.penalties(page, z, truth, {name: penalised(k)[0] for name, k in kappas.items()})

# %% [markdown]
# With no penalty the curve follows the noise, and with a heavy one it is a straight line. The
# library finds the same score by a faster road, and adds bands.

# %%
simulated = pd.DataFrame({"y": y, "w": w, "z": z})
spline, free = (
    est.varying_coefficient(simulated, "y", "w", "z", penalised=p) for p in (True, False)
)
assert np.allclose(free.coefficient(z), penalised(0)[0], atol=1e-5)
assert np.isclose(spline.gcv, penalised(best)[1], rtol=1e-4)
spline

# %% [markdown]
# ### The response and the persistence
#
# The paper lets both of its coefficients bend with volatility:
#
# $$
# \begin{aligned}
# x_{it} &= \alpha_i + \varrho(v_{it})\, b_{it} + \gamma_i' k_{i,t-1} + \varepsilon_{it}, \\
# \Delta b_{it} &= c_i + \big(\rho(v_{it}) - 1\big)\, b_{i,t-1} + \eta_{it}.
# \end{aligned}
# $$
#
# If a flexible exchange rate is the brake, $\varrho(v)$ should slope up and $\rho(v)$ down. The
# controls $k$ are a country's share of domestic demand and its relative labour costs. We take the
# share among our own countries, where the paper has the whole OECD. Our labour costs are annual and
# interpolated, and where we lack them we use consumer prices.
#
# Footnote 23 removes the intercepts by a *within transformation*, which subtracts each country's
# means. With a constant slope that equals a dummy for each country. With a varying one it does not,
# since the curve then multiplies debt less its mean. We follow the footnote, in both equations.

# %%
rows = curves.observations(study, b)
models = {"response": ["x", "b", "demand", "costs"], "persistence": ["change", "previous"]}


def curve(
    codes: list[str],
    model: str,
    v: pd.DataFrame = v,
    rows: pd.DataFrame = rows,
    within: bool = True,
    own: bool = True,
) -> curves.Curve:
    y, debt, *controls = models[model]
    frame = rows.loc[codes, models[model]].assign(v=v.unstack()).dropna()
    z = frame.pop("v")
    if within:
        frame -= frame.groupby("country").transform("mean")
    k = curves.by_country(frame[controls]) if own else frame[controls]
    frame = frame[[y, debt]].join(k).assign(v=z)
    fit = est.varying_coefficient(
        frame, y, debt, "v", controls=list(k), effects=None if within else "country"
    )
    return curves.Curve(fit, z)


responses = {g: curve(c, "response") for g, c in curves.measured(study.regions, v).items()}
curves.responses(page, responses)

# %% [markdown]
# Read the next curves against the line at one. Where a band lies wholly below it, debt was pulled
# back towards its mean at that level of volatility. Where it lies above, debt ran away.

# %%
persistences = {g: curve(c, "persistence") for g, c in curves.measured(study.camps, v).items()}
curves.persistence(page, persistences, lambda: curve(["DE"], "persistence"))
claims.judge(page, study, fits, breitung, responses)  # for the box of claims

# %% [markdown] tags=["replication-only"]
# ## How close can we get?
#
# The paper's most striking number is a negative response after 1997. The ladder looks for it by
# changing one thing at a time. Down to the main run, each step fills a silence in the text. Below
# it come our guesses at what the authors computed. This section applies only to the paper's own
# sample and specification.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
ladder.show(page, study)

# %% [markdown] tags=["replication-only"]
# ### The reconstruction
#
# The last step is our best account, and it was chosen by fit. The usual program for this estimator,
# Stata's `xtpmg`, gives all countries the same lags. It starts from pooled OLS without a constant,
# and climbs from there. We take the top of the hill on which that start lies.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
ladder.reconstruct(page, study)

# %% [markdown] tags=["replication-only"]
# A fit proves little, so we need checks that played no part in choosing it. The paper's text and
# footnotes describe several results without printing them, and we turn each into a test. One uses
# the [Clemente-Montañés-Reyes test](glossary.md#clemente-montañés-reyes-test), which lets the mean
# of debt shift twice.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
footnotes.show(page, study)

# %% [markdown] tags=["replication-only"]
# ### The years that were forecast
#
# Of the 58 quarters in the paper's second period, the last 14 come after 2007, when its stocks end.
# The paper says that it extrapolates them. That forecast knows each country's deficits, but nothing
# of what the financial crisis did to the prices of its assets. Those stocks have since been
# published, so we can ask what the forecast did to the result.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
editions.negative_sign(page, study)

# %% [markdown] tags=["replication-only"]
# The same years shape Table 2. We build the debt ratio again from each edition of the stocks, and
# ask which gives the printed ADF statistics. We also try putting year-end stocks in the fourth
# quarter, where they belong. The paper's appendix puts them in the first.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
editions.forecast_years(page, study)

# %% [markdown] tags=["replication-only"]
# ### Slips, and what is left
#
# We replicate a manuscript, which repays close reading. None of its slips changes a conclusion.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
printed.slips(page)
ladder.what_is_left(page, study, by_country)

# %% [markdown]
# ## How fragile is it?
#
# The paper's case rests on two contrasts for the euro countries: the response falls, and the unit
# root is rejected only in the first period. We redo both with one choice changed at a time, and
# then without each country.


# %%
def slopes(codes: list[str] = euro, year: int = split, **options: object) -> dict[str, float]:
    halves = study.periods(year)
    return {s: response(codes, halves[s], **options).params.b for s in ("before", "after")}


def pvalues(codes: list[str] = euro, year: int = split, **options: object) -> dict[str, float]:
    halves = study.periods(year)
    return {f"p {s}": reversion(codes, halves[s], **options).pvalue for s in ("before", "after")}


with_controls = design.stacked(x=x, b=4 * b, **curves.controls(study))
variants = {
    "This run": slopes() | pvalues(),
    **{f"Split in {year}": slopes(year=year) | pvalues(year=year) for year in study.other_splits},
    "One lag for every country": slopes(order=(1, 1)),
    "Two lags for every country": fragility.if_possible(slopes, order=(2, 2)),
    "Mean group, not pooled": slopes(estimator=est.mean_group_estimator),
    "With demand and costs": fragility.if_possible(slopes, frame=with_controls),
    "One lag fewer in the panel test": pvalues(lags=panel_lags - 1),
    "Equal growth of GDP": pvalues(ratios=fragility.with_equal_growth(study, b)),
}
if study.stocks != source.newest:
    newest = study.debt_ratio(source.newest)
    frame = design.stacked(x=x, b=4 * newest)
    variants["Newest stocks"] = slopes(frame=frame) | pvalues(ratios=newest)

rest = {code: [other for other in euro if other != code] for code in euro if len(euro) > 2}
without = {code: slopes(others) | pvalues(others) for code, others in rest.items()}
fragility.choices(page, variants, without)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
fragility.was_it_the_euro(page, fits)

# %% [markdown]
# The curves rest on choices too. We sum each up by its *tilt*, the slope of a straight line through
# it. The paper has the response tilt down in the North and up in the South, and the persistence
# tilt down in the South with Germany. We had seen all four readings below when we took the literal
# one for the main run.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
fragility.splines(page, study, curve, volatility)

# %% [markdown]
# ### Can the standard errors be trusted?
#
# The usual interval is $\hat\varrho \pm 1.96$ standard errors. It is right if the estimator's
# error, counted in standard errors, is standard normal:
#
# $$
# t = (\hat\varrho - \varrho) \,/\, \text{se}(\hat\varrho).
# $$
#
# With slow adjustment it is not. In a short sample gaps seem to close faster than they do, and fast
# adjustment is what makes $\varrho$ look precise. The remedy is to find the distribution of $t$ by
# a [wild bootstrap](glossary.md#wild-bootstrap):
#
# 1. Flip the signs of the residuals at random. Use one sign for all countries in a period, which
#    keeps their shocks together.
# 2. Rebuild net exports from the fitted equations, and let debt respond to them.
# 3. Estimate again, and compute $t$ with $\hat\varrho$ as the truth.
# 4. Repeat many times. In place of 1.96, take the value that 95% of the $|t|$ stay within.
#
# A first round measures how much too fast the estimated speeds are, and the real one uses slower
# ones. We **simulate** panels like the paper's second period, whose response we know.

# %%
rng, known, found = np.random.default_rng(seed), 0.007, []
for number in range(20 if quick else 60):
    made_up = simulations.trade_panel(rng, known, speed=0.085, periods=59)
    fit = est.pooled_mean_group(made_up, "x", ["b"])
    critical = fit.bootstrap(draws=39, seed=number).critical_values().b
    found.append({"t": (fit.params.b - known) / fit.std_errors.b, "critical": critical})
sound.simulation(page, pd.DataFrame(found))

# %% [markdown]
# Now the euro countries' second period, with the last step by hand.

# %%
n_draws, fit = page.draws(draws), fits["EMU / after"]
drawn = fit.bootstrap(n_draws, seed)
critical = np.sort(drawn.t_ratios.b.abs())[int(np.ceil(0.95 * (n_draws + 1))) - 1]
interval = fit.params.b + np.array([-critical, critical]) * fit.std_errors.b
assert np.allclose(drawn.confidence_interval(0.95).loc["b"], interval)
drawn

# %% [markdown]
# A small *p-value of pooling* would say that the countries do not share a response, and then the
# interval describes none of them. A critical value of ten or more says that gaps may hardly close
# at all, and then the data can tell us little about $\varrho$. With adjustment so slow, the
# interval errs on the wide side.
#
# The other two methods have a `bootstrap` too. The spline's draws errors that persist like its
# residuals, and widens the bands. Breitung's draws panels that do have unit roots, and so allows
# for countries whose debt is far more volatile than the others'. `Bootstraps.of` calls all three.

# %%
bootstraps = sound.Bootstraps.of(fits, breitung, responses, n_draws, seed)
sound.margins(page, bootstraps, responses)

# %% [markdown]
# Two claims say that some debts do *not* revert, and a failure to reject cannot show that alone.
# So we turn the test round: `reversion_pvalue` draws panels that revert as fast as the paper's
# reverting groups, and asks whether the data could be one of them. If neither null is rejected, the
# question is open.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.sound(sound.findings(study, bootstraps))

# %% [markdown]
# ## Since publication
#
# The paper's sample stops in the middle of the euro crisis. We keep the start of the second period,
# and move its end a year at a time. Where the data have them, stocks published since take the place
# of forecast ones.

# %%
later, spans = since.to_date(study)
to_date = later.debt_ratio(later.stocks)
longer, path = design.stacked(x=x, b=4 * to_date), {}
for span in spans:
    fit = response(euro, span, longer)
    path[span.stop] = {
        "response": fit.params.b,
        "se": fit.std_errors.b,
        "second peak": fit.peaks.b.get(1, np.nan),
        "lambda": reversion(euro, span, to_date).stat,
    }
since.show(page, study, pd.DataFrame(path).T)

# %% [markdown]
# Then we put every claim to the same bootstraps, on the longest sample.

# %%
columns = {
    f"{group} / {period}": (codes, span)
    for group, codes in later.groups.items()
    for period, span in later.periods().items()
}
new_v, new_rows = volatility(reer=curves.exchange_rates(later)), curves.observations(later, to_date)
regions = curves.measured(later.regions, new_v)
newer = sound.Bootstraps.of(
    {key: response(*columns[key], longer) for key in sound.RESPONSES if key in columns},
    {key: reversion(*columns[key], to_date) for key in sound.PANELS if key in columns},
    {group: curve(codes, "response", new_v, new_rows) for group, codes in regions.items()},
    n_draws,
    seed,
)
page.to_date(since.findings(later, newer))

# %% [markdown]
# Neither test says *how* a debt was serviced. Net exports also rise when a slump crushes imports,
# and a country can pass Bohn's test in a way that nobody would choose.
#
# ## Takeaways

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.cover(page, study, b)
page.summary()

# %% [markdown]
# - Chow-Lin is one GLS regression. Between observations it interpolates, and after the last it
#   forecasts. Ask of any result how much of it comes from the forecast.
# - Given the common response, the pooled mean group is OLS. Draw its likelihood: there may be two
#   peaks, and a standard error knows only one.
# - When gaps close slowly, the usual standard errors are far too small. Bootstrap the t-ratio, and
#   expect many stars to go. That leaves a claim open; it does not refute it.
# - Failing to reject a unit root in fifteen years of debt is weak evidence, even in a panel.
# - A penalised spline is a ridge regression. With persistent errors, distrust its wiggles, and
#   bootstrap its bands.
# - A reading chosen to fit a printed number must face checks that were not used to choose it.
#
# ## Exercises
#
# In the notebook, each exercise has a cell that checks your answer.

# %% [markdown] tags=["exercise"]
# ### Exercise 1: One country alone
#
# For the first euro country, `panel.loc[euro[0]]`, regress $\Delta x_t$ by OLS on a constant,
# $x_{t-1}$, $b_t$ and $\Delta b_t$ over the whole sample. Give $\phi$ and $\varrho$ as a list. Why
# is one country's $\varrho$ so unreliable?

# %% tags=["answer"]
exercises.one_country(page, ..., study, response)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# The response is a ratio with the speed below the line. Near zero, a small error sends it anywhere.
one = panel.loc[euro[0]].assign(constant=1.0)
one = one.assign(dx=one.x.diff(), x=one.x.shift(), db=one.b.diff()).loc[periods["whole"]].dropna()
speed, slope, *_ = np.linalg.lstsq(one[["x", "b", "db", "constant"]], one.dx)[0]
print(f"The speed is {speed:.3f}, and the response {-slope / speed:.3f}.")
if speed >= 0:
    print("The speed has the wrong sign: gaps widen, so there is no long run to describe.")
exercises.one_country(page, [speed, -slope / speed], study, response)

# %% [markdown] tags=["exercise"]
# ### Exercise 2: The wrong quarter
#
# The paper puts each year-end stock in the *first* quarter of its year. Do that to US GDP: pass
# `"first"` to `est.chow_lin`, with the same `annual` values. What is now the mean absolute error up
# to 2005, in percent?

# %% tags=["answer"]
exercises.wrong_quarter(page, ..., annual, us)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# The series runs three quarters early, which also moves the date of any break found in it.
early = est.chow_lin(annual, us.realcons, "first", rho="iterate", trend=True).fitted
answer = 100 * (early / us.realgdp - 1).abs()[:"2005"].mean()
print(f"{answer:.2f}% in the first quarter, and {miss[:'2005'].mean():.2f}% in the last.")
exercises.wrong_quarter(page, answer, annual, us)

# %% [markdown] tags=["exercise"]
# ### Exercise 3: Do the countries share a response?
#
# In `by_hand`, each country's curve has its own top. Pooling gives up some likelihood to make them
# share one. Find the [likelihood-ratio](glossary.md#likelihood-ratio-test) statistic for that, in
# the second period and the simplest model, from `simplest` and the matching mean group fit.

# %% tags=["answer"]
exercises.pooling(page, ..., study, response)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
from scipy.stats import chi2

# In so short a sample the χ² is only a rough guide.
separate = response(euro, periods["after"], estimator=est.mean_group_estimator, order=(1, 0))
answer, restrictions = 2 * (separate.loglik - simplest.loglik), len(euro) - 1
print(f"LR = {answer:.1f} for {restrictions} restrictions, p = {chi2.sf(answer, restrictions):.3f}")
exercises.pooling(page, answer, study, response)

# %% [markdown] tags=["exercise"]
# ### Exercise 4: Could the tests have seen it?
#
# `exercises.reverting_panels(page, draws, seed)` simulates panels of ten debt ratios that *do*
# revert, with $\rho = 0.98$, for 58 quarters. With three lags, how often does the ADF test reject
# at 5% for the first of them, and the robust panel test for all ten? Give the two shares as a list.

# %% tags=["answer"]
exercises.power(page, ..., draws, seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
panels = exercises.reverting_panels(page, draws, seed)
alone = np.mean([est.adf(ratios[0], lags=3).rejects() for ratios in panels])
together = np.mean([est.breitung(ratios, lags=3, robust=True).rejects() for ratios in panels])
print(f"Every country is sustainable. ADF notices in {alone:.0%}, and the panel in {together:.0%}.")
exercises.power(page, [alone, together], draws, seed)

# %% [markdown] tags=["exercise"]
# ### Exercise 5: Let the data choose the date
#
# Volatility fell over time, so a curve in volatility may be a curve in time in disguise. On the
# euro countries' `rows`, let the response of `x` to `b` vary with the year, with country dummies
# and no controls. `years` turns periods into numbers. In which year is the response lowest?

# %% tags=["answer"]
exercises.in_time(page, ..., study, rows)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# Time stands for all that changed. To credit the exchange rate you need countries whose volatility
# changed at different dates, and the euro gave most of them the same one.
dated = rows.loc[euro, ["x", "b"]].dropna()
dated["year"] = years(dated.index.get_level_values("period"))
in_time = est.varying_coefficient(dated, "x", "b", "year", effects="country").coefficient()
print(f"It is highest around {in_time.idxmax():.0f}, and lowest around {in_time.idxmin():.0f}.")
exercises.in_time(page, in_time.idxmin(), study, rows)
