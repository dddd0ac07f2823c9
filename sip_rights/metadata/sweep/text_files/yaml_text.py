"""Parses YAML. Only the parser's events are used, so no tag in a file can make an object or run anything."""

import re
from collections.abc import Iterator
from typing import Any

import yaml
from msgspec.structs import replace

from sip_rights.metadata.sweep.text_files.trees import DEEPEST, Node, Pairs, Scalar, values_in
from sip_rights.metadata.sweep.text_files.values import LabelledValue, NotThisFormat

_NULLS = ("~", "null", "Null", "NULL")
_COMMENT = r"""(?:^|[\s\]}>|]|["'](?=#\s))(#.*)"""


def parse(text: str) -> list[LabelledValue]:
    """Return the values and the comments in the documents of a YAML text. Raises NotThisFormat."""
    events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    try:
        documents = _children(events, {}, depth=0)
    except (yaml.YAMLError, ValueError) as error:
        raise NotThisFormat from error
    if any(isinstance(each, Scalar) and each.text for each in documents):
        raise NotThisFormat  # Any prose is valid YAML.
    values = values_in(documents, most=len(text))
    if sum(len(each.text) for each in set(values)) > 10 * len(text):
        raise NotThisFormat  # Aliases repeat a long text under many labels.
    return _with_comments(values, text)


def _children(events: Iterator[Any], anchors: dict[str, Node], depth: int) -> list[Node]:
    """Read events up to the end of the current list or mapping, and return the nodes in it.

    An alias gives the very node of its anchor, and no copy.
    """
    if depth > DEEPEST:
        raise NotThisFormat
    nodes: list[Node] = []
    for event in events:
        node: Node
        if isinstance(event, yaml.CollectionEndEvent):
            break
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise NotThisFormat
            nodes.append(anchors[event.anchor])
            continue
        if isinstance(event, yaml.ScalarEvent):
            node = _scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = _children(events, anchors, depth + 1)
        elif isinstance(event, yaml.MappingStartEvent):
            node = _pairs(_children(events, anchors, depth + 1))
        else:
            continue
        if event.anchor:
            anchors[event.anchor] = node
        nodes.append(node)
    return nodes


def _scalar(event: Any) -> Scalar:
    text = "" if not event.style and event.value in _NULLS else event.value
    return Scalar(event.start_mark.line + 1, text.encode(errors="replace").decode())


def _pairs(nodes: list[Node]) -> Pairs:
    """Pair up the alternating keys and values of a mapping. Raises NotThisFormat if a key is a list or a mapping."""
    keys = [each for each in nodes[::2] if isinstance(each, Scalar)]
    if 2 * len(keys) != len(nodes):
        raise NotThisFormat
    return Pairs(list(zip(keys, nodes[1::2], strict=True)))


def _with_comments(values: list[LabelledValue], text: str) -> list[LabelledValue]:
    """Add the comments of a YAML text to its values, since the parser drops them.

    A comment behind a value becomes part of that value, which it may limit. Lines of comment that follow each other
    are joined into one paragraph.
    """
    last_on_line = {value.line: index for index, value in enumerate(values)}
    paragraphs: dict[int, list[str]] = {}
    start = 0
    for number, line in enumerate(text.split("\n"), start=1):
        found = re.search(_COMMENT, line)
        if not found:
            start = 0
        elif (index := last_on_line.get(number)) is None:
            start = start or number
            paragraphs.setdefault(start, []).append(found[1] if start == number else found[1].lstrip("#"))
        elif found[1].strip("\"' ") not in values[index].text:
            values[index] = replace(values[index], text=f"{values[index].text} {found[1]}")
    return [*values, *(LabelledValue(number, (), " ".join(lines)) for number, lines in paragraphs.items())]
