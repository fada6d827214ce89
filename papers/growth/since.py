"""The model as the sample grows, and which of the paper's slopes survive."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from debtbook.exhibits import COLOURS, INK, OURS, canvas
from debtbook.exhibits.words import number, p_value, percent
from debtbook.lesson import Lesson

from ..attempts import computed
from ..places import named
from . import fragility, printed
from .models import LEVEL, Fit, Fits, Model, Test, attempt, place, sign, slope, summarise
from .readings import Study
from .sample import between, varying

# By heading: the table and column of the model, the regime, and what the paper says of its slope.
STATEMENTS = {
    "Positive to 66%, static": ("table-1", "static", "low", "positive"),
    "Positive to 66%, dynamic": ("table-1", "dynamic", "low", "positive"),
    "Zero above, static": ("table-1", "static", "high", "insignificant"),
    "Zero above, dynamic": ("table-1", "dynamic", "high", "insignificant"),
    "Negative above 96%": ("table-2", "dynamic", "high", "negative"),
    "Rates rise above 74%": ("table-6", "longer", "high", "positive"),
}
FIRST_NEW_YEAR, FEWEST_NEW_YEARS = 2011, 8
NORMAL_90 = 1.645


def moving_end(page: Lesson, by_end: Fits, observed: pd.DataFrame, study: Study) -> None:
    fits = computed(by_end)
    found = summarise(fits, study.test)
    figure, (left, right) = canvas(1, 2, height=3.3, sharex=True)
    fragility.thresholds(left, found)
    left.set(title="Threshold, % of GDP", xlabel="Last year of the sample")
    slopes = pd.concat({end: fit.tidy() for end, fit in fits.items()})
    for regime, name, colour, line in (
        ("low", "Below", OURS, "-"),
        ("high", "Above", COLOURS[2], "--"),
    ):
        value, se, _ = slopes.xs(f"debt ({regime})", level=1).to_numpy().T
        right.plot(
            found.index, value, line, color=colour, marker=".", label=f"{name} the threshold"
        )
        band = value - NORMAL_90 * se, value + NORMAL_90 * se
        right.fill_between(found.index, *band, color=colour, alpha=0.18, lw=0)
    right.axhline(0, color=INK, linewidth=0.8)
    right.set(title="Slopes, with 90% bands", xlabel="Last year of the sample")
    right.locator_params(axis="x", integer=True, nbins=5)
    right.legend()
    page.plot(
        "since",
        figure,
        title="The dynamic model as the sample grows",
        caption=f"Every sample starts in {study.years.first}. Left: a dot is significant at 10% "
        "and a cross is not; the lines span the confidence set, and the band is the paper's.",
        alt="The threshold and the two slopes against the last year of the sample.",
    )
    end = found.index[-1]
    growth = between(study.panel, study.years.first, end).growth
    country, year = extreme = growth.abs().idxmax()
    page.say(
        f"The threshold is significant for {(found.p < LEVEL).sum()} of these {len(found)} ends."
        * (len(found) > 1),
        _latest(end, fits[end], study.test),
        f"""Least squares listens hardest to extreme years, and the most extreme here is {year} in
        {named([country])}, with growth of {percent(growth[extreme])}.""",
        _splice(observed.goods_share.dropna()),
    )


def _latest(end: int, fit: Fit, test: Test) -> str:
    return f"""On the sample to {end} it is {place(fit)} ({p_value(test(fit).pvalue)}), with slopes
        of {slope(fit, "low")} below and {slope(fit, "high")} above."""


def _splice(goods_share: pd.Series) -> str:
    if goods_share.empty:
        return ""
    return f"""Our series for openness ends in {goods_share.index.get_level_values(1).min() - 1}.
        From then on we move it with trade in goods, which at the join is between
        {percent(goods_share.min())} and {percent(goods_share.max())} of it."""


def _variations(study: Study, forms: fragility.Options) -> Iterator[tuple[str, list[Model]]]:
    """Each change, with the model behind each statement."""
    years = study.years

    def models(first: int, last: int, later: int) -> list[Model]:
        every = study.every_table(*(between(study.panel, first, end) for end in (last, later)))
        return [every[table][column] for table, column, *_ in STATEMENTS.values()]

    own = models(years.first, years.last, years.later)
    for name, form in forms.items():
        yield name, [partial(model, **form) for model in own]
    yield "Year effects", list(map(fragility.with_year_effects, own))
    yield "Other debt series", list(map(fragility.with_other_debt, own))
    if (earlier := max(1980, years.earliest)) < years.first:
        yield f"From {earlier}", models(earlier, years.last, years.later)
    if years.newest > years.later:
        yield f"To {years.newest}", models(years.first, years.newest, years.newest)
    if years.first < FIRST_NEW_YEAR <= years.newest + 1 - FEWEST_NEW_YEARS:
        recent = models(FIRST_NEW_YEAR, years.newest, years.newest)
        yield f"{FIRST_NEW_YEAR} to {years.newest} only", list(map(_without_constants, recent))


def _without_constants(model: Model) -> Model:
    if "emu" in varying(model.keywords["panel"]):
        return model
    return partial(model, controls=[name for name in model.keywords["controls"] if name != "emu"])


def _mark(model: Model, table: str, column: str, regime: str, wanted: str) -> str:
    fit = attempt(model, at=printed.thresholds(table, column))
    if not isinstance(fit, Fit):
        return ""
    mark = "✓" if sign(fit, regime) == wanted else "✗"
    return f"{number(fit.params[f'debt ({regime})'], 3)}\u00a0{mark}"


def survival(page: Lesson, study: Study, forms: fragility.Options) -> None:
    rows = {
        name: [_mark(model, *said) for model, said in zip(models, STATEMENTS.values(), strict=True)]
        for name, models in _variations(study, forms)
    }
    marks = pd.DataFrame(rows, list(STATEMENTS)).T.loc[lambda frame: (frame != "").any(axis=1)]
    if marks.empty:
        page.say("These debt ratios do not lie on both sides of any of the paper's thresholds.")
        return
    page.keep("survival", marks.rename_axis("Change").reset_index())
    record = page.recorded("survival") if page.run.replication else None
    short_rate = "" if study.panel["short rate"].notna().any() else ", without the short-term rate"
    page.frame(
        "survival",
        marks.rename_axis("Change"),
        title="Not counted: the slopes at the paper's thresholds",
        caption="✓ marks a slope that is as the paper says, by its own test at 10%. "
        "Unless the row says otherwise, "
        f"the first four columns end in {study.years.last} and the last two in "
        f"{study.years.later}. The fifth is dynamic, and the sixth static{short_rate}.",
        recorded=None if record is None else record.set_index("Change"),
    )
    subjects = {
        "A positive slope at low debt": marks.iloc[:, :2],
        "A slope above it that cannot be told from zero": marks.iloc[:, 2:4],
        "A negative slope at very high debt": marks.iloc[:, 4:5],
        "A rise in interest rates": marks.iloc[:, 5:],
    }
    fitted = {name: part.stack().loc[lambda mark: mark != ""] for name, part in subjects.items()}
    page.say(
        "Count the fits.",
        *(
            f"{name} appears in {found.str.endswith('✓').sum()} of {len(found)}."
            for name, found in fitted.items()
            if len(found)
        ),
    )
