"""Figures as inline SVG that takes its colours from the page."""

from __future__ import annotations

import base64
import io
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from markupsafe import Markup, escape

from debtbook.errors import DebtbookError
from debtbook.exhibits.style import INK, OURS, PRINTED, WIDTHS
from debtbook.exhibits.text import true_minus

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure

_THEMED = {
    INK: "currentColor",
    "#000000": "currentColor",
    OURS: f"var(--db-ours, {OURS})",
    PRINTED: f"var(--db-printed, {PRINTED})",
}
_INLINE = re.compile(r'<svg class="(db-svg[^"]*)"[^>]* aria-label="([^"]*)">.*?</svg>', re.DOTALL)
_IMAGE = re.compile(r'<img class="db-svg[^>]*;base64,([^"]*)">')
_STANDALONE = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '


def is_half_width(figure: Figure) -> bool:
    return figure.get_figwidth() <= WIDTHS["half"]


def inline_svg(figure: Figure, name: str, alt: str) -> Markup:
    """The figure as an ``<svg>`` element whose ids begin with ``name``."""
    if not alt.strip():
        raise DebtbookError(f"The figure {name!r} has no alternative text. Give it alt=.")
    svg = _drawn(figure)
    box = re.findall(r'viewBox="([^"]+)"', svg)[0]
    body = svg[svg.index(">", svg.index("<svg")) + 1 :]
    # matplotlib's one style rule has a universal selector, which would apply to the whole page.
    body = re.sub(r"<style.*?</style>", "", body, flags=re.DOTALL)
    rewrite = cache(partial(_rewrite, name=name))
    body = re.sub(r"<[^>]+>", lambda tag: rewrite(tag[0]), body)
    body = re.sub(r"\s*\n\s*", " ", body)
    size = "half" if is_half_width(figure) else "full"
    attributes = f'class="db-svg db-{size}" viewBox="{box}" role="img" aria-label="{escape(alt)}"'
    return Markup(f"<svg {attributes}>{body}")


def _drawn(figure: Figure) -> str:
    """What ``savefig`` gives, without its trial drawing and the measurements that place nothing."""
    from matplotlib.backends.backend_svg import FigureCanvasSVG

    for spine in (spine for axes in figure.axes for spine in axes.spines.values()):
        spine.set_in_layout(False)
    # To place a label, even an empty one, matplotlib measures every tick once more.
    every_axis = (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis))
    unlabelled = [axis for axis in every_axis if not axis.get_label_text()]
    buffer, canvas, dpi = io.StringIO(), figure.canvas, figure.dpi
    try:
        _place_labels(unlabelled, False)
        blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        FigureCanvasSVG(figure).print_svg(buffer, metadata=blank)
    finally:
        _place_labels(unlabelled, True)
        figure.set_canvas(canvas)
        figure.set_dpi(dpi)
    return buffer.getvalue()


def _place_labels(every_axis: Iterable[Any], automatically: bool) -> None:
    for axis in every_axis:
        axis._autolabelpos = automatically


def as_images(html: str) -> str:
    """Each figure as an ``<img>``, since an untrusted notebook strips inline SVG."""

    def image(svg: re.Match[str]) -> str:
        alone = svg[0].replace("<svg ", _STANDALONE, 1)
        address = f"data:image/svg+xml;base64,{base64.b64encode(alone.encode()).decode()}"
        # A picture cannot follow the theme, so it brings its own paper.
        return f'<img class="{svg[1]}" alt="{svg[2]}" style="background: #fff" src="{address}">'

    return _INLINE.sub(image, html)


def as_inline(html: str) -> str:
    """Undo ``as_images``, for the site, where figures follow the theme."""
    return _IMAGE.sub(
        lambda image: base64.b64decode(image[1]).decode().replace(_STANDALONE, "<svg ", 1), html
    )


def only_frame(svg: Markup, position: int) -> Markup:
    """A slider's figure as a still picture of one frame."""
    return Markup(re.sub(rf' data-frame="(?!{position}")', r' display="none"\g<0>', str(svg)))


def _rewrite(tag: str, name: str) -> str:
    tag = re.sub(r' id="frame-(\d+)-\d+"', r' data-frame="\1"', tag)
    if tag.startswith("<g "):
        tag = re.sub(r' id="[^"]*"', "", tag)
    tag = re.sub(r'( id="|href="#|url\(#)', rf"\1{name}-", tag)
    tag = re.sub(r"#[0-9a-f]{6}\b", lambda colour: _THEMED.get(colour[0], colour[0]), tag)
    tag = re.sub(r"'DejaVu Sans'[^;\"]*", "sans-serif", tag)
    # A hundredth of a point is finer than any screen, and halves the page's weight.
    return re.sub(r"(\.\d\d)\d+", r"\1", tag) if " transform=" not in tag else tag


@dataclass(frozen=True)
class Frame:
    """One position of a figure's slider."""

    label: str
    readout: str


def draw_frames(figure: Figure, choices: Iterable[Any], draw: Callable[[Any], str]) -> list[Frame]:
    """Call ``draw`` for each choice, and mark what it adds as that choice's frame."""

    def artists() -> list[Artist]:
        return [artist for axes in figure.axes for artist in axes.get_children()]

    frames = []
    for position, choice in enumerate(choices):
        before = set(artists())
        frames.append(Frame(str(choice), true_minus(draw(choice))))
        for order, artist in enumerate(new for new in artists() if new not in before):
            artist.set_gid(f"frame-{position}-{order}")
    return frames
