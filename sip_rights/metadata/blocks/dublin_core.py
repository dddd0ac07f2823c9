"""Dublin Core and EDM: their statements, access rights and embargoes."""

from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.facts.model import AccessStatus, Fact, Holder, Relation, Statement
from sip_rights.metadata.document import Document
from sip_rights.metadata.namespaces import XLINK_HREF
from sip_rights.wording.dates.embargoes import available_from, embargo

_TERMS = "http://purl.org/dc/terms/"
_NAMESPACES = ("http://purl.org/dc/elements/1.1/", _TERMS, "http://www.europeana.eu/schemas/edm/")
_ADDRESS = ("{http://www.w3.org/1999/02/22-rdf-syntax-ns#}resource", XLINK_HREF)
_EMBARGO_END = "info:eu-repo/date/embargoEnd/"
_OF_THE_ITEM = frozenset(
    ("dc", "qualifieddc", "metadata", "record", "xmlData", "mdWrap", "accessCondition", "extension", "ProvidedCHO")
) | {"Aggregation", "Description"}


def is_block(namespace: str, name: str) -> bool:
    return namespace in _NAMESPACES


def titles(root: Element) -> tuple[str, ...]:
    found = root.iter(*(f"{{{each}}}title" for each in _NAMESPACES))
    return tuple(filter(None, map(text_of, found)))


def holds_several(root: Element) -> bool:
    return any(len(list(root.iter(name))) > 1 for name in ("{*}dc", "{*}qualifieddc", "{*}ProvidedCHO"))


def read(element: Element, document: Document) -> Iterator[Fact]:
    if next(children(element), None) is not None:  # RDF may nest anything here, so that is left to the sweep.
        return
    name, place, text = local_name(element), document.place(element), text_of(element)
    if text.startswith(_EMBARGO_END):
        document.text(element)
        yield embargo(place, text, text.removeprefix(_EMBARGO_END))
    elif name == "available" and (until := available_from(place, text, text)).period:
        document.text(element)
        yield until
    elif name == "rightsHolder" and text:
        document.understand(element)
        yield Holder(place=place, value=text, name=text)
    elif name in ("rights", "license", "accessRights") and not _is_of_the_record(element):
        document.text(element)
        uri = document.attribute(element, *_ADDRESS)
        value = " ".join(filter(None, (text, uri)))
        if value and name == "accessRights":
            yield AccessStatus(place=place, value=value, uri=uri, texts=(text,) if text else ())
        elif value:
            yield Statement(place=place, value=value, uri=uri, text=text, relation=_relation(element))


def _holder_of(element: Element) -> str:
    parent = element.getparent()
    return "dc" if parent is None else local_name(parent)


def _is_of_the_record(element: Element) -> bool:
    """OAI-PMH has a container for that, and the DDB's EDM uses `dcterms:rights` on the aggregation."""
    if any(local_name(each) in ("about", "recordInfo") for each in element.iterancestors()):
        return True
    return element.tag == f"{{{_TERMS}}}rights" and _holder_of(element) == "Aggregation"


def _relation(element: Element) -> Relation:
    """Inside a web resource, or an element that is not known, it may be about one picture only."""
    return Relation.ITEM if _holder_of(element) in _OF_THE_ITEM else Relation.PART
