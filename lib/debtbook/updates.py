"""What a page shows of an update: where each series came from, and how it was revised."""

import math

import pandas as pd
from markupsafe import Markup

from debtbook.data import Dataset
from debtbook.data.dataset import COLUMNS, period_index
from debtbook.data.reach import last_periods, limit
from debtbook.data.series import Declaration, declared
from debtbook.data.words import listed
from debtbook.exhibits.markup import Shown, render
from debtbook.exhibits.style import GREY, OURS, PRINTED, canvas, years
from debtbook.exhibits.svg import inline_svg
from debtbook.exhibits.text import listing, number

TITLE = "What the update changed"
ACROSS = 3


def updates_shown(chapter: str, dataset: Dataset) -> Shown:
    """The exhibit for updated data. It has no letter, so that the chapter's own keep theirs."""
    declaration = declared(chapter)
    changes, ends = revisions(dataset, declaration), last_periods(dataset, declaration)
    rows = []
    for (series, update), origins in dataset.origins.groupby(["series", "update"], sort=False):
        used = origins[origins["country"].isin(list(ends[str(series)]))]
        used = origins if used.empty else used
        rebased = used[used["factor"] != 1]
        rows.append(
            {
                "series": series,
                "update": update,
                "countries": listed(used["country"], 20),
                "periods": f"{used['first'].min()} to {used['last'].max()}",
                "rebased": listed(f"÷ {factor:.4g}" for factor in rebased["factor"]) or "no",
            }
        )
    updated = set(dataset.origins["series"])
    kept: dict[str, list[str]] = {}
    for name in sorted(ends.keys() - updated):
        kept.setdefault(str(max(ends[name].values())), []).append(name)
    moved = changes[changes.groupby("series")["revision"].transform("any")]
    html = render(
        "updates",
        title=TITLE,
        rows=rows,
        base=(dataset.laid_over or dataset).label,
        kept=[f"{listing(names)} (to {last})" for last, names in sorted(kept.items())],
        limit=limit(dataset, declaration),
        overlaps=not changes.empty,
        figure=None if moved.empty else _figure(moved),
    )
    return Shown("updates", TITLE, html)


def revisions(dataset: Dataset, declaration: Declaration) -> pd.DataFrame:
    """The ``revision`` of each value that an update replaced, and its ``unit``.

    It is in percent for a positive amount, and new less old for a rate or a balance.
    """
    older = (dataset.laid_over or dataset).table
    both = dataset.table.merge(older, on=COLUMNS[:3], suffixes=("", "_old"))
    both = both.merge(dataset.origins, on=COLUMNS[:2])
    both = both[both["period"].between(both["first"], both["last"])].drop_duplicates(COLUMNS[:3])
    is_rate = both["series"].isin([n for n, s in declaration.series.items() if "percent" in s.unit])
    is_amount = ~is_rate & both["series"].map(older.groupby("series")["value"].min()).gt(0)
    gap = both["value"] - both["value_old"]
    unit = pd.Series("own unit", both.index).mask(is_rate, "points").mask(is_amount, "%")
    revision = gap.mask(is_amount, 100 * gap / both["value_old"]).round(6)
    return both[COLUMNS[:3]].assign(revision=revision, unit=unit)


def _figure(changes: pd.DataFrame) -> Markup:
    count = changes["series"].nunique()
    down = math.ceil(count / ACROSS)
    figure, axes = canvas(down, min(count, ACROSS), height=0.5 + 1.9 * down, squeeze=False)
    largest = []
    for ax, (name, rows) in zip(axes.flat, changes.groupby("series"), strict=False):
        top, several = rows.loc[rows["revision"].abs().idxmax()], rows["country"].nunique() > 1
        for code, own in rows.groupby("country"):
            is_top = several and code == top["country"]
            ax.plot(
                years(period_index(own["period"])),
                own["revision"],
                color=PRINTED if is_top else OURS,
                linewidth=0.8 if several and not is_top else 1.6,
                marker="o" if len(own) < 4 else "",
                label=code if is_top else None,
            )
        ax.axhline(0, color=GREY, linewidth=0.8)
        ax.set_title(f"{name}, {top['unit']}")
        ax.locator_params(axis="x", integer=True, nbins=5)
        if several:
            ax.legend(title="Largest")
        largest.append(f"{name} by {number(top['revision'], 2)} ({top['unit']}) in {top['period']}")
    for ax in axes.flat[count:]:
        ax.remove()
    alt = f"Revisions over time, a panel for each series. The largest: {'; '.join(largest)}."
    return inline_svg(figure, "updates", alt)
