# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # When does debt stop helping growth?
#
# A government that borrows can lift demand this year. A government that already owes a lot may
# find that lenders charge more, and that further borrowing does no good. If so, there is a level
# of debt at which the relation between debt and growth changes, and every finance minister would
# like to know where it is.
#
# [Baum et al. (2012)](references.md#baum2012) look for it in twelve countries of the euro area.
# Their answer, for the short run, is about 67% of GDP. Below it, more debt is followed by faster
# growth; above it, by nothing; and above 95%, by slower growth. We estimate their model, and ask
# how firmly some two hundred observations can pin down such a number.
#
# <!-- summary -->
#
# > **What you will learn**
# >
# > - To estimate a [threshold model](glossary.md#threshold-model) on a panel, and to test for a
# >   threshold, which the usual tables of critical values cannot do.
# > - To handle a lagged outcome with forward deviations, instruments and [GMM](glossary.md#gmm).
# > - To build a bootstrap that allows for the search, and for growth's effect on debt.
# > - To check a fitted model by drawing it, and a finding by varying the choices behind it.
# >
# > You need OLS in matrix form, and the [bootstrap](glossary.md#bootstrap) from the
# > [primer](primer.py). It helps to have met an [instrument](glossary.md#instrument).

# %% tags=["parameters"]
data = "bundled"  # or "archive" (AMECO of 2019), "latest", or the path of your own file
update = []  # files of newer values to lay over those data, such as ["ameco18.zip"]
start = "1990"  # first year of growth to be explained
end = "2007"  # last year of the benchmark sample
longer_end = 2010  # last year of the longer sample, unless end is later
countries = ["AT", "BE", "DE", "ES", "FI", "FR", "GR", "IE", "IT", "LU", "NL", "PT"]  # ISO codes
trim = 0.15  # smallest share of the observations in a regime; the paper does not state its own
steps = 0  # of GMM: 1 is two-stage least squares, and 0 iterates until the slopes settle
draws = 1000  # of each bootstrap; the paper does not state its number
seed = 0  # of the bootstrap
quick = False  # True uses few draws

# %% [markdown]
# ## The data
#
# The paper explains the growth of real GDP by last year's debt ratio. It controls for last year's
# openness (exports plus imports) and investment, both over GDP, and for membership of the euro.
# Everything is a fraction, so a slope of 0.05 says that ten points more debt go with half a point
# more growth. The code in view is the lesson. Folded cells only lay out its results, with the
# functions in `papers/growth/`.

# %%
from functools import cache, partial

import numpy as np
import pandas as pd
from scipy import linalg, signal

from debtbook import estimators as est
from debtbook.lesson import open_lesson
from debtbook.papers.growth import (
    claims, exercises, figures, fragility, granted, ladder, models, printed, readings, remarks,
    sample, since, sound, tables, trials,
)  # fmt: skip

page = open_lesson("growth", globals())
observed = sample.observations(page, countries)


def lag(values: pd.Series, years: int = 1) -> pd.Series:
    return values.groupby(level="country").shift(years)


growth = observed.real_gdp / lag(observed.real_gdp) - 1
older_growth = {f"growth {k}": lag(growth, k) for k in range(2, 9)}
variables = {
    "growth": growth,
    "lagged growth": lag(growth),
    "debt": lag(observed.debt) / 100,
    "openness": lag(observed.trade),
    "investment": lag(observed.investment_share),
    "emu": observed.euro,
}
panel = pd.DataFrame(variables | older_growth).join(sample.further_series(observed))

years = sample.years_of_run(page, panel, longer_end)
benchmark = sample.between(panel, years.first, years.last)
controls = sample.varying(benchmark)  # openness, investment and emu, if they vary
figures.debt_and_growth(page, benchmark)

# %% [markdown]
# The left panel matters more than the right. The model gives each country its own intercept, so it
# learns from movements along each row, and nothing from one country's owing more than another.
#
# The authors used the European Commission's AMECO database as it stood before July 2012. The book
# does not have that [vintage](glossary.md#vintage), and GDP and debt have been revised since.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
sample.require_candidates(benchmark, trim)
remarks.sources(page, benchmark)

# %% [markdown]
# ## A regression with a threshold
#
# Let $y_{it}$ be growth in country $i$ and year $t$, $d$ the debt ratio and $x$ the controls. The
# *static* model of [Hansen (1999)](references.md#hansen1999) is a regression with
# [fixed effects](glossary.md#fixed-effects) $\mu_i$, in which debt has one slope up to a threshold
# $d^*$ and another beyond it:
#
# $$
# \begin{aligned}
# y_{it} = \mu_i + \alpha' x_{it} &+ \beta_1\, d_{i,t-1}\, \mathbb{1}(d_{i,t-1} \le d^*) \\
# &+ \beta_2\, d_{i,t-1}\, \mathbb{1}(d_{i,t-1} > d^*) + u_{it}.
# \end{aligned}
# $$
#
# If we knew $d^*$, this would be OLS with a dummy for each country. We do not, so we try every
# observed debt ratio and keep the one with the smallest sum of squared residuals, $S(d^*)$.
# Candidates that leave less than the share `trim` of the observations on one side are *trimmed*
# away.

# %%
rows = benchmark.dropna(subset=["growth", "debt", *controls])
y, d = rows.growth.to_numpy(), rows.debt.to_numpy()
dummies = pd.get_dummies(rows.index.get_level_values("country"), dtype=float)


def sum_of_squares(cut: float) -> float:
    X = np.column_stack([dummies, rows[controls], d * (d <= cut), d * (d > cut)])
    return np.sum((y - X @ np.linalg.lstsq(X, y)[0]) ** 2)


smaller_side = {cut: min((d <= cut).sum(), (d > cut).sum()) for cut in np.unique(d)}
candidates = [cut for cut, size in smaller_side.items() if size > 1 and size / len(d) >= trim]
S = pd.Series(map(sum_of_squares, candidates), candidates)
print(f"Of {len(S)} candidates, the best is {S.idxmin():.4f}.")

# %% [markdown]
# The library needs only one regression, since moving the threshold past an observation changes
# just a few sums. We fix its arguments with `partial`, to use them again. If the result carries a
# caution, bear it in mind: we follow the paper first, and heed it in "How fragile is it?".

# %%
equation = {"y": "growth", "regime": "debt", "threshold": "debt", "controls": controls}
static = partial(est.panel_threshold, **equation, trim=trim)

fit = static(benchmark)
assert np.isclose(fit.ssr, S.min()) and np.isclose(S[fit.thresholds[0]], S.min())
fit

# %% [markdown]
# How much worse does another candidate fit? With $n$ observations less fixed effects, the
# likelihood ratio is
#
# $$
# LR(d^*) = n\, \frac{S(d^*) - S(\hat d^*)}{S(\hat d^*)}.
# $$
#
# The candidates with a ratio under 7.35 make a 95% confidence set. The profile is jagged, so the
# set need not be an interval, and the tables give its outer limits. We take the paper's to be at
# 95% too. Move the slider to do the search yourself.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.search(page, fit, static, benchmark)

# %% [markdown]
# ### How much to trim?
#
# Trimming stops a handful of observations from passing as a regime. It looks like a technical
# detail, and the paper does not give its share. Our default of 15% was chosen after seeing results
# for several, so here is every share from 2% to 30%.

# %%
searches = {share: static(benchmark, trim=share) for share in np.arange(2, 31) / 100}
by_trim = pd.DataFrame({"threshold": {k: one.thresholds[0] for k, one in searches.items()}})
figures.trimming(page, by_trim, searches[0.02], fit, trim)

# %% [markdown]
# ### Is there a threshold at all?
#
# The search always finds a best candidate, even in pure noise. To test $\beta_1 = \beta_2$, compare
# the sum of squares $S_0$ of a single line with the best that two lines can do:
#
# $$
# \sup F = \max_{d^*}\; n\, \frac{S_0 - S(d^*)}{S(d^*)}.
# $$
#
# The largest of many $F$ statistics is larger than any one, so the usual tables do not apply, and
# under the null there is no true $d^*$ to plug in. Following
# [Hansen (2000)](references.md#hansen2000), the paper replaces growth by standard normal noise,
# repeats the search, and counts how often noise beats the data.

# %%
n = len(y) - dummies.shape[1]
sup_f = n * (sum_of_squares(np.inf) - S.min()) / S.min()  # with no upper regime, one line

test = cache(partial(est.threshold_test, draws=page.draws(draws), seed=seed))
assert np.isclose(test(fit).stat, sup_f)
test(fit)

# %% [markdown]
# ## Adding last year's growth
#
# Growth is persistent, so the paper's *dynamic* model adds a term $\chi\, y_{i,t-1}$. Country
# dummies now bias OLS. They subtract each country's mean error, and that mean includes last year's
# error, which is also part of the new regressor.
#
# ### Forward deviations
#
# *Forward orthogonal deviations* subtract the mean of the $m$ later years instead:
#
# $$
# \tilde u_{it} = \sqrt{\frac{m}{m+1}}
# \left(u_{it} - \frac{u_{i,t+1} + \dots + u_{i,t+m}}{m}\right).
# $$
#
# Applied to an identity matrix, the transformation shows its weights. Here they are for five years.


# %%
def forward(own: pd.DataFrame) -> pd.DataFrame:
    """One country's forward deviations. Its last year has none."""
    m = np.arange(len(own))[::-1, None]
    later_mean = (own[::-1].cumsum()[::-1] - own) / m
    return (np.sqrt(m / (m + 1)) * (own - later_mean))[:-1]


weights = forward(pd.DataFrame(np.eye(5), range(1, 6), range(1, 6)))
assert np.allclose(weights.sum(axis=1), 0) and np.allclose(weights @ weights.T, np.eye(4))
weights.rename_axis(columns="year").round(2)

# %% [markdown]
# Each row sums to zero, so the fixed effect goes. The rows are orthonormal, so uncorrelated errors
# stay uncorrelated. And no past error enters, so past growth is a valid instrument.
#
# ### The search, and a step of GMM
#
# The estimator is from [Caner and Hansen (2004)](references.md#caner2004) and
# [Kremer et al. (2009)](references.md#kremer2009). It first predicts last year's growth from
# growth two to eight years ago, to which we add the controls, as is usual. It then searches as
# before, with the prediction as a regressor.

# %%
lagged = benchmark.dropna(subset=["growth", "lagged growth", "debt", *controls, *older_growth])


def deviations(columns: pd.DataFrame) -> pd.DataFrame:
    return columns.groupby(level="country", group_keys=False).apply(forward)


flat = deviations(lagged[["growth", "lagged growth", *controls]])
outside = np.column_stack([flat[controls], lagged.loc[flat.index, list(older_growth)]])
predicted = outside @ linalg.lstsq(outside, flat["lagged growth"])[0]

cuts = np.unique(lagged.debt)
low = deviations(pd.DataFrame({cut: lagged.debt * (lagged.debt <= cut) for cut in cuts}))
high = low.rsub(low[cuts[-1]], axis=0)  # the last cut leaves all debt below it


def second_stage(cut: float) -> float:
    X = np.column_stack([predicted, flat[controls], low[cut], high[cut]])
    return np.sum((flat.growth - X @ np.linalg.lstsq(X, flat.growth)[0]) ** 2)


sides = {cut: min((lagged.debt <= cut).sum(), (lagged.debt > cut).sum()) for cut in cuts}
best = min((c for c in cuts if sides[c] > 1 and sides[c] / len(lagged) >= trim), key=second_stage)
print(f"The dynamic threshold is {best:.4f}.")

# %% [markdown]
# At that threshold, put the regressors in $X$, and the instruments with the exogenous regressors in
# $Z$. If the instruments are valid, $Z'u$ is near zero. There are more such conditions than slopes,
# so GMM makes a weighted sum of their squares as small as it can:
#
# $$
# \hat\theta = (X'Z\,W Z'X)^{-1} X'Z\,W Z'y, \qquad
# W^{-1} = \textstyle\sum \hat u_{it}^2\, z_{it} z_{it}'.
# $$
#
# Equal $\hat u$ give two-stage least squares. Its residuals give better weights, which trust the
# noisier conditions less. The paper repeats that step, and by default we do so until it settles.

# %%
X = np.column_stack([flat[["lagged growth", *controls]], low[best], high[best]])
Z = np.column_stack([outside, low[best], high[best]])


def gmm_step(residuals: np.ndarray) -> np.ndarray:
    XZW = np.linalg.solve((Z.T * residuals**2) @ Z, Z.T @ X).T
    return np.linalg.solve(XZW @ Z.T @ X, XZW @ Z.T @ flat.growth)


one_step = gmm_step(np.ones(len(X)))
two_step = gmm_step(flat.growth.to_numpy() - X @ one_step)

instrumented = {"endogenous": ["lagged growth"], "instruments": list(older_growth)}
dynamic = partial(
    est.dynamic_panel_threshold, **equation, **instrumented, trim=trim, steps=steps or None
)
library = dynamic(benchmark, steps=2).params
assert np.allclose(library, two_step)
pd.DataFrame({"one step": one_step, "two steps": two_step}, list(library.index)).round(4)

# %% [markdown]
# Now both models, beside the paper's. Each cell holds the printed number and ours, with a
# [verdict](verdicts.md). Read from the bottom up: is there a threshold, where is it, and what are
# the slopes?


# %%
def both(rows: pd.DataFrame) -> dict[str, partial]:
    return {"static": partial(static, panel=rows), "dynamic": partial(dynamic, panel=rows)}


table_1 = models.required(both(benchmark))
tables.show(page, "table-1", table_1, test)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.benchmark(page, table_1, test)

# %% [markdown]
# ## The crisis, and a second threshold
#
# The paper next adds 2008 to 2010, a deep recession that sent debt soaring. This sample is the
# source of its warning about very high debt.

# %%
longer = sample.between(panel, years.first, years.later)
table_2 = models.required(both(longer))
tables.show(page, "table-2", table_2, test)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.crisis(page, table_2["dynamic"], years, test)

# %% [markdown]
# To look for a second threshold, hold the first and search again. The paper searches only below
# its first. We search on both sides, since ours need not be the upper one. The authors find their
# second threshold insignificant, and show it only as an illustration.

# %%
three_regimes = partial(dynamic, panel=longer, at=table_2["dynamic"].thresholds, n_thresholds=2)
table_3 = models.estimate({"dynamic": three_regimes})
tables.show(page, "table-3", table_3, test)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.second_threshold(page, three_regimes, table_3, test)

# %% [markdown]
# ## The paper's own checks
#
# ### More controls
#
# Debt may only be standing in for something else, such as an ageing population or tight money.
# Table 4 adds ten candidates, one at a time and a year old. The paper does not give their units.
# We use fractions, but percent for school enrolment and a logarithm for real GDP per head, and we
# take the interest rates to be real.

# %%
added = ["population growth", "dependency", "unemployment", "enrolment", "income", "balance"]
added += ["primary balance", "private investment", "long rate", "short rate"]
but_investment = [name for name in controls if name != "investment"]


def more_controls(rows: pd.DataFrame) -> dict[str, partial]:
    columns = {
        f"({k})": partial(
            static if name == "income" else dynamic, panel=rows, controls=[*controls, name]
        )
        for k, name in enumerate(added, start=1)
    }
    columns["(8)"] = partial(columns["(8)"], controls=[*but_investment, "private investment"])
    columns["(10)"] = partial(columns["(10)"], panel=rows.query("country != 'LU'"))
    return columns


table_4 = models.estimate(more_controls(benchmark))
tables.more_controls(page, more_controls(benchmark), table_4, test)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.more_controls(page, table_4, test)

# %% [markdown]
# ### Which way does the arrow point?
#
# Slow growth raises the debt ratio, so debt may be an effect as well as a cause. Table 5 tries
# three remedies: to explain potential growth, which is smoother; to control for the output gap;
# and to replace debt by its prediction from older debt and growth. For the last we use lags two
# to eight of both, and let observed debt set the regime.


# %%
def remedies(rows: pd.DataFrame) -> dict[str, partial]:
    model = partial(dynamic, panel=rows)
    two_stage = partial(est.two_stage_panel_threshold, panel=rows, **equation, trim=trim)
    older = [*older_growth, *(f"debt {k}" for k in range(2, 9))]
    return {
        "potential": partial(model, y="potential growth", endogenous=["lagged potential"]),
        "gap": partial(model, endogenous=["output gap"]),
        "two-stage": partial(two_stage, endogenous=["lagged growth", "debt"], instruments=older),
    }


tables.show(page, "table-5", models.estimate(remedies(benchmark)), test)

# %% [markdown]
# None of the three makes debt an experiment, since the observed ratio still picks the regime.
# Exercise 5 shows how feedback from growth to debt can make a slope out of nothing.
#
# ### Interest rates
#
# Why would debt stop helping? Perhaps because lenders start to charge for it. Table 6 runs the
# static model for the real long-term interest rate, with last year's short-term rate among the
# controls. Each country's rates are first cleared of a linear trend. The paper's story needs a
# slope above the threshold that is positive, and steeper than the one below.


# %%
def interest_rates(rows: pd.DataFrame) -> partial:
    held = {name: rows[name].dropna() for name in ("rate", "short rate") if rows[name].count()}
    level = {
        name: rate.groupby(level="country").transform(signal.detrend) for name, rate in held.items()
    }
    regressors = [*(name for name in held if name != "rate"), "lagged growth", *but_investment]
    return partial(static, panel=rows.assign(**level), y="rate", controls=regressors)


rates = {"benchmark": interest_rates(benchmark), "longer": interest_rates(longer)}
tables.interest_rates(page, table_6 := models.estimate(rates), test)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.interest_rates(page, table_6, test)

# %% [markdown]
# ### The 1980s, and fewer countries
#
# Two more checks are reported only in words. The authors add the 1980s, though they distrust that
# sample: debt has a [unit root](glossary.md#unit-root) in it, and the test assumes that it has
# none. So that their lower threshold is a candidate at all, we trim only 5% here. They also leave
# countries out, and say that only Greece and Ireland move the threshold.


# %%
def every_table(short: pd.DataFrame, long: pd.DataFrame) -> dict[str, dict]:
    """The models so far, to try on other samples here and below."""
    return {
        "table-1": both(short),
        "table-2": both(long),
        "table-4": more_controls(short),
        "table-5": remedies(short),
        "table-6": {"benchmark": interest_rates(short), "longer": interest_rates(long)},
    }


study = readings.Study(panel, years, every_table, test)
main_model = both(benchmark)["dynamic"]
page.table("text-eighties", tables.from_1980(main_model, panel, years.earliest, test))
page.table("text-countries", tables.fewer_countries(main_model))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
claims.judge(page, table_1, by_trim, both(longer)["dynamic"], rates["longer"], test)

# %% [markdown] tags=["replication-only"]
# ## How close can we get?
#
# ### The cliff in the printed equation
#
# Both regimes share an intercept, so both lines pass through the same point at zero debt. If their
# slopes differ, they cannot meet at the threshold. Growth falls there by
# $(\beta_1 - \beta_2)\, d^*$. The paper describes a stimulus that fades, so it is worth drawing
# what its numbers say.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
figures.cliff(page, fit, both(benchmark)["static"])

# %% [markdown] tags=["replication-only"]
# ### What we tried
#
# Several computations could be described in much the paper's words.
#
# - **A free jump** gives the low regime its own intercept, and **a kink** makes the lines meet.
# - **Deviations first** removes the fixed effects from debt *before* splitting it, so that the
#   regressor is $(d_{i,t-1} - \bar d_i)\, \mathbb{1}(d_{i,t-1} \le d^*)$. That is a natural way to
#   write the program, and there is no cliff common to all countries. But the slopes answer another
#   question: what follows when a country's debt is high *by its own standards*?
# - **The search's slopes** are those of the second stage, beside the standard errors of two-step
#   GMM. The program of Kremer et al. reports them so, though it splits before it transforms.
# - **Block instruments** give each lag its own coefficient in each year, as in
#   [Arellano and Bond (1991)](references.md#arellano1991), whom the paper cites. We take two steps.
#
# The others change the first stage, a series or the sample. The other debt series is the IMF's. In
# the archive it dates from 2013, before the accounting rules changed.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
trials.show(page, study)

# %% [markdown] tags=["replication-only"]
# ### The ladder
#
# We tried 80 combinations of the estimator, the order of the deviations, the investment series, the
# euro dummy and the added year. Each searched for its own thresholds. The ladder climbs to the one
# with the most matches on AMECO of 2019. Deviations first matches more coefficients there, but
# loses the thresholds and the sizes of the regimes.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
ladder.climb(page, study)

# %% [markdown] tags=["replication-only"]
# ### The reconstruction
#
# The last step is the reconstruction, and a modest one. On AMECO of 2019 it brings some numbers
# nearer the print, but not the threshold. The best of 80 can win by luck, so below it are checks
# that we did not choose by, though they share its data.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
ladder.reconstruct(page, study)

# %% [markdown] tags=["replication-only"]
# ### An experiment: grant the paper its thresholds
#
# Slopes at different thresholds are not estimates of the same thing. So suppose that we impose the
# printed thresholds, and ask only which reading returns the printed slopes. That feeds the paper's
# numbers to our side, so **nothing here is counted**, and no claim is judged by it. We picked these
# rows from several hundred combinations, by their fit to Tables 1 and 2 on AMECO of 2019.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
granted.show(page, study)

# %% [markdown] tags=["replication-only"]
# One thing speaks for the added year: forward deviations use up a year, so it takes 19 to leave the
# 18 that the paper counts. But a program that gave the printed slopes should also find the printed
# threshold, so read the last column before you believe any row.

# %% [markdown] tags=["replication-only"]
# ### Slips, and what is left
#
# None of these slips changes a conclusion, and some may be faults of our text copy.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
printed.slips(page)
ladder.what_is_left(page)

# %% [markdown] tags=["replication-only"]
# > **Try the authors' vintage**
# >
# > A profile this jagged can turn on small revisions, so the authors' own data might settle it.
# > The Commission keeps old releases of AMECO, and
# > [that of spring 2011](https://economy-finance.ec.europa.eu/document/download/e8b9a0ee-8f28-4c86-999d-c8dd1a166e60_en?filename=ameco_spring2011.zip)
# > is the first to try, then autumn 2011 and spring 2012. **We have not tried the address**, nor
# > seen the file. This command scores it:
# >
# > `debtbook run growth --data ameco_spring2011.zip --end 2007`
# >
# > The longer sample still runs to 2010. The release's forecasts are left out.

# %% [markdown]
# ## How fragile is it?
#
# ### The test
#
# Drawing normal noise assumes that the errors are independent and have one variance. The paper's
# appendix also gives a [Wald test](glossary.md#wald-test) that allows for
# [heteroskedasticity](glossary.md#heteroskedasticity), which we pair with a
# [wild bootstrap](glossary.md#wild-bootstrap): keep each residual, and flip its sign at random.
# Flip a whole year at once, and recessions stay common to all countries. Flip a whole country, and
# its runs of good and bad years stay together.

# %%
bootstraps = {
    "Sup-F, normal draws": {},
    "Sup-Wald, a sign for each observation": {"statistic": "wald"},
    "Sup-F, a sign for each year": {"bootstrap": "by period"},
    "Sup-F, a sign for each country": {"bootstrap": "by entity"},
}
fragility.tests(page, bootstraps, table_1, table_2, years, test)

# %% [markdown]
# ### A bootstrap that rebuilds the panel
#
# In [our simulations](evidence.md), normal draws find a threshold that is not there far too often.
# A sign for each country nearly cures that, but gives only a test, and the slopes have troubles of
# their own. A good year lowers next year's debt ratio, and in a short panel that feedback biases
# them. And their standard errors take the threshold as known, though the search chose it to make
# them differ. A *recursive* bootstrap imitates all of this:
#
# 1. Fit the dynamic model by least squares, with no instruments. Give debt and the controls
#    equations too, in last year's growth and their own past.
# 2. Flip the signs of each year's residuals together, and rebuild every series year by year.
# 3. Search again, and keep $t^* = (\hat\beta^* - \hat\beta) / \mathrm{se}^*$ for each slope.
#
# The 95% interval is $\hat\beta \pm c \cdot \mathrm{se}$, where $c$ is the 95th percentile of
# $|t^*|$ in place of 1.96. Draws from a single line give the test, and the likelihood ratio gets
# its critical value in the same way. Is that worth the trouble? Here is a **simulation** in which
# debt has no effect at all, so a 5% test or a 95% interval should find one in 5% of samples. In
# one economy debt moves about as it does in the data. In a harsher one it is a random walk, and
# more of its movement comes from growth.


# %%
def false_alarms(rng: np.random.Generator, persistence: float, deficits: float) -> dict:
    shocks = rng.normal(0, 0.01, (20, 12)) + rng.normal(0, 0.01, (20, 1))  # own, and common
    g = signal.lfilter([1], [1, -0.4], shocks, axis=0)
    borrowed = rng.normal(0, deficits, g.shape) - g
    owed = np.linspace(0.3, 1.1, 12) + signal.lfilter([1], [1, -persistence], borrowed, axis=0)
    series = {"growth": g[2:], "lagged growth": g[1:-1], "debt": owed[1:-1]}
    made = pd.DataFrame({name: pd.DataFrame(x).unstack() for name, x in series.items()})
    usual = static(made, controls=["lagged growth"])
    redone = usual.bootstrap(99, int(rng.integers(2**31)), feedback=["lagged growth", "debt"])
    lower, upper = redone.slope_intervals().loc["debt (low)"]
    return {
        ("Usual", "A threshold"): est.threshold_test(usual, draws=99).pvalue <= 0.05,
        ("Usual", "A slope below it"): usual.pvalues["debt (low)"] <= 0.05,
        ("Recursive", "A threshold"): redone.test.pvalue <= 0.05,
        ("Recursive", "A slope below it"): not lower <= 0 <= upper,
    }


rng, samples = np.random.default_rng(seed), range(5 if quick else 50)
economies = {"Like the data": (0.95, 0.035), "Harsher": (1, 0.02)}
alarms = {k: pd.DataFrame(false_alarms(rng, *v) for _ in samples) for k, v in economies.items()}
fragility.false_alarms(page, alarms)

# %% [markdown]
# So few samples give only a rough idea. The bootstrap is no cure-all: it draws from estimates that
# are themselves biased, so in the harsher economy it removes only part of the error. That is why
# the [evidence page](evidence.md) tries it on 500 samples fitted to the bundled data. There it
# keeps its level, at a price: it often misses a real effect. Now the data, with only the euro dummy
# held fixed.

# %%
dated = ["lagged growth", *controls]
with_lag = static(benchmark.dropna(subset=["growth", "debt", *dated]), controls=dated)
feedback = [name for name in [*dated, "debt"] if name != "emu"]
recursive = with_lag.bootstrap(page.draws(draws), seed, feedback=feedback)
assert np.allclose(recursive.params, with_lag.params)
recursive

# %% [markdown]
# We put each claim to this method, at 5% where the paper uses 10%. The last two use the longer
# sample, and the interest rate's equation gains its own lag, since the signs assume errors that do
# not persist. An interval that includes zero neither confirms a slope nor shows that there is none.
# The method is weakest at very high debt, where observations are few. If the fall in the paper's
# Table 2 were real, its interval would seldom detect it, and would miss the true slope too often.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.sound(sound.findings(study, benchmark, longer, page.draws(draws), seed))

# %% [markdown]
# ### The specification
#
# A *specification curve* makes every combination of some defensible choices and sorts the answers.
# We vary the model, the trimming and, if the data have a second, the debt series. We add a dummy
# for each year, which stops a common recession from passing as an effect of debt. And we vary the
# equation: the low regime may have its own intercept, the lines may have to meet, or debt may be
# measured from its country's mean.

# %%
forms = {
    "As printed": {},
    "A free jump": {"form": "intercept"},
    "A kink": {"form": "kink"},
    "Deviations first": {"split": "deviations"},
}
curve = fragility.specifications(both(benchmark), forms, [trim, 0.05], test)
fragility.curve(page, curve)

# %% [markdown]
# ### The countries
#
# With so few countries, one of them can carry a result. We leave out each in turn.

# %%
panels = {code: benchmark.drop(code, level="country") for code in rows.index.unique("country")}
without = models.estimate({code: partial(dynamic, panel=rest) for code, rest in panels.items()})
fragility.countries(page, table_1["dynamic"], without, test)

# %% [markdown]
# ## Since publication
#
# After 2010 came the euro crisis, in which the most indebted countries did worst, and then years of
# very low interest rates. High debt became common, so there is more to learn about it. We rerun
# the dynamic model as the sample's end moves as far as the data go.

# %%
ends = range(min(years.last, max(years.first + 12, 2005)), years.newest + 1)
growing = {last: partial(dynamic, panel=sample.between(panel, years.first, last)) for last in ends}
since.moving_end(page, models.estimate(growing), observed, study)

# %% [markdown]
# That figure uses the paper's tests. Here is the recursive bootstrap on all the years that we have.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.to_date(sound.to_date(page, study, page.draws(draws), seed))

# %% [markdown]
# ### What survives?
#
# Finally, an experiment that judges no claim. Impose the paper's thresholds, and ask only whether
# its own tests give the slopes the signs that it reports. Each row changes one thing.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
since.survival(page, study, forms)

# %% [markdown]
# "Cannot be told from zero" is the easiest claim to pass, since a noisy estimate passes it too. Nor
# is any of these slopes the effect of a policy. A recession raises the debt ratio and is followed
# by a recovery, whatever the government does.
#
# ## Takeaways

# %% tags=["hide-input"] jupyter={"source_hidden": true}
fragility.cover(page, curve)
page.summary()

# %% [markdown]
# - A threshold regression is OLS inside a search. The search returns three digits whatever the
#   data, so draw its profile, and vary the trimming, before you quote it.
# - Searching makes the usual critical values too small. Simulate the search, in a way that keeps
#   the errors' dependence and growth's effect on debt. A test that then fails to reject may only
#   lack power.
# - Forward deviations remove fixed effects and leave the past free to serve as an instrument. GMM
#   is two-stage least squares with better weights.
# - Draw the fitted lines. Two slopes with one intercept make a cliff, not a bend.
# - Matching a paper's slopes at its thresholds, after a wide search, is not finding its method.
#
# ## Exercises
#
# In the notebook, each exercise has a cell that checks your answer.

# %% [markdown] tags=["exercise"]
# ### Exercise 1: The price of searching
#
# Suppose that you ignored the search, and compared $\sup F$ with 3.84, the 5% critical value of
# $\chi^2_1$. In what share of samples of pure noise would you find a threshold?
# `test(fit).simulated` holds the statistic of each draw.

# %% tags=["answer"]
exercises.price_of_searching(page, ..., test(fit))

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# Every candidate is another chance to be fooled.
noise = test(fit).simulated
answer = (noise > 3.84).mean()
print(f"In {answer:.0%}. The right critical value is {noise.quantile(0.95):.1f}.")
exercises.price_of_searching(page, answer, test(fit))

# %% [markdown] tags=["exercise"]
# ### Exercise 2: How high is the cliff?
#
# By how many percentage points does growth fall at the threshold of `fit`, and with what standard
# error? Give the two as a list. Why should you not compare their ratio with 1.96?

# %% tags=["answer"]
exercises.cliff(page, ..., fit)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# The threshold was chosen to make this fall stand out, so Exercise 1 applies.
terms, contrast = ["debt (low)", "debt (high)"], 100 * fit.thresholds[0] * np.array([1, -1])
answer = [
    contrast @ fit.params[terms],
    (contrast @ fit.covariance.loc[terms, terms] @ contrast) ** 0.5,
]
print("Growth falls by {:.2f} points, with a standard error of {:.2f}.".format(*answer))
exercises.cliff(page, answer, fit)

# %% [markdown] tags=["exercise"]
# ### Exercise 3: A smooth alternative
#
# [Checherita and Rother (2010)](references.md#checherita2010) fit a parabola in debt, on a longer
# sample, and find that growth peaks at 90% to 100% of GDP. Fit one here, with `n_thresholds=0`. At
# what debt ratio does it turn? Does it fit much worse than the threshold model?

# %% tags=["answer"]
exercises.parabola(page, ..., both(benchmark)["static"])

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# The threshold test has power against a curve too. A rejection says only that one line is wrong.
squared = benchmark.assign(square=benchmark.debt**2)
parabola = static(squared, controls=[*controls, "square"], n_thresholds=0)
answer = -parabola.params["debt"] / (2 * parabola.params["square"])
print(f"It has a {'peak' if parabola.params['square'] < 0 else 'trough'} at {answer:.0%} of GDP.")
print(f"Its sum of squares is {parabola.ssr / fit.ssr:.3f} times that of the threshold model.")
exercises.parabola(page, answer, both(benchmark)["static"])

# %% [markdown] tags=["exercise"]
# ### Exercise 4: One more step
#
# Take a third step with `gmm_step`. What is the coefficient on lagged growth, unrounded? How far
# is it from the second step's, compared with its standard error in Table 1?

# %% tags=["answer"]
exercises.third_step(page, ..., main_model)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
answer = gmm_step(flat.growth.to_numpy() - X @ two_step)[0]
moved = abs(answer - two_step[0]) / table_1["dynamic"].std_errors["lagged growth"]
print(f"It is {answer:.4f}, which is {moved:.2f} standard errors from the second step's.")
exercises.third_step(page, answer, main_model)

# %% [markdown] tags=["exercise"]
# ### Exercise 5: A stimulus from nothing
#
# `exercises.without_stimulus(seed)` simulates 100 panels in which debt has *no* effect on growth,
# but each point of growth lowers the debt ratio by a point. What slope does the static model
# without controls or a threshold find, on average? Why?

# %% tags=["answer"]
exercises.false_stimulus(page, ..., seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
simulated = exercises.without_stimulus(seed)
answer = np.mean([static(one, controls=[], n_thresholds=0).params["debt"] for one in simulated])
print(f"The true slope is 0, and the mean estimate is {answer:.3f}.")
exercises.false_stimulus(page, answer, seed)

# %% [markdown] tags=["solution"] jupyter={"source_hidden": true}
# A good year lowers all later debt ratios, and with them the country's mean. Measured from that
# mean, debt *before* the good year looks high, so high debt seems to be followed by fast growth.
# The paper argues that reverse causation would give a negative slope, so that a positive one all
# but rules it out. In a short panel it can give either. Forward deviations do not cure that unless
# debt is instrumented too.
