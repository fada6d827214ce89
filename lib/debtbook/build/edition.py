"""A notebook as it came out of one run: outputs attached, prose filled in."""

import copy
import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
from markupsafe import Markup

from debtbook.build.cells import has_tag, sentence
from debtbook.build.executing import execute_all
from debtbook.build.findings import findings
from debtbook.build.job import Job, prepare
from debtbook.build.kernel import Execution
from debtbook.build.links import as_myst
from debtbook.build.parameters import with_values
from debtbook.build.prose import fill
from debtbook.data.loading import Paths
from debtbook.exhibits.paper import Paper, has_paper, read_paper
from debtbook.exhibits.report import Report
from debtbook.exhibits.summary import summary_html

# Where the prose puts its box of findings; the site and a notebook each fill it their own way.
SUMMARY = Markup("<!-- summary -->")


@dataclass(frozen=True, eq=False)
class Edition:
    """An executed notebook. ``warnings`` were raised by its cells, and are kept off the page."""

    job: Job
    cells: list[nbformat.NotebookNode]
    report: Report
    paper: Paper | None
    warnings: list[str]

    @property
    def name(self) -> str:
        return self.job.name

    @property
    def title(self) -> str:
        return re.findall(r"^# (.+)", self.text, re.MULTILINE)[0]

    @property
    def page_cells(self) -> list[nbformat.NotebookNode]:
        """The cells that the page shows. A rerun leaves out what concerns the paper's numbers."""
        replication = self.report.run.replication
        return [cell for cell in self.cells if replication or not has_tag(cell, "replication-only")]

    @property
    def text(self) -> str:
        """All of the page's prose, with the sentences that cells wrote."""
        parts: list[str] = []
        for cell in self.page_cells:
            is_prose = cell.cell_type == "markdown"
            parts += [cell.source] if is_prose else filter(None, map(sentence, cell.outputs))
        return "\n\n".join(parts)

    @property
    def results(self) -> pd.DataFrame:
        """The rows of the results file, as text."""
        return pd.DataFrame(self.report.results.cells)

    @property
    def claims(self) -> dict[str, bool | None]:
        """Whether each headline claim holds."""
        return {key: claim["holds"] for key, claim in findings(self.report)["claims"].items()}

    def parameters_cell(self, code: str, *, private: bool = False) -> str:
        """The cell with this run's values. Only a ``private`` copy names a local path."""
        values, source = dict(self.job.parameters), self.report.run.base
        if "data" in values and not private:
            values["data"] = "path/to/your/data" if source == "file" else source
        if "update" in values and not private:
            values["update"] = [f"path/to/your/{Path(path).name}" for path in values["update"]]
        return with_values(code, values)

    def summary(self) -> Markup:
        """The box of claims and verdicts. On another sample it shows what changed."""
        return summary_html(self.report)


def assemble(job: Job, execution: Execution) -> Edition:
    """Join the notebook's present prose to the outputs of its code."""
    report = Report.from_json(execution.report)
    values = findings(report) | {"summary": SUMMARY} | report.facts
    outputs = iter(execution.outputs)
    cells, warnings = [], []
    for cell in copy.deepcopy(job.notebook.cells):
        cell.metadata = nbformat.NotebookNode(tags=cell.metadata.get("tags", []))
        if cell.cell_type == "code":
            produced = next(outputs)
            cell.outputs = [nbformat.from_dict(o) for o in produced if o.get("name") != "stderr"]
            for output in produced:
                if output.get("name") == "stderr":
                    warnings += re.findall(r"\w*Warning: .*", output["text"])
        else:
            cell.source = fill(as_myst(cell.source), values, job.name).strip()
        if cell.source:
            cells.append(cell)
    paper = read_paper(job.name) if has_paper(job.name) else None
    return Edition(job, cells, report, paper, list(dict.fromkeys(warnings)))


def edition(
    name: str,
    *,
    data: str = "bundled",
    quick: bool = False,
    parameters: Mapping[str, Any] | None = None,
    update: Paths = (),
) -> Edition:
    """Execute one notebook and fill in its prose, without building a site."""
    job = prepare(name, str(data), quick, parameters, update)
    with tempfile.TemporaryDirectory(prefix="debtbook-") as store:
        return assemble(job, execute_all([job], Path(store))[name])
