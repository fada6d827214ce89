"""Downloading all that a chapter's plan names."""

from dataclasses import replace
from datetime import UTC, datetime

from debtbook.data.archive import has_archive, read_archive
from debtbook.data.bundled import read_bundled
from debtbook.data.network import NotAvailable, Unreachable, download
from debtbook.data.providers.pace import take_turn
from debtbook.data.providers.pending import Pending
from debtbook.data.providers.plan import OLDER_SOURCES, Entry, planned
from debtbook.data.providers.replies import parse_reply
from debtbook.data.providers.services import SERVICES
from debtbook.data.providers.snapshot import Saved, Snapshot
from debtbook.data.series import Declaration, Series
from debtbook.errors import DebtbookError

REPLY_LIMIT = 50 * 10**6  # bytes


def fetch(declaration: Declaration) -> Snapshot:
    """The providers' replies, each checked as it arrives.

    Only a required series ends the fetch by failing. Another keeps its older source, if it has one.
    """
    chapter, plan, fetched = declaration.chapter, planned(declaration), _now()
    asker = _Asker(Pending(chapter, fetched))
    entries: dict[str, Entry] = {}
    failures: dict[str, str] = {}
    for name, entry in plan.items():
        series = declaration.series[name]
        try:
            entries[name], cause = asker.first_that_answers(entry, series)
        except DebtbookError as error:
            if series.required:
                raise DebtbookError(f"{error} {_advice(chapter, series, entry, error)}") from None
            cause = str(error)
            if entry.older:
                entries[name] = Entry(older=entry.older)
        if cause:
            failures[name] = cause
    used = {(entry.provider, key) for entry in entries.values() for key in entry.keys}
    files = [saved for request, saved in asker.replies.items() if request in used]
    for source in OLDER_SOURCES:
        if not (names := [name for name, entry in entries.items() if entry.older == source]):
            continue
        try:
            files.append(_older(chapter, source, names))
        except DebtbookError:
            if any(declaration.series[name].required for name in names):
                raise
            # The error may name a local folder, and the cause goes on the page.
            cause = f"Its history could not be read: --data {source} says why."
            failures |= dict.fromkeys(names, cause)
            entries = {name: entry for name, entry in entries.items() if name not in names}
    if not asker.has_failed:
        asker.pending.clear()
    unavailable = tuple(name for name in plan if name not in entries)
    return Snapshot(chapter, fetched, entries, files, unavailable, failures)


def _now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


class _Asker:
    """Asks for each key once, and leaves a provider alone once it cannot be reached."""

    def __init__(self, pending: Pending) -> None:
        self.pending = pending
        self.replies: dict[tuple[str | None, str], Saved] = {}
        self.unreachable: dict[str, Unreachable] = {}
        self.has_failed = False

    def first_that_answers(self, entry: Entry, series: Series) -> tuple[Entry, str]:
        """The entry, or else its fallback and why that was needed."""
        try:
            return self._answered(replace(entry, fallback={}), series), ""
        except DebtbookError as error:
            try:
                if entry.fallback:
                    return self._answered(entry.second_choice(), series), str(error)
            except DebtbookError as second:
                error = type(second)(f"{error} The fallback failed too. {second}")
            self.has_failed = True
            raise error from None

    def _answered(self, entry: Entry, series: Series) -> Entry:
        for key in entry.keys:
            if (entry.provider, key) not in self.replies:
                self.replies[entry.provider, key] = self._reply(entry, key, series)
        return entry

    def _reply(self, entry: Entry, key: str, series: Series) -> Saved:
        service = SERVICES[str(entry.provider)]
        address = service.address(key)
        arrived, content = self.pending.recall(address) or (
            None,
            self._download(entry, key, series),
        )
        parse_reply(
            content,
            f"The reply of {service.title} for {series.name} ({address})",
            key=key,
            series=series,
            fetched=_now().date(),
            forecast_months=entry.forecast_months,
        )
        if arrived is None:
            self.pending.keep(address, arrived := _now(), content)
        kind = "json" if service.secret() else "csv"
        file = f"{len(self.replies) + 1:02}-{service.name}-{series.name}.{kind}"
        return Saved(file, service.name, key, address, arrived.isoformat(), content)

    def _download(self, entry: Entry, key: str, series: Series) -> bytes:
        service = SERVICES[str(entry.provider)]
        if service.name in self.unreachable and not series.required:
            raise self.unreachable[service.name]
        try:
            return download(
                service.address(key),
                name=f"{series.name} ({service.title})",
                limit=REPLY_LIMIT,
                accept=service.accept,
                lines=not service.secret(),
                before_request=lambda: take_turn(service),
                default_agent=service.default_agent,
                api_key=service.secret(),
            )
        except Unreachable as error:
            self.unreachable[service.name] = error
            raise


def _older(chapter: str, source: str, names: list[str]) -> Saved:
    """The older rows go into the snapshot too, since a later book may bundle other ones."""
    from_archive = source == "archive" and has_archive(chapter)
    table = read_archive(chapter) if from_archive else read_bundled(chapter)
    content = table[table["series"].isin(names)].to_csv(index=False, lineterminator="\n").encode()
    return Saved(f"older-{source}.csv", source, None, None, _now().isoformat(), content)


def _advice(chapter: str, series: Series, entry: Entry, error: DebtbookError) -> str:
    service = SERVICES[str(entry.provider)]
    advice = "Try again later"
    if not isinstance(error, NotAvailable):
        advice += f"; if the series has moved, correct series.{series.name} in "
        advice += f"data/providers/{chapter}.toml"
    if service.secret() and not isinstance(error, NotAvailable):
        advice += f". Check {service.key_variable} too"
    elif service.key_variable and not service.secret():
        advice += f". With a free key in {service.key_variable}, its API is asked instead"
    return (
        f"No snapshot was saved, but what has arrived is kept for an hour. {advice}. --data also "
        "takes an earlier snapshot, and --update a file that you download yourself."
    )
