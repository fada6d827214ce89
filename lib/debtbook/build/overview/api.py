"""The API reference: autodoc directives for every public estimator, by family."""

import importlib
import inspect
from itertools import groupby
from typing import Any

from markupsafe import Markup


def _family(member: Any) -> str:
    return ".".join(member.__module__.split(".")[:3])


def _directive(name: str, member: Any) -> str:
    if inspect.isclass(member):
        # Results are made by the estimators, so their constructors are left out.
        return f".. autoclass:: debtbook.estimators.{name}()\n   :members:"
    return f".. autofunction:: debtbook.estimators.{name}"


def api_reference() -> Markup:
    """A section for each family, with its functions first and then their results."""
    from debtbook import estimators  # slow to import, and only this page needs it

    public = {name: getattr(estimators, name) for name in estimators.__all__}
    names = sorted(public, key=lambda name: (_family(public[name]), name[0].isupper(), name))
    sections = []
    for family, members in groupby(names, lambda name: _family(public[name])):
        title = str(importlib.import_module(family).__doc__).splitlines()[0].rstrip(".")
        directives = "\n\n".join(_directive(name, public[name]) for name in members)
        sections.append(f"## {title}\n\n```{{eval-rst}}\n{directives}\n```")
    return Markup("\n\n".join(sections))
