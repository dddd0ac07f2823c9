"""Help, and the errors of a wrong call, in the reader's language.

The sentences are in texts/phrases-help*.toml, under keys made of names:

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
from typer._click import exceptions as errors

from sip_rights.base.language import Lang, Text, texts

_SECTIONS = ("arguments", "options", "sources", "record")


def key_of(command: Any, parameter: Any = None) -> str:
    own = f"help-{command.name or 'program'}"
    if parameter is None:
        return own
    if parameter.param_type_name == "argument":
        return f"{own}-{parameter.name}"
    option = parameter.opts[0]
    return f"{own}{option}" if f"{own}{option}" in texts("phrases") else f"help{option}"


def _sentence(command: Any, parameter: Any, lang: Lang) -> str:
    key = key_of(command, parameter)
    return Text(key).render(lang) if key in texts("phrases") else (parameter or command).help or ""


def describe(context: typer.Context, lang: Lang) -> None:
    """Give the sentences to typer, for the shells that show them while they complete."""
    for parameter in context.command.params:
        parameter.help = _sentence(context.command, parameter, lang)  # type: ignore[attr-defined]
    for each in _commands(context).values():
        each.help = _sentence(each, None, lang)


def _commands(context: Any) -> dict[str, Any]:
    return getattr(context.command, "commands", {})


def _shown(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return str(parameter.metavar or parameter.name.upper())
    return " ".join(filter(None, (parameter.opts[0], parameter.metavar)))


def _usage(context: Any, lang: Lang) -> str:
    arguments = [_shown(each) for each in context.command.params if each.param_type_name == "argument"]
    if _commands(context):
        return Text("usage-program").render(lang)
    return Text("usage-command", call=" ".join((context.command_path, *arguments))).render(lang)


def write_help(context: Any, formatter: Any, lang: Lang) -> None:
    command = context.command
    formatter.write(f"{_usage(context, lang)}\n\n")
    with formatter.indentation():
        formatter.write_text(_sentence(command, None, lang))
    rows = defaultdict(list)
    # Those of the main module come first, though the modules that it imports have declared theirs before.
    commands = sorted(_commands(context).items(), key=lambda each: not each[1].callback.__module__.endswith(".main"))
    rows["commands"] = [(name, _sentence(each, None, lang)) for name, each in commands]
    for parameter in (each for each in command.get_params(context) if not each.hidden):
        section = parameter.rich_help_panel if parameter.rich_help_panel in _SECTIONS else "options"
        section = "arguments" if parameter.param_type_name == "argument" else section
        rows[section].append((_shown(parameter), _sentence(command, parameter, lang)))
    for section in ("commands", *_SECTIONS):
        if rows[section]:
            with formatter.section(typer.style(Text(f"section-{section}").render(lang), bold=True)):
                formatter.write_dl(rows[section])
    with formatter.section(typer.style(Text("section-examples").render(lang), bold=True)):
        formatter.write("".join(f"  sip-rights {line}\n" for line in (command.epilog or "").splitlines()))


def usage_error(error: Exception, lang: Lang) -> str:
    """What is wrong with the call, and where help is."""
    context = getattr(error, "ctx", None)
    if isinstance(error, errors.NoArgsIsHelpError):
        return error.message
    lines = [_cause(error), Text("usage-see-help", call=context.command_path if context else "sip-rights")]
    return "\n".join(each.render(lang).strip() for each in lines)


def _cause(error: Exception) -> Text:
    """typer tells some errors apart only by their English message."""
    message = str(getattr(error, "message", error))
    if isinstance(error, errors.NoSuchOption):
        return Text("usage-no-such-option", option=error.option_name, hint=_option_hint(error))
    if isinstance(error, errors.MissingParameter) and error.param:
        return Text("usage-missing", what=_shown(error.param))
    if isinstance(error, errors.BadParameter) and error.param:
        return _bad_value(error.param, message)
    if isinstance(error, errors.BadOptionUsage):
        key = "usage-takes-no-value" if "not take" in message else "usage-needs-value"
        return Text(key, option=error.option_name)
    if found := re.match(r"No such command .(.*?).\.(?: |$)", message):
        names = tuple(_commands(getattr(error, "ctx", None)))
        return Text("usage-no-such-command", name=found[1], hint=_nearest(found[1], names))
    if found := re.match(r"Got unexpected extra argument\S* \((.*)\)", message):
        return Text("usage-too-many", extra=found[1])
    return Text("usage-no-command") if message == "Missing command." else Text("verbatim", text=message)


def _nearest(typed: str, names: tuple[str, ...]) -> Text | str:
    close = difflib.get_close_matches(typed, names, n=1, cutoff=0.7)
    return Text("did-you-mean", name=close[0]) if close else ""


def _option_hint(error: Any) -> Text | str:
    if error.ctx is None:
        return ""
    if any(error.option_name in it.opts for each in _commands(error.ctx).values() for it in each.params):
        return Text("usage-after-command")
    return _nearest(error.option_name, tuple(name for each in error.ctx.command.params for name in each.opts))


def _bad_value(parameter: Any, message: str) -> Text:
    name = parameter.opts[0] if parameter.param_type_name == "option" else _shown(parameter)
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
