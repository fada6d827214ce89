"""What is left between the printed numbers and ours: rotations, levels and close calls."""

from collections.abc import Mapping, Sequence

import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import Reading
from debtbook.exhibits.causes import is_match
from debtbook.exhibits.words import count, listing, number
from debtbook.lesson import Lesson

from . import tables
from .figures import transitory_ratios
from .samples import Study
from .terms import LEVEL, NAMES, from_archive, in_text, named, printed, title


def stars(page: Lesson, y: pd.Series) -> None:
    """Why no one choice of terms gives the stars of Table 1."""
    if not page.run.replication:
        return
    none, constant, trend = (
        number(est.adf(y, deterministic=terms, lags=0).critical_values[LEVEL])
        for terms in ("none", "constant", "trend")
    )
    theirs = printed(1).inflation
    page.say(
        f"""The 5% critical value of the ADF test is {none} with no constant, {constant} with one,
        and {trend} with a trend as well. Table 1 stars French inflation at
        {number(theirs["France"])}, which rejects only with no constant. It leaves Czech inflation
        at {number(theirs["Czech Republic"])} without a star, which is right only with a trend."""
    )


def rotation(page: Lesson, study: Study, fits: tables.Fits) -> None:
    if not page.run.replication:
        return
    rows = {}
    for name, fit in fits.items():
        if study.is_direct(name) and fit.trends.shape[1] > 1:
            row: dict[str, float] = {"Weights": fit.alpha_perp.size}
            for label, rotate in {"signs turned": False, "rotated": True}.items():
                cells = page.compare("table-3", tables.weights(study, {name: fit}, rotate=rotate))
                cells = cells[cells.replicated != ""]
                misses = cells.replicated.astype(float) - cells.published.astype(float)
                row[f"Matches, {label}"] = sum(map(is_match, cells.to_dict("records")))
                row[f"Mean gap, {label}"] = misses.abs().mean()
            rows[title(name)] = row
    ours = pd.DataFrame.from_dict(rows, orient="index").rename_axis("System")
    page.frame(
        "rotation",
        ours,
        title="Table 3 after a rotation",
        caption="The rotation is fitted to the printed weights, so it must help somewhat. Neither "
        "the main run nor the reconstruction uses it.",
        places=1,
        recorded=(record := from_archive(page, "rotation", ours)),
    )

    def fall(table: pd.DataFrame) -> str:
        before, after = table.iloc[0][["Mean gap, signs turned", "Mean gap, rotated"]]
        return f"from {number(before, 1)} to {number(after, 1)}"

    there = "" if record is None else f", and on the archive {fall(record)}"
    page.say(
        f"""For the nominal rates the rotation takes the mean gap {fall(ours)}{there}. Compare two
        estimates of $\\alpha_\\perp$ by the space that they span, not entry by entry."""
    )


def levels(
    page: Lesson, study: Study, fits: tables.Fits, said: Mapping[str, Sequence[str]]
) -> None:
    """Whose permanent part is least, by variance and by level."""
    if not page.run.replication:
        return
    rows = {}
    for name in filter(study.is_direct, said):
        system, fit = study.systems[name], fits[name]
        left_out = system.frame.columns.difference(said[name])
        by_level = (fit.permanent.mean() / system.frame.mean()).abs().sort_values()
        by_variance = transitory_ratios(system, fit)[::-1]
        rows[title(name)] = {
            "The paper leaves out": named(left_out),
            "Most transitory by variance": named(sorted(by_variance.index[: len(left_out)])),
            "By level": named(sorted(by_level.index[: len(left_out)])),
        }
    ours = pd.DataFrame.from_dict(rows, orient="index").rename_axis("System")
    page.frame(
        "levels",
        ours,
        title="The country without a permanent part",
        caption="We thought of the last column after seeing the others.",
        recorded=(record := from_archive(page, "levels", ours)),
    )
    every = pd.concat([ours, record])
    theirs = every["The paper leaves out"]
    missed = every.index[every["Most transitory by variance"] != theirs].unique().str.lower()
    if every["By level"].equals(theirs):
        page.say(
            f"Each time, the levels pick out the country that the paper does"
            f"{', here and on the archive' * (record is not None)}.",
            f"The variances do not for {listing(missed)}." * bool(len(missed)),
            """But levels are a poor guide, since the level of a logarithm depends on the unit:
            quote the lira in cents and the picture changes.""",
        )


def what_is_left(page: Lesson) -> None:
    """The causes of the gaps, what the unexplained ones are, and the decisions that differ."""
    if not page.run.replication:
        return
    page.causes()
    left = page.unexplained()
    kinds = {
        "weights of Table 3": [row for row in left if row["exhibit"] == "table-3"],
        "unit-root statistics": [
            r for r in left if r["exhibit"] in ("table-1", "text-differentials")
        ],
        "choices of a lag or a model": [row for row in left if row["kind"] == "text"],
    }
    found = listing(f"{len(rows)} are {kind}" for kind, rows in kinds.items() if rows)
    page.say(
        f"Of the {len(left)} unexplained gaps in this run, {found}." * any(kinds.values()),
        """The gaps put down to vintage have one source: the bundled data infer dollars per ECU from
        two Polish quotations, and an error in that rate enters every currency."""
        * (page.run.base == "bundled"),
    )
    page.say(
        *_close_calls(page),
    )


def _close_calls(page: Lesson) -> list[str]:
    calls = {}
    for row in page.rows_of(Reading({})):
        is_test = row["exhibit"] in ("table-2", "table-4", "table-5") and row["kind"] == "statistic"
        if is_test and row["replicated"] and row["replicated_stars"] != row["published_stars"]:
            if row["exhibit"] == "table-4":
                name, group = row["row"].split()
                null = NAMES.get(group, f"the {group} group")
            else:
                name, null = row["column"], f"$p - r = {row['row']}$"
            place = f"Table {row['exhibit'][-1]}, {in_text(name)}, {null}"
            calls[place] = {"printed": float(row["published"]), "ours": float(row["replicated"])}
    ours = pd.DataFrame.from_dict(calls, orient="index").rename_axis("test")
    record = from_archive(page, "close-calls", ours)

    def said(found: pd.DataFrame, who: str) -> str:
        places = listing(
            f"{place} ({number(row.ours)} against the printed {number(row.printed)})"
            for place, row in found.iterrows()
        )
        if found.empty:
            return f"{who} takes every decision that the paper does."
        return f"{who} decides against the paper in {count(len(found), 'test')}: {places}."

    sentences = [said(ours, "In Tables 2, 4 and 5, this run")]
    if record is not None:
        sentences.append(said(record, "The run on the archive"))
    every = pd.concat([ours, record])
    if len(every) and ((every.ours / every.printed - 1).abs() < 0.1).all():
        sentences.append("So small a gap is no reason to doubt the authors' arithmetic.")
    return sentences
