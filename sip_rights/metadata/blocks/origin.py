"""Reads creators, years and kinds of work in Dublin Core, DSpace's DIM, DataCite, LIDO, EAD and Goobi's extension.

All these facts count as if they were about only a part of the packaged work. They can show that the work is or may be
protected, but never that it is in the public domain.
"""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import Element, local_name, namespace, text_of
from sip_rights.facts.model import Relation
from sip_rights.facts.raw import Fact
from sip_rights.metadata.document import place_of
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.responsibility import mentions
from sip_rights.wording.word_lists import WordList

_DUBLIN_CORE = ("http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/")
_TAGS = (
    *(f"{{{each}}}*" for each in _DUBLIN_CORE),
    *(f"{{*}}{each}" for each in ("field", "dcvalue", "creatorName", "contributorName", "actorInRole", "origination")),
    "{*}metadata",
)
_NOT_ABOUT_THE_WORK = frozenset(
    ("techMD", "digiprovMD", "xmpmeta", "mix", "jhove", "fits", "WebResource", "about", "recordInfo")
)
"""The elements whose content is about the scan or the metadata record, and not about the work."""
_NO_CREATOR, _LATER_EVENT = WordList("mets", "no-creator"), WordList("mets", "later-event")


def read(root: Element, file: str) -> Iterator[Fact]:
    """Yield the creators, years and kinds of work in the Dublin Core, DSpace, DataCite, LIDO, EAD and Goobi elements of
    an XML tree.

    Elements about the scan or about the metadata itself are skipped. Each fact is marked as being about only a part of
    the packaged work, so that it can never make the work public domain.
    """
    for element in root.iter(*_TAGS):
        facts = list(_facts(element, file))
        if facts and _NOT_ABOUT_THE_WORK.isdisjoint(map(local_name, element.iterancestors())):
            yield from (replace(each, relation=Relation.PART) for each in facts)


def _facts(element: Element, file: str) -> Iterator[Fact]:
    """Yield the creators, years and kinds of work in one element of Dublin Core, DSpace, DataCite, LIDO, EAD or Goobi.

    The element's name or namespace shows its format.
    """
    name, place = local_name(element), place_of(element, file)
    if namespace(element) in _DUBLIN_CORE:
        yield from _dublin_core(name, "", text_of(element), place)
    elif name in ("field", "dcvalue") and element.get("element"):  # DSpace
        qualifier = element.get("qualifier", "").replace("none", "")
        yield from _dublin_core(element.get("element", ""), qualifier, text_of(element), place)
    elif name in ("creatorName", "contributorName") and element.get("nameType") != "Organizational":  # DataCite
        role = next((each.get("contributorType", "") for each in element.iterancestors()), "")
        yield from _dublin_core("contributor", role, text_of(element), place)
    elif name == "actorInRole":
        yield from _lido_actor(element, place)
    elif name == "origination":  # EAD
        for each in element.iter("{*}persname"):
            yield from mentions.maker(text_of(each), place, (each.get("role", ""),))
    elif name == "metadata" and element.get("type") == "person":  # Goobi
        parts = (text_of(element.find(f"{{*}}{each}")) for each in ("lastName", "firstName"))
        shown = text_of(element.find("{*}displayName")) or ", ".join(filter(None, parts))
        yield from mentions.maker(shown, place, (_in_words(element.get("name", "")),))


def _dublin_core(name: str, qualifier: str, text: str, place: Place) -> Iterator[Fact]:
    """Yield the creators, years or kinds of work in one Dublin Core value, given its element's name and its qualifier
    or role.

    Contributors who did not create the work, such as supervisors, are skipped, and so is a full date in a plain `date`.
    """
    match qualifier if name in ("date", "description") and qualifier else name:
        case "creator" | "contributor" if not _NO_CREATOR.matches(qualifier):
            yield from mentions.maker(text, place, (_in_words(qualifier),))
        case "issued" | "dateCopyrighted" | "copyright":
            yield from later_years.anywhere(text, place)
        case "date" if not re.search(r"\d{4}-\d\d-\d\d", text):  # A full date is a repository's own time stamp.
            yield from later_years.anywhere(text, place)
        case "type" | "medium" | "format":
            yield from media.genre(text, place)
            yield from media.media_types([text], place)
        case "tableOfContents" | "tableofcontents":
            yield from free_text.contents(text, place)
        case "description" | "abstract":
            yield from free_text.description(text, place)


def _lido_actor(actor: Element, place: Place) -> Iterator[Fact]:
    """Yield a LIDO actor as a creator, with roles and life dates, unless the actor belongs to an event after the
    object's creation, such as its acquisition.
    """
    events = (text_of(each.find("{*}eventType")) for each in actor.iterancestors("{*}event"))
    if any(map(_LATER_EVENT.matches, events)):
        return
    roles = tuple(map(text_of, actor.iterfind("{*}roleActor/{*}term")))
    born, died = (text_of(actor.find(f".//{{*}}vitalDatesActor/{{*}}{end}Date")) for end in ("earliest", "latest"))
    born, died = (re.sub(r"^(\d{4})-[\d-]+$", r"\1", each) for each in (born, died))
    name = text_of(actor.find(".//{*}appellationValue"))
    yield from mentions.maker(name, place, roles, f"{born}-{died}" if born or died else "")


def _in_words(role: str) -> str:
    """Split a role that is written in camel case into words: `FormerOwner` becomes `Former Owner`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", role)
