"""Reads the blocks of the DFG-Viewer. Only their licence is about rights: the "owner" is not a rights holder."""

from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.facts.raw import Fact, Provider, Statement
from sip_rights.metadata.document import Document

_CREDITS = ("owner", "sponsor", "aggregator", "logo", "reference", "presentation", "sru", "iiif", "links")
"""How the names of the elements begin that only give credits and links."""


def is_block(namespace: str, name: str) -> bool:
    return "dfg-viewer.de" in namespace


def read(block: Element, document: Document) -> Iterator[Fact]:
    """Read the licences in a block of DFG-Viewer metadata, and yield each as a rights statement, after the name of
    the library that offers the work.

    Elements that only give credits or links, such as `owner`, are marked as understood in `document`. Otherwise the
    later search for unread rights information would mistake them for rights fields.
    """
    document.mark_understood(*(each for each in children(block) if local_name(each).lower().startswith(_CREDITS)))
    for owner in block.iter("{*}owner"):
        yield Provider(place=document.place(owner), value=text_of(owner), name=text_of(owner))
    for element in block.iter("{*}license"):
        if text := document.text(element):
            yield Statement(place=document.place(element), value=text, text=text)
