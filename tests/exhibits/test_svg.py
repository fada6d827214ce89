"""Figures are drawn by a shorter way than ``savefig``, which must come to the same."""

import io
import re

import numpy as np
import pytest

from debtbook.exhibits import canvas
from debtbook.exhibits.svg import inline_svg


def panels():
    figure, axes = canvas(2, 3, sharex=True)
    for scale, one in enumerate(axes.flat):
        one.plot(np.arange(9), 10**scale * np.sin(np.arange(9)), label="A wave")
        one.set_title(f"Panel {scale}")
    axes[0, 0].set_ylabel("Percent")
    figure.legend(*one.get_legend_handles_labels(), loc="outside lower center")
    return figure


def texts(svg):
    found = re.findall(r'<text [^>]*?rotate\(\S+ (\S+) (\S+)\)">([^<]*)', svg)
    return [text for *_, text in found], np.array([place for *place, _ in found], float)


def test_labels_stand_where_savefig_puts_them():
    panels().savefig(saved := io.StringIO(), format="svg")
    (words, places), expected = texts(inline_svg(panels(), "f", "Waves.")), texts(saved.getvalue())
    assert words == expected[0]
    assert {"Percent", "Panel 5", "A wave"} <= set(words)
    # An axis without tick labels is given no room for its marks, which are 3.5 points long.
    assert places == pytest.approx(expected[1], abs=3.5)


def test_a_figure_that_has_been_shown_can_be_labelled_and_saved():
    def saved(shown):
        figure, axes = canvas()
        if shown:
            inline_svg(figure, "f", "Nothing.")
        axes.set_xlabel("Year")
        figure.savefig(buffer := io.StringIO(), format="svg")
        return figure.dpi, *texts(buffer.getvalue())[1].ravel()

    assert saved(shown=True) == pytest.approx(saved(shown=False), abs=0.5)
