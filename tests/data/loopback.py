"""A scripted HTTP server on the loopback address, and providers simulated on it."""

import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import pandas as pd

from debtbook.data.providers.plan import planned
from debtbook.data.providers.services import SERVICES
from debtbook.data.series import declared

CURRENCIES = "CYP CZK EEK HUF LVL LTL MTL PLN SKK SIT USD"


@dataclass
class Answer:
    body: bytes | str = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    cut: int = 0  # bytes promised but not sent
    framed: bool = True  # whether the length is declared
    silent: bool = False  # never answers


class Server:
    """Gives each path its answers in turn, and the last one from then on."""

    def __init__(self):
        self.answers, self.asked, self.closing = {}, [], threading.Event()
        self.agents = []
        server = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                server.respond(self)

            def log_message(self, *_):
                pass

        self.http = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.http.server_port}"
        threading.Thread(target=self.http.serve_forever, args=(0.01,), daemon=True).start()

    def serve(self, path, *answers):
        self.answers[path] = [a if isinstance(a, Answer) else Answer(a) for a in answers]
        return self.url + path

    def respond(self, request):
        self.asked.append(path := unquote(request.path))
        self.agents.append(request.headers["User-Agent"])
        queue = self.answers.get(path, [Answer(status=404)])
        answer = queue.pop(0) if len(queue) > 1 else queue[0]
        if answer.silent:
            self.closing.wait()
            return
        body = answer.body.encode() if isinstance(answer.body, str) else answer.body
        request.send_response(answer.status)
        length = {"Content-Length": len(body)} if answer.framed else {}
        for name, value in (length | answer.headers).items():
            request.send_header(name, str(value))
        request.end_headers()
        request.wfile.write(body[: len(body) - answer.cut])

    def close(self):
        self.closing.set()
        self.http.shutdown()
        self.http.server_close()


def request_path(provider, key):
    return f"/{provider}/" + SERVICES[provider].request.format(key=key)


def reply(provider, key, rows):
    """Rows of country, period and value in the layout that the provider uses."""
    periods = rows["period"].str.replace("Q", "-Q")
    if provider == "fred":
        dates = [pd.Period(label).start_time.date() for label in rows["period"]]
        return pd.DataFrame({"observation_date": dates, key: rows["value"].array}).to_csv(
            index=False
        )
    areas = rows["country"].map({c: SERVICES[provider].codes([c]) for c in set(rows["country"])})
    if provider == "ecb":
        areas = areas.map({code[:2]: code for code in CURRENCIES.split()})
    if provider == "imf":
        periods = periods.str.replace(r"-(\d\d)$", r"-M\1", regex=True)
    heading = {"eurostat": "geo", "imf": "COUNTRY", "ecb": "CURRENCY"}.get(provider, "REF_AREA")
    columns = {
        heading: areas,
        "TIME_PERIOD": periods,
        "OBS_VALUE": rows["value"],
        "OBS_STATUS": "A",
    }
    return pd.DataFrame({"DATAFLOW": key.split("/")[0], **columns}).to_csv(index=False)


def serve_chapter(server, chapter, table):
    """Answer each key of a chapter so that its formula gives the table. Others get a 404."""
    served = {}
    for name, entry in sorted(planned(declared(chapter)).items(), key=lambda e: bool(e[1].over)):
        rows = table[table["series"] == name].set_index(["country", "period"])["value"]
        if rows.empty or not entry.provider:
            continue
        rows = rows / entry.scale
        if entry.over:
            rows = (
                rows * served.setdefault((entry.provider, entry.over), rows * 0 + 1024)
            ).dropna()
        served[entry.provider, entry.key] = rows
    for (provider, key), rows in served.items():
        server.serve(request_path(provider, key), reply(provider, key, rows.reset_index()))
