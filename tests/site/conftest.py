import pytest
from filelock import FileLock

from tests import books


@pytest.fixture(scope="session")
def built(shared_folder):
    """The output folder of the whole book on the bundled data, shared by all workers."""
    out = shared_folder / "built"
    with FileLock(out.with_suffix(".lock")):
        if not (out / "log").is_file():
            books.reuse_build(books.ROOT / "_build", out)
            finished = books.debtbook("build", "--out", out)
            assert finished.returncode == 0, finished.stderr
            (out / "log").write_text(finished.stderr, encoding="utf-8")
    return out
