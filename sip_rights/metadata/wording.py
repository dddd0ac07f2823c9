"""Facts that stand in free text, whatever the format: credits, translations, and years in labels."""

import re
from collections.abc import Iterator

from sip_rights.language import Place
from sip_rights.rules import years
from sip_rights.rules.credit_words import FROM_A_LANGUAGE
from sip_rights.rules.facts import Contributor, Credit, Fact, Issued, Translation
from sip_rights.rules.patterns import lazy
from sip_rights.rules.roles import AND_OTHERS, ET_AL

_TRANSLATED = lazy(
    r"\b(?:[uü]e?bers(?:\.|etz)|transl(?:\.|at)|tradu[ciz]|vertaal|verdeutscht"
    r"|orig(?:inal|\.)-?(?:sach)?tit|original title)",
    re.I,
)
# The German rules name the first of several contributors and put dots for the rest.
_NAMES_LEFT_OUT = lazy(r"\b(?:beitr|mitarb|mitw|hrsg|ill|übers|bearb)\.(?::| von)[^;]*\.\.\.\]?\s*(?:;|$)", re.I)
_BY = re.compile(r"\w\W+(?:von|vom|v\.|durch|by|par|por|door|d[aei])(?!\w)", re.I)
_YEAR = lazy(r"(?<![\w.,])(?:1[5-9]|20)\d\d(?:[01]\d[0-3]\d|/\d\d)?(?!\w)|(?<=\d\.)(?:1[5-9]|20)\d\d\b")
_COUNTED = lazy(
    r"\b(?:Nr|No|Nro|Num|Nummer|Heft|Stück|S|Seite|p|Bl|op|BWV|KV)\.? *\d+(?: ?[-–/] ?\d+)?"
    r"|\d+\.?(?:-\d+\.?)? *(?:Tausend|Tsd|Ex)",
    re.I,
)


def responsibility(text: str, place: Place) -> Iterator[Fact]:
    if AND_OTHERS.search(text) or _NAMES_LEFT_OUT().search(text):
        yield Contributor(place=place, value=text, name=ET_AL)
    if text:
        yield Credit(place=place, value=text, text=text)


def title(text: str, place: Place) -> Iterator[Fact]:
    """Some titles carry the rest of the title page, with ISBD's punctuation."""
    text, _, makers = text.partition(" / ")
    proper, _, rest = text.partition(" : ")
    yield from _other(proper, place)
    yield from subtitle(rest, place)
    if makers:  # In old prints a virgule is a comma, so what follows need not be about makers.
        yield Credit(place=place, value=makers, text=makers, field="subtitle")


def subtitle(text: str, place: Place) -> Iterator[Fact]:
    if text:
        yield Credit(place=place, value=text, text=text, field="subtitle")


def edition(text: str, place: Place) -> Iterator[Fact]:
    if text:
        yield Credit(place=place, value=text, text=text, field="edition")
        yield from later_year(text, place)


def note(text: str, place: Place) -> Iterator[Fact]:
    if _TRANSLATED().search(text) or FROM_A_LANGUAGE().search(text):
        yield Translation(place=place, value=text)
    yield from _other(text, place)


def _other(text: str, place: Place) -> Iterator[Credit]:
    """Only a "by" can bring a maker into a title or a note, and most have none."""
    if _BY.search(text):
        yield Credit(place=place, value=text, text=text, field="other")


def later_year(text: str, place: Place) -> Iterator[Issued]:
    """A year among other words, as in `Jg. 12 (1962), Nr. 3`. It may be a mere number, so it dates nothing alone."""
    found = (years.latest_year(each) or 0 for each in _YEAR().findall(_COUNTED().sub("", text)))
    if year := max(found, default=0):
        yield Issued(place=place, value=text, date=str(year), only_later=True)
