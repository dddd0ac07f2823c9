"""What a MARC 21 record says of the kind of work, of when it appeared and of who made it."""

import re
from collections.abc import Iterator

from sip_rights.metadata.description import REPRINT
from sip_rights.metadata.entry import Fields
from sip_rights.rules.facts import (
    Contributor,
    Fact,
    Form,
    Holder,
    Issued,
    Kind,
)
from sip_rights.rules.roles import AND_OTHERS

_TYPES = dict.fromkeys("gij", Kind.RECORDING) | dict.fromkeys("dftpr", Kind.UNPUBLISHED)


def read(fields: Fields) -> list[Fact]:
    return [*_forms(fields), *_publication(fields), *_persons(fields)]


def is_printed(fields: Fields) -> bool:
    carriers = {field.first("_")[:1] for field in fields("007")}
    return bool(carriers) and not carriers & {"c", "h"}


def _forms(fields: Fields) -> Iterator[Form]:
    for field in fields("LDR"):
        leader = field.first("_").ljust(24)
        kind = _TYPES.get(leader[6], Kind.ISSUE if leader[7] == "b" else Kind.SINGLE)
        if leader[7] in "si":
            kind = Kind.SERIAL
        elif leader[7] == "c" or leader[19] == "a":
            kind = Kind.MULTIVOLUME
        yield Form(place=field.place, value=leader, kind=kind)


def _publication(fields: Fields) -> Iterator[Issued]:
    """533 is the scan, and is left alone. A scan with a 534 has its own years in 008, 260 and 264 too."""
    originals = [field for field in fields("534") if re.search(r"\d{4}", field.first("c"))]
    scan = not is_printed(fields) and any(not REPRINT.search(each.first("p")) for each in originals)
    for field in originals if scan else [*originals, *fields("260", "264")]:
        for date in field.all("c"):
            yield Issued(place=field.place, value=str(field), date=date)
    for field in [] if scan else fields("008"):
        text = field.first("_").ljust(15)
        kind, first, second = text[6], text[7:11], text[11:15]
        ranged = kind in "cdikmqu"
        if re.fullmatch(r"\d[\du]{3}", first):
            yield Issued(place=field.place, value=text[6:15], date=first, starts=ranged)
        if kind != "e" and re.fullmatch(r"\d[\du]{3}", second) and second != "9999":
            yield Issued(place=field.place, value=text[6:15], date=second, ends=ranged)


def _persons(fields: Fields) -> Iterator[Fact]:
    for field in fields("100", "700", "720", "110", "710"):
        personal, name = not field.tag.endswith("10"), field.first("a").rstrip(",")
        gnd = re.search(r"(?:\(DE-588\)|gnd/)([\dX-]+)", " ".join(field.all("0")))
        roles = field.all("4e") or (("aut",) if field.tag == "100" else ())
        place, value, number = field.place, str(field), gnd[1] if gnd else ""
        if "cph" in roles:
            yield Holder(place=place, value=value, name=name, personal=personal, gnd=number)
        dates = field.first("d")
        yield Contributor(
            place=place, value=value, name=name, roles=roles, dates=dates, gnd=number, corporate=not personal
        )
    for field in fields("245"):
        if AND_OTHERS.search(field.first("c")):
            yield Contributor(place=field.place, value=field.first("c"), name="et al.")
