"""Reads rights statements, access rights and embargoes in Dublin Core and the Europeana Data Model (EDM)."""

from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.facts.model import Holder, Relation
from sip_rights.facts.raw import AccessStatus, Fact, Statement
from sip_rights.metadata.document import Document
from sip_rights.metadata.namespaces import XLINK_HREF
from sip_rights.wording.dates.embargoes import available_from, embargo

_DCTERMS = "http://purl.org/dc/terms/"
_NAMESPACES = ("http://purl.org/dc/elements/1.1/", _DCTERMS, "http://www.europeana.eu/schemas/edm/")
_URI_ATTRIBUTES = ("{http://www.w3.org/1999/02/22-rdf-syntax-ns#}resource", XLINK_HREF)
_EMBARGO_END = "info:eu-repo/date/embargoEnd/"
_ITEM_PARENTS = frozenset(
    ("dc", "qualifieddc", "metadata", "record", "xmlData", "mdWrap", "accessCondition", "extension", "ProvidedCHO")
) | {"Aggregation", "Description"}
"""The parent elements in which a rights statement is about the whole packaged work."""


def is_block(namespace: str, name: str) -> bool:
    return namespace in _NAMESPACES


def titles(root: Element) -> tuple[str, ...]:
    """Return the text of each Dublin Core title in a piece of XML."""
    found = root.iter(*(f"{{{each}}}title" for each in _NAMESPACES))
    return tuple(filter(None, map(text_of, found)))


def holds_several(root: Element) -> bool:
    """Tell whether a piece of XML holds more than one Dublin Core or EDM record of the same kind."""
    return any(len(list(root.iter(name))) > 1 for name in ("{*}dc", "{*}qualifieddc", "{*}ProvidedCHO"))


def read(element: Element, document: Document) -> Iterator[Fact]:
    """Yield the embargo, rights holder, access status or rights statement in one Dublin Core or EDM element, if any.

    An element that has children, or that gives the rights of the metadata itself, yields nothing. What has been read is
    marked in `document`, so that the later search of unread text does not report it.
    """
    if next(children(element), None) is not None:  # RDF may nest anything here, so it is left unread.
        return
    name, place, text = local_name(element), document.place(element), text_of(element)
    if text.startswith(_EMBARGO_END):
        document.text(element)
        yield embargo(place, text, text.removeprefix(_EMBARGO_END))
    elif name == "available" and (availability := available_from(place, text, text)).period:
        document.text(element)
        yield availability
    elif name == "rightsHolder" and text:
        document.mark_understood(element)
        yield Holder(place=place, value=text, name=text)
    elif name in ("rights", "license", "accessRights") and not _is_about_the_record(element):
        document.text(element)
        uri = document.attribute(element, *_URI_ATTRIBUTES)
        value = " ".join(filter(None, (text, uri)))
        if value and name == "accessRights":
            yield AccessStatus(place=place, value=value, uri=uri, texts=(text,) if text else ())
        elif value:
            yield Statement(place=place, value=value, uri=uri, text=text, relation=_relation(element))


def _parent_name(element: Element) -> str:
    """Return the name of an element's parent. An element without one is treated as if it stood in a `dc` record."""
    parent = element.getparent()
    return "dc" if parent is None else local_name(parent)


def _is_about_the_record(element: Element) -> bool:
    """Tell whether a rights element is about the metadata record itself, and not about the work.

    OAI-PMH has the container `about` for that, and MODS `recordInfo`. The EDM of the German Digital Library (DDB) uses
    `dcterms:rights` on the aggregation.
    """
    if any(local_name(each) in ("about", "recordInfo") for each in element.iterancestors()):
        return True
    return element.tag == f"{{{_DCTERMS}}}rights" and _parent_name(element) == "Aggregation"


def _relation(element: Element) -> Relation:
    """Return whether a Dublin Core rights statement is about the whole packaged work or only a part of it, judging by
    its parent element.

    Inside a web resource or an unknown element, the statement may be about a single picture.
    """
    return Relation.ITEM if _parent_name(element) in _ITEM_PARENTS else Relation.PART
