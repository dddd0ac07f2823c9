"""The GND's records in MARC 21."""

from sip_rights.base.language import Place
from sip_rights.facts.catalogue_record import CatalogueRecord, Field, Fields, RawField
from sip_rights.facts.model import GND
from sip_rights.facts.numbers import DNB, K10PLUS, PPN_SERIES, UNKNOWN, gnd_number_in, persons_of
from sip_rights.metadata.authority import Authority, PersonNumbers, Subject, subject_of
from sip_rights.wording.dates.authority_dates import AuthorityDateField

_KEPT = frozenset(("LDR", "DEL", "001", "003", "005", "024", "035", "075", "079", "100", "400", "548", "682", "889"))
OF_USE = _KEPT | {"500"}
"""A reader need not take the other fields of an authority record apart."""
_NUMBERING = frozenset(("024", "035", "889"))
_SERIES = {GND: GND, "DE-601": persons_of(K10PLUS)} | {each: persons_of(each) for each in PPN_SERIES}
_REPLACED = ("x", "s", "o")
"""Leader/05 of a heading that was replaced, split or is obsolete."""


def is_authority(fields: list[RawField]) -> bool:
    for tag, subfields in fields:
        if tag == "LDR":
            return subfields[0][1][6:7] == "z"
    return False


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    own, agency, present, former = "", "", list[tuple[str, str]](), list[tuple[str, str]]()
    for tag, subfields in fields:
        if tag == "001":
            own = subfields[0][1].strip().upper()
        elif tag == "003":
            agency = subfields[0][1].strip().upper()
        elif tag[:3] in _NUMBERING:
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
    if text[:1] == "(":
        agency, _, number = text[1:].partition(")")
        return (_SERIES[agency], number.strip().upper()) if agency in _SERIES else None
    return (GND, number) if "d-nb.info/" in text and (number := gnd_number_in(text)) else None


def essentials(fields: list[RawField]) -> list[RawField]:
    return [each for each in fields if (tag := each[0][:3]) in _KEPT or (tag == "500" and _is_real_name(each[1]))]


def _is_real_name(subfields: list[tuple[str, str]]) -> bool:
    return ("4", "nawi") in subfields or ("9", "4:nawi") in subfields


def describe(entry: CatalogueRecord) -> Authority:
    number = numbers(entry.fields)[0][1]
    fields = Fields(entry, number)
    return Authority(
        place=Place(entry.source, field="548", record=number),
        subject=_subject(fields),
        names=tuple(filter(None, map(_name, (*fields("100"), *fields("400"))))),
        spans=tuple(_spans(fields)),
        redirects=tuple(_link(field) for field in fields("682") if "umlenk" in field.first("i").lower()),
        real_names=tuple(_link(field) for field in fields("500") if _is_real_name(list(field.subfields))),
    )


def _subject(fields: Fields) -> Subject:
    """The codes stand in 075, and in older records in 079. A heading with a title is a work's, under its author."""

    def codes(scheme: str, older: str) -> list[str]:
        newer = [code for field in fields("075") if field.first("2") == scheme for code in field.all("b")]
        return newer or [code for field in fields("079") for code in field.all(older)]

    if fields.first("100", "t"):
        return Subject.NO_PERSON
    subject = subject_of("".join(codes("gndgen", "b")[:1]), set(codes("gndspec", "v")))
    is_given_up = fields("682") or fields.first("LDR", "_")[5:6] in _REPLACED
    return Subject.UNSURE if is_given_up and subject is not Subject.NO_PERSON else subject


def _name(field: Field) -> str:
    name = field.first("a") if "," in field.first("a") else " ".join(field.all("abc"))
    return "" if field.first("t") else name.replace("<<", "").replace(">>", "").rstrip(",")


def _spans(fields: Fields) -> list[AuthorityDateField]:
    """The heading's own dates only repeat 548, without its remarks. So they protect, where that is missing."""
    spans = []
    for field in fields("548"):
        local = [value.partition(":") for value in field.all("9")]
        kinds = [*(it for it in field.all("4") if it.startswith("dat")), *(it for code, _, it in local if code == "4")]
        remark = "; ".join([*field.all("v"), *(text for code, _, text in local if code == "v")])
        spans.append(AuthorityDateField.written(next(iter(kinds), ""), field.first("a"), remark))
    return spans or [AuthorityDateField("datl", vague=dates) for field in fields("100") for dates in field.all("d")]


def _link(field: Field) -> PersonNumbers:
    found = dict.fromkeys(filter(None, map(_number, field.all("0"))))
    return tuple(sorted(found, key=lambda number: number[0] != GND))
