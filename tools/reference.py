"""Writes what is generated from the code: `python -m tools.reference`, or `make docs`."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, get_args, get_origin, get_type_hints

import msgspec

from sip_rights import Report, Settings
from sip_rights.base.language import texts
from sip_rights.base.settings import SECTIONS
from sip_rights.metadata.field_table import FieldRule, FieldTable, Gives, Together
from sip_rights.metadata.marc import fields as marc
from sip_rights.metadata.mods import fields as mods
from sip_rights.metadata.pica import fields as pica

ROOT = Path(__file__).parents[1]
GENERATED = "This page is generated from the code by `make docs`."

SETTINGS = f"""# Settings

`--config FILE` reads one TOML file; [examples/sip-rights.toml](../examples/sip-rights.toml) is a start. It takes
the keys below, and no others: an option that belongs to one call, such as `--by`, `--forget` or `--port`, has no key.
An option on the command line wins over the file, except that tables and catalogues from both are read. Relative paths
count from the file's own folder. A key may be written `as_of` or `as-of`; an unknown one is an error that suggests the
right one. In Python the same names are the fields of `Settings`.

{GENERATED}
"""

FINDINGS = f"""# Findings

A finding's code is stable; its wording may improve. The effect is the outcome that it gives a package, or `warning`
or `info` if it gives none. The table shows the usual effect. A [policy](settings.md#policy) can raise or lower it, a
staff decision lowers a doubt to a warning, and a file listed twice with one checksum is only a warning in bags before
BagIt 1.0.

{GENERATED}

| code | effect | message | advice | German title |
|---|---|---|---|---|
"""

FIELDS = f"""# Fields

These are all the fields of MODS, MARC 21 and PICA+ title records that give facts. Any other field only goes through
[the sweep](rules.md#nothing-unread). [Catalogue](catalogue.md#finding-the-right-record) has the fields for a record's
own numbers, its deletion and authority records. [Terms](terms.md) and [rules](rules.md) say what follows from a fact.

- `028?` is each tag of that form that has no row of its own. PICA tags of four digits are PICA3.
- A MARC 880 with no twin in Latin script is read like the field that it stands for, except for dates, links and grants.
- To read a further field, add a row to the format's table, `fields.py`.

{GENERATED}
"""


def fields_page() -> str:
    page = FIELDS + "\n## What a field can give\n\n| gives | meaning |\n|---|---|\n"
    tables = {"MODS": mods.FIELDS, "MARC 21": marc.FIELDS, "PICA+": pica.FIELDS}
    given = {row.gives for table in tables.values() for row in table.rows}
    page += "".join(f"| {_in_words(each)} | {each.value} |\n" for each in Gives if each in given)
    for heading, table in tables.items():
        page += f"\n## {heading}\n\n| field | subfields | gives | read by |\n|---|---|---|---|\n"
        page += "".join(sorted(_field_lines(table, is_xml=table is mods.FIELDS), key=lambda line: line.split("`")[1]))
    return page


def _field_lines(table: FieldTable, *, is_xml: bool) -> Iterator[str]:
    """Yield a line of the manual for each field of each row, so that a field can be looked up by its tag."""
    for row in table.rows:
        gives = _in_words(row.gives) + (f", {row.only.words}" if row.only else "")
        cells = [(each, _subfields(row.subfields, is_xml=is_xml)) for each in row.fields.split()]
        for field, subfields in [(each, "") for each in row.subfields.split()] if row.fields == "." else cells:
            yield f"| `{field}` | {subfields} | {gives} | {_reader(row)} |\n"


def _in_words(gives: Gives) -> str:
    return gives.name.lower().replace("_", " ")


def _subfields(codes: str, *, is_xml: bool) -> str:
    if is_xml or not codes:
        return ", ".join(f"`{each}`" for each in codes.split())
    if "-" in codes:
        first, last = codes.split("-")
        return f"position {first}" if first == last else f"positions {first} to {last}"
    listed = " ".join(f"${code}" for code in codes.lstrip("!"))
    return f"all but `{listed}`" if codes.startswith("!") else f"`{listed}`"


def _reader(row: FieldRule) -> str:
    function = row.reader.function if isinstance(row.reader, Together) else row.reader
    return f"`{function.__module__.rpartition('.')[2]}.{function.__name__}`" if function else ""


def settings_page() -> str:
    page = SETTINGS
    for name, section in {"": Settings, **SECTIONS}.items():
        heading = "Options" if not name else f"`[[{name}]]`" if "." in name else f"`[{name}]`"
        page += f"\n## {heading}\n\n| key | default | meaning |\n|---|---|---|\n"
        hints = get_type_hints(section, include_extras=True)
        for field in msgspec.structs.fields(section):
            if get_origin(hints[field.name]) is Annotated:
                kind, meta = get_args(hints[field.name])[:2]
                choices = [f"`{each}`" for each in get_args(kind) if each and isinstance(each, str)]
                default = "required" if field.required else ""
                if field.default not in (msgspec.NODEFAULT, None, "", ()):
                    default = f"`{json.dumps(field.default)}`"
                listed = f" One of {', '.join(choices)}." if choices else ""
                page += f"| `{field.name}` | {default} | {meta.description}{listed} |\n"
    return page


def findings_page() -> str:
    def cell(sentence: str) -> str:
        return re.sub(r"\{(\w+)\}", r"*\1*", sentence)

    return FINDINGS + "".join(
        f"| `{code}` | {it['effect']} | {cell(it['en'])} | {cell(it['en_advice'])} | {it['de_title']} |\n"
        for code, it in sorted(texts("findings").items())
    )


def generated() -> dict[Path, str]:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(Report)}
    # The schema's definitions keep their published names: `Finding`, where the class is `ReportedFinding`.
    schema_text = re.sub(r"\bReported(?=[A-Z])", "", json.dumps(schema, indent=2))
    return {
        ROOT / "docs" / "settings.md": settings_page(),
        ROOT / "docs" / "fields.md": fields_page(),
        ROOT / "docs" / "findings.md": findings_page(),
        ROOT / "sip_rights" / "report.schema.json": schema_text + "\n",
    }


if __name__ == "__main__":
    for path, content in generated().items():
        path.write_text(content, "utf-8")
