"""What the paper says that each figure shows, checked on ours. A date may be a year out."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits import Check
from debtbook.exhibits.words import number

from .model import FIRST, NAMES, SECOND, SERIES, TRANSITORY, paths, spans_zero

Checks = dict[str, Check]


def _percent(value: float) -> str:
    return f"{number(value)}%"


def _all_three(values: pd.Series) -> str:
    return ", ".join(f"{NAMES[name].lower()} {_percent(values[name])}" for name in "zcd")


def series(x: pd.DataFrame, debt: pd.Series) -> Checks:
    """Figure 1."""
    growth = x.diff()
    over_c, over_z = growth.d.std() / growth.c.std(), growth.d.std() / growth.z.std()
    together = growth.c.corr(growth.z)
    return {
        "volatile": Check(
            over_c > 10 and over_z > 4,
            f"The standard deviations are in the ratios {over_c:.1f} and {over_z:.1f}.",
        ),
        "together": Check(together > 0, f"The correlation is {number(together)}."),
        "debtor": turns_debtor(debt),
    }


def turns_debtor(debt: pd.Series) -> Check:
    """A sample that begins in the 1980s or later, or ends before they do, may be silent on this."""
    in_credit, first, last = debt.index[debt < 0], debt.index[0], debt.index[-1]
    if in_credit.empty:
        holds = None if first.year >= 1980 else False
        return Check(holds, f"The cumulated deficit is positive throughout, from {first} on.")
    if in_credit[-1] == last:
        holds = None if last < pd.Period("1989Q4") else False
        return Check(holds, f"The cumulated deficit is still negative in {last}, the sample's end.")
    turned = in_credit[-1] + 1
    return Check(
        debt.iloc[0] < 0 and 1980 <= turned.year < 1990,
        f"The cumulated deficit is positive from {turned} on.",
    )


def passing_boom(shocks: est.ShocksResult) -> Checks:
    """Figure 2."""
    boom = paths(shocks)[TRANSITORY]
    return {
        "smoothing": Check(
            boom.z[0] > boom.c[0] > 0,
            f"Net output moves by {_percent(boom.z[0])} and consumption by {_percent(boom.c[0])}.",
        ),
        "surplus": Check(
            (boom.d.loc[:40] < 0).all(),
            f"Liabilities move by {_percent(boom.d[0])} at once and {_percent(boom.d[40])} at ten "
            "years.",
        ),
    }


def lasting_gain(shocks: est.ShocksResult) -> Checks:
    """Figure 3."""
    gain = paths(shocks)[FIRST]
    limit, peak = gain.d[np.inf], gain.d.loc[:40].idxmax()
    return {
        "ahead": Check(
            gain.c[40] > gain.c[0] > max(gain.z[0], 0),
            f"Consumption moves by {_percent(gain.c[0])} at once, against {_percent(gain.z[0])} "
            f"for net output, and by {_percent(gain.c[40])} at ten years.",
        ),
        "hump": Check(12 <= peak <= 20, f"They are highest after {peak:.0f} quarters."),
        "settle": Check(
            0 < limit < gain.d[peak], f"They go from {_percent(gain.d[peak])} to {_percent(limit)}."
        ),
    }


def second_shock(shocks: est.ShocksResult) -> Checks:
    """Figure 4."""
    other, clear = paths(shocks)[SECOND], ~spans_zero(shocks)[SECOND].loc[:40]
    later = clear.z.loc[8:]
    return {
        "dip": Check(
            other.z[0] < 0 and not later.any(),
            f"It moves by {_percent(other.z[0])} at once. From two years on, the interval "
            f"excludes zero in {later.sum()} of {len(later)} quarters.",
        ),
        "consumption": Check(
            other.c[40] > max(other.c[0], 0),
            f"It goes from {_percent(other.c[0])} at once to {_percent(other.c[40])} at ten years.",
        ),
        "liabilities": Check(
            not clear.d.any(),
            f"The interval excludes zero in {clear.d.sum()} of {len(clear)} quarters.",
        ),
    }


def stability(recursive: Mapping[str, est.RecursiveResult]) -> Checks:
    """Figure 5."""
    one = {
        form: (path.scaled_trace[0] > 1) & (path.scaled_trace[1] < 1)
        for form, path in recursive.items()
    }
    peaks = {form: path.scaled_beta_constancy.max() for form, path in recursive.items()}
    eigenvalue, reach = recursive["R"].eigenvalues[1], 2 * recursive["R"].eigenvalue_std_errors[1]
    return {
        "rank": Check(
            one["Z"].all() and one["R"].all(),
            f"Of {len(eigenvalue)} samples ending from {eigenvalue.index[0]} on, it is one in "
            f"{one['Z'].sum()} by the Z form and {one['R'].sum()} by the R form.",
        ),
        "beta": Check(
            max(peaks.values()) < 1,
            f"The statistic peaks at {peaks['Z']:.2f} of its critical value in the Z form, and at "
            f"{peaks['R']:.2f} in the R form.",
        ),
        "eigenvalue": Check(
            ((eigenvalue - eigenvalue.iloc[-1]).abs() < reach).all(),
            f"It lies between {eigenvalue.min():.2f} and {eigenvalue.max():.2f}; we ask that its "
            "last value be inside the band throughout.",
        ),
    }


def debt_first(shocks: est.ShocksResult) -> Checks:
    """Figure 6."""
    one, two = (paths(shocks)[shock][SERIES] for shock in (FIRST, SECOND))
    crest = two.d.loc[:40].idxmax()
    return {
        "first": Check(
            (one.loc[[0, np.inf]] > 0).all(axis=None),
            f"At once: {_all_three(one.loc[0])}. In the long run: {_all_three(one.loc[np.inf])}.",
        ),
        "gradual": Check(
            one.z[40] > one.z[0] and one.c[40] > one.c[0],
            f"At ten years: {_all_three(one.loc[40])}.",
        ),
        "second": Check(
            4 <= crest <= 12 and two.z[0] < 0 < two.z[12],
            f"Liabilities peak after {crest:.0f} quarters. Net output moves by "
            f"{_percent(two.z[0])} at once and {_percent(two.z[12])} at three years.",
        ),
    }


def consumption_first(shocks: est.ShocksResult) -> Checks:
    """Figure 7."""
    one, two = (paths(shocks)[shock][SERIES] for shock in (FIRST, SECOND))
    clear = ~spans_zero(shocks)[SECOND].loc[:40]
    return {
        "first": Check(
            (one.loc[np.inf] > 0).all(), f"In the long run: {_all_three(one.loc[np.inf])}."
        ),
        "second": Check(
            two.z[40] > 0 and two.d[40] > 0 and not (clear.z.any() or clear.d.any()),
            f"At ten years: {_all_three(two.loc[40])}. The interval excludes zero in "
            f"{clear.z.sum()} of {len(clear)} quarters for net output, and in {clear.d.sum()} for "
            "liabilities.",
        ),
    }
