"""PICA XML, ppxml and MARCXML, with or without a namespace, inside any envelope."""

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
    parser = etree.XMLPullParser(
        tag="{*}record",
        encoding=encoding,
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
    )
    chunks, records = iter(chunks), _Records()
    head = next(chunks, b"")
    if b"<!ENTITY" in head:
        raise UnreadableExport(Text("export-entity"))
    try:
        for chunk in chain([head.lstrip()], chunks):
            parser.feed(chunk)
            for _, element in parser.read_events():
                yield from records.take(cast(Element, element))
        root = parser.close()
    except etree.XMLSyntaxError as error:
        raise_if_out_of_memory(error)
        cause = parser_fault(error.msg)
        raise UnreadableExport(Text("export-xml", cause=cause), error.lineno) from error
    _refuse_errors(root)
    if not records.read and (records.foreign or not (records.deleted or _is_empty_page(root))):
        raise UnreadableExport(Text("export-unknown"))


class _Records:
    """Takes each element `record` as it ends: a catalogue record first, and then its envelope if it has one."""

    def __init__(self) -> None:
        self.read = self.deleted = self.foreign = 0

    def take(self, element: Element) -> list[CatalogueRecord]:
        parent = element.getparent()
        if entry := record_from_xml(element):
            is_wrapped = parent is not None and local_name(parent) == "metadata"
            entries = [self._record(entry, next(element.iterancestors("{*}record"), None) if is_wrapped else None)]
        else:
            entries = self._envelope(element)
        element.clear()
        if parent is not None:
            while element.getprevious() is not None and local_name(parent[0]) != "numberOfRecords":
                if parent[0].tag != element.tag:
                    _refuse_errors(parent[0])
                del parent[0]
        return entries

    def _record(self, entry: CatalogueRecord, wrapper: Element | None) -> CatalogueRecord:
        self.read += 1
        if wrapper is not None:
            envelope = Envelope.of(wrapper)
            entry.deleted = envelope.deleted
            if envelope.number not in [value for _, value in formats.numbers(entry)[:1]]:
                entry.harvested_as = envelope.name
        return entry

    def _envelope(self, element: Element) -> list[CatalogueRecord]:
        """Some harvesters put the fields straight into `metadata`."""
        _refuse_errors(element)
        entries = [
            self._record(entry, element) for each in element.iterchildren(*_CONTENT) if (entry := record_from_xml(each))
        ]
        envelope = Envelope.of(element)
        if envelope.deleted:
            self.deleted += 1
            return [*entries, envelope.notice()] if envelope.name or not entries else entries
        self.foreign += not entries
        return entries


def is_no_hit(diagnostic: Element, response: Element) -> bool:
    """Some SRU servers find that the first record of none is out of range, which is diagnostic 61."""
    uri = text_of(diagnostic.find("{*}uri"))
    return uri.endswith("diagnostic/1/61") and text_of(response.find("{*}numberOfRecords")) == "0"


def _refuse_errors(element: Element) -> None:
    """A saved answer that reports an error lacks records."""
    root = element.getroottree().getroot()
    errors = [each for each in element.iter("{*}diagnostic") if not is_no_hit(each, root)]
    if local_name(element) == "OAI-PMH":
        errors += [each for each in element.iterchildren("{*}error") if each.get("code") != "noRecordsMatch"]
    for error in errors:
        raise UnreadableExport(
            Text("export-diagnostic", text=excerpt(text_of(error) or error.get("code", ""))), line_of(error)
        )


def _is_empty_page(root: Element) -> bool:
    if local_name(root) == "OAI-PMH":
        return root.find("{*}ListRecords") is not None or root.find("{*}error") is not None
    if local_name(root) in ("collection", "ListRecords"):
        return all(local_name(each) == "resumptionToken" for each in children(root))
    return text_of(root.find("{*}numberOfRecords")) == "0"
