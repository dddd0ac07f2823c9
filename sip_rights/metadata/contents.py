"""Reads the MODS, MARC and PICA records and the other rights metadata in a METS section or a whole XML file."""

from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.language import Place
from sip_rights.base.settings import Formats
from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.numbers import Number
from sip_rights.facts.raw import Fact, Statement
from sip_rights.metadata import formats
from sip_rights.metadata.blocks import dublin_core
from sip_rights.metadata.blocks.readers import blocks_in, reader_of
from sip_rights.metadata.document import Document
from sip_rights.metadata.mods import description, rights
from sip_rights.metadata.namespaces import XLINK_HREF, M
from sip_rights.metadata.record_xml import record_from_xml

_WRAPPERS = (f"{M}rightsMD", f"{M}mdWrap", f"{M}xmlData")
_OPENED_ELSEWHERE = (f"{M}mdRef", f"{M}binData")


def mods_in(element: Element) -> list[Element]:
    """Return the MODS records in an element. If none is in the MODS namespace, any element named `mods` counts."""
    return list(element.iter(f"{{{description.MODS}}}mods")) or list(element.iter("{*}mods"))


def records(element: Element, document: Document, settings: Formats) -> list[Description]:
    """Return the titles, catalogue numbers and facts of each MODS, MARC or PICA record in an XML element, MODS first.

    What has been read is marked in `document`, so that the later search of unread text skips it.
    """
    found = [description.describe(each, document) for each in mods_in(element)]
    for record_element in element.iter("{*}record"):
        if (record := record_from_xml(record_element)) and record.fields:
            record.source = document.file
            found.append(catalogue_record(record, settings))
            # The record's values have already been searched for words about rights. A value that the parser skipped,
            # because it stands in a wrong place, is left to the later search of unread XML.
            swept = {value.strip() for _, subfields in record.fields for _, value in subfields}
            for field in record_element.iter("{*}subfield", "{*}subf", "{*}controlfield"):
                if not len(field) and (field.text or "").strip() in swept:
                    document.text(field)
    return found


def catalogue_record(record: CatalogueRecord, settings: Formats) -> Description:
    """Return the titles, catalogue numbers and facts of a MARC or PICA record that came with the package.

    The record's own number (MARC 001, PICA 003@) is put first among the numbers, so that the catalogue's copy of the
    record is looked up too.
    """
    described = formats.describe(record, settings)
    place = Place(record.source, field="001" if record.format == "marc" else "003@")
    own = (Number(value, series, place, titles=described.titles) for series, value in formats.numbers(record)[:1])
    return replace(described, numbers=(*own, *described.numbers))


def blocks(element: Element, document: Document) -> Description:
    """Return the facts from all rights metadata of a known format, such as PREMIS or Dublin Core, in an XML element.

    Metadata inside a MODS record, or that `document` marks as wholly read, is skipped. If the element holds several
    Dublin Core records, none is known to describe the packaged work, so all facts count for only a part of it.
    """
    own_reader = reader_of(element)
    found = [(element, own_reader)] if own_reader else blocks_in(element)
    facts = tuple(fact for block, read in found if block not in document.read_whole for fact in read(block, document))
    described = Description(facts=facts)
    return described.about(Relation.PART) if facts and dublin_core.holds_several(element) else described


def unknown_rights(element: Element, document: Document) -> Iterator[Fact]:
    """Yield XML of an unknown format as rights statements, for a place that is meant for rights, such as a rightsMD.

    Whatever stands in such a place is about rights, even if the copyright rules will not understand it. METS wrappers
    are searched for their content. Known formats and MODS records are skipped, but a MODS accessCondition outside a
    MODS record is read as usual.
    """
    if element.tag in _WRAPPERS:
        if not len(element) and not text_of(element):
            document.mark_understood(element)
        for child in children(element):
            yield from unknown_rights(child, document)
    elif element.tag not in _OPENED_ELSEWHERE and not reader_of(element) and not any(blocks_in(element)):
        if local_name(element) == "accessCondition":
            yield from rights.access_condition(element, document)
        elif not mods_in(element):
            uri, text = document.attribute(element, XLINK_HREF), document.text(element)
            value = uri or text or local_name(element)
            yield Statement(place=document.place(element), value=value, uri=uri, text=text)
