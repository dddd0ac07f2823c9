"""The English messages of libxml2, as parser and as validator, put into sentences of both languages."""

import re

from sip_rights.base.language import Text, excerpt

# The groups of a pattern are the values of its phrase. The first that matches counts.
_KINDS = {
    "xsd-unexpected": r"This element is not expected",
    "xsd-child-missing": r"Missing child element",
    "xsd-attribute-missing": r"The attribute '(?P<name>.*?)' is required",
    "xsd-attribute-unknown": r"The attribute '.*?' is not allowed",
    "xsd-not-one-of": r"\[facet 'enumeration'\] The value '(?P<value>.*?)' is not an element",
    "xsd-not-fixed": r"The [\w ]+ '(?P<value>.*?)' does not match the fixed value constraint '(?P<fixed>.*?)'",
    "xsd-id": r"'(?P<value>.*?)' is not a valid value of the atomic type 'xs:ID'",
    "xsd-time": r"'(?P<value>.*?)' is not a valid value of the atomic type 'xs:dateTime'",
    "xsd-type": r"'(?P<value>.*?)' is not a valid value of the \w+ type '(?P<type>.*?)'",
    "xsd-value": r"(?:\[facet '\w+'\] The value )?'(?P<value>.*?)' (?:is not|has a length)",
    "xsd-text": r"Character content .*is not allowed",
    "xsd-elements": r"Element content is not allowed",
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


def in_words(message: str) -> Text:
    """A message that is not known here is quoted. The result has no full stop."""
    subject = _SUBJECT.match(message)
    if not subject:
        return _cause(message)
    cause = _cause(message[subject.end() :])
    if subject["attribute"]:
        return Text("xsd-at-attribute", element=subject["element"], attribute=subject["attribute"], cause=cause)
    return Text("xsd-at-element", element=subject["element"], cause=cause)


def parser_fault(message: str) -> Text:
    """lxml ends a message with its line, which a finding has as its place."""
    return in_words(excerpt(re.sub(r",? line \d+, column \d+$", "", message)))


def _cause(message: str) -> Text:
    for key, pattern in _KINDS.items():
        if found := re.match(pattern, message):
            return Text(key, **found.groupdict(default=""))
    return Text("parser-says", message=message.rstrip("."))
