"""The growth chapter's series from AMECO, the IMF and the World Bank."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from debtbook.data.countries import find_alpha2
from debtbook.data.dataset import from_wide, tidy
from debtbook.data.formats.ameco import read_ameco

COUNTRIES = ["AT", "BE", "DE", "ES", "FI", "FR", "GR", "IE", "IT", "LU", "NL", "PT"]
WEST_GERMANY = "D_W"
# The spring 2019 release does not mark its forecasts for 2019 and 2020.
LAST_OBSERVED = 2018
LAST_OLDER_BALANCE = 1994

AMECO = {
    "AMECO1.TXT.gz": {
        "population": "1.0.0.0.NPTD",
        "population_15_to_64": "1.0.0.0.NPAN",
        "population_over_64": "1.0.0.0.NPON",
        "unemployment": "1.0.0.0.ZUTN",
    },
    "AMECO3.TXT.gz": {
        "investment": "1.0.0.0.UIGT",
        "private_investment": "1.0.0.0.UIGP",
        "capital_formation": "1.0.0.0.UITT",
    },
    "AMECO6.TXT.gz": {
        "real_gdp": "1.1.0.0.OVGD",
        "gdp": "1.0.0.0.UVGD",
        "output_gap": "1.0.0.0.AVGDGP",
    },
    "AMECO9.TXT.gz": {"exports": "1.0.0.0.UXGS", "imports": "1.0.0.0.UMGS"},
    "AMECO13.TXT.gz": {
        "real_long_rate": "1.1.0.0.ILRV",
        "real_short_rate": "1.1.0.0.ISRV",
        "nominal_long_rate": "1.1.0.0.ILN",
        "nominal_short_rate": "1.1.0.0.ISN",
    },
    "AMECO16.TXT.gz": {"balance": "1.0.319.0.UBLG", "primary_balance": "1.0.319.0.UBLGI"},
    "AMECO18.TXT.gz": {"debt": "1.0.319.0.UDGGL"},
}
LEVELS = {"real_gdp", "gdp", "exports", "imports", *AMECO["AMECO3.TXT.gz"]}
DEBT_HISTORY = "HPDD_Fall2013.xlsx"
ENROLMENT = "se.sec.enrr_2018-08.csv"
# AMECO's balances start in 1995 for most countries. These editions, in ESA 95, go further back.
OUTLOOK_2009, OUTLOOK_2013 = "WEOOct2009all.xls", "WEO_Oct_13.xlsx"
FILES = (*AMECO, DEBT_HISTORY, ENROLMENT, OUTLOOK_2009, OUTLOOK_2013)


def from_archive(files: Mapping[str, Path]) -> pd.DataFrame:
    """The tidy table."""
    wides = {}
    for file, codes in AMECO.items():
        rows = read_ameco(files[file], codes=list(codes.values())).astype({"period": int})
        for name, code in codes.items():
            own = rows[rows["code"] == code]
            wide = own.pivot(index="period", columns="country", values="value")
            wides[name] = join_germanies(wide, rescale=name in LEVELS)
    for name, older in older_balances(files).items():
        wides[name] = wides[name].combine_first(older.loc[:LAST_OLDER_BALANCE])
    history = pd.read_excel(files[DEBT_HISTORY], sheet_name=1, index_col=0)
    wides["other_debt"] = _years_down(history)
    enrolment = pd.read_csv(files[ENROLMENT])
    wides["enrolment"] = _by_code(
        enrolment.pivot(index="Year", columns="Country Code", values="Value")
    )
    return tidy(
        from_wide(name, wide.sort_index().loc[1960:LAST_OBSERVED].reindex(columns=COUNTRIES))
        for name, wide in wides.items()
    )


def older_balances(files: Mapping[str, Path]) -> dict[str, pd.DataFrame]:
    """The budget balance and the primary balance of the World Economic Outlook."""
    # Despite its name, the file of 2009 is text.
    early = pd.read_csv(files[OUTLOOK_2009], sep="\t", encoding="latin-1", dtype=str)
    return {
        "balance": _subject(early, "GGB_NGDP"),
        "primary_balance": _subject(pd.read_excel(files[OUTLOOK_2013]), "GGXONLB_NGDP"),
    }


def _subject(outlook: pd.DataFrame, code: str) -> pd.DataFrame:
    return _years_down(outlook[outlook["WEO Subject Code"] == code].set_index("ISO"))


def _years_down(by_country: pd.DataFrame) -> pd.DataFrame:
    years = [label for label in by_country.columns if str(label).isdigit()]
    return _by_code(by_country[years].T.rename(index=int))


def join_germanies(wide: pd.DataFrame, *, rescale: bool) -> pd.DataFrame:
    """Carry Germany back with West Germany's ratios, or with its growth rates if ``rescale``."""
    if WEST_GERMANY not in wide:
        return wide
    west = wide[WEST_GERMANY]
    if rescale:
        west = west * (wide["DE"] / west).dropna().iloc[0]
    return wide.assign(DE=wide["DE"].fillna(west))


def _by_code(wide: pd.DataFrame) -> pd.DataFrame:
    codes = {label: find_alpha2(str(label)) for label in wide.columns}
    kept = [label for label, code in codes.items() if code in COUNTRIES]
    return wide[kept].rename(columns=codes).apply(pd.to_numeric, errors="coerce")
