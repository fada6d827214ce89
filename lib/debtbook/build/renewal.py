"""The section that closes a chapter's page: the downloads that would bring it up to date."""

from debtbook.build import html
from debtbook.build.job import Job
from debtbook.data.reach import downloads
from debtbook.data.series import declared
from debtbook.exhibits.text import listing
from debtbook.paths import data_root


def renewal(job: Job) -> str:
    """The section in Markdown, or nothing for a page that declares no data."""
    if job.dataset is None or not (data_root() / "series" / f"{job.name}.toml").is_file():
        return ""
    every = downloads(job.dataset, declared(job.name))
    plain = [one for one in every if one.as_it_comes]
    source = " --data archive" if job.dataset.base == "archive" else ""
    template = f"`debtbook data {job.name}` prints the layout and names for a table of your own."
    parts = ["## Bringing it up to date"]
    if plain:
        parts.append(html.render("renewal", downloads=plain))
        if not any(one.series.required for one in plain):
            parts.append("These series are optional, so alone they do not lengthen the sample.")
    what = (
        "any of the downloads above, named after its series,"
        if plain
        else "newer values of any series"
    )
    parts += [
        f"Save {what} in a folder, say `newer`. This command lays them over the chapter's data, "
        "keeps the rest, and shows what was revised:",
        f"```sh\ndebtbook run {job.name}{source} --update newer\n```",
        f'In the notebook, set `update = ["newer"]` and `end = "last"`. {template}',
    ]
    rest = [one.series for one in every if not one.as_it_comes]
    if coded := [f"`{one.aliases[0]}` (for `{one.name}`)" for one in rest if one.aliases]:
        parts.append(f"An update may also be a provider's own table of {listing(coded)}.")
    if every:
        others = [f"`{one.name}`" for one in rest]
        also = f", including {listing(others)}, which it must convert" if others else ""
        parts += [
            f"Or let the command download every series{also}:",
            f"```sh\ndebtbook run {job.name} --data latest\n```",
            "The addresses follow the providers' documentation or other people's code. We could "
            "not try them.",
        ]
    return "\n\n".join(parts)
