"""Whether the samples are long enough for the tabled critical values."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy import special

from debtbook import estimators as est
from debtbook.exhibits import COLOURS, GREY, INK, canvas
from debtbook.exhibits.words import listing, p_value, percent
from debtbook.lesson import Lesson

from .samples import LATE, Study
from .sound import Bootstraps
from .terms import LEVEL, first_printed_trace, from_archive, in_text, title

Simulations = Mapping[tuple[str, float], est.TraceSimulationResult]


def false_alarms(
    page: Lesson, simulated: Sequence[float], test: est.JohansenResult, shuffled: est.RankTestResult
) -> None:
    """Trace statistics under the null, against the 5% values of the tables and of reshuffling."""
    stats = np.asarray(simulated)
    bounds = {
        "5% value, tables": test.trace_critical_values[LEVEL][0],
        "5% value, reshuffling": shuffled.critical_values[LEVEL][0],
    }
    figure, ax = canvas(height=3)
    ax.hist(stats, bins=25, color=GREY, alpha=0.5)
    for (label, bound), colour, dashes in zip(bounds.items(), COLOURS, ["--", ":"], strict=False):
        ax.axvline(bound, color=colour, linestyle=dashes, label=label)
    ax.axvline(test.trace[0], color=INK, label="The data")
    ax.set(xlabel="Trace statistic for no cointegration", ylabel="Simulated samples")
    ax.legend()
    tables, reshuffling = (percent(np.mean(stats > bound)) for bound in bounds.values())
    page.plot(
        "false-alarms",
        figure,
        title="The trace statistic in simulated exchange rates with no relation",
        caption=f"{len(stats)} samples. A 5% value should have a twentieth of them to its right.",
        alt=f"A histogram of simulated trace statistics; {tables} exceed the tables' 5% value.",
    )
    page.say(
        f"""None of these samples is cointegrated. The tables find a relation in {tables} of them,
        and the reshuffling bootstrap's critical value in {reshuffling}. For the data themselves,
        the tables give {p_value(test.trace_pvalues[0])}, and reshuffling
        {p_value(shuffled.pvalues[0])} with these few draws."""
    )


def ranks(page: Lesson, tests: Mapping[str, est.JohansenResult], found: Bootstraps) -> None:
    rows = {
        title(name): {
            "p-value, tables": tests[name].trace_pvalues[0],
            "p-value, bootstrap": test.pvalues[0],
            "Rank, tables": tests[name].rank(),
            "Rank, bootstrap": test.rank(),
        }
        for name, test in found.ranks.items()
        if name not in LATE
    }
    ours = pd.DataFrame.from_dict(rows, orient="index").rename_axis("System")
    record = from_archive(page, "bootstraps", ours)
    page.frame(
        "bootstraps",
        ours,
        title="The rank by the tables and by the wild bootstrap",
        caption="The p-values are for no cointegration. The bootstrap tries only the low ranks, "
        "on which the claims turn.",
        places=3,
        recorded=record,
    )
    page.say(_lower_ranks(ours, "In this run"))
    if record is not None and len(record) > len(ours):
        page.say(_lower_ranks(record, "On the archive"))


def groups(page: Lesson, found: Bootstraps, **draws: int) -> None:
    """Table 4's tests by the chi-squared limit, and by the bootstrap with and without its guard."""
    rows = {
        f"{title(name)}: {', '.join(found.groups[name, label])}": {
            "L": test.stat,
            "Chi-squared": special.chdtrc(test.df, test.stat),
            "Bootstrap, rank taken as known": test.bootstrap(**draws, weak=False).pvalue,
            "Bootstrap": test.pvalue,
        }
        for (name, label), test in found.drivers.items()
        if name in found.judged
    }
    if not rows:
        page.say("This run has none of the paper's systems at a rank that lets us test its groups.")
        return
    ours = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Group")
    page.frame(
        "groups",
        ours,
        title="The p-values of the groups, three ways",
        caption="The null is that this group alone makes the trends, at the paper's rank. The last "
        "column allows for a weak relation, and is the one that we use.",
        places={"L": 2} | dict.fromkeys(ours.columns[1:], 3),
        recorded=from_archive(page, "groups", ours),
    )


def _lower_ranks(table: pd.DataFrame, where: str) -> str:
    moved = table[table["Rank, bootstrap"] != table["Rank, tables"]]
    if moved.empty:
        return f"{where} the bootstrap chooses the same ranks as the tables."
    said = listing(
        f"rank {row['Rank, bootstrap']:.0f} for {name[0].lower()}{name[1:]}"
        + f" ({p_value(row['p-value, bootstrap'])})" * bool(row["Rank, bootstrap"] == 0)
        for name, row in moved.iterrows()
    )
    return f"{where} the bootstrap disagrees with the tables: it chooses {said}."


def printed_statistics(page: Lesson, study: Study, simulations: Simulations) -> None:
    """The paper's first trace statistics, against walks in the shape of its systems."""
    if not page.run.replication:
        return
    paper, drift = study.specification, max(drift for _, drift in simulations)
    pvalues = pd.Series(
        {key: walks.pvalue(first_printed_trace(key[0])) for key, walks in simulations.items()}
    ).unstack()
    still = {name: simulations[name, 0] for name in paper.index}
    table = pd.DataFrame(
        {
            "Series": paper.members.str.split().str.len(),
            "Periods": paper.periods,
            "False alarms, %": {name: 100 * walks.size for name, walks in still.items()},
            "Printed statistic": {name: first_printed_trace(name) for name in still},
            "Simulated p-value": pvalues[0],
            "With a drift": pvalues[drift],
        },
        index=paper.index,
    )
    page.frame(
        "sizes",
        table.rename(index=title).rename_axis("System"),
        title="The printed statistics among simulated random walks",
        caption=f"{len(still['nominal'].stats):,} Gaussian samples for each entry. The statistic "
        f"is for rank 0. In the last column every walk drifts by {drift} of a standard deviation "
        "a period, a figure that we chose.",
        places={"False alarms, %": 0, "Simulated p-value": 3, "With a drift": 3},
    )
    rejects = pvalues.loc[paper.index[paper["rank"] > 0]] < LEVEL

    def systems(chosen: pd.Series) -> str:
        return listing(map(in_text, rejects.index[chosen]))

    never, only_still = ~rejects[0], rejects[0] & ~rejects[drift]
    always = rejects.all(axis=1)
    page.say(
        f"""A test that should raise a false alarm 5% of the time does so in
        {percent(still["nominal"].size)} of the samples shaped like the nominal rates, and in
        {percent(still["gdp"].size)} of those shaped like GDP. In
        {percent(still["gdp"].rank_shares[4:].sum())} of the latter it finds four relations or more;
        the paper reports four."""
    )
    page.say(
        f"Against the simulated values, the printed statistics establish no relation among "
        f"{systems(never)}." * bool(never.any()),
        f"Among {systems(only_still)} they show one only if the walks have no drift."
        * bool(only_still.any()),
        f"Among {systems(always)} some cointegration remains either way." * bool(always.any()),
        """None of this overturns the authors' main conclusion, that there was *little*
        convergence. It suggests that the evidence for even that little is thinner than it
        looks.""",
    )
