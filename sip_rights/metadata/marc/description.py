"""What the fields of a MARC 21 record say."""

import re
from collections.abc import Iterator
from dataclasses import replace

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord, Fields, RawField
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.numbers import PPN_SERIES, UNKNOWN, Number, parse
from sip_rights.metadata.marc import origin, rights
from sip_rights.metadata.sweep import in_fields
from sip_rights.wording.free_text import leads_to_original

_PREFIXED = re.compile(r"\((DE-\d+)\)\s*(\S+)")
_OTHER_AGENCIES = {"DE-601": PPN_SERIES[0]} | {each: each for each in PPN_SERIES}


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    own, agency, others = "", "", []
    for tag, subfields in fields:
        if tag == "001":
            own = subfields[0][1].strip().upper()
        elif tag == "003":
            agency = subfields[0][1].strip().upper()
        elif tag.startswith(("035", "889")):
            others += [found.groups() for _, value in subfields if (found := _PREFIXED.match(value))]
    series = _OTHER_AGENCIES.get(agency, agency) or next((it for it, value in others if value == own), UNKNOWN)
    known = [(_OTHER_AGENCIES.get(it, it), value.upper()) for it, value in others if it in (*_OTHER_AGENCIES, agency)]
    return list(dict.fromkeys([(series, own), *known])) if own else []


def fault(fields: list[RawField]) -> str:
    count = sum(tag == "001" and bool(subfields[0][1].strip()) for tag, subfields in fields)
    return "" if count == 1 else "broken-run-together" if count else "broken-no-number"


def changed(entry: CatalogueRecord) -> str:
    return re.sub(r"\D", "", Fields(entry, "").first("005", "_"))[:14]


def describe(entry: CatalogueRecord, settings: Formats) -> Description:
    series, number = next(iter(numbers(entry.fields)), (UNKNOWN, ""))
    fields = Fields(entry, number)
    titles = tuple(" ".join(field.all("abp")) for field in fields("245", "246", "240"))
    rights_facts = list(rights.read(fields))
    facts = (*origin.read(fields), *rights_facts, *in_fields.sweep(entry, fields, rights_facts))
    return Description(titles, tuple(_links(fields, titles, series)), facts)


def _links(fields: Fields, titles: tuple[str, ...], series: str) -> Iterator[Number]:
    for field in fields("776", "773"):
        label = " ".join(field.all("in"))
        if field.tag == "776" and not leads_to_original(label, printed=origin.is_printed(fields)):
            continue
        # A link gives the number in several catalogues; that of the record's own is the one to follow.
        found = [number for value in field.all("w") if (number := parse(series, value, field.place))]
        found = [each for each in found if each.series == series] or [it for it in found if it.series in PPN_SERIES]
        for number in found[:1]:
            if field.tag == "776":
                yield replace(number, relation=Relation.ORIGINAL, titles=titles)
            else:
                yield replace(number, relation=Relation.HOST, titles=field.all("t"))
