# %% [markdown]
# # Can a computer be trusted with a regression?
#
# {cite:t}`longley1967` tried the programs of his day on one awkward regression. This small chapter
# shows the form of a replication. Its figure, and the statement about it, are only examples.
#
# {{ summary }}

# %% tags=["parameters", "hide-input"]
data = "bundled"
start = "1947"
end = "1962"
regressors = ["prices", "gnp", "unemployed", "armed_forces", "population"]
quick = False

# %% tags=["hide-input"]
import statsmodels.api as sm

from debtbook.exhibits import OURS, Check, Estimate, canvas
from debtbook.notebook import open_page

page = open_page("longley", globals())
observed = page.data.country("US", ["employment", *regressors]).dropna()
first, last = page.sample(observed.index)
sample = observed.loc[first:last]

# %% [markdown]
# ## The regression
#
# Employment $y_t$ is regressed on a constant, the year and {{ regressors | words }} series:
#
# $$y_t = \alpha + \tau t + x_t'\beta + \varepsilon_t.$$

# %%
design = sample[regressors].assign(year=sample.index.year, constant=1.0)
fit = sm.OLS(sample["employment"], design).fit()

# %% tags=["hide-input"]
page.tell(regressors=len(regressors), years=len(sample), slopes=fit.params)
page.claim(
    "collinear",
    fit.condition_number > 1000,
    f"The condition number is {fit.condition_number:.1e}.",
)
page.table(
    "table-1",
    {(name, "estimate"): Estimate(fit.params[name], fit.bse[name]) for name in regressors},
)

# %% [markdown]
# Over {{ years }} years, the cells are {{ tally("table-1") }}.

# %% tags=["hide-input"]
figure, axes = canvas(width="half")
axes.scatter(sample["gnp"] / 1000, sample["employment"] / 1000, color=OURS)
axes.set(xlabel="GNP, billions of dollars", ylabel="Employment, millions")
correlation = sample["gnp"].corr(sample["employment"])
page.cover(figure, alt="Employment against output.")
page.figure(
    "figure-1",
    figure,
    {"together": Check(correlation > 0, f"Their correlation is {correlation:.2f}.")},
    caption="One point for each year.",
    alt="A scatter plot of employment against output.",
)

# %% tags=["hide-input"]
figure, axes = canvas()
axes.plot(sample.index.year, sample["employment"] / 1000)


def mark(year: int) -> str:
    axes.axvline(year, color=OURS)
    return f"The residual is {fit.resid[str(year)]:.0f} thousand."


page.explorer(
    "residuals",
    figure,
    sample.index.year,
    mark,
    control="Year",
    title="Employment, year by year",
    caption="In millions.",
    alt="Employment over time, with the chosen year marked.",
)

# %% [markdown] tags=["exercise"]
# Leave out the trend
#
# Which coefficients change sign without the year?

# %% tags=["solution"]
without = sm.OLS(sample["employment"], design.drop(columns="year")).fit()
flipped = [name for name in regressors if without.params[name] * fit.params[name] < 0]
page.tell(flipped=flipped)

# %% [markdown] tags=["solution"]
# These do: {{ flipped | listing }}.
