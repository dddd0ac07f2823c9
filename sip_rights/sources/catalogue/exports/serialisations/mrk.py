"""MarcEdit's line format: `=245  10$aTitle`, a backslash for a blank, and names in braces for other characters."""

import re
from collections.abc import Iterable, Iterator

from sip_rights.facts.catalogue_record import UNPARSED, CatalogueRecord, RawField
from sip_rights.sources.catalogue.exports.serialisations.marc8 import decoder_for, from_marc8
from sip_rights.sources.catalogue.exports.serialisations.pieces import LINE_END, split

_FIELD = re.compile(r"=([0-9A-Za-z]{3})(?: {1,2}(.*))?", re.S)
# The names of MARC-8's characters, in the order of their bytes from the one given.
_NAMES = {
    0x1B: "esc",
    0x24: "dollar",
    0x5C: "bsol",
    0x7B: "lcub - rcub",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring - ayn",
    0xB1: "lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - ohorn uhorn",
    0xC0: "deg scriptl phono copy sharp iquest iexcl szlig euro",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra",
    0xF0: "cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil - - commaa",
}
_BYTES = {
    name: chr(at) for first, names in _NAMES.items() for at, name in enumerate(names.split(), first) if name != "-"
}


def read_mrk(chunks: Iterable[bytes]) -> Iterator[CatalogueRecord]:
    """A leader starts a record, with or without a blank line before it."""
    entry, said_marc8, parted = CatalogueRecord("marc", []), False, False
    for number, (data, _) in enumerate(split(chunks, LINE_END), start=1):
        data = data.removeprefix(b"\xef\xbb\xbf")  # Files are joined with their marks.
        if not data.strip(b" \t\x1a"):
            parted = True
            continue
        is_leader = data.startswith((b"=LDR", b"=000"))
        if entry.fields and (is_leader or parted):
            yield entry
            entry = CatalogueRecord("marc", [])
        said_marc8 = data[15:16] in (b" ", b"\\") if is_leader else said_marc8
        entry.line, parted = entry.line or number, False
        try:
            field, fault = _field(decoder_for(data, said_marc8=said_marc8)(data)), "broken-mrk"
        except UnicodeDecodeError:
            field, fault = None, "broken-encoding"
        entry.fields.append(field or (UNPARSED, [("_", data.decode(errors="replace"))]))
        if not field and not entry.fault:
            entry.fault, entry.line = fault, number
    if entry.fields:
        yield entry


def _field(line: str) -> RawField | None:
    found = _FIELD.fullmatch(line)
    if not found:
        return None
    tag, content = "LDR" if found[1] == "000" else found[1], found[2] or ""
    if tag < "010" or tag in ("LDR", "FMT"):
        return tag, [("_", _spelled_out(content.replace("\\", " ")))]
    indicators, *subfields = content.split("$")
    if len(indicators) > 2 or not subfields:
        return None
    indicators = indicators.replace("\\", " ")
    return f"{tag}/{indicators:2}", [(each[0], _spelled_out(each[1:])) for each in subfields if each]


def _spelled_out(value: str) -> str:
    """Names can stand among UTF-8, so only the stretches of ASCII are taken for MARC-8."""

    def byte(found: re.Match[str]) -> str:
        by_number = re.fullmatch("[89A-F][0-9A-F]", found[1])
        return chr(int(found[1], 16)) if by_number else _BYTES.get(found[1], found[0])

    def stretch(found: re.Match[str]) -> str:
        return from_marc8(re.sub(r"\{(\w+)\}", byte, found[0]).encode("latin-1"))

    return re.sub("[ -~]+", stretch, value) if "{" in value else value
