"""What a MODS record says of the kind of work, of when it appeared and of who made it."""

import re
from collections.abc import Iterator

from sip_rights.metadata.places import place_of
from sip_rights.rules.facts import (
    Contributor,
    Fact,
    Form,
    Holder,
    Issued,
    Kind,
)
from sip_rights.safexml import Element, text_of
from sip_rights.words import plain_words

_DATES_IN_NAME = re.compile(r"[,(*<\[ ]\s*([\d?X]{3,4}\s*[-–]\s*(?:[\d?X]{3,4})?|[-–]\d{3,4})(?!\w)")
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


def read(mods: Element, file: str) -> list[Fact]:
    return [*_forms(mods, file), *_dates(mods, file), *_names(mods, file)]


def kind_named(word: str) -> Kind | None:
    word = plain_words(word).replace(" ", "")
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, word)), None)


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
