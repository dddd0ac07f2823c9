"""Parses HTML, however badly it is formed. Comments and scripts are kept as text."""

import re
from collections.abc import Iterator

from sip_rights.metadata.sweep.text_files import json_text, prose
from sip_rights.metadata.sweep.text_files.values import LabelledValue, NotThisFormat, is_telling_label
from sip_rights.wording.decoding import decoded

_TAG = r"<(/?)([a-zA-Z][a-zA-Z0-9]*+)((?:\s[^<>]*+)?)/?>"
_ATTRIBUTE = r"""\s([\w:-]++)\s*+=\s*+("[^"]*+"|'[^']*+'|[^\s"']++)"""
_INLINE = frozenset(("a", "b", "i", "u", "em", "strong", "span", "font", "small", "sub", "sup", "mark", "wbr", "abbr"))
_LABELS = ("dt", "th", "td")
MARKUP = "<>"
"""The label of what stands inside a tag, and so is no paragraph that anybody reads."""


def parse(text: str) -> Iterator[LabelledValue]:
    """Yield the blocks of text and the attributes of an HTML page.

    A label is a heading, the cell or term before a value, words before a colon, or the name of a `meta` or `link`.
    """
    headings, beside = prose.Headings(), ""
    for line, tag, attributes, block in _blocks(text):
        if attributes:
            yield from _in_a_tag(line, attributes)
            continue
        words = decoded(block)
        if tag in ("script", "style"):
            yield from _in_a_script(line, block)
        elif re.fullmatch("h[1-6]", tag):
            headings.enter(int(tag[1]), words)
            beside = ""
            yield LabelledValue(line, (), words)
        elif tag in ("tr", "dt", "/table", "/dl") and not words:
            beside = ""
        elif tag in _LABELS and (tag == "dt" or not beside) and is_telling_label(words.rstrip(": ")):
            beside = words.rstrip(": ")
            yield LabelledValue(line, (beside,), "")
        elif words:
            beside = "" if tag == "dt" else beside
            label, value = found if (found := prose.split_label(words)) and prose.is_name(found[0]) else ("", words)
            own = "title" if tag == "title" else label
            yield LabelledValue(
                line, tuple(filter(None, (*headings.labels, beside, own))), words if own != label else value
            )


def _blocks(text: str) -> Iterator[tuple[int, str, str, str]]:
    """Yield (line, tag, attributes, text) for the attributes of each tag, and for the text after each block's tag.

    Only one of `attributes` and `text` is filled. Inline tags and line breaks do not end a block.
    """
    line, position = 1, 0
    start, tag, pieces = 1, "", list[str]()
    for found in re.finditer(_TAG, text):
        pieces.append(text[position : found.start()])
        line += pieces[-1].count("\n")
        name, position = found[2].lower(), found.end()
        if found[3].strip("/ \t\n"):
            yield line, name, found[3], ""
        line += found[0].count("\n")
        if name == "br":
            pieces.append(" ")
        elif name not in _INLINE:
            yield start, tag, "", "".join(pieces)
            start, tag, pieces = line, found[1] + name, []
    yield start, tag, "", "".join((*pieces, text[position:]))


def _in_a_tag(line: int, written: str) -> Iterator[LabelledValue]:
    """Yield the attributes of a tag. In `<meta name="DC.rights" content="…">`, one is the label of the other."""
    attributes = {name.lower(): value.strip("\"'") for name, value in re.findall(_ATTRIBUTE, written)}
    label = next((attributes[each] for each in ("name", "property", "itemprop", "rel") if each in attributes), "")
    value = attributes.get("content") or attributes.get("href")
    if label and value:
        yield LabelledValue(line, (label,), value)
        written = written.replace(value, "", 1).replace(label, "", 1)
    yield LabelledValue(line, (MARKUP,), written)


def _in_a_script(line: int, script: str) -> list[LabelledValue]:
    """Return the values in a script that is JSON, such as JSON-LD, or else the whole script as one value."""
    try:
        return [LabelledValue(line + each.line - 1, each.labels, each.text) for each in json_text.parse(script)]
    except NotThisFormat:
        return [LabelledValue(line, (MARKUP,), script)]
