# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Were the new members ready for the euro?
#
# Ten countries joined the European Union in May 2004. To adopt the euro as well, each had to bring
# its exchange rate, inflation, interest rate, deficit and debt into line with those of the
# existing members.
#
# [Koukouritakis and Michelis (n.d.)](references.md#koukouritakis_michelis) ask how far that had
# gone by the end of 2003. If countries have converged, their series may wander, but they wander
# together: one common trend drives them all. So the authors count the common trends in seven sets
# of series. They find a single trend only in inflation, and conclude that the new members were
# partly ready at best.
#
# <!-- summary -->
#
# > **What you will learn**
# >
# > - To test the [cointegrating rank](glossary.md#cointegrating-rank) of a large system, and to
# >   choose its constants and trends.
# > - To estimate [common trends](glossary.md#common-trend), and to test which countries drive them.
# > - To find out whether a result rests on a single number, or on too short a sample, and to
# >   test it again by the [wild bootstrap](glossary.md#wild-bootstrap).
# >
# > You need OLS, eigenvectors, and what the [primer](primer.py) says about
# > [unit roots](glossary.md#unit-root) and [cointegration](glossary.md#cointegration).

# %% tags=["parameters"]
data = "bundled"  # or "archive" (adds prices, yields and GDP), "latest", or your own file's path
update = []  # files of newer values to lay over those data
start = "1993-01"  # a month, or "first"
end = "2003-12"  # a month, or "last"
# The ten new members, with France and Germany for the euro area.
countries = ["CY", "CZ", "EE", "HU", "LV", "LT", "MT", "PL", "SK", "SI", "FR", "DE"]
core = ["CY", "CZ", "HU", "MT", "SI"]  # the paper's "enlargement core": the five richest
draws = 999  # for our own simulations; the paper has none
seed = 0  # of those simulations
quick = False  # True takes fewer draws

# %% [markdown]
# ## The data
#
# The paper prices each currency in euros, and before 1999 in the ECU, the basket that the euro
# replaced. It starts from the IMF's end-of-month rates against the dollar. We do the same where we
# have those, and take direct quotations against the euro elsewhere.
#
# The code in view is the lesson. Folded cells only lay out its results, with the functions in
# `papers/enlargement/`.

# %%
import numpy as np
import pandas as pd
from scipy import linalg

from debtbook import estimators as est
from debtbook.lesson import open_lesson
from debtbook.papers.attempts import attempt
from debtbook.papers.enlargement import (
    claims, exercises, figures, gaps, influence, inputs, ladder, malta, remarks, samples, since,
    sizes, sound, tables,
)  # fmt: skip
from debtbook.papers.enlargement.terms import COUNTRIES, MODELS, longest_lag

page = open_lesson("enlargement", globals())
resampling = {"draws": page.draws(draws), "seed": seed}

raw = inputs.read(page.data)
through_dollar = raw.per_dollar.mul(raw.dollars_per_euro, axis=0)
rates = inputs.until_the_euro(through_dollar.combine_first(raw.per_euro))
chosen, first, last = samples.of_run(page, rates, countries)
figures.currencies(page, rates.loc[first:last, chosen])

# %% [markdown]
# Look at each line before you go on. Does any month seem out of place?
#
# Six more sets of series follow. Inflation is the monthly change in log prices, less Germany's. A
# real exchange rate is the nominal one times German prices over domestic prices. Each set makes a
# *system*, without the countries that the authors found stationary or had no data for. The paper's
# whole specification then fits in one table, whose last three columns are explained below.

# %%
inflation = np.log(raw.prices).diff()
series = {
    "nominal": np.log(rates),
    "inflation": inflation.sub(inflation.DE, axis=0),
    "long_rate": np.log(raw.yields.where(raw.yields > 0)),
    "deficit": -raw.balances,
    "debt": raw.debts,
    "real": np.log(inputs.continued(rates).mul(raw.prices.DE, axis=0) / raw.prices),
    "gdp": np.log(raw.output_per_head),
}
specification = pd.DataFrame(
    [
        ("nominal", "CY CZ EE LT MT SK", "1993-01", 132, 2, "1*", 1),
        ("inflation", "CZ EE HU", "1993-02", 131, 2, "0", 2),
        ("long_rate", "CY CZ EE HU LT MT PL SK SI FR DE", "1997-01", 84, 1, "0", 4),
        ("deficit", "CY CZ FR DE", "1993-01", 44, 3, "0", 0),
        ("debt", "CY CZ PL FR DE", "1996-01", 32, 1, "0", 0),
        ("real", "CY CZ HU MT PL SI FR", "1993-01", 132, 2, "1*", 1),
        ("gdp", "CY CZ LV LT MT SK SI FR DE", "1993-01", 44, 1, "0", 4),
    ],
    columns=["system", "members", "first", "periods", "k", "model", "rank"],
).set_index("system")

study = samples.choose(page, series, specification, (chosen, first, last), raw, rates)
nominal = study.systems["nominal"]
nominal.frame.tail(3).round(3).rename_axis(index=None, columns=None)

# %% [markdown]
# ### What is missing, and why
#
# The authors used a 2004 disc of IMF statistics, completed from central banks and ministries. We
# have none of their files. The bundled data hold a later copy of the IMF's exchange rates, with
# dollars per ECU from the Polish central bank. The archive, which is downloaded and not bundled,
# takes the ECU from Eurostat, and adds prices, bond yields and GDP. [The data page](datasets.md)
# gives each origin and [vintage](glossary.md#vintage).
#
# Even the archive cannot give four of the systems. Its yields for the new members begin in 2000 or
# later, their GDP in 1995 (Malta's in 2000), and its deficits and debts are annual. Where we can,
# we take the largest complete block of countries and periods inside the sample. Such a *stand-in*
# replicates nothing, and gets no verdict. The rows and columns that we cannot judge are folded
# away under their table.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.holdings(page, study, raw)

# %% [markdown]
# ## Unit roots
#
# Cointegration is about series that have no mean to return to. So the first step asks, for each
# series, whether $\rho = 1$ in
#
# $$
# \Delta y_t = (\rho - 1)\, y_{t-1} + d_t + \sum_{j=1}^{k} c_j \Delta y_{t-j} + e_t .
# $$
#
# The [ADF statistic](glossary.md#adf-test) is the OLS $t$-ratio of $\rho - 1$, and a very negative
# value rejects the unit root. The paper chooses $k$ by [AIC](glossary.md#aic). It does not say what
# the deterministic term $d_t$ is, or how many lags it tried. We take a constant, and up to a year.


# %%
def t_ratios(y: pd.Series, k: int, trend: bool = False) -> np.ndarray:
    """Of the lagged level, the constant, the k lagged changes and any trend."""
    dy = y.diff()
    columns = [y.shift(), 0 * y + 1, *(dy.shift(j) for j in range(1, k + 1))]
    X = np.column_stack([*columns, np.arange(len(y))] if trend else columns)[k + 1 :]
    b, squares = np.linalg.lstsq(X, dy.iloc[k + 1 :])[:2]
    return b / np.sqrt(squares / (len(X) - len(b)) * np.diag(linalg.inv(X.T @ X)))


def unit_root(y: pd.Series, terms: str = "constant") -> object:
    """The test or, thanks to attempt, the reason why this series cannot have one."""
    return attempt(est.adf, y, deterministic=terms, max_lags=longest_lag(y), criterion="aic")


y = nominal.frame.iloc[:, 0]
test = unit_root(y)
assert np.isclose(test.stat, t_ratios(y, test.lags)[0])
test

# %% [markdown]
# That was the first currency. Now every series, each on its own sample, with inflation as it is
# and not less Germany's. In each cell the printed number is above ours, with a
# [verdict](verdicts.md).

# %%
singles = study.one_by_one(inflation=inflation)
adf = {key: unit_root(y) for key, y in singles.items()}
page.table("table-1", cells := tables.unit_roots(study, singles, adf))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.unit_roots(page, cells, adf, singles)

# %% [markdown]
# The authors find German inflation stationary, so it cannot join a system. That is why they take
# the three countries whose inflation keeps its unit root, and subtract Germany's from each.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
relative = {c: unit_root(y) for (c, name), y in study.one_by_one().items() if name == "inflation"}
page.table("text-differentials", tables.differentials(study, relative))

# %% [markdown]
# ## Counting the common trends
#
# Stack the $p$ countries' series in a vector $Y_t$, and write its changes as a
# [VECM](glossary.md#vecm):
#
# $$
# \Delta Y_t = \alpha \beta' Y_{t-1} + \sum_{i=1}^{k} \Gamma_i \Delta Y_{t-i} + \mu_t + \epsilon_t .
# $$
#
# Here $k$ counts the lagged changes, as we read the paper's tables; its equation (1) has $k - 1$.
# The $r$ columns of $\beta$ are the *relations*: combinations of the series that are stationary.
# The matrix $\alpha$ says how fast each series moves to close a gap in them. With $r$ relations
# there are $p - r$ common trends. The paper calls convergence *complete* if one trend is left, and
# *partial* if there are some relations but more than one trend.
#
# ### Five models for the constant and the trend
#
# A constant can sit *inside* the relations, beside $Y_{t-1}$, where it gives them a mean. Or it can
# sit *outside*, beside the lagged changes, where it also makes the series drift. The same goes for
# a trend. That gives five nested models for $\mu_t$.
#
# | Model | In the library | Inside | Outside | The series have | The relations have |
# |---|---|---|---|---|---|
# | 0 | none | | | no drift | a mean of zero |
# | 1\* | restricted constant | constant | | no drift | any mean |
# | 1 | constant | | constant | a linear trend | any mean |
# | 2\* | restricted trend | trend | constant | a linear trend | a linear trend |
# | 2 | trend | | both | a quadratic trend | a linear trend |
#
# One calculation serves all five. Regress $\Delta Y_t$, and $Y_{t-1}$ with the inside terms, on the
# lagged changes and the outside terms. Call the residuals $R_0$ and $R_1$, put
# $S_{ij} = R_i' R_j / T$, and solve
#
# $$
# S_{01} S_{11}^{-1} S_{10}\, m = \lambda\, S_{00}\, m .
# $$
#
# Each root $\lambda_1 > \dots > \lambda_p$ is an $R^2$: it says how well the levels predict one
# combination $m' \Delta Y_t$ of the changes. With only $r$ relations, the last $p - r$ roots should
# be near zero. The [trace test](glossary.md#trace-test) of
# [Johansen (1995)](references.md#johansen1995) adds them up:
#
# $$
# Q(r) = -T \sum_{i=r+1}^{p} \ln (1 - \lambda_i) .
# $$


# %%
def residuals(Y: pd.DataFrame, k: int, model: str) -> list[np.ndarray]:
    """R0 and R1."""
    levels, changes, T = Y.to_numpy(), np.diff(Y, axis=0), len(Y) - k - 1
    one, time = np.ones(T), np.arange(T)
    inside = {"1*": [one], "2*": [time]}.get(model, [])
    outside = {"1": [one], "2*": [one], "2": [one, time]}.get(model, [])
    lagged = [changes[k - i : -i] for i in range(1, k + 1)]
    Z = np.column_stack([np.empty((T, 0)), *lagged, *outside])
    both = changes[k:], np.column_stack([levels[k:-1], *inside])
    return [block - Z @ np.linalg.lstsq(Z, block)[0] for block in both]


def roots(R0: np.ndarray, R1: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The roots, largest first, and their vectors M, scaled so that M' S00 M = I."""
    fitted = R1 @ np.linalg.lstsq(R1, R0)[0]  # so that fitted' fitted / T = S01 S11⁻¹ S10
    values, M = linalg.eigh(fitted.T @ fitted / len(R0), R0.T @ R0 / len(R0))
    return values[::-1], M[:, ::-1]


Y, k, model = nominal.frame, *specification.loc["nominal", ["k", "model"]]
T = len(Y) - k - 1
eigenvalues = pd.DataFrame({m: roots(*residuals(Y, k, m))[0] for m in MODELS})
traces = -T * np.log(1 - eigenvalues)[::-1].cumsum()[::-1]
traces.add_prefix("Model ").rename_axis(columns="r").round(2)

# %% [markdown]
# Those are the nominal exchange rates. Do not compare across a row: each model has critical values
# of its own. The library gives the same five columns (`MODELS` holds its names for them),
# and here are its tests for the paper's model. Test $r = 0$, then $r = 1$, and stop at the first
# rank that is not rejected.

# %%
by_model = {m: est.johansen(Y, diff_lags=k, deterministic=case) for m, case in MODELS.items()}
assert all(np.allclose(by_model[m].trace, traces[m]) for m in MODELS)
by_model[model]

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.rank(page, study, by_model[model])

# %% [markdown]
# ### Choosing the model and the lags
#
# At a given rank, the maximised [likelihood](glossary.md#likelihood) needs nothing new:
#
# $$
# -2 \ln \mathcal{L} = T \ln |S_{00}| + T \sum_{i=1}^{r} \ln (1 - \lambda_i) + \text{a constant}.
# $$
#
# So each model can be tested within the next by the
# [likelihood ratio](glossary.md#likelihood-ratio-test). Adding a term inside costs $r$ parameters,
# and moving it outside costs $p - r$ more. Start from the most general model, and simplify until a
# test objects. In a system of six series these tests [reject too often](evidence.md), so doubt any
# term that they keep; we bootstrap them later. We take one relation.

# %%
misfit = pd.Series(dtype=float)  # -2 ln L, less the constant
for m in MODELS:
    R0, _ = residuals(Y, k, m)
    misfit[m] = T * np.linalg.slogdet(R0.T @ R0 / T)[1] + T * np.log(1 - eigenvalues[m][0])

terms = est.deterministic_tests(Y, rank=1, diff_lags=k)
assert np.allclose(terms.table.stat[::-1], -misfit.diff().dropna(), atol=1e-5)
terms

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.model(page, study, terms)

# %% [markdown]
# The paper chooses $k$ by likelihood ratios too. It starts from a year of lags, and drops the last
# until a test objects.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.lags(page, study)

# %% [markdown]
# Now for all the systems. The trace statistics use the paper's lags and model. The table's last two
# rows show, separately, what its two procedures would choose on our data.

# %%
tests = {name: est.johansen(s.frame, **s.options) for name, s in study.systems.items()}
page.table("table-2", tables.ranks(study, tests))

# %% tags=["hide-input"] jupyter={"source_hidden": true}
remarks.ranks(page, tests)
evidence = claims.Evidence.of(study, tests, **resampling)
claims.stand_ins(page, evidence)

# %% [markdown]
# ## What the trends are made of
#
# Counting trends does not say whose they are.
# [Gonzalo and Granger (1995)](references.md#gonzalo1995) look for the combinations of the series
# that never adjust to a gap. Take a matrix $\alpha_\perp$ with $p - r$ columns and
# $\alpha_\perp' \alpha = 0$. Multiplying the VECM by $\alpha_\perp'$ removes the error-correction
# term, so $f_t = \alpha_\perp' Y_t$ goes its own way. These are the trends.
#
# We have estimated them already. They are the combinations whose changes the levels *cannot*
# predict: the vectors $m$ of the $p - r$ smallest roots. Here they are with one relation.

# %%
R0, R1 = residuals(Y, k, model)
lambdas, M = roots(R0, R1)
alpha_perp = M[:, 1:]

fit = est.gonzalo_granger(Y, rank=1, **nominal.options)
assert np.allclose(abs(fit.alpha_perp), abs(alpha_perp), atol=1e-4)  # a vector's sign is arbitrary
pd.DataFrame(alpha_perp, Y.columns, fit.trends.columns).rename_axis(None).round(1)

# %% [markdown]
# The weights have units. Each trend is scaled to have shocks of variance one, so a series that
# barely moves, such as a pegged currency, needs a large weight to matter at all. A large weight
# does not mean an important country. In Table 3 we turn each trend's sign to agree with the
# printed one.

# %%
fits = {
    name: est.gonzalo_granger(study.systems[name].frame, rank=rank, **study.systems[name].options)
    for name, rank in remarks.imposed(page, study, tests).items()
}
page.table("table-3", tables.weights(study, fits))

# %% [markdown]
# ### Permanent and transitory parts
#
# It is more telling to split each series into a *transitory* part, made of the relations, and a
# *permanent* part, made of the trends:
#
# $$
# Y_t = \underbrace{\alpha (\beta' \alpha)^{-1} \beta' Y_t}_{\text{transitory}}
# + \underbrace{\beta_\perp (\alpha_\perp' \beta_\perp)^{-1} f_t}_{\text{permanent}} .
# $$
#
# The first vector $m$ gives all that we need, up to a scale that cancels: $\alpha = S_{00} m$, and
# $\beta$ is the slopes of $R_0 m$ on $R_1$. The authors judge by eye where the permanent part
# matters. We need a number, and take the variance of the transitory part over that of the series.
# The permanent part *dominates* where this ratio is below one half. The two parts are correlated,
# so the ratio can exceed one.

# %%
alpha = R0.T @ R0 @ M[:, 0]
beta = np.linalg.lstsq(R1, R0 @ M[:, 0])[0][: Y.shape[1]]  # without any inside term
transitory = pd.DataFrame(np.outer(Y @ beta, alpha) / (beta @ alpha), Y.index, Y.columns)
assert np.allclose(fit.transitory, transitory, atol=1e-6)

# The countries in which the paper sees an important permanent part.
permanent_in = {
    "nominal": ["CY", "CZ", "EE", "LT", "SK"],
    "long_rate": ["CY", "CZ", "HU", "MT", "PL", "SI", "DE"],
    "real": ["CZ", "HU", "MT", "PL", "SI", "FR"],
    "gdp": ["CZ", "LV", "MT", "SI", "DE"],
}
figures.decomposition(page, "nominal", study, fits, permanent_in)

# %% [markdown]
# Where the permanent part lies on the series, a country's moves are there to stay. Do not expect
# one such country for each trend: all can share in the trends, and a series has no permanent part
# only if it is stationary on its own. The paper draws the same figure for three more systems.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
for name in ("long_rate", "real", "gdp"):
    figures.decomposition(page, name, study, fits, permanent_in)

# %% [markdown]
# ## Does one group drive the trends?
#
# Suppose that the trends were made of $g$ countries' series alone, and all the others merely
# followed. Then the group's changes should hold $p - r$ combinations that the levels cannot
# predict. So solve the eigenproblem again with only the group's columns of $R_0$, which gives roots
# $\lambda^*$, and compare the $p - r$ smallest roots of the two problems:
#
# $$
# L = -T \sum_{i=r+1}^{p} \ln \frac{1 - \lambda^*_{i+g-p}}{1 - \lambda_i} .
# $$
#
# Under the null, $L$ is asymptotically $\chi^2$ with $(p - r)(p - g)$ degrees of freedom. With one
# relation, a group can leave out only one currency. We try each.

# %%
L = {}
for code in Y:
    restricted, _ = roots(R0[:, Y.columns != code], R1)
    L[code] = -T * np.log((1 - restricted) / (1 - lambdas[1:])).sum()
    assert np.isclose(L[code], fit.test(list(Y.columns.drop(code))).stat, atol=1e-5)
pd.DataFrame(L, ["L"]).rename_axis(columns="left out").round(2)

# %% [markdown]
# The paper tests the countries that it read off each figure, single countries for inflation, and
# two groups that it had in mind beforehand.

# %%
richest = page.countries(core, COUNTRIES)
groups = {
    **{(name, "permanent"): group for name, group in permanent_in.items()},
    **{("inflation", code): [code] for code in ("CZ", "EE", "HU")},
    ("long_rate", "core"): [*richest, "FR", "DE"],
    ("long_rate", "CEE"): ["CZ", "EE", "HU", "LT", "PL", "SK", "SI", "FR", "DE"],
    ("real", "core"): [*richest, "FR"],
    ("gdp", "core"): [*richest, "FR", "DE"],
}
drivers = {
    (name, label): attempt(fits[name].test, list(study.systems[name].frame.filter(group)))
    for (name, label), group in groups.items()
    if name in fits
}
page.table("table-4", tables.drivers(study, fits, drivers))

# %% [markdown]
# Mind what a star says here: that the countries *left out* matter too. It does not say that those
# in the group do not. Mind also that in short samples the test
# [rejects too often](evidence.md). We return to that under "How fragile is it?".
#
# For inflation, the authors read their tests as all three countries moving towards Germany, and
# show that in a picture.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
figures.inflation(page, study, inflation)

# %% [markdown]
# ## Are the trends tied to each other?
#
# As a last check, the paper runs the trace test on the estimated trends themselves, with lags and
# a model chosen afresh.

# %%
afresh = {"nominal": (2, "1*"), "long_rate": (1, "0"), "real": (3, "1*"), "gdp": (2, "1*")}
options = {name: {"diff_lags": n, "deterministic": MODELS[m]} for name, (n, m) in afresh.items()}
trends = {s: attempt(est.johansen, fits[s].trends, **options[s]) for s in options if s in fits}
page.table("table-5", tables.trend_ranks(study, fits, options, trends))

# %% [markdown]
# Read this table with care. If the rank in Table 2 is right, the trends *cannot* be cointegrated:
# they are what is left when all the relations have been taken out. So Table 5 is little more than
# a second look at the lower rows of Table 2.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
remarks.trends(page, study, fits)

# %% [markdown] tags=["replication-only"]
# ## How close can we get?
#
# ### The stars of Table 1 need more than one model

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
gaps.stars(page, Y.iloc[:, 0])

# %% [markdown] tags=["replication-only"]
# So the terms differ from series to series, by a rule that the paper does not give. Our
# *reconstruction* keeps a trend where its $t$-ratio exceeds 1.96. We picked that rule from many by
# its count of matches. The ladder shows it as the last of our steps towards the printed numbers.


# %% tags=["replication-only"]
def with_trend_if_significant(y: pd.Series) -> object:
    test = unit_root(y, "trend")
    is_needed = hasattr(test, "lags") and abs(t_ratios(y, test.lags, trend=True)[-1]) > 1.96
    return test if is_needed else unit_root(y)


best = ladder.reconstruction(study, singles, with_trend_if_significant)
ladder.show(page, study, ladder.Plan(groups, options), raw, unit_root, best)

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
ladder.reconstruct(page, best)

# %% [markdown] tags=["replication-only"]
# ### The columns of Table 3 can mix
#
# Only the space that the trends span is identified. The columns of Table 3 are ordered by roots
# that are all zero in theory, so a small change in the data can mix one column with the next. To
# see whether that happened, we let `fit.aligned(printed, rotate=True)` mix ours back. Such a
# rotation changes nothing in the figures, or in Tables 4 and 5.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
gaps.rotation(page, study, fits)

# %% [markdown] tags=["replication-only"]
# ### The figures may have been read by their levels
#
# Our figures take the mean out of each line. If it is left in, the transitory part carries the mean
# of the relation, and can lie nearer to a series than the permanent part does while explaining
# little of its movement. We cannot see the paper's figures, but we can ask whose permanent part is
# the smallest share of the level.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
gaps.levels(page, study, fits, permanent_in)

# %% [markdown] tags=["replication-only"]
# ### Slips, and what is left
#
# - **The longest lag cannot be estimated in three systems.** With $k$ lagged changes, an equation
#   has $p(k + 1)$ slopes and $T - k - 1$ observations. For interest rates that is
#   $11 \times 13 = 143$ slopes for 71 observations, and for GDP $9 \times 5 = 45$ for 39. For debt,
#   25 slopes for 27 observations leave too few for the covariance of five residuals. The search
#   must have begun lower than the text says; ours begins at the longest lag that fits.
# - **Two deficit tests are missing.** The text rejects a unit root for Latvia, Poland and the
#   Slovak Republic, but our copy of Table 1 has an entry only for the last.

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
gaps.what_is_left(page)

# %% [markdown]
# ## How fragile is it?
#
# We follow the nominal exchange rates, the one system that every source of data gives.
#
# ### Leave one out
#
# An estimate should not hang on one number. To check, take each value in turn, replace it by the
# mean of its two neighbours, and run the test again. For comparison, also leave out each month
# altogether, and each currency.

# %%
left_out = {
    by: est.rank_influence(Y, by=by, **nominal.options) for by in ("value", "period", "series")
}
month, country = left_out["value"].table.trace.idxmin()

mended = Y.copy()
mended.loc[month, country] = Y.loc[[month - 1, month + 1], country].mean()
again = est.johansen(mended, **nominal.options)
assert np.isclose(again.trace[0], left_out["value"].table.trace.min())

suspect = influence.Suspect(nominal, month, country, mended)
influence.show(page, left_out, suspect)

# %% [markdown]
# How can one value matter? A spike is a large shock that is undone a month later, and a shock that
# is undone is just what [error correction](glossary.md#error-correction) looks like. Move the
# slider to resize this one.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
influence.slider(page, suspect)

# %% [markdown] tags=["replication-only"]
# ### The Maltese digit

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
malta.story(page, study, raw)

# %% [markdown]
# ### Other lags and models
#
# Perhaps the choice of model matters more than any one value. We cross five lag lengths with the
# five models, before and after the replacement.

# %%
grid = {
    (label, lags, m): attempt(est.johansen, frame, diff_lags=lags, deterministic=case)
    for label, frame in {"As recorded": Y, "One value replaced": mended}.items()
    for lags in range(5)
    for m, case in MODELS.items()
}
influence.specifications(page, grid, suspect)

# %% [markdown]
# ### Are the samples long enough?
#
# The tabled critical values hold in the limit of a long sample, and these systems are wide and
# short. The [bootstrap](glossary.md#bootstrap) makes its own. It fits the model under the null,
# **simulates** new samples from it, and sees how often their statistic exceeds ours.
#
# The usual bootstrap reshuffles the residuals, as if every month were alike. But these currencies
# had calm years, crises and pegs. The [wild bootstrap](glossary.md#wild-bootstrap) leaves each
# month's residuals where they are, and tosses one coin $w_t = \pm 1$ for their sign. With no
# relation, Model 1\* gives
#
# $$
# \Delta Y^*_t = \sum_{i=1}^{k} \hat\Gamma_i \Delta Y^*_{t-i} + w_t\, \hat\epsilon_t .
# $$

# %%
changes = np.diff(Y, axis=0)
lagged = np.hstack([changes[k - i : -i] for i in range(1, k + 1)])
Gamma = np.linalg.lstsq(lagged, changes[k:])[0]
shocks = changes[k:] - lagged @ Gamma
coins = np.random.default_rng(seed).spawn(1)[0].choice([-1, 1], (T, 199))  # as the library's

simulated = []
for w in coins.T:
    new = changes.copy()
    for t in range(T):
        new[k + t] = new[t : k + t][::-1].ravel() @ Gamma + w[t] * shocks[t]
    sample = pd.DataFrame(np.vstack([Y.iloc[0], new]).cumsum(axis=0))
    simulated.append(-T * np.log(1 - roots(*residuals(sample, k, model))[0]).sum())

wild = est.wild_rank_test(tests["nominal"], max_rank=0, draws=199, seed=seed)
assert np.isclose(wild.critical_values.loc[0, 0.05], np.quantile(simulated, 0.95))
shuffled = est.rank_test(tests["nominal"], distribution="bootstrap", draws=199, seed=seed)
sizes.false_alarms(page, simulated, tests["nominal"], shuffled)

# %% [markdown]
# The wild bootstrap's p-value is the share of that histogram to the right of the data. It
# [keeps its level](evidence.md) in systems like this one. We now give it all our draws, for each
# rank and each system.

# %%
bootstraps = sound.on_the_sample(study, groups, **resampling)  # calls est.wild_rank_test
sizes.ranks(page, tests, bootstraps)

# %% [markdown]
# The same idea serves for the other tests. Here are the five models again.

# %%
terms.bootstrap(**resampling)

# %% [markdown]
# For a group, the call is `fit.test(group).bootstrap()`. This test has one more difficulty. It asks
# who adjusts to a relation, and if the relation is weak, the estimates overstate it. So the library
# also simulates without the last relation, and takes the larger of the two p-values. That is safe,
# but it costs power.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
sizes.groups(page, bootstraps, **resampling)

# %% [markdown] tags=["replication-only"]
# ### The systems that we lack
#
# A simulation needs no data, so it can speak for the systems that we lack as well. We **simulate**
# independent [random walks](glossary.md#random-walk), which are not cointegrated at all, in the
# shape of each of the paper's systems. We also let them drift, since yields fell and incomes rose,
# and the paper's Model 0 has no term for that.

# %% tags=["replication-only"]
simulations = {
    (name, drift): est.simulate_trace(
        variables=len(row.members.split()),
        periods=row.periods,
        diff_lags=row.k,
        deterministic=MODELS[row.model],
        drift=drift,
        **resampling,
    )
    for name, row in specification.iterrows()
    for drift in (0, 0.2)
}
sizes.printed_statistics(page, study, simulations)

# %% [markdown]
# ### Which claims survive?
#
# Here is each claim under the wild bootstrap. Only a rejection is firm evidence: a test that finds
# no relation may simply have missed it, and we then call the claim *inconclusive*. In
# [our simulations](evidence.md) it usually finds a relation as fast as the one fitted to the
# nominal rates. But a fit overstates that speed, and a slower relation often escapes.
#
# Two relations among the trends would raise the system's own rank by two, so we test Table 5's
# claim that way. Yields, deficits, debts and GDP get Model 1, since Model 0 takes a drift for a
# relation.
#
# Mind which way this cuts. The authors' conclusion is that there was *little* convergence, and a
# relation that fades under a stricter test does not count against that.

# %%
page.sound(bootstraps.findings())

# %% [markdown]
# ## Since publication
#
# Seven of the ten countries adopted the euro between 2007 and 2015. For the econometrics that is
# awkward. A currency that is replaced has no exchange rate, and one that is fixed has no shocks,
# which makes $S_{00}$ singular. Carrying the conversion rate forward would only add years of
# perfect "convergence" by construction. So a nominal system ends with the first of its currencies.
# One that becomes fixed part of the way stays in, though the critical values are then only a rough
# guide.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
since.fates(page, study, raw, rates)

# %% [markdown]
# Real exchange rates and inflation can go on, because prices still differ inside the euro area. We
# follow each monthly system that we have for as long as it lasts, whatever the end of this run, and
# add one of the currencies that remain.


# %%
def growing_samples(system: samples.System) -> pd.DataFrame:
    """Trace statistics over their 5% values, as the sample grows from eight years."""
    fitted = est.vecm(system.frame, rank=1, **system.options)
    return est.recursive_tests(fitted, first_end=system.frame.index[:96][-1]).scaled_trace


onward = since.onward(study, suspect)
since.show(page, study, onward, {name: attempt(growing_samples, onward[name]) for name in onward})

# %% [markdown]
# Those ranks come from the tables. For the claims we use the wild bootstrap again, on every system
# from its first period to its last. The nominal system is gone, so the claims about the trends now
# rest on real exchange rates and inflation. Our deficits and debts are annual, and get one lag.
# Yields end when one turns negative, and has no logarithm. Inflation counts as converged if one
# trend is left, or none: with none, every gap to Germany is stationary.

# %%
page.to_date(sound.to_date(study, groups, **resampling))

# %% [markdown]
# Did the euro entries prove the paper wrong? No: cointegration describes a past sample, while entry
# is a decision that changes the process. But it is an odd yardstick for readiness. A country that
# is *catching up* closes a gap, and a gap that is closing is not stationary. The test looks for
# countries that have converged already.
#
# ## Takeaways

# %% tags=["hide-input"] jupyter={"source_hidden": true}
claims.judge(page, evidence, drivers, trends)
page.summary()

# %% [markdown]
# - The five models differ only in where a constant and a trend enter two regressions.
# - One eigenproblem gives the rank, the relations and the common trends. The trends are identified
#   only as a space, so do not read their weights one by one.
# - Plot your data. One wrong value looks like error correction, and a table of other
#   specifications cannot expose it, since they all share it.
# - In a wide, short system the trace test finds relations that are not there. Bootstrap before you
#   count them, and keep each residual at its date if the volatility changes.
# - A test that keeps its level may have little power. When it finds no relation, that leaves the
#   question open: it does not show that there is none.
#
# ## Exercises
#
# In the notebook, each exercise has a cell that checks your answer.

# %% [markdown] tags=["exercise"]
# ### Exercise 1: Do the units matter?
#
# Five of the paper's systems use Model 0. Quote each currency per 100 euros, which adds a constant
# to its logarithm. What is the first trace statistic now in Model 0, and in Model 1\*? Give the two
# as a list.

# %% tags=["answer"]
exercises.units(page, ..., nominal)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# Model 1* has a constant to absorb the change, and Model 0 has none. That is harmless where zero
# has a meaning, as for an inflation differential, but not for the logarithm of GDP.
answer = [-T * np.log(1 - roots(*residuals(Y + np.log(100), k, m))[0]).sum() for m in ("0", "1*")]
print(pd.DataFrame({"per euro": traces.loc[0, ["0", "1*"]], "per 100": answer}).round(2))
exercises.units(page, answer, nominal)

# %% [markdown] tags=["exercise"]
# ### Exercise 2: Table 4 from the other side
#
# With one relation, "the trends leave out this currency" means "this currency alone adjusts": every
# other entry of $\alpha$ is zero. Test that for the first currency with `est.restriction_test`, and
# compare the statistic with our $L$.

# %% tags=["answer"]
exercises.adjusts_alone(page, ..., nominal)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
one_relation = est.vecm(Y, rank=1, **nominal.options)
answer = est.restriction_test(one_relation, alpha=list(Y.columns[1:])).stat
print(f"The test on α gives {answer:.2f}, and the test on the trends {L[Y.columns[0]]:.2f}.")
exercises.adjusts_alone(page, answer, nominal)

# %% [markdown] tags=["exercise"]
# ### Exercise 3: A relation out of nothing
#
# `exercises.unrelated_walks(seed)` simulates 100 samples of three independent walks. In what share
# does the trace test find a relation, in Model 1\* with two lags? And after you add 80 to the first
# series in month 66 of each sample? Give the two shares as a list.

# %% tags=["answer"]
exercises.spikes(page, ..., seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
# Once the spike outweighs the walk the series looks stationary, which is a "relation" by itself.
answer = []
for height in (0, 80):
    walks = exercises.unrelated_walks(seed)
    walks[:, 66, 0] += height
    found = [est.johansen(pd.DataFrame(w), diff_lags=2, deterministic=MODELS["1*"]) for w in walks]
    answer.append(np.mean([test.rank() > 0 for test in found]))
print("{:.0%} without the spike, and {:.0%} with it.".format(*answer))
exercises.spikes(page, answer, seed)

# %% [markdown] tags=["exercise"]
# ### Exercise 4: Both doubts at once
#
# We replaced one value, and separately we bootstrapped. Do both: what is the wild bootstrap's
# p-value of no cointegration in `mended`? Use 199 draws and the notebook's seed.

# %% tags=["answer"]
exercises.bootstrap(page, ..., suspect, seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
answer = est.wild_rank_test(again, max_rank=0, draws=199, seed=seed).pvalues[0]
print(f"p = {answer:.3f} by the bootstrap, and {again.trace_pvalues[0]:.3f} by the tables.")
exercises.bootstrap(page, answer, suspect, seed)

# %% [markdown] tags=["exercise"]
# ### Exercise 5: How long is long enough?
#
# The paper's GDP system has nine series, in Model 0 with one lag. Use `est.simulate_trace`, with
# 199 draws and the notebook's seed, to find the test's [size](glossary.md#size) with 44, 176 and
# 704 quarters. Could anyone collect enough data?

# %% tags=["answer"]
exercises.long_enough(page, ..., seed)

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
# Solution
shape = {"variables": 9, "diff_lags": 1, "deterministic": "none", "draws": 199, "seed": seed}
answer = [est.simulate_trace(periods=quarters, **shape).size for quarters in (44, 176, 704)]
print("The size is {:.0%} with 11 years, {:.0%} with 44 and {:.0%} with 176.".format(*answer))
exercises.long_enough(page, answer, seed)
