"""What the fields of a PICA+ record say."""

import re
from collections.abc import Iterator

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord, Field, Fields, RawField
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.numbers import DNB, K10PLUS, SWB, UNKNOWN, Number, leading_ppn
from sip_rights.metadata.pica import origin, rights
from sip_rights.metadata.sweep import in_fields
from sip_rights.wording.free_text import leads_to_original

_CLEARING = ("047R", "047T", "047V", "047X")
_TELLING = frozenset((*_CLEARING, *origin.PERSONS, "017M", "017R", "037A", "011@", rights.COPY_RIGHTS))


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    own, former, swb = list[str](), list[str](), list[str]()
    made_by_dnb, cleared = "", False
    for tag, subfields in fields:
        if tag in ("003@", "003D", "003S", "006S"):
            values = [value.strip().upper() for code, value in subfields if code == "0" and value.strip()]
            (own if tag == "003@" else former if tag == "003D" else swb).extend(values)
        elif tag == "007G" and ("a", "DNB") in subfields:
            made_by_dnb = dict(subfields).get("0", "").upper()
        elif tag in _CLEARING:
            cleared = True
    if not own:
        return []
    # The German National Library keeps its IDN in the same field. Only it, and older exports, have 4711 to 4714.
    series = [DNB] if made_by_dnb == own[0] else [K10PLUS, DNB] if cleared else [K10PLUS]
    return [*((each, value) for value in own + former for each in series), *((SWB, value) for value in swb)]


def fault(fields: list[RawField]) -> str:
    tags = [tag[:4] for tag, _ in fields]
    if tags.count("003@") > 1:
        return "broken-run-together"
    return "broken-no-number" if not _TELLING.isdisjoint(tags) and not numbers(fields) else ""


def changed(entry: CatalogueRecord) -> str:
    fields = Fields(entry, "")
    found = re.search(r"(\d\d)-(\d\d)-(\d\d)$", fields.first("001B", "0"))
    if not found:
        return ""
    day, month, year = found.groups()
    return f"{'19' if year >= '70' else '20'}{year}{month}{day}" + re.sub(r"\D", "", fields.first("001B", "t"))[:6]


def describe(entry: CatalogueRecord, settings: Formats) -> Description:
    series, number = next(iter(numbers(entry.fields)), (UNKNOWN, ""))
    fields = Fields(entry, number)
    titles = tuple(
        " ".join(field.all("adY8")).replace("@", "") for field in fields("021A", "021F", "021G", "022A", "025@", "036C")
    )
    links = [
        Number(value.upper(), series, field.place, relation, titles if relation is Relation.ORIGINAL else ())
        for relation, field in _links(fields)
        if (value := leading_ppn(field.first("9")))
    ]
    facts = [*origin.read(fields, settings), *rights.read(fields, settings)]
    return Description(titles, tuple(links), (*facts, *in_fields.sweep(entry, fields, facts)))


def _links(fields: Fields) -> Iterator[tuple[Relation, Field]]:
    """The same fields also lead from a print to its e-book, or to a translation: only the label tells."""
    for field in fields("039I", "039D"):
        label = " ".join(field.all("in"))
        if leads_to_original(label, printed=fields.first("002@", "0").startswith("A")):
            yield Relation.ORIGINAL, field
    for field in fields("036D", "039B"):
        yield Relation.HOST, field
