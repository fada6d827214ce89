"""A chapter's way in: its data, its sample and the page that it writes on."""

import os
import pickle
import re
from collections.abc import Iterable, Mapping, MutableMapping
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display

from debtbook import contents
from debtbook.data import Dataset, load
from debtbook.data.countries import find_alpha2
from debtbook.errors import DebtbookError
from debtbook.exhibits.facts import plain
from debtbook.exhibits.markup import notebook_assets
from debtbook.exhibits.page import Page
from debtbook.exhibits.paper import has_paper, read_paper
from debtbook.exhibits.report import PAPER_SOURCES, Run
from debtbook.parameters import like_default
from debtbook.updates import updates_shown

# The build reads the data once, so that it can show progress, and leaves them in this file.
PREPARED_VARIABLE = "DEBTBOOK_PREPARED_DATA"
# A gap in a user's data is an error only inside the sample that these describe.
SAMPLE_PARAMETERS = ("start", "end", "countries")

_PERIOD_FORMS = {"Y": r"\d{4}", "Q": r"\d{4}-?Q[1-4]", "M": r"\d{4}-(0[1-9]|1[0-2])"}


class ChapterPage(Page):
    """A page that also holds the chapter's data and resolves its parameters."""

    def __init__(self, name: str, parameters: Mapping[str, Any]) -> None:
        self._defaults = contents.default_parameters(name)
        self._values = {key: parameters[key] for key in self._defaults if key != "update"}
        if lists := _lists_from_text(self._values, self._defaults):
            self._values |= lists
            if isinstance(parameters, MutableMapping):
                parameters.update(lists)
        changed = {
            key: plain(value, key)
            for key, value in self._values.items()
            if key != "data" and plain(value, key) != plain(self._defaults[key], key)
        }
        run = Run(name, quick=bool(self._values.get("quick")), changed=changed)
        self._data = _dataset(name, parameters, changed) if "data" in self._values else None
        if self._data is not None:
            run.source, run.label = self._data.source, self._data.label
            run.laid_over = self._data.base if self._data.laid_over else ""
            run.notes = list(self._data.notes)
            run.joins = plain(self._data.joins.to_dict("records"), "joins")
        super().__init__(run, read_paper(name) if has_paper(name) else None)

    @property
    def data(self) -> Dataset:
        """The observations from the source that the ``data`` parameter names."""
        if self._data is None:
            raise DebtbookError('Add data = "bundled" to the parameters cell.')
        return self._data

    def sample(self, available: pd.PeriodIndex) -> tuple[pd.Period, pd.Period]:
        """The ``start`` and ``end`` parameters as periods, checked against those available.

        ``"first"`` and ``"last"`` mean the ends of the data. Data from elsewhere that begin after
        the paper's start are used from their own, and the run is then no replication.
        """
        if available.empty:
            raise DebtbookError("The series have no period in common. Supply overlapping ones.")
        first, last = available.min(), available.max()
        start, end = (_period(key, self._values[key], first, last) for key in ("start", "end"))
        papers = {key: _period(key, self._defaults[key], first, last) for key in ("start", "end")}
        if self.run.source not in PAPER_SOURCES and start == papers["start"] < first:
            start = first
            self.depart(f"The data begin in {first}, after the paper's {papers['start']}.")
        if start > end:
            raise DebtbookError(f"The sample starts ({start}) after it ends ({end}). Move one end.")
        if start < first or end > last:
            raise DebtbookError(
                f"The sample {start} to {end} reaches beyond the data, which allow {first} to "
                f"{last}. Choose a start and an end in that range, or 'first' and 'last'."
            )
        self.run.start, self.run.end = str(start), str(end)
        self.run.paper_end = str(self._defaults["end"]) if end > papers["end"] else ""
        for key, period in (("start", start), ("end", end)):
            if period == papers[key]:
                self.run.changed.pop(key, None)
        return start, end

    def countries(self, wanted: Iterable[str], known: Iterable[str]) -> list[str]:
        """Codes for the wanted countries. One that is not known is refused with the list.

        Data from elsewhere need not have all of the paper's countries: those that the parameters
        hold by default are then left out, with a note.
        """
        known, codes = list(known), []
        defaults = set(re.findall(r"'(\w\w)'", repr(self._unchanged_defaults())))
        for name in wanted:
            code = name if name in known else find_alpha2(name)
            if code in known:
                codes.append(str(code))
            elif self.run.source not in PAPER_SOURCES and name in defaults:
                self.depart(f"The data lack {name}, which is left out.")
            else:
                raise DebtbookError(f"The country {name!r} is not known. Use {', '.join(known)}.")
        return list(dict.fromkeys(codes))

    def depart(self, reason: str) -> None:
        """Say that the data lack part of the paper's sample, so that the run is no replication."""
        if reason not in self.run.departures:
            self.run.departures.append(reason)
            self.run.notes.append(reason)

    def draws(self, full: int, quick: int = 199) -> int:
        """The number of draws: few in a quick run, unless ``draws`` was set as well."""
        return min(full, quick) if self.run.quick and "draws" not in self.run.changed else full

    def show_updates(self) -> None:
        """Display what the ``update`` parameter changed, if there is one. Opening a page does."""
        if self._data is not None and self._data.laid_over:
            display(updates_shown(self.run.chapter, self._data))

    def _unchanged_defaults(self) -> list[Any]:
        return [value for key, value in self._defaults.items() if key not in self.run.changed]


def _lists_from_text(values: Mapping[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
    """``papermill -p`` passes a list as text, or as a number if it has only one."""
    return {
        key: like_default(key, value, defaults[key])
        for key, value in values.items()
        if isinstance(defaults[key], list | tuple | dict) and isinstance(value, str | int | float)
    }


def _dataset(chapter: str, parameters: Mapping[str, Any], changed: Mapping[str, Any]) -> Dataset:
    if prepared := os.environ.get(PREPARED_VARIABLE):
        return pickle.loads(Path(prepared).read_bytes())
    scope = {key: changed[key] for key in SAMPLE_PARAMETERS if key in changed}
    # A chapter that has no such parameter may use the name for something else.
    update = parameters.get("update")
    paths = update if isinstance(update, str | os.PathLike | list | tuple) else ()
    return load(chapter, str(parameters["data"]), update=paths, **scope)


def _period(name: str, value: object, first: pd.Period, last: pd.Period) -> pd.Period:
    text = str(value).strip().upper()
    if text in ("FIRST", "LAST"):
        return first if text == "FIRST" else last
    frequency = first.freqstr[0]
    for form, pattern in _PERIOD_FORMS.items():
        if re.fullmatch(pattern, text):
            # A year stands for its first period at the start, and for its last at the end.
            return pd.Period(text, form).asfreq(frequency, "start" if name == "start" else "end")
    raise DebtbookError(f"{name}={value!r} is not a period. Write it like {last}.")


def open_page(name: str, parameters: Mapping[str, Any]) -> ChapterPage:
    """Begin the notebook ``chapters/<name>.py``. Pass ``globals()`` as its parameters."""
    display(notebook_assets())
    page = ChapterPage(name, parameters)
    page.show_updates()
    return page
