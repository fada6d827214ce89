import gzip
import re
import zipfile

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.build import edition
from debtbook.data import load
from debtbook.errors import DebtbookError
from debtbook.exhibits.answers import RIGHT, WRONG
from debtbook.exhibits.results import recorded
from debtbook.papers.growth import recipe
from tests.chapters.pages import cell, shown, words

FEW = ["BE", "DE", "ES", "FR", "IT"]
OF_THE_PAPER = {"cliff", "readings", "ladder", "reconstruction", "checks", "granted", "causes"}


def assert_a_sound_rerun(page):
    assert set(page.results["comparison"]) == {"change"}
    assert OF_THE_PAPER.isdisjoint(shown(page))
    assert not re.search(
        r"paper's (interval|first threshold)|AMECO of 2019|modest one", words(page)
    )
    assert not re.search(r"from (\d+%) to \1", words(page))
    assert_the_solutions_pass(page)


def assert_the_solutions_pass(page):
    solutions = str([one.get("outputs") for one in page.cells if "solution" in one.metadata.tags])
    assert RIGHT in solutions
    assert WRONG not in solutions
    assert not page.warnings


def test_a_later_end_without_greece():
    countries = [code for code in reversed(recipe.COUNTRIES) if code != "GR"]
    page = edition("growth", quick=True, parameters={"countries": countries, "end": "2018"})
    threshold = cell(page, "table-1", "threshold", "static")

    assert f"The best candidate is {threshold:.1%}" in words(page)
    assert "Of the eleven countries" in words(page)
    assert "so our side repeats Table 1" in words(page)
    assert cell(page, "table-2", "threshold", "static") == threshold
    assert "of these two fits" in words(page)
    left_out = page.results.query("exhibit == 'text-countries'").set_index("row")["replicated"]
    assert list(left_out.index[left_out == ""]) == ["GR", "GR IE"]
    added = page.results.query("exhibit == 'table-4' and row == 'threshold' and replicated != ''")
    assert ("Such agreement" in words(page)) == (np.ptp(added["replicated"].astype(float)) < 0.05)
    assert_a_sound_rerun(page)


def test_a_file_of_noise_and_debt_alone_has_no_threshold(tmp_path):
    debt = load("growth").wide("debt", FEW).loc["1980":"2007"]
    growth = np.random.default_rng(0).normal(0.02, 0.01, debt.shape)
    output = pd.DataFrame(1000 * (1 + growth).cumprod(axis=0), debt.index, debt.columns)
    tidy = pd.concat({"debt": debt, "real_gdp": output}).stack().dropna()
    tidy.rename_axis(["series", "period", "country"]).rename("value").to_csv(tmp_path / "own.csv")
    page = edition("growth", data=tmp_path / "own.csv", quick=True)

    panel = pd.DataFrame({"g": output.pct_change().unstack(), "d": debt.shift().unstack() / 100})
    years = panel.index.get_level_values(1).year
    panel = panel.assign(emu=years >= 1999)[years >= 1990].dropna()
    fit = est.panel_threshold(panel, y="g", regime="d", threshold="d", controls="emu", trim=0.15)
    assert cell(page, "table-1", "threshold", "static") == pytest.approx(fit.thresholds[0])
    assert cell(page, "table-1", "p-value", "static") > 0.1
    assert "does not reject a single line" in words(page)
    assert "The models leave out openness and investment" in words(page)
    assert [page.claims[key] for key in ("threshold", "negative", "rates")] == [False, None, None]
    later = {(row["to_date"], row["to_date_evidence"]) for row in page.report.results.checks}
    assert later == {("not tested", "The data end in 2007.")}
    assert_a_sound_rerun(page)


def test_the_pages_command_scores_a_release_of_ameco_that_ends_in_2010(mirror, tmp_path):
    path = tmp_path / "ameco_spring2011.zip"
    with zipfile.ZipFile(path, "w") as release:
        for name, codes in recipe.AMECO.items():
            header, *lines = gzip.decompress((mirror / name).read_bytes()).splitlines()
            width = header.split(b";").index(b"2012") + 1
            wanted = [x for x in lines if x[4:].split(b";")[0].decode() in codes.values()]
            cut = (b";".join(line.split(b";")[:width]) + b";" for line in [header, *wanted])
            release.writestr(name.removesuffix(".gz"), b"\r\n".join(cut))
    page = edition("growth", data=path, quick=True, parameters={"end": "2007"})

    assert f"debtbook run growth --data {path.name} --end 2007" in words(page)
    assert set(page.results["comparison"]) == {"replication"}
    assert set(shown(page)) >= OF_THE_PAPER
    assert "These data end in 2010, so the longer sample has no year to add" in words(page)
    assert "The $J$ test rejects" in words(page)
    assert "24% if we trim 10%, and 73% if 15%" in words(page)
    for row in recorded("growth", "archive").cells:
        if row["exhibit"] in ("table-1", "table-2", "table-6") and row["kind"] != "pvalue":
            ours = cell(page, row["exhibit"], row["row"], row["column"])
            assert ours == pytest.approx(float(row["replicated"]), rel=1e-5)
    assert_the_solutions_pass(page)


def test_the_reconstruction_counts_its_own_regimes():
    """More rows lie below a higher threshold, which imposing the printed one would undo."""
    main = recorded("growth", "archive")

    def static(results):
        rows = (r for r in results.cells if (r["exhibit"], r["column"]) == ("table-1", "static"))
        return {row["row"]: float(row["replicated"]) for row in rows}

    ours, theirs = static(main.reconstruction), static(main)
    gap = ours["threshold"] - theirs["threshold"]
    assert np.sign(ours["rows (low)"] - theirs["rows (low)"]) == np.sign(gap)


@pytest.mark.parametrize(
    ("parameters", "said"),
    [({"start": "2003"}, "at least 8 years and 40 observations"), ({"trim": 0.6}, "below 0.5")],
)
def test_what_cannot_be_estimated_is_refused_with_the_fix(parameters, said):
    with pytest.raises(DebtbookError, match=said):
        edition("growth", quick=True, parameters=parameters)
