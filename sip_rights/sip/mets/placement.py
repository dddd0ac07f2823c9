"""Where in a METS the rights record goes, and which elements are wrapped around it."""

from collections.abc import Callable, Container
from itertools import count, takewhile

import metsrw
from lxml import etree

from sip_rights.base.xml.parsing import Element, XmlFile, children, local_name
from sip_rights.metadata.mets.scope import OUR_BLOCK
from sip_rights.metadata.namespaces import M
from sip_rights.record.serialise import quoted
from sip_rights.sip.revision import Revision
from sip_rights.sip.xml.splice import Edit, ElementSpan, Splicer, indented, locate


def _wrapper(identifier: str, othermdtype: str) -> list[Element]:
    """Build the METS elements that wrap a rights record, and return them from the outside in: a rightsMD with the ID
    `identifier`, mdWrap and xmlData.
    """
    section = metsrw.SubSection("rightsMD", metsrw.MDWrap(etree.Element("record"), "OTHER", othermdtype), identifier)
    section.status = ""
    block: Element = section.serialize()
    block[0].set("MIMETYPE", "text/xml")
    return [block, block[0], block[0][0]]


def _tags(element: Element, prefix: str) -> tuple[str, str]:
    """Return an element's start tag and end tag as text, with the given namespace prefix."""
    attributes = "".join(f" {key!s}={quoted(str(value))}" for key, value in element.attrib.items())
    return f"<{prefix}{local_name(element)}{attributes}>", f"</{prefix}{local_name(element)}>"


def _section_of_the_work(mets: Element, archive_record: Element | None) -> Element | None:
    """Choose the amdSec of a METS into which the rights record goes, or return None if a new amdSec is needed.

    The amdSec must be about the whole work. The best choice is the amdSec that holds `archive_record`, the SLUB
    archive's administrative data on the package. Otherwise the first amdSec is taken, unless there are several and the
    first is about a single file or page.
    """
    if archive_record is not None:
        return next(archive_record.iterancestors(f"{M}amdSec"))
    sections = mets.findall(f"{M}amdSec")
    if not sections or (len(sections) > 1 and _belongs_to_one_file(sections[0], mets)):
        return None
    return sections[0]


def _belongs_to_one_file(section: Element, mets: Element) -> bool:
    """Tell whether a METS amdSec is about a single file or page, rather than about the whole work.

    The ADMID references to the amdSec and its children decide. They must all come from one file, or from one page and
    that page's files.
    """
    ids = {each.get("ID", "").strip() for each in (section, *children(section))}
    referring = [each for each in mets.iterfind(f".//{M}*[@ADMID]") if ids.intersection(each.get("ADMID", "").split())]
    files = {each.get("ID") for each in referring if each.tag == f"{M}file"}
    others = [each for each in referring if each.tag != f"{M}file" and section not in each.iterancestors()]
    if not others:
        return len(files) == 1
    shown = {each.get("FILEID") for each in others[0].iterchildren(f"{M}fptr")}
    return len(others) == 1 and _is_a_page(others[0]) and files <= shown


def _is_a_page(div: Element) -> bool:
    """Tell whether a METS element is a page: an innermost div, below the top one, of a non-logical structMap."""
    is_inner = next(div.iterancestors(f"{M}div"), None) is not None
    is_logical = any(each.get("TYPE", "").upper() == "LOGICAL" for each in div.iterancestors(f"{M}structMap"))
    return div.tag == f"{M}div" and is_inner and not is_logical and div.find(f"{M}div") is None


class NewPlacement:
    """The place for the rights record in a METS that has none yet.

    The record gets a rightsMD of its own, in the amdSec of the whole work or else in a new amdSec. It follows every
    techMD and rightsMD there, because viewers read only the first rightsMD.
    """

    wrapper_missing = False

    def __init__(
        self, xml_file: XmlFile, mets: Element, archive_record: Element | None, othermdtype: str, ids: Container[str]
    ) -> None:
        section = _section_of_the_work(mets, archive_record)
        parent, earlier = (mets, ("metsHdr", "dmdSec")) if section is None else (section, ("techMD", "rightsMD"))
        preceding = [each for each in children(parent) if local_name(each) in earlier]
        splicer = Splicer(xml_file)
        self._insert: Callable[[ElementSpan, str], Edit]
        if preceding:
            anchor, self._insert = preceding[-1], splicer.after
        elif (first := next(children(parent), None)) is not None:
            anchor, self._insert = first, splicer.before
        else:
            anchor, self._insert = parent, splicer.inside
        # Use the parent's prefix, which is in force at this position. A sibling may have declared its own.
        (self._anchor,) = locate(xml_file, [anchor])
        self._prefix = f"{parent.prefix}:" if parent.prefix else ""
        numbered = (f"{OUR_BLOCK}-{number}" if number > 1 else OUR_BLOCK for number in count(1))
        self._wrapper = _wrapper(next(each for each in numbered if each not in ids), othermdtype)
        if section is None:
            self._wrapper.insert(0, etree.Element("amdSec"))

    def edits(self, revision: Revision) -> list[Edit]:
        """Return a list with the text edit that inserts the new rights record into the METS, wrapped in a rightsMD and,
        if needed, an amdSec. The list is empty if `revision` has no rights record.
        """
        if (text := revision.xml) is None:
            return []
        for element in reversed(self._wrapper):
            start, end = _tags(element, self._prefix)
            text = f"{start}\n{indented(text)}\n{end}"
        return [self._insert(self._anchor, text)]


class ExistingPlacement:
    """The place of the rights record that a METS already has.

    The SLUB library's paper on the rights record leaves out the mdWrap that METS demands. A missing mdWrap or xmlData
    is added.
    """

    def __init__(self, xml_file: XmlFile, record: Element, othermdtype: str) -> None:
        ancestors = list(takewhile(lambda each: each.tag != f"{M}rightsMD", record.iterancestors()))
        ancestor_names = [local_name(each) for each in ancestors]
        _, wrap, data = _wrapper(OUR_BLOCK, othermdtype)
        self._missing = {(): [wrap, data], ("xmlData",): [wrap], ("mdWrap",): [data]}.get(tuple(ancestor_names), [])
        wrapped = ancestors[0] if ancestor_names == ["xmlData"] else record
        parent = wrapped.getparent()
        self._prefix = f"{parent.prefix}:" if parent is not None and parent.prefix else ""
        self._splicer = Splicer(xml_file)
        self._record, self._wrapped = locate(xml_file, [record, wrapped])
        self.wrapper_missing = bool(self._missing)

    def edits(self, revision: Revision) -> list[Edit]:
        """Return the text edits that bring the rights record in a METS up to date.

        The record is replaced if `revision` has a new one. A missing mdWrap or xmlData is added around the record in
        any case.
        """
        edits = []
        if revision.xml is not None:
            edits.append(self._splicer.instead_of(self._record, revision.xml, verbatim=revision.verbatim))
        if self._missing:
            starts, ends = zip(*(_tags(each, self._prefix) for each in self._missing), strict=True)
            edits.append(Edit(self._wrapped.start, self._wrapped.start, "".join(starts)))
            edits.append(Edit(self._wrapped.end, self._wrapped.end, "".join(reversed(ends))))
        return edits
