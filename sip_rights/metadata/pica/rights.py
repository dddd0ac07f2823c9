"""Reads what a PICA+ record says about rights and access. `fields` says which function gets which field.

Tags of four digits, such as 4713, are those of PICA3, the notation that cataloguers see.
"""

import re
from collections.abc import Iterator

from sip_rights.base.dates import first_in
from sip_rights.facts.catalogue_record import Field
from sip_rights.facts.model import Clearance, Holder, Licensing, Link
from sip_rights.facts.numbers import gnd_number_in
from sip_rights.facts.raw import AccessStatus, Fact, HeldRight, OutOfPrint, Statement
from sip_rights.metadata.field_table import Gives
from sip_rights.metadata.pica.names import expanded_name
from sip_rights.metadata.pica.record import PicaRecord
from sip_rights.wording.rights.paywalls import behind_a_paywall
from sip_rights.wording.rights.reservations import is_out_of_print_note


def rights(field: Field, record: PicaRecord) -> Iterator[Fact]:
    """Yield the facts in one PICA field of rights information: the rights holder, if any, and the rights.

    Field 4713 has two forms. The form of 2014 has the holder in `$a` and codes for the holder's rights in `$4`, and
    gives a HeldRight for each code. The form of 2017 has no `$4`, and gives rights statements and an access status.
    """
    codes = field.all("4")
    name = field.first("ar" if codes else "r") or expanded_name(field)
    ids = _holder_ids(field)
    if name or ids:
        yield Holder(
            place=field.place,
            value=name or f"IDN {ids[-1]}",
            name=name,
            personal=_links_to_a_person(field),
            gnd=gnd_number_in(str(field), "pica"),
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
            remark="; ".join(field.all("v")),
        )
    if not codes:
        yield from _statements(field)


def _holder_ids(field: Field) -> tuple[str, ...]:
    """Return the GND number and the German National Library's number (IDN, `$9`) of the rights holder that a PICA field
    links to, as far as it has them.
    """
    idn = re.match(r"[\dX-]*", field.first("9"))
    return tuple(filter(None, (gnd_number_in(str(field), "pica"), idn[0] if idn else "")))


def _links_to_a_person(field: Field) -> bool | None:
    """Tell whether a PICA field links to a person rather than a corporate body, or return None if that is not known.

    The field repeats the type of the linked authority record: Tp is a person, and Tb, Tf and Tg are bodies.
    """
    kind = re.search(r"(?:\$[7V]|\[)T([pbfg])", str(field))
    return kind[1] == "p" if kind else None


def _period(field: Field) -> str:
    """Return the period for which a PICA rights field is valid, as text, or "" if the field gives no period.

    `$y` is the start and `$z` the end, as in `20170101-20201231`. Either may also hold the whole period. A lone `$z` is
    an end only if it is written as the format asks, since older records have the whole period there. Repeated subfields
    are all kept, which gives a period that is not understood.
    """
    start, end = " ".join(field.all("y")), " ".join(field.all("z"))
    is_one_day = re.fullmatch(r"[\dX.]+|\d{4}-\d\d-\d\d", start) or re.fullmatch(r"[\dX]{8}|\d{4}-\d\d-\d\d", end)
    return f"{start}-{end}" if is_one_day or (start and end) else start or end


def _statements(field: Field) -> Iterator[Fact]:
    """Yield the access status (`$o`) and the rights statements, one for each URI, in a PICA field of rights
    information.

    A field that only names a holder or an access status gives no rights statement. If a field has no name, code or URI
    of a licence or other statement, its remark is read as the statement's text.
    """
    if field.first("o"):
        yield AccessStatus(place=field.place, value=str(field), texts=field.all("o"), period=_period(field))
    text = field.first("a") or ("" if field.first("cu") else "; ".join(field.all("v")) or field.first("g"))
    for uri in field.all("u") or ([""] if text or field.first("c") else []):
        yield Statement(
            place=field.place,
            value=str(field),
            uri=uri,
            code=field.first("c"),
            text=text,
            remark="; ".join(field.all("v")),
            period=_period(field),
            territories=field.all("t"),
        )


def clearance(results: list[Field], record: PicaRecord) -> Iterator[Clearance]:
    """Yield the German National Library's check of the copyright: all its results (4711) and dates (4712) in one."""
    dates = record.fields(Gives.CLEARANCE_DATE)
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


def licensing(field: Field, record: PicaRecord) -> Iterator[Licensing]:
    """Yield each status that a field gives for the licensing of an out-of-print work (4714)."""
    day, file_number = first_in(field.first("D")), field.first("b")
    for code in field.all("c") or [""]:
        yield Licensing(place=field.place, value=str(field), code=code, day=day, file_number=file_number)


def access(field: Field, record: PicaRecord) -> Iterator[AccessStatus]:
    for uri in field.all("u") or [""]:
        yield AccessStatus(place=field.place, value=str(field), uri=uri, texts=field.all("ac"), period=_period(field))


def paywall(links: list[Field], record: PicaRecord) -> Iterator[AccessStatus]:
    return behind_a_paywall((field.place, note) for field in links for note in record.texts(field))


def out_of_print_note(field: Field, record: PicaRecord) -> Iterator[OutOfPrint]:
    if is_out_of_print_note(field.first("a")):
        yield OutOfPrint(place=field.place, value=str(field), note=field.first("a"))


def rights_link(field: Field, record: PicaRecord) -> Iterator[Link]:
    """Yield each link to more about the rights (4715). In K10plus the same tag is a summary, which has no URL."""
    return (Link(place=field.place, value=str(field), url=url) for url in field.all("u") if re.match(r"\w+://", url))
