"""What a METS says about its item: which of its sections describe the item, and which a part or the host."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from sip_rights.base.findings import Finding
from sip_rights.base.settings import Formats
from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.facts.description import Description
from sip_rights.facts.model import (
    ExistingRecord,
    Fact,
    Identity,
    PublicationDate,
    Relation,
    Statement,
    WorkForm,
    WorkKind,
)
from sip_rights.metadata import contents
from sip_rights.metadata.document import Document
from sip_rights.metadata.mets import div_dates, origin
from sip_rights.metadata.mets.scope import ARCHIVE_RECORD, Scopes, is_superseded, records_in_place
from sip_rights.metadata.mets.sections import Opener, Sections
from sip_rights.metadata.mets.structure import Structure, id_of, ids_at, kind_of_item, sections_of
from sip_rights.metadata.mods.description import host_title
from sip_rights.metadata.namespaces import M
from sip_rights.record.model import RightsRecord, Status
from sip_rights.wording.dates.years import is_open, year_of_issue

_Records: TypeAlias = dict[Element, list[Description]]
"""What each dmdSec holds."""


@dataclass(frozen=True)
class MetsItem:
    description: Description
    title: str
    mods: Element | None
    """The item's own MODS."""
    findings: tuple[Finding, ...]


def describe_item(mets: Element, document: Document, opener: Opener, settings: Formats) -> MetsItem:
    """The rights records that are in their place are left to the caller."""
    in_place = records_in_place(mets)
    for record in in_place:
        document.take_whole(record)
    reader = Sections(document, opener, settings)
    records = {section: reader.descriptive(section) for section in mets.iterfind(f"{M}dmdSec")}
    current = {
        id_of(each): each for each, found in records.items() if _says_anything(found[0]) and not is_superseded(each)
    }
    structure = Structure(mets, current)
    div, own_sections = structure.item, _own_sections(mets, structure, current, records)

    own = Description.joined(records[section][0] for section in own_sections)
    if div is not None:
        own = replace(own, facts=(*_with_form_of_div(own.facts, div, document), *div_dates.read(div, document.file)))
        if any(isinstance(fact, WorkForm) and fact.kind is WorkKind.MULTIVOLUME for fact in own.facts):
            own = replace(own, facts=own.facts + _last_volume(div, current, records))

    of_hosts = {key for host in structure.hosts for key in sections_of(host)}
    others = _others(records, own_sections, of_hosts)
    administrative = _administrative(mets, reader, has_record=bool(in_place))
    beside = Description(facts=tuple(origin.read(mets, div, of_hosts, document.file)))
    description = Description.joined([own, *others, beside, *administrative, *reader.embedded_files(mets)])
    own_mods = next((each for section in own_sections for each in contents.mods_in(section)), None)
    return MetsItem(description, _title(description, own_mods, div), own_mods, tuple(reader.findings))


def _says_anything(record: Description) -> bool:
    return bool(record.titles or record.numbers or any(not isinstance(each, Identity) for each in record.facts))


def _own_sections(mets: Element, structure: Structure, current: dict[str, Element], records: _Records) -> list[Element]:
    """Where the item has no section, a chapter's or the host's must not take its place."""
    div = structure.item
    if div is not None and div not in structure.hosts:
        if own := [current[key] for key in sections_of(div) if key in current]:
            return own
        if alike := _alike_pieces(structure.pieces_of(div), current, records):
            return alike
    of_divs = ids_at(mets, "m:structMap//m:div/@DMDID")
    of_the_top = ids_at(mets, "m:structMap/m:div[@TYPE='physSequence']/@DMDID")
    unclaimed = [section for key, section in current.items() if key not in of_divs - of_the_top]
    return sorted(unclaimed, key=lambda section: not records[section][0].titles)[:1]


def _alike_pieces(pieces: list[Element], current: dict[str, Element], records: _Records) -> list[Element]:
    """The first of a day's issues speaks for them all, if each has a section and all make the same statements."""
    sections = [next((current[key] for key in sections_of(each) if key in current), None) for each in pieces]
    found = [each for each in sections if each is not None]
    stated = {frozenset(it.value for it in records[each][0].facts if isinstance(it, Statement)) for each in found}
    return found[:1] if len(found) == len(pieces) and len(stated) == 1 else []


def _others(records: _Records, own_sections: list[Element], of_hosts: set[str]) -> Iterator[Description]:
    """Of several records in the item's section the first is the item's; the others can only add protection."""
    for section, found in records.items():
        if section in own_sections:
            yield from (each.about(Relation.PART) for each in found[1:])
        elif is_superseded(section):
            yield from (replace(each, numbers=()).about(Relation.UNCERTAIN) for each in found)
        else:
            yield from (each.about(Relation.HOST if id_of(section) in of_hosts else Relation.PART) for each in found)


def _title(description: Description, own_mods: Element | None, div: Element | None) -> str:
    if description.titles:
        return description.titles[0]
    if own_mods is not None and (host := host_title(own_mods)):
        return host
    return "" if div is None else div.get("LABEL", "")


def _with_form_of_div(facts: tuple[Fact, ...], div: Element, document: Document) -> tuple[Fact, ...]:
    """An issue's MODS often has the genre of its newspaper. The structure knows better."""
    kind = kind_of_item(div)
    if kind is None:
        return facts
    if kind is WorkKind.ISSUE:
        facts = tuple(fact for fact in facts if not _calls_it_a_serial(fact))
    return (*facts, WorkForm(place=document.place(div), value=div.get("TYPE", ""), kind=kind))


def _calls_it_a_serial(fact: Fact) -> bool:
    return isinstance(fact, WorkForm) and fact.kind is WorkKind.SERIAL and fact.relation is Relation.ITEM


def _last_volume(div: Element, current: dict[str, Element], records: _Records) -> tuple[Fact, ...]:
    """A multi-volume work gives only its first year. Where each of its volumes is dated, the last is known too."""
    dates = []
    for volume in div.iterfind(f"{M}div"):
        facts = [fact for key in sections_of(volume) if key in current for fact in records[current[key]][0].facts]
        issued = [it for it in facts if isinstance(it, PublicationDate) and it.relation is Relation.ITEM]
        if not any(year_of_issue(it.date) for it in issued) or any(is_open(it.date) for it in issued):
            return ()
        dates += issued
    last = max(dates, key=lambda it: year_of_issue(it.date) or 0, default=None)
    return (replace(last, starts=False, ends=True),) if last else ()


def _administrative(mets: Element, reader: Sections, *, has_record: bool) -> Iterator[Description]:
    scopes = Scopes(mets)
    for block in (each for section in mets.iterfind(f"{M}amdSec") for each in children(section)):
        described = reader.administrative(block)
        if not described.facts:
            continue
        relation = scopes.of(block)
        if relation is Relation.ITEM and local_name(block) == "sourceMD":
            relation = Relation.ORIGINAL
        if has_record and is_superseded(block):
            described = replace(described, facts=tuple(map(_only_its_restrictions, described.facts)))
        yield described.about(relation)


def _only_its_restrictions(fact: Fact) -> Fact:
    """The record in place has taken over from a superseded one, but cannot end a restriction by silence."""
    if not isinstance(fact, ExistingRecord):
        return fact
    return replace(fact, record=RightsRecord(Status.UNDEFINED, restrictions=fact.record.restrictions))


def archive_record(mets: Element) -> tuple[Element | None, dict[str, str]]:
    """SLUB's own record of the delivery, and its values."""
    found = mets.find(f"{M}amdSec/*//{ARCHIVE_RECORD}")
    return found, {} if found is None else {local_name(each): text_of(each) for each in children(found)}
