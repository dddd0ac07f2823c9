"""Reading a producer's XML without trusting it: no network, no DTD, no entities, a limit on depth."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias
from xml.parsers import expat

from lxml import etree

from sip_rights.charsets import decode_reversibly, marked_encoding
from sip_rights.findings import Finding, Stop
from sip_rights.language import Place, excerpt

Element: TypeAlias = etree._Element

_DECLARED = re.compile(r"""<\?xml[^>]*?encoding\s*=\s*["']([^"']*)["']""")


@dataclass(frozen=True)
class Source:
    """An XML file as it was delivered, and as UTF-8 without a byte-order mark."""

    name: str
    data: bytes
    encoding: str
    mark: int
    utf8: bytes

    @classmethod
    def of(cls, name: str, data: bytes) -> "Source":
        """The byte-order mark counts before the declaration: editors change the one and forget the other."""
        encoding, mark = marked_encoding(data)
        if encoding is None:
            declared = _DECLARED.match(data[:200].decode("latin-1"))
            wide = declared and declared[1].lower().startswith(("utf-16", "utf-32"))
            encoding = declared[1] if declared and not wide else "utf-8"
        try:
            encoding = codecs.lookup(encoding).name
            text = decode_reversibly(data[mark:], encoding)
            utf8 = data[mark:] if encoding == "utf-8" else text.encode()
        except (LookupError, ValueError) as error:
            line = data.count(b"\n", 0, error.start) + 1 if isinstance(error, UnicodeDecodeError) else 1
            raise Stop(Finding("xml-encoding", Place(name, line), encoding=encoding)) from error
        return cls(name, data, encoding, mark, utf8)

    def encoding_findings(self) -> list[Finding]:
        declared = _DECLARED.match(self.utf8[:200].decode("latin-1"))
        with suppress(LookupError, ValueError):
            if not declared or self.encoding.startswith(codecs.lookup(declared[1]).name):
                return []
        stated = declared[1] if declared else ""
        return [Finding("xml-declaration-wrong", Place(self.name, 1), declared=stated, actual=self.encoding)]

    def parse(self, depth: int) -> Element:
        self._refuse_entities()
        parser = etree.XMLParser(
            encoding="utf-8", resolve_entities=False, no_network=True, load_dtd=False, huge_tree=True
        )
        too_deep = Finding("limit-depth", Place(self.name), limit=depth)
        try:
            root = etree.fromstring(self.utf8, parser)
        except etree.XMLSyntaxError as error:
            if "Excessive depth" in error.msg:
                raise Stop(too_deep) from error
            cause = excerpt(re.sub(r",? line \d+, column \d+$", "", error.msg))
            raise Stop(Finding("xml-malformed", Place(self.name, error.lineno or 1), cause=cause)) from error
        if root.xpath(f"boolean({'/*' * (depth + 1)})"):
            raise Stop(too_deep)
        for entity in root.iter(etree.Entity):
            raise Stop(Finding("xml-entity", Place(self.name, line_of(entity.getparent()))))
        return root

    def _refuse_entities(self) -> None:
        """Entities are declared before the root, so the search ends there, with nothing expanded."""

        def declared(*_: object) -> None:
            raise Stop(Finding("xml-entity", Place(self.name, parser.CurrentLineNumber)))

        def root_reached(*_: object) -> None:
            raise StopIteration

        parser = expat.ParserCreate("utf-8")
        parser.EntityDeclHandler, parser.StartElementHandler = declared, root_reached
        with suppress(StopIteration, expat.ExpatError):
            for start in range(0, len(self.utf8), 2**16):
                parser.Parse(self.utf8[start : start + 2**16])


def xsd_path(name: str) -> Path:
    """A wheel carries the schemas inside the package; a checkout has them beside it."""
    installed = Path(__file__).with_name("xsd")
    return (installed if installed.is_dir() else Path(__file__).parents[1] / "xsd") / name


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
    line = None if element is None else element.sourceline
    return line if isinstance(line, int) else None
