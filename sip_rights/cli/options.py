"""The options that several commands share, and the settings that they add up to."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

from sip_rights.findings import SetupError
from sip_rights.language import Text
from sip_rights.settings import Settings


def _option(name: str, help: str, metavar: str | None = None, panel: str | None = None) -> Any:
    return typer.Option(name, help=help, metavar=metavar, rich_help_panel=panel, show_default=False)


_SOURCES, _RECORD = "Where the facts come from", "The record"

Out = Annotated[Path | None, _option("--out", "The output folder.", "DIR")]
Catalogue = Annotated[
    list[Path] | None,
    _option("--catalogue", "A PICA or MARC export, a folder of them, or an index. Repeatable.", "PATH", _SOURCES),
]
Sru = Annotated[
    str | None, _option("--sru", "Ask a live catalogue for what the files lack.", "k10plus|dnb|URL", _SOURCES)
]
Table = Annotated[
    list[Path] | None, _option("--table", "The staff's rights table: CSV, xlsx or ods. Repeatable.", "FILE", _SOURCES)
]
AsOf = Annotated[str | None, _option("--as-of", "Compute terms for this day, not today.", "YYYY-MM-DD", _RECORD)]
Schema = Annotated[str | None, _option("--schema", "Write this version, and convert to it.", "0.9|1.0", _RECORD)]
Rebuild = Annotated[bool, _option("--rebuild", "Replace a record that is already there.", None, _RECORD)]
Repair = Annotated[bool, _option("--repair", "Mend a record where only one reading is possible.", None, _RECORD)]
AddHolder = Annotated[
    bool, _option("--add-rights-holder", "Also write the catalogue's rights holder into the MODS.", None, _RECORD)
]
Overwrite = Annotated[bool, _option("--overwrite", "Replace a different package of the same name in the output.")]
DryRun = Annotated[bool, _option("--dry-run", "Do everything but write.")]
Jobs = Annotated[int | None, _option("--jobs", "Packages, and files of one, at a time. Default: one a core.", "N")]
Lang = Annotated[str | None, _option("--lang", "The language of messages and pages. Default: the locale's.", "de|en")]
Json = Annotated[bool, _option("--json", "Print one report a line, and nothing else.")]
Config = Annotated[Path | None, _option("--config", "A TOML file with options, policy, limits and hooks.", "FILE")]
Queue = Annotated[str | None, _option("--queue", "Hand the jobs to workers through Redis.", "redis://…")]
Once = Annotated[bool, _option("--once", "Do what there is to do, and end.")]
Settle = Annotated[float | None, _option("--settle", "How long a delivery must be unchanged. Default: 30.", "SECONDS")]
Marker = Annotated[str | None, _option("--marker", "Take NAME only when NAME + ENDING is there too.", "ENDING")]
Metrics = Annotated[Path | None, _option("--metrics", "The Prometheus file. Default: DIR/metrics.prom.", "FILE")]

_CHOICES = {"schema": ("0.9", "1.0"), "lang": ("de", "en")}


def settings_from(arguments: dict[str, Any]) -> Settings:
    """What is given on the command line counts before what the settings file says."""
    given = {
        key: value
        for key, value in arguments.items()
        if key in Settings.__struct_fields__ and value is not None and value is not False and value not in ([], ())
    }
    for key, allowed in _CHOICES.items():
        if given.get(key, allowed[0]) not in allowed:
            raise SetupError(Text("option-value", option=f"--{key}", value=given[key], allowed=allowed))
    if "as_of" in given:
        try:
            given["as_of"] = date.fromisoformat(given["as_of"])
        except ValueError as error:
            raise SetupError(
                Text("option-value", option="--as-of", value=given["as_of"], allowed="YYYY-MM-DD")
            ) from error
    config = arguments.get("config")
    settings = Settings.load(config) if config else Settings()
    # Sources add up: naming one more table must not drop the restrictions of the usual one.
    given["table"] = [*settings.tables, *given.get("table", [])]
    given["catalogue"] = [*settings.catalogue, *given.get("catalogue", [])]
    return settings.replace(**given)
