"""Reads a PICA+ title record: its numbers, titles and links, and all its facts.

The facts come from the modules `origin` and `rights`, and from a search of the unread subfields.
"""

import re
from collections.abc import Iterator

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord, Field, Fields, RawField, RecordFault
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.numbers import DNB, K10PLUS, SWB, UNKNOWN, Number, leading_ppn
from sip_rights.metadata.pica import origin, rights
from sip_rights.metadata.sweep import in_fields
from sip_rights.wording.free_text import leads_to_original

_CLEARANCE_TAGS = ("047R", "047T", "047V", "047X")
"""The fields of a copyright clearance (PICA3 4711 to 4714): its result, its date, the rights and the licensing."""
_IMPORTANT_TAGS = frozenset((*_CLEARANCE_TAGS, *origin.PERSONS, "017M", "017R", "037A", "011@", rights.COPY_RIGHTS))
"""The fields that can affect the copyright status, and so must not be lost with a record that has no number.

They hold the copyright clearance, the persons, the rights (017M), the access status (017R), the notes (037A), the year
(011@) and the rights of one library's copy.
"""


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    """Return the catalogue numbers of a PICA title record, as pairs of numbering system and number.

    The record's own number (003@) comes first, then its former numbers (003D), then its numbers in the former SWB
    catalogue (003S, 006S). Without an own number the list is empty.

    The own and former numbers belong to the German National Library (DNB) if 007G says that the DNB made the record,
    and otherwise to the catalogue K10plus. In the latter case, a record with a copyright clearance has them listed
    under both K10plus and DNB.
    """
    own, former, swb = list[str](), list[str](), list[str]()
    made_by_dnb, cleared = "", False
    for tag, subfields in fields:
        if tag in ("003@", "003D", "003S", "006S"):
            values = [value.strip().upper() for code, value in subfields if code == "0" and value.strip()]
            (own if tag == "003@" else former if tag == "003D" else swb).extend(values)
        elif tag == "007G" and ("a", "DNB") in subfields:
            made_by_dnb = dict(subfields).get("0", "").upper()
        elif tag in _CLEARANCE_TAGS:
            cleared = True
    if not own:
        return []
    # The German National Library keeps its IDN in 003@ too. Only its records and older exports have a clearance.
    series = [DNB] if made_by_dnb == own[0] else [K10PLUS, DNB] if cleared else [K10PLUS]
    return [*((each, value) for value in own + former for each in series), *((SWB, value) for value in swb)]


def fault(fields: list[RawField]) -> str:
    """Check that a PICA record has exactly one record number (003@), and return the RecordFault, or "" if all is well.

    Several numbers mean that records have run together. A missing number is a fault only if the record has fields that
    can affect the copyright status.
    """
    tags = [tag[:4] for tag, _ in fields]
    if tags.count("003@") > 1:
        return RecordFault.RUN_TOGETHER
    return RecordFault.NO_NUMBER if not _IMPORTANT_TAGS.isdisjoint(tags) and not numbers(fields) else ""


def changed(record: CatalogueRecord) -> str:
    """Return the time of a PICA record's latest change (001B) as `YYYYMMDDhhmmss`, as far as it is given, or ""."""
    fields = Fields(record, "")
    found = re.search(r"(\d\d)-(\d\d)-(\d\d)$", fields.first("001B", "0"))
    if not found:
        return ""
    day, month, year = found.groups()
    return f"{'19' if year >= '70' else '20'}{year}{month}{day}" + re.sub(r"\D", "", fields.first("001B", "t"))[:6]


def describe(record: CatalogueRecord, settings: Formats) -> Description:
    """Return a PICA record's titles, the numbers of the records that it links to, and its facts about the work.

    The titles are the main title (021A), the parallel titles (021F, 021G), the work's title (022A), the title for
    sorting (025@) and the title of the multi-volume work (036C). The facts cover creators, dates and rights, and
    include words about rights in subfields that are not otherwise read.
    """
    series, number = next(iter(numbers(record.fields)), (UNKNOWN, ""))
    fields = Fields(record, number)
    titles = tuple(
        " ".join(field.all("adY8")).replace("@", "") for field in fields("021A", "021F", "021G", "022A", "025@", "036C")
    )
    links = [
        Number(value.upper(), series, field.place, relation, titles if relation is Relation.ORIGINAL else ())
        for relation, field in _links(fields)
        if (value := leading_ppn(field.first("9")))
    ]
    facts = [*origin.read(fields, settings), *rights.read(fields, settings)]
    return Description(titles, tuple(links), (*facts, *in_fields.sweep(record, fields, facts)))


def _links(fields: Fields) -> Iterator[tuple[Relation, Field]]:
    """Yield the fields that link a PICA record to the scanned print or to a larger work, as (relation, field).

    The print is linked as a reproduction (039I) or a parallel edition (039D). Those fields may also lead to an e-book
    or a translation, so their label decides whether they count.

    The larger work is a multi-volume work (036D) or another unit, such as a journal (039B).
    """
    for field in fields("039I", "039D"):
        label = " ".join(field.all("in"))
        if leads_to_original(label, printed=fields.first("002@", "0").startswith("A")):
            yield Relation.ORIGINAL, field
    for field in fields("036D", "039B"):
        yield Relation.HOST, field
