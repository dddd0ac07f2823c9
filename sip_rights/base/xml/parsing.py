"""Reading a producer's XML without trusting it: no network, no DTD, no entities, a limit on depth."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias
from xml.parsers import expat

from lxml import etree
from msgspec import Struct

from sip_rights.base.errors import Stop
from sip_rights.base.files.charsets import decode_reversibly, marked_encoding
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.messages import parser_fault

Element: TypeAlias = etree._Element

_DECLARED = re.compile(r"""<\?xml[^>]*?encoding\s*=\s*["']([^"']*)["']""")
_CHUNK = 2**16
_LAST_LINE_COUNTED = 2**16 - 1
"""The line number that libxml2 reports once it has lost count."""
_EXPAT_NO_MEMORY = expat.errors.codes[expat.errors.XML_ERROR_NO_MEMORY]
_SAFE_PARSER_OPTIONS: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": False,
    "no_network": True,
    "load_dtd": False,
    "huge_tree": True,
    "collect_ids": False,  # Else a repeated xml:id, which is only invalid, would count as malformed.
}


class NotXml(Stop):
    """Raised for a file that is not well-formed XML, or not in the encoding that it declares."""


class EntityRefused(Stop):
    """Raised for XML that declares or uses entities, which are never expanded."""


class _EmptyResolver(etree.Resolver):
    """Answers every request for an external file, such as a DTD, with an empty one.

    When it is told not to collect IDs, libxml2 before 2.15 loads the DTD in spite of `load_dtd=False`.
    """

    def resolve(self, _url: str, _public_id: str, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string("", context)  # type: ignore[call-arg]


def raise_if_out_of_memory(error: Exception) -> None:
    """Raise MemoryError if an error of lxml or expat means that memory has run out.

    Both parsers report a lack of memory as if it were a fault of the file.
    """
    if isinstance(error, expat.ExpatError):
        out_of_memory = error.code == _EXPAT_NO_MEMORY
    else:
        own_code = getattr(error, "code", None)
        codes = [own_code] if own_code is not None else [each.type for each in getattr(error, "error_log", ())]
        out_of_memory = etree.ErrorTypes.ERR_NO_MEMORY in codes or etree.ErrorTypes.XPATH_MEMORY_ERROR in codes
    if out_of_memory:
        raise MemoryError from error


class XmlFile(Struct, frozen=True):
    """An XML file as it was delivered, and as UTF-8 without a byte-order mark."""

    name: str
    data: bytes
    encoding: str
    mark: int
    """The length in bytes of the byte-order mark in `data`."""
    utf8: bytes

    @classmethod
    def of(cls, name: str, data: bytes) -> "XmlFile":
        """Detect the encoding of an XML file's bytes and convert them to UTF-8. Raises NotXml if that fails.

        A byte-order mark takes precedence over the XML declaration, because editors change the one and forget the
        other.
        """
        encoding, mark = marked_encoding(data)
        if encoding is None:
            declared = _DECLARED.match(data[:200].decode("latin-1"))
            wide = declared and declared[1].lower().startswith(("utf-16", "utf-32"))
            encoding = declared[1] if declared and not wide else "utf-8"
        try:
            encoding = codecs.lookup(encoding).name
            utf8 = _as_utf8(data[mark:], encoding)
        except (LookupError, ValueError) as error:
            line = data.count(b"\n", 0, error.start) + 1 if isinstance(error, UnicodeDecodeError) else 1
            raise NotXml(Finding("xml-encoding", Place(name, line), encoding=encoding)) from error
        return cls(name, data, encoding, mark, utf8)

    def encoding_findings(self) -> list[Finding]:
        """Return a list with one finding if the XML declaration names the wrong encoding, or else an empty list."""
        declared = _DECLARED.match(self.utf8[:200].decode("latin-1"))
        if not declared:
            return []
        with suppress(LookupError, ValueError):
            if self.encoding.startswith(codecs.lookup(declared[1]).name):
                return []
        return [Finding("xml-declaration-wrong", Place(self.name, 1), declared=declared[1], actual=self.encoding)]

    def parse(self, depth: int) -> Element:
        """Parse the file and return its root element.

        Raises Stop if the file is malformed, has entities or nests deeper than `depth`, and MemoryError if memory runs
        out.
        """
        parser = etree.XMLParser(**_SAFE_PARSER_OPTIONS)
        parser.resolvers.add(_EmptyResolver())
        return self._parse_with_checks(lambda: etree.fromstring(self.utf8, parser), depth)

    def parse_with_callback(self, depth: int, tags: Sequence[str], ended: Callable[[Element], None]) -> Element:
        """Parse the XML file and return its root, and meanwhile call `ended` with each element that has one of the
        tags.

        The call comes soon after the element's end tag, while the rest of the tree is still being built. The errors are
        those of `parse`.
        """
        parser: Any = etree.XMLPullParser(tag=tags, **_SAFE_PARSER_OPTIONS)
        parser.resolvers.add(_EmptyResolver())

        def parse_in_chunks() -> Element:
            for start in range(0, len(self.utf8), _CHUNK):
                parser.feed(self.utf8[start : start + _CHUNK])
                # Left to itself, lxml skips an undefined entity, and reports a wrong namespace only at the end.
                for fault in parser.feed_error_log.filter_from_errors():
                    raise etree.XMLSyntaxError(fault.message, fault.type, fault.line, 0)  # type: ignore[call-arg]
                for _, element in parser.read_events():
                    ended(element)
            root: Element = parser.close()
            return root

        return self._parse_with_checks(parse_in_chunks, depth)

    def _parse_with_checks(self, parse: Callable[[], Element], depth: int) -> Element:
        """Parse this XML file by calling `parse`, with safety checks before and after, and return the root element.

        Raises Stop if the file is malformed, has entities or nests deeper than `depth`, and MemoryError if memory runs
        out.
        """
        self._refuse_entities()
        too_deep = Finding("limit-depth", Place(self.name), limit=depth)
        try:
            root = parse()
        except etree.XMLSyntaxError as error:
            raise_if_out_of_memory(error)
            if "Excessive depth" in error.msg:
                raise Stop(too_deep) from error
            cause = parser_fault(error.msg)
            raise NotXml(Finding("xml-malformed", Place(self.name, error.lineno or 1), cause=cause)) from error
        if select(root, f"boolean({'/*' * (depth + 1)})"):
            raise Stop(too_deep)
        for entity in root.iter(etree.Entity):
            raise EntityRefused(Finding("xml-entity", Place(self.name, line_of(entity.getparent()))))
        return root

    def _refuse_entities(self) -> None:
        """Raise EntityRefused if the file declares an entity.

        Entities are declared before the root element, so the search ends there, and nothing is expanded.
        """

        def declared(*_: object) -> None:
            raise EntityRefused(Finding("xml-entity", Place(self.name, parser.CurrentLineNumber)))

        def root_reached(*_: object) -> None:
            raise StopIteration

        parser = expat.ParserCreate("utf-8")
        parser.EntityDeclHandler, parser.StartElementHandler = declared, root_reached
        try:
            for start in range(0, len(self.utf8), _CHUNK):
                parser.Parse(self.utf8[start : start + _CHUNK])
        except StopIteration:
            pass
        except expat.ExpatError as error:
            raise_if_out_of_memory(error)  # Any other fault is reported later, by lxml.


def _as_utf8(data: bytes, encoding: str) -> bytes:
    """Convert bytes from the given encoding to UTF-8. Raises ValueError if they are not valid in that encoding.

    UTF-8 is only checked, and in chunks, since the decoded text of a large file may take four times its size.
    """
    if encoding != "utf-8":
        return decode_reversibly(data, encoding).encode()
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _CHUNK):
            decoder.decode(data[start : start + _CHUNK], final=start + _CHUNK >= len(data))
    except UnicodeDecodeError:
        data.decode()  # Raises the same error, but with its position in the whole file.
    return data


def select(element: Element, path: str, **options: Any) -> Any:
    """Evaluate an XPath on an element and return the result. Raises MemoryError if libxml2 runs out of memory."""
    try:
        return element.xpath(path, **options)
    except etree.XPathEvalError as error:
        raise_if_out_of_memory(error)
        raise


def xsd_path(name: str) -> Path:
    """Return the path of an XML schema that comes with sip-rights.

    A wheel carries the schemas inside the package; a checkout has them beside it.
    """
    installed = Path(__file__).parents[2] / "xsd"
    return (installed if installed.is_dir() else Path(__file__).parents[3] / "xsd") / name


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def namespace(element: Element) -> str:
    return str(element.tag).rpartition("}")[0][1:]


def children(element: Element) -> Iterator[Element]:
    """Iterate over the child elements, without comments and processing instructions."""
    return element.iterchildren("*")


def raw_text(element: Element) -> str:
    """Return all text inside an element, with its white space unchanged."""
    return "".join(map(str, element.itertext())) if len(element) else element.text or ""


def text_of(element: Element | None) -> str:
    """Return all text inside an element, with its white space collapsed. None gives an empty string."""
    return "" if element is None else " ".join(raw_text(element).split())


def line_of(element: Element | None) -> int | None:
    """Return the line number of an element, or None if there is no element or libxml2 has lost count.

    libxml2 loses count far down in a file, at an element with no text in it or beside it.
    """
    line = None if element is None else element.sourceline
    return line if isinstance(line, int) and line != _LAST_LINE_COUNTED else None
