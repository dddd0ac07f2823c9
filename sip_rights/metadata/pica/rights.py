"""Reads what a PICA+ record says about rights and access.

Tags of four digits, such as 4713, are those of PICA3, the notation that cataloguers see.
"""

import re
from collections.abc import Iterator

from sip_rights.base.dates import first_in
from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import Field, Fields
from sip_rights.facts.model import Clearance, Holder, Licensing, Link
from sip_rights.facts.numbers import gnd_number_in
from sip_rights.facts.raw import AccessStatus, Fact, HeldRight, OutOfPrint, Statement
from sip_rights.metadata.pica.origin import expanded_name
from sip_rights.wording.rights.paywalls import behind_a_paywall
from sip_rights.wording.rights.reservations import is_out_of_print_note

COPY_RIGHTS = "7130"
"""The PICA3 tag for the rights of one library's copy. Its PICA+ tag is not known, so the field keeps this tag."""


def read(fields: Fields, settings: Formats) -> Iterator[Fact]:
    """Yield what a PICA record says about rights: rights statements, rights holders, the German National Library's
    copyright clearance, access statuses, and notes and links on rights.
    """
    for field in fields("017M", "047V", COPY_RIGHTS, settings.copy_rights_tag):
        yield from _rights(field)
    yield from _clearance(fields)
    yield from _notes(fields)


def _rights(field: Field) -> Iterator[Fact]:
    """Yield the facts in one PICA field of rights information: the rights holder, if any, and the rights.

    The field is 017M (rights information), 047V (4713, rights) or the field for a single library's copy.

    Field 4713 has two forms. The form of 2014 has the holder in `$a` and codes for the holder's rights in `$4`, and
    gives a HeldRight for each code. The form of 2017 is like 017M, and gives rights statements and an access status.
    """
    codes = field.all("4") if field.tag != "017M" else ()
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
            remark=field.first("v"),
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

    A single date in `$y` is the start, and is joined to the end in `$z`, as in `2017-2020`. Otherwise the text of `$y`
    or `$z` is taken as the whole period.
    """
    if re.fullmatch(r"[\dX.]+|\d{4}-\d\d-\d\d", field.first("y")):
        return f"{field.first('y')}-{field.first('z')}"
    return field.first("yz")


def _statements(field: Field) -> Iterator[Fact]:
    """Yield the access status (`$o`) and the rights statements, one for each URI, in a PICA field of rights
    information.

    A field that only names a holder or an access status gives no rights statement. If a field has no name, code or URI
    of a licence or other statement, its remark is read as the statement's text.
    """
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
    """Yield a PICA record's facts on copyright clearance and on the licensing of an out-of-print work.

    The clearance is the German National Library's check of the copyright. All its results (047R, 4711) and dates (047T,
    4712) go into a single Clearance fact. Each field 047X (4714) gives a Licensing fact.
    """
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
        yield Licensing(place=field.place, value=str(field), code=code, day=first_in(day), file_number=file_number)


def _notes(fields: Fields) -> Iterator[Fact]:
    """Yield the access statuses, out-of-print notes and links to rights information in a PICA record.

    017R has the access rights. The links to the resource (017C, 009P, 009Q) may say that it needs a licence, and a
    general note (037A) that it is out of print. 047I with a URL is a link to more about the rights (4715).
    """
    for field in fields("017R"):
        for uri in field.all("u") or [""]:
            yield AccessStatus(place=field.place, value=str(field), uri=uri, texts=field.all("ac"))
    notes = ((field.place, note) for field in fields("017C", "009P", "009Q") for note in field.all("4z"))
    yield from behind_a_paywall(notes)
    for field in fields("037A"):
        if is_out_of_print_note(field.first("a")):
            yield OutOfPrint(place=field.place, value=str(field), note=field.first("a"))
    for field in fields("047I"):  # In K10plus this is a summary, which has no URL.
        if re.match(r"\w+://", field.first("u")):
            yield Link(place=field.place, value=str(field), url=field.first("u"))
