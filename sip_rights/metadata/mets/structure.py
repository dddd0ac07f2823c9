"""Which div of a METS is the item: the one that the package's files belong to."""

import re
from collections.abc import Collection
from functools import cached_property
from typing import Any

from sip_rights.base.xml.parsing import Element, select
from sip_rights.facts.model import WorkKind
from sip_rights.metadata.mods.origin import kind_named
from sip_rights.metadata.namespaces import PREFIXES, M

_PART = re.compile(
    r"article|artikel|aufsatz|beitrag|.*chapter|kapitel|.*section|abschnitt|containedwork|.*page|cover.*|binding|segment"
    r"|.*contents|index|preface|illustration|figure|table|advertis.*|entry|poem|verse|review|text|track"
)
_LEAVES = ("map", "score", "letter", "fragment")
"""Each is a piece of a series or a collection, but only a part of a book."""


def values(mets: Element, path: str) -> Any:
    """What an XPath selects, with `m` for METS, as plain strings."""
    return select(mets, path, namespaces=PREFIXES, smart_strings=False)


def ids_at(mets: Element, path: str) -> set[str]:
    return {key for each in values(mets, path) for key in each.split()}


def id_of(element: Element) -> str:
    return element.get("ID", "").strip()


def sections_of(div: Element) -> list[str]:
    return div.get("DMDID", "").split()


def kind_of(div: Element) -> WorkKind | None:
    return kind_named(div.get("TYPE", ""))


def points_elsewhere(div: Element) -> bool:
    return div.find(f"{M}mptr") is not None


def is_whole(div: Element) -> bool:
    """A serial, a stretch of one, or a multi-volume work."""
    return div.get("TYPE", "").lower() == "day" or kind_of(div) in (WorkKind.SERIAL, WorkKind.MULTIVOLUME)


def _is_a_part(div: Element) -> bool:
    return bool(_PART.fullmatch(re.sub(r"[\W_]", "", div.get("TYPE", "").lower())))


class Structure:
    def __init__(self, mets: Element, described: Collection[str]) -> None:
        """`described` are the ids of the sections that say anything."""
        self._mets, self._described = mets, described
        self.item = self._top()
        while self.item is not None and len(below := self.pieces_of(self.item)) == 1:
            self.item = below[0]

    def _top(self) -> Element | None:
        maps = self._mets.findall(f"{M}structMap")
        logical = [each for each in maps if each.get("TYPE", "").upper() == "LOGICAL"]
        tops = [div for each in logical or maps for div in each.iterfind(f"{M}div")]
        linked = next((div for div in tops if values(div, "boolean(descendant-or-self::m:div/@DMDID)")), None)
        return next(iter(tops), None) if linked is None and logical else linked

    def pieces_of(self, div: Element) -> list[Element]:
        """The volumes or issues below a div that stands above the item. None, if it is the item itself."""
        is_described = any(key in self._described for key in sections_of(div))
        is_single = kind_of(div) is not None and not is_whole(div)
        if is_described and not is_whole(div) and not points_elsewhere(div):
            return []
        children = div.findall(f"{M}div")
        below = [each for each in children if not _is_a_part(each)]
        if is_single:  # Below a book or an issue stand its parts, whatever they are called.
            below = [each for each in below if kind_of(each) and each.get("TYPE", "").lower() not in _LEAVES]
        elif len(children) > 1:
            below = [each for each in below if kind_of(each) or is_whole(each) or len(below) == len(children)]
        if not is_whole(div) and len(below) < len(children):
            return []
        below = [each for each in below if self._may_be_a_piece(each) and self._leads_to_files(each)]
        if len(below) > 1:
            return [each for each in below if any(map(self._has_files, each.iter(f"{M}div")))] or below
        return below

    def _may_be_a_piece(self, div: Element) -> bool:
        """A div of an unknown type must at least be described, or hold one that is."""
        return bool(kind_of(div)) or any(map(sections_of, div.iter(f"{M}div"))) or is_whole(div)

    def _leads_to_files(self, div: Element) -> bool:
        """A file for a whole year or work only points to the files of its issues or volumes."""
        leaves = (each for each in div.iter(f"{M}div") if each.find(f"{M}div") is None)
        return any(not points_elsewhere(each) or self._has_files(each) for each in leaves)

    def _has_files(self, div: Element) -> bool:
        return div.find(f"{M}fptr") is not None or div.get("ID") in self._linked

    @cached_property
    def _linked(self) -> set[str]:
        return set(values(self._mets, "m:structLink/m:smLink/@xlink:from"))

    @property
    def hosts(self) -> list[Element]:
        """The divs above the item. A serial that points to its own file is a host even with only articles below it."""
        if self.item is None:
            return []
        above = list(self.item.iterancestors(f"{M}div"))
        only_parts = any(map(_is_a_part, self.item.iterfind(f"{M}div")))
        return [self.item, *above] if only_parts and is_whole(self.item) and points_elsewhere(self.item) else above


def kind_of_item(div: Element) -> WorkKind | None:
    """A div below a serial is an issue, and one whose children point to other files is a multi-volume work."""
    kind = kind_of(div)
    if kind not in (WorkKind.SINGLE, None):
        return kind
    if any(kind_of(above) is WorkKind.SERIAL for above in div.iterancestors(f"{M}div")):
        return WorkKind.ISSUE
    if div.find(f"{M}div/{M}mptr") is not None:
        return WorkKind.MULTIVOLUME
    return kind
