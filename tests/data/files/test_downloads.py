"""Providers' own downloads: made-up ones in their layouts, and real ones where they are at hand."""

import io
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from pandas.testing import assert_frame_equal

from debtbook.data import load
from debtbook.data.files.reading import read_files
from debtbook.data.formats.ameco import read_ameco
from debtbook.data.formats.eurostat import read_eurostat_tsv
from debtbook.data.series import Declaration, Series, declared

GEO = {"AT": "AT", "DE": "DE", "GR": "EL"}
LABELS = {"AT": "Austria", "DE": "Germany", "GR": "Greece"}
PERCENT = "Percentage of gross domestic product (GDP)"


def tsv(debt):
    lines = ["freq,na_item,sector,unit,geo\\TIME_PERIOD\t" + " \t".join(debt.index) + "\t1999 "]
    for key, factor in ("S13,PC_GDP", 1), ("S1311,PC_GDP", 0.9), ("S13,MIO_EUR", 4000):
        for code, geo in [*GEO.items(), ("DE", "EA20")]:
            cells = "\t".join(f"{x * factor} p" for x in debt[code])
            lines.append(f"Q,GD,{key},{geo}\t{cells}\t50 ")
    return "\r\n".join(lines)


def sdmx(debt, label=lambda code, text: code):
    lines = ["DATAFLOW,LAST UPDATE,freq,na_item,sector,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG"]
    item = label("GD", "Government consolidated gross debt")
    for unit, factor in (label("PC_GDP", PERCENT), 1), (label("MIO_EUR", "Million euro"), 4000):
        key = f"Q,{item},{label('S13', 'General government')},{unit}"
        lines += [
            f"ESTAT:GOV_10Q_GGDEBT(1.0),21/07/07 11:00:00,{key},{label(GEO[code], LABELS[code])},"
            f"{period.replace('Q', '-Q')},{value * factor},"
            for (period, code), value in debt.stack().items()
        ]
    return "\n".join(lines)


def browser(debt):
    book = openpyxl.Workbook()
    book.active.title = "Summary"
    for name, unit, factor in ("Sheet 1", "Million euro", 4000), ("Sheet 2", PERCENT, 1):
        rows = [
            ["Data extracted on 21/07/2007 10:00:00 from [ESTAT]"],
            ["Dataset: ", "Quarterly government debt [gov_10q_ggdebt__custom_1]"],
            ["Last updated: ", "20/07/2007 11:00"],
            [],
            ["National accounts indicator (ESA 2010)", None, "Government consolidated gross debt"],
            ["Sector", None, "General government"],
            ["Unit of measure", None, unit],
            [],
            ["TIME", *(cell for period in debt.index for cell in (period, ""))],
            ["GEO (Labels)"],
            *([LABELS[c], *(cell for x in debt[c] for cell in (x * factor, "be"))] for c in debt),
            [],
            ["Special value"],
            [":", "not available"],
        ]
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ecb(debt):
    wide = debt.assign(U2=70.5).rename(columns="Debt (GFS.Q.N.{}.W0.GD.XDC_R_B1GQ._T)".format)
    wide.insert(0, "TIME PERIOD", debt.index)
    return wide.set_axis(["2000-03-31"] * len(debt)).rename_axis("DATE").to_csv()


DOWNLOADS = {
    "TSV": tsv,
    "SDMX-CSV": sdmx,
    "SDMX-CSV with labels": lambda debt: sdmx(debt, lambda code, text: text),
    "SDMX-CSV with both": lambda debt: sdmx(debt, "{}:{}".format),
    "SDMX-CSV of a default view": lambda debt: sdmx(debt).replace("(1.0)", "$DEFAULTVIEW(1.0)"),
    "browser workbook": browser,
    "ECB": ecb,
}


@pytest.mark.parametrize("kind", DOWNLOADS)
def test_only_the_declared_unit_and_sector_are_read(read, debt, table, kind):
    assert_frame_equal(read(DOWNLOADS[kind](debt), "renamed").table, table)


def test_another_dataset_with_the_same_codes_is_not_read(refusal, debt):
    assert "missing the series debt" in refusal(sdmx(debt).replace("10Q_GGDEBT", "10Q_GGFA"))


def test_an_aggregate_is_not_taken_for_a_series_only_country(book, read, debt):
    path = book / "series" / "toy.toml"
    path.write_text(path.read_text().replace('["AT", "DE", "GR"]', '["DE"]'))
    titles = f"From [ESTAT]\nDebt [gov_10q_ggdebt]\nGD\nS13\n{PERCENT}\n\n"
    data = read(titles + debt[["DE"]].assign(EA20=70).to_csv())
    assert data.wide("debt")["DE"].tolist() == debt["DE"].tolist()


@pytest.mark.parametrize("header", ["observation_date,CPIAUCSL", "DATE,CPIAUCSL_20070715"])
def test_fred(book, debt, tmp_path, header):
    debt.to_csv(tmp_path / "debt.csv")
    (tmp_path / "fredgraph.csv").write_text(
        f"{header}\n2000-01-01,.\n2000-02-01,170.125\n2000-03-01,171.000\n2000-04-01,\n"
    )
    prices = load("toy", tmp_path).wide("prices")["US"]
    assert prices.rename(index=str).to_dict() == {"2000-02": 170.125, "2000-03": 171}


@pytest.mark.parametrize("delimiter", ";,")
def test_ameco(book, debt, tmp_path, delimiter):
    text = (
        "CODE;COUNTRY;SUB-CHAPTER;TITLE;UNIT;1990;1991;2199;\n"
        "DEU.1.0.0.0.UVGD;Germany;01 Product;GDP ;Mrd é;NA;100.125;900   \n"
        "DEU.1.0.99.0.UVGD;Germany;01 Product;GDP ;Mrd;NA;7;7\n"
        "D_W.1.0.0.0.UVGD;West Germany;01 Product;GDP ;Mrd;80;90;NA\n"
    )
    debt.to_csv(tmp_path / "debt.csv")
    with zipfile.ZipFile(tmp_path / "ameco0.zip", "w") as archive:
        archive.writestr("AMECO6.TXT", text.replace(";", delimiter).encode("latin-1"))
    data = load("toy", tmp_path)
    assert data.wide("gdp").rename(index=str).to_dict() == {"DE": {"1990": 80, "1991": 100.125}}
    assert all(words in " ".join(data.notes) for words in ("forecasts", "West Germany"))


def test_a_whole_ameco_release_loses_its_forecasts_and_joins_the_germanies(book, debt, tmp_path):
    path = book / "series" / "toy.toml"
    path.write_text(path.read_text().replace('"billions"', '"billions of national currency"'))
    debt.to_csv(tmp_path / "debt.csv")
    (tmp_path / "AMECO6.TXT").write_text(
        "CODE;COUNTRY;SUB-CHAPTER;TITLE;UNIT;1960;1961;1962;1963;1964;\n"
        "DEU.1.0.0.0.UVGD;Germany;01 Product;GDP ;Mrd;NA;150;160;170;180\n"
        "D_W.1.0.0.0.UVGD;West Germany;01 Product;GDP ;Mrd;80;100;NA;NA;NA\n"
    )
    data = load("toy", tmp_path)
    assert data.wide("gdp")["DE"].tolist() == [120, 150, 160]
    assert data.joins[["period", "gap", "method"]].to_numpy().tolist() == [["1961", 50, "ratio"]]
    assert "AMECO's years after 1962 are left out" in data.notes[0]


def germany(path, alias, frequency):
    series = Series("x", "X", "any", frequency, ("DE",), aliases=(alias,))
    observations = read_files(path, Declaration("any", ("DE",), None, {"x": series}))[0]
    return {str(period): x.value for period, x in observations.of("x")["DE"].values.items()}


@pytest.mark.parametrize(
    ("file", "alias", "frequency", "first", "last"),
    [
        ("ecb_gfs_debt_annual.csv", "GFS.GD.XDC_R_B1GQ", "Y", "1995", "2024"),
        ("gov_dd_edpt1_1_Data.csv", "gov_dd_edpt1.B9.S13.PC_GDP", "Y", "1995", "2011"),
        ("sdg_08_10_linear.csv", "sdg_08_10.CLV10_EUR_HAB", "Y", "2000", "2022"),
        ("une_rt_a__custom_14324113_page_spreadsheet.xlsx", "une_rt_a", "Y", "2009", "2023"),
    ],
)
def test_real_downloads(formats, file, alias, frequency, first, last):
    assert sorted(germany(formats / file, alias, frequency)) == [
        str(year) for year in range(int(first), int(last) + 1)
    ]


def test_real_downloads_agree_with_the_recipes_readers(formats):
    def expected(rows):
        return rows[rows["country"] == "DE"].set_index("period")["value"].to_dict()

    path = formats / "teina200.tsv"
    assert germany(path, "teina200.PC_GDP", "Y") == expected(read_eurostat_tsv(path, unit="PC_GDP"))
    path = formats / "estat_teimf050.tsv"
    assert germany(path, "MCBY", "M") == expected(read_eurostat_tsv(path))
    path, code = formats / "AMECO18.CSV", "1.0.319.0.UDGGL"
    found = germany(path, code, "Y")
    assert (min(found), max(found)) == ("1970", "2025")  # West Germany first; no 2026 or 2027
    united = {year: value for year, value in found.items() if year >= "1991"}
    assert united.items() <= expected(read_ameco(path, codes=[code])).items()


@pytest.mark.parametrize(
    ("chapter", "file", "name"),
    [
        ("enlargement", "WS_LONG_CPI_csv_col.csv", "cpi"),
        ("enlargement", "estat_irt_lt_mcby_m.tsv", "long_rate"),
        ("enlargement", "wdi_population.csv", "population"),
        ("growth", "AMECO18.TXT.gz", "debt"),
    ],
)
def test_the_archives_files_give_what_the_recipes_make_of_them(mirror, chapter, file, name):
    declaration = declared(chapter)
    declaration = replace(declaration, series={name: declaration.series[name]})
    table = read_files(mirror / file, declaration)[0].table()
    made = load(chapter, "archive").table.query("series == @name")
    if name == "cpi":  # the others' prices are the IMF's
        made = made[made["country"].isin(["CY", "MT", "FR", "DE"])]
    assert len(made.merge(table)) == len(made) > 100
