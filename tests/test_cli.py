import threading
import urllib.request

import pytest

from debtbook.build.serving import site_server
from debtbook.cli import main

pytestmark = pytest.mark.usefixtures("small_book")


def test_data_prints_the_tidy_table(capsys):
    assert main(["data", "longley"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "series,country,period,value"
    assert "employment,US,1947,60323.0" in lines
    assert len(lines) == 1 + 6 * 16


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("run shortley", "Use one of longley"),
        ("run longley -p colour red", "Use one of data, update, start, end, regressors, quick"),
        ("run longley --data absent.csv", "There is no file or folder 'absent.csv'"),
        ("run longley --end soon", "is not a period. Write it like 1962"),
        ("run longley --end 2020", "allow 1947 to 1962"),
        ("data longley --data bundeld", "bundled, archive, latest"),
        ("serve", "Run debtbook build first"),
    ],
)
def test_a_mistake_gets_its_cause_and_no_traceback(arguments, said, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(arguments.split()) == 1
    error = capsys.readouterr().err
    assert said in error
    assert "Traceback" not in error


def test_serve_listens_on_loopback(tmp_path, capsys):
    (tmp_path / "html").mkdir()
    (tmp_path / "html" / "index.html").write_text("the book")
    with site_server(tmp_path, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        host, port = server.server_address
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert host == "127.0.0.1"
        assert direct.open(f"http://{host}:{port}/").read() == b"the book"
        assert main(["serve", "--out", str(tmp_path), "--port", str(port)]) == 1
        server.shutdown()
    assert "Use another --port" in capsys.readouterr().err
