"""What the printed tables imply by themselves."""

import numpy as np

from debtbook.exhibits.words import number, percent
from debtbook.lesson import Lesson


def slips(page: Lesson) -> None:
    """List the numbers that disagree with each other, and what a close reading adds."""
    if not page.run.replication:
        return
    first, third = page.printed("table-1"), page.printed("table-3")
    speed = first.loc["adjustment", "EMU / whole"]
    counted = [table.loc["observations", "EMU / whole"] / 10 for table in (first, third)]
    precision = page.printed("table-1", "se").loc["response", ["North / after", "South / after"]]
    northern = precision.iloc[0] ** -2 / (precision**-2).sum()
    page.say(
        f"""
        - **The samples.** From 1975Q2 to 2011Q2 there are 145 quarters. Table 1 counts
          {counted[0]:.0f} for each country, and Table 3 counts {counted[1]:.0f}.
        - **The half-life.** The printed speed of {number(speed, 3)} gives
          {np.log(0.5) / np.log(1 + speed):.0f} quarters. The text says about 15.
        - **The negative response is mostly northern.** Weight the paper's estimates for the North
          and the South after 1997 by their precision, as pooling does, and the North gets
          {percent(northern)}. The estimate for the euro area says little about the debtors.
        - **Which break?** The text does not name its Zivot-Andrews model. Its stars fit the
          critical values for a break in both level and slope, so we use that.
        - **How many lags?** The paper assumes an autoregression of order three for Table 3, and
          filters out as many lagged changes. Two would do. We follow the text, and try two below.
        """
    )
