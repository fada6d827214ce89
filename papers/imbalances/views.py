"""This run's estimates beside the recorded quarterly ones, which lead where the data are annual."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from debtbook.lesson import Lesson


@dataclass(frozen=True, eq=False)
class Views:
    """Estimates as computed in this run, as recorded from the archive, or both."""

    live: pd.DataFrame | None
    recorded: pd.DataFrame | None

    @property
    def lead(self) -> pd.DataFrame:
        """The ones to speak of."""
        return self.live if self.recorded is None else self.recorded

    @property
    def absent(self) -> bool:
        return self.lead is None

    @property
    def source(self) -> str:
        """Opens a paragraph about the leading estimates."""
        return "" if self.recorded is None else "*Recorded from the quarterly archive.*"

    def both(self, make: Callable[[pd.DataFrame], Any]) -> tuple[Any, Any]:
        """A figure or table from the live estimates and one from the recorded, or None."""
        live, recorded = (None if one is None else make(one) for one in (self.live, self.recorded))
        return live, recorded


def views(page: Lesson, name: str, live: pd.DataFrame | None) -> Views:
    """Keep quarterly estimates, with their index, or fetch the record to stand beside a stand-in's.

    ``live`` is None where the data cannot give the estimates at all.
    """
    live = live if live is not None and len(live) else None
    if live is not None and not page.run.stand_in:
        page.keep(name, live.rename_axis("key").reset_index())
        return Views(live, None)
    recorded = page.recorded(name) if page.run.replication else None
    return Views(live, None if recorded is None else recorded.set_index("key").rename_axis(None))
