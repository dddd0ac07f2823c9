"""The GND's records in PICA+."""

from sip_rights.base.language import Place
from sip_rights.facts.catalogue_record import CatalogueRecord, Field, Fields, RawField
from sip_rights.facts.model import GND
from sip_rights.facts.numbers import DNB, K10PLUS, SWB, gnd_number_in, leading_ppn, persons_of
from sip_rights.metadata.authority import Authority, PersonNumbers, Subject, subject_of
from sip_rights.wording.dates.authority_dates import AuthorityDateField

_FORMER = {"003D": persons_of(K10PLUS), "003S": persons_of(SWB), "006S": persons_of(SWB)}
_NUMBERING = frozenset(("003@", "003U", "007K", "007N", *_FORMER))
_KEPT = _NUMBERING | {"001B", "002@", "004B", "008@", "009@", "028A", "028@", "039I", "060R"}
_REDIRECTED = ("u", "zu")


def is_authority(fields: list[RawField]) -> bool:
    for tag, subfields in fields:
        if tag == "002@":
            return bool(subfields) and subfields[0][1].startswith("T")
    return False


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    """The German National Library numbers a person with the GND number; any other number in 003@ is a PPN."""
    own, gnd, former = "", list[tuple[str, str]](), list[tuple[str, str]]()
    for tag, subfields in fields:
        if tag not in _NUMBERING:
            continue
        for code, value in subfields:
            if tag == "003U" and (number := gnd_number_in(value)):
                (gnd if code == "a" else former).append((GND, number))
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
    return [each for each in fields if each[0][:4] in _KEPT or (each[0][:4] == "028R" and ("4", "nawi") in each[1])]


def describe(entry: CatalogueRecord) -> Authority:
    catalogue, number = numbers(entry.fields)[0]
    fields = Fields(entry, number)
    subtypes = {value for field in fields("004B") for value in field.all("a")}
    subject, change = subject_of(fields.first("002@", "0")[1:2], subtypes), fields.first("008@", "a")
    return Authority(
        place=Place(entry.source, field="060R", record=number),
        subject=Subject.UNSURE if change and subject is not Subject.NO_PERSON else subject,
        names=tuple(filter(None, map(_name, (*fields("028A"), *fields("028@"))))),
        spans=tuple(map(_span, fields("060R"))),
        redirects=tuple(_link(field, catalogue) for field in fields("039I") if change in _REDIRECTED),
        real_names=tuple(_link(field, catalogue) for field in fields("028R") if "nawi" in field.all("4")),
    )


def _name(field: Field) -> str:
    family, given = field.first("a"), " ".join(field.all("dc"))
    name = ", ".join(filter(None, (family, given))) if family else " ".join(field.all("Pnl"))
    return name.replace("@", "")


def _span(field: Field) -> AuthorityDateField:
    vague, remark = " ".join(field.all("cd")), "; ".join(field.all("v"))
    return AuthorityDateField(field.first("4"), field.first("a"), field.first("b"), vague, remark)


def _link(field: Field, catalogue: str) -> PersonNumbers:
    links = ((GND, gnd_number_in(str(field))), (catalogue, leading_ppn(field.first("9"))))
    return tuple((series, number) for series, number in links if number)
