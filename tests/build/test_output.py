"""Nothing in an output folder that is the user's is ever lost."""

import shutil

import pytest

from debtbook.build.output import open_output
from debtbook.exhibits.results import Results, write_whole
from tests.books import files_in


def write(root, chapter="one", text="first", kind="run", kept=("path",)):
    """What a build does once it has rendered its site."""
    with open_output(root) as output:
        for name in "index.html", f"chapters/{chapter}.html":
            write_whole(output.stage / "html" / name, text)
        output.publish(output.stage / "html", kind)
        output.write_notebook(chapter, text)
        output.write_results(chapter, Results(kept={name: [{"x": text}] for name in kept}))


def texts(root):
    found = files_in(root).items()
    return {p.as_posix(): text.decode() for p, text in found if p.parts[0] != ".debtbook"}


def test_our_own_files_are_replaced_and_outdated_ones_go(tmp_path, capsys):
    write(tmp_path / "twice", "old", kind="book")
    write(tmp_path / "twice", kind="book", kept=("path", "gone"))
    write(tmp_path / "twice", text="second", kind="book")
    write(tmp_path / "once", text="second", kind="book")
    twice = texts(tmp_path / "twice")
    assert {name: text for name, text in twice.items() if "old" not in name} == texts(
        tmp_path / "once"
    )
    assert "html/chapters/old.html" not in twice
    assert capsys.readouterr().err == ""


def test_two_chapters_share_a_folder(tmp_path):
    write(tmp_path, "one")
    write(tmp_path, "two", "second")
    found = texts(tmp_path)
    assert [found[f"html/chapters/{name}.html"] for name in ("one", "two")] == ["first", "second"]


@pytest.mark.parametrize("kind", ["run", "book"])
@pytest.mark.parametrize(
    ("name", "kept_as"),
    [
        ("notebooks/one.ipynb", "notebooks/one.ipynb"),
        ("html/notes/CNAME", "html/notes/CNAME"),
        ("html/chapters/one.html", "yours/html/chapters/one.html"),
        ("results/one.csv", "yours/results/one.csv"),
        ("results/kept/one/mine.csv", "yours/results/kept/one/mine.csv"),
        ("results/reconstruction/one.csv", "yours/results/reconstruction/one.csv"),
    ],
)
def test_an_added_or_edited_file_is_kept(tmp_path, capsys, kind, name, kept_as):
    write(tmp_path, kind=kind)
    write_whole(tmp_path / name, "my work")
    for text in "second", "third":
        write(tmp_path, text=text, kind=kind)
    found = texts(tmp_path)
    assert [path for path, text in found.items() if text == "my work"] == [kept_as]
    assert found["html/chapters/one.html"] == "third"
    assert found.get("notebooks/one-2.ipynb", found["notebooks/one.ipynb"]) == "third"
    assert (str(tmp_path / kept_as) in capsys.readouterr().err) == ("CNAME" not in name)


def test_a_second_edit_does_not_replace_the_first(tmp_path):
    for edit in "a", "b":
        write_whole(tmp_path / "results" / "one.csv", edit)
        write(tmp_path)
    assert texts(tmp_path / "yours") == {"results/one.csv": "a", "results/one-2.csv": "b"}


def test_without_its_record_debtbook_takes_nothing_for_its_own(tmp_path):
    write(tmp_path)
    shutil.rmtree(tmp_path / ".debtbook")
    write(tmp_path, text="second")
    found = texts(tmp_path)
    assert found["yours/html/index.html"] == found["notebooks/one.ipynb"] == "first"
    assert "yours/results/one.csv" not in found  # it is the same as the new one
