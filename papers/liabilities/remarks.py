"""How to read each of the paper's exhibits, in words that follow the estimates."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits.words import count, in_words, listing, number, p_value, percent
from debtbook.lesson import Lesson

from . import printed, statements
from .accounts import Accounts
from .claims import has_predicted_signs
from .model import CRITICAL_T, FIRST, LEVEL, NAMES, TRANSITORY, RankTests, paths, spans_zero
from .tables import Cells

_RANKS = (
    "no relation, where the paper finds one. Without cointegration every shock is permanent, and "
    "there is no transitory shock to study",
    "one relation, as in the paper",
    "two relations, where the paper finds one. That would leave a single permanent shock, and the "
    "budget constraint explains only one of the ties",
    "three relations, as if all three series were stationary. No shock would then be permanent",
)


def sources(page: Lesson, accounts: Accounts) -> None:
    """Where this run's series depart from the paper's."""
    last_bopbca, notes = accounts.balances.bopbca.last_valid_index(), []
    if page.run.base == "archive" and accounts.real_consumption:
        notes += [
            "**Vintage.** These are the national accounts as they stood in May 2003, from the "
            "Philadelphia Fed's real-time files. Population and the current account are FRED's of "
            "September 2004.",
            "**Investment.** Those files have its three parts, which in chained dollars do not add "
            "up. We take the remainder from a table of May 2002, and hold it after 2000. So the 16 "
            "quarters from 1999 are constructed, not the total that the authors downloaded.",
        ]
    elif page.run.base in ("bundled", "archive"):
        notes += [
            "**Vintage.** These are the national accounts of October 2022, revised many times "
            'since the paper. `data = "archive"` downloads those of May 2003.',
            f"**The current account.** The paper's series, BOPBCA, ends in {last_bopbca}, and we "
            "continue it with its counterpart in the national accounts. Our BOPBCA is "
            "model-transcribed from a public copy.",
        ]
    if last_bopbca is None:
        notes.append(
            "**The current account.** These data lack the paper's series, BOPBCA, so we use its "
            "counterpart in the national accounts. That alone moves the estimates far."
        )
    if not accounts.real_consumption:
        notes.append(
            "**Consumption.** We lack long chained series for its three parts, so we deflate each "
            "by the price index of the whole. Durables have become relatively cheaper, so this "
            "overstates the growth of the other two."
        )
    if accounts.own_base is not None:
        notes.append("**The base year.** We restate every volume in the paper's 1996 dollars.")
    elif not accounts.in_1996_dollars:
        notes.append(
            "**The base year.** The paper uses 1996 dollars. To restate the volumes we would need "
            "nominal GDP, investment and government spending for that year, so they keep their "
            "own base. Chained dollars add up only in that year, so net output depends on it."
        )
    page.say("\n".join(f"- {note}" for note in notes) or "These data have all the paper's series.")


def growth(page: Lesson, x: pd.DataFrame) -> None:
    rates = 100 * x.diff()
    page.say(
        f"""Growth in liabilities has a standard deviation of {number(rates.d.std(), 1)}%, against
        {number(rates.c.std(), 1)}% for consumption, and its correlation with its own last quarter
        is {number(rates.d.autocorr())}. Keep that last number in mind: the closer it is to one,
        the more quarters a test of cointegration needs."""
    )


def specification(page: Lesson, choice: est.LagSelectionResult, cells: Cells) -> None:
    aic, sic, hq = (choice.lags(name) for name in ("aic", "sic", "hq"))
    left = [lag for lag in (1, 4, 8, 12) if cells["system", f"LM{lag}"].rejects()]
    roots = [size for (row, _), size in cells.items() if row == "r=1" and not np.isclose(size, 1)]
    page.say(
        "In Panel C the smallest [information criterion](glossary.md#information-criterion) wins.",
        f"All three choose {count(aic, 'lag')}."
        if aic == sic == hq
        else f"AIC chooses {count(aic, 'lag')}, SIC {in_words(sic)} and HQ {in_words(hq)}.",
        "In Panel B the LM tests find",
        f"autocorrelation left at lag{'s' * (len(left) > 1)} {listing(left)},"
        if left
        else "no autocorrelation,",
        "and normality is",
        "rejected." if cells["system", "Doornik-Hansen"].rejects() else "not rejected.",
        f"In Panel D, rank one imposes two roots of one, and the next is {number(max(roots), 3)}.",
        "That is explosive, so the long-run results below should not be trusted on this sample."
        if max(roots) >= 1
        else "That is close to a third, which is what no cointegration would mean."
        if max(roots) > 0.9
        else "",
    )


def rank(page: Lesson, tests: est.JohansenResult, variants: RankTests) -> None:
    bartlett, bootstrap = variants["bartlett", "asymptotic"], variants[None, "bootstrap"]
    ranks = tests.rank(), bartlett.rank(), bootstrap.rank()
    page.say(
        f"The statistic for $r = 0$ is {number(tests.trace[0], 3)}",
        f"({p_value(tests.trace_pvalues[0])}). The asymptotic test finds {_RANKS[ranks[0]]}.",
        f"The Bartlett correction finds {count(ranks[1], 'relation')}",
        f"({p_value(bartlett.pvalues[0])} for none) and the bootstrap",
        f"{count(ranks[2], 'relation')} ({p_value(bootstrap.pvalues[0])}).",
        "Where the tests disagree, give these two the greater weight." * (len(set(ranks)) > 1),
    )
    if set(ranks) != {1}:
        page.say(
            "We go on with one relation, as theory suggests and the paper does. Read what follows",
            "as conditional on a rank that these data",
            "leave in some doubt." if 1 in ranks else "do not choose.",
        )


def error_correction(page: Lesson, model: est.VECMResult, zero_sum: est.RestrictionTest) -> None:
    beta, alpha, t = model.beta.ec1, model.alpha.ec1, model.tvalues.loc["ec1"]
    by_chi2, by_bootstrap = zero_sum.pvalue < LEVEL, zero_sum.bootstrap_pvalue < LEVEL
    page.say(
        f"Panel B gives $\\beta$ = (1, {number(beta.z)}, {number(beta.d, 3)}), which",
        "has" if has_predicted_signs(model) else "does not have",
        "$\\beta_z < -1$ and $\\beta_d > 0$. A zero sum is",
        f"{'' if by_chi2 else 'not '}rejected by the $\\chi^2$ test ({p_value(zero_sum.pvalue)}),",
        "and likewise"
        if by_chi2 == by_bootstrap
        else "but rejected"
        if by_bootstrap
        else "but not",
        f"by the bootstrap ({p_value(zero_sum.bootstrap_pvalue)}).",
        "Trust the bootstrap: on series like these the $\\chi^2$ test [rejects true restrictions "
        "far too often](evidence.md)." * (by_chi2 != by_bootstrap),
    )
    idle = [NAMES[name].lower() for name in t.index[t.abs() <= CRITICAL_T]]
    pace = {name: "faster" if value > 0 else "more slowly" for name, value in alpha.items()}
    page.say(
        f"""The row for $\\beta' x_{{t-1}}$ holds $\\alpha$. Suppose that consumption stands 1%
        above what the relation allows. Next quarter, net output grows {number(abs(alpha.z), 3)}
        points {pace["z"]} and liabilities {number(abs(alpha.d), 3)} points {pace["d"]}.""",
        "Consumption does not fall back: high consumption foretells high income, as it should if "
        "people look ahead." * bool(alpha.z > 0 and alpha.c > 0),
        f"The reaction of {listing(idle)} is not significant at 5%, by its t-ratio."
        if idle
        else "By their t-ratios, all three reactions are significant at 5%.",
    )


def variance_shares(page: Lesson, shocks: est.ShocksResult) -> None:
    passing = shocks.variance_shares.estimates[TRANSITORY]
    error = shocks.variance_shares.std_errors[TRANSITORY, "c"][4]
    theirs = page.printed("table-4", "se").loc["4", f"c / {TRANSITORY}"]
    page.say(
        f"""Read down the columns marked T. The transitory shock accounts for
        {percent(passing.z[4])} of the error in net output at one year, and
        {percent(passing.z[40])} at ten. For consumption the shares are {percent(passing.c[4])}
        and {percent(passing.c[40])}, and the first has a standard error of
        {number(100 * error, 0)} points.""",
        f"The paper prints {number(100 * theirs, 0)}. We have not reproduced its standard errors "
        "in this table, and they are not among the numbers that we count."
        * bool(page.run.replication and not 2 / 3 < error / theirs < 1.5),
    )


def recovered_responses(page: Lesson) -> None:
    found = printed.impact()
    page.say(
        f"""The horizons beyond a year play no part in that choice, so they test it. The winner
        returns all their printed shares to within {number(found.miss, 3)}, and the runner-up
        misses by {number(found.next_miss, 3)}."""
    )


def passing_boom(page: Lesson, shocks: est.ShocksResult) -> None:
    boom = paths(shocks)[TRANSITORY].loc[0]
    doubtful = spans_zero(shocks)[TRANSITORY, "d"].loc[:40].sum()
    page.say(
        f"Net output jumps by {number(boom.z)}%, consumption moves by {number(boom.c)}%, and",
        f"liabilities {'fall' if boom.d < 0 else 'rise'} by {number(abs(boom.d))}%.",
        "This is consumption smoothing in a picture: people spend part of the windfall and lend "
        "the rest abroad. A boom that pulled in imports would send the third panel up."
        if all(check.holds for check in statements.passing_boom(shocks).values())
        else "That is not the paper's pattern, in which people spend part of the windfall and lend "
        "the rest abroad for a decade or more.",
        f"The band around liabilities reaches zero in {doubtful} of the 41 quarters."
        * bool(doubtful),
    )


def lasting_gain(page: Lesson, shocks: est.ShocksResult) -> None:
    limit = paths(shocks)[FIRST].loc[np.inf]
    page.say(
        f"The shock ends by raising net output {number(limit.z)}%.",
        "The gain arrives slowly, and consumption does not wait for it."
        * bool(statements.lasting_gain(shocks)["ahead"].holds),
        f"Liabilities end {number(abs(limit.d), 1)}%",
        "higher: the country borrows against its better future."
        if limit.d > 0
        else "lower, where the paper has them higher.",
        "The interval around that last number includes zero, however."
        * bool(spans_zero(shocks)[FIRST, "d"][np.inf]),
    )


def stability(page: Lesson, recursive: Mapping[str, est.RecursiveResult]) -> None:
    forms = [form for form, path in recursive.items() if path.scaled_beta_constancy.max() >= 1]
    page.say(
        f"A constant $\\beta$ is rejected at some date by the {' and the '.join(forms)} form."
        if forms
        else "Neither form rejects a constant $\\beta$ at any date.",
        "Where the two differ, the paper reads Hansen and Johansen as preferring the R form."
        * (len(forms) == 1),
        f"""Over all dates, the bootstrap gives {p_value(recursive["Z"].beta_pvalue)} for the Z form
        and {p_value(recursive["R"].beta_pvalue)} for the R form.""",
        "The eigenvalue shows",
        "no" if statements.stability(recursive)["eigenvalue"].holds else "some",
        "significant drift.",
    )


def constants(page: Lesson, ranks: Cells, vectors: Cells) -> None:
    slopes = {
        row: cell.value
        for (row, name), cell in vectors.items()
        if name == "z" and hasattr(cell, "value")
    }
    if not slopes:
        page.say("None of these constants is large enough for these data.")
        return
    ones = sum(
        ranks[row, "trace / r=0"].pvalue < LEVEL <= ranks[row, "trace / r=1"].pvalue
        for row in slopes
    )
    page.say(
        f"Of {count(len(slopes), 'constant')} that we can use, the trace test finds one relation",
        f"with {in_words(ones) if ones else 'none'}.",
        f"""But $\\beta_z$ runs from {number(max(slopes.values()))} to
        {number(min(slopes.values()))}. In the theory it is $-\\varphi$, and measures the country's
        debt against its wealth. A number that moves with an arbitrary constant cannot bear that
        reading."""
        * (len(slopes) > 1),
    )
