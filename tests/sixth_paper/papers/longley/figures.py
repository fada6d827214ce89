"""The chapter's figures."""

import pandas as pd

from debtbook.exhibits import OURS, Check, canvas
from debtbook.lesson import Lesson


def scatter(page: Lesson, sample: pd.DataFrame) -> None:
    figure, axes = canvas(width="half")
    axes.scatter(sample["gnp"] / 1000, sample["employment"] / 1000, color=OURS)
    axes.set(xlabel="GNP, billions of dollars", ylabel="Employment, millions")
    correlation = sample["gnp"].corr(sample["employment"])
    page.cover(figure, alt="Employment against output.")
    page.figure(
        "figure-1",
        figure,
        {"together": Check(correlation > 0, f"Their correlation is {correlation:.2f}.")},
        caption="One point for each year.",
        alt="A scatter plot of employment against output.",
    )


def residuals(page: Lesson, employment: pd.Series, errors: pd.Series) -> None:
    figure, axes = canvas()
    axes.plot(employment.index.year, employment / 1000)

    def mark(year: int) -> str:
        axes.axvline(year, color=OURS)
        return f"The residual is {errors[str(year)]:.0f} thousand."

    page.explorer(
        "residuals",
        figure,
        employment.index.year,
        mark,
        control="Year",
        title="Employment, year by year",
        caption="In millions.",
        alt="Employment over time, with the chosen year marked.",
    )
