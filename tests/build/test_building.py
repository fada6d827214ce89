"""Builds of a small book, through the command line."""

import os
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import nbclient
import nbformat
import psutil
import pytest

from debtbook.build import build_book
from debtbook.build.job import prepare
from debtbook.build.output import Output, open_output
from debtbook.build.receipt import Receipt
from tests import books
from tests.books import debtbook_here as debtbook

pytestmark = pytest.mark.xdist_group("small book")
REGRESSION = 'fit = sm.OLS(sample["employment"], design).fit()'


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    root = books.small_book(tmp_path_factory.mktemp("first") / "book")
    finished = books.debtbook("build", book=root, cwd=root)
    assert finished.returncode == 0, finished.stderr
    assert "longley: executing" in finished.stderr
    return root


@pytest.fixture
def book(first_build, tmp_path):
    """A copy of a small book that has been built once."""
    return shutil.copytree(first_build, tmp_path / "book")


def chapter(book):
    return book / "chapters" / "longley.py"


def page(out):
    return (out / "html" / "chapters" / "longley.html").read_text(encoding="utf-8")


def test_two_builds_give_the_same_results_and_page(book):
    assert debtbook(book, "build", "--out", "again").returncode == 0
    assert books.files_in(book / "again" / "results") == books.files_in(book / "_build" / "results")
    assert page(book / "again") == page(book / "_build")


def test_new_prose_is_shown_without_executing(book):
    assert "The site is up to date" in debtbook(book, "build").stderr
    books.edit(chapter(book), "magnify every rounding error", "magnify any rounding error")
    finished = debtbook(book, "build")
    assert "longley: unchanged" in finished.stderr
    assert "executing" not in finished.stderr
    assert "magnify any rounding error" in page(book / "_build")


@pytest.mark.parametrize(
    "file",
    [
        "_config.yml",
        "_toc.yml",
        "chapters/index.md",
        "chapters/longley.bib",
        "data/longley.csv",
        "data/sources/longley.toml",
        "papers/longley/tables.py",
        "_build/html/chapters/longley.html",
        "_build/html/_static/exhibits.css",
        "_build/notebooks/longley.ipynb",
        "_build/results/longley.csv",
        "_build/.debtbook/receipt.json",
    ],
)
def test_a_build_is_not_spared_if_a_source_or_an_output_has_changed(book, file, monkeypatch):
    monkeypatch.setenv("DEBTBOOK_BOOK", str(book))

    def is_spared(kind="book", **options):
        return Receipt(Output(book / "_build"), [prepare("longley", **options)]).is_met(kind)

    assert is_spared()
    assert not is_spared("run")
    assert not is_spared(quick=True)
    with (book / file).open("a") as changed:
        changed.write("x" if file.endswith(".json") else "\n")
    assert not is_spared()


@pytest.mark.filterwarnings("error", "ignore::ResourceWarning")
def test_a_strict_program_can_build_from_two_threads(book, monkeypatch):
    monkeypatch.setenv("DEBTBOOK_BOOK", str(book))
    outs = [book / "one", book / "two"]
    for out in outs:
        books.reuse_executions(book / "_build", out)
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda out: build_book(out=out), outs))
    assert [page(out) for out in outs] == [page(book / "_build")] * 2


def test_a_chapter_with_templates_keeps_working(book):
    shutil.copy(books.TEMPLATED, chapter(book))
    shutil.rmtree(book / "papers")
    assert debtbook(book, "build").returncode == 0
    assert "Over 16 years, the cells are 5 exact." in page(book / "_build")
    assert page(book / "_build").count('id="table-1"') == 1
    student = (book / "_build/html/downloads/longley-student.ipynb").read_text(encoding="utf-8")
    assert "# Your answer" in student

    books.edit(chapter(book), "# Over {{", "# The slope is {{ slopes.unemployed | num }}. Over {{")
    assert "executing" not in debtbook(book, "build").stderr
    assert "The slope is −2.02." in page(book / "_build")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            REGRESSION,
            "fit = 1 / 0",
            ["longley, code cell 3", "design = sample", "ZeroDivisionError"],
        ),
        ("Factor the", "{{ yeras }}", ["The text of longley", "yeras"]),
        ("#longley1967", "#nobody1900", ["could not render", "nobody1900"]),
    ],
)
def test_a_fault_is_named_and_leaves_the_last_good_site(book, old, new, said):
    before = [books.files_in(book / "_build" / part) for part in ("html", "results")]
    books.edit(chapter(book), old, new)
    finished = debtbook(book, "build")
    assert finished.returncode == 1
    assert [words for words in said if words not in finished.stderr] == []
    assert "Traceback" not in finished.stderr
    assert [books.files_in(book / "_build" / part) for part in ("html", "results")] == before


def test_a_run_on_a_users_file_speaks_of_change_and_leaves_the_site(book):
    before = books.files_in(book / "_build" / "html")
    assert debtbook(book, "record").returncode == 0
    own = shutil.copy(book / "data" / "longley.csv", book / "<b>*my* {{data}}.csv")

    finished = debtbook(book, "run", "longley", "--data", own, "--end", "1960")

    assert finished.returncode == 0, finished.stderr
    out = book / "_build" / "runs" / "longley"
    assert page(out).index("What changed") < page(out).index("tried the programs")
    assert "Over 14 years" in page(out)
    assert "as before" in page(out)
    assert "How close can we get" in page(book / "_build")
    assert "How close can we get" not in page(out)
    assert "&lt;b&gt;*my* {{data}}.csv" in page(out)
    assert str(book) not in page(out)
    assert (out / "results" / "longley.csv").read_text().count(",change,\n") == 5
    assert any(
        cell.get("outputs") for cell in nbformat.read(out / "notebooks/longley.ipynb", 4).cells
    )
    assert books.files_in(book / "_build" / "html") == before


def test_drift_is_reported_until_it_is_recorded(book):
    assert "nothing is recorded" in debtbook(book, "check").stderr
    assert debtbook(book, "record").returncode == 0
    books.edit(book / "data" / "longley.csv", "60323", "60523")
    finished = debtbook(book, "check")
    assert finished.returncode == 1
    assert "table-1, prices, estimate: replicated was '15.06" in finished.stderr
    assert debtbook(book, "record").returncode == 0
    assert debtbook(book, "check").returncode == 0


@pytest.mark.parametrize("name", ["longley.ipynb", "longley-student.ipynb"])
def test_a_downloaded_notebook_runs_by_itself(book, name, monkeypatch):
    monkeypatch.setenv("DEBTBOOK_BOOK", str(book))
    notebook = nbformat.read(book / "_build" / "html" / "downloads" / name, as_version=4)
    assert "[Longley (1967)](#cell-id=work-longley1967) tried" in notebook.cells[0].source
    nbclient.execute(notebook, cwd=str(book.parent))
    outputs = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert any('id="table-1"' in output.get("text/html", "") for output in outputs)


def test_a_second_build_and_a_foreign_folder_are_refused(book):
    with open_output(book / "_build"):
        assert "Another build" in debtbook(book, "build").stderr
    precious = book / "mine" / "html" / "thesis.html"
    precious.parent.mkdir(parents=True)
    precious.write_text("years of work")
    assert "did not make" in debtbook(book, "build", "--out", "mine").stderr
    assert precious.read_text() == "years of work"


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
@pytest.mark.parametrize("phase", ["executing", "rendering"])
def test_an_ended_build_leaves_no_process_and_nothing_half_written(book, phase, name):
    out = book / "_build"
    before = [books.files_in(out / part) for part in ("html", "results", ".debtbook/executed")]
    if phase == "executing":
        sign = book / "started"
        pause = f"open({str(sign)!r}, 'w'); __import__('time').sleep(600)"
        books.edit(chapter(book), "import statsmodels.api as sm", pause)
    else:
        sign = out / ".debtbook" / "stage" / "_build"
        books.edit(book / "chapters" / "index.md", "small", "little")
    environment = os.environ | {"DEBTBOOK_BOOK": str(book)}
    with subprocess.Popen(
        books.command("build"), cwd=book, env=environment, stderr=subprocess.PIPE, text=True,
        # A shell's background job, such as CI, is born ignoring Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as build:  # fmt: skip
        wait_until(sign.exists)
        children = psutil.Process(build.pid).children(recursive=True)
        build.send_signal(getattr(signal, name))
        wait_until(lambda: all(map(has_ended, children)))
        assert "Traceback" not in build.communicate(timeout=120)[1]
    assert children or phase == "rendering"
    assert build.returncode == (-signal.SIGKILL if name == "SIGKILL" else 130)
    assert [books.files_in(out / p) for p in ("html", "results", ".debtbook/executed")] == before
    with open_output(out) as output:
        assert not output.stage.exists()
