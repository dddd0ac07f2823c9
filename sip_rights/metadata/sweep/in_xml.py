"""The sweep through an XML file: every name, text and attribute that no reader has accounted for."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from lxml import etree

from sip_rights.base.xml.parsing import Element, children, local_name, namespace, raw_text
from sip_rights.facts.model import Fact, Relation, Signal
from sip_rights.metadata.document import Document
from sip_rights.metadata.namespaces import M
from sip_rights.metadata.sweep.scanner import Hit, Scanner, distinct, is_rights_name
from sip_rights.record.model import RestrictionKind
from sip_rights.record.serialise import is_record
from sip_rights.wording.rights import withholding

_TEI = "{http://www.tei-c.org/ns/1.0}"
_CONTENT = frozenset(("alto", "PcGts", f"{_TEI}text", f"{_TEI}div"))
_NAMING = frozenset(("type", "name", "label", "displaylabel", "key", "field", "element", "property", "othermdtype"))
_NAMING |= {"qualifier", "datetype"}
"""Attributes that say what an element is for, as in `<metadata name="licence">`."""
_SAYING_NOTHING = _NAMING | {"id", "lang", "script", "authority", "authorityuri", "schemalocation", "version", "pref"}
_SAYING_NOTHING |= {"usage", "altrepgroup", "contenttype", "about"}
_RESTRICTIONS = {kind.lower() for kind in RestrictionKind if kind is not RestrictionKind.OTHER} | {"gesperrt"}
_LONGEST_NAME = 50
_SECTIONS = frozenset(f"{M}{each}" for each in ("dmdSec", "techMD", "digiprovMD", "fileGrp", "structMap"))
_MANY = 8
"""A section, or an element with more children, is first tested as a whole. That spares the walk through most."""


def sweep(root: Element, document: Document, scanner: Scanner) -> list[Fact]:
    records: list[Fact] = []
    signals = distinct(_Sweep(document, scanner, records).through(root, in_rights_field=False))
    return [*records, *signals]


@lru_cache(maxsize=4096)
def _plain(name: str) -> str:
    return name.rpartition("}")[2]


_is_rights_name = lru_cache(maxsize=4096)(is_rights_name)
_may_withhold = lru_cache(maxsize=4096)(withholding.may_be_named_so)
_may_find_again = lru_cache(maxsize=4096)(Scanner.may_find)


@lru_cache(maxsize=4096)
def _is_a_restriction(name: str) -> bool:
    """Such an element says enough by being there. An empty `embargo` is only a form that nobody has filled in."""
    return name.lower() in _RESTRICTIONS


def _is_empty(element: Element) -> bool:
    return not len(element) and not (element.text or "").strip()


class _Sweep:
    def __init__(self, document: Document, scanner: Scanner, records: list[Fact]) -> None:
        self._document, self._scanner, self._records = document, scanner, records

    def through(self, element: Element, *, in_rights_field: bool) -> Iterator[Hit]:
        document, tag = self._document, str(element.tag)
        if element in document.read_whole or tag in _CONTENT or _plain(tag) in _CONTENT:
            return
        if "rights" in tag and is_record(element):
            yield self._stray(element)
            return
        if element in document.understood:
            in_rights_field = False
        elif not in_rights_field:
            in_rights_field = _is_made_for_rights(element)
        is_section = len(element) > _MANY or tag in _SECTIONS
        if is_section and not in_rights_field and not self._may_hold_any(element):
            return

        text = "" if element in document.texts_read else self._own_text(element)
        called = _called(element)
        if text and (in_rights_field or _may_withhold(called) or self._may_find(text)):
            yield from self._signal(text, element, "", in_rights_field=in_rights_field)
        is_bare = in_rights_field and _is_empty(element)
        if _is_a_restriction(_plain(tag)) and _is_empty(element):
            yield Signal(place=document.place(element), value=_plain(tag), words=(_plain(tag),))
        for name, value in element.items():
            if "embargo" in called and str(value).lower() in called.split() and self._gives_a_day(element, called):
                continue  # The day decides, not the word.
            yield from self._attribute(element, str(name), str(value), called, speaks_for_element=is_bare)
        for child in children(element):
            yield from self.through(child, in_rights_field=in_rights_field)

    def _attribute(
        self, element: Element, name: str, value: str, called: str, *, speaks_for_element: bool
    ) -> Iterator[Hit]:
        plain = _plain(name)
        is_rights = _is_rights_name(plain) and plain != "access"  # MODS tells by it what a url leads to
        is_rights = is_rights or (speaks_for_element and plain.lower() not in _SAYING_NOTHING)
        is_worth_a_look = is_rights or _may_withhold(f"{called} {plain.lower()}") or self._may_find(value)
        if is_worth_a_look and (element, name) not in self._document.attributes_read:
            yield from self._signal(value, element, f"@{plain}", in_rights_field=is_rights)

    def _signal(self, text: str, element: Element, attribute: str, *, in_rights_field: bool) -> list[Hit]:
        names = [_name_in_path(each) for each in reversed([element, *element.iterancestors()])]
        path = "/".join([*names, attribute] if attribute else names)
        place = self._document.place(element)
        place = replace(place, field=f"{place.field} {attribute}".strip())
        called = f"{_called(element)} {attribute[1:]}".strip()
        return self._scanner.find(text, path, place, name=called, in_rights_field=in_rights_field)

    def _stray(self, root: Element) -> Signal:
        """A rights record where none belongs is a doubt, and its protection and restrictions are kept."""
        recorded = replace(self._document.recorded(root), relation=Relation.UNCERTAIN)
        self._records.append(recorded)
        return Signal(place=recorded.place, value=f"{local_name(root)}: {recorded.value}", words=(local_name(root),))

    def _gives_a_day(self, element: Element, called: str) -> bool:
        place = self._document.place(element)
        return any(withholding.by_name(called, str(each), place) for each in (element.text or "", *element.values()))

    def _may_find(self, text: str) -> bool:
        return _may_find_again(self._scanner, text) if len(text) < 100 else self._scanner.may_find(text)

    def _may_hold_any(self, element: Element) -> bool:
        written = etree.tostring(element, encoding="unicode", with_tail=False)
        return self._scanner.may_find(written.replace("&#13;", " ").replace("&#10;", " "))

    def _own_text(self, element: Element) -> str:
        """In running text, a comment or an emphasis must not cut a phrase in two."""
        if not len(element):
            return (element.text or "").strip()
        if not (element.text or "").strip() and not any((each.tail or "").strip() for each in element):
            return ""
        pieces = [element.text or ""]
        for child in element:
            is_inline = isinstance(child.tag, str) and not len(child) and child not in self._document.texts_read
            pieces += [raw_text(child) if is_inline else "", child.tail or ""]
        return " ".join(pieces).strip()


def _names(element: Element) -> list[str]:
    """An element's own name, and what its attributes say that it is for."""
    tag = str(element.tag)
    if tag.startswith(M) and tag != f"{M}mdWrap":  # Their labels are titles and headings.
        return [_plain(tag)]
    given = (str(value) for key, value in element.items() if _plain(str(key)).lower() in _NAMING)
    return [_plain(tag), *(each for each in given if len(each) <= _LONGEST_NAME)]


def _called(element: Element) -> str:
    return " ".join(_names(element)).lower()


def _is_made_for_rights(element: Element) -> bool:
    return any(map(_is_rights_name, _names(element)))


def _name_in_path(element: Element) -> str:
    """Dublin Core has two elements called `rights`, which EDM uses for different things."""
    name = local_name(element)
    return f"terms:{name}" if name == "rights" and namespace(element).endswith("/dc/terms/") else name
