"""The steps from another reading of the text to the printed numbers, and the reconstruction."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import MAIN, RECONSTRUCTION, Check, Reading, Step
from debtbook.exhibits.causes import is_match
from debtbook.exhibits.words import in_words, number
from debtbook.lesson import Lesson

from . import claims, printed, tables
from .accounts import Accounts, Builder, cumulated_deficit
from .model import ZERO_SUM, RankTests, identify

SAMPLE = slice("1963Q1", "2002Q4")
CONSTANTS = {constant: 4 if constant < 800 else 2 for constant in range(700, 1201, 50)}
MOST_DRAWS = 1999
PRINTED = {"Trace": "38.0", "Bootstrap p": "0.011", "β on z": "-1.76", "β on d": "0.097"}


def headline(variants: RankTests, model: est.VECMResult) -> dict[str, float]:
    test, beta = variants[None, "bootstrap"], model.beta.ec1
    return dict(zip(PRINTED, (test.stats[0], test.pvalues[0], beta.z, beta.d), strict=True))


def main_run(variants: RankTests, model: est.VECMResult) -> Reading:
    return Reading(headline(variants, model))


def every_table(build: Builder, us: pd.DataFrame, annual: bool, draws: int, seed: int) -> Reading:
    """All the paper's numbers again, from other accounts or another reading of the constant."""
    x = build(us, annual=annual)[SAMPLE]
    tests, model = est.johansen(x), est.vecm(x, rank=1)
    variants = {
        (fix, how): est.rank_test(
            tests, correction=fix, distribution=how, draws=draws, steps=200, seed=seed
        )
        for fix in (None, "bartlett")
        for how in ("asymptotic", "simulated", "bootstrap")
    }
    zero_sum = est.restriction_test(model, beta=ZERO_SUM, draws=draws, seed=seed)
    systems = {at: (build(us, at, annual=annual)[SAMPLE], k) for at, k in CONSTANTS.items()}
    flow = us.netfi if annual else 1e6 * us.current_account
    debt = cumulated_deficit(flow, us.prices) / (1 if annual else us.people)
    cells = {
        "table-1": tables.growth(x),
        "text-minimum": tables.minimum(debt[SAMPLE], annual),
        "table-2": tables.rank_tests(tests, variants, draws),
        "table-3": tables.error_correction(model, zero_sum, draws),
        "table-4": tables.variance_shares(identify(model)),
        "table-5": tables.specification(x, est.vecm(x, rank=3), est.lag_selection(x, max_lags=4)),
        "table-6": tables.ranks_by_constant(systems),
        "table-7": tables.vectors_by_constant(systems),
    }
    return Reading(headline(variants, model), cells)


def reconstruction(
    main: Reading, var: est.VECMResult, panel_b: tables.Cells, variants: RankTests
) -> Reading:
    """Doornik and Hansen's test where the text says Jarque-Bera, and the guessed factor."""
    normality = {(name, "normality"): est.doornik_hansen(u) for name, u in var.residuals.items()}
    if not panel_b:  # a rerun has no reconstruction
        return main
    corrected = pd.Series([panel_b["Bartlett asymptotic p", f"r={r}"] for r in tables.RANKS])
    retested = {"small_sample": Check(*claims.small_sample(corrected, variants[None, "bootstrap"]))}
    return Reading(main.headline, {"table-5": normality, "table-2": panel_b}, retested)


def steps(on_netfi: Callable[[bool], Reading], main: Reading, best: Reading) -> list[Step]:
    return [
        Step(
            "Annual rates, and a constant in billions",
            "The text gives neither unit. This reading also comes near the printed minimum.",
            "bundled",
            partial(on_netfi, True),
        ),
        Step(
            "Quarterly flows, and a constant in dollars a head",
            "The other natural reading, which we took after seeing the print. Both steps use the "
            "national accounts' balance.",
            "bundled",
            partial(on_netfi, False),
        ),
        Step(
            "The paper's current account", "The text names BOPBCA.", "bundled", lambda: main, MAIN
        ),
        Step(
            "The national accounts of May 2003",
            "A vintage in the paper's 1996 dollars that reaches 2002Q4.",
            "archive",
            lambda: main,
            MAIN,
        ),
        Step(
            "Another test of normality, and another Bartlett factor",
            "Chosen by fit.",
            "archive",
            lambda: best,
            RECONSTRUCTION,
        ),
    ]


def show(
    page: Lesson,
    build: Builder,
    accounts: Accounts,
    main: Reading,
    best: Reading,
    draws: int,
    seed: int,
) -> None:
    draws = min(draws, MOST_DRAWS)
    on_netfi = partial(every_table, build, accounts.on_netfi(), draws=draws, seed=seed)
    page.ladder(
        steps(on_netfi, main, best),
        PRINTED,
        caption="The trace statistic and its p-value are for r = 0. The first two steps take at "
        f"most {MOST_DRAWS:,} draws.",
    )


def reconstruct(page: Lesson, best: Reading, variants: RankTests) -> None:
    """Show the reconstruction, and the checks that were not used to choose it."""
    if not page.run.replication:
        return
    page.reconstruct(best, caption="It changes no estimate of the model.")
    theirs = printed.table(2).loc["Bartlett bootstrap 95"].to_numpy()
    ours = variants["bartlett", "bootstrap"].critical_values[0.05].to_numpy()
    guessed = [best.cells["table-2"]["Bartlett bootstrap 95", f"r={r}"].value for r in tables.RANKS]
    nearer = sum(abs(guessed - theirs) < abs(ours - theirs))
    normality = [row for row in page.rows_of(best) if row["column"] == "normality"]

    def three(values: object) -> str:
        return ", ".join(number(value, 1) for value in pd.Series(values))

    page.say(
        f"""Doornik and Hansen's test matches {sum(map(is_match, normality))} of the 3 printed
        statistics, and the paper names it for the system in the same table. The factor was chosen
        to fit the corrected statistics, so the bootstrap's critical values can check it. They are
        {three(guessed)} with the guess and {three(ours)} with our factor, against the printed
        {three(theirs)}: the guess is the nearer for {in_words(nearer) if nearer else "none"} of the
        three nulls.""",
        "So it is not confirmed, and how the printed factors were made stays open."
        * bool(nearer < 3),
    )


def what_is_left(page: Lesson, tests: est.JohansenResult) -> None:
    """The causes of the gaps, and what the unexplained ones have in common."""
    page.causes()
    left = page.unexplained()
    last_null = [row for row in left if "r=2" in row["column"] and row["kind"] == "pvalue"]
    if 2 * len(last_null) > len(left):
        page.say(
            f"""Of the {len(left)} unexplained gaps, {len(last_null)} are p-values for $r \\le 2$,
            which rest on the smallest eigenvalue. That statistic is
            {number(tests.trace[2], 3)} here and {printed.table(2)["r=2"]["trace"]} in print. So
            near zero, a small change moves a $\\chi^2$ p-value far."""
        )
