"""Newer observations laid over a chapter's data, by series and country."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import pandas as pd

from debtbook.data import bases, units
from debtbook.data.checks import Sample, check_tracks, unfinished
from debtbook.data.dataset import ORIGIN_COLUMNS, UPDATED, Dataset
from debtbook.data.observations import Observations, Track
from debtbook.data.series import Declaration, Series
from debtbook.data.words import listed
from debtbook.errors import DebtbookError

FEW_VALUES = 8  # a balance may well be near zero for so long, which says nothing of its unit


@dataclass(frozen=True)
class Layer:
    """What one update holds. ``label`` names it without a local path."""

    label: str
    observations: Observations
    notes: list[str] = field(default_factory=list)


def lay_over(
    base: Dataset, layers: Sequence[Layer], declaration: Declaration, sample: Sample
) -> Dataset:
    """The base with each layer in turn replacing or extending its values."""
    before, held = (Observations.from_table(base.table, base.label) for _ in range(2))
    notes, origins, touched = list(base.notes), [], Observations()
    for layer in layers:
        notes += layer.notes + unfinished(layer.observations, date.today())
        notes += _check_countries(layer, declaration, sample)
        factors = _rebase(layer, held, declaration)
        notes += _rebasing_notes(factors, layer.label)
        for name, series in declaration.series.items():
            notes += _check_unit(series, layer.observations.of(name), held.of(name))
        for track in layer.observations:
            key = track.series, track.country
            span = str(min(track.values)), str(max(track.values))
            origins.append((*key, layer.label, *span, factors.get(key, 1.0)))
            if older := held.remove(*key):
                track.values = older.values | track.values
            held.merge(track)
            touched.remove(*key)
            touched.merge(track)
    for name, series in declaration.series.items():
        if tracks := touched.of(name):
            notes += check_tracks(series, sample.among(series, tracks), before.of(name), sample)
    return replace(
        base,
        table=held.table(),
        source=UPDATED,
        label=f"{base.label}, updated from {listed(layer.label for layer in layers)}",
        notes=tuple(dict.fromkeys(notes)),
        laid_over=base,
        origins=pd.DataFrame(origins, columns=ORIGIN_COLUMNS),
    )


def _check_countries(layer: Layer, declaration: Declaration, sample: Sample) -> list[str]:
    """Other countries are kept for a run that asks for them, if the chapter has a choice."""
    wanted = sample.countries.union(*(series.countries for series in declaration.series.values()))
    codes = [track.country for track in layer.observations]
    if wanted.intersection(codes):
        return []
    names = listed(track.series for track in layer.observations)
    text = f"There is {names} in {layer.label} only for {listed(codes)}, and not for"
    if len(wanted) == 1:
        raise DebtbookError(f"{text} {min(wanted)}, which the chapter studies. Supply that.")
    return [f"{text} any of the chapter's countries."]


def _rebase(
    layer: Layer, held: Observations, declaration: Declaration
) -> dict[tuple[str, str], float]:
    """Put volumes and indices on the base of those held. Returns what each was divided by."""
    together = [series.name for series in bases.sharing_a_base(declaration)]
    factors = {}
    for track in layer.observations:
        if not declaration.series[track.series].basis:
            continue
        group = together if track.series in together else [track.series]
        older = {name: old for name in group if (old := held.of(name).get(track.country))}
        if all(_replaces(layer.observations.of(n).get(track.country), older[n]) for n in older):
            continue  # nothing on the old base is left
        if track.series not in older:
            raise DebtbookError(
                f"{layer.label} has {track}, which the data that it updates lack, so it cannot be "
                f"put on the base year of {listed(older)}. Leave it out, or supply the whole of "
                "each of those from the same release, in one folder."
            )
        if (factor := bases.factor_between(track, older[track.series])) != 1:
            track.values = {p: x._replace(value=x.value / factor) for p, x in track.values.items()}
            factors[track.series, track.country] = factor
    return factors


def _replaces(newer: Track | None, older: Track) -> bool:
    return newer is not None and older.values.keys() <= newer.values.keys()


def _rebasing_notes(factors: dict[tuple[str, str], float], label: str) -> list[str]:
    by_series: dict[str, list[str]] = {}
    for (name, country), factor in factors.items():
        by_series.setdefault(name, []).append(f"{factor:.4g} for {country}")
    return [
        f"{name} in {label} seems to be on another base. It is rebased to the older data, which "
        f"keeps its growth rates: divided by {listed(parts)}."
        for name, parts in by_series.items()
    ]


def _check_unit(series: Series, newer: dict[str, Track], older: dict[str, Track]) -> list[str]:
    """The update alone is judged, since the older values would outvote it."""
    if not newer:
        return []
    tracks = [track for code, track in newer.items() if code in series.countries]
    tracks = tracks or list(newer.values())
    is_level = units.is_level(series, older)
    try:
        units.check_scale(series, tracks, older)
    except DebtbookError as error:
        if is_level or sum(len(track.values) for track in tracks) >= FEW_VALUES:
            raise
        return [str(error)]
    return units.unlike_bundled(series, tracks, older) if is_level and not series.basis else []
