"""Downloaded notebooks, the buttons that open them elsewhere, and the lab."""

import json
import os
import re
import socket
import subprocess
import sys
import time

import nbformat
import psutil
import pytest
import requests
from IPython.core.inputtransformer2 import TransformerManager

from debtbook import contents
from debtbook.build import edition
from debtbook.build.addresses import COLAB_BRANCH, Addresses, addresses
from debtbook.build.bibliography import bibliography
from debtbook.build.downloads import download
from debtbook.build.installing import set_up_code
from debtbook.build.lab.pages import readable
from debtbook.build.site_notebook import site_notebook
from debtbook.errors import DebtbookError
from tests import books

pytestmark = pytest.mark.xdist_group("classroom")
GITHUB = "https://github.com/Ann/debt"
GLOSSARY = """# Glossary

```{glossary}
least squares
  Fitted by {term}`QR` to a {term}`sample <data set>`.

QR
  A factorisation.

data set
  Numbers.
```
"""


@pytest.fixture(scope="module")
def executed(tmp_path_factory):
    root = books.small_book(tmp_path_factory.mktemp("classroom") / "book")
    (root / "chapters" / "glossary.md").write_text(GLOSSARY)
    books.edit(root / "_toc.yml", "chapters:\n", "chapters:\n  - file: chapters/glossary\n")
    chapter = root / "chapters" / "longley.py"
    books.edit(chapter, "Collinear", "[OLS](glossary.md#least-squares), [rules](verdicts.md). Bad")
    books.edit(chapter, "we estimate", "[QR](glossary.md#qr) gives")
    books.edit(chapter, "# ## Takeaways", "# Try Exercise 1, not Exercise 9.\n#\n# ## Takeaways")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEBTBOOK_BOOK", str(root))
        return root, edition("longley")


@pytest.fixture
def longley(executed, monkeypatch):
    """The example chapter's edition, in a book whose repository is at the address given."""
    root, made = executed
    monkeypatch.setenv("DEBTBOOK_BOOK", str(root))

    def published_at(address):
        config = (books.ROOT / "_config.yml").read_text(encoding="utf-8")
        (root / "_config.yml").write_text(re.sub(r"(?m)^  url: .*", f"  url: {address}", config))
        return made

    return published_at


def cells_of(made, **options):
    notebook = nbformat.reads(download(made, bibliography().entries, **options), 4)
    nbformat.validate(notebook)
    return notebook.cells


def test_a_download_says_how_to_install_and_carries_what_it_links_to(longley):
    cells = cells_of(longley(""), outputs=True)
    said = [o.get("data", {}).get("text/markdown", "") for c in cells for o in c.get("outputs", [])]
    text = "\n".join([cell.source for cell in cells if cell.cell_type == "markdown"] + said)
    assert "`pip install .`" in cells[0].source
    page, *inner = re.findall(r"\]\(([^)]+)\)", text)
    assert page.endswith("/chapters/longley.html")
    by_link = {f"#cell-id={cell.id}": cell.source for cell in cells}
    assert {by_link[link].split(".")[0].split(":")[0] for link in inner} == {
        "**least squares",
        "**QR",
        "Longley, J",
        "### Exercise 1",
    }
    assert "Fitted by [QR](#cell-id=term-QR) to a sample." in text
    assert "Try [Exercise 1](#cell-id=exercise-1), not Exercise 9." in text
    assert re.search(r"Longley, J.+ \(1967\)\. \*An appraisal", cells[-1].source, re.IGNORECASE)


def test_without_a_repository_nothing_is_launched_or_installed(longley):
    made = longley("")
    assert not re.search("binder|colab", site_notebook(made), re.IGNORECASE)
    assert not any("%pip" in cell.source for cell in cells_of(made))


def test_a_repository_gives_buttons_and_links_to_the_site(longley):
    made = longley(f"{GITHUB}.git")
    page = site_notebook(made)
    assert "mybinder.org/v2/gh/Ann/debt/main?urlpath=lab/tree/chapters/longley.py" in page
    assert f"colab.research.google.com/github/Ann/debt/blob/{COLAB_BRANCH}/longley.ipynb" in page
    workflow = books.ROOT / ".github" / "workflows" / "pages.yml"
    assert f"origin {COLAB_BRANCH}\n" in workflow.read_text(encoding="utf-8")
    cells = cells_of(made, solutions=False)
    assert "(https://ann.github.io/debt/chapters/longley.html)" in cells[0].source
    assert any("[rules](https://ann.github.io/debt/chapters/verdicts" in c.source for c in cells)
    assert any("/chapters/glossary.html#term-least-squares)" in c.source for c in cells)
    assert cells[1].source == set_up_code(addresses())


@pytest.mark.parametrize("is_installed", [True, False])
def test_a_notebook_installs_the_package_only_if_it_is_missing(is_installed, monkeypatch):
    calls = []

    class Shell:
        def run_line_magic(self, name, line):
            calls.append(f"{name} {line}")

    code = TransformerManager().transform_cell(set_up_code(Addresses(GITHUB, "autumn")))
    monkeypatch.setattr("importlib.util.find_spec", lambda name: is_installed or None)
    exec(code, {"get_ipython": Shell})
    if is_installed:
        assert calls == []
    else:
        libraries, package = calls
        assert "statsmodels" in libraries
        assert not re.search("ipykernel|jupyter|pytest", libraries)
        assert package == f'pip install --quiet --no-deps "git+{GITHUB}@autumn"'


def test_a_notebook_installs_every_library_that_it_may_import():
    package = books.ROOT / "lib" / "debtbook"
    files = set(package.rglob("*.py")) - set((package / "build").rglob("*.py"))
    files |= {*(books.ROOT / "papers").rglob("*.py"), *(books.ROOT / "chapters").glob("*.py")}
    code = "\n".join(file.read_text(encoding="utf-8") for file in files)
    modules = set(re.findall(r"(?m)^(?:import|from(?= \S+ import)) (\w+)", code))
    modules -= {*sys.stdlib_module_names, "debtbook", "IPython"}
    installed = set(re.findall(r'"([\w-]+)[<>=]', set_up_code(Addresses(GITHUB))))
    assert "pandas" in modules
    assert {{"yaml": "pyyaml"}.get(module, module) for module in modules} <= installed


def test_other_hosts_get_binder_alone_and_their_own_site():
    elsewhere = Addresses("https://git.example/a/b", "term/1")
    binder = "https://mybinder.org/v2/git/https%3A%2F%2Fgit.example%2Fa%2Fb/term%2F1"
    assert elsewhere.launchers("x") == {"Binder": f"{binder}?urlpath=lab/tree/chapters/x.py"}
    assert elsewhere.page("x") == ""
    assert Addresses(GITHUB, site="https://a.example").page("x").startswith("https://a.example/ch")
    own = Addresses("https://github.com/Ann/ann.github.io")
    assert own.page("x") == "https://ann.github.io/chapters/x.html"


@pytest.mark.parametrize("address", ["Ann/debt", "git@github.com:Ann/debt", f'{GITHUB}" x'])
def test_an_address_that_cannot_be_used_is_refused(longley, address):
    longley(address)
    with pytest.raises(DebtbookError, match=r"repository\.url in _config\.yml"):
        addresses()


def test_the_lab_has_an_anchor_for_every_link_and_shows_no_markup():
    notebooks = contents.notebook_names()
    pages = {name: readable(name) for name in contents.page_names() if name not in notebooks}
    assert [name for name, page in pages.items() if re.search(r"\{\{|\}`|`\{", page)] == []
    assert "| Verdict | When it is given |" in pages["verdicts"]
    sources = [contents.notebook_path(name).read_text(encoding="utf-8") for name in notebooks]
    links = re.findall(r"\]\((\w+)\.md#([\w-]+)\)", "".join([*sources, *pages.values()]))
    assert links
    assert [(page, at) for page, at in links if f'id="{at}"' not in pages[page]] == []


@pytest.fixture
def lab(small_book, tmp_path):
    """JupyterLab on the small book, and a function that sends it a request."""
    pytest.importorskip("jupyterlab")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    folders = "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_SETTINGS_DIR"
    private = {name: str(tmp_path / name) for name in folders} | {"JUPYTER_TOKEN": "test"}
    command = [sys.executable, "-m", "debtbook.build.lab", "--no-browser", f"--port={port}"]
    server = psutil.Popen(command, env=os.environ | private, stderr=subprocess.DEVNULL)
    session = requests.Session()
    session.trust_env, session.headers["Authorization"] = False, "token test"

    def ask(path, method="GET", **options):
        session.cookies.clear()
        return session.request(method, f"http://127.0.0.1:{port}/{path}", timeout=120, **options)

    try:
        for _ in range(600):
            assert server.poll() is None
            try:
                ask("api")
                break
            except requests.ConnectionError:
                time.sleep(0.2)
        yield server, ask
    finally:
        for process in (*server.children(recursive=True), server):
            process.kill()
        server.wait()


def test_the_lab_opens_chapters_as_notebooks_and_leaves_the_pages_alone(lab, small_book):
    server, ask = lab
    sockets = [one for each in (server, *server.children()) for one in each.net_connections()]
    assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}
    assert ask("api/contents", headers={"Authorization": None}).status_code == 403
    assert "/lab/tree/chapters/longley.py" in ask("", allow_redirects=False).headers["Location"]
    settings = ask("lab/api/settings/@jupyterlab/docmanager-extension:plugin").json()
    viewers = settings["schema"]["properties"]["defaultViewers"]["default"]
    assert viewers["python"] == "Jupytext Notebook"
    chapter = ask("api/contents/chapters/longley.py?type=notebook").json()["content"]
    assert chapter["cells"][1]["metadata"]["tags"] == ["parameters"]

    before = books.files_in(small_book / "chapters")
    page = ask("api/contents/chapters/references.md?type=file&format=text").json()
    assert '<a id="longley1967"></a>Longley' in page["content"]
    refusal = ask("api/contents/chapters/references.md", "PUT", data=json.dumps(page))
    assert "another editor" in refusal.json()["message"]
    assert books.files_in(small_book / "chapters") == before
