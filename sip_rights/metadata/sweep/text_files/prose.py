"""Parses text that is written line by line: a bag's tag file, INI, Markdown, plain prose, and any broken format."""

import re
from collections.abc import Iterator

from msgspec import Struct

from sip_rights.metadata.sweep.text_files.values import LabelledValue, is_rights_label, is_telling_label
from sip_rights.wording.rights.harmless import is_a_heading

_LABELLED = (
    r"""(?s)[\s{\[,*-]*+["']?(?!info:\S)([a-z]{2,10}:[^\W\d][\w.-]{0,60}|[^\W\d][\w. /&-]{0,60}?)"""
    r"""(?:\[[\w-]{0,10}\]| ?\([a-z]{2,3}\)|@[a-z]{2,3})?["'*]{0,2}[ \t]*+[:=](?!//)(?:\*\*)?(.*)"""
)
"""A label and its value, as in `Rights: none`, `dc:rights[en]=none`, `**Rights:** none` or `"rights": "none"`."""
_PREDICATE = r"""(?s)\s*+([a-z]{2,10}:\w{1,60})\s++(["<].*)"""
"""A label and its value in Turtle, as in `dct:rights "none"`."""
_BEFORE_A_KEY = r"""(?<=[,{])(?=\s{0,10}"[^"]{1,60}"\s{0,10}:)"""
"""The position before each key in a line of broken JSON."""
_SECTION, _HEADING, _UNDERLINE = r"\[+([^\[\]]{1,60})\]+", r"(#{1,6}) (.{1,100})", r"={3,}|-{3,}"
_DEEPEST = 10


class _Paragraph(Struct):
    """Lines that belong together. The label of the first is not among the `lines`."""

    line: int
    indent: int
    label: str
    lines: list[str]


class Headings:
    """The headings under which the current line of a text stands."""

    def __init__(self) -> None:
        self._by_level: dict[int, str] = {}

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._by_level.values())

    def enter(self, level: int, heading: str) -> None:
        """Note a new heading. It counts as a label only if it is one, since "Rights of Man" is a title."""
        self._by_level = {above: label for above, label in self._by_level.items() if above < level}
        heading = heading.strip("#*: ")
        if is_telling_label(heading) and (" " not in heading or is_a_heading(heading)):
            self._by_level[level] = heading


def split_label(line: str) -> tuple[str, str] | None:
    """Return the label and the value of a line such as `Rights: none`, or None if the line has no label."""
    found = re.fullmatch(_PREDICATE, line) or re.fullmatch(_LABELLED, line)
    return (found[1], found[2].strip()) if found else None


def is_name(label: str) -> bool:
    """Tell whether the words before a colon name a field, and are not the start of a sentence."""
    return label.count(" ") < 3 or (is_rights_label(label) and is_a_heading(label))


def parse(text: str, *, has_sections: bool = False) -> Iterator[LabelledValue]:
    """Yield the paragraphs and labelled values of a text.

    A heading is a label for all that stands under it. A label without a value is one for what is indented below it or
    stands in its brackets, or else for the next paragraph. `has_sections` says that the headings are written as in
    INI, and not as in Markdown.
    """
    headings, waiting = Headings(), ""
    indented: list[_Paragraph] = []
    bracketed, depth = list[tuple[str, int]](), 0
    for each in _paragraphs(text, has_sections=has_sections):
        value = " ".join(each.lines).strip()
        if heading := None if each.label else _heading(each.lines, has_sections=has_sections):
            headings.enter(*heading)
            waiting = ""
        indented = [outer for outer in indented if outer.indent < each.indent]
        bracketed = [(label, outside) for label, outside in bracketed if outside < depth]
        if heading and not re.search(r"\w", "".join(each.lines[1:])):
            if not has_sections:
                yield LabelledValue(each.line, (), value)
            else:
                yield LabelledValue(each.line, (heading[1],), "")
            continue
        around = (*headings.labels, *(outer.label for outer in indented), *(label for label, _ in bracketed))
        yield LabelledValue(each.line, tuple(filter(None, (*around, each.label or waiting))), value)
        waiting = "" if value else each.label
        if waiting and len(indented) < _DEEPEST:
            indented.append(each)
        if value.startswith(("{", "[")) and is_telling_label(each.label) and len(bracketed) < _DEEPEST:
            bracketed.append((each.label, depth))
        depth += sum(map(value.count, "{[")) - sum(map(value.count, "}]"))


def _heading(lines: list[str], *, has_sections: bool) -> tuple[int, str] | None:
    """Return the level and the words of the heading with which a paragraph starts, or None if it has none."""
    if has_sections:
        found = re.fullmatch(_SECTION, lines[0])
        return (1, found[1]) if found else None
    if found := re.fullmatch(_HEADING, lines[0]):
        return len(found[1]), found[2]
    if len(lines) > 1 and re.fullmatch(_UNDERLINE, lines[1]):
        return 1 if lines[1].startswith("=") else 2, lines[0]
    return None


def _paragraphs(text: str, *, has_sections: bool) -> Iterator[_Paragraph]:
    """Split a text at empty lines, at headings and before each label, and join the other lines."""
    current: _Paragraph | None = None
    before_a_key = re.compile(_BEFORE_A_KEY)
    for number, whole_line in enumerate(text.split("\n"), start=1):
        for piece in before_a_key.split(whole_line):
            line, indent = piece.strip(), len(piece) - len(piece.lstrip())
            labelled = split_label(line)
            if current and line and _continues(current, line, indent, labelled, has_sections=has_sections):
                current.lines.append(line)
                continue
            if current:
                yield current
            label, value = labelled if labelled and is_name(labelled[0]) else ("", line)
            current = _Paragraph(number, indent, label, [value]) if line else None
    if current:
        yield current


def _continues(
    paragraph: _Paragraph, line: str, indent: int, labelled: tuple[str, str] | None, *, has_sections: bool
) -> bool:
    """Tell whether a line belongs to the paragraph before it.

    An indented line continues a value even if it has a colon (RFC 8493, 2.2.2). But a label for rights or for a remark
    is not allowed to vanish in a field for something else.
    """
    if _heading([line], has_sections=has_sections):
        return False
    if not labelled:
        return True
    if not paragraph.label or indent <= paragraph.indent or not paragraph.lines[0].strip("{[ ") or line[0] == '"':
        return False
    return is_rights_label(paragraph.label) or not is_telling_label(labelled[0])
