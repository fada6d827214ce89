import socket
from datetime import UTC, datetime

import pandas as pd
import pytest

from debtbook.data import load, network
from debtbook.data.dataset import from_wide
from debtbook.data.providers import fetching
from debtbook.data.providers.services import SERVICES
from debtbook.errors import DebtbookError
from tests.data.loopback import Server

SERIES = """
countries = ["AT", "DE", "GR"]
since = "2001"

[series.debt]
title = "Government debt"
unit = "percent of GDP"
frequency = "Q"
typical = [3, 300]
aliases = ["gov_10q_ggdebt.GD.S13.PC_GDP", "GFS.GD.XDC_R_B1GQ"]

[series.gdp]
title = "Gross domestic product"
unit = "billions"
frequency = "Y"
required = false
typical = [10, 100000]
aliases = ["1.0.0.0.UVGD"]

[series.prices]
title = "Consumer prices"
unit = "index"
frequency = "M"
required = false
typical = [10, 1000]
aliases = ["CPIAUCSL"]
countries = ["US"]
"""
LABELS = """
GD = ["Government consolidated gross debt"]
S13 = ["General government"]
PC_GDP = ["Percentage of gross domestic product (GDP)"]
"""


@pytest.fixture(autouse=True, scope="module")
def loopback_only():
    """Fail a test that looks up or connects to anything but the loopback address."""

    def guard(function, host_of):
        def guarded(*args, **options):
            if (host := host_of(args)) not in ("127.0.0.1", None):
                pytest.fail(f"A test tried to reach {host}")
            return function(*args, **options)

        return guarded

    def peer(args):
        return args[1][0] if isinstance(args[1], tuple) else None

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(socket, "getaddrinfo", guard(socket.getaddrinfo, lambda args: args[0]))
        for name in "connect", "connect_ex":
            patch.setattr(socket.socket, name, guard(getattr(socket.socket, name), peer))
        # A proxy on this machine would carry a request past the guard.
        patch.setenv("no_proxy", "*")
        yield


@pytest.fixture
def waits(monkeypatch):
    """The pauses that were asked for. None is really made."""
    asked = []
    monkeypatch.setattr(network, "pause", asked.append)
    return asked


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DEBTBOOK_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def server(monkeypatch, waits):
    """A loopback server that stands in for every provider, on 15 July 2007."""
    running = Server()
    monkeypatch.setenv("DEBTBOOK_PROVIDERS", running.url)
    for name in SERVICES:
        monkeypatch.delenv(f"DEBTBOOK_PROVIDERS_{name.upper()}", raising=False)
    monkeypatch.delenv("FRED_API_KEY", raising=False)
    monkeypatch.setattr(fetching, "_now", lambda: datetime(2007, 7, 15, 12, tzinfo=UTC))
    yield running
    running.close()


@pytest.fixture
def debt():
    """Made-up debt ratios: quarters down, countries across."""
    quarters = pd.period_range("2000Q1", "2006Q4", freq="Q").astype(str).rename("period")
    starts = {"AT": 60.25, "DE": 55.5, "GR": 98.75}
    return pd.DataFrame({c: [x + n / 2 for n in range(28)] for c, x in starts.items()}, quarters)


@pytest.fixture
def table(debt):
    return from_wide("debt", debt)


@pytest.fixture
def book(tmp_path, monkeypatch, table):
    """The data folder of a book with one made-up chapter, ``toy``."""
    data = tmp_path / "book" / "data"
    for folder in "series", "providers":
        (data / folder).mkdir(parents=True)
    (data.parent / "_toc.yml").touch()
    (data / "series" / "toy.toml").write_text(SERIES)
    (data / "providers" / "eurostat-labels.toml").write_text(LABELS)
    table.to_csv(data / "toy.csv", index=False)
    monkeypatch.setenv("DEBTBOOK_BOOK", str(data.parent))
    return data


@pytest.fixture
def read(book, tmp_path):
    """Load the toy chapter from a file with the given content."""

    def load_content(content, name="mine.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load("toy", tmp_path / name, **options)

    return load_content


@pytest.fixture
def refusal(read):
    """The message with which a file is refused."""

    def message(*args, **options):
        with pytest.raises(DebtbookError) as caught:
            read(*args, **options)
        return str(caught.value)

    return message
