"""The commands and their options. Their help is in texts/phrases-help.toml."""

import io
import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from sip_rights.cli import commands, export, register, serving  # noqa: F401 - a module declares its commands on import
from sip_rights.cli import options as o
from sip_rights.cli.program import command, run_with, start

Packages = Annotated[list[Path], typer.Argument(metavar="PACKAGE...")]


@command(
    "process delivery.zip --out out",
    "process inbox --out out --catalogue titles.pp --table rights.xlsx",
    "process delivery.zip --dry-run --sru k10plus --json",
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
    list_undefined: o.ListUndefined = False,
    verbose: o.Verbose = False,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    run_with(context, lambda settings: commands.batch(packages, settings, as_it_stands=False))


@command("check delivery.zip --catalogue titles.pp", "check rights.xml --schema 1.0")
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
    verbose: o.Verbose = False,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    run_with(context, lambda settings: commands.batch(packages, settings, as_it_stands=True))


@command("explain 457035137 --catalogue titles.pp", "explain swb:457035137 --sru k10plus --xml --schema 1.0")
def explain(
    context: typer.Context,
    identifiers: Annotated[list[str], typer.Argument(metavar="ID...")],
    catalogue: o.Catalogue = None,
    sru: o.Sru = None,
    table: o.Table = None,
    as_of: o.AsOf = None,
    schema: o.Schema = None,
    xml: Annotated[bool, o.option("--xml")] = False,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    run_with(context, lambda settings: commands.explain(identifiers, settings, xml=xml))


@command("index dump.dat.gz updates/ --out titles.sqlite")
def index(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...")],
    target: Annotated[Path, o.option("--out", "FILE.sqlite")],
    keep_going: Annotated[bool, o.option("--keep-going")] = False,
    lang: o.Lang = None,
    config: o.Config = None,
) -> None:
    run_with(context, lambda settings: commands.index(files, target, settings, keep_going=keep_going))


@command("summary out", "summary out --lang de")
def summary(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    list_undefined: o.ListUndefined = False,
    lang: o.Lang = None,
    config: o.Config = None,
) -> None:
    run_with(context, lambda settings: commands.summary(folder, settings))


@command("watch inbox --out out --config sip-rights.toml", "watch inbox --out out --once --settle 60")
def watch(
    context: typer.Context,
    inbox: Annotated[Path, typer.Argument(metavar="INBOX")],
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
    list_undefined: o.ListUndefined = False,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    run_with(context, lambda settings: commands.watch(inbox, settings), service=True)


@command("worker --queue redis://queue.example.org")
def worker(
    context: typer.Context, queue: o.Queue = None, once: o.Once = False, lang: o.Lang = None, config: o.Config = None
) -> None:
    run_with(context, commands.worker, service=True)


def main() -> None:
    """Run the command that the command line names, and exit with its code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Unwind as Ctrl-C does, so that nothing half-written stays behind.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    sys.exit(start(sys.argv[1:]))
