"""Headings, titles and names of files: over several rows, with units, or in place of a code."""

import io
import zipfile

import openpyxl
import pytest
from pandas.testing import assert_frame_equal

from debtbook.data import load
from debtbook.data.files.statements import clash
from debtbook.data.series import declared
from debtbook.errors import DebtbookError
from debtbook.papers.liabilities import accounts
from debtbook.paths import data_root
from tests.books import edit

CHAPTERS = sorted(path.stem for path in data_root().glob("*.csv"))


def lines(debt, stub=str, scale=1):
    return "".join(
        f"{stub(p)},{','.join(str(x * scale) for x in row)}\n" for p, row in debt.iterrows()
    )


def panel(debt, heading):
    return debt.stack().rename_axis(["period", "country"]).rename(heading).to_csv()


def once(period, between=","):
    return (period[:4] + between if period.endswith("1") else between.strip()) + period[4:]


def across(debt):
    years = ",".join(p[:4] if p.endswith("1") else "" for p in debt.index)
    return f",{years}\n" + debt.rename(index=lambda p: p[4:]).T.rename_axis("country").to_csv()


LAYOUTS = {
    "year once": lambda d: "Year,Quarter,AT,DE,GR\n" + lines(d, once),
    "year once, quarters unheaded": lambda d: "Year,,AT,DE,GR\n" + lines(d, once),
    "year once, in one column": lambda d: "period,AT,DE,GR\n" + lines(d, lambda p: once(p, " ")),
    "year once, two rows": lambda d: "Year,Quarter,debt,,\n,,AT,DE,GR\n" + lines(d, once),
    "years above quarters": across,
    "countries below series": lambda d: "period,debt,,\n,AT,DE,GR\n" + lines(d),
    "units below countries": lambda d: "period,AT,DE,GR\nUnit,% GDP,% GDP,% GDP\n" + lines(d),
    "units above countries": lambda d: ",% of GDP,% of GDP,% of GDP\nperiod,AT,DE,GR\n" + lines(d),
    "AT (% of GDP)": lambda d: d.add_suffix(" (% of GDP)").to_csv(),
    "debt_to_gdp": lambda d: panel(d, "debt_to_gdp"),
    "debt/GDP": lambda d: panel(d, "Debt/GDP ratio"),
    "the title's words": lambda d: panel(d, "Government debt, % of GDP"),
    "debt_gdp_AT": lambda d: d.add_prefix("debt_gdp_").to_csv(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_that_people_make(read, debt, table, layout):
    data = read(LAYOUTS[layout](debt), "debt.csv")
    assert_frame_equal(data.table, table)
    assert data.notes == ()


@pytest.mark.parametrize(
    "header", [",debt,,,cash,,\nperiod,{0},{0}", "period,debt,,,cash,,\n,{0},{0}"]
)
def test_a_series_written_once_stands_over_its_countries(read, debt, table, header):
    both = debt.join(2 * debt.add_suffix("2"))
    assert_frame_equal(read(header.format("AT,DE,GR") + "\n" + lines(both)).table, table)


@pytest.mark.parametrize(("style", "scale"), [("0.0%", 0.01), ('0.0"%"', 1), (r"0.0\%", 1)])
def test_a_workbooks_percentages_are_read_as_they_show(read, debt, table, style, scale):
    book = openpyxl.Workbook()
    book.active.append(["period", *debt])
    for period, row in debt.iterrows():
        book.active.append([period, *(row * scale).round(6)])
        for cell in book.active[book.active.max_row][1:]:
            cell.number_format = style
    book.save(content := io.BytesIO())
    assert_frame_equal(read(content.getvalue(), "debt.xlsx").table, table, check_exact=True)


@pytest.mark.parametrize(
    "heading",
    ["debt (EUR bn)", "debt [€m]", "debt (% of GNI)", "debt (log)", "debt (index, 2010=100)"],
)
def test_a_heading_with_another_unit_is_refused(refusal, debt, heading):
    assert f"{heading!r} states another unit" in refusal(panel(debt, heading))


def test_so_is_a_row_or_a_column_of_units(refusal, debt, table):
    rows = "period,AT,DE,GR\n,EUR bn,EUR bn,EUR bn\n" + lines(debt)
    assert "'EUR bn' states" in refusal(rows, "debt.csv")
    assert "'MIO_EUR' states" in refusal(table.assign(unit="MIO_EUR").to_csv(index=False))


def test_of_two_units_the_declared_one_is_read(read, debt, table):
    both = debt.stack().rename_axis(["period", "country"]).to_frame("debt (% of GDP)")
    data = read(both.assign(**{"debt (EUR bn)": 99.5}).to_csv())
    assert_frame_equal(data.table, table)
    assert "'debt (EUR bn)' states another unit" in data.notes[0]


def test_a_title_with_another_unit_is_a_warning(read, debt):
    notes = read("Billions of euros\n\n" + debt.to_csv(), "debt.csv").notes
    assert "'Billions of euros' states another unit" in notes[0]


@pytest.mark.parametrize(
    ("chapter", "name", "text", "grave"),
    [
        ("growth", "real_gdp", "real_gdp (current prices)", True),
        ("growth", "real_gdp", "real_gdp (per capita)", True),
        ("growth", "real_gdp", "real_gdp (% change)", True),
        ("growth", "real_gdp", "real_gdp (index, 2015 = 100)", None),
        ("growth", "gdp", "GDP (constant 2015 prices)", True),
        ("growth", "gdp", "GDP (current US$)", False),
        ("growth", "gdp", "GDP (EUR bn)", None),
        ("growth", "population", "population (millions)", False),
        ("growth", "debt", "Debt in the euro area", None),
        ("liabilities", "pcnd", "pcnd (chained 2017 dollars)", True),
        ("liabilities", "gdpc1", "gdpc1 (billions of 2017 dollars)", None),
        ("liabilities", "bopbca", "bopbca (annual rate)", False),
        ("enlargement", "dollar_rate", "dollar_rate (dollars per euro)", True),
    ],
)
def test_what_contradicts_a_unit(chapter, name, text, grave):
    found = clash(text, declared(chapter).series[name])
    assert (found and found.grave) == grave


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_no_series_contradicts_its_own_words(chapter):
    for series in declared(chapter).series.values():
        for text in series.name, series.title, series.unit:
            assert clash(text, series) is None, text


@pytest.mark.parametrize(
    ("name", "header", "country"),
    [
        ("debt_DE.csv", "period,value", "DE"),
        ("Poland debt.csv", "period,value", "PL"),
        ("Poland.csv", "DATE,debt", "PL"),
        ("debt_IT.csv", "observation_date,XYZDEBTITQ", "IT"),
        ("debt_IT.csv", "DATE,XYZDEBTITQ", "IT"),
    ],
)
def test_a_files_name_gives_the_country(read, debt, name, header, country):
    data = read(f"{header}\n{lines(debt[['DE']])}", name)
    assert data.wide("debt").to_dict("list") == {country: debt["DE"].tolist()}
    assert ("'XYZDEBTITQ', a code that the book" in " ".join(data.notes)) == ("XYZ" in header)


@pytest.mark.parametrize(("name", "country"), [("prices_FR", "FR"), ("prices_sa", "US")])
def test_another_countrys_file_is_not_taken_for_the_only_one(book, tmp_path, name, country):
    (tmp_path / f"{name}.csv").write_text("period,value\n2000-01,100\n2000-02,101\n2000-03,102\n")
    assert load("toy", update=tmp_path / f"{name}.csv").wide("prices").columns.tolist() == [country]


def test_a_files_name_cannot_choose_between_two_unlisted_codes(refusal, debt):
    text = debt.rename_axis("observation_date").set_axis(["AAA1", "BBB1", "CCC1"], axis=1).to_csv()
    assert "It holds 'AAA1', 'BBB1', 'CCC1'" in refusal(text, "debt_IT.csv")


def test_the_ecb_omits_the_empty_cells_that_end_a_row(read, debt):
    keys = ",".join(f"Debt (GFS.Q.N.{code}.W0.GD.XDC_R_B1GQ._T)" for code in debt)
    rows = lines(debt, "2000-03-31,{}".format).replace(",98.75\n", "\n")
    assert read(f"DATE,TIME PERIOD,{keys}\n{rows}").wide("debt").count().tolist() == [28, 28, 27]


@pytest.mark.parametrize(
    ("chapter", "text", "row"),
    [
        (
            "contagion",
            "DATE,TIME PERIOD,Debt (GFS.Q.N.AT.W0.S13.S1.C.L.LE.GD.T._Z.XDC_R_B1GQ_CY._T)\n"
            "2020-03-31,2020Q1,71.5\n",
            "debt,AT,2020Q1,71.5",
        ),
        (
            "enlargement",
            "KEY,FREQ,CURRENCY,CURRENCY_DENOM,EXR_TYPE,EXR_SUFFIX,TIME_PERIOD,OBS_VALUE\n"
            "EXR.M.PLN.EUR.SP00.E,M,PLN,EUR,SP00,E,2020-01,4.25\n",
            "euro_rate,PL,2020-01,4.25",
        ),
        (
            "growth",
            "ISO\tSubject Descriptor\tUnits\t2019\t2020\n"
            "AUT\tGeneral government gross debt\tPercent of GDP\t70.25\t80.25\n",
            "debt,AT,2020,80.25",
        ),
    ],
)
def test_the_chapters_know_the_providers_codes(tmp_path, chapter, text, row):
    (tmp_path / "data.csv").write_text(text)
    assert row in load(chapter, update=tmp_path).to_csv().splitlines()


@pytest.mark.parametrize("packing", ["alone", "folder", "zip"])
def test_a_weo_report_is_read_without_its_estimates(book, tmp_path, packing):
    edit(book / "series" / "toy.toml", '"1.0.0.0.UVGD"', '"NGDP"')
    path = tmp_path / "new" / "WEO_Data.xls"
    path.parent.mkdir()
    path.write_text(
        "ISO\tCountry\tSubject Descriptor\tUnits\tScale\t2005\t2006\t2007\tEstimates Start After\n"
        "AUT\tAustria\tGross domestic product, current prices\tNational currency\tBillions\t"
        "1,250.5\t1,260.5\t1,270.5\t2006\n"
        "AUT\tAustria\tGross domestic product, current prices\tU.S. dollars\tBillions\t"
        "300.5\t310.5\t320.5\t2006\n\nInternational Monetary Fund\n",
        encoding="utf-16-le",
    )
    with zipfile.ZipFile(tmp_path / "new.zip", "w") as archive:
        archive.write(path, path.name)
    given = {"alone": path, "folder": path.parent, "zip": tmp_path / "new.zip"}[packing]
    assert load("toy", update=given).wide("gdp")["AT"].tolist() == [1250.5, 1260.5]


@pytest.mark.parametrize("flags", [True, False])
def test_eurostats_old_layout_for_quarterly_debt(tmp_path, debt, table, flags):
    rows = table.rename(columns={"period": "TIME", "value": "Value"}).assign(
        GEO=table["country"].map(
            {
                "AT": "Austria",
                "DE": "Germany (until 1990 former territory of the FRG)",
                "GR": "Greece",
            }
        ),
        INDIC_NA="Government consolidated gross debt",
    )
    percent = "Percentage of gross domestic product (GDP)"
    header = ["TIME", "GEO", "UNIT", "SECTOR", "INDIC_NA", "Value"] + ["Flag and Footnotes"] * flags
    text = ",".join(header) + "\n"
    for unit, sector, factor in (
        ("Million euro", "General government", 4000),
        (percent, "Central government", 0.9),
        (percent, "General government", 1),
    ):
        part = rows.assign(UNIT=unit, SECTOR=sector, Value=rows["Value"] * factor)
        text += part.reindex(columns=header).to_csv(index=False, header=False)
    (tmp_path / "gov_q_ggdebt_1_Data.csv").write_text(text)
    assert_frame_equal(load("contagion", tmp_path / "gov_q_ggdebt_1_Data.csv").table, table)


@pytest.mark.parametrize(("name", "factor"), [("gdpc1", 1), ("gdpc1", 1.073), ("pcectpi", 0.94)])
def test_us_accounts_that_do_not_add_up_are_warned_of(name, factor):
    data = load("liabilities")
    data.table.loc[data.table["series"] == name, "value"] *= factor
    said = accounts.mixed_bases(data, accounts.read(data).own_base)
    assert ("different base years" in said) == (factor != 1)


@pytest.mark.parametrize(
    ("chapter", "file", "name", "country", "last"),
    [
        ("liabilities", "GDPC1.xlsx", "gdpc1", "US", "2025Q2"),
        ("liabilities", "fred_GDPC1_2026.csv", "gdpc1", "US", "2025Q4"),
        ("liabilities", "fred_POP_2024.csv", "pop", "US", "2023-12"),
        ("growth", "AMECO18.CSV", "debt", "LU", "2025"),
        ("growth", "ecb_gfs_debt_annual.csv", "debt", "DE", "2024"),
        ("enlargement", "ECB Data Portal_20260706200507.csv", "long_rate", "SK", "2026-05"),
        ("enlargement", "estat_irt_lt_mcby_m.tsv", "long_rate", "PL", "2025-10"),
    ],
)
def test_real_downloads_update_a_chapter(formats, chapter, file, name, country, last):
    data = load(chapter, update=formats / file)
    assert str(data.wide(name)[country].last_valid_index()) == last


@pytest.mark.parametrize(
    ("file", "held"),
    [
        ("WEO_Data-eib.xls", r"'Gross domestic product, current prices \(U.S. dollars\)'"),
        ("World_Bank_Data.csv", r"'GDP \(current US\$\) \(NY.GDP.MKTP.CD\)'"),
        ("une_rt_a__custom_14324113_page_spreadsheet.xlsx", "'Unemployment by sex and age"),
        ("ecb_gfs_debt_annual.csv", r"'Government debt \(consolidated\), percent of GDP"),
    ],
)
def test_a_real_download_of_no_use_is_described(formats, file, held):
    with pytest.raises(DebtbookError, match=f"It holds {held}"):
        load("liabilities", update=formats / file)
