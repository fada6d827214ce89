"""The package outside its checkout. Dependencies are borrowed, so no network is needed."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from tests import books


def run(*command, **options):
    to_the_checkout = "DEBTBOOK_BOOK", "PYTHONPATH"
    environment = {name: value for name, value in os.environ.items() if name not in to_the_checkout}
    finished = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, env=environment, **options
    )
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


def copy_project(root):
    books.copy_book(root)
    shutil.copytree(books.ROOT / "lib", root / "lib")
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(books.ROOT / name, root)
    return root


def wheel(project):
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", cwd=project)
    return next((project / "dist").glob("*.whl"))


def git_url(project):
    if not shutil.which("git"):
        pytest.skip("git is not on the PATH")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "Add the book"]:
        run(*git, *step, cwd=project)
    return f"git+{project.as_uri()}"


def install(requirement, folder):
    """A new environment that sees this one's packages, but not the checkout."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    (Path(paths["purelib"]) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    scripts = Path(paths["scripts"])
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(scripts / "python", "-m", "pip", "install", "--no-compile", *options, requirement)
    return scripts


def test_the_book_builds_and_a_chapter_runs_from_any_folder(built, tmp_path):
    project = copy_project(tmp_path / "project")
    scripts = install(git_url(project), tmp_path / "environment")
    packages = next((tmp_path / "environment").rglob("site-packages"))
    # A wheel holds the very files that the git address gave, so all below is true of both.
    with zipfile.ZipFile(wheel(project)) as packed:
        names = (name for name in packed.namelist() if name.startswith("debtbook/"))
        in_wheel = {Path(name).relative_to("debtbook"): packed.read(name) for name in names}
    assert in_wheel == books.files_in(packages / "debtbook")
    shutil.rmtree(project)
    elsewhere = tmp_path / "a folder"
    books.reuse_executions(built, elsewhere / "_build")
    where = "from debtbook.paths import book_root; print(book_root())"
    assert str(tmp_path / "environment") in run(scripts / "python", "-c", where, cwd=elsewhere)
    installed = packages / "debtbook" / "build"
    for part in "pdf", "lab":
        sources = books.files_in(books.ROOT / "lib" / "debtbook" / "build" / part)
        assert all((installed / part / file).is_file() for file in sources if file.suffix != ".pyc")

    run(scripts / "debtbook", "build", cwd=elsewhere)
    results = books.files_in(built / "results")
    assert books.files_in(elsewhere / "_build" / "results") == results
    site = books.files_in(elsewhere / "_build" / "html")

    run(scripts / "debtbook", "run", "liabilities", "--end", "2019Q4", "--quick", cwd=elsewhere)
    page = elsewhere / "_build" / "runs" / "liabilities" / "html" / "chapters" / "liabilities.html"
    assert "What changed" in page.read_text(encoding="utf-8")
    assert books.files_in(elsewhere / "_build" / "html") == site
