"""Reading an executed chapter."""

from debtbook.build.cells import exhibit_name


def words(page):
    return " ".join(page.text.split())


def result(page, exhibit, row, column):
    return page.results.set_index(["exhibit", "row", "column"]).loc[exhibit, row, column]


def cell(page, exhibit, row, column):
    return float(result(page, exhibit, row, column)["replicated"])


def shown(page):
    """The names of the exhibits on the page, in order."""
    outputs = (out for one in page.page_cells for out in one.get("outputs", []))
    return [name for name in map(exhibit_name, outputs) if name not in ("", "assets", "notes")]
