"""Where in a METS the rights record goes, and the wrapper that it gets."""

from collections.abc import Callable
from itertools import count, takewhile

import metsrw
from lxml import etree

from sip_rights.metadata.mets_structure import M
from sip_rights.record.serialise import quoted, records_in
from sip_rights.safexml import Element, Source, children, local_name
from sip_rights.sip.revision import Revision
from sip_rights.sip.splice import Edit, Span, Splicer, indented, locate

_ID = "slubRightsRecord"


def records_in_place(mets: Element) -> list[Element]:
    return [record for block in mets.iterfind(f"{M}amdSec/{M}rightsMD") for record in records_in(block)]


def _wrapper(identifier: str, othermdtype: str) -> list[Element]:
    """rightsMD, mdWrap and xmlData, from the outside in."""
    section = metsrw.SubSection("rightsMD", metsrw.MDWrap(etree.Element("record"), "OTHER", othermdtype), identifier)
    section.status = ""
    block: Element = section.serialize()
    block[0].set("MIMETYPE", "text/xml")
    return [block, block[0], block[0][0]]


def _tags(element: Element, prefix: str) -> tuple[str, str]:
    attributes = "".join(f" {key!s}={quoted(str(value))}" for key, value in element.attrib.items())
    return f"<{prefix}{local_name(element)}{attributes}>", f"</{prefix}{local_name(element)}>"


class NewSlot:
    """In the amdSec of SLUB's ARCHIVE record, else the first, else a new one after the last dmdSec.

    Inside the amdSec it follows every techMD and rightsMD, because viewers read only the first rightsMD.
    """

    wrapper_missing = False

    def __init__(self, source: Source, mets: Element, archive_record: Element | None, othermdtype: str) -> None:
        sections = [] if archive_record is None else list(archive_record.iterancestors(f"{M}amdSec"))
        sections += mets.iterfind(f"{M}amdSec")
        parent, earlier = (sections[0], ("techMD", "rightsMD")) if sections else (mets, ("metsHdr", "dmdSec"))
        preceding = [each for each in children(parent) if local_name(each) in earlier]
        splicer = Splicer(source)
        self._place: Callable[[Span, str], Edit]
        if preceding:
            anchor, self._place = preceding[-1], splicer.after
        elif (first := next(children(parent), None)) is not None:
            anchor, self._place = first, splicer.before
        else:
            anchor, self._place = parent, splicer.inside
        # The parent's prefix is in force at the slot; a sibling may have declared its own.
        (self._anchor,) = locate(source, [anchor])
        self._prefix = f"{parent.prefix}:" if parent.prefix else ""
        taken = (f"{_ID}-{number}" if number > 1 else _ID for number in count(1))
        identifier = next(each for each in taken if not mets.xpath("boolean(//@ID[normalize-space() = $id])", id=each))
        self._wrapper = ([] if sections else [etree.Element("amdSec")]) + _wrapper(identifier, othermdtype)

    def edits(self, revision: Revision) -> list[Edit]:
        if (text := revision.xml) is None:
            return []
        for element in reversed(self._wrapper):
            start, end = _tags(element, self._prefix)
            text = f"{start}\n{indented(text)}\n{end}"
        return [self._place(self._anchor, text)]


class TakenSlot:
    """That of the record which is there. SLUB's paper leaves out the mdWrap that METS demands; it is added."""

    def __init__(self, source: Source, record: Element, othermdtype: str) -> None:
        around = list(takewhile(lambda each: each.tag != f"{M}rightsMD", record.iterancestors()))
        names = [local_name(each) for each in around]
        _, wrap, data = _wrapper(_ID, othermdtype)
        self._missing = {(): [wrap, data], ("xmlData",): [wrap], ("mdWrap",): [data]}.get(tuple(names), [])
        wrapped = around[0] if names == ["xmlData"] else record
        parent = wrapped.getparent()
        self._prefix = f"{parent.prefix}:" if parent is not None and parent.prefix else ""
        self._splicer = Splicer(source)
        self._record, self._wrapped = locate(source, [record, wrapped])
        self.wrapper_missing = bool(self._missing)

    def edits(self, revision: Revision) -> list[Edit]:
        edits = []
        if revision.xml is not None:
            edits.append(self._splicer.instead_of(self._record, revision.xml, verbatim=revision.verbatim))
        if self._missing:
            starts, ends = zip(*(_tags(each, self._prefix) for each in self._missing), strict=True)
            edits.append(Edit(self._wrapped.start, self._wrapped.start, "".join(starts)))
            edits.append(Edit(self._wrapped.end, self._wrapped.end, "".join(reversed(ends))))
        return edits
