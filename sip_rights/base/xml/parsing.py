"""Reading a producer's XML without trusting it: no network, no DTD, no entities, a limit on depth."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias
from xml.parsers import expat

from lxml import etree

from sip_rights.base.errors import Stop
from sip_rights.base.files.charsets import decode_reversibly, marked_encoding
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.messages import parser_fault

Element: TypeAlias = etree._Element

_DECLARED = re.compile(r"""<\?xml[^>]*?encoding\s*=\s*["']([^"']*)["']""")
_STEP = 2**16
_LAST_LINE_COUNTED = 2**16 - 1
_EXPAT_NO_MEMORY = expat.errors.codes[expat.errors.XML_ERROR_NO_MEMORY]
_UNTRUSTING: dict[str, Any] = {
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


class _NothingOutside(etree.Resolver):
    """Told not to collect IDs, libxml2 before 2.15 loads the DTD after all. It gets an empty one."""

    def resolve(self, _url: str, _public_id: str, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string("", context)  # type: ignore[call-arg]


def raise_if_out_of_memory(error: Exception) -> None:
    """Both parsers report a lack of memory as a fault of the file, which it is not."""
    if isinstance(error, expat.ExpatError):
        lacking = error.code == _EXPAT_NO_MEMORY
    else:
        own = getattr(error, "code", None)
        codes = [own] if own is not None else [each.type for each in getattr(error, "error_log", ())]
        lacking = any(code in (etree.ErrorTypes.ERR_NO_MEMORY, etree.ErrorTypes.XPATH_MEMORY_ERROR) for code in codes)
    if lacking:
        raise MemoryError from error


@dataclass(frozen=True)
class XmlFile:
    """An XML file as it was delivered, and as UTF-8 without a byte-order mark."""

    name: str
    data: bytes
    encoding: str
    mark: int
    utf8: bytes

    @classmethod
    def of(cls, name: str, data: bytes) -> "XmlFile":
        """The byte-order mark counts before the declaration: editors change the one and forget the other."""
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
        declared = _DECLARED.match(self.utf8[:200].decode("latin-1"))
        with suppress(LookupError, ValueError):
            if not declared or self.encoding.startswith(codecs.lookup(declared[1]).name):
                return []
        stated = declared[1] if declared else ""
        return [Finding("xml-declaration-wrong", Place(self.name, 1), declared=stated, actual=self.encoding)]

    def parse(self, depth: int) -> Element:
        """Raises Stop, or MemoryError."""
        parser = etree.XMLParser(**_UNTRUSTING)
        parser.resolvers.add(_NothingOutside())
        return self._guarded(lambda: etree.fromstring(self.utf8, parser), depth)

    def parse_watching(self, depth: int, tags: Sequence[str], ended: Callable[[Element], None]) -> Element:
        """As `parse`, but each element with one of the tags is shown as it ends, while the tree is still growing."""
        parser: Any = etree.XMLPullParser(tag=tags, **_UNTRUSTING)
        parser.resolvers.add(_NothingOutside())

        def in_steps() -> Element:
            for start in range(0, len(self.utf8), _STEP):
                parser.feed(self.utf8[start : start + _STEP])
                # lxml passes over an undefined entity, and tells of a wrong namespace only at the end.
                for fault in parser.feed_error_log.filter_from_errors():
                    raise etree.XMLSyntaxError(fault.message, fault.type, fault.line, 0)  # type: ignore[call-arg]
                for _, element in parser.read_events():
                    ended(element)
            root: Element = parser.close()
            return root

        return self._guarded(in_steps, depth)

    def _guarded(self, parse: Callable[[], Element], depth: int) -> Element:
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
        """Entities are declared before the root, so the search ends there, with nothing expanded."""

        def declared(*_: object) -> None:
            raise EntityRefused(Finding("xml-entity", Place(self.name, parser.CurrentLineNumber)))

        def root_reached(*_: object) -> None:
            raise StopIteration

        parser = expat.ParserCreate("utf-8")
        parser.EntityDeclHandler, parser.StartElementHandler = declared, root_reached
        try:
            for start in range(0, len(self.utf8), _STEP):
                parser.Parse(self.utf8[start : start + _STEP])
        except StopIteration:
            pass
        except expat.ExpatError as error:
            raise_if_out_of_memory(error)  # lxml will name any other fault.


def _as_utf8(data: bytes, encoding: str) -> bytes:
    """Raises ValueError. A large file is checked in steps, since its text may take four times its size."""
    if encoding != "utf-8":
        return decode_reversibly(data, encoding).encode()
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _STEP):
            decoder.decode(data[start : start + _STEP], final=start + _STEP >= len(data))
    except UnicodeDecodeError:
        data.decode()  # It fails too, and with the position in the whole file.
    return data


def select(element: Element, path: str, **options: Any) -> Any:
    """The result of an XPath."""
    try:
        return element.xpath(path, **options)
    except etree.XPathEvalError as error:
        raise_if_out_of_memory(error)
        raise


def xsd_path(name: str) -> Path:
    """A wheel carries the schemas inside the package; a checkout has them beside it."""
    installed = Path(__file__).parents[2] / "xsd"
    return (installed if installed.is_dir() else Path(__file__).parents[3] / "xsd") / name


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def namespace(element: Element) -> str:
    return str(element.tag).rpartition("}")[0][1:]


def children(element: Element) -> Iterator[Element]:
    """Child elements, without comments and processing instructions."""
    return element.iterchildren("*")


def raw_text(element: Element) -> str:
    return "".join(map(str, element.itertext())) if len(element) else element.text or ""


def text_of(element: Element | None) -> str:
    """All text inside an element, with its white space folded."""
    return "" if element is None else " ".join(raw_text(element).split())


def line_of(element: Element | None) -> int | None:
    """None where libxml2 has lost count: far down in a file, at an element with no text in it or beside it."""
    line = None if element is None else element.sourceline
    return line if isinstance(line, int) and line != _LAST_LINE_COUNTED else None
