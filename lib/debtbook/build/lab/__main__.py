"""Open the chapters in JupyterLab, on this computer only. Any options go to JupyterLab."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

from debtbook import contents
from debtbook.errors import DebtbookError
from debtbook.paths import BOOK_VARIABLE, book_root


def main(options: list[str]) -> None:
    if find_spec("jupyterlab") is None:
        raise DebtbookError("JupyterLab is not installed. Run make lab, or: pip install jupyterlab")
    root = book_root()
    settings = [str(Path(__file__).parent / "config"), os.environ.get("JUPYTER_CONFIG_PATH", "")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))
    # Kernels start in chapters/, where a relative name would no longer find the book.
    os.environ[BOOK_VARIABLE] = str(root)
    # This environment's kernel, whatever the user has installed under the name "python3".
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    first = "".join(f"/{name}.py" for name in contents.notebook_names()[:1])

    from jupyterlab.labapp import main as start

    start(
        [
            "--ServerApp.ip=127.0.0.1",
            f"--ServerApp.root_dir={root}",
            # In a container the only user is often root.
            "--ServerApp.allow_root=True",
            f"--LabApp.default_url=/lab/tree/chapters{first}",
            *options,
        ]
    )


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except DebtbookError as error:
        sys.exit(f"Error: {error}")
