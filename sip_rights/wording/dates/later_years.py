"""Years in free text. Each may be a mere number, so it can make a work later but dates nothing alone."""

import re
from collections.abc import Iterator

from sip_rights.base.language import Place
from sip_rights.facts.model import PublicationDate
from sip_rights.wording.dates import years
from sip_rights.wording.patterns import lazy

_FOUR_FIGURES = re.compile(r"\d{4}")
_YEAR = lazy(r"(?<![\w.,])(?:1[5-9]|20)\d\d(?:[01]\d[0-3]\d|/\d\d)?(?!\w)|(?<=\d[.,])(?:1[5-9]|20)\d\d\b")
_COUNTED = lazy(
    r"(?:\b(?:Nr|No|Nro|Num|Nummer|Heft|Stück|S|Seite|Sp|p|pp|Bl|op|BWV|KV|Art)|§)\.? *\d+(?: ?[-–/] ?\d+)?"
    r"|(?<!\d)\d+\.?(?:-\d+\.?)? *(?:Tausend|Tsd|Ex)",
    re.I,
)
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
_MADE_THEN = lazy(
    r"\b(?:aufnahme|aufgenommen|fotografiert|photographed|abzug|entstanden|erschienen|gedruckt|printed|published"
    r"|copyright|jahrgang|(?:vor|nach)wort(?: datiert)?|preface dated|erscheinungsjahr)\b\W{0,5}"
    r"(?:\w{1,20}\W{1,3}){0,2}?"
    r"(?:\d\d?\.\s?\d\d?\.\s?)?\d{4}"
    r"|©\W*\d{4}|\b(?:diss|dissertation|thesis|habil\w*)\b[^;]{0,60}?\d{4}"
    r"|^\W*(?:\d+\W+)?(?:\w+\.? )?(?:aufl|auflage|ausg|ausgabe|ed|edition)\b[^;]{0,40}?\d{4}",
    re.I,
)


def anywhere(text: str, place: Place) -> Iterator[PublicationDate]:
    """In a numbering or a label, as in `Jg. 12 (1962), Nr. 3`."""
    return _latest(text, text, place)


def in_title(text: str, place: Place) -> Iterator[PublicationDate]:
    """`Adreßbuch 1975`, but not `Mit 2000 Abbildungen`."""
    if _FOUR_FIGURES.search(text):
        yield from _latest(_AN_AMOUNT().sub("", text), text, place)


def in_edition(text: str, place: Place) -> Iterator[PublicationDate]:
    """The year beside `[Online-Ausg.]` is the scan's."""
    if not is_only_a_scan(text):
        yield from anywhere(text, place)


def in_note(text: str, place: Place) -> Iterator[PublicationDate]:
    """Most years in notes are those of a purchase, a scan or a bibliography. Only some words make one the work's."""
    if _MODERN_REPRINT().search(text) and _ADDED_MATTER().search(text):  # The record's year may be only its first.
        yield PublicationDate(place=place, value=text, date="", starts=True, only_later=True)
    if not _FOUR_FIGURES.search(text):
        return
    if _NEW_PRINTING().search(text):
        yield from anywhere(text, place)
    elif not _OF_A_SCAN().search(text):
        yield from _latest(" ; ".join(_MADE_THEN().findall(text)), text, place)


def is_only_a_scan(edition: str) -> bool:
    """An edition statement that says nothing else, except perhaps a year."""
    words = r"online[- ]?(?:ausg(?:abe)?|ressource|ed(?:ition)?)|elektronische ressource|electronic ed|digitalisat"
    return bool(re.fullmatch(rf"\W*(?:{words})[\W\d]*", edition, re.I))


def _latest(searched: str, value: str, place: Place) -> Iterator[PublicationDate]:
    if _FOUR_FIGURES.search(searched):
        found = (years.latest_year(each) or 0 for each in _YEAR().findall(_COUNTED().sub("", searched)))
        if year := max(found, default=0):
            yield PublicationDate(place=place, value=value, date=str(year), only_later=True)
