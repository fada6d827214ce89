"""The chapters of the European Commission's AMECO database."""

from collections.abc import Collection
from pathlib import Path

import pandas as pd

from debtbook.data.countries import find_alpha2
from debtbook.data.formats.rows import observed_rows


def read_ameco(path: Path, *, codes: Collection[str] | None = None) -> pd.DataFrame:
    """The observations in a chapter's TXT or CSV file, gzipped or not.

    The columns are ``code`` (such as ``1.0.319.0.UDGGL``), ``country``, ``period`` (text) and
    ``value``. Areas that are no countries keep AMECO's code, as West Germany does ``D_W``.
    Forecast years are kept, since the file does not mark them. Naming ``codes`` is much faster.
    """
    _, found = observed_rows(
        path, lambda _, key: codes is None or key[0].partition(".")[2] in codes
    )
    rows = []
    for key, observations in found:
        area, _, code = key[0].partition(".")
        country = find_alpha2(area) or area
        rows += [(code, country, year, value) for year, value in observations]
    table = pd.DataFrame(rows, columns=["code", "country", "period", "value"])
    # A series that belongs to two sub-chapters is listed in both.
    return table.drop_duplicates(ignore_index=True)
