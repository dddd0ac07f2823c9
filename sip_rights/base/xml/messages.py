"""Turns the English error messages of libxml2, expat and xmlschema into explanations in German and English."""

import re
from typing import NamedTuple

from sip_rights.base.language import Text, excerpt

# Each key names a phrase, and the pattern's groups are that phrase's values. The first pattern that matches counts.
_KINDS = {
    "xsd-unexpected": r"This element is not expected",
    "xsd-child-missing": r"Missing child element",
    "xsd-attribute-missing": r"(?:The|missing required) attribute '(?P<name>.*?)'(?: is required|$)",
    "xsd-attribute-unknown": r"The attribute '.*?' is not allowed|'(?P<name>.+)' attribute not allowed",
    "xsd-not-one-of": r"\[facet 'enumeration'\] The value '(?P<value>.*?)' is not an element",
    "xsd-not-fixed": r"The [\w ]+ '(?P<value>.*?)' does not match the fixed value constraint '(?P<fixed>.*?)'",
    "xsd-id": r"'(?P<value>.*?)' is not a valid value of the atomic type 'xs:ID'",
    "xsd-time": r"'(?P<value>.*?)' is not a valid value of the atomic type 'xs:dateTime'",
    "xsd-type": r"'(?P<value>.*?)' is not a valid value of the \w+ type '(?P<type>.*?)'",
    "xsd-value": r"(?:\[facet '\w+'\] The value )?'(?P<value>.*?)' (?:is not|has a length)",
    "xsd-text": r"Character content .*is not allowed|character data",
    "xsd-elements": r"Element content is not allowed|.* have child elements",
    "xsd-undeclared": r"No matching global",
    "xsd-type-unknown": r"The QName value .* of the xsi:type|The type definition is absent",
    "syntax-mismatch": r"Opening and ending tag mismatch: (?P<opened>\S+) line (?P<line>\d+) and (?P<closed>\S+)",
    "syntax-cut-off": r"Premature end of data|.* not (?:terminated|finished)|Couldn't find end of Start Tag",
    "syntax-empty": r"Document is empty|Start tag expected|no element found",
    "syntax-after-end": r"Extra content at the end",
    "syntax-ampersand": r"xmlParseEntityRef: no name|EntityRef: expecting ';'",
    "syntax-entity": r"Entity '(?P<name>.*?)' not defined",
    "syntax-prefix": r"Namespace prefix (?P<prefix>\S+) .*is not defined",
    "syntax-attribute-twice": r"(?:Namespaced )?Attribute (?P<name>\S+) .*redefined",
    "syntax-attribute": r"AttValue: |attributes construct error|Specification mandates value|error parsing attribute",
    "syntax-less-than": r"Unescaped '<'|StartTag: invalid element name",
    "syntax-tag-open": r"expected '>'",
    "syntax-character": r"PCDATA invalid Char|Char 0x\w+ out of|xmlParseCharRef|CharRef: |[Ii]nvalid character",
    "syntax-encoding": r"Input is not proper UTF-8|Invalid bytes in character encoding|Unsupported encoding",
    "syntax-declaration": r"XML or text declaration not at start|XML declaration allowed only",
    "syntax-comment": r"Double hyphen within comment",
}
_SUBJECT = re.compile(r"Element '(?P<element>[^']*)'(?:, attribute '(?P<attribute>[^']*)')?: ")


class XmlFault(NamedTuple):
    """A kind of fault in an XML file, with the names and values that the library's message gave."""

    kind: str
    values: dict[str, str]


def in_words(message: str) -> Text:
    """Return a translatable explanation of an XML library's error message, as part of a sentence with no full stop."""
    subject = _SUBJECT.match(message)
    fault = classify(message[subject.end() :] if subject else message)
    cause = Text(fault.kind, **fault.values)
    if not subject:
        return cause
    if subject["attribute"]:
        return Text("xsd-at-attribute", element=subject["element"], attribute=subject["attribute"], cause=cause)
    return Text("xsd-at-element", element=subject["element"], cause=cause)


def parser_fault(message: str) -> Text:
    """Return a translatable explanation of an lxml syntax error. Its position is left to the caller to report."""
    return in_words(excerpt(re.sub(r",? line \d+, column \d+$", "", message)))


def classify(message: str) -> XmlFault:
    """Recognise which kind of XML fault an error message of libxml2, expat or xmlschema describes.

    The result has the kind, such as `syntax-entity`, and the details from the message, such as the entity's name. An
    unknown message gives the kind `parser-says`, with the message itself as the detail.
    """
    for kind, pattern in _KINDS.items():
        if found := re.match(pattern, message):
            return XmlFault(kind, found.groupdict(default=""))
    return XmlFault("parser-says", {"message": message.rstrip(".")})
