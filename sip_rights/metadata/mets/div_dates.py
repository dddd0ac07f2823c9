"""Reads dates from the labels of a METS's divs, because an issue's MODS often has only its newspaper's first year."""

from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element
from sip_rights.facts.model import WorkKind
from sip_rights.facts.raw import PublicationDate
from sip_rights.metadata.document import place_of
from sip_rights.metadata.mods.origin import kind_named
from sip_rights.wording.dates import later_years, years
from sip_rights.wording.word_lists import WordList

_CALENDAR_LEVEL = WordList("mets", "calendar-level")


def read(item: Element, file: str) -> Iterator[PublicationDate]:
    """Yield the dates of publication that the labels of METS divs give for the packaged work.

    The work's own div (`item`) and the divs above it are read. The label of a div of type year, month or day is a date
    of the work. So is an issue's label that is only a day. A year in any other label can make the work's date later,
    but cannot date the work alone. The range of years in which a whole serial or multi-volume work appeared is ignored.
    """
    for div in (item, *item.iterancestors("{*}div")):
        level, place = div.get("TYPE", "").lower(), place_of(div, file)
        is_whole = div is not item and level != "year" and kind_named(level) in (WorkKind.SERIAL, WorkKind.MULTIVOLUME)
        for label in filter(None, (div.get("ORDERLABEL"), div.get("LABEL"))):
            if is_whole and years.is_range(label):
                continue  # How long the newspaper ran says nothing about this issue.
            is_date = _CALENDAR_LEVEL.matches(level) or (kind_named(level) is WorkKind.ISSUE and years.is_day(label))
            if is_date and years.year_of_issue(label):
                yield PublicationDate(place=place, value=label, date=label)
            else:
                yield from later_years.anywhere(label, place)
