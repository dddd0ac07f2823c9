"""Works out what each administrative block of a METS is about, and so which rights record is the package's own."""

import re
from functools import cached_property

from sip_rights.base.xml.parsing import Element, text_of
from sip_rights.facts.model import Relation
from sip_rights.metadata.mets.structure import Structure, id_of, ids_at, is_whole, points_elsewhere, values
from sip_rights.metadata.namespaces import M
from sip_rights.record.serialise import records_in

OUR_BLOCK = "slubRightsRecord"
"""The ID of the block that sip-rights writes. The block is about the whole item, whichever amdSec it stands in."""

_ARCHIVED = (re.compile("LZA"), re.compile(r"(?i).*(?:master|original|archiv|preserv).*"))
"""The USE of a group of archived files, the surest pattern first. LZA is German for long-term preservation."""
_DERIVED = re.compile(r"(?i).*(?:thumb|min|preview|teaser|text|ocr|alto|download|pdf|cover|licen[cs]e|metadata).*")
"""The USE of a group of derived or accompanying files, such as thumbnails and full texts."""
ARCHIVE_RECORD = "{http://slub-dresden.de/slubarchiv}record"
"""The element in which the SLUBArchiv describes a delivery."""


def is_superseded(section: Element) -> bool:
    return section.get("STATUS", "").strip().lower() == "superseded"


def own_rights_records(mets: Element) -> list[Element]:
    """Return the package's own rights records: those in a rightsMD that is current and is about the whole item."""
    scopes = Scopes(mets)
    found = ((block, list(records_in(block))) for block in mets.iterfind(f"{M}amdSec/{M}rightsMD"))
    return [each for block, held in found if held and scopes.relation_of(block) is Relation.ITEM for each in held]


class Scopes:
    """Tells what the administrative blocks of a METS are about, from the ADMID attributes that refer to them."""

    def __init__(self, mets: Element) -> None:
        self._mets = mets

    def relation_of(self, block: Element) -> Relation:
        """Return whether a block is about the item, its host or a part. A superseded block is uncertain.

        A block belongs to the item if the item's div refers to its amdSec. Otherwise the references to the block's own
        ID decide, and only without any those to its amdSec.
        """
        if is_superseded(block):
            return Relation.UNCERTAIN
        section = block.getparent()
        of_section = Relation.ITEM if section is None else self._section_relation(section)
        if id_of(block) not in self._referenced_ids:
            return Relation.ITEM if block.get("ID", "").startswith(OUR_BLOCK) else of_section
        if section is not None and id_of(section) in self._item_ids:
            return Relation.ITEM
        return self._id_relation(id_of(block))

    def _section_relation(self, section: Element) -> Relation:
        """Return what an amdSec is about. It is the item if nothing refers to it, or if it has the archive's record."""
        key = id_of(section)
        if key not in self._referenced_ids or section.find(f"{M}techMD//{ARCHIVE_RECORD}") is not None:
            return Relation.ITEM
        return self._id_relation(key)

    def _id_relation(self, key: str) -> Relation:
        """Return what the block or amdSec with this ID is about, judging by the divs and files that refer to it."""
        if key in self._item_ids or key in self._common_file_ids:
            return Relation.ITEM
        return Relation.HOST if any(key in _admids(each) for each in self._hosts) else Relation.PART

    @cached_property
    def _referenced_ids(self) -> set[str]:
        """The IDs that any ADMID refers to."""
        return ids_at(self._mets, "descendant::m:*/@ADMID")

    @cached_property
    def _structure(self) -> Structure:
        return Structure(self._mets, {id_of(each) for each in self._mets.iterfind(f"{M}dmdSec") if text_of(each)})

    @cached_property
    def _hosts(self) -> list[Element]:
        """The topmost div above the item, if it is a serial or a multi-volume work or points to another file.

        Viewers attach an issue's block to its month or year too, so the divs in between do not count as hosts.
        """
        return [each for each in self._structure.hosts[-1:] if points_elsewhere(each) or is_whole(each)]

    @cached_property
    def _item_ids(self) -> set[str]:
        """The IDs that the item's div, the divs above it and the top of each structMap refer to, except the host's."""
        item = self._structure.item
        divs = [*self._mets.iterfind(f"{M}structMap/{M}div"), *self._structure.hosts, *([] if item is None else [item])]
        return {key for each in divs if each not in self._hosts for key in _admids(each)}

    @cached_property
    def _common_file_ids(self) -> set[str]:
        """The IDs that every archived file refers to, by its own ADMID or by that of a file group around it."""
        common: set[str] | None = None
        for group in self._archived_groups():
            inherited = {key for each in (group, *group.iterancestors(f"{M}fileGrp")) for key in _admids(each)}
            own: set[str] | None = None
            for file in group.iterfind(f"{M}file"):
                own = _admids(file) if own is None else own & _admids(file)
                if not own:
                    break
            blocks = inherited | (own or set())
            common = blocks if common is None else common & blocks
        return common or set()

    def _archived_groups(self) -> list[Element]:
        """Return the file groups that hold the archived files.

        These are the groups whose USE says so, or else all that do not hold derived files, or else all groups.
        """
        groups: list[Element] = values(self._mets, "m:fileSec//m:fileGrp[m:file or not(m:fileGrp)]")
        uses = {each: [g.get("USE", "") for g in (each, *each.iterancestors(f"{M}fileGrp"))] for each in groups}
        for pattern in _ARCHIVED:
            if found := [each for each in groups if any(map(pattern.fullmatch, uses[each]))]:
                return found
        return [each for each in groups if not any(map(_DERIVED.fullmatch, uses[each]))] or groups


def _admids(element: Element) -> set[str]:
    """Return the IDs of the administrative blocks and sections that an element refers to."""
    return set(element.get("ADMID", "").split())
