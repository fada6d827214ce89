"""``python -m evidence [STUDY ...]`` runs the studies and records them for the book's page.

A study is a family of estimators, or a chapter's sound methods.
"""

import argparse
import sys
from dataclasses import asdict

import joblib
import pandas as pd

from debtbook.exhibits.results import recorded_folder, write_whole
from evidence import reference, sound
from evidence.studies import REPLICATIONS, SEED, families, study

Rows = list[dict[str, object]]


def run_study(family: str) -> tuple[Rows, Rows]:
    """A family's agreements and rates, as rows of the recorded files."""
    module = study(family)
    agreements: Rows = [
        {"family": family, "estimator": found.estimator, "peer": found.peer, "case": found.case}
        | {"gap": f"{found.gap:.1e}", "tolerance": found.tolerance}
        for found in module.agreements()
    ]
    rates: Rows = [
        {"family": family} | asdict(found) | {"rate": round(found.rate, 4)}
        for found in module.rates(REPLICATIONS, SEED)
    ]
    print(f"{family}: {len(agreements)} agreements, {len(rates)} rates", flush=True)
    return agreements, rates


def record(kind: str, rows: Rows, replaced: list[str]) -> None:
    path = recorded_folder("evidence") / f"{kind}.csv"
    old = (
        pd.read_csv(path, dtype=str, keep_default_na=False).to_dict("records")
        if path.exists()
        else []
    )
    kept = [row for row in old if row["family"] in set(families()) - set(replaced)]
    table = pd.DataFrame(kept + rows).sort_values("family", kind="stable")
    write_whole(path, table.to_csv(index=False, lineterminator="\n"))


def record_trials(chapter: str) -> None:
    found = pd.DataFrame(map(asdict, sound.study(chapter).trials(sound.REPLICATIONS, SEED)))
    path = recorded_folder("evidence") / "sound" / f"{chapter}.csv"
    write_whole(path, found.round(4).to_csv(index=False, lineterminator="\n"))
    print(found[["question", "usual_error", "error", "power"]].to_string(index=False), flush=True)


def record_families(wanted: list[str]) -> None:
    results = joblib.Parallel(n_jobs=min(len(wanted), joblib.cpu_count()))(
        joblib.delayed(run_study)(family) for family in wanted
    )
    record("rates", [row for _, rates in results for row in rates], wanted)
    if reference.available():
        record("agreements", [row for agreements, _ in results for row in agreements], wanted)
    else:
        print(f"The recorded agreements are kept: some need the cases in ${reference.VARIABLE}.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m evidence", description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help="all, if none is named")
    known = [*families(), *sound.chapters()]
    wanted = parser.parse_args().studies or known
    if unknown := set(wanted) - set(known):
        sys.exit(f"There is no study {unknown.pop()!r}. Use {', '.join(known)}.")
    if chosen := [name for name in wanted if name in families()]:
        record_families(chosen)
    if chapters := [name for name in wanted if name not in chosen]:
        jobs = min(len(chapters), joblib.cpu_count())
        joblib.Parallel(n_jobs=jobs)(map(joblib.delayed(record_trials), chapters))


if __name__ == "__main__":
    main()
