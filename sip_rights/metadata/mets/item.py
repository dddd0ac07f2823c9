"""Collects what a METS says about the packaged work (the "item").

Each section is about the work itself, a part of it, or the larger work that contains it (the "host").
"""

from collections.abc import Iterator
from typing import TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.settings import Formats
from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.facts.description import Description
from sip_rights.facts.model import ExistingRecord, Identity, Relation, WorkForm, WorkKind
from sip_rights.facts.raw import Fact, Provider, PublicationDate, Statement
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
"""The parsed metadata records in each descriptive section (dmdSec)."""


class MetsItem(Struct, frozen=True):
    """All that a METS says about the packaged work, and the findings for the report that came up in reading it."""

    description: Description
    title: str
    mods: Element | None
    """The MODS record of the packaged work itself, if it has one."""
    findings: tuple[Finding, ...]


def describe_item(mets: Element, document: Document, opener: Opener, settings: Formats) -> MetsItem:
    """Read all sections of a METS, and return the packaged work's title, parsed metadata and MODS record, with any
    findings for the report.

    Each fact is marked with what it is about, such as the work itself, a part or the larger work that contains it. The
    package's own rights records (see `own_rights_records`) are left to the caller, and marked as read so that the later
    search of unread text skips them.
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
    """Tell whether parsed metadata has a title, a catalogue number, or a fact that does more than identify the work or
    name its publisher.
    """
    says_more = any(not isinstance(each, Identity | Provider) for each in record.facts)
    return bool(record.titles or record.numbers or says_more)


def _own_sections(mets: Element, structure: Structure, current: dict[str, Element], records: _Records) -> list[Element]:
    """Return the descriptive sections (dmdSec) of a METS that are about the packaged work itself.

    The first choice is the sections that the work's div refers to. The second is the first issue's section, if it can
    represent all issues below that div. The last is a single section, preferably with a title, that belongs to no div
    or to the top div of the physical structure.

    The section of a chapter, or of the larger work that contains the packaged work, must never be taken instead.

    `current` holds the sections that are neither empty nor superseded, by ID.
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
    """Choose one descriptive section (dmdSec) to represent a package of several issues or volumes.

    One METS may describe all issues of a newspaper on one day. If every issue has a section, and all have the same
    rights statements, the result is a list with the first issue's section. Otherwise the list is empty.
    """
    sections = [next((current[key] for key in sections_of(div) if key in current), None) for div in divs]
    found = [each for each in sections if each is not None]
    stated = {frozenset(f.value for f in records[each][0].facts if isinstance(f, Statement)) for each in found}
    return found[:1] if len(found) == len(divs) and len(stated) == 1 else []


def _other_records(records: _Records, own_sections: list[Element], host_ids: set[str]) -> Iterator[Description]:
    """Yield the parsed metadata records in a METS that describe something other than the packaged work itself.

    Each record is labelled with its relation to that work. A record whose section is in `host_ids` describes the larger
    work, such as a newspaper. A superseded record is labelled as uncertain, and loses its catalogue numbers. Any other
    record describes a part.

    In the work's own section, every record after the first counts as a part, and so can only add protection.
    """
    for section, found in records.items():
        if section in own_sections:
            yield from (each.about(Relation.PART) for each in found[1:])
        elif is_superseded(section):
            yield from (replace(each, numbers=()).about(Relation.UNCERTAIN) for each in found)
        else:
            yield from (each.about(Relation.HOST if id_of(section) in host_ids else Relation.PART) for each in found)


def _title(description: Description, own_mods: Element | None, div: Element | None) -> str:
    """Return the first title of the packaged work, or else that of the larger work that contains it (such as a
    newspaper), or else the label of its METS div, or "".
    """
    if description.titles:
        return description.titles[0]
    if own_mods is not None and (host := host_title(own_mods)):
        return host
    return "" if div is None else div.get("LABEL", "")


def _with_form_of_div(facts: tuple[Fact, ...], div: Element, document: Document) -> tuple[Fact, ...]:
    """Return the given facts plus one for the kind of work (such as an issue) that the packaged work's METS div shows,
    if it shows any.

    An issue's MODS often has the genre of its newspaper. So if the div is an issue, the facts that call the work a
    serial are dropped.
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
    """Derive the end date of a multi-volume work from its latest volume, and return it as a tuple of one fact.

    This is needed because the work's own metadata gives only its first year. The tuple is empty if any volume below
    `div` is undated, or has an open date such as `1834-`.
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
    """Yield the parsed metadata of each administrative block of a METS, such as a rightsMD.

    Each fact is labelled with what it is about: the packaged work, its print original, a part, or the larger work that
    contains it. The facts of a superseded block are labelled as uncertain.

    If the package has a current rights record (`has_record`), only the restrictions of a superseded rights record are
    kept.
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
    """Strip a superseded rights record down to its legal restrictions.

    `fact` holds the record. Any other kind of fact is returned unchanged. The restrictions are kept because the
    package's current rights record cannot remove a restriction just by not mentioning it.
    """
    if not isinstance(fact, ExistingRecord):
        return fact
    return replace(fact, record=RightsRecord(Status.UNDEFINED, restrictions=fact.record.restrictions))


def archive_record(mets: Element) -> tuple[Element | None, dict[str, str]]:
    """Return the element of a METS in which the SLUBArchiv (a long-term archive) describes the delivered package, and
    the texts of its children by name.

    Without such an element the result is `(None, {})`.
    """
    found = mets.find(f"{M}amdSec/*//{ARCHIVE_RECORD}")
    return found, {} if found is None else {local_name(each): text_of(each) for each in children(found)}
