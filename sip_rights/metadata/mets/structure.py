"""Finds the div of a METS that stands for the packaged work (the "item"): the one to which its files belong."""

import re
from collections.abc import Collection
from functools import cached_property
from typing import Any

from sip_rights.base.xml.parsing import Element, select
from sip_rights.facts.model import WorkKind
from sip_rights.metadata.mods.origin import kind_named
from sip_rights.metadata.namespaces import PREFIXES, M
from sip_rights.wording.word_lists import WordList

_PART, _WORK_OR_PART = WordList("mets", "part"), WordList("mets", "work-or-part")


def values(mets: Element, path: str) -> Any:
    """Return what an XPath selects, with `m` as the prefix for METS. Attribute values come as plain strings."""
    return select(mets, path, namespaces=PREFIXES, smart_strings=False)


def ids_at(mets: Element, path: str) -> set[str]:
    """Return all IDs in the attributes that an XPath selects. One attribute may list several."""
    return {key for each in values(mets, path) for key in each.split()}


def id_of(element: Element) -> str:
    return element.get("ID", "").strip()


def sections_of(div: Element) -> list[str]:
    """Return the IDs of the descriptive sections (dmdSec) that a div refers to."""
    return div.get("DMDID", "").split()


def kind_of(div: Element) -> WorkKind | None:
    """Return the kind of work, such as serial or issue, that a METS div's TYPE names, or None if it names none."""
    return kind_named(div.get("TYPE", ""))


def points_elsewhere(div: Element) -> bool:
    """Tell whether a div points to another METS file."""
    return div.find(f"{M}mptr") is not None


def is_whole(div: Element) -> bool:
    """Tell whether a div stands for a serial, for a year, month or day of one, or for a multi-volume work."""
    return div.get("TYPE", "").lower() == "day" or kind_of(div) in (WorkKind.SERIAL, WorkKind.MULTIVOLUME)


def _is_a_part(div: Element) -> bool:
    return _PART.matches(re.sub(r"[\W_]", "", div.get("TYPE", "")))


class Structure:
    """The METS div that stands for the packaged work (`item`, or None if there is none), and the divs above it."""

    def __init__(self, mets: Element, described: Collection[str]) -> None:
        """Find the METS div that stands for the packaged work, and store it in `item`.

        The search starts at the top div, and goes down as long as a div has exactly one volume or issue below it.
        `described` holds the IDs of the descriptive sections (dmdSec) that are not empty.
        """
        self._mets, self._described = mets, described
        self.item = self._top()
        while self.item is not None and len(below := self.volumes_or_issues(self.item)) == 1:
            self.item = below[0]

    def _top(self) -> Element | None:
        """Return the top div of the METS's logical structMap, or None if there is no suitable div.

        Of several top divs, the first with a DMDID on or below it is preferred. If the METS has no logical structMap,
        the other structMaps are searched, and there such a DMDID is required.
        """
        maps = self._mets.findall(f"{M}structMap")
        logical = [each for each in maps if each.get("TYPE", "").upper() == "LOGICAL"]
        tops = [div for each in logical or maps for div in each.iterfind(f"{M}div")]
        linked = next((div for div in tops if values(div, "boolean(descendant-or-self::m:div/@DMDID)")), None)
        return next(iter(tops), None) if linked is None and logical else linked

    def volumes_or_issues(self, div: Element) -> list[Element]:
        """Return the children of a METS div that stand for volumes or issues in this package.

        The list is empty if the div is itself the packaged work, such as a book with chapters. Children that only point
        to other METS files are left out. If some of the remaining children have files, only those are returned.
        """
        is_described = any(key in self._described for key in sections_of(div))
        is_single = kind_of(div) is not None and not is_whole(div)
        if is_described and not is_whole(div) and not points_elsewhere(div):
            return []
        children = div.findall(f"{M}div")
        below = [each for each in children if not _is_a_part(each)]
        if is_single:  # Below a book or an issue stand its parts, whatever they are called.
            below = [each for each in below if kind_of(each) and not _WORK_OR_PART.matches(each.get("TYPE", ""))]
        elif len(children) > 1:
            below = [each for each in below if kind_of(each) or is_whole(each) or len(below) == len(children)]
        if not is_whole(div) and len(below) < len(children):
            return []
        below = [each for each in below if self._may_be_volume_or_issue(each) and self._leads_to_files(each)]
        if len(below) > 1:
            return [each for each in below if any(map(self._has_files, each.iter(f"{M}div")))] or below
        return below

    def _may_be_volume_or_issue(self, div: Element) -> bool:
        """Tell whether a METS div may stand for a volume or an issue.

        That is so if the div's TYPE names a kind of work or a day. With any other TYPE, the div or one of its
        descendants must refer to a descriptive section (dmdSec).
        """
        return bool(kind_of(div)) or any(map(sections_of, div.iter(f"{M}div"))) or is_whole(div)

    def _leads_to_files(self, div: Element) -> bool:
        """Tell whether the content of a METS div may be in this package.

        The answer is no only if all innermost divs point to other METS files and have no files here. For example, the
        METS of a newspaper's year only points to the METS files of the issues.
        """
        leaves = (each for each in div.iter(f"{M}div") if each.find(f"{M}div") is None)
        return any(not points_elsewhere(each) or self._has_files(each) for each in leaves)

    def _has_files(self, div: Element) -> bool:
        """Tell whether a div points to a file, or is linked to pages by the structLink."""
        return div.find(f"{M}fptr") is not None or div.get("ID") in self._linked

    @cached_property
    def _linked(self) -> set[str]:
        """The IDs of the divs from which a link of the structLink starts."""
        return set(values(self._mets, "m:structLink/m:smLink/@xlink:from"))

    @property
    def hosts(self) -> list[Element]:
        """The METS divs of the larger works that contain the packaged work, the nearest first.

        For a newspaper issue, these may be the divs of the year and of the newspaper.

        Sometimes the packaged work has no div of its own: its parts, such as articles, stand directly below the div of
        a serial or multi-volume work that points to another METS file. That div is then both `item` and the first in
        this list.
        """
        if self.item is None:
            return []
        above = list(self.item.iterancestors(f"{M}div"))
        has_parts = any(map(_is_a_part, self.item.iterfind(f"{M}div")))
        return [self.item, *above] if has_parts and is_whole(self.item) and points_elsewhere(self.item) else above


def kind_of_item(div: Element) -> WorkKind | None:
    """Return the kind of the packaged work, such as an issue, from its METS div. Return None if it is unknown.

    The div's TYPE usually decides. If the TYPE is unknown or only names a single work, the div's position comes first.
    A div below a serial is an issue. A div with a child that points to another METS file is a multi-volume work.
    """
    kind = kind_of(div)
    if kind not in (WorkKind.SINGLE, None):
        return kind
    if any(kind_of(above) is WorkKind.SERIAL for above in div.iterancestors(f"{M}div")):
        return WorkKind.ISSUE
    if div.find(f"{M}div/{M}mptr") is not None:
        return WorkKind.MULTIVOLUME
    return kind
