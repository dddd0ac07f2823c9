"""Declares the options that several commands share, and turns the given options into settings."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from sip_rights.base import dates, language
from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text, locale_language
from sip_rights.base.settings import Settings


def option(name: str, metavar: str | None = None, section: str | None = None) -> Any:
    """Return a typer option, whose help is the translated text with the key `help--NAME`.

    `section` is the part of the help that lists the option: "sources", "record", or None for the general options.
    """
    return typer.Option(name, metavar=metavar, rich_help_panel=section)


Out = Annotated[Path | None, option("--out", "DIR")]
Catalogue = Annotated[list[Path] | None, option("--catalogue", "PATH", "sources")]
Sru = Annotated[str | None, option("--sru", "k10plus|dnb|URL", "sources")]
Table = Annotated[list[Path] | None, option("--table", "FILE", "sources")]
AsOf = Annotated[str | None, option("--as-of", "DATE", "record")]
Schema = Annotated[str | None, option("--schema", "0.9|1.0", "record")]
Rebuild = Annotated[bool, option("--rebuild", section="record")]
Repair = Annotated[bool, option("--repair", section="record")]
AddHolder = Annotated[bool, option("--add-rights-holder", section="record")]
Overwrite = Annotated[bool, option("--overwrite")]
DryRun = Annotated[bool, option("--dry-run")]
ListUndefined = Annotated[bool, option("--list-undefined")]
Jobs = Annotated[int | None, option("--jobs", "N")]
Lang = Annotated[str | None, option("--lang", "de|en")]
Verbose = Annotated[bool, option("--verbose")]
Json = Annotated[bool, option("--json")]
Config = Annotated[Path | None, option("--config", "FILE")]
Queue = Annotated[str | None, option("--queue", "redis://…")]
Once = Annotated[bool, option("--once")]

_CHOICES = {"schema": ("0.9", "1.0"), "lang": ("de", "en")}


def settings_from(arguments: dict[str, Any]) -> Settings:
    """Return the settings of the `--config` file, or the defaults, overridden by the options on the command line.

    Rights tables and catalogue files on the command line are added to those of the file. Raises SetupError.
    """
    named = {key: value for key, value in arguments.items() if key in Settings.__struct_fields__}
    given = {key: value for key, value in named.items() if value is not False and value not in (None, [], ())}
    for key, allowed in _CHOICES.items():
        if given.get(key, allowed[0]).lower() not in allowed:
            raise _bad_value(key, given[key], allowed)
    if "as_of" in given and not dates.unambiguous_day(given["as_of"]):
        raise _bad_value("as_of", given["as_of"], Text("a-date"))
    if given.get("jobs", 1) < 1:
        raise _bad_value("jobs", given["jobs"], Text("at-least", kind=Text("a-whole-number"), limit=1))
    config = arguments.get("config")
    settings = Settings.load(config) if config else Settings()
    # Sources add up: naming one more table must not drop the restrictions of the usual one.
    given["table"] = [*settings.tables, *given.get("table", [])]
    given["catalogue"] = [*settings.catalogue, *given.get("catalogue", [])]
    return settings.replace(**given)


def _bad_value(key: str, value: str, allowed: language.Value) -> SetupError:
    """Return the error for an option whose value is not allowed."""
    return SetupError(Text("option-value", option=f"--{key.replace('_', '-')}", value=value, allowed=allowed))


def language_named(name: str | None) -> language.Lang:
    """Convert a language name such as `de_DE` to "de" or "en".

    A name that begins with "de" gives "de", and any other name gives "en". Without a name, the locale decides.
    """
    if not name:
        return locale_language()
    return "de" if name.lower().startswith("de") else "en"


def language_of(arguments: list[str]) -> language.Lang:
    """Return the language that raw command-line arguments ask for, by `--lang`, by `--config` or else by the locale.

    This serves the help and the errors of a wrong call, for which the options are never fully parsed.
    """
    named = dict(re.findall(r"\0--(lang|config)[=\0]([^\0]+)", "\0".join(["", *arguments])))
    if "lang" not in named and "config" in named:
        with suppress(SetupError):
            return Settings.load(named["config"]).language
    return language_named(named.get("lang"))
