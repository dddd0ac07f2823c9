"""What the fields of a MARC 21 record say about rights and access."""

import re
from collections.abc import Iterator
from dataclasses import replace

from sip_rights.facts.catalogue_record import Field, Fields
from sip_rights.facts.model import AccessStatus, CodedStatus, Contributor, Fact, Holder, OutOfPrint, Relation, Statement
from sip_rights.wording.dates.embargoes import embargo
from sip_rights.wording.rights.paywalls import behind_a_paywall
from sip_rights.wording.rights.reservations import addresses_in, is_out_of_print_note, names_a_license

_THE_WHOLE = re.compile(r"(?i)|volltext|digitalisat|(?:online|elektron)\S*(?: \w+)?")
_ACCESS_CODES = {"0": CodedStatus.OPEN_ACCESS, "1": CodedStatus.RESTRICTED_ACCESS}


def read(fields: Fields) -> Iterator[Fact]:
    for field in fields("540", "845"):
        start = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", field.first("g"))  # the day from which it holds
        for statement in _statements(field, field.first("f"), field.first("a")):
            yield replace(statement, period=start and f"{start}-")
    for field in fields("542"):
        yield from _copyright_status(field)
    for field in fields("500"):
        if is_out_of_print_note(field.first("a")):
            yield OutOfPrint(place=field.place, value=str(field), note=field.first("a"))
    for field in fields("506"):
        yield from _access(field)
    for field in fields("856"):
        yield from _link(field)
    notes = ((field.place, note) for field in fields("856") for note in field.all("zx"))
    if not any(field.first("7") == "0" for field in fields("856")):
        yield from behind_a_paywall(notes)


def _statement(field: Field, *, uri: str = "", code: str = "", text: str = "") -> Statement:
    """`$3` narrows a statement to some of the material, and a public note or a link's text may do so too."""
    label = field.first("3")
    relation = Relation.ITEM if _THE_WHOLE.fullmatch(label) else Relation.PART
    statement = Statement(place=field.place, value=str(field), uri=uri, code=code, text=text, relation=relation)
    return replace(statement, label=label, remark=field.first("zy"))


def _statements(field: Field, code: str, text: str) -> list[Statement]:
    uris = field.all("u") or ([""] if code or text else [])
    return [_statement(field, uri=uri, code=code, text=text) for uri in uris]


def _copyright_status(field: Field) -> Iterator[Fact]:
    """`$a` and `$b` are for a creator and the year of death, but some catalogues put their licence there."""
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
    return bool(addresses_in(text) or names_a_license(text))


def _access(field: Field) -> Iterator[AccessStatus]:
    """The first indicator says whether restrictions apply, and `$g` when the resource becomes available."""
    for uri in field.all("u") or [""]:
        status = AccessStatus(place=field.place, value=str(field), uri=uri, texts=field.all("af"))
        yield replace(status, granted=field.indicators.startswith("0"), denied=field.indicators.startswith("1"))
    for end in field.all("g"):
        yield embargo(field.place, str(field), end)


def _link(field: Field) -> Iterator[Fact]:
    """With the second indicator 2, a link leads to a related resource and not to the work."""
    if status := _ACCESS_CODES.get(field.first("7")):
        yield AccessStatus(place=field.place, value=f"$7{field.first('7')}", status=status)
    if texts := field.all("l"):
        yield AccessStatus(place=field.place, value=str(field), texts=texts)
    for code in field.all("r") or ([""] if field.first("t") else []):
        statement = _statement(field, code=code, text=field.first("t"))
        yield replace(statement, relation=Relation.PART) if field.indicators[1:2] == "2" else statement
