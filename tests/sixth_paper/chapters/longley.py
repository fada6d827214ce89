# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Can a computer be trusted with a regression?
#
# [Longley (1967)](references.md#longley1967) tried the programs of his day on one awkward
# regression. This small chapter shows the form of a replication. Its figure, and the statement
# about it, are only examples.
#
# <!-- summary -->

# %% tags=["parameters"]
data = "bundled"
update = []
start = "1947"
end = "1962"
regressors = ["prices", "gnp", "unemployed", "armed_forces", "population"]
quick = False

# %%
import numpy as np
import statsmodels.api as sm

from debtbook.exhibits.words import count
from debtbook.lesson import open_lesson
from debtbook.papers.longley import exercises, figures, tables

page = open_lesson("longley", globals())
observed = page.data.country("US", ["employment", *regressors]).dropna()
first, last = page.sample(observed.index)
sample = observed.loc[first:last]
figures.scatter(page, sample)

# %% [markdown]
# ## The regression
#
# Employment $y_t$ is regressed on a constant, the year and the other series:
#
# $$y_t = \alpha + \tau t + x_t'\beta + \varepsilon_t.$$
#
# Factor the regressors as $QR$, and the coefficients solve $Rb = Q'y$.

# %%
design = sample[regressors].assign(year=sample.index.year, constant=1.0)
Q, R = np.linalg.qr(design)
by_hand = np.linalg.solve(R, Q.T @ sample["employment"])

fit = sm.OLS(sample["employment"], design).fit()
assert np.allclose(fit.params, by_hand)
fit.params.round(3)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
page.table("table-1", tables.slopes(fit.params, fit.bse))
page.say(f"Over {len(sample)} years we estimate {count(len(fit.params), 'coefficient')}.")
figures.residuals(page, sample["employment"], fit.resid)

# %% [markdown] tags=["replication-only"]
# ## How close can we get?

# %% tags=["hide-input", "replication-only"] jupyter={"source_hidden": true}
page.ladder(tables.steps(design, sample["employment"], fit), tables.PRINTED)
page.causes()

# %% [markdown]
# ## Takeaways

# %% tags=["hide-input"] jupyter={"source_hidden": true}
condition = fit.condition_number
page.claim("collinear", condition > 1000, f"The condition number is {condition:.1e}.")
page.summary()

# %% [markdown]
# - Collinear regressors magnify every rounding error.

# %% [markdown] tags=["exercise"]
# ### Exercise 1: Leave out the trend
#
# What is the first coefficient without the year?

# %% tags=["answer"]
exercises.no_trend(page, ..., design, sample["employment"])

# %% tags=["solution"] jupyter={"source_hidden": true, "outputs_hidden": true}
without = sm.OLS(sample["employment"], design.drop(columns="year")).fit()
print(without.params.round(3))
exercises.no_trend(page, without.params.iloc[0], design, sample["employment"])
