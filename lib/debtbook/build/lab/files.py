"""What JupyterLab's server gives for a file. Only that server imports this."""

from pathlib import Path
from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from tornado.web import HTTPError

from debtbook import contents
from debtbook.paths import book_root


class BookFiles(AsyncLargeFileManager):
    """The book's Markdown pages come readable, and read-only so that no source is overwritten."""

    async def get(self, path: str, *arguments: Any, **options: Any) -> Any:
        model = await super().get(path, *arguments, **options)
        if (name := self._page(path)) and model["type"] == "file":
            model["writable"] = False
            if model["format"] == "text":
                from debtbook.build.lab.pages import readable  # slow, and not needed to start

                model["content"] = readable(name)
        return model

    async def save(self, model: Any, path: str = "") -> Any:
        if self._page(path):
            raise HTTPError(403, "This page is shown filled in. Change it in another editor.")
        return await super().save(model, path)

    def _page(self, path: str) -> str:
        file = (Path(self.root_dir) / path.strip("/")).resolve()
        is_markdown = file.parent == book_root() / "chapters" and file.suffix == ".md"
        return file.stem if is_markdown and file.stem in contents.page_names() else ""
