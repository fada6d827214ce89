import pytest

from debtbook import contents
from debtbook.lesson import Lesson
from debtbook.papers.contagion import sample


def _opened(**changes):
    values = contents.default_parameters("contagion") | changes
    page = Lesson("contagion", values)
    names = "countries", "crisis", "later_crisis", "shock", "break_dates", "longest"
    return page, sample.of_run(page, *(values[name] for name in names))


@pytest.fixture(scope="session")
def opened():
    """The page and the study of a run with these parameters."""
    return _opened
