"""Writes a rights record as PREMIS 3 rights statements, and reads such statements back.

PREMIS has words for a copyright status, but none for a contract, an orphan work or a kind of restriction. So each
permission and restriction (an "entry" of the rights record) is written in one fixed form, and is recognised again only
in exactly that form.
"""

from collections.abc import Iterator, Sequence

from lxml import etree

from sip_rights.base.xml.parsing import Element, local_name, raw_text
from sip_rights.record import licenses, serialise, validation
from sip_rights.record.model import Contract, License, Remark, Restriction, RestrictionKind, RightsRecord, Status

NAMESPACE = "http://www.loc.gov/premis/v3"
_OUR_IDENTIFIER_TYPE = "sip-rights"
"""The type of the identifiers that sip-rights assigns."""

_VOCABULARIES = "http://id.loc.gov/vocabulary/preservation"
_BASES = {"copyright": "cop", "license": "lic", "statute": "sta", "other": "oth"}
_STATUSES = {
    Status.COPYRIGHTED: ("copyrighted", "cpr"),
    Status.PUBLIC_DOMAIN: ("public domain", "pub"),
    Status.UNDEFINED: ("unknown", "unk"),
}
_JURISDICTION = "de"
_ORPHAN_WORK, _OUT_OF_PRINT_WORK = "§ 61 UrhG (verwaistes Werk)", "§§ 51 ff. VGG (vergriffenes Werk)"
_DATE, _FILE_NUMBER, _ADDRESS = "contract date", "file number", "URI"
_LINKS = ("rightsStatementIdentifier", "linkingObjectIdentifier")


def element(name: str, *content: Element | str | None) -> Element:
    """Return a new PREMIS element with the given text or child elements. A child that is None is left out."""
    created = etree.Element(f"{{{NAMESPACE}}}{name}", nsmap={None: NAMESPACE})  # type: ignore[dict-item]
    for each in content:
        if isinstance(each, str):
            created.text = serialise.xml_safe(each)
        elif each is not None:
            created.append(each)
    return created


def optional(name: str, text: str) -> Element | None:
    """Return a new PREMIS element with the given text, or None if the text is empty."""
    return element(name, text) if text else None


def vocabulary_value(name: str, label: str, code: str) -> Element:
    """Return a new PREMIS element with `label` as its text, and a `valueURI` that points to `code` in the Library of
    Congress's vocabulary of the same name as the element.
    """
    created = element(name, label)
    created.set("valueURI", f"{_VOCABULARIES}/{name}/{code}")
    return created


def identifier(name: str, value: str, *more: Element | None, kind: str = _OUR_IDENTIFIER_TYPE) -> Element:
    """Return a PREMIS identifier element, with children for its type and its value, followed by `more`."""
    return element(name, element(f"{name}Type", kind), element(f"{name}Value", value), *more)


def rights(record: RightsRecord, package: str, *, determined: str = "", notes: Sequence[str] = ()) -> Element:
    """Return a rights record as a PREMIS `rights` element, with one rightsStatement for the copyright status and one
    for each permission and restriction.

    Each is linked to the package name in `package`. None grants an act, since a rights record names none. `determined`
    is the day on which the status was determined, and `notes` become copyright notes.
    """
    copyright = element(
        "copyrightInformation",
        vocabulary_value("copyrightStatus", *_STATUSES[record.status]),
        element("copyrightJurisdiction", _JURISDICTION),
        optional("copyrightStatusDeterminationDate", determined),
        *(element("copyrightNote", each) for each in notes),
    )
    statements = (
        element(
            "rightsStatement",
            identifier("rightsStatementIdentifier", f"{package}/rights/{number}"),
            *content,
            identifier("linkingObjectIdentifier", package),
        )
        for number, content in enumerate([(_basis("copyright"), copyright), *_entry_statements(record)], start=1)
    )
    return element("rights", *statements)


def _basis(label: str) -> Element:
    return vocabulary_value("rightsBasis", label, _BASES[label])


def _entry_statements(record: RightsRecord) -> Iterator[tuple[Element, Element]]:
    """Yield a pair of PREMIS elements for each permission and restriction of a rights record: the rightsBasis, and the
    element with the details, such as licenseInformation.
    """
    for granted in record.licenses:
        address = _documentation(_ADDRESS, granted.url, "license") if granted.url else None
        terms, note = element("licenseTerms", granted.name), optional("licenseNote", granted.annotation)
        yield _basis("license"), element("licenseInformation", address, terms, note)
    for contract in record.contracts:
        day = _documentation(_DATE, contract.date, "contract")
        number = _documentation(_FILE_NUMBER, contract.file_number, "contract") if contract.file_number else None
        yield _basis("license"), element("licenseInformation", day, number, optional("licenseNote", contract.text))
    for citation, remark in ((_ORPHAN_WORK, record.orphaned), (_OUT_OF_PRINT_WORK, record.out_of_print)):
        if remark:
            law = element("statuteJurisdiction", _JURISDICTION), element("statuteCitation", citation)
            yield _basis("statute"), element("statuteInformation", *law, optional("statuteNote", remark.text))
    for restriction in record.restrictions:
        kind, note = element("otherRightsBasis", restriction.kind.value), optional("otherRightsNote", restriction.text)
        yield _basis("other"), element("otherRightsInformation", kind, note)


def _documentation(kind: str, value: str, role: str) -> Element:
    """Return a PREMIS licenseDocumentationIdentifier for a licence's URL or a contract's date or file number."""
    return identifier("licenseDocumentationIdentifier", value, element("licenseDocumentationRole", role), kind=kind)


def is_ours(statement: Element) -> bool:
    """Tell whether a PREMIS rights statement carries an identifier that sip-rights has assigned."""
    return _text(statement, "rightsStatementIdentifierType") == _OUR_IDENTIFIER_TYPE


def entry_in(statement: Element) -> RightsRecord | None:
    """Read a permission or restriction back from a PREMIS rightsStatement that sip-rights itself wrote.

    The result is a rights record with only that permission or restriction, and the status `undefined`.

    Return None if somebody else wrote the statement, or if it holds no valid permission or restriction. Also return
    None if the statement has been edited, since a period or a condition may have been added.
    """
    if not is_ours(statement) or (record := _likely_entry(statement)) is None:
        return None
    found = [each for each in statement.iterchildren("*") if local_name(each) not in _LINKS]
    expected = next(_entry_statements(record))
    is_unchanged = list(map(_comparable_content, found)) == list(map(_comparable_content, expected))
    return record if is_unchanged and _fits_a_schema(record) else None


def _text(statement: Element, name: str) -> str:
    """Return the text of the first PREMIS element of this name inside an XML element, or "" if there is none."""
    found = statement.find(f".//{{{NAMESPACE}}}{name}")
    return "" if found is None else raw_text(found)


def _likely_entry(statement: Element) -> RightsRecord | None:
    """Extract the permission or restriction from a PREMIS rightsStatement, or return None if none is recognised.

    The result is a rights record with only that permission or restriction. The rest of the statement is not checked, so
    the caller must verify the result.
    """
    documents = {
        _text(each, "licenseDocumentationIdentifierType"): _text(each, "licenseDocumentationIdentifierValue")
        for each in statement.iter(f"{{{NAMESPACE}}}licenseDocumentationIdentifier")
    }
    note, citation = _text(statement, "licenseNote"), _text(statement, "statuteCitation")
    if name := _text(statement, "licenseTerms"):
        granted = License(*_family_and_version(name), documents.get(_ADDRESS, ""), note)
        return RightsRecord(Status.UNDEFINED, licenses=(granted,))
    if day := documents.get(_DATE):
        return RightsRecord(Status.UNDEFINED, contracts=(Contract(day, note, documents.get(_FILE_NUMBER, "")),))
    if citation == _ORPHAN_WORK:
        return RightsRecord(Status.UNDEFINED, orphaned=Remark(_text(statement, "statuteNote")))
    if citation == _OUT_OF_PRINT_WORK:
        return RightsRecord(Status.UNDEFINED, out_of_print=Remark(_text(statement, "statuteNote")))
    if (kind := _text(statement, "otherRightsBasis")) in tuple(RestrictionKind):
        restriction = Restriction(RestrictionKind(kind), _text(statement, "otherRightsNote"))
        return RightsRecord(Status.UNDEFINED, restrictions=(restriction,))
    return None


def _family_and_version(name: str) -> tuple[str, str]:
    """Split a licence's name, such as `CC BY 4.0`, into its family and its version. An unknown name gets no version.

    Schema 0.9 of the rights record allows any text as the version.
    """
    for family in licenses.FAMILIES_0_9:
        if name.startswith(f"{family} "):
            return family, name.removeprefix(f"{family} ")
    known = licenses.from_text(name)
    return (known.family, known.version) if known else (name, "")


def _comparable_content(root: Element) -> list[object]:
    """Return the tags, attributes and texts of an element tree, for a comparison that ignores indentation."""
    elements = root.iter("*")
    return [(it.tag, sorted(it.items()), (it.text or "").strip(), (it.tail or "").strip()) for it in elements]


def _fits_a_schema(record: RightsRecord) -> bool:
    """Tell whether a rights record is valid when it is written as XML in at least one of the schema versions."""
    return any(validation.is_valid(etree.fromstring(serialise.write(record, it))) for it in serialise.NAMESPACES)
