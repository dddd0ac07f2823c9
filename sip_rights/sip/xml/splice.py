"""Inserting XML into a producer's file while leaving all other bytes as they are.

No serialiser preserves a file exactly, so none is used. lxml picks the elements, expat tells their byte offsets, and
the new text goes in between the original bytes.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from xml.parsers import expat

from msgspec import Struct

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.messages import in_words
from sip_rights.base.xml.parsing import Element, NotXml, XmlFile, raise_if_out_of_memory
from sip_rights.sip.revision import Difference
from sip_rights.sip.xml import free_memory

_TAG = re.compile(rb"""<([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*+>""")


class ElementSpan(Struct, frozen=True):
    """The byte offsets of an element in the UTF-8 form of its file, with its name as written."""

    start: int
    content: int
    """The offset of the first byte after the start tag."""
    end: int
    name: str
    indent: str | None
    """The white space before the element, or None if the element does not begin its line."""

    @property
    def prefix(self) -> str:
        """The namespace prefix with its colon, or "" if the element has none."""
        return self.name[: self.name.rfind(":") + 1]


class Edit(Struct, frozen=True, order=True):
    """Replaces the bytes from `start` to `end`, counted in the file's UTF-8 form, by `text`."""

    start: int
    end: int
    text: str


def locate(xml_file: XmlFile, elements: Sequence[Element]) -> list[ElementSpan]:
    """Return where each of these elements, which lxml has parsed from the file, starts and ends in the file's UTF-8
    bytes. Raises NotXml.

    expat parses the file again, and stops once it has passed all the elements. It recognises each by its index among
    its siblings, and those of its ancestors.
    """
    wanted = {_position(element): element for element in elements}
    data, spans = xml_file.utf8, dict[Element, ElementSpan]()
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
        raise NotXml(Finding("xml-malformed", Place(xml_file.name, error.lineno), cause=cause)) from error
    return [spans[element] for element in elements]


def _position(element: Element) -> tuple[int, ...]:
    """Return an XML element's path from the root as indexes: the position of each ancestor among its sibling elements,
    and last that of the element itself.
    """
    upwards = (element, *element.iterancestors())
    return tuple(sum(1 for _ in each.itersiblings("*", preceding=True)) for each in reversed(upwards))


class Splicer:
    """Makes and applies text edits to an XML file, in the file's own line ends and indentation. A one-line file stays
    one line.
    """

    def __init__(self, xml_file: XmlFile) -> None:
        self.xml_file = xml_file
        first = re.search(rb"\r\n|\n|\r", xml_file.utf8)
        self._newline = first[0].decode() if first else "\n"

    def _laid_out(self, text: str, indent: str | None) -> str:
        """Return XML text with the line ends and indentation that it needs for insertion into the file.

        Every line but the first gets `indent` in front. If `indent` has a tab, the text's own indentation becomes tabs
        too. If `indent` is None, the text is joined into one line.
        """
        if indent is None:
            return re.sub(r"\n *", "", text)
        if "\t" in indent:
            text = re.sub(r"(?m)^(?:  )+", lambda found: "\t" * (len(found[0]) // 2), text)
        return text.replace("\n", self._newline + indent)

    def after(self, sibling: ElementSpan, text: str) -> Edit:
        """Return the edit to an XML file that inserts text after an element, indented like that element."""
        return Edit(sibling.end, sibling.end, self._laid_out(f"\n{text}", sibling.indent))

    def before(self, sibling: ElementSpan, text: str) -> Edit:
        """Return the edit to an XML file that inserts text before an element, indented like that element."""
        return Edit(sibling.start, sibling.start, self._laid_out(f"{text}\n", sibling.indent))

    def inside(self, parent: ElementSpan, text: str) -> Edit:
        """Return the edit to an XML file that inserts text into an element without children. An empty tag such as
        `<amdSec/>` becomes a start tag and an end tag.
        """
        inner = self._laid_out("\n" + indented(text), parent.indent)
        if parent.content < parent.end:
            return Edit(parent.content, parent.content, inner)
        return Edit(parent.end - 2, parent.end, f">{inner}{self._laid_out(chr(10), parent.indent)}</{parent.name}>")

    def instead_of(self, old: ElementSpan, text: str, *, verbatim: bool = False) -> Edit:
        """Return the edit that replaces an element of an XML file by `text`.

        The text gets the file's line ends and the old element's indentation. With `verbatim`, the text keeps its own
        indentation.
        """
        text = text.replace("\n", self._newline) if verbatim else self._laid_out(text, old.indent)
        return Edit(old.start, old.end, text)

    def apply(self, edits: Iterable[Edit]) -> bytes:
        """Return the file's bytes with the edits made, in the file's own encoding."""
        xml_file, position = self.xml_file, 0
        free_memory.return_to_system(after=len(xml_file.data))  # Memory use peaks with the file held twice.
        data = memoryview(xml_file.data)  # Slices of a large file are not copied twice.
        pieces: list[bytes | memoryview] = []
        for edit in sorted(edits):
            start, end = self._offset(edit.start), self._offset(edit.end)
            pieces += [data[position:start], edit.text.encode(xml_file.encoding, "xmlcharrefreplace")]
            position = end
        return b"".join((*pieces, data[position:]))

    def _offset(self, in_utf8: int) -> int:
        """Convert an offset in the file's UTF-8 form to the offset in its delivered bytes."""
        xml_file = self.xml_file
        if xml_file.encoding == "utf-8":
            return xml_file.mark + in_utf8
        return xml_file.mark + len(xml_file.utf8[:in_utf8].decode().encode(xml_file.encoding))

    def differences(self, edits: Iterable[Edit]) -> list[Difference]:
        """Return the line number, the old text and the new text of each edit, for the report."""
        file, data = self.xml_file.name, self.xml_file.utf8
        return [
            Difference(file, data.count(b"\n", 0, it.start) + 1, data[it.start : it.end].decode(), it.text)
            for it in sorted(edits)
        ]


def indented(text: str) -> str:
    """Return the text with each line indented by two spaces."""
    return "  " + text.replace("\n", "\n  ")
