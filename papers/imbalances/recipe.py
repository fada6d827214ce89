"""The archive's files for the imbalances chapter. Units change here; no gap is interpolated."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from debtbook.data.dataset import tidy

from . import recipe_annual as annual
from . import recipe_short as short
from . import recipe_trade as trade

FILES = (
    "AMECO6.TXT.gz",
    "AMECO7.TXT.gz",
    "AMECO10.TXT.gz",
    "EWN-dataset_12-2022.xlsx",
    "EWN19702011.xlsx",
    "bis_eer_narrow.xlsx",
    "cow_trade_ndy.rda",
    "ewnII_1970_2004.dta",
    "fed_h10_monthly_fx.csv",
    "imf_bop_current_account_quarterly_usd.csv",
    "oecd_eo108_quarterly.rda",
    "oecd_qna_2015_gdp_exports_imports.csv",
    "tradhist_subset.csv",
)


def from_archive(files: Mapping[str, Path]) -> pd.DataFrame:
    """Annual, quarterly and monthly observations of the paper's fourteen countries."""
    wealth = tidy(annual.newest_wealth(files["EWN-dataset_12-2022.xlsx"], files["AMECO10.TXT.gz"]))
    sterling = wealth.query("series == 'exchange_rate' and country == 'GB'")
    pounds = sterling["value"].set_axis(sterling["period"].astype(int))
    return tidy(
        [
            wealth,
            annual.wealth_2011(files["EWN19702011.xlsx"]),
            annual.wealth_2004(files["ewnII_1970_2004.dta"]),
            *annual.national_accounts(files["AMECO10.TXT.gz"], files["AMECO6.TXT.gz"]),
            annual.labour_cost_rates(files["AMECO7.TXT.gz"]),
            *trade.shares(files["tradhist_subset.csv"], files["cow_trade_ndy.rda"], pounds),
            *short.national_accounts(
                files["oecd_eo108_quarterly.rda"], files["oecd_qna_2015_gdp_exports_imports.csv"]
            ),
            short.current_account(files["imf_bop_current_account_quarterly_usd.csv"]),
            short.exchange_rates(files["fed_h10_monthly_fx.csv"]),
            short.effective_rates(files["bis_eer_narrow.xlsx"]),
        ]
    )
