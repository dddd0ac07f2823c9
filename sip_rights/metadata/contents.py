"""What a piece of XML says, whichever records and blocks it holds: a METS section's content, or a whole file."""

from collections.abc import Iterator
from dataclasses import replace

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
    return list(element.iter(f"{{{description.MODS}}}mods")) or list(element.iter("{*}mods"))


def records(element: Element, document: Document, settings: Formats) -> list[Description]:
    """Each MODS, MARC or PICA record."""
    found = [description.describe(each, document) for each in mods_in(element)]
    for record in element.iter("{*}record"):
        if (entry := record_from_xml(record)) and entry.fields:
            entry.source = document.file
            found.append(catalogue_record(entry, settings))
            # These values have had the sweep of catalogue records. One that stands in a wrong place has not.
            swept = {value.strip() for _, subfields in entry.fields for _, value in subfields}
            for field in record.iter("{*}subfield", "{*}subf", "{*}controlfield"):
                if not len(field) and (field.text or "").strip() in swept:
                    document.text(field)
    return found


def catalogue_record(entry: CatalogueRecord, settings: Formats) -> Description:
    """One that came with the package. Its number leads to the catalogue's copy."""
    described = formats.describe(entry, settings)
    place = Place(entry.source, field="001" if entry.format == "marc" else "003@")
    own = (Number(value, series, place, titles=described.titles) for series, value in formats.numbers(entry)[:1])
    return replace(described, numbers=(*own, *described.numbers))


def blocks(element: Element, document: Document) -> Description:
    """The rights blocks outside any MODS. Of several Dublin Core records, none is known to be the item's."""
    own = reader_of(element)
    found = [(element, own)] if own else blocks_in(element)
    facts = tuple(fact for block, read in found if block not in document.read_whole for fact in read(block, document))
    described = Description(facts=facts)
    return described.about(Relation.PART) if facts and dublin_core.holds_several(element) else described


def unknown_rights(element: Element, document: Document) -> Iterator[Fact]:
    """What stands where rights belong and has no reader is a statement all the same, which may not be readable."""
    if element.tag in _WRAPPERS:
        if not len(element) and not text_of(element):
            document.understand(element)
        for child in children(element):
            yield from unknown_rights(child, document)
    elif element.tag not in _OPENED_ELSEWHERE and not reader_of(element) and not any(blocks_in(element)):
        if local_name(element) == "accessCondition":
            yield from description.condition(element, document)
        elif not mods_in(element):
            uri, text = document.attribute(element, XLINK_HREF), document.text(element)
            value = uri or text or local_name(element)
            yield Statement(place=document.place(element), value=value, uri=uri, text=text)
