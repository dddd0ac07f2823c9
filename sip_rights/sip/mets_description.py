"""What a METS says about its item: which of its sections describe the item, and which a part or the host."""

from dataclasses import replace
from functools import cached_property

from sip_rights.catalogue import mods, rights_md
from sip_rights.catalogue.description import Description
from sip_rights.language import Place
from sip_rights.record.serialise import records_in
from sip_rights.rules.facts import Fact, Form, Issued, Kind, Relation
from sip_rights.rules.years import is_open, year_of_issue
from sip_rights.safexml import Element, children, line_of, local_name, text_of
from sip_rights.sip.mets_schema import M

_MODS = f"{{{mods.MODS}}}mods"


class MetsDescription:
    def __init__(self, mets: Element, file: str) -> None:
        self._mets, self._file = mets, file
        self._sections = {
            each.get("ID", "").strip(): found
            for each in mets.iterfind(f"{M}dmdSec")
            if (found := list(each.iter(_MODS)) or list(each.iter("{*}mods")))
        }
        logical = [it for it in mets.iterfind(f"{M}structMap") if it.get("TYPE", "").upper() == "LOGICAL"]
        divs = [div for each in logical for div in each.iter(f"{M}div")]
        described = [div for div in divs if self._ids(div) or (div.get("DMDID") and not _stands_for_host(div))]
        outermost = min(described, key=lambda div: len(list(div.iterancestors())), default=None)
        # Where the item's section holds no MODS, a chapter's must not take its place.
        of_divs = {key for div in divs for key in self._ids(div)}
        own = [] if outermost is None else self._ids(outermost)
        self._own_ids = own or [key for key in self._sections if key not in of_divs][:1]
        self._div = outermost if outermost is not None else next(iter(divs), None)
        self.mods = self._sections[self._own_ids[0]][0] if self._own_ids else None
        """The item's own MODS."""
        self.description = self._describe()

    @property
    def title(self) -> str:
        host = mods.host_title(self.mods) if self.mods is not None else ""
        label = self._div.get("LABEL", "") if self._div is not None else ""
        return next(filter(None, (*self.description.titles[:1], host, label)), "")

    def _ids(self, div: Element) -> list[str]:
        return [each for each in div.get("DMDID", "").split() if each in self._sections]

    def _describe(self) -> Description:
        """Of several MODS in the item's section the first is the item's; the others can only add protection."""
        by_section = {key: [mods.describe(each, self._file) for each in found] for key, found in self._sections.items()}
        own = Description.joined(by_section[key][0] for key in self._own_ids)
        parts = [each for key, found in by_section.items() for each in found[key in self._own_ids :]]
        facts = self._with_form_of_div(own.facts)
        if any(isinstance(fact, Form) and fact.kind is Kind.MULTIVOLUME for fact in facts):
            facts += self._last_volume(by_section)
        administrative = Description(facts=tuple(self._administrative()))
        return Description.joined(
            [replace(own, facts=facts), *(it.about(Relation.PART) for it in parts), administrative]
        )

    def _with_form_of_div(self, facts: tuple[Fact, ...]) -> tuple[Fact, ...]:
        """An issue's MODS often has the genre of its newspaper. The structure knows better."""
        if self._div is None:
            return facts
        word = self._div.get("TYPE", "")
        kind = mods.kind_named(word)
        above = {mods.kind_named(each.get("TYPE", "")) for each in self._div.iterancestors(f"{M}div")}
        if Kind.SERIAL in above and kind in (Kind.SINGLE, None):
            kind = Kind.ISSUE
        elif kind in (Kind.SINGLE, None) and self._div.find(f"{M}div/{M}mptr") is not None:
            kind = Kind.MULTIVOLUME
        if kind is Kind.ISSUE:
            facts = tuple(it for it in facts if not (_own_form(it, Kind.SERIAL)))
        form = (Form(place=Place(self._file, line_of(self._div), "div"), value=word, kind=kind),) if kind else ()
        return facts + form

    def _last_volume(self, by_section: dict[str, list[Description]]) -> tuple[Fact, ...]:
        """A multi-volume work gives only its first year. Where each of its volumes is dated, the last is known too."""
        dates = []
        for volume in self._div.iterfind(f"{M}div") if self._div is not None else ():
            facts = [fact for key in self._ids(volume) for fact in by_section[key][0].facts]
            issued = [it for it in facts if isinstance(it, Issued) and it.relation is Relation.ITEM]
            if not any(year_of_issue(it.date) for it in issued) or any(is_open(it.date) for it in issued):
                return ()
            dates += issued
        last = max(dates, key=lambda it: year_of_issue(it.date) or 0, default=None)
        return (replace(last, starts=False, ends=True),) if last else ()

    def _administrative(self) -> list[Fact]:
        """Statements in rightsMD, and records that stand anywhere but there."""
        facts: list[Fact] = []
        for block in (each for section in self._mets.iterfind(f"{M}amdSec") for each in children(section)):
            if local_name(block) != "rightsMD":
                facts += [mods.recorded(each, self._file) for each in records_in(block)]
            elif found := tuple(rights_md.read(block, self._file)):
                facts += Description(facts=found).about(self._relation_of(block)).facts
        return facts

    def _relation_of(self, block: Element) -> Relation:
        """Rights that only a chapter, a page or a file refers to are those of a part."""
        section = block.getparent()
        ids = (block.get("ID", ""), "" if section is None else section.get("ID", ""))
        referred, of_the_whole = self._references
        return Relation.PART if referred.intersection(ids) and of_the_whole.isdisjoint(ids) else Relation.ITEM

    @cached_property
    def _references(self) -> tuple[set[str], set[str]]:
        """The IDs that any ADMID names, and those named for the whole: by its div, a file group, or every file."""
        mets = self._mets
        whole = [] if self._div is None else [self._div, *self._div.iterancestors()]
        whole += [*mets.iterfind(f"{M}structMap/{M}div"), *mets.iterfind(f"{M}fileSec/{M}fileGrp")]
        by_files = [set(each.get("ADMID", "").split()) for each in mets.iter(f"{M}file")]
        referred = {key for each in mets.iterfind(".//*[@ADMID]") for key in each.get("ADMID", "").split()}
        of_the_whole = {key for each in whole for key in each.get("ADMID", "").split()}
        return referred, of_the_whole | (set.intersection(*by_files) if by_files else set())


def _stands_for_host(div: Element) -> bool:
    word = div.get("TYPE", "")
    return div.find(f"{M}mptr") is not None or word == "day" or mods.kind_named(word) in (Kind.SERIAL, Kind.MULTIVOLUME)


def _own_form(fact: Fact, kind: Kind) -> bool:
    return isinstance(fact, Form) and fact.kind is kind and fact.relation is Relation.ITEM


def archive_record(mets: Element) -> tuple[Element | None, dict[str, str]]:
    """SLUB's own record of the delivery, and its values."""
    found = mets.find(f"{M}amdSec/*//{{http://slub-dresden.de/slubarchiv}}record")
    return found, {} if found is None else {local_name(each): text_of(each) for each in children(found)}
