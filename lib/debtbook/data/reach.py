"""How far a chapter's data reach, and the downloads that would take them further."""

import re
from dataclasses import dataclass

from debtbook.data.dataset import Dataset
from debtbook.data.periods import Period
from debtbook.data.providers.plan import Entry, planned
from debtbook.data.providers.services import SERVICES
from debtbook.data.series import Declaration, Series
from debtbook.data.words import listed
from debtbook.paths import data_root


@dataclass(frozen=True)
class Download:
    """A provider's address for a series. ``as_it_comes`` says that ``--update`` reads the reply."""

    series: Series
    provider: str
    address: str
    as_it_comes: bool
    last: str  # the last period that the data have, if any


def downloads(dataset: Dataset, declaration: Declaration) -> list[Download]:
    """One for each series that a provider still publishes."""
    ends, found = last_periods(dataset, declaration), []
    for name, entry in _plan(declaration).items():
        if entry.provider:
            series, service = declaration.series[name], SERVICES[entry.provider]
            # A browser cannot ask for CSV through a header, and a formula needs several replies.
            is_plain = service.accept == "*/*" and len(entry.keys) == 1 and entry.scale == 1
            codes = set(re.split(r"[/.+,]", str(entry.key).casefold()))
            is_known = any(codes >= set(alias.casefold().split(".")) for alias in series.aliases)
            address = service.public_address(str(entry.key))
            last = str(max(ends[name].values())) if ends.get(name) else ""
            found.append(Download(series, service.title, address, is_plain and is_known, last))
    return found


def last_periods(dataset: Dataset, declaration: Declaration) -> dict[str, dict[str, Period]]:
    """By series, the last period of each of its declared countries, or else of those it has."""
    ends = {}
    for name, rows in dataset.table.groupby("series"):
        if series := declaration.series.get(str(name)):
            last = rows.groupby("country")["period"].max()
            every = {str(code): Period.from_label(label) for code, label in last.items()}
            ends[series.name] = {c: p for c, p in every.items() if c in series.countries} or every
    return ends


def limit(dataset: Dataset, declaration: Declaration) -> str:
    """A sentence on the required series that end first."""
    ends, plan = last_periods(dataset, declaration), _plan(declaration)
    stops: dict[int, dict[str, dict[str, Period]]] = {}
    for name, series in declaration.series.items():
        ended = plan[name].ended if name in plan else ()
        # Of a series and the one that can take its place, the later counts.
        latest = {
            code: (one, period)
            for period, one, code in sorted(
                (
                    (p, one, c)
                    for one in (series.unless, name)
                    for c, p in ends.get(one, {}).items()
                ),
                key=lambda found: found[0].months.stop,
            )
        }
        for code, (one, period) in latest.items():
            if series.required and code not in ended:
                stops.setdefault(period.months.stop, {}).setdefault(one, {})[code] = period
    if not stops:
        return ""
    first = stops[min(stops)]
    names = [
        name if codes.keys() == ends[name].keys() else f"{name} ({listed(codes, 20)})"
        for name, codes in first.items()
    ]
    last = max((period for codes in first.values() for period in codes.values()), key=_length)
    verb = "ends" if len(names) == 1 else "end"
    return f"The sample's end is now limited by {listed(names, 20)}, which {verb} in {last}."


def account(dataset: Dataset, declaration: Declaration) -> list[str]:
    """What each update supplied and what limits the sample, or nothing if there was no update."""
    spans = dataset.origins.groupby(["update", "series"], sort=False)
    lines = [
        f"{name} comes from {update} for {listed(rows['country'])}, "
        f"{rows['first'].min()} to {rows['last'].max()}."
        for (update, name), rows in spans
    ]
    return lines and [line for line in (*lines, limit(dataset, declaration)) if line]


def _length(period: Period) -> int:
    return len(period.months)


def _plan(declaration: Declaration) -> dict[str, Entry]:
    has_plan = (data_root() / "providers" / f"{declaration.chapter}.toml").is_file()
    return planned(declaration) if has_plan else {}
