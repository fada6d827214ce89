"""Other ways to read the paper, each as a change to the chapter's own models."""

import inspect
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import NotComputed

from . import printed, tables
from .models import Fit, Fits, Model, Models, Test, attempt, estimate
from .sample import Years, between, lag

# The chapter's function from the benchmark and the longer sample to the models of each table.
EveryTable = Callable[[pd.DataFrame, pd.DataFrame], Mapping[str, Models]]
NOMINAL = {name: f"nominal {name}" for name in ("rate", "long rate", "short rate")}


@dataclass(frozen=True)
class Choices:
    """How a reading departs from the main run.

    Attributes
    ----------
    options
        Arguments for each estimator that takes them.
    dynamic
        What takes the place of the dynamic estimator.
    series
        Columns of the panel, and those that take their place if the data have them all.
    late_euro, extra_year
        Whether the euro dummy is last year's, and whether each sample runs a year longer.
    """

    options: Mapping[str, Any] = field(default_factory=dict)
    dynamic: Callable[..., Fit] = est.dynamic_panel_threshold
    series: Mapping[str, str] = field(default_factory=dict)
    late_euro: bool = False
    extra_year: bool = False


# These three take the place of the dynamic estimator, so each accepts its steps and ignores them.
def search_slopes(steps: int | None, **options: Any) -> Fit:
    """The search's least-squares slopes beside the standard errors of two-step GMM."""
    fit = est.dynamic_panel_threshold(**options, steps=2)
    return replace(fit, params=fit.search_params)


def block_instruments(
    panel: pd.DataFrame, instruments: list[str], steps: int | None, **options: Any
) -> Fit:
    """Two-step GMM with Arellano and Bond's instruments: each lag anew for each year."""
    rows = panel.dropna()
    year = rows.index.get_level_values("year").to_numpy()
    # Forward deviations have no equation for the last year.
    dates = np.unique(year)[:-1]
    names = [f"{z}, {t}" for t in dates for z in instruments]
    blocks = (year[:, None] == dates)[:, :, None] * rows[instruments].to_numpy()[:, None]
    rows = rows.join(pd.DataFrame(blocks.reshape(len(rows), len(names)), rows.index, names))
    return est.dynamic_panel_threshold(rows, instruments=names, **options, steps=2)


def lags_alone(
    panel: pd.DataFrame,
    endogenous: list[str],
    instruments: list[str],
    controls: list[str],
    steps: int | None,
    **options: Any,
) -> Fit:
    """The static estimator, on a prediction from fixed effects and the instruments only."""
    rows, (name,) = panel.dropna(), endogenous
    first_stage = est.panel_threshold(rows, name, instruments, "debt", n_thresholds=0)
    predicted = rows.assign(**{name: rows[name] - first_stage.residuals})
    return est.panel_threshold(predicted, controls=[name, *controls], **options)


@dataclass(frozen=True, eq=False)
class Study:
    """The chapter's panel, samples, models and test, ready to be read in other ways."""

    panel: pd.DataFrame
    years: Years
    every_table: EveryTable
    test: Test
    _tables: dict[Hashable, Mapping[str, Models]] = field(default_factory=dict, init=False)

    def has(self, choices: Choices) -> bool:
        """Whether the data have all the series that the choices ask for."""
        return bool(self.panel[list(choices.series.values())].notna().any().all())

    def rows(self, choices: Choices) -> pd.DataFrame:
        held = self.panel.columns[self.panel.notna().any()]
        series = {old: self.panel[new] for old, new in choices.series.items() if new in held}
        rows = self.panel.assign(**series)
        return rows.assign(emu=lag(rows.emu).fillna(0)) if choices.late_euro else rows

    def _on_rows(self, choices: Choices) -> Mapping[str, Models]:
        """The chapter's own models on the reading's data, which many readings share."""
        key = (*choices.series.items(), choices.late_euro, choices.extra_year)
        if key not in self._tables:
            rows, years = self.rows(choices), self.years
            ends = [
                min(end + choices.extra_year, years.newest) for end in (years.last, years.later)
            ]
            self._tables[key] = self.every_table(*(between(rows, years.first, end) for end in ends))
        return self._tables[key]

    def models(self, choices: Choices) -> dict[str, Models]:
        found: dict[str, Models] = {
            name: {column: _changed(model, choices) for column, model in models.items()}
            for name, models in self._on_rows(choices).items()
        }
        return found | {
            "table-3": {"dynamic": partial(found["table-2"]["dynamic"], n_thresholds=2)}
        }

    def imposed(self, choices: Choices) -> dict[str, Fits]:
        """Every column of every table, fitted at the thresholds that the paper prints for it.

        These fits serve experiments only: printed numbers never feed what is counted.
        """
        return {
            name: {
                column: attempt(model, at=printed.thresholds(name, column))
                for column, model in models.items()
            }
            for name, models in self.models(choices).items()
        }

    def fitted(self, choices: Choices) -> dict[str, Fits]:
        """Every column of every table, at the thresholds that the search finds."""
        models = self.models(choices)
        fits = {name: estimate(each) for name, each in models.items() if name != "table-3"}
        first = fits["table-2"]["dynamic"]
        second = models["table-3"]["dynamic"]
        held = first if isinstance(first, NotComputed) else attempt(second, at=first.thresholds)
        return fits | {"table-3": {"dynamic": held}}

    def searched(self, choices: Choices) -> dict[str, tables.Cells]:
        """Every cell of those fits, and of the results in the paper's text."""
        models, fits = self.models(choices), self.fitted(choices)
        found = {name: tables.cells(name, each, self.test) for name, each in fits.items()}
        dynamic, rows = models["table-1"]["dynamic"], self.rows(choices)
        return found | {
            "text-eighties": tables.from_1980(dynamic, rows, self.years.earliest, self.test),
            "text-countries": tables.fewer_countries(dynamic),
        }


def _changed(model: Model, choices: Choices) -> Model:
    accepted = inspect.signature(model.func).parameters if choices.options else {}
    options = {name: value for name, value in choices.options.items() if name in accepted}
    estimator = choices.dynamic if model.func is est.dynamic_panel_threshold else model.func
    return partial(estimator, **model.keywords | options)
