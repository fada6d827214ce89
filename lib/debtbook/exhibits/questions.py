"""The two further questions that a claim is asked: is it sound, and does it hold to date?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from debtbook.errors import DebtbookError
from debtbook.exhibits.checks import CLAIM, Check
from debtbook.exhibits.results import Row
from debtbook.exhibits.text import true_minus

INCONCLUSIVE, DOES_NOT_APPLY = "inconclusive", "does not apply"
# By the column of the claims file.
QUESTIONS = {"sound": "Is it sound?", "to_date": "Does it hold to date?"}


@dataclass(frozen=True)
class Finding:
    """The answer to one of the two questions about one claim.

    Attributes
    ----------
    holds
        True; False if the evidence is against the claim; ``INCONCLUSIVE`` if a test with little
        power only fails to confirm it; None if we have no data or no procedure that keeps its
        level; ``DOES_NOT_APPLY`` for the present state of a claim about one episode.
    evidence
        One or two sentences with the method and the deciding numbers, or with what is missing.
    """

    holds: bool | str | None
    evidence: str

    def __post_init__(self) -> None:
        if isinstance(self.holds, str) and self.holds not in (INCONCLUSIVE, DOES_NOT_APPLY):
            raise DebtbookError(
                f"A Finding cannot be {self.holds!r}. "
                "Use True, False, None, INCONCLUSIVE or DOES_NOT_APPLY."
            )

    @property
    def outcome(self) -> str:
        return self.holds if isinstance(self.holds, str) else Check(self.holds, "").outcome

    def on_stand_in(self) -> "Finding":
        """A stand-in earns neither a tick nor a cross."""
        if self.holds is None or self.outcome == DOES_NOT_APPLY:
            return self
        return Finding(None, f"On the stand-in: {self.evidence}")


def with_findings(rows: Sequence[Row], findings: Mapping[str, Mapping[str, Finding]]) -> list[Row]:
    """Rows of a claims file, with the findings by question and claim."""

    def columns(row: Row, question: str) -> Row:
        found = Finding(DOES_NOT_APPLY, "")
        if row["exhibit"] == CLAIM:
            found = findings.get(question, {}).get(row["key"], Finding(None, ""))
        return {question: found.outcome, f"{question}_evidence": true_minus(found.evidence)}

    return [row | columns(row, "sound") | columns(row, "to_date") for row in rows]
