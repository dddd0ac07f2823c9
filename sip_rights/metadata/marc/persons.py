"""Reads the GND's authority records in MARC 21."""

from sip_rights.base.language import Place
from sip_rights.facts.catalogue_record import CatalogueRecord, Field, Fields, RawField
from sip_rights.facts.model import GND
from sip_rights.facts.numbers import DNB, K10PLUS, PPN_SERIES, UNKNOWN, gnd_number_in, persons_of
from sip_rights.metadata.authority import Authority, PersonNumbers, Subject, subject_of
from sip_rights.wording.dates.authority_dates import AuthorityDateField
from sip_rights.wording.word_lists import WordList

_REDIRECT = WordList("fields", "redirect")
_CORE = frozenset(("LDR", "DEL", "001", "003", "005", "024", "035", "075", "079", "100", "400", "548", "682", "889"))
"""The fields that identify and date a person.

They hold the record's status (LDR, DEL, 682), numbers (001, 003, 024, 035, 889) and last change (005), and the entity's
type (075, 079), names (100, 400) and dates (548).
"""
AUTHORITY_TAGS = _CORE | {"500"}
"""The only fields of an authority record that a parser needs to decode. 500 links to a related person."""
_NUMBER_TAGS = frozenset(("024", "035", "889"))
"""The fields with further numbers: standard identifiers (024), other systems' (035) and former ones (889)."""
_SERIES = {GND: GND, "DE-601": persons_of(K10PLUS)} | {each: persons_of(each) for each in PPN_SERIES}
_REPLACED = ("x", "s", "o")
"""The record statuses (leader position 05) of a heading that was replaced, was split or is obsolete."""


def is_authority(fields: list[RawField]) -> bool:
    """Tell whether a MARC record is an authority record, which has the type `z` at position 06 of its leader."""
    for tag, subfields in fields:
        if tag == "LDR":
            return subfields[0][1][6:7] == "z"
    return False


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    """Return the numbers of a MARC authority record, as pairs of numbering system (such as GND) and number: its own,
    other present ones, then former ones.

    001 is the control number, and 003 the agency that assigned it. If that is the German National Library and no other
    field gives a GND number, the control number counts as one. The list is empty without a control number.
    """
    own, agency, present, former = "", "", list[tuple[str, str]](), list[tuple[str, str]]()
    for tag, subfields in fields:
        if tag == "001":
            own = subfields[0][1].strip().upper()
        elif tag == "003":
            agency = subfields[0][1].strip().upper()
        elif tag[:3] in _NUMBER_TAGS:
            for code, value in subfields:
                if code not in "azw":
                    continue
                if number := _number(value) or (("2", "gnd") in subfields and (GND, value.strip().upper())):
                    (former if code == "z" else present).append(number)
    if not own:
        return []
    if agency:
        catalogue = _SERIES.get(agency) or persons_of(agency)
    else:
        catalogue = next((series for series, value in present if value == own and series != GND), persons_of(UNKNOWN))
    if agency == DNB and GND not in dict(present):
        present.append((GND, own))
    return list(dict.fromkeys([(catalogue, own), *present, *former]))


def _number(text: str) -> tuple[str, str] | None:
    """Return the numbering system and the number in a link to a person, written as `(ISIL)number` or as a GND URI.

    The result is None if the text has neither form, or the ISIL is not that of a known catalogue.
    """
    if text[:1] == "(":
        agency, _, number = text[1:].partition(")")
        return (_SERIES[agency], number.strip().upper()) if agency in _SERIES else None
    return (GND, number) if "d-nb.info/gnd/" in text and (number := gnd_number_in(text, "marc")) else None


def essentials(fields: list[RawField]) -> list[RawField]:
    """Return only those fields of a MARC authority record that identify and date the person, or link a pseudonym to the
    real name (500).
    """
    return [each for each in fields if (tag := each[0][:3]) in _CORE or (tag == "500" and _is_real_name(each[1]))]


def _is_real_name(subfields: list[tuple[str, str]]) -> bool:
    """Tell whether a MARC link to a related person (500) has the GND's code `nawi`, for a pseudonym's real name."""
    return ("4", "nawi") in subfields or ("9", "4:nawi") in subfields


def describe(record: CatalogueRecord) -> Authority:
    """Return the kind of entity, the names, the dates and the links to other persons in a MARC authority record.

    100 is the preferred name, 400 a variant and 548 the dates. 682 may redirect to the record that replaces this one,
    and 500 may link to the real name behind a pseudonym.
    """
    number = numbers(record.fields)[0][1]
    fields = Fields(record, number)
    return Authority(
        place=Place(record.source, field="548", record=number),
        subject=_subject(fields),
        names=tuple(filter(None, map(_name, (*fields("100"), *fields("400"))))),
        date_fields=tuple(_date_fields(fields)),
        redirects=tuple(_link(field) for field in fields("682") if _REDIRECT.matches(field.first("i"))),
        real_names=tuple(_link(field) for field in fields("500") if _is_real_name(list(field.subfields))),
    )


def _subject(fields: Fields) -> Subject:
    """Return what kind of entity a MARC authority record describes, such as an individual, a pseudonym or no person.

    The codes for the entity's type stand in 075, and in older records in 079. A heading (100) with a title describes a
    work, under its author's name. A person's record that was replaced or has a deletion note (682) gives UNSURE.
    """

    def codes(scheme: str, older: str) -> list[str]:
        newer = [code for field in fields("075") if field.first("2") == scheme for code in field.all("b")]
        return newer or [code for field in fields("079") for code in field.all(older)]

    if fields.first("100", "t"):
        return Subject.NO_PERSON
    subject = subject_of("".join(codes("gndgen", "b")[:1]), set(codes("gndspec", "v")))
    is_withdrawn = fields("682") or fields.first("LDR", "_")[5:6] in _REPLACED
    return Subject.UNSURE if is_withdrawn and subject is not Subject.NO_PERSON else subject


def _name(field: Field) -> str:
    """Return the person's name in a MARC authority heading (100) or variant (400), or "" if the field names a work."""
    name = field.first("a") if "," in field.first("a") else " ".join(field.all("abc"))
    return "" if field.first("t") else name.replace("<<", "").replace(">>", "").rstrip(",")


def _date_fields(fields: Fields) -> list[AuthorityDateField]:
    """Return the date fields (548) of a MARC authority record, each with its kind (such as life dates) and remarks.

    The dates in the heading (100 `$d`) only repeat 548 without the remarks. They are used only if there is no 548, and
    then count as vague, so that they can keep a work protected but never make it public domain.
    """
    date_fields = []
    for field in fields("548"):
        local = [value.partition(":") for value in field.all("9")]
        kinds = [kind for kind in field.all("4") if kind.startswith("dat")]
        kinds += [kind for code, _, kind in local if code == "4"]
        remark = "; ".join([*field.all("v"), *(text for code, _, text in local if code == "v")])
        date_fields.append(AuthorityDateField.written(next(iter(kinds), ""), field.first("a"), remark))
    return date_fields or [
        AuthorityDateField("datl", vague=dates) for field in fields("100") for dates in field.all("d")
    ]


def _link(field: Field) -> PersonNumbers:
    """Return the numbers of the authority record that a MARC field links to in `$0`, as pairs of numbering system and
    number, the GND's first.
    """
    found = dict.fromkeys(filter(None, map(_number, field.all("0"))))
    return tuple(sorted(found, key=lambda number: number[0] != GND))
