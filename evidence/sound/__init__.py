"""Simulations that establish which method keeps its level, at each chapter's own design.

A module here is named after its chapter, and defines
``trials(replications: int, seed: int) -> Iterator[Trial]``. Its questions are the same whatever
the number of replications, so that a short run can be compared with the recorded one.
"""

import importlib
import pkgutil
from types import ModuleType

REPLICATIONS = 500


def chapters() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]


def study(chapter: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{chapter}")
