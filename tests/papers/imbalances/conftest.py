import pandas as pd
import pytest

from debtbook.contents import default_parameters
from debtbook.data import load
from debtbook.papers.imbalances import design, source


@pytest.fixture(scope="session")
def archive(mirror):
    return load("imbalances", "archive")


@pytest.fixture(scope="session")
def study(archive):
    """The paper's own sample and specification."""
    countries, north, south = map(
        default_parameters("imbalances").get, ("countries", "north", "south")
    )
    return design.Study(
        source.read(archive, countries),
        design.grouped(countries, north, south),
        south,
        pd.Period("1975Q2"),
        pd.Period("2011Q2"),
        split=1997,
        other_splits=[1994, 1999],
        stocks="extrapolated",
        dating="first",
        seasonal=True,
    )
