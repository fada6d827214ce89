"""Write data/liabilities.csv from the FRED database in Debian's gretl-data 2022c-1.

Usage: python scripts/extract_liabilities.py [FOLDER], where FOLDER holds fedstl.idx and fedstl.bin.
The database lacks BOPBCA, whose model-transcribed rows are kept as they are.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from debtbook.data.bundled import read_bundled
from debtbook.data.dataset import from_wide, tidy

DATA = Path(__file__).resolve().parents[1] / "data"
MISSING = -999
# The database carries the Census Bureau's projections of population past its own date.
LAST = "2022-09"


def read_database(folder: Path, wanted: set[str]) -> Iterator[tuple[str, pd.Series]]:
    """The index has two lines for each series; the values lie end to end as 32-bit floats."""
    lines = (folder / "fedstl.idx").read_text(encoding="latin-1").splitlines()[1:]
    values, offset = np.fromfile(folder / "fedstl.bin", dtype="<f4"), 0
    for title, span in zip(lines[::2], lines[1::2], strict=True):
        name, (frequency, first, *_, count) = title.split()[0].upper(), span.split()
        stored, offset = values[offset : offset + int(count)], offset + int(count)
        if name in wanted:
            start = first.replace(".", "Q" if frequency == "Q" else "-")
            periods = pd.period_range(start, periods=len(stored), freq=frequency)
            # The shortest decimal that gives the stored float is what FRED published.
            series = pd.Series([float(str(value)) for value in stored], periods)
            yield name, series[(series != MISSING) & (periods <= LAST)]


def main(folder: Path) -> None:
    held = read_bundled("liabilities")
    found = read_database(folder, set(held["series"].str.upper()) - {"BOPBCA"})
    parts = [from_wide(code.lower(), values.to_frame("US")) for code, values in found]
    table = tidy([*parts, held[held["series"] == "bopbca"]])
    table.to_csv(DATA / "liabilities.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/gretl/db"))
