"""What the fields of a PICA+ record say about rights and access."""

import re
from collections.abc import Iterator

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import Field, Fields
from sip_rights.facts.model import (
    AccessStatus,
    Clearance,
    Fact,
    HeldRight,
    Holder,
    Licensing,
    Link,
    OutOfPrint,
    Statement,
)
from sip_rights.facts.numbers import gnd_number_in
from sip_rights.metadata.pica.origin import expanded_name
from sip_rights.wording.rights.paywalls import behind_a_paywall
from sip_rights.wording.rights.reservations import is_out_of_print_note

COPY_RIGHTS = "7130"
"""One copy's rights. Its PICA+ tag is not known, so it keeps this one."""


def read(fields: Fields, settings: Formats) -> Iterator[Fact]:
    for field in fields("017M", "047V", COPY_RIGHTS, settings.copy_rights_tag):
        yield from _rights(field)
    yield from _clearance(fields)
    yield from _notes(fields)


def _rights(field: Field) -> Iterator[Fact]:
    """017M, and 4713 in both its forms. That of 2014 has codes in `$4`, and its `$a` is the holder."""
    codes = field.all("4") if field.tag != "017M" else ()
    name = field.first("ar" if codes else "r") or expanded_name(field)
    ids = _holder_ids(field)
    if name or ids:
        yield Holder(
            place=field.place,
            value=name or f"IDN {ids[-1]}",
            name=name,
            personal=_links_to_a_person(field),
            gnd=gnd_number_in(str(field)),
            period=_period(field),
            of_personal_right=bool(codes) and all(code.startswith("P") for code in codes),
        )
    for code in codes:
        yield HeldRight(
            place=field.place,
            value=str(field),
            code=code,
            holder=name,
            holder_ids=ids,
            period=_period(field),
            territories=field.all("t"),
            remark=field.first("v"),
        )
    if not codes:
        yield from _statements(field)


def _holder_ids(field: Field) -> tuple[str, ...]:
    idn = re.match(r"[\dX-]*", field.first("9"))
    return tuple(filter(None, (gnd_number_in(str(field)), idn[0] if idn else "")))


def _links_to_a_person(field: Field) -> bool | None:
    """A link's expansion has the type of the authority record: Tp is a person; Tb, Tf and Tg are bodies."""
    kind = re.search(r"(?:\$[7V]|\[)T([pbfg])", str(field))
    return kind[1] == "p" if kind else None


def _period(field: Field) -> str:
    """`$y` and `$z` are its start and its end, or one of them holds all of it."""
    if re.fullmatch(r"[\dX.]+|\d{4}-\d\d-\d\d", field.first("y")):
        return f"{field.first('y')}-{field.first('z')}"
    return field.first("yz")


def _statements(field: Field) -> Iterator[Fact]:
    """A field that only names a holder or an access status states nothing; one with nothing but a remark is read."""
    if field.first("o"):
        yield AccessStatus(place=field.place, value=str(field), texts=field.all("o"))
    text = field.first("a") or ("" if field.first("cu") else field.first("vg"))
    for uri in field.all("u") or ([""] if text or field.first("c") else []):
        yield Statement(
            place=field.place,
            value=str(field),
            uri=uri,
            code=field.first("c"),
            text=text,
            remark=field.first("v"),
            period=_period(field),
            territories=field.all("t"),
        )


def _clearance(fields: Fields) -> Iterator[Fact]:
    results, dates = fields("047R"), fields("047T")
    if results or dates:
        yield Clearance(
            place=(results or dates)[0].place,
            value=" ".join(map(str, results or dates)),
            fields=len(results),
            codes=tuple(value for field in results for code, value in field.subfields if code == "s"),
            years=tuple(value for field in results for value in field.all("j")),
            missing=tuple(value for field in results for value in field.all("k")),
            remark="; ".join(value for field in results for value in field.all("f")),
            dates=tuple(field.first("D") for field in dates),
        )
    for field in fields("047X"):
        code, day, file_number = field.first("c"), field.first("D"), field.first("b")
        yield Licensing(place=field.place, value=str(field), code=code, date=day, file_number=file_number)


def _notes(fields: Fields) -> Iterator[Fact]:
    for field in fields("017R"):
        for uri in field.all("u") or [""]:
            yield AccessStatus(place=field.place, value=str(field), uri=uri, texts=field.all("ac"))
    yield from behind_a_paywall((it.place, note) for it in fields("017C", "009P", "009Q") for note in it.all("4z"))
    for field in fields("037A"):
        if is_out_of_print_note(field.first("a")):
            yield OutOfPrint(place=field.place, value=str(field), note=field.first("a"))
    for field in fields("047I"):  # In K10plus this is a summary, which has no address.
        if re.match(r"\w+://", field.first("u")):
            yield Link(place=field.place, value=str(field), url=field.first("u"))
