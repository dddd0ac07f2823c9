"""Reading catalogue exports in PICA XML, ppxml and MARCXML, with or without a namespace, inside any wrapper."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import cast

from lxml import etree

from sip_rights.base.language import Text, excerpt
from sip_rights.base.xml.messages import parser_fault
from sip_rights.base.xml.parsing import Element, children, line_of, local_name, raise_if_out_of_memory, text_of
from sip_rights.facts.catalogue_record import CatalogueRecord, UnreadableExport
from sip_rights.metadata import formats
from sip_rights.metadata.record_xml import record_from_xml
from sip_rights.sources.catalogue.exports.serialisations.envelopes import Envelope

_CONTENT = ("{*}metadata", "{*}recordData")


def read_xml(chunks: Iterable[bytes], encoding: str | None) -> Iterator[CatalogueRecord]:
    """Yield the catalogue records of an XML export while it is being parsed. `encoding` overrides the declared one.

    Raises UnreadableExport if the XML is malformed, declares entities, reports an error, or holds no catalogue records
    although it is no empty result page of an OAI-PMH harvest or SRU search.
    """
    parser = etree.XMLPullParser(
        tag="{*}record",
        encoding=encoding,
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
    )
    chunks, collector = iter(chunks), _RecordCollector()
    head = next(chunks, b"")
    if b"<!ENTITY" in head:
        raise UnreadableExport(Text("export-entity"))
    try:
        for chunk in chain([head.lstrip()], chunks):
            parser.feed(chunk)
            for _, element in parser.read_events():
                yield from collector.take(cast(Element, element))
        root = parser.close()
    except etree.XMLSyntaxError as error:
        raise_if_out_of_memory(error)
        raise UnreadableExport(Text("export-xml", cause=parser_fault(error.msg)), error.lineno) from error
    _refuse_errors(root)
    if not collector.read and (collector.foreign or not (collector.deleted or _is_empty_page(root))):
        raise UnreadableExport(Text("export-unknown"))


class _RecordCollector:
    """Converts each XML element named `record` into catalogue records as the parser finishes it.

    OAI-PMH and SRU wrap the catalogue record in an envelope that is also named `record`, and ends after it.
    """

    def __init__(self) -> None:
        self.read = self.deleted = self.foreign = 0
        """The counts of catalogue records, of envelopes marked deleted, and of other `record` elements with no fields
        of their own.
        """

    def take(self, element: Element) -> list[CatalogueRecord]:
        """Convert a fully parsed XML element `record` into a list of catalogue records and deletion notices.

        To save memory, the element is then emptied and its earlier siblings are removed. Raises UnreadableExport if a
        server's error message is found in a wrapper element or in a removed sibling.
        """
        parent = element.getparent()
        if record := record_from_xml(element):
            is_wrapped = parent is not None and local_name(parent) == "metadata"
            wrapper = next(element.iterancestors("{*}record"), None) if is_wrapped else None
            records = [self._with_envelope(record, wrapper)]
        else:
            records = self._from_envelope(element)
        element.clear()
        if parent is not None:
            while element.getprevious() is not None and local_name(parent[0]) != "numberOfRecords":
                if parent[0].tag != element.tag:
                    _refuse_errors(parent[0])
                del parent[0]
        return records

    def _with_envelope(self, record: CatalogueRecord, wrapper: Element | None) -> CatalogueRecord:
        """Copy the details from a wrapper element (as in OAI-PMH) into its catalogue record, and return the record.

        The wrapper says whether the record is deleted. The wrapper's identifier is stored in `harvested_as`, unless it
        ends with the record's own number. The record is counted in `read`, even if there is no wrapper.
        """
        self.read += 1
        if wrapper is not None:
            envelope = Envelope.of(wrapper)
            record.deleted = envelope.deleted
            if envelope.number not in [value for _, value in formats.numbers(record)[:1]]:
                record.harvested_as = envelope.name
        return record

    def _from_envelope(self, element: Element) -> list[CatalogueRecord]:
        """Return the catalogue records and the deletion notice that an OAI-PMH or SRU wrapper element itself holds.

        A wrapper holds a record itself if the harvester has put the fields straight into `metadata`, with no element
        `record` round them. A wrapper marked as deleted gives a deletion notice, unless it holds such a record and has
        no identifier.

        Updates the counts `read`, `deleted` and `foreign`. Raises UnreadableExport if the wrapper holds a server's
        error message.
        """
        _refuse_errors(element)
        contents = map(record_from_xml, element.iterchildren(*_CONTENT))
        records = [self._with_envelope(record, element) for record in contents if record]
        envelope = Envelope.of(element)
        if envelope.deleted:
            self.deleted += 1
            return [*records, envelope.notice()] if envelope.name or not records else records
        self.foreign += not records
        return records


def is_no_hit(diagnostic: Element, response: Element) -> bool:
    """Tell whether an SRU diagnostic only means that the search found nothing.

    With no hits, some servers report that the first record is out of range, which is diagnostic 61.
    """
    uri = text_of(diagnostic.find("{*}uri"))
    return uri.endswith("diagnostic/1/61") and text_of(response.find("{*}numberOfRecords")) == "0"


def _refuse_errors(element: Element) -> None:
    """Raise UnreadableExport if an element holds an SRU diagnostic or an OAI-PMH error, other than "no hits".

    A saved response that reports an error lacks records.
    """
    root = element.getroottree().getroot()
    errors = [each for each in element.iter("{*}diagnostic") if not is_no_hit(each, root)]
    if local_name(element) == "OAI-PMH":
        errors += [each for each in element.iterchildren("{*}error") if each.get("code") != "noRecordsMatch"]
    for error in errors:
        message = excerpt(text_of(error) or error.get("code", ""))
        raise UnreadableExport(Text("export-diagnostic", text=message), line_of(error))


def _is_empty_page(root: Element) -> bool:
    """Tell whether an XML document without catalogue records is a proper but empty OAI-PMH, SRU or collection page."""
    if local_name(root) == "OAI-PMH":
        return root.find("{*}ListRecords") is not None or root.find("{*}error") is not None
    if local_name(root) in ("collection", "ListRecords"):
        return all(local_name(each) == "resumptionToken" for each in children(root))
    return text_of(root.find("{*}numberOfRecords")) == "0"
