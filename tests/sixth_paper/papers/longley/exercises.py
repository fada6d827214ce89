"""The exercises' checks."""

from typing import Any

import numpy as np
import pandas as pd

from debtbook.lesson import Lesson


def no_trend(page: Lesson, answer: Any, design: pd.DataFrame, y: pd.Series) -> None:
    slope = np.linalg.lstsq(design.drop(columns="year"), y)[0][0]
    page.check(answer, slope, "Drop the column `year`, and keep the constant.")
