"""The ``debtbook`` command. Each command imports what it needs, so that ``--help`` is quick."""

import argparse
import os
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from debtbook import __version__
from debtbook.collector import seldom_collecting
from debtbook.errors import DebtbookError

Arguments = argparse.Namespace
_SOURCE = "bundled (the default), archive, latest, or a file or folder of your own"


def _build(arguments: Arguments) -> None:
    """Build the whole book."""
    from debtbook.build import build_book

    page = build_book(data=arguments.data, out=arguments.out, quick=arguments.quick)
    print(f"The book is at {page}")


def _run(arguments: Arguments) -> None:
    """Run one chapter, on any data and sample, into a page of its own."""
    from debtbook.build import run_chapter

    sample = {name: value for name in ("start", "end") if (value := getattr(arguments, name))}
    page = run_chapter(
        arguments.chapter,
        data=arguments.data,
        parameters=dict(arguments.parameters) | sample,
        out=arguments.out,
        quick=arguments.quick,
        update=arguments.update,
    )
    print(f"The page is at {page}")
    print(f"The results and the executed notebook are in {page.parents[2]}")


def _data(arguments: Arguments) -> None:
    """Print a chapter's tidy table, as read."""
    from debtbook.contents import known_chapter
    from debtbook.data import load
    from debtbook.data.reach import account
    from debtbook.data.series import declared

    chapter = known_chapter(arguments.chapter)
    sample = {"start": arguments.start, "end": arguments.end}
    dataset = load(chapter, arguments.data, update=arguments.update, **sample)
    for note in dataset.notes:
        print(f"Warning: {note}", file=sys.stderr)
    if dataset.laid_over:
        print(*account(dataset, declared(chapter)), sep="\n", file=sys.stderr)
    if dataset.saved_at:
        print(f"--data {dataset.saved_at} reads these downloads again.", file=sys.stderr)
    sys.stdout.write(dataset.to_csv())
    sys.stdout.flush()


def _pdf(arguments: Arguments) -> None:
    """Print the built site as one PDF."""
    from debtbook.build.pdf import write_pdf

    print(f"The PDF is at {write_pdf(arguments.out)}")


def _serve(arguments: Arguments) -> None:
    """Serve the built site on this computer."""
    from debtbook.build.serving import site_server

    with site_server(arguments.out, arguments.port) as server:
        print(f"Serving at http://127.0.0.1:{server.server_port}/ until Ctrl-C", flush=True)
        server.serve_forever()


def _record(arguments: Arguments) -> None:
    """Rewrite our recorded estimates under data/recorded."""
    from debtbook.build.recording import record

    names = record(arguments.chapters, arguments.data, arguments.out)
    print(f"Recorded on {arguments.data}: {', '.join(names) or 'no chapter has such data'}")


def _check(arguments: Arguments) -> None:
    """Fail if the chapters no longer give their recorded estimates."""
    from debtbook.build.recording import check

    names = check(arguments.chapters, arguments.data, arguments.out)
    print(f"As recorded on {arguments.data}: {', '.join(names) or 'no chapter has such data'}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="debtbook", description="Five papers on debt and external imbalances, replicated."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(action: Callable[[Arguments], None]) -> argparse.ArgumentParser:
        name, about = action.__name__.strip("_"), action.__doc__
        added = commands.add_parser(name, help=about, description=about)
        added.set_defaults(action=action)
        return added

    build, run, data, pdf, serve, record, check = map(
        command, (_build, _run, _data, _pdf, _serve, _record, _check)
    )
    for one in (run, data):
        one.add_argument("chapter", metavar="CHAPTER")
        one.add_argument("--start", metavar="PERIOD", help="1999, 1999Q1, 1999-01, or first")
        one.add_argument("--end", metavar="PERIOD", help="a period, or last")
        one.add_argument(
            "--update",
            action="append",
            default=[],
            metavar="FILE",
            help="lay a file or folder of newer values over the data; may be repeated",
        )
    for one in (build, run, data):
        one.add_argument("--data", default="bundled", metavar="SOURCE", help=_SOURCE)
    for one in (record, check):
        one.add_argument("chapters", nargs="*", metavar="CHAPTER", help="all, if none is named")
        one.add_argument("--data", default="bundled", choices=("bundled", "archive"))
    for one in (build, pdf, serve, record, check):
        one.add_argument(
            "--out", type=Path, default="_build", metavar="DIR", help="default: _build"
        )
    run.add_argument("--out", type=Path, metavar="DIR", help="default: _build/runs/CHAPTER")
    run.add_argument(
        "-p",
        "--parameter",
        dest="parameters",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set one of the chapter's parameters; write a list as DE,FR,IT",
    )
    for one in (build, run):
        one.add_argument("--quick", action="store_true", help="resample with few draws")
    serve.add_argument("--port", type=int, default=8000)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    arguments = _parser().parse_args(argv)
    # Being asked to end cleans up as Ctrl-C does.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with seldom_collecting():
            arguments.action(arguments)
    except BrokenPipeError:
        # The reader, such as head, has all that it wants. Python would flush again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (DebtbookError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130
    finally:
        signal.signal(signal.SIGTERM, previous)
    return 0
