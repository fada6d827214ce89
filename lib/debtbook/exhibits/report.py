"""What an executed chapter hands to the build."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any

from debtbook.exhibits.results import Results, Row

PAPER_SOURCES = ("bundled", "archive")
# These change the simulation noise or the source, not the question that is asked.
NEUTRAL_PARAMETERS = ("data", "update", "quick", "draws", "seed")


@dataclass
class Run:
    """The circumstances of a run.

    ``changed`` holds the parameters that are not at default, and ``departures`` says where the
    data themselves fall short of the paper's sample. ``paper_end`` is set if the sample runs on.
    The ``source`` of updated data is ``"updated"``, and ``laid_over`` then names the one beneath.
    """

    chapter: str
    source: str = "bundled"
    label: str = ""
    notes: list[str] = field(default_factory=list)
    joins: list[dict[str, Any]] = field(default_factory=list)
    quick: bool = False
    changed: dict[str, Any] = field(default_factory=dict)
    start: str = ""
    end: str = ""
    stand_in: str = ""
    departures: list[str] = field(default_factory=list)
    paper_end: str = ""
    laid_over: str = ""

    @property
    def base(self) -> str:
        """The source, or the one that the updates were laid over: what most of the data are."""
        return self.laid_over or self.source

    @property
    def replication(self) -> bool:
        """True on the paper's sample and specification, from any source; else gaps are changes."""
        return not self.departures and set(self.changed) <= set(NEUTRAL_PARAMETERS)

    @property
    def scoring_end(self) -> str:
        """The ``end`` that would make a run on outside data a replication, if that is enough."""
        only_end = set(self.changed) - set(NEUTRAL_PARAMETERS) == {"end"} and not self.departures
        return self.paper_end if only_end and self.source not in PAPER_SOURCES else ""


@dataclass
class Report:
    """A run with its results, the values for its prose and its front-page picture."""

    run: Run
    results: Results = field(default_factory=Results)
    variants: dict[str, list[Row]] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    cover: str = ""

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Report":
        fields = json.loads(text)
        fields |= {"run": Run(**fields["run"]), "results": Results.from_fields(fields["results"])}
        return cls(**fields)
