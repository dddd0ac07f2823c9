"""Reads and writes a rights record as XML, in schema 0.9 and 1.0."""

import re
from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element, children, local_name, namespace, raw_text
from sip_rights.record import licenses
from sip_rights.record.model import (
    Contract,
    License,
    Remark,
    Restriction,
    RestrictionKind,
    RightsRecord,
    Schema,
    Status,
)

NAMESPACES: dict[Schema, str] = {
    "0.9": "http://slub-dresden.de/slubarchivrights",
    "1.0": "http://slubarchiv.slub-dresden.de/rights1",
}
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_PREFIXES = {"0.9": "slub", "1.0": "slubarchiv"}
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"})
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def child_order(schema: Schema) -> dict[str, list[str]]:
    """Return, for each element of a rights record that has children, the names of the children that a schema version
    allows, in order.
    """
    kinds = [kind.value for kind in RestrictionKind]
    return {
        "rightsRecord": ["copyrightStatus", "permissions", "legalRestrictions"],
        "permissions": ["contract", "license", "orphanedWork", "outOfPrintWork"],
        "legalRestrictions": kinds if schema == "0.9" else sorted(kinds),
    }


def schema_of(element: Element) -> Schema | None:
    """Return the rights record's schema version that an XML element's namespace stands for, or None for any other."""
    return next((schema for schema, uri in NAMESPACES.items() if uri == namespace(element)), None)


def is_record(element: Element) -> bool:
    """Tell whether an element is meant as a rights record, by its namespace or by its name.

    The name is enough because a record with a misspelled namespace must be refused, and not overlooked together with
    its restrictions.
    """
    return schema_of(element) is not None or local_name(element) == "rightsRecord"


def records_in(element: Element) -> Iterator[Element]:
    """Yield the outermost XML elements below an element that are meant as rights records, valid or not."""
    for child in children(element):
        yield from [child] if is_record(child) else records_in(child)


def read(root: Element) -> RightsRecord:
    """Parse a rightsRecord element into a RightsRecord. For an invalid element, the result is only a best effort."""

    def remark(name: str) -> Remark | None:
        found = root.find(f"{{*}}permissions/{{*}}{name}")
        return None if found is None else Remark(raw_text(found), found.get("lang", ""))

    status = root.find("{*}copyrightStatus")
    stated = "" if status is None else raw_text(status)
    return RightsRecord(
        status=next((each for each in Status if each == stated), Status.UNDEFINED),
        contracts=tuple(
            Contract(each.get("date", "").strip(), raw_text(each), each.get("fileNumber", ""))
            for each in root.iterfind("{*}permissions/{*}contract")
        ),
        licenses=tuple(map(_read_license, root.iterfind("{*}permissions/{*}license"))),
        orphaned=remark("orphanedWork"),
        out_of_print=remark("outOfPrintWork"),
        restrictions=tuple(
            Restriction(_kind(each), raw_text(each), each.get("lang", ""))
            for each in root.iterfind(".//{*}legalRestrictions/*")
        ),
    )


def _kind(element: Element) -> RestrictionKind:
    """Return the kind of legal restriction that an XML element's name stands for. An unknown name counts as `other`."""
    return next((kind for kind in RestrictionKind if kind == local_name(element)), RestrictionKind.OTHER)


def _read_license(element: Element) -> License:
    """Parse a rights record's `license` element. Schema 1.0 has the version in the name, and 0.9 in an attribute."""
    name, url = raw_text(element), element.get("url", "").strip()
    if schema_of(element) == "1.0" and (known := licenses.from_text(name)):
        return License(known.family, known.version, url)
    return License(name, element.get("version", ""), url, element.get("annotation", ""))


def write(record: RightsRecord, schema: Schema) -> str:
    """Return a rights record as the XML text of a rightsRecord element, indented by two blanks.

    The record must already fit the schema version: see `convert.fit`.
    """
    prefix = _PREFIXES[schema]

    def leaf(name: str, text: str, /, **attributes: str) -> str:
        start = f"{prefix}:{name}" + "".join(f" {key}={quoted(value)}" for key, value in attributes.items() if value)
        return f"<{start}>{escaped(text)}</{prefix}:{name}>" if text else f"<{start}/>"

    def group(name: str, lines: list[str], attributes: str = "") -> list[str]:
        inner = [f"  {line}" for line in lines]
        return [f"<{prefix}:{name}{attributes}>", *inner, f"</{prefix}:{name}>"] if lines else []

    permissions = [leaf("contract", it.text, date=it.date, fileNumber=it.file_number) for it in record.contracts]
    permissions += [
        leaf("license", it.family, version=it.version, url=it.url, annotation=it.annotation)
        if schema == "0.9"
        else leaf("license", it.name, url=it.url)
        for it in record.licenses
    ]
    remarks = {"orphanedWork": record.orphaned, "outOfPrintWork": record.out_of_print}
    permissions += [leaf(name, it.text, lang=it.lang) for name, it in remarks.items() if it]
    kinds = child_order(schema)["legalRestrictions"]
    restrictions = [
        leaf(kind, it.text, lang=it.lang) for kind in kinds for it in record.restrictions if it.kind == kind
    ]
    status = leaf("copyrightStatus", record.status)
    body = [status, *group("permissions", permissions), *group("legalRestrictions", restrictions)]
    version = ' version="0.9"' if schema == "0.9" else ""
    return "\n".join(group("rightsRecord", body, f'{version} xmlns:{prefix}="{NAMESPACES[schema]}"'))


def xml_safe(text: str) -> str:
    """Return a text with a blank in place of each character that XML cannot hold."""
    return _NOT_XML.sub(" ", text)


def escaped(text: str) -> str:
    """Return a text escaped for XML, with a blank in place of each character that XML cannot hold.

    Line breaks are escaped too, so that indenting the XML cannot change the text.
    """
    return xml_safe(text).translate(_ESCAPES)


def quoted(value: str) -> str:
    """Return a text as the value of an XML attribute: escaped, and in double quotation marks."""
    return '"' + escaped(value).replace('"', "&quot;") + '"'
