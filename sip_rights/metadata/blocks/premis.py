"""Reads the rights statements of PREMIS, versions 2 and 3."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.language import Text
from sip_rights.base.xml.parsing import Element, local_name, namespace, text_of
from sip_rights.facts.model import CodedStatus, ExistingRecord, Relation
from sip_rights.facts.raw import AccessStatus, Fact, Statement
from sip_rights.metadata.document import Document
from sip_rights.record import premis
from sip_rights.record.model import License, Restriction, RestrictionKind, RightsRecord, Status
from sip_rights.wording.dates.embargoes import without_time
from sip_rights.wording.word_lists import WordList

_GERMANY, _SAYS_NO = WordList("mets", "germany"), WordList("labels", "says-no")
_STATUS_ADDRESSES = {"cpr": "copyrighted", "pub": "public domain", "unk": "unknown"}
"""The copyright status that the last part of a `valueURI` stands for."""
_ALLOWING, _PRESERVATION_ACT = WordList("mets", "allowing"), WordList("mets", "preservation-act")
_NOTES = tuple(f"{{*}}{each}Note" for each in ("rightsGranted", "copyright", "license", "statute", "otherRights"))
_OUR_NOTES = (("export-free-from", "day", r"\d{4}-\d\d-\d\d"), ("export-unsettled", "outcome", r"[\w ]{1,30}"))
"""The copyright notes that sip-rights exports: the key of the phrase, its parameter, and a pattern for that."""
_NOT_ABOUT_RIGHTS = ("event", "agent", "objectIdentifier", "originalName")
"""The elements that are not rights fields, even if the whole PREMIS document stands in a rightsMD."""
_INFORMATION = ("{*}licenseInformation", "{*}statuteInformation", "{*}otherRightsInformation")
_EXTENSIONS = ("rightsExtension", "objectCharacteristicsExtension")


def is_block(namespace: str, name: str) -> bool:
    return "premis" in namespace and name not in _EXTENSIONS


def read(block: Element, document: Document) -> Iterator[Fact]:
    """Yield what each rightsStatement in a PREMIS element says about copyright, licences, restrictions and access.

    If the element lists several objects and a statement links to only some of them, its facts count for only a part of
    the packaged work. The PREMIS elements are marked as understood in `document`, so that the later search of unread
    text does not take them for unknown rights fields. Every word of a note must be understood, though.
    """
    ns = f"{{{namespace(block)}}}"
    for rights in block.iter(f"{ns}rights", f"{ns}rightsStatement", f"{ns}linkingRightsStatementIdentifier"):
        document.mark_understood(*(each for each in rights.iter(f"{ns}*") if local_name(each) not in _EXTENSIONS))
    document.mark_understood(*block.iter(*(f"{ns}{each}" for each in _NOT_ABOUT_RIGHTS)))
    objects = set(map(text_of, block.iterfind(f"{ns}object/{ns}objectIdentifier[1]/{ns}objectIdentifierValue")))
    for statement in block.iter("{*}rightsStatement"):
        linked = set(map(text_of, statement.iter("{*}linkingObjectIdentifierValue")))
        document.mark_as_rights_text(*(each for each in statement.iter(*_NOTES) if not _is_our_note(each)))
        is_about_some = bool(linked) and len(objects) > 1 and not objects <= linked
        for fact in _facts(statement, document):
            yield replace(fact, relation=Relation.PART) if is_about_some else fact


def _is_our_note(note: Element) -> bool:
    """Tell whether a note is one that sip-rights exports to explain the status "copyrighted" or "unknown"."""
    information = note.getparent()
    if information is None or _status(information) not in ("copyrighted", "unknown"):
        return False
    for key, parameter, pattern in _OUR_NOTES:
        phrase = Text(key, **{parameter: "PARAMETER"})
        templates = (
            re.escape(each).replace("PARAMETER", pattern) for each in (phrase.render("en"), phrase.render("de"))
        )
        if any(re.fullmatch(each, text_of(note)) for each in templates):
            return True
    return False


def _facts(statement: Element, document: Document) -> Iterator[Fact]:
    """Yield what one PREMIS rightsStatement says about copyright, licences, restrictions and access.

    sip-rights itself writes such a statement for each permission and restriction. If nobody has changed that statement,
    it is read back as a single fact: a rights record with the permission or restriction.
    """
    if (record := premis.entry_in(statement)) is None:
        for reader in (_copyright, _licenses, _other_bases, _denials):
            yield from reader(statement, document)
        return
    information = next(statement.iterchildren(*_INFORMATION))
    document.mark_read_whole(information)
    fact = ExistingRecord(place=document.place(information), value=text_of(information), record=record)
    yield replace(fact, relation=_permission_relation(statement)) if record.has_permissions else fact


def _permission_relation(statement: Element) -> Relation:
    """Return what the permissions in a PREMIS rightsStatement apply to: the packaged work (ITEM) or only a PART.

    The result is PART if this statement or a sibling gives the copyright status "unknown". The permissions then cannot
    release the work. The same holds for permissions in a rights record with that status.
    """
    parent = statement.getparent()
    statuses = (parent if parent is not None else statement).iter("{*}copyrightInformation")
    return Relation.PART if any(_status(each).lower() == "unknown" for each in statuses) else Relation.ITEM


def _status(information: Element) -> str:
    """Return the status in a copyrightInformation element, from its text or else from its `valueURI`."""
    element = information.find("{*}copyrightStatus")
    address = "" if element is None else element.get("valueURI", "")
    return text_of(element) or _STATUS_ADDRESSES.get(address.rpartition("/")[2], address)


def _copyright(statement: Element, document: Document) -> Iterator[Fact]:
    """Yield a fact for each copyright status in a PREMIS rightsStatement.

    "Public domain" under German jurisdiction becomes a rights record with that status, or a rights statement if it is
    limited to a period. An "unknown" that sip-rights itself wrote becomes the coded status "undetermined". Any other
    status becomes a rights statement in free text, for the rules to interpret.
    """
    for information in statement.iterfind("{*}copyrightInformation"):
        stated, place = _status(information), document.place(information)
        document.text(information.find("{*}copyrightStatus"))
        in_germany = _GERMANY.matches(text_of(information.find("{*}copyrightJurisdiction")))
        is_free_in_germany = in_germany and stated.lower().replace(" ", "") == Status.PUBLIC_DOMAIN
        period = _period(information.find("{*}copyrightApplicableDates"))
        if is_free_in_germany and not period:
            yield ExistingRecord(place=place, value=stated, record=RightsRecord(Status.PUBLIC_DOMAIN))
        elif is_free_in_germany:  # A rights record cannot hold a period, but a statement can.
            yield Statement(place=place, value=stated, status=CodedStatus.FREE_IN_GERMANY, period=period)
        elif stated == "unknown" and premis.is_ours(statement):  # Assessed before, so age alone must not free it.
            yield Statement(place=place, value=stated, status=CodedStatus.UNDETERMINED)
        elif stated:
            yield Statement(place=place, value=stated, text=stated)


def _period(dates: Element | None) -> str:
    """Return an element's startDate and endDate as `start-end`, or "" if it has neither. An open end is 9999."""
    if dates is None:
        return ""
    start, end = (text_of(dates.find(f"{{*}}{each}Date")) for each in ("start", "end"))
    return f"{without_time(start)}-{'9999' if end.lower() == 'open' else without_time(end)}" if start or end else ""


def _licenses(statement: Element, document: Document) -> Iterator[Fact]:
    """Yield a fact for each licence in a PREMIS rightsStatement.

    A licence with several identifiers (such as URIs) gives one fact for each identifier. The fact is usually a rights
    statement. If the licence's terms begin with the word "other", the fact is a rights record with the status
    `copyrighted` and the licence `other`.
    """
    relation = _permission_relation(statement)
    for information in statement.iterfind("{*}licenseInformation"):
        place = document.place(information)
        uris = information.iter("{*}licenseDocumentationIdentifierValue", "{*}licenseIdentifierValue")
        wording = document.text(information.find("{*}licenseTerms"))
        notes = map(document.text, information.iterfind("{*}licenseNote"))
        remark = " ".join(each for each in notes if not _SAYS_NO.matches(each))
        for uri in list(map(document.text, uris)) or [""]:
            if re.match(r"other\b", wording):  # A rights record's name for a licence whose conditions one must ask for.
                record = RightsRecord(Status.COPYRIGHTED, licenses=(License("other", url=uri, annotation=wording),))
                yield ExistingRecord(place=place, value=f"{wording} {uri}".strip(), record=record)
                continue
            yield Statement(
                place=place,
                value=" ".join(filter(None, (wording, uri))) or text_of(information),
                code=uri,
                text=wording,
                remark=remark,
                period=_period(information.find("{*}licenseApplicableDates")),
                relation=relation,
            )


def _other_bases(statement: Element, document: Document) -> Iterator[Fact]:
    """Yield a fact for each statute or "other right" that a PREMIS rightsStatement names.

    An otherRightsInformation whose basis is a known legal restriction, such as `personalRight`, becomes a rights record
    with that restriction. Any other otherRightsInformation or statuteInformation becomes a rights statement in free
    text, for the rules to interpret.
    """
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
    """Yield "access denied" facts for the limits in a PREMIS rightsStatement's rightsGranted elements.

    A restriction denies access for its term, if it has one. A grant with a start date denies access until that date. A
    grant with an end date denies access with no time limit.

    Acts of preservation, such as "migrate", are skipped, and so are values that restrict nothing, such as "allow".
    """
    for granted in statement.iterfind("{*}rightsGranted"):
        act, place = text_of(granted.find("{*}act")), document.place(granted)
        if _PRESERVATION_ACT.matches(act):
            continue
        restrictions = map(document.text, granted.iterfind("{*}restriction"))
        limits = tuple(each for each in restrictions if each and not _ALLOWING.matches(each))
        period, grant = (_period(granted.find(f"{{*}}termOf{each}")) for each in ("Restriction", "Grant"))
        if limits or period:
            value = " ".join(filter(None, (act, *limits, period)))
            yield AccessStatus(place=place, value=value, texts=limits, denied=True, period=period)
        if start := without_time(text_of(granted.find("{*}termOfGrant/{*}startDate"))):
            yield AccessStatus(place=place, value=f"{act} {grant}", denied=True, period=f"-{start}")
        if text_of(granted.find("{*}termOfGrant/{*}endDate")).lower() not in ("", "open"):
            yield AccessStatus(place=place, value=f"{act} {grant}", denied=True)
