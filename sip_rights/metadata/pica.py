"""What the fields of a PICA+ record say."""

import re
from collections.abc import Iterator

from sip_rights.metadata import pica_origin, sweep_fields
from sip_rights.metadata.description import Description, leads_to_original
from sip_rights.metadata.entry import Entry, Field, Fields, RawField
from sip_rights.metadata.links import behind_a_paywall
from sip_rights.metadata.numbers import DNB, K10PLUS, SWB, UNKNOWN, Number
from sip_rights.rules.facts import (
    AccessStatus,
    Clearance,
    Fact,
    HeldRight,
    Holder,
    Licensing,
    Link,
    OutOfPrint,
    Relation,
    Statement,
)
from sip_rights.rules.statements import is_out_of_print_note
from sip_rights.settings import Formats

COPY_RIGHTS = "7130"
"""One copy's rights. Its PICA+ tag is not known, so it keeps this one."""

_CLEARING = ("047R", "047T", "047V", "047X")
_TELLING = frozenset((*_CLEARING, *pica_origin.PERSONS, "017M", "017R", "037A", "011@", COPY_RIGHTS))


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    own, former, swb = list[str](), list[str](), list[str]()
    made_by_dnb, cleared = "", False
    for tag, subfields in fields:
        if tag in ("003@", "003D", "003S", "006S"):
            values = [value.strip().upper() for code, value in subfields if code == "0" and value.strip()]
            (own if tag == "003@" else former if tag == "003D" else swb).extend(values)
        elif tag == "007G" and ("a", "DNB") in subfields:
            made_by_dnb = dict(subfields).get("0", "").upper()
        elif tag in _CLEARING:
            cleared = True
    if not own:
        return []
    # The German National Library keeps its IDN in the same field. Only it, and older exports, have 4711 to 4714.
    series = [DNB] if made_by_dnb == own[0] else [K10PLUS, DNB] if cleared else [K10PLUS]
    return [*((each, value) for value in own + former for each in series), *((SWB, value) for value in swb)]


def fault(fields: list[RawField]) -> str:
    tags = [tag[:4] for tag, _ in fields]
    if tags.count("003@") > 1:
        return "broken-run-together"
    return "broken-no-number" if not _TELLING.isdisjoint(tags) and not numbers(fields) else ""


def changed(entry: Entry) -> str:
    fields = Fields(entry, "")
    found = re.search(r"(\d\d)-(\d\d)-(\d\d)$", fields.first("001B", "0"))
    if not found:
        return ""
    day, month, year = found.groups()
    return f"{'19' if year >= '70' else '20'}{year}{month}{day}" + re.sub(r"\D", "", fields.first("001B", "t"))[:6]


def describe(entry: Entry, settings: Formats) -> Description:
    series, number = next(iter(numbers(entry.fields)), (UNKNOWN, ""))
    fields = Fields(entry, number)
    titles = tuple(
        " ".join(field.all("adY8")).replace("@", "") for field in fields("021A", "021F", "021G", "022A", "025@", "036C")
    )
    links = [
        Number(value.upper(), series, field.place, relation, titles if relation is Relation.ORIGINAL else ())
        for relation, field in _links(fields)
        if (value := pica_origin.linked_number(field))
    ]
    facts = [
        *pica_origin.read(fields, settings),
        *(fact for field in fields("017M", "047V", COPY_RIGHTS, settings.copy_rights_tag) for fact in _rights(field)),
        *_clearance(fields),
        *_notes(fields),
    ]
    return Description(titles, tuple(links), (*facts, *sweep_fields.sweep(entry, fields, facts)))


def _links(fields: Fields) -> Iterator[tuple[Relation, Field]]:
    """The same fields also lead from a print to its e-book, or to a translation: only the label tells."""
    for field in fields("039I", "039D"):
        label = " ".join(field.all("in"))
        if leads_to_original(label, printed=fields.first("002@", "0").startswith("A")):
            yield Relation.ORIGINAL, field
    for field in fields("036D", "039B"):
        yield Relation.HOST, field


def _rights(field: Field) -> Iterator[Fact]:
    """017M, and 4713 in both its forms. That of 2014 has a `$4`, and its `$a` is the holder."""
    place, value = field.place, str(field)
    old = field.all("4") if field.tag != "017M" else ()
    name = field.first("ar" if old else "r") or pica_origin.expanded_name(field)
    idn = re.match(r"[\dX-]*", field.first("9"))
    ids = tuple(filter(None, (pica_origin.gnd_of(field), idn[0] if idn else "")))
    period = (
        f"{field.first('y')}-{field.first('z')}" if re.fullmatch(r"[\dX.]+|\d{4}-\d\d-\d\d", field.first("y")) else ""
    )
    period = period or field.first("yz")
    territories = field.all("t")
    if name or ids:
        kind = re.search(r"\$[7V]T([pbfg])|\[T([pbfg])", value)
        personal = (kind[1] or kind[2]) == "p" if kind else None
        yield Holder(
            place=place, value=name or f"IDN {ids[-1]}", name=name, personal=personal, gnd=pica_origin.gnd_of(field),
            period=period, of_personal_right=bool(old) and all(code.startswith("P") for code in old),
        )  # fmt: skip
    for code in old:
        yield HeldRight(
            place=place, value=value, code=code, holder=name, holder_ids=ids,
            period=period, territories=territories, remark=field.first("v"),
        )  # fmt: skip
    if old:
        return
    if field.first("o"):
        yield AccessStatus(place=place, value=value, texts=field.all("o"))
    # A field that only names a holder or an access status states nothing; one with nothing but a remark is read.
    text = field.first("a") or ("" if field.first("cu") else field.first("vg"))
    for uri in field.all("u") or ([""] if text or field.first("c") else []):
        yield Statement(
            place=place,
            value=value,
            uri=uri,
            code=field.first("c"),
            text=text,
            remark=field.first("v"),
            period=period,
            territories=territories,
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
