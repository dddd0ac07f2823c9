"""What a METS says about its item: which of its sections describe the item, and which a part or the host."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sip_rights.language import Place
from sip_rights.metadata import mets_structure as structure
from sip_rights.metadata import mods, rights_md
from sip_rights.metadata.description import Description
from sip_rights.metadata.mets_structure import M
from sip_rights.record.serialise import records_in
from sip_rights.rules.facts import Fact, Form, Issued, Kind, Relation
from sip_rights.rules.years import is_open, year_of_issue
from sip_rights.safexml import Element, children, line_of, local_name, text_of


@dataclass(frozen=True)
class MetsItem:
    description: Description
    title: str
    mods: Element | None
    """The item's own MODS."""


def describe(mets: Element, file: str) -> MetsItem:
    sections = _sections_with_mods(mets)
    div, own_keys = _find_item(mets, sections)
    described = {key: [mods.describe(each, file) for each in found] for key, found in sections.items()}

    # Of several MODS in the item's section the first is the item's; the others can only add protection.
    own = Description.joined(described[key][0] for key in own_keys)
    parts = []
    for key, found in described.items():
        parts += [each.about(Relation.PART) for each in (found[1:] if key in own_keys else found)]

    if div is not None:
        own = replace(own, facts=_with_form_of_div(own.facts, div, file))
        if any(isinstance(fact, Form) and fact.kind is Kind.MULTIVOLUME for fact in own.facts):
            own = replace(own, facts=own.facts + _last_volume(div, described))

    description = Description.joined([own, *parts, *_administrative(mets, div, file)])
    own_mods = sections[own_keys[0]][0] if own_keys else None
    return MetsItem(description, _title(description, own_mods, div), own_mods)


def _sections_with_mods(mets: Element) -> dict[str, list[Element]]:
    sections = {}
    for section in mets.iterfind(f"{M}dmdSec"):
        if found := list(section.iter(f"{{{mods.MODS}}}mods")) or list(section.iter("{*}mods")):
            sections[section.get("ID", "").strip()] = found
    return sections


def _find_item(mets: Element, sections: dict[str, list[Element]]) -> tuple[Element | None, list[str]]:
    """The item's div, and the keys of the sections that describe it."""
    divs = structure.logical_divs(mets)
    div = structure.outermost_described(divs, set(sections))
    if div is not None and (own := [key for key in structure.sections_of(div) if key in sections]):
        return div, own
    # Where the item's section holds no MODS, a chapter's must not take its place.
    of_divs = {key for each in divs for key in structure.sections_of(each)}
    unclaimed = [key for key in sections if key not in of_divs]
    return (div if div is not None else next(iter(divs), None)), unclaimed[:1]


def _title(description: Description, own_mods: Element | None, div: Element | None) -> str:
    if description.titles:
        return description.titles[0]
    if own_mods is not None and (host := mods.host_title(own_mods)):
        return host
    return "" if div is None else div.get("LABEL", "")


def _with_form_of_div(facts: tuple[Fact, ...], div: Element, file: str) -> tuple[Fact, ...]:
    """An issue's MODS often has the genre of its newspaper. The structure knows better."""
    kind = structure.kind_of_item(div)
    if kind is None:
        return facts
    if kind is Kind.ISSUE:
        facts = tuple(fact for fact in facts if not _calls_it_a_serial(fact))
    return (*facts, Form(place=Place(file, line_of(div), "div"), value=div.get("TYPE", ""), kind=kind))


def _calls_it_a_serial(fact: Fact) -> bool:
    return isinstance(fact, Form) and fact.kind is Kind.SERIAL and fact.relation is Relation.ITEM


def _last_volume(div: Element, described: dict[str, list[Description]]) -> tuple[Fact, ...]:
    """A multi-volume work gives only its first year. Where each of its volumes is dated, the last is known too."""
    dates = []
    for volume in div.iterfind(f"{M}div"):
        facts = [fact for key in structure.sections_of(volume) if key in described for fact in described[key][0].facts]
        issued = [it for it in facts if isinstance(it, Issued) and it.relation is Relation.ITEM]
        if not any(year_of_issue(it.date) for it in issued) or any(is_open(it.date) for it in issued):
            return ()
        dates += issued
    last = max(dates, key=lambda it: year_of_issue(it.date) or 0, default=None)
    return (replace(last, starts=False, ends=True),) if last else ()


def _administrative(mets: Element, div: Element | None, file: str) -> Iterator[Description]:
    """Statements in rightsMD, and records that stand anywhere but there."""
    scopes = None
    for block in (each for section in mets.iterfind(f"{M}amdSec") for each in children(section)):
        if local_name(block) != "rightsMD":
            yield Description(facts=tuple(mods.recorded(each, file) for each in records_in(block)))
        elif facts := tuple(rights_md.read(block, file)):
            scopes = scopes or structure.Scopes(mets, div)
            yield Description(facts=facts).about(Relation.PART if scopes.is_of_a_part(block) else Relation.ITEM)


def archive_record(mets: Element) -> tuple[Element | None, dict[str, str]]:
    """SLUB's own record of the delivery, and its values."""
    found = mets.find(f"{M}amdSec/*//{{http://slub-dresden.de/slubarchiv}}record")
    return found, {} if found is None else {local_name(each): text_of(each) for each in children(found)}
