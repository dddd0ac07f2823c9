"""Declares the command `export`, which prints the histories of packages as PREMIS.

Its help is in base/texts/phrases-premis.toml.
"""

import sys
from typing import Annotated

import typer

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Lang, Text, os_cause
from sip_rights.base.settings import Settings
from sip_rights.cli import options
from sip_rights.cli.commands import try_again_later
from sip_rights.cli.program import command, run_with
from sip_rights.cli.register import read_error_message
from sip_rights.work.history import histories

_FORMATS = ("premis",)


@command("export delivery.zip --out out --format premis > premis.xml", "export a.zip b.zip --out out --lang en")
def export(
    context: typer.Context,
    names: Annotated[list[str], typer.Argument(metavar="NAME...")],
    out: options.Out = None,
    form: Annotated[str, options.option("--format", "premis")] = "premis",
    lang: options.Lang = None,
    config: options.Config = None,
) -> None:
    def work(settings: Settings) -> int:
        # Imported late, so that the other commands start without loading the exporter.
        from sip_rights.register.export import premis

        if form.lower() not in _FORMATS:
            raise SetupError(Text("option-value", option="--format", value=form, allowed=_FORMATS))
        try:
            document = premis.document(histories(names, settings), settings.language)
        except OSError as error:
            return try_again_later(read_error_message(error, settings.language))
        return _write_to_stdout(document, settings.language)

    run_with(context, work)


def _write_to_stdout(document: bytes, lang: Lang) -> int:
    """Write a document's bytes to standard output, and return the exit code.

    The code is 0, or the code for "try again later" if writing fails. BrokenPipeError is raised instead.

    The bytes stay UTF-8 whatever the locale. They bypass `sys.stdout`'s buffer, so that a full disk is reported here
    and only once.
    """
    try:
        with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
            stream.write(document)
    except BrokenPipeError:
        raise
    except OSError as error:
        return try_again_later(Text("export-not-written", cause=os_cause(error)).render(lang))
    return 0
