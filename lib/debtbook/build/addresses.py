"""Where the book is published, as far as ``_config.yml`` says."""

import re
from dataclasses import dataclass
from urllib.parse import quote, urlsplit

import yaml

from debtbook.errors import DebtbookError
from debtbook.paths import book_root

# Colab opens only notebooks that are on GitHub. The Pages workflow puts them on this branch.
COLAB_BRANCH = "colab-notebooks"
# These go into a notebook's code, so they hold nothing that a shell or Python would act on.
_ADDRESS = re.compile(r"(https?|file)://[\w./~:%+-]+")
_BRANCH = re.compile(r"\w[\w./-]*")


@dataclass(frozen=True)
class Addresses:
    """The repository, its branch and the site. What is not known is empty."""

    repository: str = ""
    branch: str = "main"
    site: str = ""

    @property
    def on_github(self) -> str:
        """``owner/name``."""
        parts = urlsplit(self.repository)
        is_github = parts.hostname in ("github.com", "www.github.com")
        return parts.path.strip("/").removesuffix(".git") if is_github else ""

    @property
    def requirement(self) -> str:
        """What pip installs."""
        return f"git+{self.repository}@{self.branch}" if self.repository else ""

    def page(self, name: str) -> str:
        owner, _, project = self.on_github.partition("/")
        host = f"{owner.lower()}.github.io"
        pages = f"https://{host}" if project.lower() == host else f"https://{host}/{project}"
        site = self.site or (pages if owner else "")
        return f"{site}/chapters/{name}.html" if site else ""

    def launchers(self, name: str) -> dict[str, str]:
        """The services that can open a chapter, and the address of each."""
        if not self.repository:
            return {}
        ending = f"{quote(self.branch, safe='')}?urlpath=lab/tree/chapters/{name}.py"
        if not (path := self.on_github):
            return {"Binder": f"https://mybinder.org/v2/git/{quote(self.repository, '')}/{ending}"}
        colab = f"https://colab.research.google.com/github/{path}/blob/{COLAB_BRANCH}/{name}.ipynb"
        return {"Binder": f"https://mybinder.org/v2/gh/{path}/{ending}", "Colab": colab}


def addresses() -> Addresses:
    """Jupyter Book's own settings: ``repository.url``, ``repository.branch``, ``html.baseurl``."""
    config = yaml.safe_load((book_root() / "_config.yml").read_text(encoding="utf-8"))

    def setting(section: str, key: str, form: re.Pattern[str], example: str) -> str:
        values = config.get(section) or {}
        value = str(values.get(key) or "") if isinstance(values, dict) else None
        if value is None or (value and not form.fullmatch(value)):
            raise DebtbookError(
                f"{section}.{key} in _config.yml cannot be used. "
                f"Under {section}, write a line such as {key}: {example}"
            )
        return value.rstrip("/")

    return Addresses(
        setting("repository", "url", _ADDRESS, "https://github.com/OWNER/debtbook"),
        setting("repository", "branch", _BRANCH, "main") or "main",
        setting("html", "baseurl", _ADDRESS, "https://example.org/debtbook"),
    )
