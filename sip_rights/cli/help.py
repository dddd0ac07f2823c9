"""Writes the help, and the errors of a wrong call, in the user's language.

The sentences are in base/texts/phrases-help*.toml, under keys made of names:

    help-decide           the command `decide`
    help--out             the option `--out`, wherever it stands
    help-index--out       the same option, where it means something else for `index`
    help-decide-names     the argument `names` of `decide`
"""

import difflib
import re
from collections import defaultdict
from typing import Any

import typer
from typer._click import exceptions

from sip_rights.base.language import Lang, Text, texts

_SECTIONS = ("arguments", "options", "sources", "record")


def key_of(command: Any, parameter: Any = None) -> str:
    """Return the key, such as `help--out`, of the translated help text for a command or one of its parameters."""
    own = f"help-{command.name or 'program'}"
    if parameter is None:
        return own
    if parameter.param_type_name == "argument":
        return f"{own}-{parameter.name}"
    option = parameter.opts[0]
    return f"{own}{option}" if f"{own}{option}" in texts("phrases") else f"help{option}"


def _help_text(command: Any, parameter: Any, lang: Lang) -> str:
    return Text(key_of(command, parameter)).render(lang)


def set_completion_help(context: typer.Context, lang: Lang) -> None:
    """Give typer the help texts of a command's parameters and subcommands, for shells that show them on completion."""
    for parameter in context.command.params:
        parameter.help = _help_text(context.command, parameter, lang)  # type: ignore[attr-defined]
    for each in _commands(context).values():
        each.help = _help_text(each, None, lang)


def _commands(context: Any) -> dict[str, Any]:
    """Return the subcommands of a context's command by name. Only the program itself has any."""
    return getattr(context.command, "commands", {})


def _label(parameter: Any) -> str:
    """Return a parameter as the help shows it, such as `PACKAGE...` or `--out DIR`."""
    if parameter.param_type_name == "argument":
        return str(parameter.metavar or parameter.name.upper())
    return " ".join(filter(None, (parameter.opts[0], parameter.metavar)))


def _usage(context: Any, lang: Lang) -> str:
    """Return the usage line of the program or of a command."""
    arguments = [_label(each) for each in context.command.params if each.param_type_name == "argument"]
    if _commands(context):
        return Text("usage-program").render(lang)
    return Text("usage-command", call=" ".join((context.command_path, *arguments))).render(lang)


def write_help(context: Any, formatter: Any, lang: Lang) -> None:
    """Write the help of the program or of a command: usage, description, commands, parameters and examples."""
    command = context.command
    formatter.write(f"{_usage(context, lang)}\n\n")
    with formatter.indentation():
        formatter.write_text(_help_text(command, None, lang))
    rows = defaultdict(list)
    # List the commands of main.py first, although the modules that it imports declare theirs earlier.
    commands = sorted(_commands(context).items(), key=lambda each: not each[1].callback.__module__.endswith(".main"))
    rows["commands"] = [(name, _help_text(each, None, lang)) for name, each in commands]
    for parameter in (each for each in command.get_params(context) if not each.hidden):
        section = parameter.rich_help_panel if parameter.rich_help_panel in _SECTIONS else "options"
        section = "arguments" if parameter.param_type_name == "argument" else section
        rows[section].append((_label(parameter), _help_text(command, parameter, lang)))
    for section in ("commands", *_SECTIONS):
        if rows[section]:
            with formatter.section(typer.style(Text(f"section-{section}").render(lang), bold=True)):
                formatter.write_dl(rows[section])
    with formatter.section(typer.style(Text("section-examples").render(lang), bold=True)):
        formatter.write("".join(f"  sip-rights {line}\n" for line in (command.epilog or "").splitlines()))


def usage_error(error: Exception, lang: Lang) -> str:
    """Return a translated message that says what is wrong with the command line, and how to get help.

    If the program was called without arguments, return the help itself.
    """
    context = getattr(error, "ctx", None)
    if isinstance(error, exceptions.NoArgsIsHelpError):
        return error.message
    lines = [_cause(error), Text("usage-see-help", call=context.command_path if context else "sip-rights")]
    return "\n".join(each.render(lang).strip() for each in lines)


def _cause(error: Exception) -> Text:
    """Return a translatable text for one of typer's usage errors.

    Some errors can be told apart only by typer's English message.
    """
    message = str(getattr(error, "message", error))
    if isinstance(error, exceptions.NoSuchOption):
        return Text("usage-no-such-option", option=error.option_name, hint=_option_hint(error))
    if isinstance(error, exceptions.MissingParameter) and error.param:
        return Text("usage-missing", what=_label(error.param))
    if isinstance(error, exceptions.BadParameter) and error.param:
        return _bad_value(error.param, message)
    if isinstance(error, exceptions.BadOptionUsage):
        key = "usage-takes-no-value" if "not take" in message else "usage-needs-value"
        return Text(key, option=error.option_name)
    if found := re.match(r"No such command .(.*?).\.(?: |$)", message):
        names = tuple(_commands(getattr(error, "ctx", None)))
        return Text("usage-no-such-command", name=found[1], hint=_did_you_mean(found[1], names))
    if found := re.match(r"Got unexpected extra argument\S* \((.*)\)", message):
        return Text("usage-too-many", extra=found[1])
    return Text("usage-no-command") if message == "Missing command." else Text("verbatim", text=message)


def _did_you_mean(typed: str, names: tuple[str, ...]) -> Text | str:
    """Return a hint that names the nearest of `names` to a mistyped word, or "" if none is near."""
    close = difflib.get_close_matches(typed, names, n=1, cutoff=0.7)
    return Text("did-you-mean", name=close[0]) if close else ""


def _option_hint(error: Any) -> Text | str:
    """Return a hint for an unknown option: that it belongs after the command, or which option was probably meant."""
    if error.ctx is None:
        return ""
    if any(error.option_name in param.opts for each in _commands(error.ctx).values() for param in each.params):
        return Text("usage-after-command")
    return _did_you_mean(error.option_name, tuple(name for each in error.ctx.command.params for name in each.opts))


def _bad_value(parameter: Any, message: str) -> Text:
    """Return a translatable text for a value that typer has refused. `message` is typer's English message."""
    name = parameter.opts[0] if parameter.param_type_name == "option" else _label(parameter)
    quoted = re.search(r"'(.*?)'", message)
    value, kind = quoted[1] if quoted else message.partition(" ")[0], parameter.type.name
    if kind.startswith(("int", "float")):
        allowed = Text("a-whole-number" if kind.startswith("int") else "a-number")
        return Text("option-value", option=name, value=value, allowed=allowed)
    if "not readable" in message:
        return Text("cannot-read", cause=Text("cause-at", cause=Text("errno-EACCES"), file=value))
    if choices := getattr(parameter.type, "choices", None):
        return Text("option-value", option=name, value=value, allowed=tuple(map(str, choices)))
    return Text("usage-bad-value", option=name, cause=message)
