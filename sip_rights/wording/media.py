"""Signs of sound, film and manuscripts, whatever the format. They have terms of their own, so any sign is enough."""

import re
from collections.abc import Iterable, Iterator

from sip_rights.base.language import Place
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Relation, WorkForm, WorkKind
from sip_rights.wording.patterns import lazy

# A whole genre, content type or carrier, without blanks. A microfilm is no film.
_TERMS = {
    WorkKind.RECORDING: lazy(
        r"(?!.*mi[ck]ro|rollfilm).*(?:filme?|films)|.*soundrecording.*|.*movingimages?|.*(?<!un)bewegte?s?bild|motionpictures?"
        r"|video.*|audio.*|dvdvideo|sounds?|sound(?:dis[ck]|cassette|tape)s?|spokenword|performedmusic|talkingbooks?"
        r"|hoe?r(?:buch|bucher|spiele?)|ton(?:aufnahme|aufzeichnung|trager|dokument|band|kassette)\w*|bildtontrager"
        r"|.*(?:schall|schellack)platten?|wachswalze|cd|musikcd|gesprocheneswort|aufgefuhrtemusik|gerausche"
        r"|(?:radio|horfunk|rundfunk|fernseh)sendung|podcast|film(?:rolle|spule|reel|aufnahme)|enregistrementsonore"
        r"|(?:musik|sprach|klang)aufnahmen?|lesung"
    ),
    WorkKind.UNPUBLISHED: lazy(
        r"(?:musik|noten)?(?:handschrift(?:en)?|manus[ck]ripte?s?|autogra(?:f|ph)(?:en)?)|typoskripte?|typescripts?"
        r"|holographs?|manuscrits?|archivalien?|unpublished|unveroffentlicht"
    ),
}
_IN_AN_EXTENT = lazy(
    r"\b(?:\w*schallpl(?:atten?|\.)|schellack\w*|ton(?:band|bänder|kassette|träger)\w*"
    r"|audio[- ]?(?:dis|cd|[ck]ass|dat|fil)"
    r"|sound (?:dis[ck]|cassette|tape|file)|video\w*|film ?(?:rolle|spule|reel)|(?<=\d )(?:CD|DVD)s?\b(?!-R)|mp3)",
    re.I,
)
_IN_A_NOTE = {
    WorkKind.RECORDING: lazy(
        r"\b(?:gesprochen|gelesen|gesungen) von|\b(?:narrated|performed) by|^Sprecher(?:in)?:", re.I
    ),
    WorkKind.UNPUBLISHED: lazy(
        r"^\W*(?:(?:bisher |noch )?(?:unveröffentlicht|ungedruckt)(?:e[rs]?)?|unpublished)\b"
        r"(?:\W*$|\W+(?:manus|typ|handschr|diss|thesis))",
        re.I,
    ),
}
_LONGEST_TERM = 80
_CONTENT_CODES = ("prm", "snd", "spw", "tdi", "tdm")
_FILE_ENDINGS = tuple(
    f".{each}"
    for group in ("wav bwf mp3 flac ogg oga opus m4a m4b aac aif aiff wma", "mp4 m4v mkv mov avi mpg mpeg mxf webm wmv")
    for each in group.split()
)


def kind_named(term: str) -> WorkKind | None:
    word = plain_words(term).replace(" ", "")
    return next((kind for kind, pattern in _TERMS.items() if pattern().fullmatch(word)), None)


def term(text: str, place: Place) -> Iterator[WorkForm]:
    """A genre, a content type or a carrier, in words or as an address such as DCMI's."""
    word = text.rpartition("/")[2] if "://" in text else text.partition("(")[0]
    yield from content_code(word, place)
    if word and (kind := kind_named(word[:_LONGEST_TERM])):
        yield sign(kind, text, place)


def content_code(code: str, place: Place) -> Iterator[WorkForm]:
    """RDA's, as in MARC 336 and PICA 002C."""
    if code in _CONTENT_CODES:
        yield sign(WorkKind.RECORDING, code, place)


def carrier_code(code: str, place: Place) -> Iterator[WorkForm]:
    """MARC 007 and RDA's media and carriers agree in their first letter: sound, video, motion picture."""
    if code.startswith(("s", "v", "m")):
        yield sign(WorkKind.RECORDING, code, place)


def extent(text: str, place: Place) -> Iterator[WorkForm]:
    if _IN_AN_EXTENT().search(text):
        yield sign(WorkKind.RECORDING, text, place)


def note(text: str, place: Place) -> Iterator[WorkForm]:
    """Notes speak of other things too, so "Als Manuskript gedruckt" and "Manuscript notes" show nothing."""
    yield from (sign(kind, text, place) for kind, pattern in _IN_A_NOTE.items() if pattern().search(text))
    if kind := kind_named(re.split(r"[.,;]", text[:40])[0]):
        yield sign(kind, text, place)


def media_types(types: Iterable[str], place: Place) -> Iterator[WorkForm]:
    recorded = (each for each in types if each.strip().lower().startswith(("audio/", "video/", "application/mxf")))
    if found := min(recorded, default=""):
        yield sign(WorkKind.RECORDING, found, place)


def file_names(names: Iterable[str], place: Place) -> Iterator[WorkForm]:
    if found := min((each for each in names if each.lower().endswith(_FILE_ENDINGS)), default=""):
        yield sign(WorkKind.RECORDING, found, place)


def sign(kind: WorkKind, value: str, place: Place) -> WorkForm:
    """As a part's: it may be only the disc that came with a book, and must not decide which record is the item's."""
    return WorkForm(place=place, value=value, kind=kind, relation=Relation.PART)
