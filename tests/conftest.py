import gc
import os
from pathlib import Path

import pytest

from debtbook.collector import THRESHOLD
from evidence import reference as reference_cases
from tests import books


def pytest_configure():
    gc.set_threshold(THRESHOLD)


def outside_folder(variable, what):
    if not Path(os.environ.get(variable) or "absent").is_dir():
        pytest.skip(f"{variable} does not name a folder of {what}")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def reference():
    """Results from other software: ``reference.case(id)`` and ``reference.inputs(id)``."""
    outside_folder(reference_cases.VARIABLE, "reference cases")
    return reference_cases


@pytest.fixture(scope="session")
def mirror():
    return outside_folder("DEBTBOOK_MIRROR", "the archive's files")


@pytest.fixture(scope="session")
def formats():
    return outside_folder("DEBTBOOK_FORMATS", "providers' downloads")


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory, worker_id):
    """One folder for all workers, for what is slow to make."""
    base = tmp_path_factory.getbasetemp()
    return base if worker_id == "master" else base.parent


@pytest.fixture(scope="session", autouse=True)
def private_cache(shared_folder):
    """Tests never read or write the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEBTBOOK_CACHE", str(shared_folder / "cache"))
        yield


@pytest.fixture
def small_book(tmp_path, monkeypatch):
    """A book of the example chapter alone, which stands in for the real one."""
    root = books.small_book(tmp_path / "book")
    monkeypatch.setenv("DEBTBOOK_BOOK", str(root))
    return root
