"""Finds signs that a work is a sound recording, a film or unpublished, whatever the metadata format.

Such works have copyright terms of their own, so any sign is enough.
"""

import re
from collections.abc import Iterable, Iterator

from sip_rights.base.language import Place
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Relation, WorkForm, WorkKind
from sip_rights.wording.patterns import lazy

# Each pattern must match a whole genre, content type or carrier, written without blanks. A microfilm is no film.
_GENRES = {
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
_LONGEST_GENRE = 80
_CONTENT_CODES = ("prm", "snd", "spw", "tdi", "tdm")
_FILE_ENDINGS = tuple(
    f".{each}"
    for group in ("wav bwf mp3 flac ogg oga opus m4a m4b aac aif aiff wma", "mp4 m4v mkv mov avi mpg mpeg mxf webm wmv")
    for each in group.split()
)


def kind_named(genre: str) -> WorkKind | None:
    """Return RECORDING for a genre or carrier such as `Hörbuch`, UNPUBLISHED for one such as `Handschrift`, or None."""
    word = plain_words(genre).replace(" ", "")
    return next((kind for kind, pattern in _GENRES.items() if pattern().fullmatch(word)), None)


def genre(text: str, place: Place) -> Iterator[WorkForm]:
    """Yield the fact that a work is a recording or unpublished, if its genre, content type or carrier says so.

    The text may be a word such as `Hörbuch`, an RDA content code, or a URI such as `http://purl.org/dc/dcmitype/Sound`.
    """
    word = text.rpartition("/")[2] if "://" in text else text.partition("(")[0]
    yield from content_code(word, place)
    if word and (kind := kind_named(word[:_LONGEST_GENRE])):
        yield sign(kind, text, place)


def content_code(code: str, place: Place) -> Iterator[WorkForm]:
    """Yield the fact that a work is a recording, if its RDA content code (MARC 336, PICA 002C) means sound or film."""
    if code in _CONTENT_CODES:
        yield sign(WorkKind.RECORDING, code, place)


def carrier_code(code: str, place: Place) -> Iterator[WorkForm]:
    """Yield the fact that a work is a recording, if its media or carrier code means sound, video or motion picture.

    MARC 007 and RDA's codes for media and carriers agree in their first letter, so only that is read.
    """
    if code.startswith(("s", "v", "m")):
        yield sign(WorkKind.RECORDING, code, place)


def extent(text: str, place: Place) -> Iterator[WorkForm]:
    """Yield the fact that a work is a recording, if its physical description names a carrier of sound or film.

    An example is `2 Schallplatten`.
    """
    if _IN_AN_EXTENT().search(text):
        yield sign(WorkKind.RECORDING, text, place)


def note(text: str, place: Place) -> Iterator[WorkForm]:
    """Yield the fact that a work is a recording or unpublished, if a note such as `Gelesen von Erika Jung` shows it.

    Notes speak of other things too, so only a few wordings count. "Als Manuskript gedruckt" and "Manuscript notes" do
    not.
    """
    yield from (sign(kind, text, place) for kind, pattern in _IN_A_NOTE.items() if pattern().search(text))
    if kind := kind_named(re.split(r"[.,;]", text[:40])[0]):
        yield sign(kind, text, place)


def media_types(types: Iterable[str], place: Place) -> Iterator[WorkForm]:
    """Yield one fact that a work is a recording, if any of the given MIME types is one for audio or video."""
    recorded = (each for each in types if each.strip().lower().startswith(("audio/", "video/", "application/mxf")))
    if found := min(recorded, default=""):
        yield sign(WorkKind.RECORDING, found, place)


def file_names(names: Iterable[str], place: Place) -> Iterator[WorkForm]:
    """Yield one fact that a work is a recording, if any file name has an audio or video ending, such as `.mp3`."""
    if found := min((each for each in names if each.lower().endswith(_FILE_ENDINGS)), default=""):
        yield sign(WorkKind.RECORDING, found, place)


def sign(kind: WorkKind, value: str, place: Place) -> WorkForm:
    """Create a `WorkForm` fact saying that a part of the packaged work is of the given kind, such as a recording.

    The fact is about only a part, because the metadata may mean just the disc that came with a book. Such a fact must
    not decide which catalogue record describes the packaged work.
    """
    return WorkForm(place=place, value=value, kind=kind, relation=Relation.PART)
