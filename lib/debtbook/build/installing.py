"""What a downloaded notebook says and does to get the package."""

import re
from importlib import metadata

from debtbook.build.addresses import Addresses

# Only a build needs these, and a hosted notebook breaks if its kernel is replaced.
_NOT_FOR_A_NOTEBOOK = re.compile(r"ipykernel|ipython|jupy|nb|papermill|sphinx|pybtex")
_SET_UP = """\
from importlib.util import find_spec

if find_spec("debtbook") is None:
    %pip install --quiet {libraries}
    %pip install --quiet --no-deps "{requirement}"\
"""


def how_to_install(where: Addresses) -> str:
    """A few sentences of Markdown."""
    need = "This notebook needs the `debtbook` package, and Python 3.11 or later."
    if where.requirement:
        return (
            f'{need} To install it, run `pip install "{where.requirement}"`. If it is missing, '
            "as on Colab, the first code cell installs what this notebook needs of it."
        )
    return (
        f"{need} To install it, run `pip install .` in a copy of the book's repository. "
        "Or run `make lab` there, which also opens JupyterLab."
    )


def set_up_code(where: Addresses) -> str:
    """The cell that installs the package if it is missing. It takes a repository."""
    if not where.requirement:
        return ""
    libraries = (
        f'"{requirement}"'
        for requirement in metadata.requires("debtbook") or []
        if "extra ==" not in requirement and not _NOT_FOR_A_NOTEBOOK.match(requirement)
    )
    return _SET_UP.format(libraries=" ".join(libraries), requirement=where.requirement)
