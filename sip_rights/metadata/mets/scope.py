"""Works out what each "block" of a METS is about, and so which rights record is the package's own.

A block is a child of an amdSec, such as a rightsMD.
"""

from functools import cached_property

from sip_rights.base.xml.parsing import Element, text_of
from sip_rights.facts.model import Relation
from sip_rights.metadata.mets.structure import Structure, id_of, ids_at, is_whole, points_elsewhere, values
from sip_rights.metadata.namespaces import M
from sip_rights.record.serialise import records_in
from sip_rights.wording.word_lists import WordList

OUR_BLOCK = "slubRightsRecord"
"""The ID of the rightsMD that sip-rights writes. It is about the whole packaged work, whichever amdSec it stands in."""

_ARCHIVED = (WordList("mets", "surely-archived"), WordList("mets", "archived"))
"""The USE of a group of archived files, the surest list first."""
_DERIVED = WordList("mets", "derived")
ARCHIVE_RECORD = "{http://slub-dresden.de/slubarchiv}record"
"""The element in which the SLUBArchiv (a long-term archive) describes a delivered package."""


def is_superseded(section: Element) -> bool:
    return section.get("STATUS", "").strip().lower() == "superseded"


def own_rights_records(mets: Element) -> list[Element]:
    """Return the package's own rights records: those in a METS rightsMD that is not superseded and is about the whole
    packaged work.
    """
    scopes = Scopes(mets)
    found = ((block, list(records_in(block))) for block in mets.iterfind(f"{M}amdSec/{M}rightsMD"))
    return [each for block, held in found if held and scopes.relation_of(block) is Relation.ITEM for each in held]


class Scopes:
    """Tells what each child of a METS's amdSecs, such as a rightsMD, is about, from the ADMIDs that refer to it."""

    def __init__(self, mets: Element) -> None:
        self._mets = mets

    def relation_of(self, block: Element) -> Relation:
        """Return what a block of METS administrative metadata, such as a rightsMD, is about.

        The result is ITEM for the packaged work, PART for a part of the work, HOST for the larger work that contains
        it, and UNCERTAIN for a superseded block.

        The divs and files that refer to the block (by ADMID) decide, except that a reference from the work's div to the
        block's amdSec always gives ITEM. A block that nothing refers to is about the same thing as its amdSec. But if
        sip-rights wrote that block, the result is ITEM.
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
        """Return what a METS amdSec is about: the packaged work, a part, or the larger work that contains it.

        The amdSec is about the packaged work if no ADMID refers to the amdSec, or if it holds the SLUB archive's
        description of the package. Otherwise the divs and files that refer to the amdSec decide.
        """
        key = id_of(section)
        if key not in self._referenced_ids or section.find(f"{M}techMD//{ARCHIVE_RECORD}") is not None:
            return Relation.ITEM
        return self._id_relation(key)

    def _id_relation(self, key: str) -> Relation:
        """Return what the METS administrative metadata with the ID `key` is about, judging by what refers to the ID.

        ITEM: the packaged work's div refers to the ID, or every archived file does.

        HOST: failing that, the div of the larger work (such as a newspaper) refers to the ID.

        PART: any other case.
        """
        if key in self._item_ids or key in self._common_file_ids:
            return Relation.ITEM
        return Relation.HOST if any(key in _admids(each) for each in self._hosts) else Relation.PART

    @cached_property
    def _referenced_ids(self) -> set[str]:
        """The IDs that any ADMID attribute in the METS refers to."""
        return ids_at(self._mets, "descendant::m:*/@ADMID")

    @cached_property
    def _structure(self) -> Structure:
        return Structure(self._mets, {id_of(each) for each in self._mets.iterfind(f"{M}dmdSec") if text_of(each)})

    @cached_property
    def _hosts(self) -> list[Element]:
        """The METS div of the larger work that contains the packaged work, as a list of one div or none.

        Only the topmost div above the packaged work's div is considered. That div must be a serial or a multi-volume
        work, or point to another METS file. The divs in between, such as a newspaper's year and month, do not count,
        because viewers attach an issue's own metadata to them too.
        """
        return [each for each in self._structure.hosts[-1:] if points_elsewhere(each) or is_whole(each)]

    @cached_property
    def _item_ids(self) -> set[str]:
        """The IDs of the administrative metadata that METS divs attach to the packaged work as a whole.

        The IDs come from the ADMID of the work's div, of the divs above that div, and of the top div of each structMap.
        The div of a larger work, such as the newspaper of an issue, is left out.
        """
        item = self._structure.item
        divs = [*self._mets.iterfind(f"{M}structMap/{M}div"), *self._structure.hosts, *([] if item is None else [item])]
        return {key for each in divs if each not in self._hosts for key in _admids(each)}

    @cached_property
    def _common_file_ids(self) -> set[str]:
        """The IDs of the administrative metadata that all archived files in the METS have in common.

        A file has the IDs in its own ADMID attribute, and the IDs in the ADMIDs of the file groups around it.
        """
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
        """Return the METS file groups that hold the files to be preserved, as opposed to derived ones such as
        thumbnails.

        These are the groups whose USE says so, or else all that do not hold derived files, or else all groups.
        """
        groups: list[Element] = values(self._mets, "m:fileSec//m:fileGrp[m:file or not(m:fileGrp)]")
        uses = {each: [g.get("USE", "") for g in (each, *each.iterancestors(f"{M}fileGrp"))] for each in groups}
        for names in _ARCHIVED:
            if found := [each for each in groups if any(map(names.matches, uses[each]))]:
                return found
        return [each for each in groups if not any(map(_DERIVED.matches, uses[each]))] or groups


def _admids(element: Element) -> set[str]:
    """Return the IDs in a METS element's ADMID attribute, which refer to administrative metadata."""
    return set(element.get("ADMID", "").split())
