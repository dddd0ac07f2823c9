"""The command that hands the register to another archive. Its help is in texts/phrases-premis.toml."""

import sys
from typing import Annotated

import typer

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text, os_cause
from sip_rights.base.settings import Settings
from sip_rights.cli import options as o
from sip_rights.cli.program import command, run_with
from sip_rights.cli.register import trouble_in_words
from sip_rights.report.model import EXIT_CODES
from sip_rights.work.history import histories

_FORMATS = ("premis",)


@command("export delivery.zip --out out --format premis > premis.xml", "export a.zip b.zip --out out --lang en")
def export(
    context: typer.Context,
    names: Annotated[list[str], typer.Argument(metavar="NAME...")],
    out: o.Out = None,
    form: Annotated[str, o.option("--format", "premis")] = "premis",
    lang: o.Lang = None,
    config: o.Config = None,
) -> None:
    def work(settings: Settings) -> int:
        from sip_rights.register.export import premis  # No other command needs it.

        if form.lower() not in _FORMATS:
            raise SetupError(Text("option-value", option="--format", value=form, allowed=_FORMATS))
        try:
            document = premis.document(histories(names, settings), settings.language)
        except OSError as error:
            print(trouble_in_words(error, settings.language), file=sys.stderr)
            return EXIT_CODES[Outcome.DEFERRED]
        return _print(document, settings.language)

    run_with(context, work)


def _print(document: bytes, lang: Lang) -> int:
    """As UTF-8 whatever the locale, and past Python's buffer, so that a full disk shows here and only once."""
    try:
        with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
            stream.write(document)
    except BrokenPipeError:
        raise
    except OSError as error:
        print(Text("export-not-written", cause=os_cause(error)).render(lang), file=sys.stderr)
        return EXIT_CODES[Outcome.DEFERRED]
    return 0
