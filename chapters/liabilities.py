# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Do good times put America in debt?
#
# When a country's output rises, does it lend the windfall abroad, or spend it and borrow more? An
# older tradition says borrow: a boom pulls in imports. The intertemporal theory of the
# [current account](glossary.md#current-account) says that it depends. People save a gain that will
# pass, and borrow against one that will last and grow.
#
# Nobody labels the shocks as they arrive, so
# [Corsetti and Konstantinou (2004)](references.md#corsetti2004) let the data do it. A budget
# constraint ties consumption, output and foreign debt together in the long run, and that one tie is
# enough to tell passing shocks from lasting ones. In forty years of US data they find what the
# intertemporal theory predicts: passing booms bring surpluses, and lasting gains bring deficits.
#
# <!-- summary -->
#
# > **What you will learn**
# >
# > - To test for [cointegration](glossary.md#cointegration), by hand and in a short sample.
# > - To estimate an error-correction model, and split its residuals into two kinds of shock.
# > - To check a test or an interval by simulation, and mend it with the bootstrap.
# > - To tell a revision of the data from a misreading of the text.
# >
# > You need OLS, a little matrix algebra, and what the [primer](primer.py) says about
# > [unit roots](glossary.md#unit-root) and the [bootstrap](glossary.md#bootstrap).

# %% tags=["parameters"]
data = "bundled"  # or "archive" (the accounts of 2003), "latest", or the path of your own file
update = []  # files of newer values to lay over those data, such as ["GDPC1.csv"]
start = "1963Q1"  # the first quarter, or "first"
end = "2002Q4"  # the last quarter, or "last"
lags = 2  # of the VAR in levels
shift = 1000  # dollars a head added to liabilities, so that they have a logarithm
inventories_twice = True  # follow the paper's appendix; False subtracts inventories once
annual_rates = False  # True is another reading: netfi at annual rates, and shift in billions
draws = 10000  # for every bootstrap and simulated distribution
seed = 0  # of the random numbers
quick = False  # True uses few draws

# %% [markdown]
# ## The data
#
# The code in view is the lesson. Folded cells only lay out its results, with the functions in
# `papers/liabilities/`.

# %%
import numpy as np
import pandas as pd
from scipy import linalg

from debtbook import estimators as est
from debtbook.lesson import open_lesson
from debtbook.papers.liabilities import (
    accounts, bartlett, claims, exercises, figures, forecasts, fragility, ladder, printed, remarks,
    samples, sliders, soundness, tables,
)  # fmt: skip
from debtbook.papers.liabilities.model import NULLS

page = open_lesson("liabilities", globals())
resampling = {"draws": page.draws(draws), "seed": seed}
source, first, last = accounts.of_run(page)
figures.current_account(page, source)

# %% [markdown]
# The model has three quarterly series, each real, per head and in logarithms:
#
# - $c$, **consumption** of nondurable goods and services;
# - $z$, **net output**: GDP less investment, durable goods and government spending, which is what
#   is left to consume or to lend abroad;
# - $d$, **[net foreign liabilities](glossary.md#net-foreign-liabilities)**: the running total of
#   current account deficits. A creditor's total has no logarithm, so a constant is added.
#
# Two steps need a word. The paper's appendix adds the change in inventories to gross investment,
# which already contains it, and we follow it. And the paper gives its constant as 1,000, with no
# unit. We read dollars a head, having seen that this fits the printed numbers.


# %%
def liabilities(us: pd.DataFrame, annual: bool = annual_rates) -> pd.Series:
    """The deficit cumulated from 1960, in 1996 dollars a head (or billions, if annual)."""
    flow = us.netfi if annual else us.current_account
    billions = -(flow.cumsum() - flow[:"1959Q4"].sum()) / us.prices
    return billions if annual else 1e6 * billions / us.people


def three_series(
    us: pd.DataFrame,
    shift: float = shift,
    twice: bool = inventories_twice,
    annual: bool = annual_rates,
) -> pd.DataFrame:
    a_head = 1e6 / us.people  # from billions, with people in thousands
    investment = us.investment + us.durables + (us.inventories if twice else 0)
    c = a_head * us.consumption
    z = a_head * (us.gdp - investment - us.government)
    d = (liabilities(us, annual) + shift) * (a_head if annual else 1)
    dollars = pd.DataFrame({"c": c, "z": z, "d": d})
    return np.log(dollars.where(dollars > 0))


us = source.quarters
x, debt = three_series(us)[first:last], liabilities(us)[first:last]
x.tail(3).round(3).rename_axis(None)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
accounts.require_logarithms(x, debt, shift, lags)
figures.series(page, x, debt)
remarks.growth(page, x)

# %% [markdown]
# The authors' files cannot be had, so we rebuild their series from the same providers.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.sources(page, source)
page.table("table-1", tables.growth(x))
page.table("text-minimum", tables.minimum(debt, annual_rates))

# %% [markdown]
# Each cell holds the printed number and ours, with a [verdict](verdicts.md).
#
# ## Why the three should move together
#
# A country cannot borrow for ever to pay its interest. So the present value of its net output must
# cover the present value of its consumption, plus what it owes today. Take logarithms and
# linearise, and this constraint becomes
#
# $$
# c_t - \varphi z_t + (\varphi - 1)\, d_t \;\approx\;
# \text{expected future growth and interest rates},
# $$
#
# where $\varphi$ exceeds one for a debtor. Growth rates and interest rates are
# [stationary](glossary.md#stationary), so the left-hand side must be too, however far each series
# wanders. In other words $x_t = (c_t, z_t, d_t)'$ is cointegrated, with the vector
# $\beta = (1, -\varphi, \varphi - 1)'$. That gives three things to test: there is one such
# relation; $\beta_z < -1$ and $\beta_d > 0$; and the coefficients sum to zero.
#
# The statistical model is a [VAR](glossary.md#var) with $k$ lags, written in changes:
#
# $$
# \Delta x_t = \alpha \beta' x_{t-1} + \sum_{i=1}^{k-1} \Gamma_i \Delta x_{t-i} + \delta + u_t,
# \qquad \operatorname{Var}(u_t) = \Omega .
# $$
#
# In this [VECM](glossary.md#vecm), $\beta' x_{t-1}$ is last quarter's departure from the long-run
# relation, and $\alpha$ says how each series reacts to it. The number of columns in $\alpha$ and
# $\beta$ is the [cointegrating rank](glossary.md#cointegrating-rank), $r$.
#
# ## How many lags?
#
# The tests to come assume that $u_t$ is unpredictable, so we first need enough lags. With $r = 3$
# the model is an unrestricted VAR, which OLS can fit. We compare lag lengths, and test the
# residuals for [autocorrelation](glossary.md#autocorrelation). The theory does not need normal
# errors, but it does need uncorrelated ones. Go by the LM tests: with unit roots the Ljung-Box test
# [rejects too often](evidence.md).

# %%
lag_choice = est.lag_selection(x, max_lags=4)
var = est.vecm(x, rank=3, diff_lags=lags - 1)
est.system_autocorrelation_test(var.residuals, var.regressors, lag=1)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.table("table-5", checks := tables.specification(x, var, lag_choice))
remarks.specification(page, lag_choice, checks)

# %% [markdown]
# ## How many relations?
#
# [Johansen (1995)](references.md#johansen1995) looks for the combinations of the levels that best
# predict the changes. Regress $\Delta x_t$ and $x_{t-1}$ on the lagged changes and a constant, and
# call the residuals $R_0$ and $R_1$. With $S_{ij} = R_i' R_j / T$, solve
#
# $$
# S_{10} S_{00}^{-1} S_{01}\, v = \lambda\, S_{11}\, v .
# $$
#
# Each eigenvalue $\lambda_1 \ge \lambda_2 \ge \lambda_3$ is the squared correlation that the
# combination $v' x_{t-1}$ achieves with the changes. A wandering combination cannot predict a
# stationary change, so only $r$ of them should be above zero. The
# [trace test](glossary.md#trace-test) adds up the rest:
#
# $$
# Q(r) = -T \sum_{i=r+1}^{3} \ln(1 - \lambda_i).
# $$
#
# Test $r = 0$, then $r \le 1$, and stop at the first null that is not rejected.


# %%
def blocks(x: pd.DataFrame, lags: int) -> tuple:
    """The changes, the last levels, and the lagged changes with a constant."""
    levels = np.asarray(x)
    changes = np.diff(levels, axis=0)
    lagged = [changes[lags - 1 - i : -i] for i in range(1, lags)]
    constant = np.ones(len(levels) - lags)
    return changes[lags - 1 :], levels[lags - 1 : -1], np.column_stack([*lagged, constant])


def trace_test(x: pd.DataFrame, lags: int) -> tuple:
    """Q(0), Q(1) and Q(2), with the eigenvalues and eigenvectors, largest first."""
    changes, levels, short_run = blocks(x, lags)
    R0, R1 = (y - short_run @ linalg.lstsq(short_run, y)[0] for y in (changes, levels))
    S00, S01, S11 = R0.T @ R0, R0.T @ R1, R1.T @ R1  # T cancels
    eigenvalues, vectors = linalg.eigh(S01.T @ linalg.solve(S00, S01), S11)  # smallest first
    trace = -len(R0) * np.log(1 - eigenvalues).cumsum()
    return trace[::-1], eigenvalues[::-1], vectors[:, ::-1]


trace, eigenvalues, vectors = trace_test(x, lags)
pd.DataFrame({"eigenvalue": eigenvalues, "trace": trace}).rename_axis(columns="r").round(4)

# %% [markdown]
# Before we read those numbers, try the test on a known truth. We **simulate** three drifting random
# walks, in which the first is pulled towards the second by a share of their gap each quarter. With
# no pull the rank is 0, and with any it is 1. The 5% critical values are those of the paper.


# %%
def simulate(pull: float, rng: np.random.Generator, quarters: int = 160) -> np.ndarray:
    walks = np.zeros((quarters, 3))
    for t, shock in enumerate(rng.normal(0.5, 1, (quarters - 1, 3)), start=1):
        walks[t] = walks[t - 1] + shock
        walks[t, 0] -= pull * (walks[t - 1, 0] - walks[t - 1, 1])
    return walks


rng, critical = np.random.default_rng(seed), [29.68, 15.41, 3.76]
rejected = {
    pull: np.mean([trace_test(simulate(pull, rng), 2)[0] > critical for _ in range(300)], axis=0)
    for pull in (0, 0.05, 0.3)
}
nulls = ["rejects r = 0", "rejects r ≤ 1", "rejects r ≤ 2"]
pd.DataFrame(rejected, nulls).rename_axis(columns="pull").round(2)

# %% [markdown]
# Read the first row. With no pull, the share of rejections is the test's [size](glossary.md#size),
# which should be near 0.05. With a pull it is the test's [power](glossary.md#power): it seldom
# misses a quick correction, and often a slow one. Now the library, on the real series.

# %%
tests = est.johansen(x, diff_lags=lags - 1, deterministic="constant")
assert np.allclose(tests.trace, trace)
tests

# %% [markdown]
# These p-values are for an infinite sample [(Doornik, 1998)](references.md#doornik1998). In a
# finite one the test finds relations too readily, and more so when the series are persistent. The
# paper tries three remedies. [Reinsel and Ahn (1992)](references.md#reinsel1992) put $T - 3k$ in
# the place of $T$. The [Bartlett correction](glossary.md#bartlett-correction) of
# [Johansen (2002)](references.md#johansen2002) divides $Q$ by a factor that grows with the
# estimated persistence. The bootstrap fits the model under the null, builds new samples from its
# reshuffled residuals, and sees how often their $Q$ exceeds ours.

# %%
variants = {
    (fix, how): est.rank_test(tests, correction=fix, distribution=how, steps=200, **resampling)
    for fix in (None, "bartlett")
    for how in ("asymptotic", "simulated", "bootstrap")
}
variants[None, "bootstrap"]

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.table("table-2", tables.rank_tests(tests, variants, resampling["draws"]))
remarks.rank(page, tests, variants)

# %% [markdown]
# ## The error-correction model
#
# With one relation, $\beta$ is the first eigenvector, scaled so that consumption has a one. Given
# $\beta$, the rest is OLS of $\Delta x_t$ on $\beta' x_{t-1}$, the lagged changes and a constant.

# %%
beta = vectors[:, 0] / vectors[0, 0]
changes, levels, short_run = blocks(x, lags)
regressors = np.column_stack([levels @ beta, short_run])
coefficients = linalg.lstsq(regressors, changes)[0]

alpha = coefficients[0]
gammas = [coefficients[1 + 3 * i : 4 + 3 * i].T for i in range(lags - 1)]
omega = np.cov(changes - regressors @ coefficients, rowvar=False, ddof=0)
pd.DataFrame({"β": beta, "α": alpha}, x.columns).round(3)

# %% [markdown]
# The library adds standard errors. To test that the coefficients sum to zero, it fits the model
# again under that restriction and compares likelihoods. The authors reject a zero sum, by the
# $\chi^2$ test and by the bootstrap, and put that down to their rough measures of $c$ and $d$.

# %%
model = est.vecm(x, rank=1, diff_lags=lags - 1)
assert np.allclose(model.beta.ec1, beta) and np.allclose(model.params, coefficients)

zero_sum = est.restriction_test(model, beta=[{"c": 1, "z": 1, "d": 1}], **resampling)
zero_sum

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.table("table-3", tables.error_correction(model, zero_sum, resampling["draws"]))
remarks.error_correction(page, model, zero_sum)

# %% [markdown]
# ## Permanent and transitory shocks
#
# Three series with one tie between them have two [common trends](glossary.md#common-trend). So we
# look for three uncorrelated shocks $\eta_t$ of unit variance, of which two last and one fades
# [(King et al., 1991)](references.md#king1991). Write $u_t = B \eta_t$, so that $\Omega = BB'$. The
# lasting effect of a residual on the levels is $C u_t$, where
#
# $$
# C = \beta_\perp \Big( \alpha_\perp' \big(I - \textstyle\sum_i \Gamma_i\big) \beta_\perp \Big)^{-1}
# \alpha_\perp'
# $$
#
# and the columns of $\alpha_\perp$ and $\beta_\perp$ are at right angles to $\alpha$ and $\beta$.
# The columns of $B$ follow one by one.
#
# - **The transitory shock** needs $Cb = 0$, so it is a multiple of $\alpha$: a push in that
#   direction is just what error correction undoes. So the paper's headline is already in Table 3.
#   *A passing boom brings a surplus if $\alpha_z$ and $\alpha_d$ have opposite signs.*
# - **The first permanent shock** is, by the authors' choice, the only one that moves net output for
#   good, which invites reading it as technology. It is $C_z u_t$, where $C_z$ is net output's row.
# - **The second** is what is left of $\Omega$. We sign it to raise consumption in the long run.

# %%
alpha_perp, beta_perp = linalg.null_space([alpha]), linalg.null_space([beta])
C = beta_perp @ linalg.solve(alpha_perp.T @ (np.eye(3) - sum(gammas)) @ beta_perp, alpha_perp.T)

transitory = np.sign(alpha[1]) * alpha / np.sqrt(alpha @ linalg.solve(omega, alpha))
technology = omega @ C[1] / np.sqrt(C[1] @ omega @ C[1])
rest = omega - np.outer(transitory, transitory) - np.outer(technology, technology)
other = rest @ C[0] / np.sqrt(C[0] @ rest @ C[0])

B = np.column_stack([technology, other, transitory])
pd.DataFrame(100 * B, x.columns, ["permanent 1", "permanent 2", "transitory"]).round(3)

# %% [markdown]
# Feed $B$ through the model, and it gives the [impulse responses](glossary.md#impulse-response)
# $\Theta_0 = B, \Theta_1, \dots$ of the levels. A forecast made $h$ quarters ahead misses the
# shocks that arrive in between, so shock $j$'s share in the variance of its error for series $i$ is
#
# $$
# \sum_{s=0}^{h-1} \Theta_{s,ij}^2 \Big/ \sum_{l=1}^{3} \sum_{s=0}^{h-1} \Theta_{s,il}^2 .
# $$

# %%
path = [0 * B] * lags + [B]
for _ in range(39):
    momentum = sum(gamma @ (path[-i] - path[-i - 1]) for i, gamma in enumerate(gammas, start=1))
    path.append(path[-1] + np.outer(alpha, beta) @ path[-1] + momentum)

squares = np.cumsum(np.square(path[lags:]), axis=0)  # by horizon, series and shock
shares = squares / squares.sum(axis=2, keepdims=True)
pd.DataFrame(shares[:, :, 2], range(1, 41), x.columns).loc[[1, 4, 40]].round(3)

# %% [markdown]
# Those are the transitory shock's shares. For standard errors, each draw of the library's bootstrap
# builds a new sample and estimates everything again, $\beta$ included.


# %%
def identify(order: list[str], fit: est.VECMResult = model, **options: object) -> est.ShocksResult:
    """The permanent shocks raise the two series of ``order``, and the transitory one raises z."""
    options = resampling | options
    return est.permanent_transitory(fit, long_run_order=order, impact_order=["z"], **options)


shocks = identify(["z", "c"])
assert np.allclose(shocks.impact, B)
assert np.allclose(shocks.variance_shares.estimates["transitory 1"].loc[:40], shares[:, :, 2])
page.table("table-4", tables.variance_shares(shocks))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.variance_shares(page, shocks)

# %% [markdown]
# ### A passing boom
#
# We have no images of the paper's figures, but its tables determine them. Table 3 gives $\alpha$,
# $\beta$ and $\Gamma_1$, and the first row of Table 4 gives $B$ but for its signs. We try all 64
# patterns, and keep the one that best returns the printed shares up to a year.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.recovered_responses(page)
figures.responses(page, "figure-2", shocks)
remarks.passing_boom(page, shocks)

# %% [markdown]
# ### A lasting gain
#
# Now the shock that raises net output for good. If people see the gain coming, they should spend it
# before it arrives. The authors call these responses less robust than the transitory one.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.responses(page, "figure-3", shocks)
remarks.lasting_gain(page, shocks)

# %% [markdown]
# The second permanent shock moves consumption for good while leaving net output where it was. The
# authors find it puzzling, and suggest that it may stand for changes in relative prices or asset
# values, which a cumulated current account ignores.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.responses(page, "figure-4", shocks)

# %% [markdown]
# ### Other ways to tell the permanent shocks apart
#
# The first shock could as well be the only one to move liabilities for good, or consumption. The
# data cannot choose: all three orderings fit equally well. Here is its lasting effect, in percent,
# under each.

# %%
orderings = {"z first": shocks, "d first": identify(["d", "c"]), "c first": identify(["c", "z"])}
pd.DataFrame({name: 100 * one.long_run["permanent 1"] for name, one in orderings.items()}).round(2)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.responses(page, "figure-6", orderings["d first"])
figures.responses(page, "figure-7", orderings["c first"])

# %% [markdown]
# Whatever you conclude about lasting gains rests on a zero that you chose. So does some of the
# significance: every bootstrap draw signs each permanent shock to raise one series in the long run,
# which pushes that series' interval away from zero.
#
# ## Is the relation stable?
#
# Following [Hansen and Johansen (1999)](references.md#hansen_johansen1999), we estimate the model
# on the first part of the sample, add a quarter, and estimate it again, until the data run out. The
# Z form re-estimates everything. The R form holds the short-run coefficients at their full-sample
# values. Each statistic is divided by its 5% critical value: above one, it rejects.
#
# Read at every date, the $\chi^2$ test of $\beta$ [rejects far too often](evidence.md). So we also
# bootstrap its highest point, in samples whose $\beta$ is constant.

# %%
growing = {"first_end": x.index[min(80, len(x) // 2)], "draws": page.draws(min(draws, 399), 39)}
recursive = {form: est.recursive_tests(model, form=form, seed=seed, **growing) for form in "ZR"}
figures.stability(page, recursive)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.stability(page, recursive)

# %% [markdown]
# Do not take a line that starts low for instability: the trace statistic is $T$ times a function of
# the eigenvalues, so with constant parameters it climbs as the sample grows. Nor take a pass for
# stability. Towards the end the test of $\beta$ can hardly reject, as the two samples are nearly
# the same, and in our simulations the bootstrap misses most breaks, even large ones.
#
# ## Does the added constant matter?
#
# The constant $\kappa$ is arbitrary, so the paper repeats its tests for eleven values. For the two
# smallest it uses four lags.

# %%
systems = {
    kappa: (three_series(us, shift=kappa)[first:last], 4 if kappa < 800 else 2)
    for kappa in range(700, 1201, 50)
}
page.table("table-6", ranks := tables.ranks_by_constant(systems))
page.table("table-7", relations := tables.vectors_by_constant(systems))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.constants(page, ranks, relations)

# %% [markdown] tags=["replication-only"]
# ## How close can we get?
#
# A replication can miss for two reasons: other data, or another reading of the text. The ladder
# separates them, by changing one thing at a time. Its first step is a plausible reading, by which
# we would have wrongly blamed the paper. This section applies only to the paper's own sample and
# specification.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
main = ladder.main_run(variants, model)
factors, panel_b = bartlett.study(page, x, **resampling)
best = ladder.reconstruction(main, var, panel_b, variants)
ladder.show(page, three_series, source, main, best, **resampling)

# %% [markdown] tags=["replication-only"]
# ### Whose Bartlett factor?
#
# The factor is meant to be the mean of $Q$ in a sample of this size, over its mean in the limit, so
# a simulation can referee. We could not open Johansen's article. We have its formula at second
# hand, and simulated its constants for a model with an unrestricted constant ourselves. One guess
# at the authors' factor takes the constants of the model with a trend, but leaves out the term of
# the formula that allows for that trend.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
bartlett.show(page, factors)

# %% [markdown] tags=["replication-only"]
# ### The reconstruction
#
# Our best account of what the authors computed differs from the main run in two places, both chosen
# by fit. It takes that guess at the factor, and tests the small-sample claim again with it. And
# where Table 5 says Jarque-Bera, it uses Doornik and Hansen's test of normality.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
ladder.reconstruct(page, best, variants)

# %% [markdown] tags=["replication-only"]
# ### Slips, and what is left
#
# We replicate a working draft, and a few of its numbers disagree with each other. None changes a
# conclusion.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
printed.slips(page)
ladder.what_is_left(page, tests)

# %% [markdown]
# ## How fragile is it?
#
# The headline needs two things: a relation, and opposite signs on $\alpha_z$ and $\alpha_d$. We
# measure the first by the trace test's p-value for $r = 0$. For the second we take the t-ratio of
# $\alpha_d$, signed so that it is positive when a passing boom brings a surplus: the *surplus t*.
#
# ### The start of the sample
#
# The paper varies the end of its sample. We drop its first years, one at a time.


# %%
def summarise(x: pd.DataFrame, lags: int = lags, **options: object) -> dict[str, float]:
    tests = est.johansen(x, diff_lags=lags - 1, **options)
    fit = est.vecm(x, rank=1, diff_lags=lags - 1, **options)
    return {
        "Trace": tests.trace[0],
        "p-value": tests.trace_pvalues[0],
        "Rank": tests.rank(),
        "β on z": fit.beta.ec1.z,
        "β on d": fit.beta.ec1.d,
        "Surplus t": -fit.tvalues.d.ec1 * np.sign(fit.alpha.ec1.z),
    }


by_start = pd.DataFrame({quarter: summarise(x[quarter:]) for quarter in x.index[:-59:4]}).T
by_start.head(4).round(3).astype({"Rank": int})

# %% tags=["hide-input"] jupyter={"source_hidden": true}
samples.starts(page, x, model, by_start, seed)

# %% [markdown]
# ### The lags
#
# Too few lags leave autocorrelation, which the test can mistake for error correction. Too many
# spend the sample on coefficients, and cost power.

# %%
by_lags = pd.DataFrame({k: summarise(x, k) for k in range(1, 7)}).T
sliders.by_lags(page, x, by_lags, lags)

# %% [markdown] tags=["replication-only"]
# ### Revisions
#
# National accounts are revised for decades. The archive has every [vintage](glossary.md#vintage),
# so we can hold the sample and the model fixed, and watch what revision alone does.

# %% tags=["replication-only"]
revised = {year: three_series(then)[first:last] for year, then in accounts.vintages(page).items()}
fragility.revisions(page, revised)

# %% [markdown]
# ### Other specifications, and single quarters
#
# We try inventories once and twice, two to four lags, a trend in the relation, and liabilities as a
# ratio to GDP. Then we leave out each quarter in turn, with a dummy for every equation that it
# enters. Do not read the counts as a vote: a trend, for one, has no place in the budget constraint.
# They show which assumptions the result needs.

# %%
grid = fragility.specifications(three_series, summarise, source, x.index)
dummies = pd.DataFrame(np.eye(len(x)), x.index, x.index.astype(str)).iloc[:, lags:]
without = {q: summarise(x, exog=dummies.loc[:, str(q) : str(q + lags)]) for q in x.index}
fragility.choices(page, summarise(x), grid, pd.DataFrame(without).T)

# %% [markdown]
# ### Tests that keep their promise
#
# A 5% test should reject a true null in 5% of samples. To check, fit the model with a zero sum
# imposed, **simulate** samples from it, and test the zero sum in each. The same samples give the
# remedy. If $m$ of their $N$ statistics reach ours, the bootstrap's p-value is $(m + 1) / (N + 1)$.


# %%
def refit(x: pd.DataFrame, **options: object) -> est.VECMResult:
    return est.vecm(x, rank=1, diff_lags=lags - 1, **options)


N, null = page.draws(199, quick=39), NULLS["sum of β"]
worlds = zero_sum.restricted.simulate(N, seed)
ratios = np.array([est.restriction_test(refit(world), **null).stat for world in worlds])
by_hand = (np.sum(ratios >= zero_sum.stat) + 1) / (N + 1)
assert by_hand == est.restriction_test(model, **null, draws=N, seed=seed).bootstrap_pvalue
print(f"The χ² test rejects a true null in {np.mean(ratios > 3.84):.0%} of {N} simulated samples.")
print(f"Set among them, our statistic has p = {by_hand:.3f}.")

# %% [markdown]
# ### Intervals that keep theirs
#
# The paper tries three ways to turn bootstrap draws into an interval. The *percentile* interval
# takes the middle 95% of the draws. *Hall's* reflects it about the estimate, reasoning that if the
# draws fall short of the estimate, the estimate probably falls short of the truth. The third goes
# 1.96 standard errors each way. On series as persistent as these, all three
# [cover the truth less often than they claim](evidence.md).
#
# One cause is bias. In a short sample, departures seem to fade faster than they do, and draws from
# the fitted model make that error a second time. [Kilian (1998)](references.md#kilian1998)
# bootstraps twice. The first round measures the bias of $\theta = (\alpha, \Gamma_i)$, as the mean
# of its draws $\theta^*$ less the estimate:
#
# $$
# \hat b = \overline{\theta^*} - \hat\theta .
# $$
#
# The second draws from the model with $\hat\theta - \hat b$, and takes $\hat b$ off each new
# estimate too, or as much of it as leaves the model stable. To see what that buys, we **simulate**
# samples from our own model, where we know how liabilities stand ten years after a passing boom.

# %%
truth, misses = shocks.responses.estimates["transitory 1", "d"][40], []
for at, world in enumerate(model.simulate(page.draws(60, quick=10), seed)):
    for name, corrected in {"Percentile": False, "Bias-corrected": True}.items():
        drawn = identify(["z", "c"], refit(world), draws=199, seed=at, bias_corrected=corrected)
        low, high = (side["transitory 1", "d"][40] for side in drawn.responses.interval())
        misses.append({"95% interval": name, "misses the truth": not low <= truth <= high})
pd.DataFrame(misses).groupby("95% interval", sort=False).mean().round(2)

# %% [markdown]
# ### The claims, tested again
#
# Now we put every claim to those methods. In 500 samples like the paper's, each
# [errs less than 10% of the time](evidence.md). The price is power, and the corrected intervals err
# on the wide side. So for the impact of a passing boom, which is $\alpha$ rescaled, we go by the
# sharper tests of $\alpha$. We chose them after seeing that the intervals leave it open, and show
# both. A claim of several parts holds only if each part is confirmed.


# %%
def retest(x: pd.DataFrame, **options: object) -> soundness.Retest:
    tests, fit = est.johansen(x, diff_lags=lags - 1, **options), refit(x, **options)
    return soundness.Retest(
        fit,
        est.rank_test(tests, distribution="bootstrap", **resampling),
        est.rank_test(tests, correction="bartlett"),
        {name: est.restriction_test(fit, **null, **resampling) for name, null in NULLS.items()},
        identify(["z", "c"], fit, bias_corrected=True),
    )


sound = retest(x)
fragility.intervals(page, shocks, sound.shocks)
soundness.show(page, sound)

# %% [markdown]
# ## Since publication
#
# We keep the start and move the end a year at a time, within one vintage of the accounts. The
# archive's ends in 2003, so a run on the archive takes the bundled data here.

# %%
to_date = three_series(accounts.to_date(page).quarters)[first:]
to_date = to_date[to_date.d.notna().cummin()]  # for as long as liabilities have a logarithm
ends = [q for q in to_date.index[59:-1] if q.quarter == 4] + [to_date.index[-1]]
by_end = pd.DataFrame({quarter: summarise(to_date[:quarter]) for quarter in ends}).T
sliders.by_end(page, to_date, by_end, lags)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
samples.since(page, to_date, by_end, summarise)

# %% [markdown]
# ### The claims, on the longest sample
#
# We take the sound methods to the last quarter. The bootstrap would scatter the pandemic's huge
# residuals over the whole sample, so a dummy removes each equation that 2020 enters. This sample
# contains the earlier one, so it is no independent test.

# %%
pandemic = {str(q): to_date.index == q for q in to_date["2020Q1":].index[: 4 + lags]}
exog = pd.DataFrame(pandemic, to_date.index, dtype=float)
soundness.to_date(page, to_date, lambda: retest(to_date, exog=exog))

# %% [markdown]
# ### Would the relation have helped to forecast?
#
# If a departure from the relation is corrected, it should predict the changes to come. From the end
# of 2002, we estimate three models on the data to date, forecast two years ahead, add a quarter and
# do it again. The second model drops the relation, and the third the lags too. We stop before the
# pandemic, whose few huge errors would decide everything.
#
# The [primer](primer.py) explains the [Diebold-Mariano test](glossary.md#diebold-mariano-test). Its
# p-values are only a guide here: the rivals are special cases of the first model, and our
# forecasters see revised data that nobody had at the time.

# %%
rivals = {
    "VECM": {"rank": 1, "diff_lags": lags - 1},
    "VAR in differences": {"rank": 0, "diff_lags": lags - 1},
    "random walk with drift": {"rank": 0, "diff_lags": 0},
}
calm = to_date[:"2019Q4"]
origins = calm[59:]["2002Q4":].index[:-1]
made = {
    name: {origin: est.vecm(calm[:origin], **options).forecast(8) for origin in origins}
    for name, options in rivals.items()
}
forecasts.show(page, calm, made)

# %% [markdown]
# ## Takeaways

# %% tags=["hide-input"] jupyter={"source_hidden": true}
claims.judge(page, tests, variants, model, zero_sum, shocks)
figures.cover(page, shocks)
page.summary()

# %% [markdown]
# - The trace test is two regressions and an eigenvalue problem. Given $\beta$, the model is OLS.
# - With persistent series, ask the bootstrap or the Bartlett correction before you trust a p-value.
# - A bootstrap inherits the bias of its model. Correct that, and the bands can be much wider.
# - To reproduce an estimate is not to confirm it, and to fail to confirm it is not to refute it.
# - Cointegration identifies the transitory shock, which is $\alpha$ rescaled. Telling permanent
#   shocks apart takes an assumption that the data cannot test.
# - A long sample can owe its evidence to a few quarters. Vary the start as well as the end.
# - When a replication fails, suspect your reading and your vintage before you suspect the paper.
#
# ## Exercises
#
# In the notebook, each exercise has a cell that checks your answer.

# %% [markdown] tags=["exercise"]
# ### Exercise 1: The maximum-eigenvalue test
#
# Table 6 also tests each rank against the next, with the statistic $-T \ln(1 - \lambda_{r+1})$.
# Compute it for $r$ = 0, 1 and 2 from `eigenvalues`.

# %% tags=["answer"]
exercises.max_eigenvalue(page, ..., tests)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
answer = -(len(x) - lags) * np.log(1 - eigenvalues)  # the first quarters only supply lags
print(answer.round(2))
exercises.max_eigenvalue(page, answer, tests)

# %% [markdown] tags=["exercise"]
# ### Exercise 2: Does net output do all the adjusting?
#
# If $\alpha_c = \alpha_d = 0$, consumption and liabilities are
# [weakly exogenous](glossary.md#weak-exogeneity), and the transitory shock moves neither on impact.
# Find the likelihood-ratio statistic for that with `est.restriction_test`. Does the bootstrap
# reject it?

# %% tags=["answer"]
exercises.exogeneity(page, ..., model)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
test = est.restriction_test(model, alpha=["c", "d"], draws=999, seed=seed)
print(f"LR = {test.stat:.2f}, with a bootstrap p-value of {test.bootstrap_pvalue:.3f}")
exercises.exogeneity(page, test.stat, model)

# %% [markdown] tags=["exercise"]
# ### Exercise 3: Finding relations that are not there
#
# `exercises.unrelated_walks(seed)` simulates 200 samples of three independent series, whose growth
# rates are autoregressions with the coefficient 0.8. In what share does the 5% trace test find
# cointegration? And with the Bartlett correction? Give the two shares as a list.

# %% tags=["answer"]
exercises.false_alarms(page, ..., seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
plain = [est.johansen(walk) for walk in exercises.unrelated_walks(seed)]
corrected = [est.rank_test(result, correction="bartlett") for result in plain]
answer = [np.mean([test.rank() > 0 for test in found]) for found in (plain, corrected)]
print("Plain {:.0%} and corrected {:.0%}, where both promise 5%.".format(*answer))
exercises.false_alarms(page, answer, seed)

# %% [markdown] tags=["exercise"]
# ### Exercise 4: Another rank
#
# Table 4 takes the rank as known. With two relations, what share of the variance of net output at
# ten years would be transitory?

# %% tags=["answer"]
exercises.another_rank(page, ..., x, lags)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
two = est.permanent_transitory(est.vecm(x, rank=2, diff_lags=lags - 1)).variance_shares.estimates
answer = two["transitory 1", "z"][40] + two["transitory 2", "z"][40]
print(f"{answer:.0%} with two relations, and {shares[39, 1, 2]:.0%} with one.")
exercises.another_rank(page, answer, x, lags)

# %% [markdown] tags=["exercise"]
# ### Exercise 5: Inventories once
#
# Build the series with inventories subtracted only once. What is $\beta_z$ now? Should a
# replication follow a recipe that looks mistaken?

# %% tags=["answer"]
exercises.inventories(page, ..., three_series, us, x, lags)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# A replication follows the recipe, and then reports what mending it does.
once = summarise(three_series(us, twice=False)[first:last])
print(pd.DataFrame({"This run": summarise(x), "Once": once}).round(3))
exercises.inventories(page, once["β on z"], three_series, us, x, lags)

# %% [markdown] tags=["exercise"]
# ### Exercise 6: A forecast by hand
#
# From `alpha`, `beta`, `gammas` and the constant, which is the last row of `coefficients`, forecast
# the growth of the three series in the quarter after the sample, in percent. How much of it comes
# from error correction?

# %% tags=["answer"]
exercises.next_quarter(page, ..., model, x)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
recent = x.diff().to_numpy()[::-1]  # newest first
momentum = sum(gamma @ change for gamma, change in zip(gammas, recent, strict=False))
departure = x.iloc[-1] @ beta - (levels @ beta).mean()
answer = 100 * (alpha * (x.iloc[-1] @ beta) + momentum + coefficients[-1])
print(
    pd.DataFrame({"growth": answer, "by correction": 100 * alpha * departure}, x.columns).round(2)
)
exercises.next_quarter(page, answer, model, x)
