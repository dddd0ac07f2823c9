"""Validates a rights record: against its XSD with lxml, and against the further rules in the paper in which SLUB
Dresden defines the format.
"""

import threading
from functools import cache

from lxml import etree

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text
from sip_rights.base.xml.parsing import Element, line_of, local_name, namespace, text_of, xsd_path
from sip_rights.record import licenses, serialise
from sip_rights.record.model import RightsRecord, Schema, Status

# A compiled schema has one error log, so it can validate only one document at a time.
_validation_lock = threading.Lock()


@cache
def _xsd(schema: Schema) -> etree.XMLSchema:
    return etree.XMLSchema(file=str(xsd_path(f"rights-{schema}.xsd")))


def fits_xsd(root: Element, schema: Schema) -> bool:
    with _validation_lock:
        return _xsd(schema).validate(root)


def is_valid(root: Element) -> bool:
    """Tell whether a rights record's XML fits the XSD of its schema version, and the rules that no XSD expresses."""
    schema = serialise.schema_of(root)
    return schema is not None and fits_xsd(root, schema) and not _beyond_the_xsd(root, schema, "")


def errors(root: Element, file: str) -> list[Finding]:
    """Return a finding for each reason why a rights record's XML is invalid, with its line and how to correct it."""
    schema = serialise.schema_of(root)
    if schema is None:
        cause = Text("invalid-namespace", found=namespace(root))
        mend = Text("mend-namespace", old=serialise.NAMESPACES["0.9"], new=serialise.NAMESPACES["1.0"])
        return [Finding("record-invalid", Place(file, line_of(root)), cause=cause, mend=mend)]
    findings = _beyond_the_xsd(root, schema, file)
    if not fits_xsd(root, schema):
        from sip_rights.record.diagnosis import diagnose  # xmlschema is slow to import

        findings[:0] = diagnose(root, schema, file)
    return findings


def _beyond_the_xsd(root: Element, schema: Schema, file: str) -> list[Finding]:
    """Return findings for those faults in a rights record that its XSD lets pass.

    These are a contract without a text and, in schema 0.9, a licence `other` without an annotation.
    """
    findings = []
    for element in root.iterfind("{*}permissions/*"):
        name, place = local_name(element), Place(file, line_of(element))
        if name == "contract" and not text_of(element):
            findings.append(Finding("contract-empty", place))
        undescribed = text_of(element) == "other" and not element.get("annotation", "").strip()
        if name == "license" and schema == "0.9" and undescribed:
            findings.append(Finding("license-annotation-missing", place))
    return findings


def warnings(record: RightsRecord, place: Place) -> list[Finding]:
    """Return warnings about a valid rights record that looks mistaken.

    The cases are a protected work without any permission, a public-domain work with a permission other than a contract,
    and a licence whose URL is that of another licence.
    """
    findings = []
    if record.status is Status.COPYRIGHTED and not record.has_permissions:
        findings.append(Finding("permission-missing", place))
    if record.status is Status.PUBLIC_DOMAIN and (record.licenses or record.orphaned or record.out_of_print):
        findings.append(Finding("permission-needless", place))
    for stated in record.licenses:
        linked = licenses.from_uri(stated.url)
        if not linked or stated.family == "other":
            continue
        if not (licenses.refines(linked, stated) or licenses.refines(stated, linked)):
            findings.append(Finding("license-url-differs", place, stated=stated.name, linked=linked.name))
    return findings
