"""PICA XML, ppxml and MARCXML, with or without a namespace, inside any envelope."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import cast

from lxml import etree

from sip_rights.language import Text, excerpt
from sip_rights.metadata.entry import Entry, Unreadable
from sip_rights.metadata.entry_xml import entry_of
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
