"""What a MARC 21 record says of the kind of work, of when it appeared and of who made it."""

import re
from collections.abc import Iterator

from sip_rights.metadata import numbers, wording
from sip_rights.metadata.description import REPRINT
from sip_rights.metadata.entry import Field, Fields
from sip_rights.rules.facts import (
    Contributor,
    Fact,
    Form,
    Holder,
    Identity,
    Issued,
    Kind,
    PersonNumber,
    Relation,
    Translation,
)

_PAGES = re.compile(r"pages:|number:")
_TYPES = dict.fromkeys("gij", Kind.RECORDING) | dict.fromkeys("dftpr", Kind.UNPUBLISHED)


def read(fields: Fields) -> list[Fact]:
    return [*_forms(fields), *_publication(fields), *_persons(fields), *_credits(fields), *_identities(fields)]


def is_printed(fields: Fields) -> bool:
    carriers = {field.first("_")[:1] for field in fields("007")}
    return bool(carriers) and not carriers & {"c", "h"}


def _is_scan(fields: Fields) -> bool:
    """It says that it is online or on film. With a 533, its own years are those of what was scanned."""
    carriers = {field.first("_")[:1] for field in fields("007")}
    media = {code for field in fields("337", "338") for code in field.all("b")}
    form = fields.first("008", "_")[23:24]
    is_copy = bool(carriers & {"c", "h"}) or any(code[0] in "ch" for code in media) or form in ("o", "q", "s")
    return is_copy and not is_printed(fields) and "n" not in media and not fields("533")


def _forms(fields: Fields) -> Iterator[Form]:
    for field in fields("LDR"):
        leader = field.first("_").ljust(24)
        kind = _TYPES.get(leader[6], Kind.ARTICLE if leader[7] == "b" else Kind.SINGLE)
        if leader[7] in "si":
            kind = Kind.SERIAL
        elif leader[7] == "c" or leader[19] == "a":
            kind = Kind.MULTIVOLUME
        yield Form(place=field.place, value=leader, kind=kind)


def _publication(fields: Fields) -> Iterator[Issued]:
    """533 is the scan, and is left alone. A scan with a 534 has its own years in 008, 260 and 264 too."""
    originals = [field for field in fields("534") if re.search(r"\d{4}", field.first("c"))]
    scan = _is_scan(fields) and any(not REPRINT.search(each.first("p")) for each in originals)
    for field in originals if scan else [*originals, *fields("260", "264")]:
        for imprint in field.all("c"):
            date = re.sub(r"^\D*[,:]", "", imprint) if field.tag == "534" else imprint  # After place and publisher
            yield Issued(place=field.place, value=str(field), date=date, only_later=field.tag == "534" and not scan)
        if field.tag == "260":  # The year of printing
            yield from wording.later_year(field.first("g"), field.place)
    for field in fields("773"):
        yield from wording.later_year(" ".join(it for it in field.all("g") if not _PAGES.match(it)), field.place)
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
        gnd = re.search(r"(?:\(DE-588\)|gnd/)([\dX-]+)", " ".join(field.all("01")))
        roles = field.all("4e") or (("aut",) if field.tag in ("100", "110") else ())
        place, value, number = field.place, str(field), gnd[1] if gnd else ""
        if "cph" in roles:
            yield Holder(place=place, value=value, name=name, personal=personal, gnd=number)
        yield Contributor(
            place=place,
            value=value,
            name=name,
            roles=roles,
            dates=field.first("d"),
            gnd=number,
            corporate=not personal,
            catalogue_numbers=tuple(_catalogue_numbers(field)),
            fuller_name=" ".join(field.all("qbc")),
        )


def _catalogue_numbers(field: Field) -> Iterator[PersonNumber]:
    for value in field.all("0"):
        if (number := numbers.parse("", value, field.place)) and number.series in numbers.PPN_SERIES:
            yield number.series, number.value


def _credits(fields: Fields) -> Iterator[Fact]:
    for field in fields("245"):
        yield from wording.title(" ".join(field.all("ap")), field.place)
        yield from wording.subtitle(" ".join(field.all("b")), field.place)
        yield from wording.responsibility(" ; ".join(field.all("c")), field.place)
    for field in fields("249", "505"):  # Further works in the same book
        yield from wording.responsibility(" ; ".join(field.all("vc" if field.tag == "249" else "r")), field.place)
    for field in fields("250"):
        yield from wording.edition(" ".join(field.all("ab")), field.place)
    for field in fields("500", "546"):
        yield from wording.note(field.first("a"), field.place)
    for field in fields("041", "130", "240", "765"):
        if _shows_translation(field):
            yield Translation(place=field.place, value=str(field))


def _shows_translation(field: Field) -> bool:
    if field.tag == "041":
        return bool(set(field.all("hk")) - set(field.all("a"))) or field.indicators.startswith("1")
    return field.tag == "765" or bool(field.first("l"))


def _identities(fields: Fields) -> Iterator[Identity]:
    for field in fields("245"):
        yield Identity(
            place=field.place, value=str(field), number=field.place.record, title=field.first("a").rstrip(" /:.")
        )
    for field in fields("773"):
        found = (numbers.parse("", value, field.place) for value in field.all("w"))
        number = next((each.value for each in found if each and each.series in numbers.PPN_SERIES), "")
        yield Identity(
            place=field.place, value=str(field), number=number, title=field.first("t"), relation=Relation.HOST
        )
