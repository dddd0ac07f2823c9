"""PICA3, the cataloguer's view. The layout of its downloads is unconfirmed."""

import re
from collections.abc import Callable

from sip_rights.facts.catalogue_record import RawField
from sip_rights.metadata.pica.rights import COPY_RIGHTS

# PICA3 tag: the PICA+ tag, and the code of the subfield that is written without one.
_TAGS = {
    "0100": ("003@", "0"),
    "0500": ("002@", "0"),
    "3000": ("028C", "8"),
    "3010": ("028C", "8"),
    "4000": ("021A", "a"),
    "4201": ("037A", "a"),
    "4711": ("047R", "f"),
    "4712": ("047T", "f"),
    "4713": ("047V", "a"),
    "4714": ("047X", "a"),
    "4715": ("047I", "u"),
    "4980": ("017M", "a"),
    "4985": ("017R", "a"),
}
_LINE = re.compile(r"(\d{4}|E\d{3})[ \t]+(.*)")
_START = re.compile(r"(?:\[([^\]]*)\])?\s*(?:!([^!]*)!)?\s*(.*)", re.S)


def parse_field(line: str, split: Callable[[str, str], tuple[str, list[tuple[str, str]]]]) -> RawField | None:
    found = _LINE.fullmatch(line)
    if not found:
        return None
    tag, unmarked = _TAGS.get(found[1], (found[1], "a"))
    content = re.sub(r"(?:^|(?<=\s))=([a-z])[ _]|=([a-ey])[ _]", r"$\1\2", found[2]) if tag == "047I" else found[2]
    before, subfields = split(content, "ƒ" if "ƒ" in content else "$")
    if tag in ("047V", "017M", "028C", COPY_RIGHTS) and (start := _START.fullmatch(before)):
        origin, link, before = start.groups()
        subfields[:0] = [(code, value) for code, value in (("b", origin), ("9", link)) if value]
        unmarked = "8" if link else unmarked
    return tag, ([(unmarked, before)] if before else []) + subfields
