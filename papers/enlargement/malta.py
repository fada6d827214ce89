"""The Maltese rate of May 1997: what it may have been, and whether the authors had it too."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.exhibits.words import count, in_words, number, p_value, percent
from debtbook.lesson import Lesson

from .inputs import Inputs
from .samples import Study, System
from .tables import printed_weights
from .terms import first_printed_trace, from_archive, longest_lag, printed

MONTH = pd.Period("1997-05")
USUAL_PLACES = 4


@dataclass(frozen=True, eq=False)
class Digit:
    """Dollars per lira, and what the odd quotation becomes without each of its decimals."""

    quotes: pd.Series
    shortened: list[float]

    @property
    def neighbours(self) -> pd.Series:
        return self.quotes[[MONTH - 1, MONTH + 1]]

    @property
    def misses(self) -> pd.Series:
        """Each shortened value's distance from its neighbours, nearest first."""
        values = pd.Series(self.shortened, self.shortened)
        return (values / self.neighbours.mean() - 1).abs().sort_values()

    @property
    def likely(self) -> float:
        return float(self.misses.index[0])

    def mend(self, logs: pd.DataFrame) -> pd.DataFrame:
        """Log rates in lira, with the likely quotation in the place of the recorded one."""
        mended = logs.copy()
        mended.loc[MONTH, "MT"] += np.log(self.quotes[MONTH] / self.likely)
        return mended


def stray_digit(raw: Inputs) -> Digit | None:
    """None unless the data have the quotation, with one decimal too many and far out of line."""
    quotes = (1 / raw.per_dollar.MT).dropna().round(USUAL_PLACES + 1)
    if not {MONTH - 1, MONTH, MONTH + 1} <= set(quotes.index):
        return None
    whole, decimals = f"{quotes[MONTH]:.{USUAL_PLACES + 1}f}".split(".")
    shortened = [
        float(f"{whole}.{decimals[:at]}{decimals[at + 1 :]}") for at in range(len(decimals))
    ]
    digit = Digit(quotes, shortened)
    is_out_of_line = abs(quotes[MONTH] / digit.neighbours.mean() - 1) > 0.1
    return digit if is_out_of_line and digit.misses.iloc[0] < 0.05 else None


def fingerprints(system: System, frame: pd.DataFrame) -> dict[str, float]:
    """Printed numbers that the Maltese value moves."""
    fit = est.gonzalo_granger(frame, rank=1, **system.options)
    return {
        "Table 1: the lira's ADF statistic": est.adf(frame.MT, max_lags=longest_lag(frame)).stat,
        "Table 2: the first trace statistic": est.johansen(frame, **system.options).trace[0],
        "Table 3: the length of Malta's row": float(np.linalg.norm(fit.alpha_perp.loc["MT"])),
        "Table 4: L for the other five": fit.test(list(frame.columns.drop("MT"))).stat,
    }


def story(page: Lesson, study: Study, raw: Inputs) -> None:
    if not page.run.replication:
        return
    if (digit := stray_digit(raw)) is None:
        page.say(
            """The bundled copy of the IMF's rates has a Maltese quotation for May 1997 that is far
            out of line. These data do not have it."""
        )
        return
    system, quotes = study.systems["nominal"], digit.quotes
    usual = int(np.isclose(quotes, quotes.round(USUAL_PLACES), rtol=0, atol=1e-7).sum())
    before, after = digit.neighbours
    test = est.johansen(digit.mend(system.frame), **system.options)
    page.say(
        f"""Turn the Maltese rate over, into dollars per lira, and it becomes a round number. April
        1997 is {before:.4f}, June is {after:.4f}, and May is **{quotes[MONTH]:.5f}**. Of the
        {len(quotes)} quotations, {usual} have four decimals; May has five. Drop the right one, and
        you get {digit.likely:.4f}, which is {percent(digit.misses.iloc[0])} from its neighbours.
        The {in_words(len(digit.misses) - 1)} other ways to drop one miss by
        {percent(digit.misses.iloc[1])} or more."""
    )
    page.say(
        f"""So we infer that somebody typed a digit too many. It is only an inference: we have not
        seen the central bank's own figure, and our data keep the value as we found it. With
        {digit.likely:.4f} the trace statistic is {number(test.trace[0], 1)}
        ({p_value(test.trace_pvalues[0])}), and the test finds {count(test.rank(), "relation")}.""",
        _real_rates(page, study, digit),
    )
    _in_their_data(page, system, digit)


def _real_rates(page: Lesson, study: Study, digit: Digit) -> str:
    ours = None
    if study.is_direct("real"):
        system = study.systems["real"]
        test = est.johansen(digit.mend(system.frame), **system.options)
        found = {"rank": [test.rank()], "pvalue": [test.trace_pvalues[0]]}
        ours = pd.DataFrame(found, pd.Index(["real"], name="system"))
    record = from_archive(page, "digit", ours)
    if (known := record if ours is None else ours) is None:
        return ""
    return (
        f"The real exchange rates contain the same value. Without it they show "
        f"{count(known['rank'].iloc[0], 'relation')} ({p_value(known.pvalue.iloc[0])} for none)"
        f"{', on the archive' * (ours is None)}."
    )


def _in_their_data(page: Lesson, system: System, digit: Digit) -> None:
    table = pd.DataFrame(
        {
            "As recorded": fingerprints(system, system.frame),
            "Without the digit": fingerprints(system, digit.mend(system.frame)),
        }
    ).rename_axis("Number")
    theirs = [
        printed(1).nominal["Malta"],
        first_printed_trace("nominal"),
        float(np.linalg.norm(printed_weights("nominal").loc["MT"])),
        printed(4).L["nominal permanent"],
    ]
    nearer = int((table.sub(theirs, axis=0).abs().idxmin(axis=1) == "As recorded").sum())
    table.insert(0, "Printed", theirs)
    page.say(
        """Was the digit in the authors' data? We do not have their file, but their tables carry
        fingerprints. The clearest is in Table 3: under $M' S_{00} M = I$ a currency with noisy
        changes gets small weights, and the spike makes the lira very noisy."""
    )
    page.frame(
        "fingerprint",
        table,
        title="The paper's numbers, with and without the digit",
        caption="The length of a row is the root of its sum of squares, which no rotation changes.",
        recorded=from_archive(page, "fingerprint", table),
    )
    page.say(
        f"The print is nearer to the data as recorded in {nearer} of the {len(table)} rows.",
        """That is strong circumstantial evidence that the authors' disc held the same value. It is
        not proof, and the value would have come to them, as to us, from the provider."""
        * (nearer > len(table) / 2),
    )
