"""Reads copyrightMD, the rights schema of the California Digital Library."""

from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element, text_of
from sip_rights.facts.model import CodedStatus, Holder, WorkForm, WorkKind
from sip_rights.facts.raw import Contributor, Fact, Statement
from sip_rights.metadata.document import Document

_FREE_SOMEWHERE = ("pd", "pd_expired", "pd_holder", "pd_usfed")
"""The statuses for the public domain under the law of the United States. They say nothing about Germany."""
_CHILDREN = ("creation", "creator", "publication", "rights.holder", "general.note", "services")


def is_block(namespace: str, name: str) -> bool:
    return name == "copyright"


def read(block: Element, document: Document) -> Iterator[Fact]:
    """Yield what a copyrightMD element says: the copyright status, whether the work is unpublished, its creators with
    their life dates, and its rights holders.
    """
    place = document.place(block)
    document.mark_understood(*block.iterchildren(*(f"{{*}}{each}" for each in _CHILDREN)))
    document.mark_as_rights_text(*block.iter("{*}general.note", "{*}note"))
    if (stated := document.attribute(block, "copyright.status")) in _FREE_SOMEWHERE:
        yield Statement(place=place, value=stated, status=CodedStatus.FREE_SOMEWHERE)
    elif stated:
        yield Statement(place=place, value=stated, text=stated)
    if document.attribute(block, "publication.status") == "unpublished":
        yield WorkForm(place=place, value="unpublished", kind=WorkKind.UNPUBLISHED)
    for person in block.iterfind("{*}creator/{*}creator.person"):
        name, born, died = (text_of(person.find(f"{{*}}{each}")) for each in ("name", "year.birth", "year.death"))
        dates = f"{born}-{died}" if born or died else ""
        yield Contributor(place=document.place(person), value=f"{name} {dates}".strip(), name=name, dates=dates)
    for holder in block.iterfind("{*}rights.holder/{*}name"):
        yield Holder(place=document.place(holder), value=text_of(holder), name=text_of(holder))
