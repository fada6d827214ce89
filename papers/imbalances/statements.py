"""What the paper says that its figures of the data show, tested on ours."""

from collections.abc import Mapping

import pandas as pd

from debtbook.exhibits import Check
from debtbook.exhibits.words import number

from ..places import named
from .curves import about
from .design import SIDES, Study

SOUTH = ["IT", "ES", "PT", "GR"]


def _each(codes: list[str], passes: pd.Series | None, wording: str) -> Check:
    """A statement about several countries. ``passes`` is None if the sample lacks its years."""
    if passes is None or not set(codes) <= set(passes.index):
        return Check(None, "This run lacks some of these countries, or these years.")
    failing = [code for code in codes if not passes[code]]
    found = f"Not so for {named(failing)}." if failing else f"So it is for {named(codes)}."
    return Check(not failing, f"{wording} {found}")


def positions(b: pd.DataFrame) -> dict[str, Check]:
    def moved(since: int, sign: int) -> pd.Series | None:
        if not b.index[0].year <= since < b.index[-1].year:
            return None
        return sign * (b.iloc[-1] - b.loc[str(since) :].iloc[0]) > 0

    mostly = "Debt should be negative in most of the sample."
    return {
        "creditors": _each(["DE", "FR", "BE"], b.median() < 0, mostly),
        "debtors": _each(SOUTH, moved(1995, 1), "Debt should end above 1995's."),
        "britain": _each(["GB"], moved(1985, 1), "Debt should end above 1985's."),
        "nordic": _each(["SE", "DK", "NO"], moved(1985, -1), "Debt should end below 1985's."),
    }


def follows(debt: pd.DataFrame, stocks: pd.DataFrame, end: pd.Period) -> Check:
    hits = (debt.reindex(stocks.index) - stocks).abs().le(1e-6 * stocks.abs().max()).all()
    return Check(
        bool(hits.all()) and debt.index[-1] == end,
        f"{hits.sum()} of the {len(hits)} lines pass through every stock that they were given. "
        f"They reach {debt.index[-1]}.",
    )


def calm(study: Study, groups: Mapping[str, list[str]], v: pd.DataFrame) -> dict[str, Check]:
    before, after = (v.loc[study.periods()[side]] for side in SIDES)
    shares = {g: after[c].mean(axis=None) / before[c].mean(axis=None) for g, c in groups.items()}
    return {
        "calmer": about(
            shares,
            ["North", "South"],
            lambda *both: max(both) < 2 / 3,
            "It averages {:.0%} of its earlier level in the North and {:.0%} in the South; we ask "
            "for less than two thirds.",
        ),
        "control": about(
            shares,
            ["Non-EMU"],
            lambda share: share > 0.9,
            "It averages {:.0%} of its earlier level; we ask for more than 90%.",
        ),
    }


def trade(exports: pd.DataFrame, imports: pd.DataFrame) -> dict[str, Check]:
    untested = Check(None, "The data lack these countries' trade by partner.")
    checks, lead = dict.fromkeys(("germany", "south", "moving"), untested), imports - exports
    if "DE" in lead:
        gap = lead["DE"].abs().mean()
        checks["germany"] = Check(gap < 5, f"The mean gap is {gap:.1f} points; we ask for under 5.")
    if set(SOUTH) <= set(lead):
        gain = lead.loc["1995":, SOUTH].mean(axis=None) - lead.loc[:"1994", SOUTH].mean(axis=None)
        if pd.notna(gain):
            checks["south"] = Check(gain > 0, f"Its mean lead moves by {number(gain, 1)} points.")
    if {"DE", *SOUTH} <= set(lead):
        swing = (exports.max() - exports.min()).min()
        checks["moving"] = Check(
            swing > 5, f"Each export share ranges over {swing:.0f} points or more; we ask for 5."
        )
    return checks
