"""What the blocks of a METS rightsMD say: the DFG-Viewer's licence, PREMIS, and whatever else stands there."""

from collections.abc import Iterator

from sip_rights.metadata.mods import XLINK_HREF, place_of
from sip_rights.record.model import RightsRecord, Status
from sip_rights.record.serialise import is_record
from sip_rights.rules.facts import Fact, Recorded, Statement
from sip_rights.safexml import Element, children, local_name, namespace, text_of

_WRAPPERS = ("rightsMD", "mdWrap", "xmlData")
_GERMANY = ("de", "deu", "germany", "deutschland")


def read(element: Element, file: str) -> Iterator[Fact]:
    """Rights records are left to the caller. A block that is not understood is a statement that cannot be read."""
    name = local_name(element)
    if is_record(element):
        return
    if "dfg-viewer.de" in namespace(element):
        yield from (_statement(each, file) for each in element.iter("{*}license") if text_of(each))
    elif "premis" in namespace(element) and (statements := list(element.iter("{*}rightsStatement"))):
        for statement in statements:
            yield from _premis(statement, file)
    elif name in _WRAPPERS:
        for child in children(element):
            yield from read(child, file)
    elif text := element.get(XLINK_HREF) or element.get("RIGHTSCATEGORY") or text_of(element):
        yield Statement(place=place_of(element, file), value=text, text=text)


def _statement(element: Element, file: str) -> Statement:
    return Statement(place=place_of(element, file), value=text_of(element), text=text_of(element))


def _premis(statement: Element, file: str) -> Iterator[Fact]:
    for information in statement.iterfind("{*}copyrightInformation"):
        stated = text_of(information.find("{*}copyrightStatus"))
        here = text_of(information.find("{*}copyrightJurisdiction")).lower() in _GERMANY
        if stated.lower().replace(" ", "") == Status.PUBLIC_DOMAIN and here:
            yield Recorded(place=place_of(information, file), value=stated, record=RightsRecord(Status.PUBLIC_DOMAIN))
        elif stated:
            yield Statement(place=place_of(information, file), value=stated, text=stated)
    for information in statement.iterfind("{*}licenseInformation"):
        uris = information.iter("{*}licenseDocumentationIdentifierValue", "{*}licenseIdentifierValue")
        terms = text_of(information.find("{*}licenseTerms"))
        start, end = (
            text_of(information.find(f"{{*}}licenseApplicableDates/{{*}}{it}Date")) for it in ("start", "end")
        )
        period = f"{start[:10]}-{'9999' if end.lower() == 'open' else end[:10]}" if start or end else ""
        for uri in list(map(text_of, uris)) or [""]:
            value = " ".join(filter(None, (terms, uri))) or text_of(information)
            yield Statement(place=place_of(information, file), value=value, code=uri, text=terms, period=period)
    others = statement.iterchildren("{*}statuteInformation", "{*}otherRightsInformation")
    limits = (
        each for each in statement.iterfind("{*}rightsGranted/{*}restriction") if text_of(each).lower() != "allow"
    )
    yield from (_statement(each, file) for each in (*others, *limits) if text_of(each))
