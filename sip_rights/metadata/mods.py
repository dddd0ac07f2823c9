"""What a MODS record says. Only child paths are used: a relatedItem has titles, numbers and rights of its own."""

from collections.abc import Iterator
from dataclasses import replace

from sip_rights.metadata import mods_origin, numbers
from sip_rights.metadata.description import Description
from sip_rights.metadata.mods_origin import kind_named as kind_named
from sip_rights.metadata.places import place_of as place_of
from sip_rights.metadata.titles import is_telling
from sip_rights.record import serialise, validation
from sip_rights.rules.facts import (
    AccessStatus,
    Fact,
    OutOfPrint,
    Recorded,
    Relation,
    Statement,
)
from sip_rights.rules.statements import is_out_of_print_note
from sip_rights.safexml import Element, text_of
from sip_rights.words import plain_words

MODS = "http://www.loc.gov/mods/v3"
XLINK_HREF = "{http://www.w3.org/1999/xlink}href"

_RELATIONS = {"original": Relation.ORIGINAL, "host": Relation.HOST, "constituent": Relation.PART}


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
    facts = [*mods_origin.read(mods, file), *_conditions(mods, file)]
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
