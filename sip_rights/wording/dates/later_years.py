"""Finds years in free text, such as titles and notes.

Each may be a mere number, so it can make a work's date of publication later, but never dates a work alone.
"""

import re
from collections.abc import Iterator

from sip_rights.base.language import Place
from sip_rights.facts.raw import PublicationDate
from sip_rights.wording.dates import years
from sip_rights.wording.patterns import lazy
from sip_rights.wording.word_lists import WordList

_FOUR_FIGURES = re.compile(r"\d{4}")
_YEAR = lazy(r"(?<![\w.,])(?:1[5-9]|20)\d\d(?:[01]\d[0-3]\d|/\d\d)?(?!\w)|(?<=\d[.,])(?:1[5-9]|20)\d\d\b")
_RAISED = lazy("[⁰¹²³⁴-⁹]")
"""Raised figures, which folding would join to the year in `²1975`."""
_NUMBERING = WordList("dates", "numbering")
_AN_AMOUNT = WordList("dates", "amount")
_OF_A_SCAN = WordList("dates", "scan")
_ONLY_A_SCAN = WordList("dates", "only-a-scan")
_NEW_PRINTING = WordList("dates", "new-printing")
_ADDED_MATTER = WordList("dates", "added-matter")
_MODERN_REPRINT = WordList("dates", "modern-reprint")
_YEAR_OF_MAKING = WordList("dates", "year-of-making")


def anywhere(text: str, place: Place) -> Iterator[PublicationDate]:
    """Yield the latest year in a text such as `Jg. 12 (1962), Nr. 3`, as a possible publication date.

    Numbers of issues and pages are skipped. The year may be a mere number, so it never dates a work alone. It counts
    only if it is later than the work's other publication dates.
    """
    return _latest_date(text, text, place)


def in_title(text: str, place: Place) -> Iterator[PublicationDate]:
    """Yield the latest year in a title, as a possible publication date.

    `Adreßbuch 1975` gives 1975, and `Mit 2000 Abbildungen` gives nothing. The year never dates a work alone, and counts
    only if it is later than the work's other publication dates.
    """
    if _FOUR_FIGURES.search(text):
        yield from _latest_date(_AN_AMOUNT.removed_from(text), text, place)


def in_edition(text: str, place: Place) -> Iterator[PublicationDate]:
    """Yield the latest year in an edition statement (`2. Aufl. 1925`), as a year in which the work may have appeared.

    The year of a scan, as in `[Online-Ausg.] 2012`, yields nothing.
    """
    if not is_only_a_scan(text):
        yield from anywhere(text, place)


def in_note(text: str, place: Place) -> Iterator[PublicationDate]:
    """Yield the year of a new printing or of the work's making that a cataloguer's note gives, as a publication date.

    Examples are `Nachdruck 1975` and `Aufgenommen 1962`. Most years in notes are those of a purchase, a scan or a
    bibliography, so a year counts only beside certain words. A modern reprint with added matter, such as an afterword,
    also yields a date with an open end.
    """
    # For a modern reprint with added matter, the record may give only the year of the first edition.
    if _MODERN_REPRINT.matches(text) and _ADDED_MATTER.matches(text):
        yield PublicationDate(place=place, value=text, date="", starts=True, only_later=True)
    if not _FOUR_FIGURES.search(text):
        return
    if _NEW_PRINTING.matches(text):
        yield from anywhere(text, place)
    elif not _OF_A_SCAN.matches(text):
        yield from _latest_date(" ; ".join(_YEAR_OF_MAKING.found_in(text)), text, place)


def is_only_a_scan(edition: str) -> bool:
    """Tell whether an edition statement says only that this is an online edition, perhaps with a year."""
    return _ONLY_A_SCAN.matches(edition)


def _latest_date(searched: str, value: str, place: Place) -> Iterator[PublicationDate]:
    """Yield the latest year in the text `searched`, if there is any, as a possible publication date.

    Numbers of issues, pages and copies are skipped. The date is marked `only_later`: it never dates a work alone, and
    counts only if it is later than the work's other dates. `value` is the text that the report quotes.
    """
    if _FOUR_FIGURES.search(searched):
        found = (
            years.latest_year(each) or 0
            for each in _YEAR().findall(_NUMBERING.removed_from(_RAISED().sub(" ", searched)))
        )
        if year := max(found, default=0):
            yield PublicationDate(place=place, value=value, date=str(year), only_later=True)
