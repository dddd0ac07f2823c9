"""Reads the persons and corporate bodies that a MODS record names."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.words import plain_words
from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.facts import numbers
from sip_rights.facts.model import ET_AL, GND, Holder, Naming, PersonNumber
from sip_rights.facts.raw import Contributor, Fact
from sip_rights.metadata.mods.record import ModsRecord
from sip_rights.metadata.name_fields import each_named, name_and_dates, years_in
from sip_rights.wording.responsibility import mentions
from sip_rights.wording.word_lists import WordList

_HOLDER = WordList("fields", "role-of-a-holder")
_SEVERAL_WORDS = re.compile(r"\D+ [^\W\da-z]")


def name(element: Element, record: ModsRecord) -> Iterator[Fact]:
    """Yield a contributor for each person or body in a `name`, and also a rights holder if the name has that role.

    A name without life dates may have an addition such as `Pfarrer, 1891-1969`. The person is then yielded a second
    time with those years, which can keep the work protected but never make it public domain.

    An `etal` element gives the contributor "et al.".
    """
    place, parts = record.place(element), element.findall("{*}namePart")
    spellings = _spellings(element, parts)
    written = spellings[0] if spellings else ""
    date_parts = [text_of(each) for each in parts if each.get("type") == "date"]
    stated, with_years = " ".join(date_parts), next(filter(years_in, spellings), "")
    role_elements = element.findall("{*}role/{*}roleTerm")
    roles = tuple(filter(None, (text_of(each) or each.get("valueURI", "") for each in role_elements)))
    links = tuple(dict.fromkeys(_links(element)))
    number, kind = next((value for series, value in links if series == GND), ""), element.get("type")
    if any(map(_HOLDER.matches, roles)):
        personal = {"personal": True, "corporate": False}.get(kind or "")
        well_formed = personal is not None and bool(written) and _is_well_formed(element, role_elements)
        yield Holder(place=place, value=written, name=written, personal=personal, gnd=number, well_formed=well_formed)
    quoted = " ".join(filter(None, (written, stated or years_in(with_years), f"({', '.join(roles)})" if roles else "")))
    person = Contributor(
        place=place,
        value=quoted or element.get("valueURI", "") or (links[0][1] if links else ""),
        name=written,
        roles=roles,
        dates=stated or name_and_dates(with_years)[1],
        gnd=number,
        corporate=kind in ("corporate", "conference"),
        catalogue_numbers=tuple(each for each in links if each != (GND, number)),
    )
    several = max((each_named(person, text) for text in spellings), key=len, default=[])
    if person.value and (not several or stated or links):
        yield person
    yield from several
    if len({each for each in date_parts if years_in(f" {each}")}) > 1:  # Two lives are those of two people.
        yield from (replace(person, dates=each, gnd="", catalogue_numbers=()) for each in date_parts)
    if not person.corporate and not several and (not person.dates or years_in(with_years) not in person.dates):
        added = " ".join(map(text_of, element.iterchildren("{*}namePart", "{*}displayForm", "{*}description")))
        yield from mentions.from_name_addition(with_years or added or written, written, roles, place)
    if element.find("{*}etal") is not None:
        yield Contributor(place=place, value=ET_AL, name=ET_AL)


def _spellings(element: Element, parts: list[Element]) -> list[str]:
    """Return the ways in which a `name` spells its person, the best first.

    Where the element has several whole names, one spelling lists them all with semicolons between.
    """
    words = sorted((each for each in parts if each.get("type") in (None, "family", "given")), key=_family_first)
    joined = ", ".join(filter(None, map(text_of, words)))
    displayed = list(filter(None, map(text_of, element.iterchildren("{*}displayForm"))))
    bare = " ".join(" ".join(filter(None, (element.text, *(each.tail for each in element)))).split())
    spellings = list(filter(None, (joined, *displayed, bare if any(map(str.isalpha, bare)) else "")))
    if not spellings:  # Any text that is left, such as a part of an unknown type, still shows that there is somebody.
        rest = (it for it in children(element) if local_name(it) not in ("role", "nameIdentifier"))
        return list(filter(None, [", ".join(filter(None, (text_of(it) for it in rest if it.get("type") != "date")))]))
    untyped = dict.fromkeys(text_of(each) for each in words if each.get("type") is None)
    whole_names = [each for each in untyped if _SEVERAL_WORDS.match(each)]
    known = set(plain_words(spellings[0]).split()) if spellings[1:] else set()
    further = (each for each in (*displayed[1:], bare) if each and each != spellings[0])
    strangers = [each for each in further if known.isdisjoint(plain_words(each).split())]
    listed = [*(whole_names if whole_names[1:] else spellings[:1]), *strangers]
    return [*spellings, "; ".join(listed)] if listed[1:] else spellings


def subject(element: Element, record: ModsRecord) -> Iterator[Contributor]:
    return (replace(each, roles=(), naming=Naming.NAMESAKE) for each in dated(element, record))


def dated(element: Element, record: ModsRecord) -> Iterator[Contributor]:
    """Yield the persons with life dates in a `name`, without their authority numbers."""
    for each in name(element, record):
        if isinstance(each, Contributor) and each.dates:
            yield replace(each, gnd="", catalogue_numbers=())


def _links(name: Element) -> Iterator[PersonNumber]:
    """Yield the numbering system (such as GND) and the number of each authority record that a MODS `name` links to."""
    uri = name.get("valueURI", "").strip()
    if name.get("authority", "").lower() == "gnd" and re.fullmatch(numbers.GND_PATTERN, uri):
        yield GND, uri
    name_ids = name.findall("{*}nameIdentifier")
    for address in (*name.attrib.values(), *map(text_of, name_ids)):
        if gnd := numbers.gnd_number_in(str(address), "mods"):
            yield GND, gnd
    for each in name_ids:
        kind, number = each.get("type", "").lower(), text_of(each).upper()
        series = GND if kind in ("gnd", "pnd") else numbers.series_named(kind)
        if series and re.fullmatch(numbers.GND_PATTERN, number):
            yield series, number


def _family_first(part: Element) -> bool:
    """Return a sort key that puts the family name before the other parts of a name."""
    return part.get("type") != "family"


def _is_well_formed(name: Element, roles: list[Element]) -> bool:
    """Tell whether the MODS `name` of a rights holder has the form that the archive asks for.

    It must have the role `cph` as a MARC relator code, and must name its authority file if it has a `valueURI`.
    """
    codes = ((text_of(role), role.get("type"), role.get("authority")) for role in roles)
    return ("cph", "code", "marcrelator") in codes and (bool(name.get("authority")) or not name.get("valueURI"))
