"""Declares the main commands and their options, and starts the program. The help is in base/texts/phrases-help.toml.

A command's function seems to ignore most of its parameters. They declare the options, which `run_with` reads from the
context and turns into settings.
"""

import gc
import io
import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

# Importing `export`, `register` and `serving` declares their commands.
from sip_rights.cli import commands, export, options, register, serving  # noqa: F401
from sip_rights.cli.options import option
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
    out: options.Out = None,
    catalogue: options.Catalogue = None,
    sru: options.Sru = None,
    table: options.Table = None,
    as_of: options.AsOf = None,
    schema: options.Schema = None,
    rebuild: options.Rebuild = False,
    repair: options.Repair = False,
    add_rights_holder: options.AddHolder = False,
    overwrite: options.Overwrite = False,
    dry_run: options.DryRun = False,
    jobs: options.Jobs = None,
    queue: options.Queue = None,
    list_undefined: options.ListUndefined = False,
    verbose: options.Verbose = False,
    lang: options.Lang = None,
    json: options.Json = False,
    config: options.Config = None,
) -> None:
    run_with(context, lambda settings: commands.batch(packages, settings, as_it_stands=False))


@command("check delivery.zip --catalogue titles.pp", "check rights.xml --schema 1.0")
def check(
    context: typer.Context,
    packages: Packages,
    catalogue: options.Catalogue = None,
    sru: options.Sru = None,
    table: options.Table = None,
    as_of: options.AsOf = None,
    schema: options.Schema = None,
    rebuild: options.Rebuild = False,
    repair: options.Repair = False,
    jobs: options.Jobs = None,
    verbose: options.Verbose = False,
    lang: options.Lang = None,
    json: options.Json = False,
    config: options.Config = None,
) -> None:
    run_with(context, lambda settings: commands.batch(packages, settings, as_it_stands=True))


@command("explain 457035137 --catalogue titles.pp", "explain swb:457035137 --sru k10plus --xml --schema 1.0")
def explain(
    context: typer.Context,
    identifiers: Annotated[list[str], typer.Argument(metavar="ID...")],
    catalogue: options.Catalogue = None,
    sru: options.Sru = None,
    table: options.Table = None,
    as_of: options.AsOf = None,
    schema: options.Schema = None,
    xml: Annotated[bool, option("--xml")] = False,
    lang: options.Lang = None,
    json: options.Json = False,
    config: options.Config = None,
) -> None:
    run_with(context, lambda settings: commands.explain(identifiers, settings, xml=xml))


@command("index dump.dat.gz updates/ --out titles.sqlite")
def index(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...")],
    target: Annotated[Path, option("--out", "FILE.sqlite")],
    keep_going: Annotated[bool, option("--keep-going")] = False,
    lang: options.Lang = None,
    config: options.Config = None,
) -> None:
    run_with(context, lambda settings: commands.index(files, target, settings, keep_going=keep_going))


@command("summary out", "summary out --lang de")
def summary(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    list_undefined: options.ListUndefined = False,
    lang: options.Lang = None,
    config: options.Config = None,
) -> None:
    run_with(context, lambda settings: commands.summary(folder, settings))


@command("watch inbox --out out --config sip-rights.toml", "watch inbox --out out --once --settle 60")
def watch(
    context: typer.Context,
    inbox: Annotated[Path, typer.Argument(metavar="INBOX")],
    out: options.Out = None,
    once: options.Once = False,
    settle: Annotated[float | None, option("--settle", "SECONDS")] = None,
    marker: Annotated[str | None, option("--marker", "ENDING")] = None,
    metrics: Annotated[Path | None, option("--metrics", "FILE")] = None,
    queue: options.Queue = None,
    catalogue: options.Catalogue = None,
    sru: options.Sru = None,
    table: options.Table = None,
    as_of: options.AsOf = None,
    schema: options.Schema = None,
    rebuild: options.Rebuild = False,
    repair: options.Repair = False,
    add_rights_holder: options.AddHolder = False,
    overwrite: options.Overwrite = False,
    jobs: options.Jobs = None,
    list_undefined: options.ListUndefined = False,
    lang: options.Lang = None,
    json: options.Json = False,
    config: options.Config = None,
) -> None:
    run_with(context, lambda settings: commands.watch(inbox, settings), service=True)


@command("worker --queue redis://queue.example.org")
def worker(
    context: typer.Context,
    queue: options.Queue = None,
    once: options.Once = False,
    lang: options.Lang = None,
    config: options.Config = None,
) -> None:
    run_with(context, commands.worker, service=True)


def main() -> None:
    """Run the command that the command line names, and exit with its code."""
    # What has been imported lives until the end, so the garbage collector need not search it, here or in a worker.
    gc.freeze()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Unwind as Ctrl-C does, so that nothing half-written stays behind.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    sys.exit(start(sys.argv[1:]))
