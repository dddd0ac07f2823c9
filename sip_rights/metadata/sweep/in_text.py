"""Searches a text file for words about rights and signs of restricted access.

The file may be a bag's tag file, a README, JSON, a table, or a list of labels and values.
"""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest

from sip_rights.base.language import Place
from sip_rights.metadata.sweep.scanner import Hit, Scanner, distinct, is_rights_name

RIGHTS_FILE = r"(?:licen[cs]e|lizenz|copyright|copying|rights|rechte)(?:[_-](?!page|seite)[a-z]+)?(?:\.\w+){0,2}"
"""The pattern for the name of a file that is made for rights, such as `LICENSE.txt`."""
_MADE_FOR_RIGHTS = re.compile(rf"(?i)(?:^|/){RIGHTS_FILE}$")
_LABELLED = re.compile(r"""[\s{\[,-]*["']?([^\W\d][\w. -]{0,60}?)["']?[ \t]*[:=](?!//)(.*)""")
"""A label and its value, as in `Rights: none`, `rights=none` or `"rights": "none"`."""
_BEFORE_A_KEY = re.compile(r"""(?<=[,{])(?=\s*"[^"]{1,60}"\s*:)""")
"""The position before each key in a line of JSON."""


def sweep(text: str, file: str, scanner: Scanner) -> list[Hit]:
    """Return each distinct passage about rights and each sign of restricted access in a text file.

    A file with a name like `LICENSE.txt` is taken as one passage, whose whole text must be a known rights statement.
    """
    if _MADE_FOR_RIGHTS.search(file):
        return scanner.find(text, "text/", Place(file, 1), in_rights_field=True)
    return distinct(_in_passages(text, file, scanner)) if scanner.may_find(text) else []


def _in_passages(text: str, file: str, scanner: Scanner) -> Iterator[Hit]:
    """Yield the passages about rights and the signs of restricted access in each paragraph, labelled value or table
    cell of a text file.

    A value is reported even without words about rights if its label, or that of the JSON object around it, is a name
    such as "license".
    """
    lines = re.split(r"\r\n?|\n", text)
    cells = _cells(lines) if file.lower().endswith((".csv", ".tsv")) else None
    outer_label = ""
    for line, passage in _passages(lines) if cells is None else cells:
        labelled = _LABELLED.fullmatch(passage)
        label, value = (labelled[1], labelled[2].strip(" \t\"',[]}")) if labelled else ("", "")
        is_name = bool(label) and label.count(" ") < 3
        is_rights = is_name and (is_rights_name(label) or is_rights_name(outer_label))
        # In JSON, `"license": {"id": …}` puts the label "id" inside the label "license".
        outer_label = label if value == "{" else "" if "}" in passage else outer_label
        if is_rights or scanner.may_find(passage):
            text, place = value if is_name else passage, Place(file, line, label)
            yield from scanner.find(text, f"text/{label}", place, name=label, in_rights_field=is_rights)
            if is_name and not is_rights:  # The label may be part of the sentence.
                yield from scanner.find(label, "text/", place)


def _passages(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Split the lines of a text into paragraphs and labelled values (`Rights: none`), and yield each with the number of
    its first line.

    Wrapped lines are joined, and a line of JSON is split before each key.
    """
    start, passage = 1, list[str]()
    pieces = ((number, each) for number, line in enumerate(lines, start=1) for each in _BEFORE_A_KEY.split(line))
    for number, piece in pieces:
        if passage and (not piece.strip() or _LABELLED.fullmatch(piece)):
            yield start, " ".join(passage)
            passage = []
        if not passage:
            start = number
        if piece.strip():
            passage.append(piece.strip())
    if passage:
        yield start, " ".join(passage)


def _cells(lines: list[str]) -> list[tuple[int, str]] | None:
    """Turn the lines of a CSV table into (row number, text) pairs, or return None if they cannot be parsed as CSV.

    Each filled cell gives a text such as `license: CC BY 4.0`. The first pair is the header row, joined into one text.
    Column names that are about rights, such as "license", are left out of that first text.
    """
    with suppress(csv.Error):
        header, *rows = csv.reader(lines, delimiter=max(",;\t", key=lines[0].count))
        labelled = ((number, zip_longest(header, row, fillvalue="")) for number, row in enumerate(rows, start=2))
        cells = [(number, f"{label}: {cell}") for number, pairs in labelled for label, cell in pairs if cell]
        return [(1, " ".join(each for each in header if not is_rights_name(each))), *cells]
    return None
