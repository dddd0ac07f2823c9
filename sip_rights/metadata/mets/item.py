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
    """Tell whether parsed metadata has a title, a catalogue number, or a fact that does more than identify the work."""
    return bool(record.titles or record.numbers or any(not isinstance(each, Identity) for each in record.facts))


def _own_sections(mets: Element, structure: Structure, current: dict[str, Element], records: _Records) -> list[Element]:
    """Return the descriptive sections (dmdSec) of a METS that are about the packaged work itself.

    These are the sections of the work's div, or else one that stands for all issues below it. Failing that, it is one
    section that no div refers to except the top of the physical structure, preferably one with a title. The section of
    a chapter, or of the larger work that contains this one, must never be taken instead.

    `current` has the sections that are neither empty nor superseded, by ID.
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
    """Return a list with the dmdSec of the first of several issues or volumes, if it can stand for them all, and else
    [].

    One METS may describe all issues of a newspaper on one day. The first issue's section counts for the package only if
    each issue has a section, and all of them have the same rights statements.
    """
    sections = [next((current[key] for key in sections_of(div) if key in current), None) for div in divs]
    found = [each for each in sections if each is not None]
    stated = {frozenset(f.value for f in records[each][0].facts if isinstance(f, Statement)) for each in found}
    return found[:1] if len(found) == len(divs) and len(stated) == 1 else []


def _other_records(records: _Records, own_sections: list[Element], host_ids: set[str]) -> Iterator[Description]:
    """Yield the parsed metadata records of a METS other than the packaged work's own, each marked with what it is
    about.

    A record is about the larger work that contains this one if its section is in `host_ids`, and otherwise about a
    part. A superseded one is marked as uncertain, and loses its catalogue numbers. Of several records in the work's own
    section only the first is the work's. The others count as parts, so they can only add protection.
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
    """Return a tuple with one fact that gives the date of a multi-volume work's latest volume as the work's end date.

    The work's own metadata gives only its first year. The tuple is empty unless each volume below the METS div has a
    date, and none of these is open-ended.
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
    """Yield the facts in each child of a METS's amdSecs, such as a rightsMD, marked with what they are about: the
    packaged work, its print original, a part, or the larger work that contains it.

    Superseded facts are marked as uncertain. `has_record` says that the package has a rights record of its own. Of a
    superseded rights record only the restrictions are then kept.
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
    """Reduce a fact that holds a superseded rights record to the record's legal restrictions, and return any other fact
    unchanged.

    The package's present rights record replaces the superseded one, but cannot remove a restriction just by not
    mentioning it.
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
