"""Describes the item of a METS, by sorting its sections into those about the item, a part or the host."""

from collections.abc import Iterator
from typing import TypeAlias

from msgspec import Struct
from msgspec.structs import replace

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
from sip_rights.metadata.mets.scope import ARCHIVE_RECORD, Scopes, is_superseded, own_rights_records
from sip_rights.metadata.mets.sections import Opener, Sections
from sip_rights.metadata.mets.structure import Structure, id_of, ids_at, kind_of_item, sections_of
from sip_rights.metadata.mods.description import host_title
from sip_rights.metadata.namespaces import M
from sip_rights.record.model import RightsRecord, Status
from sip_rights.wording.dates.years import is_open, year_of_issue

_Records: TypeAlias = dict[Element, list[Description]]
"""The records in each descriptive section (dmdSec)."""


class MetsItem(Struct, frozen=True):
    """All that a METS says about its item, and the findings that came up in reading it."""

    description: Description
    title: str
    mods: Element | None
    """The item's own MODS record, if it has one."""
    findings: tuple[Finding, ...]


def describe_item(mets: Element, document: Document, opener: Opener, settings: Formats) -> MetsItem:
    """Read all sections of a METS, and return their facts, each marked with its relation to the item.

    The package's own rights records (see `own_rights_records`) are left to the caller, and excluded from the sweep.
    """
    in_place = own_rights_records(mets)
    for record in in_place:
        document.mark_read_whole(record)
    reader = Sections(document, opener, settings)
    records = {section: reader.read_descriptive(section) for section in mets.iterfind(f"{M}dmdSec")}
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

    host_ids = {key for host in structure.hosts for key in sections_of(host)}
    others = _other_records(records, own_sections, host_ids)
    administrative = _administrative(mets, reader, has_record=bool(in_place))
    outside_mods = Description(facts=tuple(origin.read(mets, div, host_ids, document.file)))
    description = Description.joined([own, *others, outside_mods, *administrative, *reader.embedded_files(mets)])
    own_mods = next((each for section in own_sections for each in contents.mods_in(section)), None)
    return MetsItem(description, _title(description, own_mods, div), own_mods, tuple(reader.findings))


def _says_anything(record: Description) -> bool:
    """Tell whether a record has a title, a number, or any fact other than its identity."""
    return bool(record.titles or record.numbers or any(not isinstance(each, Identity) for each in record.facts))


def _own_sections(mets: Element, structure: Structure, current: dict[str, Element], records: _Records) -> list[Element]:
    """Return the descriptive sections that are about the item itself.

    These are the sections of the item's div, or else one that stands for all issues below it. Failing that, it is one
    section that no div claims except the top of the physical structure, preferably one with a title. A chapter's or the
    host's section must never take the item's place.

    `current` has the sections that say anything and are not superseded, by ID.
    """
    div = structure.item
    if div is not None and div not in structure.hosts:
        if own := [current[key] for key in sections_of(div) if key in current]:
            return own
        if shared := _shared_section(structure.volumes_or_issues(div), current, records):
            return shared
    div_ids = ids_at(mets, "m:structMap//m:div/@DMDID")
    physical_ids = ids_at(mets, "m:structMap/m:div[@TYPE='physSequence']/@DMDID")
    unclaimed = [section for key, section in current.items() if key not in div_ids - physical_ids]
    return sorted(unclaimed, key=lambda section: not records[section][0].titles)[:1]


def _shared_section(divs: list[Element], current: dict[str, Element], records: _Records) -> list[Element]:
    """Return the section of the first of several issues or volumes, if it can stand for all of them, and else [].

    One METS may describe all issues of a newspaper on one day. The first issue's section counts for the package only if
    each issue has a section, and all of them have the same rights statements.
    """
    sections = [next((current[key] for key in sections_of(div) if key in current), None) for div in divs]
    found = [each for each in sections if each is not None]
    stated = {frozenset(f.value for f in records[each][0].facts if isinstance(f, Statement)) for each in found}
    return found[:1] if len(found) == len(divs) and len(stated) == 1 else []


def _other_records(records: _Records, own_sections: list[Element], host_ids: set[str]) -> Iterator[Description]:
    """Yield all records that are not the item's own, each marked as a part's, the host's or uncertain.

    Of several records in the item's section only the first is the item's. The others can only add protection.
    """
    for section, found in records.items():
        if section in own_sections:
            yield from (each.about(Relation.PART) for each in found[1:])
        elif is_superseded(section):
            yield from (replace(each, numbers=()).about(Relation.UNCERTAIN) for each in found)
        else:
            yield from (each.about(Relation.HOST if id_of(section) in host_ids else Relation.PART) for each in found)


def _title(description: Description, own_mods: Element | None, div: Element | None) -> str:
    """Return the item's first title, or else its host's title, or else the label of its div."""
    if description.titles:
        return description.titles[0]
    if own_mods is not None and (host := host_title(own_mods)):
        return host
    return "" if div is None else div.get("LABEL", "")


def _with_form_of_div(facts: tuple[Fact, ...], div: Element, document: Document) -> tuple[Fact, ...]:
    """Return the facts with the kind of work added that the item's div shows.

    An issue's MODS often has the genre of its newspaper. If the div is an issue, the facts that call the item a serial
    are dropped.
    """
    kind = kind_of_item(div)
    if kind is None:
        return facts
    if kind is WorkKind.ISSUE:
        facts = tuple(fact for fact in facts if not _calls_it_a_serial(fact))
    return (*facts, WorkForm(place=document.place(div), value=div.get("TYPE", ""), kind=kind))


def _calls_it_a_serial(fact: Fact) -> bool:
    return isinstance(fact, WorkForm) and fact.kind is WorkKind.SERIAL and fact.relation is Relation.ITEM


def _last_volume(div: Element, current: dict[str, Element], records: _Records) -> tuple[Fact, ...]:
    """Return the date of a multi-volume work's latest volume as the work's end date, or nothing if it is not known.

    The work's own record gives only its first year. The last year is known if each volume has a date, and none of these
    is open-ended.
    """
    dates = []
    for volume in div.iterfind(f"{M}div"):
        facts = [fact for key in sections_of(volume) if key in current for fact in records[current[key]][0].facts]
        issued = [each for each in facts if isinstance(each, PublicationDate) and each.relation is Relation.ITEM]
        if not any(year_of_issue(each.date) for each in issued) or any(is_open(each.date) for each in issued):
            return ()
        dates += issued
    last = max(dates, key=lambda each: year_of_issue(each.date) or 0, default=None)
    return (replace(last, starts=False, ends=True),) if last else ()


def _administrative(mets: Element, reader: Sections, *, has_record: bool) -> Iterator[Description]:
    """Yield the facts of each block in the administrative sections (amdSec), marked with what the block is about.

    `has_record` says whether the package has a rights record of its own.
    """
    scopes = Scopes(mets)
    for block in (each for section in mets.iterfind(f"{M}amdSec") for each in children(section)):
        described = reader.read_administrative(block)
        if not described.facts:
            continue
        relation = scopes.relation_of(block)
        if relation is Relation.ITEM and local_name(block) == "sourceMD":
            relation = Relation.ORIGINAL
        if has_record and is_superseded(block):
            described = replace(described, facts=tuple(map(_only_restrictions, described.facts)))
        yield described.about(relation)


def _only_restrictions(fact: Fact) -> Fact:
    """Reduce a superseded rights record to its restrictions, and return any other fact unchanged.

    The package's present record replaces the superseded one, but cannot lift a restriction just by not mentioning it.
    """
    if not isinstance(fact, ExistingRecord):
        return fact
    return replace(fact, record=RightsRecord(Status.UNDEFINED, restrictions=fact.record.restrictions))


def archive_record(mets: Element) -> tuple[Element | None, dict[str, str]]:
    """Return the SLUBArchiv's own record of the delivery and its values by name, or None and no values."""
    found = mets.find(f"{M}amdSec/*//{ARCHIVE_RECORD}")
    return found, {} if found is None else {local_name(each): text_of(each) for each in children(found)}
