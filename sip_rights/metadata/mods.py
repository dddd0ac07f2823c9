"""What a MODS record says. Only child paths are used: a relatedItem has titles, numbers and rights of its own."""

import re
from collections.abc import Iterator
from dataclasses import replace

from sip_rights.language import Place
from sip_rights.metadata import numbers
from sip_rights.metadata.description import Description
from sip_rights.metadata.titles import is_telling
from sip_rights.record import serialise, validation
from sip_rights.rules.facts import (
    AccessStatus,
    Contributor,
    Fact,
    Form,
    Holder,
    Issued,
    Kind,
    OutOfPrint,
    Recorded,
    Relation,
    Statement,
)
from sip_rights.rules.statements import is_out_of_print_note
from sip_rights.safexml import Element, line_of, local_name, text_of
from sip_rights.words import plain_words

MODS = "http://www.loc.gov/mods/v3"
XLINK_HREF = "{http://www.w3.org/1999/xlink}href"

_DATES_IN_NAME = re.compile(r"[,(*<\[ ]\s*([\d?X]{3,4}\s*[-–]\s*(?:[\d?X]{3,4})?|[-–]\d{3,4})(?!\w)")
_RELATIONS = {"original": Relation.ORIGINAL, "host": Relation.HOST, "constituent": Relation.PART}
# Words of typeOfResource, genre, issuance and of a METS div's TYPE, without blanks. The first that fits counts.
_KINDS = {
    Kind.UNPUBLISHED: r".*(?:manuscript|manuskript|handschrift|autogra[fp]).*|letter|brief|file|akte|act|record|dossier"
    r"|charter|urkunde|nachlass|archivalie|fragment|typoskript|threedimensionalobject|physicalobject|mixedmaterial",
    Kind.RECORDING: r"soundrecording.*|movingimage|.*film|video.*|audio.*|sound|tonaufnahme|tontrager|schallplatte",
    Kind.MULTIVOLUME: r"multivolume.*|multipart.*|mehrbandigeswerk",
    Kind.SERIAL: r"periodical|newspaper|journal|serial|series|continuing|integratingresource|zeitung|zeitschrift"
    r"|year|month|ephemera",
    Kind.ISSUE: r"issue|additional|periodicalvolume|periodicalissue|newspaperissue",
    Kind.SINGLE: r"monograph|volume|book|map|article|score",
}


def kind_named(word: str) -> Kind | None:
    word = plain_words(word).replace(" ", "")
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, word)), None)


def place_of(element: Element, file: str) -> Place:
    return Place(file, line_of(element), local_name(element))


def recorded(root: Element, file: str) -> Recorded:
    """A rights record that is only a source."""
    record = serialise.read(root)
    place = place_of(root, file)
    return Recorded(place=place, value=text_of(root), record=record, valid=validation.is_valid(root))


def describe(mods: Element, file: str) -> Description:
    """`mods` may also be a relatedItem, which has the same children."""
    titles = _titles(mods)
    related = [(each, _RELATIONS.get(each.get("type", ""))) for each in mods.iterfind("{*}relatedItem")]
    # A volume often has no title of its own, and its catalogue record that of the whole work.
    hosts = tuple(title for each, kind in related if kind is Relation.HOST for title in _titles(each))
    alike = titles if any(map(is_telling, titles)) else titles + hosts
    identifiers = (*mods.iterfind("{*}identifier"), *mods.iterfind("{*}recordInfo/{*}recordIdentifier"))
    found = [
        replace(number, titles=() if number.relation is Relation.HOST else alike)
        for each in identifiers
        if each.get("invalid") != "yes"
        if (number := numbers.parse(each.get("source") or each.get("type", ""), text_of(each), place_of(each, file)))
    ]
    facts = [*_forms(mods, file), *_dates(mods, file), *_names(mods, file), *_conditions(mods, file)]
    parts = [Description(titles, tuple(found), tuple(facts))]
    for element, relation in related:
        if relation:
            inner = describe(element, file).about(relation)
            extra = alike if relation is Relation.ORIGINAL else ()
            parts.append(replace(inner, numbers=tuple(replace(n, titles=n.titles + extra) for n in inner.numbers)))
    return Description.joined(parts)


def host_title(mods: Element) -> str:
    return next((title for each in mods.iterfind("{*}relatedItem[@type='host']") for title in _titles(each)), "")


def _titles(mods: Element) -> tuple[str, ...]:
    infos = sorted(mods.iterfind("{*}titleInfo"), key=lambda each: each.get("type") is not None)
    parts = (info.iterchildren("{*}nonSort", "{*}title", "{*}subTitle", "{*}partName") for info in infos)
    return tuple(filter(None, (" ".join(map(text_of, each)).strip() for each in parts)))


def _forms(mods: Element, file: str) -> Iterator[Form]:
    issuances = (each for origin in _origins(mods) for each in origin.iterfind("{*}issuance"))
    for element in (*mods.iterchildren("{*}typeOfResource", "{*}genre"), *issuances):
        kind = Kind.UNPUBLISHED if element.get("manuscript") == "yes" else kind_named(text_of(element))
        if kind:
            yield Form(place=place_of(element, file), value=text_of(element), kind=kind)
        if element.get("collection") == "yes":
            yield Form(place=place_of(element, file), value='collection="yes"', kind=Kind.MULTIVOLUME)


def _origins(mods: Element) -> Iterator[Element]:
    """Those of the original, without the scan's."""
    for origin in mods.iterfind("{*}originInfo"):
        editions = " ".join(map(text_of, origin.iterfind("{*}edition"))).lower()
        if not origin.get("eventType", "").lower().startswith("digiti") and "electronic ed" not in editions:
            yield origin


def _dates(mods: Element, file: str) -> Iterator[Issued]:
    """A work that has only a date of creation has not appeared, as far as anybody can tell."""
    origins = list(_origins(mods))
    if any(text_of(each) for origin in origins for each in origin.iterfind("{*}dateIssued")):
        for origin in origins:
            for each in origin.iterchildren("{*}dateIssued", "{*}copyrightDate", "{*}dateCreated", "{*}displayDate"):
                date, point = text_of(each), each.get("point")
                place = place_of(each, file)
                yield Issued(place=place, value=date, date=date, starts=point == "start", ends=point == "end")


def _names(mods: Element, file: str) -> Iterator[Fact]:
    for element in mods.iterfind("{*}name"):
        place, parts = place_of(element, file), element.findall("{*}namePart")
        display = text_of(element.find("{*}displayForm"))
        words = sorted((each for each in parts if each.get("type") in (None, "family", "given")), key=_family_first)
        name = ", ".join(filter(None, map(text_of, words))) or display
        dates = " ".join(text_of(each) for each in parts if each.get("type") == "date")
        dates = dates or next((found[1] for it in (name, display) if (found := _DATES_IN_NAME.search(it))), "")
        terms = element.findall("{*}role/{*}roleTerm")
        roles = tuple(filter(None, (text_of(each) or each.get("valueURI", "") for each in terms)))
        gnd = re.search(r"gnd/([\dX-]+)", element.get("valueURI", ""))
        number, kind = gnd[1] if gnd else "", element.get("type")
        if any(role.lower() in ("cph", "copyright holder") for role in roles):
            personal = {"personal": True, "corporate": False}.get(kind or "")
            well_formed = personal is not None and bool(name) and _holder_form(element, terms)
            yield Holder(place=place, value=name, name=name, personal=personal, gnd=number, well_formed=well_formed)
        value = " ".join(filter(None, (name, dates, f"({', '.join(roles)})" if roles else ""))) or element.get(
            "valueURI", ""
        )
        corporate = kind in ("corporate", "conference")
        if value:
            yield Contributor(
                place=place, value=value, name=name, roles=roles, dates=dates, gnd=number, corporate=corporate
            )
        if element.find("{*}etal") is not None:
            yield Contributor(place=place, value="et al.", name="et al.")


def _family_first(part: Element) -> bool:
    return part.get("type") != "family"


def _holder_form(name: Element, terms: list[Element]) -> bool:
    coded = any((text_of(it), it.get("type"), it.get("authority")) == ("cph", "code", "marcrelator") for it in terms)
    return coded and (bool(name.get("authority")) or not name.get("valueURI"))


def _conditions(mods: Element, file: str) -> Iterator[Fact]:
    for element in mods.iterfind("{*}accessCondition"):
        place, text = place_of(element, file), text_of(element)
        uri = (element.get(XLINK_HREF) or element.get("href") or element.get("valueURI") or "").strip()
        kind = plain_words(element.get("type", "")).replace(" ", "")
        value = " ".join(filter(None, (text, uri)))
        if records := list(serialise.records_in(element)):
            yield from (recorded(each, file) for each in records)
        elif kind == "outofprintwork":
            yield OutOfPrint(place=place, value=value or element.get("type", ""), note=text)
            if uri:
                yield Statement(place=place, value=uri, uri=uri)
        elif kind == "restrictiononaccess" and value:
            yield AccessStatus(place=place, value=value, uri=uri, texts=(text,) if text else ())
        elif value:
            yield Statement(place=place, value=value, uri=uri, text=text)
    for element in mods.iterfind("{*}note"):
        if is_out_of_print_note(text_of(element)[:80]):
            yield OutOfPrint(place=place_of(element, file), value=text_of(element), note=text_of(element))
    for extension in mods.iterfind("{*}extension"):
        yield from (recorded(each, file) for each in serialise.records_in(extension))
