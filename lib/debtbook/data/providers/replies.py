"""A provider's reply: SDMX-CSV, or FRED's two columns."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from debtbook.data.countries import find_alpha2
from debtbook.data.files.numbers import is_missing
from debtbook.data.files.sheet import Row, plain
from debtbook.data.files.text import text_sheet
from debtbook.data.observations import Observation, Track
from debtbook.data.periods import Period, Stamp, UnclearPeriod, settle, stamp
from debtbook.data.series import FREQUENCY_WORDS, Series
from debtbook.data.words import quoted
from debtbook.errors import DebtbookError

AREA_HEADINGS = ("geo", "ref_area", "country", "currency")


@dataclass(frozen=True)
class _Line:
    area: str
    stamp: Stamp
    observation: Observation
    is_forecast: bool


@dataclass(frozen=True)
class Reply:
    """The observed values by country (an area that is none keeps its code)."""

    tracks: dict[str, Track]
    forecasts: set[Period]


def parse_reply(
    content: bytes, place: str, *, key: str, series: Series, fetched: date, forecast_months: int
) -> Reply:
    """What a reply holds, without forecasts. Anything but the expected table is refused."""
    by_area: dict[str, list[_Line]] = {}
    is_json = content.lstrip().startswith(b"{")
    rows = _json_rows(content, place, key) if is_json else text_sheet(content, place).rows
    for line in _lines(rows, place, key, series, forecast_months > 0):
        by_area.setdefault(line.area, []).append(line)
    tracks, forecasts = {}, set()
    for area, lines in by_area.items():
        track = Track(series.name, area)
        for period, line in zip(_periods(lines, series), lines, strict=True):
            if line.is_forecast or not period.ended_before(fetched, by_months=forecast_months):
                forecasts.add(period)
            else:
                track.add(period, line.observation)
        if track.values:
            tracks[area] = track
    if not tracks.keys() & set(series.countries):
        raise DebtbookError(f"{place} has no observations for the chapter's countries.")
    return Reply(tracks, forecasts)


def _json_rows(content: bytes, place: str, key: str) -> Iterator[Row]:
    """A reply of FRED's API, as the rows of its CSV file."""
    try:
        reply = json.loads(content)
        rows = [[str(found["date"]), str(found["value"])] for found in reply["observations"]]
        is_cut = len(rows) < int(reply.get("count", 0))
    except (ValueError, KeyError, TypeError, RecursionError):
        raise DebtbookError(f"{place} is JSON, and not the expected table.") from None
    if is_cut:
        raise DebtbookError(f"{place} has {len(rows)} of {reply['count']} values: it was cut.")
    return enumerate([["date", key], *rows])


def _periods(lines: list[_Line], series: Series) -> list[Period]:
    try:
        periods = settle([line.stamp for line in lines], series.frequency)
    except UnclearPeriod as unclear:
        where = lines[unclear.position].observation.where
        raise DebtbookError(f"{where}: the date {unclear}.") from None
    found = {period.frequency for period in periods}
    if found != {series.frequency}:
        raise DebtbookError(
            f"{lines[0].observation.where}: {series.name} is "
            f"{' and '.join(sorted(FREQUENCY_WORDS[f] for f in found))}, "
            f"where {FREQUENCY_WORDS[series.frequency]} values are needed."
        )
    return periods


def _lines(
    rows: Iterator[Row], place: str, key: str, series: Series, has_forecasts: bool
) -> Iterator[_Line]:
    _, header = next(rows, (0, [""]))
    names = [plain(text) for text in header]
    if names in (["observation_date", plain(key)], ["date", plain(key)]):
        names, area_heading = ["time_period", "obs_value"], None
    else:
        area_heading = next((name for name in AREA_HEADINGS if name in names), None)
        if area_heading is None or not {"time_period", "obs_value"} <= set(names):
            raise DebtbookError(
                f"{place} is not the expected table. It begins {quoted(','.join(header))}."
            )
    countries: dict[str, str] = {}
    for number, texts in rows:
        where = f"{place}, row {number}"
        if len(texts) != len(names):
            raise DebtbookError(f"{where} has {len(texts)} of {len(names)} cells: it was cut.")
        cells = dict(zip(names, texts, strict=True))
        if is_missing(cells["obs_value"]):
            continue
        area = cells[area_heading] if area_heading else series.countries[0]
        if area not in countries:  # an ISO currency starts with its country
            countries[area] = find_alpha2(area[:2] if area_heading == "currency" else area) or area
        if (when := stamp(cells["time_period"])) is None:
            raise DebtbookError(f"{where}: {quoted(cells['time_period'])} is no period.")
        observation = Observation(_number(cells["obs_value"], where), where)
        yield _Line(countries[area], when, observation, _is_forecast(cells, when, has_forecasts))


def _number(text: str, where: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise DebtbookError(f"{where}: {quoted(text)} is not a number.")


def _is_forecast(cells: dict[str, str], when: Stamp, has_forecasts: bool) -> bool:
    """What the row itself reveals: a flag, the IMF's last actual year, or AMECO's release."""
    if "f" in cells.get("obs_flag", "") or cells.get("obs_status") == "F":
        return True
    if re.fullmatch(r"[0-9]{4}", actual := cells.get("latest_actual_annual_data", "")):
        return when.year > int(actual)
    release = re.match(r"\d\d/\d\d/(\d\d) ", cells.get("last_update", ""))
    return bool(has_forecasts and release and when.year >= 2000 + int(release[1]))
