"""One look for all figures.

The colours are from Okabe and Ito's palette for colour-blind readers, less its yellow. On the
page, ``INK`` becomes the colour of the text, so a figure follows the light or dark theme.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK = "#222832"
GREY = "#8a8f98"
OURS = "#0072b2"
PRINTED = "#d55e00"
COLOURS = (OURS, PRINTED, "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
# To go with the colours, so that lines differ in black and white too.
DASHES = ("-", "--", ":", "-.", (0, (7, 1.5)), (0, (3, 1, 1, 1, 1, 1)))
SEQUENTIAL = "cividis"
DIVERGING = "RdBu_r"

# Inches. Two half-width figures fit side by side, and one fits a phone.
WIDTHS = {"full": 7.6, "half": 3.75, "cover": 3.0}

_SETTINGS = {
    "font.size": 9,
    "text.color": INK,
    "axes.prop_cycle": f"cycler(color={COLOURS})",
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.facecolor": "none",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    # Given a height, matplotlib does not measure every tick label to place a title.
    "axes.titley": 1.0,
    "axes.formatter.useoffset": False,
    "figure.facecolor": "none",
    "figure.labelsize": 9,
    "figure.titlesize": 10,
    "grid.color": GREY,
    "grid.alpha": 0.22,
    "grid.linewidth": 0.6,
    "hatch.color": GREY,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "lines.linewidth": 1.6,
    "lines.markersize": 4.5,
    "patch.edgecolor": INK,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "debtbook",
}


def canvas(
    rows: int = 1, columns: int = 1, *, width: str = "full", height: float = 0, **options: Any
) -> tuple[Figure, Any]:
    """A figure in the book's style, and its axes.

    Parameters
    ----------
    rows, columns
        The grid of panels.
    width
        ``"full"``, ``"half"`` for one side of a comparison, or ``"cover"`` for the front page.
    height
        In inches; by default it follows the number of rows.
    **options
        Passed to ``Figure.subplots``, such as ``sharex=True``.
    """
    # Slow to import, and a build needs this module only for its colours.
    import matplotlib as mpl
    from matplotlib.figure import Figure

    mpl.rcParams.update(_SETTINGS)  # type: ignore[arg-type]
    height = height or (1.3 if width == "cover" else 3.0 if rows == 1 else 0.5 + 1.6 * rows)
    figure = Figure(figsize=(WIDTHS[width], height), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def years(periods: Any) -> np.ndarray:
    """Years, quarters or months as positions on an axis of time."""
    starts = pd.PeriodIndex(periods).asfreq("M", "start")
    return np.asarray(starts.year + (starts.month - 1) / 12)
