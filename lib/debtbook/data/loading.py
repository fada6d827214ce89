"""From the name of a source to a chapter's observations."""

import os
from collections.abc import Iterable
from datetime import date
from pathlib import Path

import pandas as pd

from debtbook.data.archive import has_archive, read_archive
from debtbook.data.bundled import bundled_path, read_bundled
from debtbook.data.checks import Sample, check, unfinished
from debtbook.data.dataset import JOIN_COLUMNS, Dataset
from debtbook.data.files.reading import read_files
from debtbook.data.observations import Observations
from debtbook.data.providers import snapshot
from debtbook.data.providers.assembly import assemble
from debtbook.data.providers.services import SERVICES
from debtbook.data.series import Declaration, declared
from debtbook.data.updating import Layer, lay_over
from debtbook.data.words import listed, printable
from debtbook.errors import DebtbookError

__all__ = ["has_archive", "load"]

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
SOURCE_ADVICE = "The source of data is bundled, archive, latest, or the path of a file or folder."
UPDATE_ADVICE = "An update is the path of a file or folder, and several are a list of paths."


def load(
    chapter: str,
    source: str | os.PathLike[str] = "bundled",
    *,
    start: str | int | None = None,
    end: str | int | None = None,
    countries: Iterable[str] | None = None,
    update: Paths = (),
) -> Dataset:
    """The observations of a chapter.

    Parameters
    ----------
    chapter
        The chapter's name.
    source
        ``"bundled"``, ``"archive"``, ``"latest"``, or the path of a file, a folder or a snapshot.
    start, end, countries
        The sample of the run, if it is not the chapter's own. Nothing is cut off: they only say
        where a fault in a file or a download is an error rather than a warning.
    update
        A file or folder, or several in turn, whose values replace or extend the source's.

    Examples
    --------
    >>> load("contagion").wide("debt", ["DE", "FR"]).columns.tolist()
    ['DE', 'FR']
    """
    countries = list(countries or ())
    if not (paths := as_paths(update)):
        return _from_source(chapter, source, start, end, countries)
    bundled_path(chapter)  # refuses an unknown chapter
    declaration = declared(chapter)
    # The updates come first, so that a fault in one costs no download.
    layers = [_layer(_existing(path, UPDATE_ADVICE), declaration) for path in paths]
    base = _from_source(chapter, source, start, end, countries)
    return lay_over(base, layers, declaration, Sample.of(declaration, start, end, countries))


def as_paths(update: Paths | None) -> list[str]:
    """One path, or any number, as a list. Empty text is none."""
    if isinstance(update, str | os.PathLike):
        update = [update] if os.fspath(update) else []
    try:
        return [os.fspath(path) for path in update or ()]
    except TypeError:
        raise DebtbookError(f"update cannot be {update!r}. {UPDATE_ADVICE}") from None


def _layer(path: Path, declaration: Declaration) -> Layer:
    if folder := _snapshot_at(path):
        assembly = assemble(snapshot.restore(folder), declaration)
        return Layer(_label(folder), assembly.observations, assembly.notes)
    observations, notes, _ = read_files(path, declaration, whole=False)
    return Layer(_label(path), observations, notes)


def _from_source(
    chapter: str,
    source: str | os.PathLike[str],
    start: str | int | None,
    end: str | int | None,
    countries: list[str],
) -> Dataset:
    bundled = read_bundled(chapter)
    if source == "archive" and has_archive(chapter):
        return Dataset(read_archive(chapter), "archive", "the archive")
    if source in ("bundled", "archive"):
        return Dataset(bundled, "bundled", "the bundled data")
    declaration = declared(chapter)
    known = Observations.from_table(bundled, "the bundled data")
    sample = Sample.of(declaration, start, end, countries)
    if source == "latest":
        return _from_providers(declaration, known, sample)
    path = _existing(source, SOURCE_ADVICE)
    if folder := _snapshot_at(path):
        return _from_snapshot(folder.resolve(), declaration, known, sample)
    observations, notes, joins = read_files(path, declaration)
    notes += check(observations, declaration, known, sample) + unfinished(
        observations, date.today()
    )
    replaced = {name for name, one in declaration.series.items() if observations.of(one.unless)}
    absent = (name for name in bundled["series"].unique() if not observations.of(name))
    if unused := [name for name in absent if name not in replaced]:
        notes.append(f"The chapter runs without {listed(unused, 20)}: bundled data never fill in.")
    return Dataset(
        observations.table(),
        "file",
        _label(path),
        tuple(notes),
        pd.DataFrame(joins, columns=JOIN_COLUMNS),
    )


def _label(path: Path) -> str:
    label = f"the folder {path.resolve().name}" if path.is_dir() else f"the file {path.name}"
    return printable(label)


def _snapshot_at(path: Path) -> Path | None:
    folder = path.parent if path.name == snapshot.MANIFEST else path
    return folder if snapshot.is_snapshot(folder) else None


def _existing(source: str | os.PathLike[str], advice: str) -> Path:
    try:
        path = Path(source).expanduser()
        if os.fspath(source) and path.exists():
            return path
    except (OSError, RuntimeError):
        pass
    raise DebtbookError(f"There is no file or folder {os.fspath(source)!r}. {advice}")


def _from_providers(declaration: Declaration, known: Observations, sample: Sample) -> Dataset:
    from debtbook.data.providers.fetching import fetch  # imports requests, which is slow

    folder = snapshot.save(fetch(declaration))
    try:
        return _from_snapshot(folder, declaration, known, sample)
    except DebtbookError as error:
        raise DebtbookError(f"{error} The downloads are saved in {folder}.") from None


def _from_snapshot(
    folder: Path, declaration: Declaration, known: Observations, sample: Sample
) -> Dataset:
    saved = snapshot.restore(folder)
    assembly = assemble(saved, declaration, known)
    notes = assembly.notes + check(assembly.observations, declaration, known, sample)
    providers = listed(SERVICES[e.provider].title for e in saved.entries.values() if e.provider)
    day = saved.fetched
    return Dataset(
        assembly.observations.table(),
        "latest",
        f"the data of {' and '.join(providers.rsplit(', ', 1))}, as of {day.day} {day:%B %Y}",
        tuple(notes),
        joins=pd.DataFrame(assembly.joins, columns=JOIN_COLUMNS),
        saved_at=folder,
    )
