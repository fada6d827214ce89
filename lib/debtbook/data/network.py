"""The one place that speaks HTTP: time-outs, bounded retries and a progress bar."""

import math
import os
import time
from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from urllib.parse import quote_plus, urlencode, urlsplit

import requests
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

from debtbook import __version__
from debtbook.errors import DebtbookError

AGENT = f"debtbook/{__version__}"
TIMEOUT_VARIABLE = "DEBTBOOK_TIMEOUT"
DEFAULT_TIMEOUT = 60.0  # seconds of silence
TIMEOUTS_PER_DOWNLOAD = 10  # a download that trickles is given up after this many
ATTEMPTS = 3
LONGEST_WAIT = 120.0  # seconds; a server that asks for more is reported, not waited for
PASSING_STATUSES = {408, 429, 500, 502, 503, 504}
ADVICE = {
    204: "The reply is empty.",
    404: "The file or series has moved.",
    413: "The request is too large for the provider.",
    429: "The provider limits the rate of requests.",
}


class NotOffered(DebtbookError):
    """The server is well, and says that it has nothing at the address."""


class NotAvailable(DebtbookError):
    """The network or the server failed, which says nothing about the address."""


class Unreachable(NotAvailable):
    """The server gave no answer at all."""


class _PassingFailure(Exception):
    """A failure that another attempt may not meet."""

    def __init__(self, cause: str, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.wait = wait


class _NoAnswer(_PassingFailure):
    pass


def download(
    address: str,
    *,
    name: str,
    limit: int,
    accept: str = "*/*",
    lines: bool = False,
    before_request: Callable[[], None] = lambda: None,
    default_agent: bool = False,
    api_key: str = "",
) -> bytes:
    """The whole body at an address, of at most ``limit`` bytes. Nothing is written to disk.

    With ``lines``, a body of undeclared length counts as cut unless it ends with a line break.
    ``before_request`` runs before each attempt, so that retries count against a rate limit.
    ``default_agent`` leaves the User-Agent to requests. The ``api_key`` is added to the query, and
    is blanked in the body and in every message.
    """
    headers = {"Accept": accept} | ({} if default_agent else {"User-Agent": AGENT})
    query = urlencode({"api_key": api_key}) if api_key else ""
    request = f"{address}{'&' if '?' in address else '?'}{query}" if query else address
    secrets = {api_key, quote_plus(api_key)} - {""}
    timeout = _timeout()
    attempt = 0
    while True:
        attempt += 1
        before_request()
        try:
            return _blanked(_attempt(request, name, limit, headers, lines, timeout), secrets)
        except DebtbookError as error:
            cause = _blanked(str(error).encode(), secrets).decode()
            raise type(error)(f"Could not download {name} from {address}: {cause}") from None
        except _PassingFailure as failure:
            start = f"Could not download {name} from {address}: {failure}"
            if failure.wait > LONGEST_WAIT:
                minutes = math.ceil(failure.wait / 60)
                raise NotAvailable(f"{start} It asks to try again in {minutes} minutes.") from None
            if attempt == ATTEMPTS:
                kind = Unreachable if isinstance(failure, _NoAnswer) else NotAvailable
                raise kind(f"{start} Gave up after {ATTEMPTS} attempts.") from None
            wait = max(failure.wait, 2.0 ** (attempt - 1))
            Console(stderr=True).out(f"{name}: {failure} Trying again in {wait:.0f} s.")
            pause(wait)


def pause(seconds: float) -> None:
    """Wait for a server. All waiting goes through here, so that tests can count it instead."""
    time.sleep(seconds)


def _blanked(content: bytes, secrets: set[str]) -> bytes:
    for secret in secrets:
        content = content.replace(secret.encode(), b"...")
    return content


def _attempt(
    address: str, name: str, limit: int, headers: dict[str, str], lines: bool, timeout: float
) -> bytes:
    try:
        with requests.Session() as session:
            # A proxy cannot reach this machine's loopback address.
            session.trust_env = urlsplit(address).hostname not in ("localhost", "127.0.0.1", "::1")
            with session.get(address, headers=headers, timeout=timeout, stream=True) as reply:
                _check_status(reply)
                body = _read_body(reply, name, limit, timeout)
    except requests.exceptions.SSLError:
        raise Unreachable(
            "no secure connection could be made. Behind a proxy, set REQUESTS_CA_BUNDLE."
        ) from None
    except requests.Timeout:
        raise _NoAnswer(_silence(timeout)) from None
    except requests.ConnectionError:
        raise _NoAnswer("no connection could be made. Check the network.") from None
    except DebtbookError:
        raise
    except (requests.RequestException, ValueError) as error:
        raise DebtbookError(f"the request failed ({error}).") from None
    framed = "Content-Length" in reply.headers or "Transfer-Encoding" in reply.headers
    if lines and body and not framed and not body.endswith((b"\n", b">")):
        raise _PassingFailure(f"the download was cut after {len(body):,} bytes.")
    return body


def _check_status(reply: requests.Response) -> None:
    status = reply.status_code
    if status == HTTPStatus.OK:
        return
    phrase = next((known.phrase for known in HTTPStatus if known == status), "unknown")
    cause = f"the server answered {status} ({phrase}). {ADVICE.get(status, '')}".strip()
    if status in PASSING_STATUSES:
        raise _PassingFailure(cause, _seconds_asked(reply.headers.get("Retry-After", "")))
    raise NotOffered(cause) if status in (400, 404) else DebtbookError(cause)


def _read_body(reply: requests.Response, name: str, limit: int, timeout: float) -> bytes:
    declared = reply.headers.get("Content-Length", "")
    # The length of a compressed reply says nothing about its content.
    total = int(declared) if declared.isdigit() and "Content-Encoding" not in reply.headers else 0
    too_large = DebtbookError(f"the reply is larger than the {limit:,} bytes allowed for it.")
    if total > limit:
        raise too_large
    deadline = time.monotonic() + TIMEOUTS_PER_DOWNLOAD * timeout
    body = bytearray()
    columns = TextColumn("{task.description}", markup=False), BarColumn(), DownloadColumn()
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False) as progress:
        task = progress.add_task(name, total=total or None)
        try:
            for chunk in reply.iter_content(8192):
                body += chunk
                progress.advance(task, len(chunk))
                if len(body) > limit:
                    raise too_large
                if time.monotonic() > deadline:
                    raise NotAvailable(f"the download is too slow. Raise {TIMEOUT_VARIABLE}.")
        except requests.ConnectionError:
            raise _PassingFailure(_silence(timeout)) from None
        except requests.RequestException:
            raise _PassingFailure("the download was cut short.") from None
        if len(body) < total:
            raise _PassingFailure("the download was cut short.")
        progress.update(task, total=len(body))
    return bytes(body)


def _silence(timeout: float) -> str:
    return f"it timed out after {timeout:g} s of silence ({TIMEOUT_VARIABLE} sets this)."


def _seconds_asked(retry_after: str) -> float:
    """The wait in a Retry-After header, which holds seconds or a date."""
    if retry_after.strip().isdecimal():
        return float(retry_after[:12])
    try:
        moment = parsedate_to_datetime(retry_after)
    except ValueError:
        return 0.0
    return (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()


def _timeout() -> float:
    text = os.environ.get(TIMEOUT_VARIABLE) or str(DEFAULT_TIMEOUT)
    try:
        if 0 < float(text) <= 86_400:
            return float(text)
    except ValueError:
        pass
    raise DebtbookError(f"{TIMEOUT_VARIABLE} is {text!r}. Give a number of seconds, such as 60.")
