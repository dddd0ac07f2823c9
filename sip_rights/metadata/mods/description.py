"""Reads a MODS record, and the records within it, by the table in `fields`."""

from msgspec.structs import replace

from sip_rights.base.xml.parsing import Element
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.metadata.document import Document
from sip_rights.metadata.field_table import Gives
from sip_rights.metadata.mods.fields import FIELDS
from sip_rights.metadata.mods.record import ModsRecord
from sip_rights.wording.titles import identifies_a_work

MODS = "http://www.loc.gov/mods/v3"


def describe(mods: Element, document: Document) -> Description:
    """Return the titles, catalogue numbers and facts of a MODS record.

    Three kinds of relatedItem are read too: the print original, the larger work (`host`), and parts of the work. Their
    numbers and facts are marked with that relation. `mods` may itself be a relatedItem, which has the same children as
    a record.
    """
    record = ModsRecord(FIELDS, mods, document)
    # A volume often has no title of its own. Its catalogue record then has the title of the whole work.
    titles = record.titles if any(map(identifies_a_work, record.titles)) else record.titles + _host_titles(record)
    found = (replace(it, titles=() if it.relation is Relation.HOST else titles) for it in record.read(Gives.NUMBER))
    parts = [Description(record.titles, tuple(found), tuple(record.facts()))]
    for element, relation in record.read(Gives.RELATED_RECORD):
        inner = describe(element, document).about(relation)
        extra = titles if relation is Relation.ORIGINAL else ()
        parts.append(replace(inner, numbers=tuple(replace(it, titles=it.titles + extra) for it in inner.numbers)))
    return Description.joined(parts)


def host_title(mods: Element) -> str:
    """Return the first title of the larger work that a MODS record names as its `host`, such as the newspaper of an
    issue, or "" if there is none.
    """
    return next(iter(_host_titles(ModsRecord(FIELDS, mods, Document("")))), "")


def _host_titles(record: ModsRecord) -> tuple[str, ...]:
    hosts = (element for element, relation in record.read(Gives.RELATED_RECORD) if relation is Relation.HOST)
    return tuple(title for host in hosts for title in record.within(host).titles)
