import pytest

from debtbook.build import job
from debtbook.build.job import prepare
from debtbook.build.output import Output, open_output
from debtbook.build.parameters import parse_parameters
from debtbook.errors import DebtbookError
from tests.books import edit

pytestmark = pytest.mark.usefixtures("small_book")


@pytest.mark.parametrize(
    ("file", "old", "new", "executes"),
    [
        ("chapters/longley.py", "programs of his day", "programs of 1967", False),
        ("chapters/longley.py", "constant=1.0", "constant=2.0", True),
        ("chapters/longley.py", 'end = "1962"', 'end = "1961"', True),
        ("data/longley.csv", "60323", "60324", True),
        ("data/published/longley/table-1.csv", "15.06", "15.07", True),
        ("data/sources/longley.toml", "Public domain", "In the public domain", False),
    ],
)
def test_what_makes_a_chapter_execute_again(small_book, file, old, new, executes):
    before = prepare("longley").fingerprint()
    edit(small_book / file, old, new)
    assert (prepare("longley").fingerprint() != before) == executes


def test_parameters_and_the_library_are_in_the_fingerprint(tmp_path, monkeypatch):
    runs = [{}, {"quick": True}, {"given": {"end": "1960"}}]
    assert len({prepare("longley", **run).fingerprint() for run in runs}) == 3

    module = tmp_path / "package" / "__init__.py"
    module.parent.mkdir()
    monkeypatch.setattr(job.debtbook, "__file__", str(module))
    fingerprints = set()
    for text in "one", "two":
        module.write_text(text)
        fingerprints.add(prepare("longley").fingerprint())
    assert len(fingerprints) == 2


@pytest.fixture
def many_parameters(small_book):
    extra = (
        'countries = ["DE"]\nlevel = 0.05\ndraws = 99\ngroups = {"north": ["DE"]}\nrank = None\n'
    )
    edit(small_book / "chapters" / "longley.py", "quick = False\n", "quick = False\n" + extra)


@pytest.mark.usefixtures("many_parameters")
@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("countries", "NO,FR", ["NO", "FR"]),
        ("countries", "[NO, Czech Republic]", ["NO", "Czech Republic"]),
        ("groups", "a: [NO], b: [FR, IT]", {"a": ["NO"], "b": ["FR", "IT"]}),
        ("level", "0.1", 0.1),
        ("quick", "True", True),
        ("end", "1960", "1960"),
        ("rank", "2", 2),
    ],
)
def test_a_parameter_takes_the_type_of_its_default(name, text, value):
    assert parse_parameters("longley", {name: text}) == {name: value}


@pytest.mark.usefixtures("many_parameters")
@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("colour", "red", "Use one of data, update, start, end"),
        ("draws", "many", "like its default, 99"),
        ("draws", "0", "1 or more"),
        ("level", "nan", "like its default"),
        ("countries", "[DE", "like its default, DE"),
        ("groups", "DE,FR", "like its default"),
    ],
)
def test_a_bad_parameter_is_refused(name, text, said):
    with pytest.raises(DebtbookError, match=said):
        parse_parameters("longley", {name: text})


def test_a_site_caught_between_two_renames_comes_back(tmp_path):
    previous = Output(tmp_path).work / "previous"
    previous.mkdir(parents=True)
    (previous / "index.html").write_text("the last good site")
    with open_output(tmp_path) as output:
        assert (output.site / "index.html").read_text() == "the last good site"


@pytest.mark.parametrize(
    ("file", "executes"),
    [("longley/tables.py", True), ("shared.py", True), ("used/a.py", True), ("other/a.py", False)],
)
def test_a_change_in_the_workings_makes_a_chapter_execute_again(small_book, file, executes):
    papers = small_book / "papers"
    for name in "longley", "used", "other":
        (papers / name).mkdir(parents=True, exist_ok=True)
    (papers / "longley" / "borrowed.py").write_text("from ..used import a")
    before = prepare("longley").fingerprint()
    (papers / file).write_text("LEVEL = 0.1")
    assert (prepare("longley").fingerprint() != before) == executes
