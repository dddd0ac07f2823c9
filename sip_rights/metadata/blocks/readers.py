"""Finds the reader for a "block": an XML element with rights metadata in a known format, such as PREMIS.

To add a reader, write its module and list it in `_READERS`.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from sip_rights.base.xml.parsing import Element, children, local_name
from sip_rights.facts.raw import Fact
from sip_rights.metadata.blocks import copyright_md, dublin_core, librml, mets_rights, premis, viewer
from sip_rights.metadata.document import Document
from sip_rights.record.serialise import is_record

BlockReader: TypeAlias = Callable[[Element, Document], Iterable[Fact]]

_READERS: tuple[tuple[Callable[[str, str], bool], BlockReader], ...] = (
    (viewer.is_block, viewer.read),
    (premis.is_block, premis.read),
    (librml.is_block, librml.read),
    (mets_rights.is_block, mets_rights.read),
    (copyright_md.is_block, copyright_md.read),
    (dublin_core.is_block, dublin_core.read),
)
"""Pairs of a test, which takes an element's namespace and name, and the reader for the elements that pass it."""
_NOT_ENTERED = ("mods", "mix", "jhove", "fits", "xmpmeta")
"""The elements inside which no rights metadata of other formats is looked for.

MODS has its own reader, and what a tool has found inside an image file is left to the search of unread text.
"""


def reader_of(element: Element) -> BlockReader | None:
    """Return the function that reads facts from an XML element, or None unless the element is a rights record or rights
    metadata in a known format, such as PREMIS or Dublin Core.
    """
    tag = str(element.tag)
    return _read_record if "rights" in tag and is_record(element) else _reader_of_tag(tag)


def _read_record(element: Element, document: Document) -> list[Fact]:
    return [document.read_rights_record(element)]


@lru_cache(maxsize=4096)
def _reader_of_tag(tag: str) -> BlockReader | None:
    namespace, _, name = tag.removeprefix("{").rpartition("}")
    return next((read for is_block, read in _READERS if is_block(namespace, name)), None)


def blocks_in(element: Element) -> Iterator[tuple[Element, BlockReader]]:
    """Yield the outermost elements of rights metadata in a known format below an XML element, each with the function
    that reads it.

    MODS records and technical metadata about images, such as MIX or XMP, are not searched.
    """
    if local_name(element) in _NOT_ENTERED:
        return
    for child in children(element):
        if read := reader_of(child):
            yield child, read
        else:
            yield from blocks_in(child)
