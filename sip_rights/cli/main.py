"""The commands and their options."""

import io
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from sip_rights.cli import commands, logs
from sip_rights.cli import options as o
from sip_rights.findings import SetupError
from sip_rights.language import Lang, locale_language
from sip_rights.settings import Settings
from sip_rights.version import VERSION

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode="rich")

Packages = Annotated[
    list[Path], typer.Argument(metavar="PACKAGE...", help="Folders, zips or tars with a METS SIP or a bag; METS files.")
]


def _examples(*lines: str) -> str:
    return "\n\n".join(["[bold]Examples[/bold]", *(f"sip-rights {line}" for line in lines)])


def _run(context: typer.Context, command: Callable[[Settings], int], *, service: bool = False) -> None:
    """Run a command with the settings that its options add up to, and exit with its code."""
    arguments = context.params
    lang: Lang = "de" if arguments["lang"] == "de" else "en" if arguments["lang"] else locale_language()
    logs.configure(service=service)
    try:
        settings = o.settings_from(arguments)
        lang = settings.language
        code = command(settings)
    except SetupError as error:
        print(error.render(lang), file=sys.stderr)
        code = 2
    raise typer.Exit(code)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"sip-rights {VERSION}")
        raise typer.Exit


@app.callback(epilog=_examples("process delivery.zip --out out --catalogue titles.pp", "process --help"))
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Verify submission packages, give each a valid rights record, and report why.

    Exit codes: 0 ready, 1 rejected, 3 review, 75 deferred (try again), 2 wrong call, setting, table or catalogue file.
    """


@app.command(
    epilog=_examples(
        "process delivery.zip --out out",
        "process inbox/* --out out --catalogue titles.pp --table rights.xlsx",
        "process delivery.zip --dry-run --sru k10plus --json",
    )
)
def process(
    context: typer.Context,
    packages: Packages,
    out: o.Out = None,
    catalogue: o.Catalogue = None,
    sru: o.Sru = None,
    table: o.Table = None,
    as_of: o.AsOf = None,
    schema: o.Schema = None,
    rebuild: o.Rebuild = False,
    repair: o.Repair = False,
    add_rights_holder: o.AddHolder = False,
    overwrite: o.Overwrite = False,
    dry_run: o.DryRun = False,
    jobs: o.Jobs = None,
    queue: o.Queue = None,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    """Verify packages and write them again, each with a valid rights record and a report."""
    _run(context, lambda settings: commands.batch(packages, settings, as_it_stands=False))


@app.command(epilog=_examples("check delivery.zip --catalogue titles.pp", "check rights.xml --schema 1.0"))
def check(
    context: typer.Context,
    packages: Packages,
    catalogue: o.Catalogue = None,
    sru: o.Sru = None,
    table: o.Table = None,
    as_of: o.AsOf = None,
    schema: o.Schema = None,
    rebuild: o.Rebuild = False,
    repair: o.Repair = False,
    jobs: o.Jobs = None,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    """Tell whether packages, or lone rights records, are fit for ingest as they stand. Writes nothing."""
    _run(context, lambda settings: commands.batch(packages, settings, as_it_stands=True))


@app.command(
    epilog=_examples(
        "explain 457035137 --catalogue titles.pp", "explain swb:457035137 --sru k10plus --xml --schema 1.0"
    )
)
def explain(
    context: typer.Context,
    identifiers: Annotated[
        list[str], typer.Argument(metavar="ID...", help="Catalogue numbers; swb:ID names the series.")
    ],
    catalogue: o.Catalogue = None,
    sru: o.Sru = None,
    table: o.Table = None,
    as_of: o.AsOf = None,
    schema: o.Schema = None,
    xml: Annotated[bool, typer.Option("--xml", help="Print the record alone.")] = False,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    """Show the record that a catalogue number gets, and the reasoning. Needs no package."""
    _run(context, lambda settings: commands.explain(identifiers, settings, xml=xml))


@app.command(epilog=_examples("index dump.dat.gz updates/ --out titles.sqlite"))
def index(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="PICA or MARC exports, or folders of them.")],
    target: Annotated[Path, typer.Option("--out", metavar="FILE.sqlite", help="The index to write.")],
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Index broken records too; their packages go to review.")
    ] = False,
    lang: o.Lang = None,
    config: o.Config = None,
) -> None:
    """Turn a large catalogue dump into an index for --catalogue."""
    _run(context, lambda settings: commands.index(files, target, settings, keep_going=keep_going))


@app.command(epilog=_examples("summary out", "summary out --lang de"))
def summary(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="An output folder.")],
    lang: o.Lang = None,
    config: o.Config = None,
) -> None:
    """Rebuild the overview of an output folder from its reports; with --lang, each package's page too."""
    _run(context, lambda settings: commands.summary(folder, settings))


@app.command(
    epilog=_examples("watch inbox --out out --config sip-rights.toml", "watch inbox --out out --once --settle 60")
)
def watch(
    context: typer.Context,
    inbox: Annotated[Path, typer.Argument(metavar="INBOX", help="The folder into which producers deliver.")],
    out: o.Out = None,
    once: o.Once = False,
    settle: o.Settle = None,
    marker: o.Marker = None,
    metrics: o.Metrics = None,
    queue: o.Queue = None,
    catalogue: o.Catalogue = None,
    sru: o.Sru = None,
    table: o.Table = None,
    as_of: o.AsOf = None,
    schema: o.Schema = None,
    rebuild: o.Rebuild = False,
    repair: o.Repair = False,
    add_rights_holder: o.AddHolder = False,
    overwrite: o.Overwrite = False,
    jobs: o.Jobs = None,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    """Process whatever is delivered into a folder, unattended, and put the originals away."""
    _run(context, lambda settings: commands.watch(inbox, settings), service=True)


@app.command(epilog=_examples("worker --queue redis://queue.example.org"))
def worker(
    context: typer.Context, queue: o.Queue = None, once: o.Once = False, lang: o.Lang = None, config: o.Config = None
) -> None:
    """Take jobs from `process --queue` and `watch --queue`. Each job brings its own settings."""
    _run(context, commands.worker, service=True)


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Unwind as Ctrl-C does, so that nothing half-written stays behind.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    app(prog_name="sip-rights")
