"""MarcEdit's line format: `=245  10$aTitle`, a backslash for a blank, and names in braces for other characters."""

import re
from collections.abc import Iterable, Iterator

from sip_rights.facts.catalogue_record import CatalogueRecord, RawField, RecordFault
from sip_rights.sources.catalogue.exports.serialisations.marc8 import decoder_for, from_marc8
from sip_rights.sources.catalogue.exports.serialisations.splitting import LINE_END, split, unparsed_field

_FIELD = re.compile(r"=([0-9A-Za-z]{3})(?: {1,2}(.*))?", re.S)
# MarcEdit's names for MARC-8's characters. The key is the byte of the first name, and `-` skips a byte.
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
    """Yield the MARC records of an export in MarcEdit's line format. A blank line or a leader starts a new record.

    A line that cannot be parsed is kept as raw text, and marks its record as broken.
    """
    record, declared_marc8, after_blank = CatalogueRecord("marc", []), False, False
    for number, (data, _) in enumerate(split(chunks, LINE_END), start=1):
        data = data.removeprefix(b"\xef\xbb\xbf")  # Files that were concatenated each keep their byte-order mark.
        if not data.strip(b" \t\x1a"):
            after_blank = True
            continue
        is_leader = data.startswith((b"=LDR", b"=000"))
        if record.fields and (is_leader or after_blank):
            yield record
            record = CatalogueRecord("marc", [])
        declared_marc8 = data[15:16] in (b" ", b"\\") if is_leader else declared_marc8
        record.line, after_blank = record.line or number, False
        try:
            field, fault = _field(decoder_for(data, declared_marc8=declared_marc8)(data)), RecordFault.BAD_MRK
        except UnicodeDecodeError:
            field, fault = None, RecordFault.BAD_ENCODING
        record.fields.append(field or unparsed_field(data))
        if not field and not record.fault:
            record.fault, record.line = fault, number
    if record.fields:
        yield record


def _field(line: str) -> RawField | None:
    """Parse one line of MarcEdit's text format into a MARC field. Return None if the line is no well-formed field."""
    found = _FIELD.fullmatch(line)
    if not found:
        return None
    tag, content = "LDR" if found[1] == "000" else found[1], found[2] or ""
    if tag < "010" or tag in ("LDR", "FMT"):
        return tag, [("_", _expand_names(content.replace("\\", " ")))]
    indicators, *subfields = content.split("$")
    if len(indicators) > 2 or not subfields:
        return None
    indicators = indicators.replace("\\", " ")
    return f"{tag}/{indicators:2}", [(each[0], _expand_names(each[1:])) for each in subfields if each]


def _expand_names(value: str) -> str:
    """Replace MarcEdit's character names in braces, such as `{uml}` or `{E2}`, by the characters that they stand for.

    Such names can occur in UTF-8 text, so only the stretches of ASCII are decoded as MARC-8.
    """

    def byte(found: re.Match[str]) -> str:
        """Return the MARC-8 byte for a name in braces, as a Latin-1 character. An unknown name stays as it is."""
        by_number = re.fullmatch("[89A-F][0-9A-F]", found[1])
        return chr(int(found[1], 16)) if by_number else _BYTES.get(found[1], found[0])

    def stretch(found: re.Match[str]) -> str:
        return from_marc8(re.sub(r"\{(\w+)\}", byte, found[0]).encode("latin-1"))

    return re.sub("[ -~]+", stretch, value) if "{" in value else value
