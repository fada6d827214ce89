"""What the start and the end of the sample do to the result."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.cointegration.design import build_design
from debtbook.estimators.cointegration.reduced_rank import rank_statistics
from debtbook.estimators.cointegration.simulation import run_forward
from debtbook.exhibits import INK, canvas, years
from debtbook.exhibits.words import listing, number, p_value, percent
from debtbook.lesson import Lesson

from .accounts import SHORTEST
from .fragility import outcomes
from .model import LEVEL, PAPER_END
from .sliders import SMALLEST_P, pvalue_axis

SIMULATIONS, BURN_IN = 1000, 100
LATER_STARTS = ("1970Q1", "1985Q1")
LATER_ENDS = ("2002Q4", "2019Q4")


def power(x: pd.DataFrame, model: est.VECMResult, burn_in: int, seed: int) -> float:
    """How often the 5% trace test finds the model's relation, in samples that it generates.

    They start from the first values of ``x``; the first ``burn_in`` quarters are then dropped.
    """
    diff_lags, rng = len(model.gammas), np.random.default_rng(seed)
    shocks = rng.standard_normal((model.nobs + burn_in, x.shape[1], SIMULATIONS))
    forcing = np.linalg.cholesky(model.sigma) @ shocks + model.params.loc[["constant"]].T.to_numpy()
    var_matrix = model._coefficients.var_matrix(diff_lags)
    drawn = run_forward(var_matrix, x.to_numpy()[: diff_lags + 1], forcing)[:, burn_in:]
    traces = rank_statistics(build_design(drawn, diff_lags, "constant"), "trace")[:, 0]
    bound = est.johansen(x, diff_lags=diff_lags).trace_critical_values[LEVEL][0]
    return float(np.mean(traces > bound))


def starts(
    page: Lesson, x: pd.DataFrame, model: est.VECMResult, runs: pd.DataFrame, seed: int
) -> None:
    """The test by the sample's start, beside the departure from the relation that explains it."""
    relation = 100 * (x @ model.beta.ec1)
    relation -= relation.mean()
    figure, (left, right) = canvas(1, 2, height=2.7)
    left.plot(years(runs.index), runs["p-value"].clip(lower=SMALLEST_P), "o-")
    pvalue_axis(left)
    left.set_xlabel("Start of the sample")
    left.locator_params(axis="x", nbins=6, integer=True)
    right.plot(years(x.index), relation)
    right.axhline(0, color=INK, linewidth=0.6)
    right.set_title("β′x less its mean, percent")
    page.plot(
        "starts",
        figure,
        title="The relation, and where the sample starts",
        caption=f"Every sample ends in {x.index[-1]}. The dashed line marks 5%.",
        alt="The trace test's p-value by the sample's start, and the relation over time.",
    )
    lost = runs.index[runs["p-value"] >= LEVEL]
    page.say(
        f"The test finds a relation from {len(runs) - len(lost)} of the {len(runs)} starts.",
        f"It is lost as soon as the sample starts in {lost[0]} "
        f"({p_value(runs['p-value'][lost[0]])})."
        if len(lost) and lost[0] > runs.index[0]
        else "",
        f"The sample opens {number(abs(relation.iloc[0] / relation.std()), 1)} standard deviations",
        "from the mean of the relation.",
    )
    if (abs(model.roots) > 1 + 1e-8).any():
        return
    actual, settled = (power(x, model, burn_in, seed) for burn_in in (0, BURN_IN))
    page.say(
        f"""Suppose that our estimated model is the truth. In {SIMULATIONS:,} simulated samples that
        start from the actual values of {x.index[0]}, the test finds its relation
        {percent(actual)} of the time. In samples that start after the model has run for
        {BURN_IN // 4} years, its [power](glossary.md#power) is {percent(settled)}.""",
        "So the evidence comes largely from watching one early departure close, and a later start "
        "that finds nothing is weak evidence against the relation." * (actual > settled + 0.2),
    )


def since(
    page: Lesson, x: pd.DataFrame, runs: pd.DataFrame, summarise: Callable[..., Mapping[str, float]]
) -> None:
    """Later ends, each from the run's start and from later ones."""
    first, last = x.index[0], x.index[-1]
    begins = sorted({first, *(at for at in map(pd.Period, LATER_STARTS) if at > first)})
    ends = sorted({last, *(at for at in map(pd.Period, LATER_ENDS) if at < last)})
    spans = {(a, b): x[a:b] for a in begins for b in ends if len(x[a:b]) >= SHORTEST}
    table = pd.DataFrame({f"{a} to {b}": summarise(part) for (a, b), part in spans.items()}).T
    page.frame(
        "later-samples",
        table.astype({"Rank": int}).rename_axis("Sample"),
        title="Later ends, and later starts",
        caption="All are on the bundled accounts." * (page.run.source == "archive"),
        places={"Trace": 1, "p-value": 3, "β on d": 3, "Surplus t": 1},
    )
    after = outcomes(runs[runs.index > PAPER_END])
    if not after["Runs"]:
        page.say(
            "These data end no later than the paper's, so they cannot say what happened since."
        )
        return
    moved = table[[a > first and b > PAPER_END for a, b in spans]]
    failed = [name for name in moved.index if not outcomes(moved.loc[[name]])["Both"]]
    page.say(
        f"""Of the {after["Runs"]} samples from {first} that end after the paper's,
        {after["Exactly one"]} have one relation, and a passing boom brings a significant surplus
        in {after["Significant surplus"]}. But those are the usual tests, which reject too readily,
        and the samples all share their early years.""",
        f"With a later start, one or both findings fail on {listing(failed)}." * bool(failed),
        "Samples that reach 2020 include the pandemic's collapse and rebound in consumption, which "
        "a model with a constant variance takes at face value." * (last >= pd.Period("2020Q2")),
    )
