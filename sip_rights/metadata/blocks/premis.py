"""PREMIS rights statements, of version 2 or 3."""

import re
from collections.abc import Iterator
from dataclasses import replace

from sip_rights.base.xml.parsing import Element, local_name, namespace, text_of
from sip_rights.facts.model import AccessStatus, CodedStatus, ExistingRecord, Fact, Relation, Statement
from sip_rights.metadata.document import Document
from sip_rights.record import premis
from sip_rights.record.model import License, Restriction, RestrictionKind, RightsRecord, Status

_GERMANY = ("de", "deu", "germany", "deutschland")
_STATUS_ADDRESSES = {"cpr": "copyrighted", "pub": "public domain", "unk": "unknown"}
_ALLOWING = ("", "allow", "allowed", "none", "no restriction", "no restrictions")
_KEEPING = ("delete", "migrate", "modify", "replicate")
"""Acts of the archive itself. To be denied one says nothing about the public."""
_NOT_ABOUT_RIGHTS = ("event", "agent", "objectIdentifier", "originalName")
"""Not even if the whole document stands in a rightsMD."""
_INFORMATION = ("{*}licenseInformation", "{*}statuteInformation", "{*}otherRightsInformation")
_EXTENSIONS = ("rightsExtension", "objectCharacteristicsExtension")


def is_block(namespace: str, name: str) -> bool:
    return "premis" in namespace and name not in _EXTENSIONS


def read(block: Element, document: Document) -> Iterator[Fact]:
    own = f"{{{namespace(block)}}}"
    for rights in block.iter(f"{own}rights", f"{own}rightsStatement", f"{own}linkingRightsStatementIdentifier"):
        document.understand(*(each for each in rights.iter(f"{own}*") if local_name(each) not in _EXTENSIONS))
    document.understand(*block.iter(*(f"{own}{each}" for each in _NOT_ABOUT_RIGHTS)))
    objects = set(map(text_of, block.iterfind(f"{own}object/{own}objectIdentifier[1]/{own}objectIdentifierValue")))
    for statement in block.iter("{*}rightsStatement"):
        linked = set(map(text_of, statement.iter("{*}linkingObjectIdentifierValue")))
        is_of_some = bool(linked) and len(objects) > 1 and not objects <= linked
        for fact in _facts(statement, document):
            yield replace(fact, relation=Relation.PART) if is_of_some else fact


def _facts(statement: Element, document: Document) -> Iterator[Fact]:
    if (entry := premis.entry_in(statement)) is None:
        for reader in (_copyright, _licenses, _others, _denials):
            yield from reader(statement, document)
        return
    information = next(statement.iterchildren(*_INFORMATION))
    document.take_whole(information)
    fact = ExistingRecord(place=document.place(information), value=text_of(information), record=entry)
    yield replace(fact, relation=_reach_of_permissions(statement)) if entry.has_permissions else fact


def _reach_of_permissions(statement: Element) -> Relation:
    """Beside a status that is said to be unknown they release nothing, as in a rights record."""
    around = statement.getparent()
    statuses = (around if around is not None else statement).iter("{*}copyrightInformation")
    return Relation.PART if any(_status(each).lower() == "unknown" for each in statuses) else Relation.ITEM


def _status(information: Element) -> str:
    element = information.find("{*}copyrightStatus")
    address = "" if element is None else element.get("valueURI", "")
    return text_of(element) or _STATUS_ADDRESSES.get(address.rpartition("/")[2], address)


def _copyright(statement: Element, document: Document) -> Iterator[Fact]:
    for information in statement.iterfind("{*}copyrightInformation"):
        stated, place = _status(information), document.place(information)
        document.text(information.find("{*}copyrightStatus"))
        here = text_of(information.find("{*}copyrightJurisdiction")).lower() in _GERMANY
        is_free_here = here and stated.lower().replace(" ", "") == Status.PUBLIC_DOMAIN
        period = _span(information.find("{*}copyrightApplicableDates"))
        if is_free_here and not period:
            yield ExistingRecord(place=place, value=stated, record=RightsRecord(Status.PUBLIC_DOMAIN))
        elif is_free_here:  # Only a statement can have a period.
            yield Statement(place=place, value=stated, status=CodedStatus.FREE_IN_GERMANY, period=period)
        elif stated == "unknown" and premis.is_ours(statement):  # It was weighed, so age alone must not free it now.
            yield Statement(place=place, value=stated, status=CodedStatus.UNDETERMINED)
        elif stated:
            yield Statement(place=place, value=stated, text=stated)


def _span(dates: Element | None) -> str:
    if dates is None:
        return ""
    start, end = (text_of(dates.find(f"{{*}}{each}Date")) for each in ("start", "end"))
    return f"{start[:10]}-{'9999' if end.lower() == 'open' else end[:10]}" if start or end else ""


def _licenses(statement: Element, document: Document) -> Iterator[Fact]:
    relation = _reach_of_permissions(statement)
    for information in statement.iterfind("{*}licenseInformation"):
        place = document.place(information)
        uris = information.iter("{*}licenseDocumentationIdentifierValue", "{*}licenseIdentifierValue")
        terms = document.text(information.find("{*}licenseTerms"))
        remark = " ".join(map(document.text, information.iterfind("{*}licenseNote")))
        for uri in list(map(document.text, uris)) or [""]:
            if re.match(r"other\b", terms):  # A rights record's name for terms that must be asked for.
                record = RightsRecord(Status.COPYRIGHTED, licenses=(License("other", url=uri, annotation=terms),))
                yield ExistingRecord(place=place, value=f"{terms} {uri}".strip(), record=record)
                continue
            yield Statement(
                place=place,
                value=" ".join(filter(None, (terms, uri))) or text_of(information),
                code=uri,
                text=terms,
                remark=remark,
                period=_span(information.find("{*}licenseApplicableDates")),
                relation=relation,
            )


def _others(statement: Element, document: Document) -> Iterator[Fact]:
    """A statute or another basis is read by nobody, unless it is named for a kind of legal restriction."""
    for information in statement.iterchildren("{*}statuteInformation", "{*}otherRightsInformation"):
        place, basis = document.place(information), text_of(information.find("{*}otherRightsBasis"))
        if kind := next((each for each in RestrictionKind if each == basis), None):
            document.text(information.find("{*}otherRightsBasis"))
            note = " ".join(map(document.text, information.iterfind("{*}otherRightsNote")))
            record = RightsRecord(Status.UNDEFINED, restrictions=(Restriction(kind, note),))
            yield ExistingRecord(place=place, value=text_of(information), record=record)
        elif text := document.text(information):
            yield Statement(place=place, value=text, text=text)


def _denials(statement: Element, document: Document) -> Iterator[AccessStatus]:
    for granted in statement.iterfind("{*}rightsGranted"):
        act, place = text_of(granted.find("{*}act")), document.place(granted)
        if act.lower() in _KEEPING:
            continue
        restrictions = map(document.text, granted.iterfind("{*}restriction"))
        limits = tuple(each for each in restrictions if each.lower() not in _ALLOWING)
        term, grant = (_span(granted.find(f"{{*}}termOf{each}")) for each in ("Restriction", "Grant"))
        if limits or term:
            value = " ".join(filter(None, (act, *limits, term)))
            yield AccessStatus(place=place, value=value, texts=limits, denied=True, period=term)
        if start := text_of(granted.find("{*}termOfGrant/{*}startDate"))[:10]:
            yield AccessStatus(place=place, value=f"{act} {grant}", denied=True, period=f"-{start}")
        if text_of(granted.find("{*}termOfGrant/{*}endDate")).lower() not in ("", "open"):
            yield AccessStatus(place=place, value=f"{act} {grant}", denied=True)
