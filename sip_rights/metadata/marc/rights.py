"""Reads what a MARC 21 record says about rights and access. `fields` says which function gets which field."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.facts.catalogue_record import Field
from sip_rights.facts.model import CodedStatus, Holder, Relation
from sip_rights.facts.raw import AccessStatus, Contributor, Fact, OutOfPrint, Statement
from sip_rights.metadata.marc.record import MarcRecord
from sip_rights.wording.dates.embargoes import embargo
from sip_rights.wording.rights.addresses import addresses_in
from sip_rights.wording.rights.paywalls import behind_a_paywall
from sip_rights.wording.rights.reservations import is_out_of_print_note, names_a_license
from sip_rights.wording.word_lists import WordList

_WHOLE_WORK = WordList("fields", "whole-work")
_ACCESS_CODES = {"0": CodedStatus.OPEN_ACCESS, "1": CodedStatus.RESTRICTED_ACCESS}
"""The access status for each code in `$7` of a link."""


def conditions_of_use(field: Field, record: MarcRecord) -> Iterator[Statement]:
    """Yield the rights statements in a note on the conditions of use. `$g` is the day on which they take effect."""
    start = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", " ".join(field.all("g")))
    for statement in _statements(field, field.first("f"), field.first("a")):
        yield replace(statement, period=start and f"{start}-")


def out_of_print_note(field: Field, record: MarcRecord) -> Iterator[OutOfPrint]:
    if is_out_of_print_note(field.first("a")):
        yield OutOfPrint(place=field.place, value=str(field), note=field.first("a"))


def paywall(links: list[Field], record: MarcRecord) -> Iterator[AccessStatus]:
    """Yield that access is denied for each note on a link that asks for a licence, unless a link is open access."""
    if not any(field.first("7") == "0" for field in links):
        yield from behind_a_paywall((field.place, note) for field in links for note in field.all("zx"))


def _statement(field: Field, *, uri: str = "", code: str = "", text: str = "") -> Statement:
    """Return a rights statement with the given URI, code and text, and with the location, label and remark of a MARC
    field.

    The label is `$3` (materials specified), which can narrow the statement to a part of the work. A public note (`$z`)
    or a link's text (`$y`) may do so too, and is passed on as the remark.
    """
    label = field.first("3")
    relation = Relation.ITEM if not label or _WHOLE_WORK.matches(label) else Relation.PART
    statement = Statement(place=field.place, value=str(field), uri=uri, code=code, text=text, relation=relation)
    return replace(statement, label=label, remark="; ".join((*field.all("z"), *field.all("y"))))


def _statements(field: Field, code: str, text: str) -> list[Statement]:
    """Return one rights statement for each URI (`$u`) of a MARC field, each with the given `code` and `text`.

    A field without a URI gives one statement if there is a code or a text, and otherwise none.
    """
    uris = field.all("u") or ([""] if code or text else [])
    return [_statement(field, uri=uri, code=code, text=text) for uri in uris]


def copyright_status(field: Field, record: MarcRecord) -> Iterator[Fact]:
    """Yield the rights holders, the rights statements and the creator in a MARC note on the copyright status.

    `$a` and `$b` are meant for the creator and the year of death, but some catalogues put their licence there. So a
    value that is neither a name nor a year becomes a rights statement.
    """
    yield from (Holder(place=field.place, value=str(field), name=name) for name in field.all("d"))
    yield from _statements(field, field.first("f"), field.first("n"))
    if status := field.first("l"):
        yield Statement(place=field.place, value=str(field), text=status)
    name, died = field.first("a"), field.first("b")
    is_death = bool(re.search(r"(?<![\d.])\d{4}(?![\d.])", died)) and not _is_a_statement(died)
    is_person = (is_death or ", " in name) and not _is_a_statement(name)
    if is_person or is_death:
        dates = f"-{died}" if is_death else ""
        yield Contributor(place=field.place, value=str(field), name=name if is_person else "", dates=dates)
    for text, is_read in ((name, is_person), (died, is_death)):
        if text and not is_read:
            yield _statement(field, text=text)


def _is_a_statement(text: str) -> bool:
    """Tell whether a text contains a URI or names a licence, and so is a rights statement and not a name or a year."""
    return bool(addresses_in(text) or names_a_license(text))


def restrictions_on_access(field: Field, record: MarcRecord) -> Iterator[AccessStatus]:
    """Yield the access statuses and embargoes in a MARC note on restrictions on access.

    The first indicator says whether restrictions apply, and `$g` gives the day on which the resource becomes available.
    """
    for uri in field.all("u") or [""]:
        status = AccessStatus(place=field.place, value=str(field), uri=uri, texts=field.all("af"))
        yield replace(status, granted=field.indicators.startswith("0"), denied=field.indicators.startswith("1"))
    for end in field.all("g"):
        yield embargo(field.place, str(field), end)


def access_to_a_link(field: Field, record: MarcRecord) -> Iterator[AccessStatus]:
    """Yield the access statuses of an electronic location, which are given as a code (`$7`) or in words (`$l`)."""
    for code in field.all("7"):
        if status := _ACCESS_CODES.get(code):
            yield AccessStatus(place=field.place, value=f"$7{code}", status=status)
    if texts := field.all("l"):
        yield AccessStatus(place=field.place, value=str(field), texts=texts)


def use_of_a_link(field: Field, record: MarcRecord) -> Iterator[Statement]:
    """Yield the conditions of use (`$r`, `$t`) of an electronic location.

    With the second indicator 2 the link leads to a related resource, so its conditions of use count for only a part of
    the work.
    """
    for code in field.all("r") or ([""] if field.first("t") else []):
        statement = _statement(field, code=code, text=field.first("t"))
        yield replace(statement, relation=Relation.PART) if field.indicators[1:2] == "2" else statement
