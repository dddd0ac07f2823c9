"""Putting XML into a producer's bytes. No serialiser keeps a file as it was, so none is used.

lxml picks the elements, expat tells where they stand, and the text goes in between the original bytes.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from xml.parsers import expat

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.messages import in_words
from sip_rights.base.xml.parsing import Element, NotXml, XmlFile, raise_if_out_of_memory
from sip_rights.sip.revision import Difference
from sip_rights.sip.xml import free_memory

_TAG = re.compile(rb"""<([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*+>""")


@dataclass(frozen=True)
class ElementSpan:
    """Where an element stands in the file's UTF-8 form."""

    start: int
    content: int
    end: int
    name: str
    indent: str | None
    """The white space before it, or None if it does not begin its line."""

    @property
    def prefix(self) -> str:
        """With its colon, if there is one."""
        return self.name[: self.name.rfind(":") + 1]


@dataclass(frozen=True, order=True)
class Edit:
    start: int
    end: int
    text: str


def locate(source: XmlFile, elements: Sequence[Element]) -> list[ElementSpan]:
    """The two parsers meet through each element's position among its siblings, and that of its ancestors.

    expat stops once it has passed them all.
    """
    wanted = {_position(element): element for element in elements}
    data, spans = source.utf8, dict[Element, ElementSpan]()
    starts: list[int] = []
    position = [0]  # of the next element to open

    def on_start(*_: object) -> None:
        starts.append(parser.CurrentByteIndex)
        position.append(0)

    def on_end(_: object) -> None:
        start = starts.pop()
        position.pop()
        if (element := wanted.get(tuple(position))) is not None and (tag := _TAG.match(data, start)):
            end = tag.end() if tag[0].endswith(b"/>") else data.index(b">", parser.CurrentByteIndex) + 1
            before = data[max(0, start - 200) : start]
            indent = re.search(rb"[\r\n]([ \t]*)\Z", before)
            spans[element] = ElementSpan(start, tag.end(), end, tag[1].decode(), indent and indent[1].decode())
        position[-1] += 1
        if len(spans) == len(wanted):
            raise StopIteration

    parser = expat.ParserCreate("utf-8")
    parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
    try:
        with suppress(StopIteration):
            parser.Parse(data, True)
    except expat.ExpatError as error:
        raise_if_out_of_memory(error)
        cause = in_words(expat.ErrorString(error.code))
        raise NotXml(Finding("xml-malformed", Place(source.name, error.lineno), cause=cause)) from error
    return [spans[element] for element in elements]


def _position(element: Element) -> tuple[int, ...]:
    upwards = (element, *element.iterancestors())
    return tuple(sum(1 for _ in each.itersiblings("*", preceding=True)) for each in reversed(upwards))


class Splicer:
    """Makes edits that follow the file's own line ends and indentation. A one-line file stays one line."""

    def __init__(self, source: XmlFile) -> None:
        self.source = source
        first = re.search(rb"\r\n|\n|\r", source.utf8)
        self._newline = first[0].decode() if first else "\n"

    def _laid_out(self, text: str, indent: str | None) -> str:
        if indent is None:
            return re.sub(r"\n *", "", text)
        if "\t" in indent:
            text = re.sub(r"(?m)^(?:  )+", lambda found: "\t" * (len(found[0]) // 2), text)
        return text.replace("\n", self._newline + indent)

    def after(self, sibling: ElementSpan, text: str) -> Edit:
        return Edit(sibling.end, sibling.end, self._laid_out(f"\n{text}", sibling.indent))

    def before(self, sibling: ElementSpan, text: str) -> Edit:
        return Edit(sibling.start, sibling.start, self._laid_out(f"{text}\n", sibling.indent))

    def inside(self, parent: ElementSpan, text: str) -> Edit:
        """Into an element that has no children. `<amdSec/>` has to be opened for that."""
        inner = self._laid_out("\n" + indented(text), parent.indent)
        if parent.content < parent.end:
            return Edit(parent.content, parent.content, inner)
        return Edit(parent.end - 2, parent.end, f">{inner}{self._laid_out(chr(10), parent.indent)}</{parent.name}>")

    def instead_of(self, old: ElementSpan, text: str, *, verbatim: bool = False) -> Edit:
        text = text.replace("\n", self._newline) if verbatim else self._laid_out(text, old.indent)
        return Edit(old.start, old.end, text)

    def apply(self, edits: Iterable[Edit]) -> bytes:
        source, position = self.source, 0
        free_memory.give_back(after=len(source.data))  # Holding the file twice is the peak of a run.
        data = memoryview(source.data)  # Slices of a large file are not copied twice.
        pieces: list[bytes | memoryview] = []
        for edit in sorted(edits):
            start, end = self._offset(edit.start), self._offset(edit.end)
            pieces += [data[position:start], edit.text.encode(source.encoding, "xmlcharrefreplace")]
            position = end
        return b"".join((*pieces, data[position:]))

    def _offset(self, in_utf8: int) -> int:
        source = self.source
        if source.encoding == "utf-8":
            return source.mark + in_utf8
        return source.mark + len(source.utf8[:in_utf8].decode().encode(source.encoding))

    def differences(self, edits: Iterable[Edit]) -> list[Difference]:
        data = self.source.utf8
        return [
            Difference(self.source.name, data.count(b"\n", 0, it.start) + 1, data[it.start : it.end].decode(), it.text)
            for it in sorted(edits)
        ]


def indented(text: str) -> str:
    return "  " + text.replace("\n", "\n  ")
