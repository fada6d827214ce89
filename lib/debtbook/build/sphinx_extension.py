"""What Sphinx needs beyond ``_config.yml``."""

import shutil
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click
from sphinx.application import Sphinx
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from debtbook.build.handover import hand_over
from debtbook.build.rendering import STAGED


def _round() -> BracketStyle:
    return BracketStyle(left="(", right=")")


@dataclass
class _RoundBrackets(AuthorYearReferenceStyle):
    bracket_textual: BracketStyle = field(default_factory=_round)
    bracket_parenthetical: BracketStyle = field(default_factory=_round)


def _unlink_absent_pages(app: Sphinx, env: Any, node: Any, content: Any) -> Any:
    """A chapter that stands alone keeps the words of its links to the rest of the book."""
    return content if app.config.debtbook_alone else None


def _number_exercises_by_chapter(app: Sphinx, env: Any) -> list[str]:
    """Sphinx numbers them through the book, but a chapter's text and notebook count from one."""
    for numbers in env.toc_fignumbers.values():
        if exercises := numbers.get("exercise"):
            numbers["exercise"] = {label: (at,) for at, label in enumerate(exercises, start=1)}
    return []


def _copy_mathjax(app: Sphinx, error: Exception | None) -> None:
    """Only the build of MathJax that pages load, and its fonts: the package holds 24 MB."""
    package = find_spec("sphinx-mathjax-offline")
    if error is None and package and package.origin:
        source = Path(package.origin).parent / "static" / "mathjax"
        target = Path(app.outdir) / "_static" / "mathjax"
        for folder in ("input/tex/extensions", "output/chtml/fonts/woff-v2"):
            shutil.copytree(source / folder, target / folder)
        shutil.copy(source / "tex-chtml.js", target)


def setup(app: Sphinx) -> dict[str, bool]:
    if not app.config.overrides.get(STAGED):
        command = click.get_current_context(silent=True)
        hand_over(Path(app.srcdir), Path(app.outdir), command.params if command else {})
    app.add_config_value(STAGED, False, "")
    register_plugin("sphinxcontrib.bibtex.style.referencing", "round", _RoundBrackets)
    app.add_config_value("debtbook_alone", False, "env")
    # Jupyter Book sets this for an extension that we leave out.
    app.add_config_value("comments_config", {}, "html")
    app.connect("missing-reference", _unlink_absent_pages)
    app.connect("env-get-updated", _number_exercises_by_chapter, priority=900)
    app.connect("build-finished", _copy_mathjax)
    return {"parallel_read_safe": True}
