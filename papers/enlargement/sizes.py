"""Whether the samples are long enough for the trace test's critical values."""

from collections.abc import Mapping

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits.words import listing, p_value, percent
from debtbook.lesson import Lesson

from .samples import Study, System
from .terms import LEVEL, first_printed_trace, from_archive, in_text, title

Simulations = Mapping[tuple[str, float], est.TraceSimulationResult]


def walks_like(system: System, *, draws: int, seed: int) -> est.TraceSimulationResult:
    """The trace test among unrelated walks, as many and as long as the system's series."""
    periods, variables = system.frame.shape
    return est.simulate_trace(
        variables=variables, periods=periods, **system.options, draws=draws, seed=seed
    )


def bootstraps(
    page: Lesson, tests: Mapping[str, est.JohansenResult], found: Mapping[str, est.RankTestResult]
) -> None:
    rows = {
        title(name): {
            "p-value, tables": tests[name].trace_pvalues[0],
            "p-value, bootstrap": test.pvalues[0],
            "Rank, tables": tests[name].rank(),
            "Rank, bootstrap": test.rank(),
        }
        for name, test in found.items()
    }
    ours = pd.DataFrame.from_dict(rows, orient="index").rename_axis("System")
    record = from_archive(page, "bootstraps", ours)
    page.frame(
        "bootstraps",
        ours,
        title="The rank by the tables and by the bootstrap",
        caption="The p-values are for no cointegration.",
        places=3,
        recorded=record,
    )
    page.say(_lower_ranks(ours, "In this run"))
    if record is not None and len(record) > len(ours):
        page.say(_lower_ranks(record, "On the archive"))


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
        f"Against the simulated values, the printed statistics show no relation among "
        f"{systems(never)}." * bool(never.any()),
        f"Among {systems(only_still)} they show one only if the walks have no drift."
        * bool(only_still.any()),
        f"Among {systems(always)} some cointegration remains either way." * bool(always.any()),
        """None of this overturns the authors' main conclusion, that there was *little*
        convergence. It suggests that the evidence for even that little is thinner than it
        looks.""",
    )
