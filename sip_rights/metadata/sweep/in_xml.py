"""Searches the unread names, texts and attributes of an XML file for words about rights and restricted access."""

from collections.abc import Iterator
from functools import lru_cache

from lxml import etree
from msgspec.structs import replace

from sip_rights.base.xml.parsing import Element, children, local_name, namespace, raw_text
from sip_rights.facts.model import Relation
from sip_rights.facts.raw import Fact, Signal
from sip_rights.metadata.document import Document
from sip_rights.metadata.namespaces import M
from sip_rights.metadata.sweep.scanner import Hit, Scanner, distinct, is_note_name, is_rights_name
from sip_rights.record.model import RestrictionKind
from sip_rights.record.serialise import is_record
from sip_rights.wording.rights import withholding
from sip_rights.wording.word_lists import WordList

_TEI = "{http://www.tei-c.org/ns/1.0}"
_CONTENT = frozenset(("alto", "PcGts", f"{_TEI}text", f"{_TEI}div"))
"""The elements that hold the work's own full text (ALTO, PAGE, TEI), which is not metadata and is not searched."""
_NAMING, _TECHNICAL = WordList("labels", "naming-attribute"), WordList("labels", "technical-attribute")
_NAMING_KEY, _VALUE_KEY = WordList("labels", "naming-key"), WordList("labels", "value-key")
_RESTRICTING = WordList("labels", "restricting-element")
_RESTRICTIONS = {kind.lower() for kind in RestrictionKind if kind is not RestrictionKind.OTHER}
_LONGEST_NAME = 50
_SECTIONS = frozenset(f"{M}{each}" for each in ("dmdSec", "techMD", "digiprovMD", "fileGrp", "structMap"))
_MANY_CHILDREN = 8
"""An element with more children than this, or one of `_SECTIONS`, first gets a quick test as a whole.

Most of them hold nothing of interest, and need not be walked.
"""


def sweep(root: Element, document: Document, scanner: Scanner) -> list[Fact]:
    """Search the XML that no reader has understood for reasons not to release the work, and return them as facts.

    Rights records found in a wrong place come first in the list. They are followed by passages about rights and signs
    of restricted access, without duplicates.
    """
    records: list[Fact] = []
    signals = distinct(_Sweep(document, scanner, records).walk(root, in_rights_field=False))
    return [*records, *signals]


@lru_cache(maxsize=4096)
def _local(name: str) -> str:
    """Return the name of an element or attribute without its namespace."""
    return name.rpartition("}")[2]


_is_rights_name = lru_cache(maxsize=4096)(is_rights_name)
_may_withhold = lru_cache(maxsize=4096)(withholding.name_may_withhold_access)
_may_find_cached = lru_cache(maxsize=4096)(Scanner.may_find_in_text)


@lru_cache(maxsize=4096)
def _is_a_restriction(name: str) -> bool:
    """Tell whether an XML element's name is that of a legal restriction, such as `personalRight`, so that the element
    must be reported even when empty.

    `embargo` is not such a name: an empty one is only a form field that nobody has filled in.
    """
    return name.lower() in _RESTRICTIONS or name.lower() in _RESTRICTING.words


def _is_empty(element: Element) -> bool:
    return not len(element) and not (element.text or "").strip()


class _Sweep:
    """One search of an XML tree's unread parts for words about rights.

    Rights records that stand where none belongs are added to the list `records`.
    """

    def __init__(self, document: Document, scanner: Scanner, records: list[Fact]) -> None:
        self._document, self._scanner, self._records = document, scanner, records

    def walk(self, element: Element, *, in_rights_field: bool) -> Iterator[Hit]:
        """Yield the passages about rights and the signs of restricted access in an XML element and below it.

        What has been read already is skipped, and so is the work's own full text. `in_rights_field` says that the
        element stands inside one that is meant for rights, where text is reported even without words about rights.
        """
        document, tag = self._document, str(element.tag)
        if element in document.read_whole or tag in _CONTENT or _local(tag) in _CONTENT:
            return
        if "rights" in tag and is_record(element):
            yield self._misplaced_record(element)
            return
        if element in document.understood:
            in_rights_field = False
        elif not in_rights_field:
            in_rights_field = _is_made_for_rights(element)
        is_section = len(element) > _MANY_CHILDREN or tag in _SECTIONS
        if is_section and not in_rights_field and not self._may_hold_any(element):
            return

        text = "" if element in document.texts_read else self._own_text(element)
        names = _joined_names(element)
        is_rights_text = in_rights_field or element in document.rights_texts
        if text and (is_rights_text or is_note_name(names) or _may_withhold(names) or self._may_find(text)):
            yield from self._scan(text, element, "", in_rights_field=is_rights_text)
        is_empty_rights_field = in_rights_field and _is_empty(element)
        if _is_a_restriction(_local(tag)) and _is_empty(element):
            yield Signal(place=document.place(element), value=_local(tag), words=(_local(tag),))
        for name, value in element.items():
            if "embargo" in names and str(value).lower() in names.split() and self._gives_a_day(element, names):
                continue  # The embargo's date decides, and not the word "embargo" itself.
            yield from self._attribute(element, str(name), str(value), names, is_value=is_empty_rights_field)
        for child in children(element):
            yield from self.walk(child, in_rights_field=in_rights_field)

    def _attribute(self, element: Element, name: str, value: str, names: str, *, is_value: bool) -> Iterator[Hit]:
        """Search one XML attribute for wording about rights and signs of restricted access, and yield the hits.

        An attribute that a reader has already used is skipped. `names` is the element's name and labels, from
        `_joined_names`. `is_value` says that the element is an empty rights field, whose value may be in this
        attribute, as in `<rights level="3"/>`.
        """
        short_name = _local(name)
        is_rights = _is_rights_name(short_name) and short_name != "access"  # In MODS it says what a url leads to.
        is_rights = is_rights or (is_value and short_name.lower() not in _NAMING.words)
        is_rights = is_rights and short_name.lower() not in _TECHNICAL.words
        is_named = is_rights or is_note_name(short_name) or _may_withhold(f"{names} {short_name.lower()}")
        is_worth_a_look = is_named or self._may_find(value)
        if is_worth_a_look and (element, name) not in self._document.attributes_read:
            yield from self._scan(value, element, f"@{short_name}", in_rights_field=is_rights)

    def _scan(self, text: str, element: Element, attribute: str, *, in_rights_field: bool) -> list[Hit]:
        """Search an XML element's text or attribute value for wording about rights and signs of restricted access.

        `attribute` is `@name` for an attribute's value, and "" for the element's text. The element's path decides which
        wording is exempt as harmless.
        """
        steps = [_name_in_path(each) for each in reversed([element, *element.iterancestors()])]
        path = "/".join([*steps, attribute] if attribute else steps)
        place = self._document.place(element)
        place = replace(place, field=f"{place.field} {attribute}".strip())
        name = f"{_joined_names(element)} {attribute[1:]}".strip()
        is_note = is_note_name(attribute[1:] or name)
        return self._scanner.find(text, path, place, name=name, in_rights_field=in_rights_field, is_note=is_note)

    def _misplaced_record(self, root: Element) -> Signal:
        """Return a warning fact (a `Signal`) for a rights record that was found in a wrong place in the XML.

        The warning puts a release of the work in doubt. The record is also parsed and added to `self._records`, marked
        as not known to be about this work. That way a status of `copyrighted` and any restrictions in the record still
        count.
        """
        recorded = replace(self._document.read_rights_record(root), relation=Relation.UNCERTAIN)
        self._records.append(recorded)
        return Signal(place=recorded.place, value=f"{local_name(root)}: {recorded.value}", words=(local_name(root),))

    def _gives_a_day(self, element: Element, names: str) -> bool:
        """Tell whether an XML element about an embargo gives the embargo's end date, in its text or in an attribute.

        Any other value that `withholding.by_name` takes as denying access counts too.
        """
        place = self._document.place(element)
        return any(withholding.by_name(names, str(each), place) for each in (element.text or "", *element.values()))

    def _may_find(self, text: str) -> bool:
        """Tell quickly whether a text may say something about rights or access, and so needs a full search.

        The answers for short texts, which often recur, are cached.
        """
        return _may_find_cached(self._scanner, text) if len(text) < 100 else self._scanner.may_find_in_text(text)

    def _may_hold_any(self, element: Element) -> bool:
        """Tell quickly whether an XML element may say something about rights or access in its text or markup."""
        written = etree.tostring(element, encoding="unicode", with_tail=False)
        return self._scanner.may_find(written.replace("&#13;", " ").replace("&#10;", " "))

    def _own_text(self, element: Element) -> str:
        """Return an XML element's own text, together with the text of inline children such as `<em>`.

        An inline child is an unread element without children. It is included because an emphasis or a comment must not
        cut a phrase in two. The result is "" if all of the element's text is inside its children.
        """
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
    """Return an XML element's own name, and the values of the attributes that say what it is for, such as "licence" in
    `<metadata name="licence">`.
    """
    tag = str(element.tag)
    if tag.startswith(M) and tag != f"{M}mdWrap":  # The labels of METS elements are titles and headings.
        return [_local(tag)]
    given = (str(value) for key, value in element.items() if _local(str(key)).lower() in _NAMING.words)
    return [_local(tag), *(each for each in (*given, *_label_before(element)) if len(each) <= _LONGEST_NAME)]


def _label_before(element: Element) -> list[str]:
    """Return the text of the element that labels this one, as in `<key>rights</key><value>…</value>`, if there is one.

    The heading cell or the term before a value in XHTML counts too.
    """
    name = _local(str(element.tag)).lower()
    if name not in _VALUE_KEY.words and name not in ("td", "dd"):
        return []
    before = next(element.itersiblings("*", preceding=True), None)
    if before is None or (label := local_name(before).lower()) not in _NAMING_KEY.words | {"th", "dt"}:
        return []
    return [(before.text or "").strip(": \n\t") or label]


def _joined_names(element: Element) -> str:
    """Return an XML element's name and the values of its attributes such as `type` or `label`, as one lower-case
    string.
    """
    return " ".join(_names(element)).lower()


def _is_made_for_rights(element: Element) -> bool:
    """Tell whether an XML element is meant for rights, judging by its name and attributes such as `type="licence"`."""
    return any(map(_is_rights_name, _names(element)))


def _name_in_path(element: Element) -> str:
    """Return an XML element's name as it is written in the paths of sweep.toml, which lists where words about rights
    are harmless.

    That is its local name, with one exception. Dublin Core has two elements called `rights`, which EDM uses for
    different things, so that of DC Terms is written `terms:rights`.
    """
    name = local_name(element)
    return f"terms:{name}" if name == "rights" and namespace(element).endswith("/dc/terms/") else name
