"""The names and small helpers that all the chapter's workings share."""

from collections.abc import Iterable
from functools import cache

import pandas as pd

from debtbook.data.countries import country_name
from debtbook.exhibits.paper import Paper, read_paper
from debtbook.lesson import Lesson

from .. import places

LEVEL = 0.05
PAPER_END = pd.Period("2003-12")
NEW_MEMBERS = ["CY", "CZ", "EE", "HU", "LV", "LT", "MT", "PL", "SK", "SI"]
COUNTRIES = [*NEW_MEMBERS, "FR", "DE"]
# As the paper's tables name them.
NAMES = {code: country_name(code) for code in COUNTRIES}
NAMES |= {"CZ": "Czech Republic", "SK": "Slovak Republic"}
MODELS = {
    "0": "none",
    "1*": "restricted constant",
    "1": "constant",
    "2*": "restricted trend",
    "2": "trend",
}
MODEL_OF = {case: model for model, case in MODELS.items()}
LONGEST_LAG = {"M": 12, "Q": 4, "Y": 2}


@cache
def paper() -> Paper:
    return read_paper("enlargement")


def printed(table: int, field: str = "value") -> pd.DataFrame:
    return paper().tables[f"table-{table}"].frame(field)


def first_printed_trace(system: str) -> float:
    return float(printed(2)[system].dropna().iloc[0])


def title(system: str) -> str:
    return paper().tables["table-2"].labels[system]


def in_text(system: str) -> str:
    return title(system)[0].lower() + title(system)[1:]


def named(codes: Iterable[str]) -> str:
    return places.named(codes, NAMES.__getitem__)


def frequency(values: pd.Series | pd.DataFrame) -> str:
    return str(values.index.freqstr[0])


def longest_lag(values: pd.Series | pd.DataFrame) -> int:
    """A year of lags, or two of annual data."""
    return LONGEST_LAG[frequency(values)]


def from_archive(page: Lesson, name: str, ours: pd.DataFrame | None) -> pd.DataFrame | None:
    """Keep a frame of estimates, and return the archive's if this run may be set beside it."""
    if ours is not None:
        page.keep(name, ours.reset_index())
    record = page.recorded(name) if page.run.replication else None
    return None if record is None else record.set_index(record.columns[0])
