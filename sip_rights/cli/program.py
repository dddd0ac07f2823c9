"""Holds the typer application, and the functions with which every command is declared and run.

A command's help is not taken from its docstring, but from the translated texts that help.py looks up.
"""

import sys
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import typer
from typer.core import TyperCommand, TyperGroup

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Lang, Text, excerpt
from sip_rights.base.settings import Settings
from sip_rights.base.version import VERSION
from sip_rights.cli import logs, options

_Function = TypeVar("_Function", bound=Callable[..., None])

WRONG_CALL, UNEXPECTED_ERROR = 2, 70


class _TranslatedHelp:
    """A mixin that replaces typer's help and completion texts by phrases in the user's language."""

    def format_help(self, context: Any, formatter: Any) -> None:
        from sip_rights.cli.help import write_help  # Imported late, so that an ordinary call starts sooner.

        write_help(context, formatter, options.language_of(sys.argv[1:]))

    def shell_complete(self, context: Any, incomplete: str) -> Any:
        from sip_rights.cli.help import set_completion_help  # Imported late, so that an ordinary call starts sooner.

        set_completion_help(context, options.language_of([]))
        return super().shell_complete(context, incomplete)  # type: ignore[misc]


class _Command(_TranslatedHelp, TyperCommand):
    """A command with translated help."""


class _Program(_TranslatedHelp, TyperGroup):
    """The group of all commands, with translated help."""


app = typer.Typer(cls=_Program, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"sip-rights {VERSION}")
        raise typer.Exit


@app.callback(epilog="process delivery.zip --out out --catalogue titles.pp\nprocess --help")
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_show_version)] = False, lang: options.Lang = None
) -> None:
    """Declare the options that may stand before the command's name."""


def command(*examples: str) -> Callable[[_Function], _Function]:
    """Return a decorator that makes a function a command. The examples are for its help, without the program's name."""
    return app.command(cls=_Command, epilog="\n".join(examples))


def run_with(context: typer.Context, work: Callable[[Settings], int], *, service: bool = False) -> None:
    """Call `work` with the settings that a command's options give, and exit with the code that it returns.

    A SetupError or an unexpected error is printed as a message, and gives its own exit code. A `service` also logs its
    progress on a terminal.
    """
    arguments = context.params | {"lang": context.params.get("lang") or context.find_root().params["lang"]}
    lang = options.language_named(arguments["lang"])
    logs.configure(service=service)
    try:
        settings = options.settings_from(arguments)
        lang = settings.language
        code = work(settings)
    except SetupError as error:
        print(error.render(lang), file=sys.stderr)
        code = WRONG_CALL
    except (typer.Exit, typer.TyperException, BrokenPipeError):
        raise
    except Exception as error:
        code = _report_unexpected(error, lang)
    raise typer.Exit(code)


def start(arguments: list[str]) -> int:
    """Run the command that the arguments name, and return its exit code."""
    try:
        return app(arguments, prog_name="sip-rights", standalone_mode=False) or 0
    except typer.TyperException as error:
        from sip_rights.cli.help import usage_error  # Imported late, so that an ordinary call starts sooner.

        print(usage_error(error, options.language_of(arguments)), file=sys.stderr)
        return WRONG_CALL
    except Exception as error:
        return _report_unexpected(error, options.language_of(arguments))


def _report_unexpected(error: Exception, lang: Lang) -> int:
    """Print one line about an unexpected error, and return the exit code for it.

    Python itself would exit with 1, which here means a rejected package, and which a timer counts as success.
    """
    cause = excerpt(f"{type(error).__name__}: {error}", 300)
    print(Text("unexpected-error", cause=cause, where=logs.origin_of(error)).render(lang), file=sys.stderr)
    return UNEXPECTED_ERROR
