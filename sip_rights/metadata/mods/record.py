"""A MODS record, as the table of its format sees it."""

from collections.abc import Iterable, Sequence
from functools import cache, cached_property

from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import Element, children, local_name, text_of
from sip_rights.metadata.document import Document
from sip_rights.metadata.field_table import FieldRule, FieldTable, Gives, RecordByTable
from sip_rights.wording import free_text
from sip_rights.wording.dates import later_years
from sip_rights.wording.word_lists import WordList

_EVENT_OF_SCANNING, _ELECTRONIC = WordList("fields", "event-of-scanning"), WordList("fields", "electronic-edition")


class ModsRecord(RecordByTable[Element]):
    """A `mods` element, or a `relatedItem`, which has the same children.

    Elements are found only by their path from the record, since a relatedItem has titles and rights of its own.
    """

    def __init__(self, table: FieldTable, mods: Element, document: Document) -> None:
        super().__init__(table)
        self.mods, self.document = mods, document
        self._children: dict[str, list[Element]] = {".": [mods]}
        for child in children(mods):
            self._children.setdefault(local_name(child), []).append(child)

    def within(self, element: Element) -> "ModsRecord":
        """Return an element of this record, such as a `relatedItem`, as a record of its own."""
        return ModsRecord(self.table, element, self.document)

    def _select(self, fields: str) -> Sequence[Element]:
        found: list[Element] = []
        for first, path in _paths(fields):
            if first in self._children:
                found += self.mods.iterfind(path) if path else self._children[first]
        return found

    def _subfields(self, field: Element, row: FieldRule) -> Iterable[Element]:
        return field.iterchildren(*_in_any_namespace(row.subfields)) if row.subfields else (field,)

    def texts(self, field: Element) -> Sequence[str]:
        return [text] if (text := text_of(field)) else []

    def place(self, field: Element) -> Place:
        return self.document.place(field)

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """One title for each titleInfo. The main titles, which have no `type` such as "alternative", come first."""
        parts: dict[Element | None, list[str]] = {}
        for each in self.fields(Gives.TITLE):
            parts.setdefault(each.getparent(), []).append(text_of(each))
        infos = sorted(parts, key=lambda info: info is not None and info.get("type") is not None)
        return tuple(filter(None, (" ".join(parts[info]).strip() for info in infos)))

    @cached_property
    def origins(self) -> frozenset[Element]:
        """The originInfo elements that describe the original publication, and not its scan."""
        origins = [each for each in self.fields(Gives.RECORD_SIGN) if not _is_of_the_scan(each)]
        printed = [each for each in origins if not later_years.is_only_a_scan(text_of(each.find("{*}edition")))]
        # An e-book is an online edition too. So an online edition counts as a scan only if the record also has a dated
        # print, and does not say that the text was newly set, edited or translated.
        is_scan = len(printed) < len(origins) and any(text_of(each.find("{*}dateIssued")) for each in printed)
        texts = map(text_of, self.mods.iter("{*}note", "{*}subTitle"))
        return frozenset(printed if is_scan and not any(map(free_text.is_made_anew, texts)) else origins)

    @cached_property
    def has_appeared(self) -> bool:
        """Whether the original has a date of issue. Without one, nobody can tell that the work has been published."""
        return any(text_of(each) for origin in self.origins for each in origin.iterchildren("{*}dateIssued"))


def _is_of_the_scan(origin: Element) -> bool:
    """Tell whether a MODS originInfo describes the scan, by its event type or by the edition "[Electronic ed.]"."""
    editions = " ".join(map(text_of, origin.iterchildren("{*}edition")))
    return _EVENT_OF_SCANNING.matches(origin.get("eventType", "")) or _ELECTRONIC.matches(editions)


@cache
def _paths(fields: str) -> list[tuple[str, str]]:
    """Return for each path of a row the name of its first element, and the path for lxml if it has further steps."""
    paths = [each.split("/") for each in fields.split()]
    return [(it[0].partition("[")[0], "/".join(f"{{*}}{step}" for step in it) if it[1:] else "") for it in paths]


@cache
def _in_any_namespace(names: str) -> list[str]:
    return [f"{{*}}{name}" for name in names.split()]
