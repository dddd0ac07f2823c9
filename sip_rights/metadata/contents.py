"""Reads the records and rights blocks in a piece of XML, which is a section of a METS or a whole file."""

from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.language import Place
from sip_rights.base.settings import Formats
from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.model import Fact, Relation, Statement
from sip_rights.facts.numbers import Number
from sip_rights.metadata import formats
from sip_rights.metadata.blocks import dublin_core
from sip_rights.metadata.blocks.readers import blocks_in, reader_of
from sip_rights.metadata.document import Document
from sip_rights.metadata.mods import description
from sip_rights.metadata.namespaces import XLINK_HREF, M
from sip_rights.metadata.record_xml import record_from_xml

_WRAPPERS = (f"{M}rightsMD", f"{M}mdWrap", f"{M}xmlData")
_OPENED_ELSEWHERE = (f"{M}mdRef", f"{M}binData")


def mods_in(element: Element) -> list[Element]:
    """Return the MODS records in an element. If none is in the MODS namespace, any element named `mods` counts."""
    return list(element.iter(f"{{{description.MODS}}}mods")) or list(element.iter("{*}mods"))


def records(element: Element, document: Document, settings: Formats) -> list[Description]:
    """Return a description of each MODS, MARC or PICA record in an element, the MODS records first."""
    found = [description.describe(each, document) for each in mods_in(element)]
    for record_element in element.iter("{*}record"):
        if (record := record_from_xml(record_element)) and record.fields:
            record.source = document.file
            found.append(catalogue_record(record, settings))
            # The record's values have been swept already. A value that the parser skipped, because it stands in a
            # wrong place, is left to the sweep of the XML.
            swept = {value.strip() for _, subfields in record.fields for _, value in subfields}
            for field in record_element.iter("{*}subfield", "{*}subf", "{*}controlfield"):
                if not len(field) and (field.text or "").strip() in swept:
                    document.text(field)
    return found


def catalogue_record(record: CatalogueRecord, settings: Formats) -> Description:
    """Describe a MARC or PICA record that came with the package.

    The record's own number (MARC 001, PICA 003@) is added to the description, so that the catalogue's copy of the
    record is looked up too.
    """
    described = formats.describe(record, settings)
    place = Place(record.source, field="001" if record.format == "marc" else "003@")
    own = (Number(value, series, place, titles=described.titles) for series, value in formats.numbers(record)[:1])
    return replace(described, numbers=(*own, *described.numbers))


def blocks(element: Element, document: Document) -> Description:
    """Return the facts of all rights blocks in an element, except for blocks inside a MODS record.

    If the element holds several Dublin Core records, none is known to be the item's, so all facts count as a part's.
    """
    own_reader = reader_of(element)
    found = [(element, own_reader)] if own_reader else blocks_in(element)
    facts = tuple(fact for block, read in found if block not in document.read_whole for fact in read(block, document))
    described = Description(facts=facts)
    return described.about(Relation.PART) if facts and dublin_core.holds_several(element) else described


def unknown_rights(element: Element, document: Document) -> Iterator[Fact]:
    """Yield a statement for each element that stands where rights belong, such as in a rightsMD, and has no reader.

    Such an element states something about rights, even if the rules will not understand it. A MODS accessCondition
    outside a MODS record is read as usual.
    """
    if element.tag in _WRAPPERS:
        if not len(element) and not text_of(element):
            document.mark_understood(element)
        for child in children(element):
            yield from unknown_rights(child, document)
    elif element.tag not in _OPENED_ELSEWHERE and not reader_of(element) and not any(blocks_in(element)):
        if local_name(element) == "accessCondition":
            yield from description.access_condition(element, document)
        elif not mods_in(element):
            uri, text = document.attribute(element, XLINK_HREF), document.text(element)
            value = uri or text or local_name(element)
            yield Statement(place=document.place(element), value=value, uri=uri, text=text)
