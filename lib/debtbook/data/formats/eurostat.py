"""Eurostat's bulk TSV files, old and current."""

from pathlib import Path

import pandas as pd

from debtbook.data.countries import find_alpha2
from debtbook.data.formats.rows import observed_rows


def read_eurostat_tsv(path: Path, **wanted: str | list[str]) -> pd.DataFrame:
    """The observations in a TSV file, without their flags.

    There is a column for each dimension, then ``country`` (if the table has ``geo``; aggregates
    keep Eurostat's code), ``period`` (a tidy label) and ``value``. Keywords select rows before
    they are parsed: ``statinfo="END", currency=["USD", "CZK"]``.
    """
    chosen = {name: [codes] if isinstance(codes, str) else codes for name, codes in wanted.items()}

    def is_wanted(names: list[str], key: list[str]) -> bool:
        return all(key[names.index(name)] in codes for name, codes in chosen.items())

    dimensions, found = observed_rows(path, is_wanted)
    rows = [
        (*key, label.replace("-Q", "Q").replace("M", "-"), value)
        for key, observations in found
        for label, value in observations
    ]
    table = pd.DataFrame(rows, columns=[*dimensions, "period", "value"])
    if "geo" in dimensions:
        countries = {geo: find_alpha2(geo) or geo for geo in table["geo"].unique()}
        table.insert(len(dimensions), "country", table["geo"].map(countries))
    return table
