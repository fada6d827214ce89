"""``debtbook.data.recipes.NAME`` is another name for ``debtbook.papers.NAME.recipe``."""

import sys

from debtbook.data.archive import recipe_of
from debtbook.papers import roots

for _name in {path.parent.name for root in roots() for path in root.glob("*/recipe.py")}:
    globals()[_name] = sys.modules[f"{__name__}.{_name}"] = recipe_of(_name)
