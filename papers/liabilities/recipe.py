"""The archive: the national accounts as they stood in May 2003, and as they were revised."""

from collections.abc import Mapping
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from debtbook.data.dataset import from_wide, tidy

PAPER_VINTAGE = 2003
# Greene's table has total investment, which the real-time files lack, as of May 2002.
GREENE_VINTAGE = 2002
BASE_YEAR = "1996"

REAL_TIME = {
    "gdpc1": "philadelphia_routput.xlsx",
    "pcndgc96": "philadelphia_rconnd.xlsx",
    "pcesvc96": "philadelphia_rcons.xlsx",
    "pcdgcc96": "philadelphia_rcond.xlsx",
    "gcec1": "philadelphia_rg.xlsx",
    "business": "philadelphia_rinvbf.xlsx",
    "housing": "philadelphia_rinvresid.xlsx",
    "cbic1": "philadelphia_rinvchi.xlsx",
    "pcectpi": "philadelphia_pcon.xlsx",
}
INVESTMENT_PARTS = ["business", "housing", "cbic1"]
FILES = (*REAL_TIME.values(), "fedstl_2004-09.dat", "fedstl_2004-09.idx", "greene5_1.gdt")


def from_archive(files: Mapping[str, Path]) -> pd.DataFrame:
    """The paper's series, in chained 1996 dollars."""
    releases = _may_releases(files)
    accounts = _with_investment(releases[PAPER_VINTAGE], _chain_residual(releases, files))
    fred = _fred(files["fedstl_2004-09.idx"], files["fedstl_2004-09.dat"], {"bopbca", "pop"})
    series = {**dict(accounts.items()), **fred}
    return tidy(from_wide(str(name), values.to_frame("US")) for name, values in series.items())


def revisions(files: Mapping[str, Path]) -> pd.DataFrame:
    """The accounts of each May from the paper's on, as series named like ``2004 gdpc1``.

    Each series is scaled to the level that the paper's vintage gives it in 1996, so that a change
    of base year does not pass for a revision.
    """
    releases = _may_releases(files)
    residual = _chain_residual(releases, files)
    base = releases[PAPER_VINTAGE].loc[BASE_YEAR:BASE_YEAR].mean()
    parts = []
    for year, accounts in releases.items():
        if year >= PAPER_VINTAGE:
            scale = base / accounts.loc[BASE_YEAR:BASE_YEAR].mean()
            # A change in inventories can be near zero, so it follows business investment.
            scale["cbic1"] = scale["business"]
            for name, values in _with_investment(accounts * scale, residual).items():
                parts.append(from_wide(f"{year} {name}", values.to_frame("US")))
    return tidy(parts)


def _may_releases(files: Mapping[str, Path]) -> dict[int, pd.DataFrame]:
    """By year, the quarterly accounts in the vintage of the second quarter."""
    sheets = {name: pd.read_excel(files[file], index_col=0) for name, file in REAL_TIME.items()}
    quarters = pd.PeriodIndex(sheets["gdpc1"].index.str.replace(":", ""), freq="Q")
    releases = {}
    for year in range(GREENE_VINTAGE, quarters[-1].year + 1):
        columns = {
            name: sheet.filter(regex=f"{year % 100:02}Q2$").iloc[:, 0]
            for name, sheet in sheets.items()
        }
        releases[year] = pd.DataFrame(columns).set_axis(quarters).dropna()
    return releases


def _chain_residual(releases: Mapping[int, pd.DataFrame], files: Mapping[str, Path]) -> pd.Series:
    """Total investment less its three parts: chained dollars do not add up."""
    table = ElementTree.parse(files["greene5_1.gdt"]).getroot()
    column = [variable.get("name") for variable in table.iter("variable")].index("realinvs")
    values = [float(str(row.text).split()[column]) for row in table.iter("obs")]
    first = table.attrib["startobs"].replace(":", "Q")
    total = pd.Series(values, pd.period_range(first, periods=len(values), freq="Q"))
    return (total - releases[GREENE_VINTAGE][INVESTMENT_PARTS].sum(axis=1)).dropna()


def _with_investment(accounts: pd.DataFrame, residual: pd.Series) -> pd.DataFrame:
    """The residual is held at its last value, that of 2000Q4."""
    total = accounts[INVESTMENT_PARTS].sum(axis=1) + residual.reindex(accounts.index).ffill()
    return accounts.drop(columns=["business", "housing"]).assign(gpdic1=total.round(6))


def _fred(index: Path, data: Path, wanted: set[str]) -> dict[str, pd.Series]:
    """The index has two lines for each series; the values lie end to end, one on a line."""
    lines = index.read_text(encoding="latin-1").splitlines()[1:]
    values, offset, found = data.read_text(encoding="latin-1").split(), 0, {}
    for title, span in zip(lines[::2], lines[1::2], strict=True):
        name, (frequency, first, *_, count) = title.split()[0], span.split()
        stored, offset = values[offset : offset + int(count)], offset + int(count)
        if name in wanted:
            start = first.replace(".", "Q" if frequency == "Q" else "-")
            periods = pd.period_range(start, periods=len(stored), freq=frequency)
            found[name] = pd.Series(np.array(stored, dtype=float), periods)
    return found
