"""The enlargement chapter's archive: prices, yields, real GDP and the official ECU rate."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import rdata

from debtbook.data.bundled import read_bundled
from debtbook.data.countries import find_alpha2
from debtbook.data.dataset import from_wide, tidy
from debtbook.data.formats.eurostat import read_eurostat_tsv

FILES = (
    "ert_bil_eur_m.tsv",
    "ifs_cpi_cee.rds",
    "WS_LONG_CPI_csv_col.csv",
    "estat_irt_lt_mcby_m.tsv",
    "naq_eurostat_dat.rda",
    "wdi_population.csv",
)
COUNTRIES = ["CY", "CZ", "EE", "HU", "LV", "LT", "MT", "PL", "SK", "SI", "FR", "DE"]


def from_archive(files: Mapping[str, Path]) -> pd.DataFrame:
    """The bundled table, with Eurostat's dollars per ECU in place of the Polish cross rate."""
    table = tidy(
        [
            _dollars_per_ecu(files["ert_bil_eur_m.tsv"]),
            _prices(files["ifs_cpi_cee.rds"], files["WS_LONG_CPI_csv_col.csv"]),
            _long_rates(files["estat_irt_lt_mcby_m.tsv"]),
            _real_gdp(files["naq_eurostat_dat.rda"]),
            _population(files["wdi_population.csv"]),
        ]
    )
    table = pd.concat([table[table["period"] >= "1993"], read_bundled("enlargement")])
    return tidy([table.drop_duplicates(["series", "country", "period"], keep="first")])


def _dollars_per_ecu(path: Path) -> pd.DataFrame:
    rows = read_eurostat_tsv(path, statinfo="END", currency="USD")
    return rows[rows["period"] < "1999"].assign(series="euro_rate", country="US")


def _prices(imf: Path, bis: Path) -> pd.DataFrame:
    """The paper's source, the IMF, for the countries in our copy of it; the BIS for the rest."""
    first, second = _imf_prices(imf), _bis_prices(bis)
    return pd.concat([first, second[~second["country"].isin(first["country"])]])


def _imf_prices(path: Path) -> pd.DataFrame:
    table = rdata.read_rds(path, constructor_dict=_CONSTRUCTORS)
    months = pd.to_datetime(table["date"], unit="D").dt.to_period("M")
    codes = table["country"].map(find_alpha2)
    rows = table.assign(series="cpi", country=codes, period=months, value=table["cpi"])
    return rows[codes.isin(COUNTRIES)]


def _bis_prices(path: Path) -> pd.DataFrame:
    # The column headed "Time Period" holds each row's key; 628 is the index, not its growth.
    rows = pd.read_csv(path, index_col="Time Period", low_memory=False)
    indices = rows.loc[[f"M:{code}:628" for code in COUNTRIES]].filter(regex=r"^\d{4}-\d\d$")
    return from_wide("cpi", indices.set_axis(COUNTRIES).T)


def _long_rates(path: Path) -> pd.DataFrame:
    return read_eurostat_tsv(path, geo=COUNTRIES).assign(series="long_rate")


def _real_gdp(path: Path) -> pd.DataFrame:
    table = rdata.read_rda(path, constructor_dict=_CONSTRUCTORS)["naq_eurostat_dat"]
    rows = table[
        (table["unit"] == "CLV15_MNAC")
        & (table["na_item"] == "B1GQ")
        & table["geo"].isin(COUNTRIES)
    ]
    quarters = pd.to_datetime(rows["time"], unit="D").dt.to_period("Q")
    return rows.assign(
        series="real_gdp", country=rows["geo"], period=quarters, value=rows["values"]
    )


def _population(path: Path) -> pd.DataFrame:
    rows = pd.read_csv(path, skiprows=4, index_col="Country Code").filter(regex=r"^\d{4}$")
    return from_wide("population", rows.rename(index=find_alpha2).loc[COUNTRIES].T)


# R's dates are days since 1970 and a tibble is a data frame; saying so keeps rdata from warning.
_CONSTRUCTORS = {
    **rdata.conversion.DEFAULT_CLASS_MAP,
    "Date": lambda days, _: days,
    "tbl_df": rdata.conversion.dataframe_constructor,
}
