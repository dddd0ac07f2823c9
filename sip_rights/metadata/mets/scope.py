"""What an administrative block of a METS is about, and so which rights record is the package's own."""

import re
from functools import cached_property

from sip_rights.base.xml.parsing import Element, text_of
from sip_rights.facts.model import Relation
from sip_rights.metadata.mets.structure import Structure, id_of, ids_at, is_whole, points_elsewhere, values
from sip_rights.metadata.namespaces import M
from sip_rights.record.serialise import records_in

OUR_BLOCK = "slubRightsRecord"
"""The id of the block that sip-rights writes. It is about the whole, in whichever amdSec it had to stand."""

_ARCHIVED = (re.compile("LZA"), re.compile(r"(?i).*(?:master|original|archiv|preserv).*"))
_DERIVED = re.compile(r"(?i).*(?:thumb|min|preview|teaser|text|ocr|alto|download|pdf|cover|licen[cs]e|metadata).*")
ARCHIVE_RECORD = "{http://slub-dresden.de/slubarchiv}record"


def is_superseded(section: Element) -> bool:
    return section.get("STATUS", "").strip().lower() == "superseded"


def records_in_place(mets: Element) -> list[Element]:
    """The rights records that speak for the package: in a rightsMD that is current, and is about the whole item."""
    scopes = Scopes(mets)
    found = ((block, list(records_in(block))) for block in mets.iterfind(f"{M}amdSec/{M}rightsMD"))
    return [each for block, records in found if records and scopes.of(block) is Relation.ITEM for each in records]


class Scopes:
    """What the ADMIDs of a METS say about its administrative blocks."""

    def __init__(self, mets: Element) -> None:
        self._mets = mets

    def of(self, block: Element) -> Relation:
        """The block's own id counts before that of its amdSec."""
        if is_superseded(block):
            return Relation.UNCERTAIN
        section = block.getparent()
        of_section = Relation.ITEM if section is None else self._of_section(section)
        if id_of(block) not in self._referred:
            return Relation.ITEM if block.get("ID", "").startswith(OUR_BLOCK) else of_section
        if section is not None and id_of(section) in self._of_the_item:
            return Relation.ITEM
        return self._of_id(id_of(block))

    def _of_section(self, section: Element) -> Relation:
        key = id_of(section)
        if key not in self._referred or section.find(f"{M}techMD//{ARCHIVE_RECORD}") is not None:
            return Relation.ITEM
        return self._of_id(key)

    def _of_id(self, key: str) -> Relation:
        if key in self._of_the_item or key in self._of_every_file:
            return Relation.ITEM
        return Relation.HOST if any(key in _blocks_of(each) for each in self._hosts) else Relation.PART

    @cached_property
    def _referred(self) -> set[str]:
        return ids_at(self._mets, "descendant::m:*/@ADMID")

    @cached_property
    def _structure(self) -> Structure:
        return Structure(self._mets, {id_of(each) for each in self._mets.iterfind(f"{M}dmdSec") if text_of(each)})

    @cached_property
    def _hosts(self) -> list[Element]:
        """Viewers hang an issue's block on its month or year too, so only the topmost div counts as another thing."""
        return [each for each in self._structure.hosts[-1:] if points_elsewhere(each) or is_whole(each)]

    @cached_property
    def _of_the_item(self) -> set[str]:
        item = self._structure.item
        divs = [*self._mets.iterfind(f"{M}structMap/{M}div"), *self._structure.hosts, *([] if item is None else [item])]
        return {key for each in divs if each not in self._hosts for key in _blocks_of(each)}

    @cached_property
    def _of_every_file(self) -> set[str]:
        """Of the files that are archived. A file has the blocks of its groups too."""
        common: set[str] | None = None
        for group in self._archived_groups():
            inherited = {key for each in (group, *group.iterancestors(f"{M}fileGrp")) for key in _blocks_of(each)}
            own: set[str] | None = None
            for file in group.iterfind(f"{M}file"):
                own = _blocks_of(file) if own is None else own & _blocks_of(file)
                if not own:
                    break
            blocks = inherited | (own or set())
            common = blocks if common is None else common & blocks
        return common or set()

    def _archived_groups(self) -> list[Element]:
        groups: list[Element] = values(self._mets, "m:fileSec//m:fileGrp[m:file or not(m:fileGrp)]")
        uses = {each: [it.get("USE", "") for it in (each, *each.iterancestors(f"{M}fileGrp"))] for each in groups}
        for pattern in _ARCHIVED:
            if found := [each for each in groups if any(map(pattern.fullmatch, uses[each]))]:
                return found
        return [each for each in groups if not any(map(_DERIVED.fullmatch, uses[each]))] or groups


def _blocks_of(element: Element) -> set[str]:
    return set(element.get("ADMID", "").split())
