"""Reads a MODS record: its titles, catalogue numbers and rights, and the facts from `origin`.

Elements are found only by their path from the record, since a relatedItem has titles, numbers and rights of its own.
"""

from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.words import plain_words
from sip_rights.base.xml.parsing import Element, text_of
from sip_rights.facts import numbers
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.raw import AccessStatus, Fact, OutOfPrint, Statement
from sip_rights.metadata.blocks.readers import blocks_in
from sip_rights.metadata.document import Document
from sip_rights.metadata.mods import origin
from sip_rights.metadata.namespaces import XLINK_HREF
from sip_rights.wording.dates.embargoes import embargo
from sip_rights.wording.rights.harmless import mentions_only_side_matter
from sip_rights.wording.rights.paywalls import behind_a_paywall
from sip_rights.wording.rights.reservations import is_out_of_print_note
from sip_rights.wording.titles import identifies_a_work

MODS = "http://www.loc.gov/mods/v3"

# The types of accessCondition, in lower case and without blanks.
_USE = ("useandreproduction", "localtermsofuse", "license")
_ACCESS = ("restrictiononaccess", "restrictionsonaccess", "accessstatus", "access")
_EMBARGO = ("embargo", "embargodate", "embargoend", "sperrfrist")
_RELATIONS = {"original": Relation.ORIGINAL, "host": Relation.HOST, "constituent": Relation.PART}


def describe(mods: Element, document: Document) -> Description:
    """Return the titles, catalogue numbers and facts of a MODS record.

    Three kinds of relatedItem are read too: the print original, the larger work (`host`), and parts of the work. Their
    numbers and facts are marked with that relation. `mods` may itself be a relatedItem, which has the same children as
    a record.
    """
    titles = _titles(mods)
    related = [(each, _RELATIONS.get(each.get("type", ""))) for each in mods.iterfind("{*}relatedItem")]
    # A volume often has no title of its own. Its catalogue record then has the title of the whole work.
    hosts = tuple(title for each, kind in related if kind is Relation.HOST for title in _titles(each))
    expected_titles = titles if any(map(identifies_a_work, titles)) else titles + hosts
    found = [
        replace(number, titles=() if number.relation is Relation.HOST else expected_titles)
        for each in origin.identifiers(mods)
        if each.get("invalid") != "yes"
        if (number := numbers.parse(each.get("source") or each.get("type", ""), text_of(each), document.place(each)))
    ]
    facts = [*origin.read(mods, document.file), *_rights(mods, document)]
    parts = [Description(titles, tuple(found), tuple(facts))]
    for element, relation in related:
        if relation:
            inner = describe(element, document).about(relation)
            extra = expected_titles if relation is Relation.ORIGINAL else ()
            parts.append(replace(inner, numbers=tuple(replace(n, titles=n.titles + extra) for n in inner.numbers)))
    return Description.joined(parts)


def host_title(mods: Element) -> str:
    """Return the first title of the larger work that a MODS record names as its `host`, such as the newspaper of an
    issue, or "" if there is none.
    """
    return next((title for each in mods.iterfind("{*}relatedItem[@type='host']") for title in _titles(each)), "")


def _titles(mods: Element) -> tuple[str, ...]:
    """Return the titles of a MODS record, with the main titles first.

    Each titleInfo gives one title, joined from its nonSort, title, subTitle and partName. A main title is a titleInfo
    without a `type` such as "alternative".
    """
    infos = sorted(mods.iterfind("{*}titleInfo"), key=lambda each: each.get("type") is not None)
    parts = (info.iterchildren("{*}nonSort", "{*}title", "{*}subTitle", "{*}partName") for info in infos)
    return tuple(filter(None, (" ".join(map(text_of, each)).strip() for each in parts)))


def _rights(mods: Element, document: Document) -> Iterator[Fact]:
    """Yield what a MODS record says about rights and access: in its accessConditions, in out-of-print notes, in notes
    on links that mention a paywall, and in its extensions.
    """
    for element in mods.iterfind("{*}accessCondition"):
        yield from access_condition(element, document)
    for element in mods.iterfind("{*}note"):
        if is_out_of_print_note(text_of(element)[:80]):
            yield OutOfPrint(place=document.place(element), value=text_of(element), note=document.text(element))
    links = mods.iterfind("{*}location/{*}url")
    notes = ((document.place(link), link.get(key, "")) for link in links for key in ("note", "displayLabel"))
    yield from behind_a_paywall(notes)
    for extension in mods.iterfind("{*}extension"):
        yield from (fact for block, read in blocks_in(extension) for fact in read(block, document))


def access_condition(element: Element, document: Document) -> Iterator[Fact]:
    """Yield what a MODS accessCondition says about rights or access.

    The element's `type` decides whether its text and URI are an embargo, an access status or an out-of-print note. Any
    other type gives a rights statement.

    Embedded rights metadata in a known format, such as copyrightMD, is read instead of the text. Text beside such
    metadata is left to the later search of all unread text for words about rights.
    """
    blocks = list(blocks_in(element))
    yield from (fact for block, read in blocks for fact in read(block, document))
    place, text = document.place(element), "" if blocks else document.text(element)
    uri = document.attribute(element, XLINK_HREF, "href", "valueURI")
    written_type = element.get("type", "")
    kind = plain_words(written_type).replace(" ", "")
    value = " ".join(filter(None, (text, uri)))
    if kind in (*_USE, *_ACCESS, *_EMBARGO):
        document.attribute(element, "type")
    if kind == "outofprintwork":
        yield OutOfPrint(place=place, value=value or written_type, note=text)
        if uri:
            yield Statement(place=place, value=uri, uri=uri)
    elif kind in _EMBARGO and value:
        yield replace(embargo(place, value, text), uri=uri)
    elif kind in _ACCESS and value:
        yield AccessStatus(place=place, value=value, uri=uri, texts=(text,) if text else ())
    elif value:
        label = document.attribute(element, "displayLabel")
        label = (
            f"{label} {written_type}".strip() if kind not in _USE and mentions_only_side_matter(written_type) else label
        )
        yield Statement(place=place, value=value, uri=uri, text=text, label=label)
