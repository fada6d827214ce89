"""Why a number that we can compute is not the printed one."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from debtbook.exhibits.results import Results, Row
from debtbook.exhibits.verdicts import Verdict

SLIP, VINTAGE, READING, NOISE, UNEXPLAINED = "slip", "vintage", "reading", "noise", "unexplained"
MEANINGS = {
    SLIP: "the print contradicts itself",
    VINTAGE: "it matches on closer data",
    READING: "it matches in the reconstruction",
    NOISE: "it is within simulation error",
    UNEXPLAINED: "we have not found the cause",
}

Place = tuple[str, str, str]


def place(row: Row) -> Place:
    return row["exhibit"], row["row"], row["column"]


def is_match(row: Row) -> bool:
    return row["verdict"] in (Verdict.EXACT, Verdict.CLOSE)


def is_gap(row: Row) -> bool:
    """Whether a number was computed in a replication, and is neither exact nor close."""
    missed = row["verdict"] in (Verdict.SAME_CONCLUSION, Verdict.DIFFERS)
    return missed and row["comparison"] == "replication"


def with_causes(
    rows: Sequence[Row],
    slips: Collection[Place],
    closer: Results | None,
    reconstructions: Iterable[Results | None] = (),
) -> list[Row]:
    """The rows, each gap with the first cause that applies. ``closer`` ran on closer data."""
    on_closer_data = _matches([closer])
    in_reconstruction = _matches(reconstructions)

    def cause(row: Row) -> str:
        if not is_gap(row):
            return ""
        found = {SLIP: slips, VINTAGE: on_closer_data, READING: in_reconstruction}
        fallback = NOISE if row["cause"] == NOISE else UNEXPLAINED
        return next((name for name, places in found.items() if place(row) in places), fallback)

    return [row | {"cause": cause(row)} for row in rows]


def _matches(runs: Iterable[Results | None]) -> set[Place]:
    return {place(row) for run in runs if run for row in run.cells if is_match(row)}


def count_causes(rows: Iterable[Row]) -> dict[str, int]:
    """How many gaps have each cause. A results file of format 1 names none."""
    counts = Counter(row.get("cause") or UNEXPLAINED for row in rows if is_gap(row))
    return {cause: counts[cause] for cause in MEANINGS}
