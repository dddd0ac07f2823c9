"""Parsing a large METS without holding all of it in memory.

A METS that lists 100,000 files takes half a gigabyte as a tree. Nearly all of that goes to entries (files, pages and
links) that differ only in their names and numbers. These are called repeats, and the outline is the tree without most
of them. Code that needs every entry passes a listener, which receives the repeats before they are removed.
"""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from itertools import dropwhile
from typing import TypeAlias, cast

from sip_rights.base.xml.parsing import Element, XmlFile
from sip_rights.metadata.namespaces import XLINK, XLINK_HREF, M

Listener: TypeAlias = Callable[[Sequence[Element]], None]
"""Receives a batch of repetitive METS elements before they are removed from the tree. It may move them elsewhere."""

FILE, DIV, LINK = f"{M}file", f"{M}div", f"{M}smLink"

_PARENTS = {FILE: f"{M}fileGrp", DIV: DIV, LINK: f"{M}structLink"}
_POINTERS = (f"{M}FLocat", f"{M}fptr")
_SECTIONS = (f"{M}fileSec", f"{M}structMap", f"{M}structLink")
_INDIVIDUAL_ATTRIBUTES = frozenset(
    ("ID", "FILEID", "GROUPID", "OWNERID", "CONTENTIDS", "SEQ", "ORDER", "SIZE", "CHECKSUM", "CREATED")
) | {XLINK_HREF, f"{{{XLINK}}}to"}
"""The attributes that differ from one file, page or link to the next, and are ignored when those are compared."""
_NUMBERED = ("LABEL", "ORDERLABEL")
_ABOUT_RIGHTS = re.compile("rightsstatements|creativecommons|nutzungshinweis|europeana|lizenzen|gesperrt")
_ENDING = re.compile(r"\.[A-Za-z]\w{1,3}$")
_DIGITS = re.compile("[0-9]+")

_KEPT_PER_SHAPE = 2
"""How many elements of each group of similar ones always stay in the tree, so that it still tells one from several."""
_BATCH_SIZE = 2000
"""The number of elements that are passed to the listeners and removed at a time."""
_MAX_SHAPES = 1000
_LARGE_FILE = 2**20
"""A file of fewer bytes is parsed whole."""


def outline(xml_file: XmlFile, depth: int, *listeners: Listener) -> Element:
    """Parse an XML file and return its root. From a large METS, most of the file, page and link elements that differ
    only in their names and numbers are removed, to save memory.

    The `listeners` receive those elements in batches before they are removed. A small file, or one that is not a METS,
    loses nothing. Raises Stop, for instance if the XML is malformed or nested more than `depth` deep.
    """
    if len(xml_file.utf8) < _LARGE_FILE:
        return xml_file.parse(depth)
    return xml_file.parse_with_callback(depth, tuple(_PARENTS), _RepeatRemover(listeners).on_element_end)


class _RepeatRemover:
    """Removes repetitive file, page and link elements from a METS tree while it is being parsed, and hands them to the
    listeners in batches.
    """

    def __init__(self, listeners: Sequence[Listener]) -> None:
        self._listeners = listeners
        self._seen: Counter[Hashable] = Counter()
        self._repeats: list[Element] = []

    def on_element_end(self, element: Element) -> None:
        """Thin out repetitive METS elements during parsing. The parser calls this after each file, div or smLink.

        The element before `element` is queued for removal if enough earlier siblings differ from it only in names and
        numbers. Once the queue is full, its elements are removed from the tree.

        The preceding element is chosen because the parser is done with it, and `element` stays to take its place.
        """
        before = next(element.itersiblings("*", preceding=True), None)
        if before is None or before.tag != element.tag or (shape := _shape(before)) is None:
            return
        if len(self._seen) > _MAX_SHAPES:
            self._seen.clear()
        kind = (before.getparent(), shape)
        count = self._seen[kind]
        if count < _KEPT_PER_SHAPE:
            self._seen[kind] += _is_in_a_list(before)
            return
        self._repeats.append(before)
        if len(self._repeats) == _BATCH_SIZE:
            self._remove_batch()

    def _remove_batch(self) -> None:
        """Remove the queued repetitive METS elements from the tree, after showing them to each listener.

        An element that a listener has moved elsewhere stays where the listener put it.
        """
        repeats, self._repeats = self._repeats, []
        parents = [each.getparent() for each in repeats]
        for listener in self._listeners:
            listener(repeats)
        for repeat, parent in zip(repeats, parents, strict=True):
            if parent is not None and repeat.getparent() is parent:
                parent.remove(repeat)


def _is_in_a_list(entry: Element) -> bool:
    """Tell whether a file, div or smLink element stands where the outermost METS lists its files, pages or links.

    The chapters of a logical structMap do not count. They may matter for the rights, and so must stay in the parsed
    tree.
    """
    ancestors = list(entry.iterancestors())
    if ancestors[0].tag != _PARENTS[entry.tag]:
        return False
    above = list(dropwhile(lambda each: each.tag in (f"{M}fileGrp", DIV), ancestors))
    if not above or above[0].tag not in _SECTIONS or above[0].get("TYPE", "").upper() == "LOGICAL":
        return False
    documents = [each for each in above if each.tag == f"{M}mets"]
    return len(documents) == 1 and documents[0] is above[1]  # Not in a METS that another one embeds.


def _shape(entry: Element) -> Hashable | None:
    """Return a key that is equal for similar METS file, div or smLink elements, so that repeats can be dropped.

    The key ignores IDs, file names, checksums, page numbers and the like. The file extension does count, so that one
    film among many scans stays visible.

    Returns None for an element that must stay in the tree: one that holds text or anything but plain FLocat and fptr
    children, or whose IDs or URLs mention rights.
    """
    shape: list[Hashable] = []
    own_values = ""
    for element in (entry, *entry):
        if element is not entry and (element.tag not in _POINTERS or len(element)):
            return None
        if (element.text or "").strip() or (element.tail or "").strip():
            return None
        shape.append(element.tag)
        for name, value in cast("list[tuple[str, str]]", element.items()):
            if name in _INDIVIDUAL_ATTRIBUTES:
                own_values += value
                if name == XLINK_HREF and (ending := _ENDING.search(value)):  # One film among the scans must show.
                    shape.append(ending[0])
            else:
                shape.append((name, _DIGITS.sub("0", value) if name in _NUMBERED else value))
    return None if _ABOUT_RIGHTS.search(own_values.lower()) else tuple(shape)
