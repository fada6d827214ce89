"""Rewrite the list of each chapter's series in docs/data-files.md from data/series."""

from pathlib import Path

from debtbook.data.series import FREQUENCY_WORDS, Declaration, declared
from debtbook.paths import data_root

PAGE = Path(__file__).parents[1] / "docs" / "data-files.md"
MARK = "<!-- The rest is written by scripts/list_series.py. -->\n"


def section(declaration: Declaration) -> str:
    """One chapter's series as a Markdown table."""
    lines = [
        f"\n### `{declaration.chapter}`\n",
        f"Countries: {', '.join(declaration.countries)}.\n",
        "| Series | What it is | Unit | Frequency | Providers' codes |",
        "|---|---|---|---|---|",
    ]
    for series in declaration.series.values():
        name = f"**`{series.name}`**" if series.required else f"`{series.name}`"
        name += f", or `{series.unless}`" if series.unless else ""
        title = series.title
        if series.countries != declaration.countries:
            title += f" ({', '.join(series.countries)})"
        codes = ", ".join(f"`{alias}`" for alias in series.aliases)
        cells = name, title, series.unit, FREQUENCY_WORDS[series.frequency], codes
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def current_page() -> str:
    """The page, with its list brought up to date."""
    chapters = sorted(path.stem for path in (data_root() / "series").glob("*.toml"))
    written = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    return written + MARK + "".join(section(declared(chapter)) for chapter in chapters)


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8", newline="\n")
