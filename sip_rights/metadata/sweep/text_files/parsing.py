"""Chooses the parser for a text file by its name and its first characters."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from sip_rights.metadata.sweep.text_files import html_text, json_text, prose, tables
from sip_rights.metadata.sweep.text_files.values import LabelledValue, NotThisFormat
from sip_rights.wording.word_lists import WordList

_SETTINGS = WordList("files", "settings")


def values_of(text: str, file: str) -> list[LabelledValue]:
    """Return the values and paragraphs of a text file, with their labels. What no parser accepts is read as prose."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    for parse in _parsers(text.lstrip()[:200], file.lower()):
        with suppress(NotThisFormat):
            return parse(text)
    has_sections = _SETTINGS.matches(file) or bool(re.match(r"\s*\[[\w .-]+\]\n[\w.]+ ?=", text[:200]))
    return list(prose.parse(text, has_sections=has_sections))


def _parsers(start: str, name: str) -> Iterator[Callable[[str], list[LabelledValue]]]:
    """Yield the parsers that may fit a file, the likeliest first. YAML also accepts JSON with a stray comma."""
    if start.startswith(("{", "[")):
        yield json_text.parse
    if name.endswith((".yml", ".yaml", ".cff")) or start.startswith(("{", "%YAML")):
        from sip_rights.metadata.sweep.text_files import yaml_text  # PyYAML is slow to import, and is rarely needed.

        yield yaml_text.parse
    if name.endswith((".csv", ".tsv", ".tab")):
        yield tables.parse
    if name.endswith((".html", ".htm")) or re.match(r"(?i)<(?:!doctype html|html|head|body|div|p)\b", start):
        yield lambda text: list(html_text.parse(text))
