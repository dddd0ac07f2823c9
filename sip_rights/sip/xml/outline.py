"""Parsing a METS without holding all of it.

A METS that lists 100,000 files takes half a gigabyte as a tree, nearly all of it for entries that differ only in their
names and numbers. Its outline is the tree without such repeats. Whoever needs every entry is shown them before they go.
"""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from itertools import dropwhile
from typing import TypeAlias, cast

from sip_rights.base.xml.parsing import Element, XmlFile
from sip_rights.metadata.namespaces import XLINK, XLINK_HREF, M

Listener: TypeAlias = Callable[[Sequence[Element]], None]
"""It is given repeats that still stand in the tree, and may take them out."""

FILE, DIV, LINK = f"{M}file", f"{M}div", f"{M}smLink"

_PARENTS = {FILE: f"{M}fileGrp", DIV: DIV, LINK: f"{M}structLink"}
_POINTERS = (f"{M}FLocat", f"{M}fptr")
_SECTIONS = (f"{M}fileSec", f"{M}structMap", f"{M}structLink")
_OF_ONE_ENTRY = frozenset(
    ("ID", "FILEID", "GROUPID", "OWNERID", "CONTENTIDS", "SEQ", "ORDER", "SIZE", "CHECKSUM", "CREATED")
) | {XLINK_HREF, f"{{{XLINK}}}to"}
_NUMBERED = ("LABEL", "ORDERLABEL")
_ABOUT_RIGHTS = re.compile("rightsstatements|creativecommons|nutzungshinweis|europeana|lizenzen|gesperrt")
_ENDING = re.compile(r"\.[A-Za-z]\w{1,3}$")
_DIGITS = re.compile("[0-9]+")

_STAYING = 2
"""Of each kind, so that the outline tells one from several."""
_AT_A_TIME = 2000
_KINDS_REMEMBERED = 1000
_WORTH_IT = 2**20


def outline(source: XmlFile, depth: int, *listeners: Listener) -> Element:
    """The root of any XML file. One that is small, or no METS, loses nothing. Raises Stop."""
    if len(source.utf8) < _WORTH_IT:
        return source.parse(depth)
    return source.parse_watching(depth, tuple(_PARENTS), _Thinning(listeners).after)


class _Thinning:
    def __init__(self, listeners: Sequence[Listener]) -> None:
        self._listeners = listeners
        self._seen: Counter[Hashable] = Counter()
        self._repeats: list[Element] = []

    def after(self, element: Element) -> None:
        """Look at the sibling before: the parser is done with that one, and this one can take its place."""
        before = next(element.itersiblings("*", preceding=True), None)
        if before is None or before.tag != element.tag or (shape := _shape(before)) is None:
            return
        if len(self._seen) > _KINDS_REMEMBERED:
            self._seen.clear()
        kind = (before.getparent(), shape)
        count = self._seen[kind]
        if count < _STAYING:
            self._seen[kind] += _is_in_a_list(before)
            return
        self._repeats.append(before)
        if len(self._repeats) == _AT_A_TIME:
            self._take_out()

    def _take_out(self) -> None:
        repeats, self._repeats = self._repeats, []
        parents = [each.getparent() for each in repeats]
        for listener in self._listeners:
            listener(repeats)
        for repeat, parent in zip(repeats, parents, strict=True):
            if parent is not None and repeat.getparent() is parent:
                parent.remove(repeat)


def _is_in_a_list(entry: Element) -> bool:
    """Does it stand where the METS itself lists files, pages or links? Chapters may matter for the rights, and stay."""
    ancestors = list(entry.iterancestors())
    if ancestors[0].tag != _PARENTS[entry.tag]:
        return False
    above = list(dropwhile(lambda each: each.tag in (f"{M}fileGrp", DIV), ancestors))
    if not above or above[0].tag not in _SECTIONS or above[0].get("TYPE", "").upper() == "LOGICAL":
        return False
    documents = [each for each in above if each.tag == f"{M}mets"]
    return len(documents) == 1 and documents[0] is above[1]  # Not in a METS that another one embeds.


def _shape(entry: Element) -> Hashable | None:
    """All that an entry says but its names and numbers. None if it holds more than pointers, or speaks of rights."""
    shape: list[Hashable] = []
    own = ""
    for element in (entry, *entry):
        if element is not entry and (element.tag not in _POINTERS or len(element)):
            return None
        if (element.text or "").strip() or (element.tail or "").strip():
            return None
        shape.append(element.tag)
        for name, value in cast("list[tuple[str, str]]", element.items()):
            if name in _OF_ONE_ENTRY:
                own += value
                if name == XLINK_HREF and (ending := _ENDING.search(value)):  # One film among the scans must show.
                    shape.append(ending[0])
            else:
                shape.append((name, _DIGITS.sub("0", value) if name in _NUMBERED else value))
    return None if _ABOUT_RIGHTS.search(own.lower()) else tuple(shape)
