"""Parses a catalogue record in PICA XML, ppxml or MARCXML, whether it stands in an export or inside a package."""

from sip_rights.base.xml.parsing import Element, line_of, local_name
from sip_rights.facts.catalogue_record import CatalogueRecord, RawField, tag_of


def record_from_xml(record: Element) -> CatalogueRecord | None:
    """Return the PICA or MARC record in a `record` element, or None if the element has no fields of either format.

    PICA XML and MARCXML both have `datafield` elements, but a PICA tag has four characters and a MARC tag three.
    """
    first = next(record.iterchildren("{*}leader", "{*}controlfield", "{*}datafield", "{*}global", "{*}tag"), None)
    if first is None:
        return None
    if local_name(first) in ("global", "tag"):
        fields = [_pica_field(each, "id", "occ", "id") for each in record.iter("{*}tag")]
    elif len(first.get("tag", "")) == 4:
        fields = [_pica_field(each, "tag", "occurrence", "code") for each in record.iter("{*}datafield")]
    else:
        return CatalogueRecord("marc", _marc_fields(record), line=line_of(record))
    return CatalogueRecord("pica", fields, line=line_of(record))


def _pica_field(field: Element, tag: str, occurrence: str, code: str) -> RawField:
    """Return the tag and subfields of one PICA field in XML.

    `tag`, `occurrence` and `code` are the names of the XML attributes that hold these values.
    """
    subfields = [(each.get(code, ""), (each.text or "").strip(" \t\r\n")) for each in field]
    return tag_of(field.get(tag, ""), field.get(occurrence)), subfields


def _marc_fields(record: Element) -> list[RawField]:
    """Return the fields of a MARCXML record as pairs of tag (with any indicators) and subfields.

    The leader and each control field get a single subfield, `_`. This is the inner loop of indexing MARCXML, so it
    makes as few calls as it can.
    """
    return [
        (
            f"{field.get('tag')}/{field.get('ind1', ' ')}{field.get('ind2', ' ')}",
            [(each.get("code", ""), each.text or "") for each in field],
        )
        if len(field)
        else (field.get("tag", "LDR"), [("_", field.text or "")])
        for field in record
    ]
