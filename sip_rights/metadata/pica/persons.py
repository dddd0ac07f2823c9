"""Reads the GND's authority records in PICA+."""

from sip_rights.base.language import Place
from sip_rights.facts.catalogue_record import CatalogueRecord, Field, Fields, RawField
from sip_rights.facts.model import GND
from sip_rights.facts.numbers import DNB, K10PLUS, SWB, gnd_number_in, leading_ppn, persons_of
from sip_rights.metadata.authority import Authority, PersonNumbers, Subject, subject_of
from sip_rights.wording.dates.authority_dates import AuthorityDateField

_FORMER = {"003D": persons_of(K10PLUS), "003S": persons_of(SWB), "006S": persons_of(SWB)}
"""The fields with a former number, and its numbering system: that of K10plus (003D) or of the SWB (003S, 006S)."""
_NUMBER_TAGS = frozenset(("003@", "003U", "007K", "007N", *_FORMER))
"""All fields with numbers: the record's own (003@), its GND URI (003U), its GND number (007K) and former ones."""
_CORE = _NUMBER_TAGS | {"001B", "002@", "004B", "008@", "009@", "028A", "028@", "039I", "060R"}
"""The fields that identify and date a person.

Besides the numbers, they hold the record's last change (001B), status (008@, 009@) and redirect (039I), and the
entity's type (002@, 004B), names (028A, 028@) and dates (060R).
"""
_REDIRECTED = ("u", "zu")
"""The change codes (008@) of a record that is redirected to another."""


def is_authority(fields: list[RawField]) -> bool:
    """Tell whether a PICA record is an authority record, whose record type (002@) begins with `T`."""
    for tag, subfields in fields:
        if tag == "002@":
            return bool(subfields) and subfields[0][1].startswith("T")
    return False


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    """Return the numbers of a PICA authority record, as pairs of numbering system (such as GND) and number.

    The record's own number (003@) comes first, then its GND number, then its former numbers. Without an own number the
    list is empty.

    The own number belongs to the German National Library if it equals the GND number, and otherwise to the catalogue
    K10plus.
    """
    own, gnd, former = "", list[tuple[str, str]](), list[tuple[str, str]]()
    for tag, subfields in fields:
        if tag not in _NUMBER_TAGS:
            continue
        for code, value in subfields:
            if tag == "003U" and "gnd/" in value:
                (gnd if code == "a" else former).append((GND, value.rpartition("/")[2].upper()))
            elif code != "0" or not value:
                continue
            elif tag == "003@":
                own = own or value.upper()
            elif tag in _FORMER:
                former.append((_FORMER[tag], value.upper()))
            elif ("a", "gnd") in subfields:
                (gnd if tag == "007K" else former).append((GND, value.upper()))
    if not own:
        return []
    catalogue = persons_of(DNB if (GND, own) in gnd else K10PLUS)
    return list(dict.fromkeys([(catalogue, own), *gnd, *former]))


def essentials(fields: list[RawField]) -> list[RawField]:
    """Return only those fields of a PICA authority record that identify and date the person, or link a pseudonym to the
    real name.

    Such a link is a related person (028R) with the GND's code `nawi`.
    """
    return [each for each in fields if each[0][:4] in _CORE or (each[0][:4] == "028R" and ("4", "nawi") in each[1])]


def describe(record: CatalogueRecord) -> Authority:
    """Return the kind of entity, the names, the dates and the links to other persons in a PICA authority record.

    028A is the preferred name, 028@ a variant and 060R the dates. If a person's record has a change code (008@), its
    kind is UNSURE. 039I may redirect to the record that replaces this one, and 028R may link to the real name behind a
    pseudonym.
    """
    catalogue, number = numbers(record.fields)[0]
    fields = Fields(record, number)
    subtypes = {value for field in fields("004B") for value in field.all("a")}
    subject, change = subject_of(fields.first("002@", "0")[1:2], subtypes), fields.first("008@", "a")
    return Authority(
        place=Place(record.source, field="060R", record=number),
        subject=Subject.UNSURE if change and subject is not Subject.NO_PERSON else subject,
        names=tuple(filter(None, map(_name, (*fields("028A"), *fields("028@"))))),
        date_fields=tuple(map(_date_field, fields("060R"))),
        redirects=tuple(_link(field, catalogue) for field in fields("039I") if change in _REDIRECTED),
        real_names=tuple(_link(field, catalogue) for field in fields("028R") if "nawi" in field.all("4")),
    )


def _name(field: Field) -> str:
    """Return the name in a PICA field as `Family, Given`, or as a personal name with additions, such as a ruler's."""
    family, given = field.first("a"), " ".join(field.all("dc"))
    name = ", ".join(filter(None, (family, given))) if family else " ".join(field.all("Pnl"))
    return name.replace("@", "")


def _date_field(field: Field) -> AuthorityDateField:
    """Convert a date field (060R) of a PICA authority record to an AuthorityDateField: its kind (such as life dates),
    start, end, single or approximate date, and remarks.
    """
    vague, remark = " ".join(field.all("cd")), "; ".join(field.all("v"))
    return AuthorityDateField(field.first("4"), field.first("a"), field.first("b"), vague, remark)


def _link(field: Field, catalogue: str) -> PersonNumbers:
    """Return the numbers by which a PICA field links to an authority record, as pairs of numbering system and number.

    The GND number comes first, then the number in the system `catalogue`. A number that the field lacks is left out.
    """
    links = ((GND, gnd_number_in(str(field), "pica")), (catalogue, leading_ppn(field.first("9"))))
    return tuple((series, number) for series, number in links if number)
