"""A chapter run cell by cell in this process, as a student would run it in Jupyter."""

import warnings
from unittest import mock

import jupytext

from debtbook import contents, lesson
from debtbook.build.cells import has_tag


class Session:
    def __init__(self, name, **parameters):
        notebook = jupytext.read(contents.notebook_path(name), fmt="py:percent")
        first, *self.cells = (cell for cell in notebook.cells if cell.cell_type == "code")
        self.names, self.outputs, self.answers = {}, [], []
        exec(first.source, self.names)
        self.names |= parameters

    def __getitem__(self, name):
        return self.names[name]

    def run(self, start=0, stop=None):
        """Run the cells below the parameters, or some of them. A warning is an error."""
        self.outputs, self.answers = [], []
        shown = mock.patch.object(lesson, "display", lambda what, **_: self.outputs.append(what))
        with shown, warnings.catch_warnings():
            warnings.simplefilter("error")
            # Whatever an earlier test left open may be collected here.
            warnings.simplefilter("ignore", ResourceWarning)
            for cell in self.cells[start:stop]:
                exec(cell.source, self.names)
                if has_tag(cell, "solution"):
                    self.answers.append(self.names.get("answer"))
        return self

    @property
    def text(self):
        """All that the last run said."""
        return " ".join(out["text/markdown"] for out in self.outputs if isinstance(out, dict))

    def html(self, name):
        return next(out.html for out in self.outputs if getattr(out, "name", "") == name)
