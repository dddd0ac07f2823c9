"""Parses JSON and JSON Lines."""

import json
import re
from collections.abc import Iterator

from sip_rights.metadata.sweep.text_files.trees import Node, Pairs, Scalar, values_in
from sip_rights.metadata.sweep.text_files.values import LabelledValue, NotThisFormat

_SCALAR = r'"(?:[^"\\]++|\\.)*+"|[^\s,:\[\]{}"]+'
"""A key or a single value in valid JSON."""


def parse(text: str) -> list[LabelledValue]:
    """Return the values in one or more JSON documents that follow each other. Raises NotThisFormat."""
    decoder = json.JSONDecoder(
        object_pairs_hook=tuple, parse_int=str, parse_float=str, parse_constant=str, strict=False
    )
    documents, position, filled = [], 0, re.compile(r"\S")
    try:
        while start := filled.search(text, position):
            document, position = decoder.raw_decode(text, start.start())
            if not isinstance(document, tuple | list):
                raise NotThisFormat
            documents.append(document)
        return values_in(_node(documents, _lines_of_scalars(text)), most=len(text))
    except (ValueError, RecursionError) as error:
        raise NotThisFormat from error


def _lines_of_scalars(text: str) -> Iterator[int]:
    """Yield the line of each key and each single value in valid JSON, since the module `json` does not tell it."""
    line, position = 1, 0
    for found in re.finditer(_SCALAR, text, re.S):
        line += text.count("\n", position, found.start())
        position = found.start()
        yield line


def _node(parsed: object, lines: Iterator[int]) -> Node:
    """Turn what the module `json` has parsed into a tree. A tuple holds the pairs of an object."""
    if isinstance(parsed, tuple):
        return Pairs([(_scalar(key, lines), _node(value, lines)) for key, value in parsed])
    if isinstance(parsed, list):
        return [_node(each, lines) for each in parsed]
    return _scalar(parsed, lines)


def _scalar(parsed: object, lines: Iterator[int]) -> Scalar:
    """Return a key or a single value with its line. Half a surrogate pair, which could not be stored, is replaced."""
    text = parsed if isinstance(parsed, str) else "" if parsed is None else json.dumps(parsed)
    return Scalar(next(lines), text.encode(errors="replace").decode())
