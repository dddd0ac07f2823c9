"""Finds the labels of each value in nested lists and mappings, as JSON, YAML and the rows of a table give them."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from msgspec import Struct

from sip_rights.metadata.sweep.text_files.values import LabelledValue, NotThisFormat, is_telling_label
from sip_rights.wording.word_lists import WordList

DEEPEST = 60
"""How deep lists and mappings may be nested. A deeper file is searched as prose."""
_NAMING, _VALUE = WordList("labels", "naming-key"), WordList("labels", "value-key")
_TYPING, _TYPED = WordList("labels", "typing-key"), WordList("labels", "typed-key")
_LANGUAGE, _STATEMENT = WordList("labels", "language"), WordList("labels", "statement-as-label")
_LONGEST_NAME = 100
_MOST_NAMES = 4


class Scalar(Struct, frozen=True):
    """A string, a number or a truth value, as it is written. A null has an empty text."""

    line: int
    text: str


class Pairs(Struct, frozen=True):
    """The keys and values of a mapping, in their order. A key may occur more than once."""

    items: "list[tuple[Scalar, Node]]"


Node: TypeAlias = "Scalar | Pairs | list[Node]"


def values_in(root: Node, most: int) -> list[LabelledValue]:
    """Return each value of a tree with its labels.

    Raises NotThisFormat if the tree is too deep or has more than `most` values. YAML's aliases can make a tree of
    billions of values from a few lines.
    """
    found = []
    for value in _walk(root, (), line=1, depth=0):
        found.append(value)
        if len(found) > most:
            raise NotThisFormat
    return found


def _walk(node: Node, labels: tuple[str, ...], line: int, depth: int) -> Iterator[LabelledValue]:
    """Yield the values in a node. An empty list or mapping gives an empty value, so that its label is not lost."""
    if depth > DEEPEST:
        raise NotThisFormat
    if isinstance(node, Scalar):
        yield LabelledValue(node.line, labels, node.text)
    elif not (node.items if isinstance(node, Pairs) else node):
        yield LabelledValue(line, labels, "")
    elif isinstance(node, Pairs):
        for key, own_labels, child in _labelled(node):
            yield from _walk(child, (*labels, *own_labels), key.line, depth + 1)
    else:
        for child in node:
            yield from _walk(child, labels, line, depth + 1)


def _labelled(pairs: Pairs) -> Iterator[tuple[Scalar, tuple[str, ...], Node]]:
    """Yield each key of a mapping, the labels that its value gets in this mapping, and the value.

    A value may be named by a neighbour, as in `{"key": "embargo", "value": …}` or `{"date": …, "dateType":
    "Available"}`. Such a neighbour is then a label, and is left out where it could be mistaken for a statement. A key
    such as "value" or "en" says nothing, and gives no label.
    """
    names = _names(pairs, _NAMING)
    types = _names(pairs, _TYPING)
    used: set[str] = set()
    labelled = []
    for key, child in pairs.items:
        is_value = _is(_VALUE, key.text)
        given = (*names, *types) if is_value else types if _is(_TYPED, key.text) else ()
        if not isinstance(child, Scalar) or child.text:
            used.update(given)
        labelled.append((key, given if is_value or _is(_LANGUAGE, key.text) else (key.text, *given), child))
    for key, labels, child in labelled:
        is_label = _is(_NAMING, key.text) or _is(_TYPING, key.text)
        if is_label and isinstance(child, Scalar) and child.text in used and _is_only_a_label(child.text):
            continue
        yield key, labels, child


def _is_only_a_label(name: str) -> bool:
    return is_telling_label(name) and not _STATEMENT.matches(name)


def _names(pairs: Pairs, keys: WordList) -> tuple[str, ...]:
    """Return the short texts that a mapping has under the given keys.

    Those in `"type": {"id": "available"}` and in IIIF's `"label": {"en": ["Rights"]}` count too.
    """
    found: list[Node] = []
    for key, child in pairs.items:
        if _is(keys, key.text):
            found += [each for _, each in child.items[:_MOST_NAMES]] if isinstance(child, Pairs) else [child]
    found = [it for each in found for it in (each[:_MOST_NAMES] if isinstance(each, list) else [each])]
    texts = (each.text for each in found if isinstance(each, Scalar) and 0 < len(each.text) <= _LONGEST_NAME)
    return tuple(texts)[:_MOST_NAMES]


@lru_cache(maxsize=4096)
def _is(keys: WordList, key: str) -> bool:
    return keys.matches(key)
