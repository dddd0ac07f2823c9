"""Explains why a rights record does not fit its schema.

This uses xmlschema instead of lxml, because xmlschema's errors are objects that can be put into either language.
"""

import re
from functools import cache
from typing import Any, TypeAlias

import xmlschema

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.xml.messages import classify, in_words
from sip_rights.base.xml.parsing import Element, children, line_of, local_name, raw_text, xsd_path
from sip_rights.record.model import Schema
from sip_rights.record.serialise import child_order, schema_of

_Explanation: TypeAlias = tuple[Element, Text, Text]
"""The element at fault, what is wrong with it, and how to correct it."""
_NOT_REPEATABLE = ("copyrightStatus", "permissions", "legalRestrictions", "orphanedWork", "outOfPrintWork")


@cache
def explaining_xsd(schema: Schema) -> xmlschema.XMLSchema10:
    """Return the XSD of a rights record's schema version, loaded with the library xmlschema, which is slower than lxml
    but describes its errors in detail.
    """
    return xmlschema.XMLSchema10(str(xsd_path(f"rights-{schema}.xsd")), allow="local")


def diagnose(root: Element, schema: Schema, file: str) -> list[Finding]:
    """Return error findings that explain why a rights record does not fit its XSD, each with its line and how to
    correct it.

    There is always at least one, so call this only after lxml has found the record invalid.
    """
    if local_name(root) != "rightsRecord":
        causes = [(root, Text("invalid-root", name=local_name(root)), Text("mend-root"))]
    else:
        untyped: Any = root
        try:
            causes = [_explain(error, root, schema) for error in explaining_xsd(schema).iter_errors(untyped)]
        except xmlschema.XMLSchemaException:
            causes = []
    causes = causes or [(root, Text("invalid-other", reason=local_name(root)), Text("mend-other", schema=schema))]
    findings = (Finding("record-invalid", Place(file, line_of(at)), cause=why, mend=fix) for at, why, fix in causes)
    return list(dict.fromkeys(findings))


def _explain(error: Any, root: Element, schema: Schema) -> _Explanation:
    """Explain one error that xmlschema has found in a rights record.

    Returns the faulty element, a message on what is wrong, and advice on how to correct it.
    """
    element: Element = root if error.elem is None else error.elem
    name, reason = local_name(element), str(error.reason or "")
    if isinstance(error, xmlschema.XMLSchemaChildrenValidationError):
        return _explain_misplaced(element, element[error.index] if error.index < len(element) else None, schema)
    fault = classify(reason)
    if fault.kind == "xsd-attribute-missing":
        example = 'version="0.9"' if fault.values["name"] == "version" else 'date="2017-10-03"'
        return element, Text("invalid-attribute-missing", element=name, **fault.values), Text("mend-add", what=example)
    if fault.kind == "xsd-attribute-unknown":
        cause = Text("invalid-attribute-unknown", element=name, **fault.values)
        return element, cause, Text("mend-remove", what=fault.values["name"])
    attribute = re.match(r"attribute (\w+)=", reason)
    value = element.get(attribute[1], "") if attribute else raw_text(element)
    cause = Text("invalid-value", name=f"{name}/@{attribute[1]}" if attribute else name, value=value[:160])
    if attribute and attribute[1] == "date":
        return element, cause, Text("mend-date")
    if allowed := getattr(error.validator, "enumeration", None):
        return element, cause, Text("mend-value", allowed=tuple(map(str, allowed)))
    if attribute and not value:
        return element, cause, Text("mend-remove", what=attribute[1])
    cause = Text("xsd-at-element", element=name, cause=in_words(excerpt(reason)))
    return element, cause, Text("mend-other", schema=schema)


def _explain_misplaced(parent: Element, child: Element | None, schema: Schema) -> _Explanation:
    """Explain a schema error in the child elements of `parent`, an element of a rights record.

    Either `child` is unknown, repeated or out of order, or copyrightStatus is missing. Returns the faulty element, a
    message on what is wrong, and advice on how to correct it.
    """
    order = child_order(schema).get(local_name(parent), [])
    names = [local_name(each) for each in children(parent)]
    if child is not None and (local_name(child) not in order or schema_of(child) != schema):
        cause = Text("invalid-element", name=local_name(child), parent=local_name(parent))
        return child, cause, Text("mend-element", allowed=tuple(order), schema=schema)
    if child is None or (local_name(parent) == "rightsRecord" and "copyrightStatus" not in names):
        return parent, Text("invalid-status-missing"), Text("mend-add", what="copyrightStatus")
    name = local_name(child)
    if name in _NOT_REPEATABLE and names.count(name) > 1:
        return child, Text("invalid-repeated", name=name), Text("mend-repeated")
    return child, Text("invalid-order", name=name), Text("mend-order", order=tuple(order))
