"""The reports of the IMF's World Economic Outlook, which have labels for codes, and forecasts."""

from collections.abc import Iterable

from debtbook.data.files.sheet import Cell, Labels, plain
from debtbook.data.files.table import Table

LAST_ACTUAL = "estimates_start_after"
SUBJECTS = {
    ("Gross domestic product, constant prices", "National currency"): "NGDP_R",
    ("Gross domestic product, current prices", "National currency"): "NGDP",
    ("Gross domestic product, current prices", "U.S. dollars"): "NGDPD",
    ("Output gap in percent of potential GDP", "Percent of potential GDP"): "NGAP_NPGDP",
    ("Total investment", "Percent of GDP"): "NID_NGDP",
    ("Unemployment rate", "Percent of total labor force"): "LUR",
    ("General government net lending/borrowing", "Percent of GDP"): "GGXCNL_NGDP",
    ("General government primary net lending/borrowing", "Percent of GDP"): "GGXONLB_NGDP",
    ("General government gross debt", "Percent of GDP"): "GGXWDG_NGDP",
    ("Current account balance", "U.S. dollars"): "BCA",
}
_CODES = {(plain(subject), plain(unit)): code for (subject, unit), code in SUBJECTS.items()}


def subject_code(labels: Labels) -> str:
    """The code that a row's subject and unit stand for, if they are known."""
    cells = dict(labels)
    return _CODES.get(
        (plain(cells.get("subject_descriptor", "")), plain(cells.get("units", ""))), ""
    )


def without_estimates(labels: Labels, cells: Iterable[Cell]) -> Iterable[Cell]:
    """A row's cells up to its last actual year, where it gives one."""
    last = next((text[:4] for heading, text in labels if heading == LAST_ACTUAL), "")
    if not (last.isdecimal() and len(last) == 4):
        return cells
    return (cell for cell in cells if cell.period[:4] <= last)


def notes(table: Table, place: str) -> list[str]:
    """What became of the estimates, if the table is such a report."""
    if LAST_ACTUAL in table.headings:
        return [f"The IMF's estimates and forecasts in {place} are left out."]
    advice = "End the sample before them with --end."
    unmarked = f"{place} does not mark the IMF's estimates and forecasts. {advice}"
    return [unmarked] if "subject_descriptor" in table.headings else []
