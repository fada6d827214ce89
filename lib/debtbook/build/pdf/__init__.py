"""A built site as one PDF. The packages that this needs are optional."""

from importlib.util import find_spec
from pathlib import Path

from debtbook.build.console import say
from debtbook.build.output import Output, open_output
from debtbook.errors import DebtbookError

NAME = "debtbook.pdf"
_PACKAGES = ("playwright", "pypdf")
_BUTTONS = '<div class="article-header-buttons">'
_LINK = f'<a class="btn btn-sm db-pdf" href="../{NAME}" title="The book as a PDF">PDF</a>'


def write_pdf(out: Path = Path("_build")) -> Path:
    """Print the site in ``out`` to ``out/debtbook.pdf``, and give the site a copy and links."""
    site = Output(Path(out)).site
    if not (site / "_static" / "print.css").is_file():
        raise DebtbookError(f"There is no site to print in {site}. Run debtbook build first.")
    if missing := [name for name in _PACKAGES if find_spec(name) is None]:
        raise DebtbookError(
            f"The PDF needs {' and '.join(missing)}. "
            f"Run make pdf in the checkout, or: pip install {' '.join(missing)}"
        )
    from debtbook.build.pdf.browser import open_browser
    from debtbook.build.pdf.manuscript import read_site
    from debtbook.build.pdf.printing import print_book

    with open_output(Path(out)) as output, open_browser() as browser:
        say("Printing the site")
        output.stage.mkdir()
        printed = print_book(browser, read_site(site), output.stage)
        _publish(output, printed)
    return output.root / NAME


def _publish(output: Output, printed: bytes) -> None:
    """Pages are linked only now, and a rebuild takes the copy away with the links."""
    contents = {output.root / NAME: printed, output.site / NAME: printed}
    for page in filter(output.ledger.is_ours, output.site.glob("chapters/*.html")):
        if _LINK.encode() not in (markup := page.read_bytes()):
            contents[page] = markup.replace(_BUTTONS.encode(), (_BUTTONS + _LINK).encode(), 1)
    staged = {path: output.stage / str(at) for at, path in enumerate(contents)}
    for path, content in contents.items():
        staged[path].write_bytes(content)
    output.ledger.put(staged)
