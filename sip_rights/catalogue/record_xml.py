"""PICA XML, ppxml and MARCXML, with or without a namespace, inside any envelope."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import cast

from lxml import etree

from sip_rights.catalogue.entry import Entry, RawField, Unreadable
from sip_rights.catalogue.pica_text import tag_of
from sip_rights.language import Text, excerpt
from sip_rights.safexml import Element, line_of, local_name, text_of


def read_xml(chunks: Iterable[bytes], encoding: str | None) -> Iterator[Entry]:
    parser = etree.XMLPullParser(
        tag=("{*}record", "{*}diagnostic"),
        encoding=encoding,
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
    )
    chunks, found = iter(chunks), False
    head = next(chunks, b"")
    if b"<!ENTITY" in head:
        raise Unreadable(Text("export-entity"))
    try:
        for chunk in chain([head.lstrip()], chunks):
            parser.feed(chunk)
            for _, element in parser.read_events():
                if entry := _take(cast(Element, element)):
                    found = True
                    yield entry
        root = parser.close()
    except etree.XMLSyntaxError as error:
        cause = excerpt(re.sub(r",? line \d+, column \d+$", "", error.msg))
        raise Unreadable(Text("export-xml", cause=cause), error.lineno) from error
    no_hits = text_of(root.find("{*}numberOfRecords")) == "0"
    if not (found or no_hits or (local_name(root) == "collection" and not len(root))):
        raise Unreadable(Text("export-unknown"))


def _take(element: Element) -> Entry | None:
    """The entry, if this is a record and not its envelope. What has been read is dropped from the tree."""
    if local_name(element) == "diagnostic":
        raise Unreadable(Text("export-diagnostic", text=excerpt(text_of(element))), line_of(element))
    entry = entry_of(element)
    element.clear()
    if (parent := element.getparent()) is not None:
        while element.getprevious() is not None and local_name(parent[0]) != "numberOfRecords":
            del parent[0]
    return entry


def entry_of(record: Element) -> Entry | None:
    first = next(record.iterchildren("{*}leader", "{*}controlfield", "{*}datafield", "{*}global", "{*}tag"), None)
    if first is None:
        return None
    if local_name(first) in ("global", "tag"):
        fields = [_pica_field(each, "id", "occ", "id") for each in record.iter("{*}tag")]
    elif len(first.get("tag", "")) == 4:
        fields = [_pica_field(each, "tag", "occurrence", "code") for each in record.iter("{*}datafield")]
    else:
        return Entry("marc", _marc_fields(record), line=line_of(record))
    return Entry("pica", fields, line=line_of(record))


def _pica_field(field: Element, tag: str, occurrence: str, code: str) -> RawField:
    subfields = [(each.get(code, ""), (each.text or "").strip(" \t\r\n")) for each in field]
    return tag_of(field.get(tag, ""), field.get(occurrence)), subfields


def _marc_fields(record: Element) -> list[RawField]:
    """The inner loop of indexing MARCXML, so it makes as few calls as it can."""
    return [
        (
            f"{field.get('tag')}/{field.get('ind1', ' ')}{field.get('ind2', ' ')}",
            [(each.get("code", ""), each.text or "") for each in field],
        )
        if len(field)
        else (field.get("tag", "LDR"), [("_", field.text or "")])
        for field in record
    ]
