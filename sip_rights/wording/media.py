"""Finds signs that a work is a sound recording, a film, unpublished or illustrated, whatever the metadata format.

Each sign can only hold a work back, so any one is enough. The words are in lexicon/media.toml.
"""

import re
from collections.abc import Iterable, Iterator

from sip_rights.base.language import Place
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Relation, WorkForm, WorkKind
from sip_rights.facts.raw import Illustrations
from sip_rights.wording.word_lists import WordList

_GENRES = {
    WorkKind.RECORDING: WordList("media", "recording-genre"),
    WorkKind.UNPUBLISHED: WordList("media", "unpublished-genre"),
}
_NOTES = {
    WorkKind.RECORDING: WordList("media", "recording-note"),
    WorkKind.UNPUBLISHED: WordList("media", "unpublished-note"),
}
_BOOK_ON_A_FILM = WordList("media", "book-on-a-film")
_CARRIERS = WordList("media", "recording-carrier")
_CONTENT_CODES = WordList("media", "recording-code")
_MEDIA_TYPES = WordList("media", "recording-media-type")
_FILE_ENDINGS = WordList("media", "recording-file")
_PICTURES = WordList("media", "pictures")
_MAPS = WordList("media", "maps")
_PICTURE_CODES = WordList("media", "picture-code")
_MAP_CODES = WordList("media", "map-code")
_WITH_PICTURES = WordList("media", "with-pictures")
_WITHOUT_PICTURES = WordList("media", "without-pictures")
_NO_PICTURES = WordList("media", "no-pictures")
_LONGEST_GENRE = 80


def kind_named(genre: str) -> WorkKind | None:
    """Return RECORDING for a genre or carrier such as `Hörbuch`, UNPUBLISHED for one such as `Handschrift`, or None."""
    word = plain_words(genre).replace(" ", "")
    return next((kind for kind, genres in _GENRES.items() if genres.matches(word)), None)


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
    if code in _CONTENT_CODES.words:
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
    if _CARRIERS.matches(text):
        yield sign(WorkKind.RECORDING, text, place)


def note(text: str, place: Place) -> Iterator[WorkForm | Illustrations]:
    """Yield the fact that a work is a recording, unpublished or illustrated, if a general note shows it.

    Notes speak of other things too, so only a few wordings count, such as `Gelesen von Erika Jung`. "Als Manuskript
    gedruckt", "Manuscript notes" and "Buch zum Film" do not.
    """
    yield from (sign(kind, text, place) for kind, notes in _NOTES.items() if notes.matches(text))
    opening = re.split(r"[.,;]", text[:40])[0]
    if (kind := kind_named(opening)) and not _BOOK_ON_A_FILM.matches(opening):
        yield sign(kind, text, place)
    yield from illustrations_in_prose(text, place)


def media_types(types: Iterable[str], place: Place) -> Iterator[WorkForm]:
    """Yield one fact that a work is a recording, if any of the given MIME types is one for audio or video."""
    if found := min(filter(_MEDIA_TYPES.matches, types), default=""):
        yield sign(WorkKind.RECORDING, found, place)


def file_names(names: Iterable[str], place: Place) -> Iterator[WorkForm]:
    """Yield one fact that a work is a recording, if any file name has an audio or video ending, such as `.mp3`."""
    endings = tuple(f".{each}" for each in _FILE_ENDINGS.words)
    if found := min((each for each in names if each.lower().endswith(endings)), default=""):
        yield sign(WorkKind.RECORDING, found, place)


def illustrations(text: str, place: Place) -> Iterator[Illustrations]:
    """Yield the fact that a work is illustrated, if a collation, a content type or a genre names pictures or maps.

    Examples are `240 S. : Ill.`, `[8] leaves of plates` and `still image`. Diagrams, tables, music and facsimiles do
    not count.
    """
    rest = _WITHOUT_PICTURES.removed_from(text)
    has_pictures = _PICTURES.matches(rest)
    if has_pictures or _MAPS.matches(rest):
        yield Illustrations(place=place, value=text, only_maps=not has_pictures)


def illustration_statement(text: str, place: Place) -> Iterator[Illustrations]:
    """Yield the fact that a work is illustrated, from a field that is made to say so (MARC 300 `$b`, PICA 034M).

    In such a field an unknown word is taken for a word for pictures, so that no language is missed.
    """
    rest = _MAPS.removed_from(_NO_PICTURES.removed_from(_WITHOUT_PICTURES.removed_from(text)))
    if any(map(str.isalpha, rest)):
        yield Illustrations(place=place, value=text)
    else:
        yield from illustrations(text, place)


def illustrations_in_prose(text: str, place: Place) -> Iterator[Illustrations]:
    """Yield the fact that a work is illustrated, if a title page or a note has a phrase such as `Mit 12 Tafeln`.

    A word for pictures is not enough here, because it may be the subject, as in `Bilder aus der Heimat`.
    """
    if _WITH_PICTURES.matches(text):
        yield from illustrations(text, place)


def illustration_codes(codes: str, place: Place) -> Iterator[Illustrations]:
    """Yield the fact that a work is illustrated, if the codes in a book's MARC 008/18-21 show pictures or maps."""
    has_pictures = not _PICTURE_CODES.words.isdisjoint(codes)
    if has_pictures or not _MAP_CODES.words.isdisjoint(codes):
        yield Illustrations(place=place, value=f"008/18-21 {codes.strip()}", only_maps=not has_pictures)


def sign(kind: WorkKind, value: str, place: Place) -> WorkForm:
    """Create a `WorkForm` fact saying that a part of the packaged work is of the given kind, such as a recording.

    The fact is about only a part, because the metadata may mean just the disc that came with a book. Such a fact must
    not decide which catalogue record describes the packaged work.
    """
    return WorkForm(place=place, value=value, kind=kind, relation=Relation.PART)
