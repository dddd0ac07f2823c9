"""Writes what is generated from the code: `python -m tools.reference`, or `make docs`."""

import json
import re
from pathlib import Path
from typing import Annotated, get_args, get_origin, get_type_hints

import msgspec

from sip_rights import Report, Settings
from sip_rights.base.language import texts
from sip_rights.base.settings import SECTIONS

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
        ROOT / "docs" / "findings.md": findings_page(),
        ROOT / "sip_rights" / "report.schema.json": schema_text + "\n",
    }


if __name__ == "__main__":
    for path, content in generated().items():
        path.write_text(content, "utf-8")
