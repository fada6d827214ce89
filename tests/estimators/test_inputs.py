"""However its input is labelled, ordered or scaled, an estimator gives one answer or an error."""

import contextlib
import inspect
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.errors import DebtbookError
from tests.estimators.every import FRAME, ON_A_FRAME, ON_A_PANEL, OTHERS, PANEL

CALLS = ON_A_FRAME | ON_A_PANEL
ORDERLESS = {"jarque_bera", "doornik_hansen", "varying_coefficient"}
LABELS = {
    "dates": lambda month: month.start_time,
    "date objects": lambda month: month.end_time.date(),
    "ISO text": lambda month: f"{month.start_time:%Y-%m-%d}",
    "day first": lambda month: f"{month.start_time:%d/%m/%Y}",
    "month first": lambda month: f"{month.month}/1/{month.year}",
    "2001M2": lambda month: f"{month.year}M{month.month}",
    "2001:2": lambda month: f"{month.year}:{month.month}",
    "2/2001": lambda month: f"{month.month}/{month.year}",
    "Feb 2001": lambda month: month.strftime("%b %Y"),
    "Q2 2001": lambda month: f"Q{month.ordinal % 4 + 1} {1900 + month.ordinal // 4}",
    "fractions": lambda month: round(month.year + (month.month - 1) / 12, 2),
    "fractions as text": lambda month: str(month.ordinal / 4 + 1900),
    "counter": lambda month: f"t{month.ordinal - 239}",
}


def read(name, **options):
    return pd.read_csv(Path(__file__).parent / "cases" / f"{name}.csv", **options)


def data(name):
    return FRAME if name in ON_A_FRAME else PANEL


def numbers(name, frame):
    return np.asarray(CALLS[name](frame), dtype=float)


@cache
def right(name):
    return numbers(name, data(name))


def relabelled(frame, label):
    return frame.rename(index=label, level=-1 if frame.index.nlevels > 1 else None)


def test_every_estimator_is_tried():
    assert {name for name in est.__all__ if name[0].islower()} == CALLS.keys() | OTHERS


@pytest.mark.parametrize("name", CALLS)
def test_labels_and_row_order_never_change_an_answer(name):
    rng = np.random.default_rng(list(CALLS).index(name))
    forms = list(LABELS) if name in ("adf", "pooled_mean_group") else rng.choice(list(LABELS), 3)
    for form in forms:
        frame = relabelled(data(name), LABELS[form])
        np.testing.assert_allclose(numbers(name, frame), right(name), rtol=1e-7, err_msg=form)
        for disordered in frame[::-1], frame.sample(frac=1, random_state=rng):
            if name in ON_A_PANEL or name in ORDERLESS:
                np.testing.assert_allclose(numbers(name, disordered), right(name), rtol=1e-5)
            else:
                with pytest.raises(DebtbookError, match="not in time order"):
                    numbers(name, disordered)


@pytest.mark.parametrize("form", LABELS)
def test_a_gap_shows_under_any_label(form):
    with pytest.raises(DebtbookError, match="has a gap between"):
        est.adf(relabelled(FRAME.drop(FRAME.index[30]), LABELS[form]).y)
    with pytest.raises(DebtbookError, match="AT has a gap between"):
        numbers("pooled_mean_group", relabelled(PANEL.drop(PANEL.index[9]), LABELS[form]))


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("units", [[1e13, 1e-4, 1], [1e-6, 1, 1e12]])
def test_units_never_change_an_answer(name, units):
    scaled = data(name).copy()
    # Breitung's test pools its columns, and a factor ties them, so those share one unit.
    scaled.iloc[:, :3] *= units[0] if name in ("breitung", "contagion_model") else units
    np.testing.assert_allclose(numbers(name, scaled), right(name), rtol=1e-4, atol=1e-7)


@pytest.mark.parametrize("name", ON_A_PANEL)
def test_a_panel_with_time_first_is_refused(name):
    numbered = PANEL.rename(index={code: at for at, code in enumerate(PANEL.index.levels[0])})
    years = relabelled(numbered, lambda month: month.ordinal + 1750)
    named = relabelled(numbered, lambda month: month.ordinal).rename_axis(["firm", "time"])
    for panel in PANEL, numbered, years, named:
        np.testing.assert_allclose(numbers(name, panel), right(name))
        with pytest.raises(DebtbookError, match="swaplevel"):
            numbers(name, panel.swaplevel())


def test_a_start_is_found_in_time_and_not_in_the_alphabet():
    def slope(panel, start):
        return est.pooled_mean_group(panel, "y", ["x"], order=(1, 1), start=start).params["x"]

    as_text = relabelled(PANEL, LABELS["2001M2"])
    assert slope(as_text, "1990M4") == pytest.approx(slope(PANEL, "1990-04"))


def test_an_index_of_several_levels_is_one_run_of_periods_or_refused():
    by_year = FRAME.y.set_axis(pd.MultiIndex.from_arrays([FRAME.index.year, FRAME.index.month]))
    for series in by_year, pd.concat({"US": FRAME.y}):
        assert est.adf(series, lags=1).stat == pytest.approx(right("adf"))
        with pytest.raises(DebtbookError, match="not in time order"):
            est.adf(series[::-1])
    with pytest.raises(DebtbookError, match="Select one entity"):
        est.adf(PANEL.y)


def test_labels_that_tell_no_time_are_not_taken_on_trust():
    words = [f"{chr(97 + at // 26)}{chr(97 + at % 26)}" for at in range(len(FRAME))]
    with pytest.warns(UserWarning, match="'aa' that cannot be read as times"):
        assert est.adf(FRAME.y.set_axis(words), lags=1).stat == pytest.approx(right("adf"))
    either_way = [f"{day}/{month}/2001" for day in range(1, 7) for month in range(1, 13)]
    with pytest.raises(DebtbookError, match="day or the month first"):
        est.adf(FRAME.y.set_axis(either_way))
    with pytest.raises(DebtbookError, match="missing label in row 3"):
        est.adf(FRAME.y.set_axis(FRAME.index.where(np.arange(len(FRAME)) != 3)))


def takers_of_a_level():
    """Every public function, and method of a result, that has a ``level``, ready to be called."""
    model, fit = est.vecm(FRAME, rank=1), est.panel_threshold(PANEL, "y", ["x"], "q")
    results = [
        est.adf(FRAME.y),
        est.lee_strazicich(FRAME.y, breaks=1, lags=0),
        est.johansen(FRAME),
        est.rank_test(est.johansen(FRAME)),
        est.lag_selection(FRAME, max_lags=2),
        est.lag_tests(FRAME, max_diff_lags=2),
        est.deterministic_tests(FRAME, rank=1),
        est.breaking_trend(FRAME.y, []),
        fit,
    ]
    for result in results:
        for name, method in inspect.getmembers(type(result), inspect.isfunction):
            arguments = inspect.signature(method).parameters
            if name[0] != "_" and "level" in arguments:
                yield name, getattr(result, name)
    yield "influence", lambda level: est.rank_influence(FRAME, level=level)
    yield "bounds", lambda level: est.trace_critical_values(level=level)
    yield "trace", lambda level: est.simulate_trace(variables=2, periods=50, draws=9, level=level)
    yield "recursive", lambda level: est.recursive_tests(model, first_end="1994-01", level=level)
    yield "shocks", lambda level: est.permanent_transitory(model, level=level)


def test_a_level_in_percent_is_refused_everywhere():
    accepted = []
    for name, call in takers_of_a_level():
        for level in 5, 95.0, 0:
            with contextlib.suppress(DebtbookError):
                call(level=level)
                accepted.append((name, level))
    assert accepted == []


def test_the_known_cases():
    def slope(name, *levels):
        return est.pooled_mean_group(read(name).set_index(list(levels)), "y", ["x"]).params["x"]

    newest_first = read("newest-first", index_col=0)["y"]
    with pytest.raises(DebtbookError, match="not in time order"):
        est.adf(newest_first, lags=1)
    assert est.adf(newest_first[::-1], lags=1).stat == pytest.approx(-7.020, abs=5e-4)
    assert slope("panel-months-as-text", "country", "period") == pytest.approx(1.9133, abs=5e-5)
    assert slope("panel-to-swap", "country", "period") == pytest.approx(2.0644, abs=5e-5)
    with pytest.raises(DebtbookError, match="swaplevel"):
        slope("panel-to-swap", "period", "country")
    with pytest.raises(DebtbookError, match=r"missing 'country' label.*keep_default_na"):
        slope("namibia", "country", "period")
    model = est.vecm(read("far-apart-units"), rank=1)
    lasting = est.permanent_transitory(model, long_run_order=["y", "z"]).long_run.iloc[:, 0]
    np.testing.assert_allclose(lasting, [1.835e13, 0.0009138, -0.02713], rtol=5e-4)
