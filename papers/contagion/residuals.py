"""What the residual tests of Table 6 find, and how much of it is the seasons."""

import numpy as np
import pandas as pd
from statsmodels.tsa.stattools import acf

from debtbook.exhibits import GREY, INK, OURS, canvas
from debtbook.lesson import Lesson

from ..places import named
from .model import RESIDUAL_LEVEL, Fit, autocorrelated
from .phrases import of_the

LAGS = 16


def remark(page: Lesson, fit: Fit, checks: pd.DataFrame) -> None:
    failed, total = autocorrelated(checks), len(checks)
    updated = autocorrelated(fit.residual_tests(lags=LAGS, factor="filtered"))
    page.say(
        f"""At 10%, the usual test of the mean rejects for
        {of_the((checks.z_pvalue < RESIDUAL_LEVEL).sum(), total)} countries. The Ljung-Box test
        rejects for {len(failed) or "none"}{f": {named(failed)}" * (not failed.empty)}.""",
        "In the paper it rejects for none." * page.run.replication,
        f"""If we take out the factor as estimated with the quarter's own data, in place of its
        forecast, it rejects for {len(updated) or "none"}.""",
    )


def plot_seasons(page: Lesson, fit: Fit, seasonal: Fit) -> None:
    """The residuals' autocorrelations, without and with seasonal dummies."""
    before, after = (autocorrelated(one.residual_tests(lags=LAGS)) for one in (fit, seasonal))
    panels = {"The paper's model": fit, "With seasonal dummies": seasonal}
    figure, axes = canvas(1, 2, height=2.7, sharey=True)
    lags = np.arange(1, LAGS + 1)
    for ax, (title, one) in zip(axes, panels.items(), strict=True):
        found = one.residuals().apply(lambda series: acf(series, nlags=LAGS)[1:])
        ax.plot(lags, found, color=GREY, linewidth=0.6, alpha=0.6)
        for code in before:
            ax.plot(lags, found[code], color=OURS, linewidth=1.2)
        ax.axhline(0, color=INK, linewidth=0.6)
        ax.set(title=title, xlabel="Lag, in quarters", xticks=lags[3::4])
    axes[0].set_ylabel("Autocorrelation")
    page.plot(
        "seasons",
        figure,
        title="What the Ljung-Box test sees",
        caption="A line for each country's residuals. Blue ones fail the test in the paper's "
        "model. A seasonal pattern peaks at every fourth lag.",
        alt="The autocorrelations of each country's residuals up to 16 lags, without and with "
        "seasonal dummies.",
    )
    page.say(
        f"""With seasonal dummies the test rejects for {of_the(len(after), len(fit.params))}
        countries{f": {named(after)}" * (not after.empty)}.""",
        """So what it found was mostly the seasons, which one autoregressive factor cannot
        forecast."""
        * (2 * len(after) < len(before)),
    )
