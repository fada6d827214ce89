"""HTML from the templates beside this file. Whatever is put into them is escaped."""

import base64
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from debtbook.exhibits import causes, checks, layout, paper, svg, text, verdicts

ASSETS = Path(__file__).parent / "assets"


def data_address(content: bytes | str, media_type: str) -> str:
    """An address that holds its own content, so that it works from any folder."""
    raw = content.encode() if isinstance(content, str) else content
    return f"data:{media_type};base64,{base64.b64encode(raw).decode()}"


def environment(*folders: Path) -> jinja2.Environment:
    """Templates from the folders, which may use those of the exhibits."""
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader([*folders, Path(__file__).parent / "templates"]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    made.filters |= {
        "true_minus": text.true_minus,
        "math": text.html_with_math,
        "leaf": layout.leaf_of,
        "label": paper.exhibit_label,
    }
    made.globals["Verdict"] = verdicts.Verdict
    made.globals["count"] = verdicts.count
    made.globals["figure_verdict"] = checks.figure_verdict
    made.globals["is_direct"] = checks.is_direct
    made.globals["count_causes"] = causes.count_causes
    made.tests["match"] = causes.is_match
    return made


_EXHIBITS = environment()


def render(template: str, templates: jinja2.Environment = _EXHIBITS, /, **values: Any) -> Markup:
    """The template on one line, since a blank line would end an HTML block in Markdown."""
    filled = templates.get_template(f"{template}.html").render(values)
    return Markup(re.sub(r"\s*\n\s*", " ", filled).strip())


@dataclass(frozen=True, repr=False)
class Shown:
    """Something that a notebook displays. ``name`` is its anchor on the page."""

    name: str
    title: str
    html: str

    def __repr__(self) -> str:
        return self.title

    def _repr_html_(self) -> tuple[str, dict[str, str]]:
        return svg.as_images(str(self.html)), {"debtbook": self.name}


class Displayed(Shown):
    """An exhibit that is already in the cell's output, and is not shown again if it ends it."""

    def _ipython_display_(self) -> None:
        pass


def notebook_assets(notes: str = "") -> Shown:
    """The styles, the script and any notes in HTML, for a notebook opened outside the site."""
    css, script = ((ASSETS / f"exhibits.{end}").read_text("utf-8") for end in ("css", "js"))
    return Shown("assets", "", f"<style>{css}</style><script>{script}</script>{notes}")
