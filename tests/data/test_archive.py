import hashlib
import json
import subprocess
import sys

import pytest
from pandas.testing import assert_frame_equal

from debtbook.data import has_archive, load
from debtbook.data.archive import PinnedFile, pinned_files, recipe_of
from debtbook.errors import DebtbookError
from debtbook.paths import data_root
from tests.data.loopback import Answer

CONTENT = b"series,country,period,value\ndebt,NA,2000Q1,0.1\ndebt,NA,2000Q2,0.30000000000000004\n"
RECIPE = """
from debtbook.data.bundled import read_tidy

FILES = ("old.csv",)
calls = []

def from_archive(files):
    calls.append(files)
    return read_tidy(files["old.csv"])
"""


def pin(book, server, content):
    entry = {"file": "old.csv", "url": server.serve("/old", content), "bytes": len(content)}
    entry["sha256"] = hashlib.sha256(content).hexdigest()
    (book / "archive.json").write_text(json.dumps({"files": [entry]}))


@pytest.fixture
def recipe(book, server, cache, monkeypatch):
    monkeypatch.delenv("DEBTBOOK_MIRROR", raising=False)
    pin(book, server, CONTENT)
    (folder := book.parent / "papers" / "toy").mkdir(parents=True)
    (folder / "__init__.py").touch()
    (folder / "recipe.py").write_text(RECIPE)
    yield recipe_of("toy")
    del sys.modules["debtbook.papers.toy.recipe"], sys.modules["debtbook.papers.toy"]


def kept(cache):
    return [path for path in cache.rglob("*") if path.is_file() and path.suffix != ".lock"]


def test_files_are_downloaded_and_the_recipe_run_once(recipe, server):
    first, second = load("toy", "archive"), load("toy", "archive")
    assert (first.source, first.to_csv()) == ("archive", CONTENT.decode())
    assert_frame_equal(first.table, second.table, check_exact=True)
    assert (len(server.asked), len(recipe.calls)) == (1, 1)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (Answer(CONTENT.replace(b"0.1", b"0.2")), "wrong SHA-256"),
        (Answer("<html>Sign in</html>"), "wrong SHA-256"),
        (Answer(CONTENT, cut=5, framed=False), "wrong SHA-256"),
        (Answer(CONTENT, cut=5), "cut short"),
        (Answer(status=404), "404"),
    ],
)
def test_a_failure_leaves_a_clean_cache(recipe, server, cache, answer, cause):
    server.serve("/old", answer)
    with pytest.raises(DebtbookError, match=f"old.csv.*{cause}.*DEBTBOOK_MIRROR"):
        load("toy", "archive")
    assert kept(cache) == []


def test_damaged_cache_files_are_replaced(recipe, server, cache):
    load("toy", "archive")
    for path in kept(cache):
        path.write_bytes(CONTENT.replace(b"0.1", b"0.2"))
    assert load("toy", "archive").to_csv() == CONTENT.decode()
    assert len(server.asked) == 2


def test_the_cached_table_follows_its_inputs(recipe, book, server):
    load("toy", "archive")
    pin(book, server, CONTENT.replace(b"0.1", b"0.2"))
    assert load("toy", "archive").table["value"][0] == 0.2
    (book / "toy.csv").write_bytes(CONTENT)
    load("toy", "archive")
    assert len(recipe.calls) == 3
    (book.parent / "papers" / "toy" / "units.py").write_text("SCALE = 100")
    load("toy", "archive")
    assert len(recipe.calls) == 4


def test_a_mirror_is_checked_every_time_and_never_bypassed(recipe, server, tmp_path, monkeypatch):
    monkeypatch.setenv("DEBTBOOK_MIRROR", str(tmp_path))
    with pytest.raises(DebtbookError, match=r"has no old\.csv"):
        load("toy", "archive")
    (tmp_path / "old.csv").write_bytes(CONTENT)
    assert load("toy", "archive").to_csv() == CONTENT.decode()
    (tmp_path / "old.csv").write_bytes(CONTENT.replace(b"0.1", b"0.2"))
    with pytest.raises(DebtbookError, match="wrong SHA-256"):
        load("toy", "archive")
    assert server.asked == []


def test_a_cache_that_cannot_be_written_is_explained(recipe, cache):
    cache.write_text("a file, not a folder")
    with pytest.raises(DebtbookError, match="Set DEBTBOOK_CACHE"):
        load("toy", "archive")


def test_concurrent_processes_share_one_download(recipe, book, server):
    script = "from debtbook.data import load; print(load('toy', 'archive').table['value'].tolist())"
    command = [sys.executable, "-c", script]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    assert [p.communicate()[0] for p in processes] == ["[0.1, 0.30000000000000004]\n"] * 2
    assert server.asked == ["/old"]


def test_the_manifest_lists_exactly_the_files_that_recipes_use():
    chapters = filter(has_archive, (path.stem for path in data_root().glob("*.csv")))
    modules = [recipe_of(name) for name in chapters]
    assert {name for module in modules for name in module.FILES} == set(pinned_files())


def test_a_recipe_keeps_its_released_name():
    from debtbook.data.recipes import enlargement
    from debtbook.data.recipes.growth import join_germanies

    assert enlargement is recipe_of("enlargement")
    assert join_germanies is recipe_of("growth").join_germanies


def test_a_book_without_workings_borrows_the_recipes_whose_files_it_pins(book):
    entry = vars(PinnedFile("AMECO1.TXT.gz", "", "", 0))
    (book / "archive.json").write_text(json.dumps({"files": [entry]}))
    assert has_archive("growth")
    assert not has_archive("enlargement")
