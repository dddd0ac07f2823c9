"""The program, and what every command is declared and run with.

A command has no help in the code: see help.py.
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


class _Helpful:
    def format_help(self, context: Any, formatter: Any) -> None:
        from sip_rights.cli.help import write_help

        write_help(context, formatter, options.language_of(sys.argv[1:]))

    def shell_complete(self, context: Any, incomplete: str) -> Any:
        from sip_rights.cli.help import describe

        describe(context, options.language_of([]))
        return super().shell_complete(context, incomplete)  # type: ignore[misc]


class _Command(_Helpful, TyperCommand):
    pass


class _Program(_Helpful, TyperGroup):
    pass


app = typer.Typer(cls=_Program, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"sip-rights {VERSION}")
        raise typer.Exit


@app.callback(epilog="process delivery.zip --out out --catalogue titles.pp\nprocess --help")
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_show_version)] = False, lang: options.Lang = None
) -> None:
    pass


def command(*examples: str) -> Callable[[_Function], _Function]:
    """Makes a function a command. The examples are for its help, each without the program's name."""
    return app.command(cls=_Command, epilog="\n".join(examples))


def run_with(context: typer.Context, work: Callable[[Settings], int], *, service: bool = False) -> None:
    """Do a command's work with the settings that its options add up to, and exit with its code."""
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
        code = _unexpected(error, lang)
    raise typer.Exit(code)


def start(arguments: list[str]) -> int:
    """Run the command that the arguments name, and return its exit code."""
    try:
        return app(arguments, prog_name="sip-rights", standalone_mode=False) or 0
    except typer.TyperException as error:
        from sip_rights.cli.help import usage_error

        print(usage_error(error, options.language_of(arguments)), file=sys.stderr)
        return WRONG_CALL
    except Exception as error:
        return _unexpected(error, options.language_of(arguments))


def _unexpected(error: Exception, lang: Lang) -> int:
    """Python would exit with 1, which here means a rejected package, and which a timer counts as success."""
    cause = excerpt(f"{type(error).__name__}: {error}", 300)
    print(Text("unexpected-error", cause=cause, where=logs.origin_of(error)).render(lang), file=sys.stderr)
    return UNEXPECTED_ERROR
