"""The recorded run of the studies that check the estimators; ``make evidence`` rewrites it."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd
from markupsafe import Markup

from debtbook.build import html
from debtbook.contents import chapter_names
from debtbook.exhibits.layout import letter
from debtbook.exhibits.results import recorded_folder

# A rate is flagged if it misses its nominal value by more than this, and by more than chance.
TOLERATED_GAP = 0.025
STANDARD_ERRORS = 3
# A method is sound if a 5% test or a 95% interval errs no more often than this.
MOST_ERROR = 0.10


@dataclass(frozen=True)
class Evidence:
    """Agreements with peers and simulated rates, each with the ``family`` of its estimator."""

    agreements: pd.DataFrame
    rates: pd.DataFrame
    tolerated_gap: float = TOLERATED_GAP
    standard_errors: int = STANDARD_ERRORS

    @property
    def families(self) -> list[str]:
        return list(dict.fromkeys([*self.agreements["family"], *self.rates["family"]]))

    @property
    def off_nominal(self) -> int:
        return sum(is_off_nominal(row) for row in self.rates.to_dict("records"))

    def tables(self, family: str) -> Markup:
        agreements = self.agreements[self.agreements["family"] == family]
        peers = agreements.groupby(["estimator", "peer"], sort=False).agg(
            cases=("case", "size"), gap=("gap", "max"), tolerance=("tolerance", "max")
        )
        rates = self.rates[self.rates["family"] == family].to_dict("records")
        notes = dict.fromkeys(row["note"] for row in rates if row["note"])
        return html.render(
            "evidence",
            family=family,
            peers=peers.reset_index().to_dict("records"),
            rates=[row | {"off": is_off_nominal(row)} for row in rates],
            notes={note: letter(at) for at, note in enumerate(notes)},
        )


def is_off_nominal(row: dict[Any, Any]) -> bool:
    noise = math.sqrt(row["nominal"] * (1 - row["nominal"]) / row["replications"])
    gap = abs(row["rate"] - row["nominal"])
    return row["measure"] != "power" and gap > max(TOLERATED_GAP, STANDARD_ERRORS * noise)


def evidence() -> Evidence:
    def read(kind: str) -> pd.DataFrame:
        return pd.read_csv(recorded_folder("evidence") / f"{kind}.csv", keep_default_na=False)

    return Evidence(read("agreements"), read("rates"))


def trials() -> list[dict[Any, Any]]:
    """The recorded simulations of each chapter's sound methods, in the order of the book."""
    paths = (recorded_folder("evidence") / "sound" / f"{name}.csv" for name in chapter_names())
    tables = [pd.read_csv(path, keep_default_na=False) for path in paths if path.is_file()]
    return [row for table in tables for row in table.to_dict("records")]


def advice() -> Markup:
    return html.render("advice", trials=trials(), most=MOST_ERROR, letter=letter)
