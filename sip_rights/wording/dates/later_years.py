"""Finds years in free text, such as titles and notes.

Each may be a mere number, so it can make a work's date of publication later, but never dates a work alone.
"""

import re
from collections.abc import Iterator

from sip_rights.base.language import Place
from sip_rights.facts.raw import PublicationDate
from sip_rights.wording.dates import years
from sip_rights.wording.patterns import lazy

_FOUR_FIGURES = re.compile(r"\d{4}")
_YEAR = lazy(r"(?<![\w.,])(?:1[5-9]|20)\d\d(?:[01]\d[0-3]\d|/\d\d)?(?!\w)|(?<=\d[.,])(?:1[5-9]|20)\d\d\b")
_NUMBERING = lazy(
    r"(?:\b(?:Nr|No|Nro|Num|Nummer|Heft|Stück|S|Seite|Sp|p|pp|Bl|op|BWV|KV|Art)|§)\.? *\d+(?: ?[-–/] ?\d+)?"
    r"|(?<!\d)\d+\.?(?:-\d+\.?)? *(?:Tausend|Tsd|Ex)",
    re.I,
)
"""Numbers of issues, pages and copies, which may look like years."""
_AN_AMOUNT = lazy(
    r"(?i:\b(?:mit|über|die|with|over|the|avec|und|and|nebst|als|ca\.?)) \d{4} (?=[^\W\d])"
    r"|\b\d\d00 (?=[A-ZÄÖÜ])"
)

_OF_A_SCAN = lazy(r"online|digital|ele[ck]troni|mi[ck]ro|\bscan|photocop|fotokop|internet", re.I)
_NEW_PRINTING = lazy(
    r"nachdr|nachgedr|neudr|neuaus|neuaufl|neusatz|reprint|\brepr\.|fa[ck]sim|réimpr|ristampa|abdruck|neu übers", re.I
)
_ADDED_MATTER = lazy(r"nachw|vorw|einl|einführ|komment|anmerk|introd|(?:after|fore)word|comment|(?:pre|post)face", re.I)
_MODERN_REPRINT = lazy(r"reprint|reprogra|(?:ph|f)otomech|fa[ck]simile-?(?:ausg|druck| ed)", re.I)
_YEAR_OF_MAKING = lazy(
    r"\b(?:aufnahme|aufgenommen|fotografiert|photographed|abzug|entstanden|erschienen|gedruckt|printed|published"
    r"|copyright|jahrgang|(?:vor|nach)wort(?: datiert)?|preface dated|erscheinungsjahr)\b\W{0,5}"
    r"(?:\w{1,20}\W{1,3}){0,2}?"
    r"(?:\d\d?\.\s?\d\d?\.\s?)?\d{4}"
    r"|©\W*\d{4}|\b(?:diss|dissertation|thesis|habil\w*)\b[^;]{0,60}?\d{4}"
    r"|^\W*(?:\d+\W+)?(?:\w+\.? )?(?:aufl|auflage|ausg|ausgabe|ed|edition)\b[^;]{0,40}?\d{4}",
    re.I,
)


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
        yield from _latest_date(_AN_AMOUNT().sub("", text), text, place)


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
    if _MODERN_REPRINT().search(text) and _ADDED_MATTER().search(text):
        yield PublicationDate(place=place, value=text, date="", starts=True, only_later=True)
    if not _FOUR_FIGURES.search(text):
        return
    if _NEW_PRINTING().search(text):
        yield from anywhere(text, place)
    elif not _OF_A_SCAN().search(text):
        yield from _latest_date(" ; ".join(_YEAR_OF_MAKING().findall(text)), text, place)


def is_only_a_scan(edition: str) -> bool:
    """Tell whether an edition statement says only that this is an online edition, perhaps with a year."""
    words = r"online[- ]?(?:ausg(?:abe)?|ressource|ed(?:ition)?)|elektronische ressource|electronic ed|digitalisat"
    return bool(re.fullmatch(rf"\W*(?:{words})[\W\d]*", edition, re.I))


def _latest_date(searched: str, value: str, place: Place) -> Iterator[PublicationDate]:
    """Yield the latest year in the text `searched`, if there is any, as a possible publication date.

    Numbers of issues, pages and copies are skipped. The date is marked `only_later`: it never dates a work alone, and
    counts only if it is later than the work's other dates. `value` is the text that the report quotes.
    """
    if _FOUR_FIGURES.search(searched):
        found = (years.latest_year(each) or 0 for each in _YEAR().findall(_NUMBERING().sub("", searched)))
        if year := max(found, default=0):
            yield PublicationDate(place=place, value=value, date=str(year), only_later=True)
