"""Finds facts that bear on copyright (contributors, translations, years) in free-text metadata of any format.

There is one function for each kind of field. A text that may name contributors is yielded as a ResponsibilityStatement,
and parsed later, once the creators in the catalogue are known.
"""

import re
from collections.abc import Iterator

from sip_rights.base.language import Place
from sip_rights.base.words import plain_words
from sip_rights.facts.model import ET_AL
from sip_rights.facts.raw import Arrangement, Contributor, Fact, ResponsibilityStatement, Translation
from sip_rights.wording import media
from sip_rights.wording.dates import later_years
from sip_rights.wording.patterns import lazy
from sip_rights.wording.people.roles import AND_OTHERS
from sip_rights.wording.responsibility import mentions
from sip_rights.wording.responsibility.word_classes import FROM_A_LANGUAGE, LEADS_TO_A_MAKER, word_class_of
from sip_rights.wording.word_lists import WordList

_TRANSLATED = lazy(
    r"\b(?:[uü]e?bers(?:\.|etz)|transl(?:\.|at)|tradu[ciz]|vertaal|verdeutscht"
    r"|orig(?:inal|\.)-?(?:sach)?tit|original title)",
    re.I,
)
_TRANSLATION_OF = lazy(r"(?:[uü]e?bers\w*\.?|transl\w*\.?|traduction) ?(?:von|aus|of|from|de)\b|^original ?tit", re.I)
# The German rules put the language of a translation behind its uniform title.
_LANGUAGE = r"(?:dt|deutsch|engl|franz|frz|ital|span|lat|russ|poln|niederl|schwed|tschech|\w{2,15}isch)\.?"
_INTO_A_LANGUAGE = lazy(rf"<(?:[^<>]*[ ,])?{_LANGUAGE}>|\w ?[\[(]{_LANGUAGE}[\])]", re.I)
_LANGUAGE_AT_THE_END = lazy(rf"\w[.,] (?:{_LANGUAGE}|german|english|french)\W*$", re.I)
_MADE_ANEW = lazy(
    r"\bneu(?:e[rn]?)?[ -]?(?:[uü]e?ber[st]|hrsg|herausg|bearb|ausg|satz|gesetzt|ediert)|\bnew(?:ly)? (?:transl|edit)",
    re.I,
)
# The German rules name the first of several contributors and put dots for the rest.
_NAMES_LEFT_OUT = lazy(r"\b(?:beitr|mitarb|mitw|hrsg|ill|übers|bearb)\.(?::| von)[^;]*\.\.\.\]?\s*(?:;|$)", re.I)
_BY = re.compile(r"\w\W+(?:von|vom|v\.|durch|by|par|por|door|van|a[fv]|przez|d[aei])(?!\w)", re.I)
_LABEL = re.compile(r"\b([^\W\d]+)\.? ?[:,] ?[^\W\da-z]")
_TWO_CAPITALS = re.compile(r"\b[^\W\da-z]\w*\.? [^\W\da-z]")
_NEXT_PIECE = re.compile(r"--|\. [-–] | — ")
_NAME_FIRST = lazy(r"(?:^|[:;] )([^\W\da-z][\w-]+, [^\W\da-z][\w. -]{0,30}): ")
_FULL_NAME = r"([A-ZÄÖÜ][\w.-]{0,30}(?: [A-ZÄÖÜ][\w.-]{0,30}){1,2})"
_NAME_SET_APART = lazy(rf"(?:^|(?:--|[;:]) ?){_FULL_NAME}: |\({_FULL_NAME}\)|\w/ ?{_FULL_NAME}")
_A_DIVISION = lazy(
    r"\b(?:kapitel|th?eil|buch|band|abschnitt|abth?eilung|akt|anhang|anlage|app|appendix|chapter|part|book|vol|[ivx]+)\b",
    re.I,
)
_LIKE_A_RESPONSIBILITY = lazy(r"\[?(?:(?:von|by|par|hrsg|ed)\b|[^\W\da-z][\w-]*\.? (?:von |van |de )?[^\W\da-z])")
_AUTHOR_NAMED = lazy(
    r"(?i:\b(?:verf\.|verfasser(?:in)?|autor(?:in)?|author)(?: (?:des|der|von|of) [^:;]{1,40})?): ?([^\W\da-z][^;]*)"
)
"""Captures the name in a note such as `Verfasser des 2. Teils: Erika Jung`."""
_TAKEN_FROM = lazy(r"\W*(?:(?:aus|in|from):|sonder(?:ab)?dr|offprint|rezension|review of)", re.I)
_CONTAINS = lazy(
    r"\W*(?:enth|darin|beigef|beigeb|angeb|inhalt|cont(?:ain|ent)|includes|(?:bound |issued )?with\b)", re.I
)
REPRINT = re.compile(r"nachdr|neudr|reprint|faksim|facsim|übers|transl", re.I)


def responsibility(text: str, place: Place) -> Iterator[Fact]:
    """Yield facts about the contributors in a title page's credit line, such as `von Karl Altmann u. a.`

    These are the line itself, to be searched for names later, the people whom it names with life dates, and a
    contributor "et al." if it leaves names out.
    """
    if text:
        if AND_OTHERS.search(text) or _NAMES_LEFT_OUT().search(text):
            yield Contributor(place=place, value=text, name=ET_AL)
        yield ResponsibilityStatement(place=place, value=text, text=text)
        yield from mentions.in_text(text, place)


def title(text: str, place: Place) -> Iterator[Fact]:
    """Yield the facts in a title that point to a translation or to contributors.

    A language in brackets, as in `Hamlet <dt.>`, gives a Translation. Each part of the title that may name a
    contributor gives a ResponsibilityStatement, to be searched for names later. Some titles carry the rest of the title
    page, with the standard (ISBD) punctuation: `Title : subtitle / by somebody`.
    """
    yield from _marked_as_translated(text, place)
    text, _, makers = text.partition(" / ")
    proper, _, rest = text.partition(" : ")
    yield from _statement_if_maker_named(proper, place)
    yield from subtitle(rest, place)
    if makers:  # In old prints a virgule is a comma, so what follows need not be about contributors.
        yield ResponsibilityStatement(place=place, value=makers, text=makers, field="subtitle")


def uniform_title(text: str, place: Place) -> Iterator[Fact]:
    """Yield the fact that a work is a translation, if a language is added to its uniform (standardised) title.

    The language may stand in brackets or at the end: `Hamlet <dt.>`, `Hamlet, deutsch`.
    """
    yield from _marked_as_translated(text, place)
    if _LANGUAGE_AT_THE_END().search(text):
        yield Translation(place=place, value=text)


def _marked_as_translated(text: str, place: Place) -> Iterator[Fact]:
    """Yield the fact that a work is a translation, if its title has a language in brackets, as in `Hamlet <dt.>`."""
    if any(bracket in text for bracket in "<[(") and _INTO_A_LANGUAGE().search(text):
        yield Translation(place=place, value=text)


def subtitle(text: str, place: Place) -> Iterator[Fact]:
    """Yield a subtitle, unless it is empty, as a text to be searched later for the names of contributors."""
    if text:
        yield ResponsibilityStatement(place=place, value=text, text=text, field="subtitle")


def edition(text: str, place: Place) -> Iterator[Fact]:
    """Yield an edition statement, such as `2. Aufl. 1925`, as a text to be searched later for contributors' names.

    Its latest year is yielded too, as a publication date, unless the statement only describes the online edition.
    """
    if text:
        yield ResponsibilityStatement(place=place, value=text, text=text, field="edition")
        yield from later_years.in_edition(text, place)


def link_label(text: str, place: Place) -> Iterator[Fact]:
    """Yield the fact that a work is a translation, if the label of its link to another catalogue record says so.

    The label says `Übersetzung von` in a translation, and `Übersetzt als` in the work that was translated.
    """
    if text and _TRANSLATION_OF().search(text):
        yield Translation(place=place, value=text)


def note(text: str, place: Place) -> Iterator[Fact]:
    """Yield the facts that bear on copyright in a cataloguer's general note on a work.

    These are signs of a translation, of a recording or of an unpublished work, a year of printing or making, people
    with life dates, and passages to be searched later for contributors' names. A note that begins like `Enthält:` is
    also read as a table of contents.
    """
    if _TRANSLATED().search(text) or FROM_A_LANGUAGE().search(text):
        yield Translation(place=place, value=text)
    yield from later_years.in_note(text, place)
    yield from media.note(text, place)
    if _CONTAINS().match(text):
        yield from contents(text, place)
        return
    yield from _marked_as_translated(text, place)
    if _TWO_CAPITALS.search(text) or _may_name_a_maker(text):
        yield ResponsibilityStatement(place=place, value=text, text=text, field="note")
    yield from mentions.in_text(text, place)
    if _TAKEN_FROM().match(text):
        return
    after_a_slash = filter(_LIKE_A_RESPONSIBILITY().match, text.split(" / ")[1:])
    after_a_label = _AUTHOR_NAMED().findall(text) if ":" in text else []
    for makers in (*after_a_slash, *after_a_label):
        yield from responsibility(_NEXT_PIECE.split(makers)[0].strip(), place)


def description(text: str, place: Place) -> Iterator[Fact]:
    """Yield facts about the people whom an abstract or a physical description mentions.

    A text that may credit somebody, such as `Mit Bildern von Erika Jung`, is yielded to be searched for names later.
    Each name with life dates is yielded as a Contributor. Nothing else in the text is read.
    """
    yield from _statement_if_maker_named(text, place)
    yield from mentions.in_text(text, place)


def contents(text: str, place: Place) -> Iterator[Fact]:
    """Yield the possible contributors and the signs of a translation in a table of contents.

    Each heading is read, and capitalised words that punctuation sets apart count as a name. An example is `Der Wolf /
    Erika Jung -- Vorwort von Max Alt -- Alt, Max: Die Mühle`.
    """
    yield from headings(text, place)
    for found in _NAME_SET_APART().finditer(text):
        name = found[found.lastindex or 0]
        if not _A_DIVISION().search(name):
            yield ResponsibilityStatement(place=place, value=found[0], text=name)


def headings(text: str, place: Place) -> Iterator[Fact]:
    """Yield the facts in chapter headings that point to contributors or to a translation.

    A passage such as `Vorwort von Max Alt` is yielded to be searched for names later. A name with life dates gives a
    Contributor, and a language in brackets gives a Translation.

    Unlike `contents`, this function does not take two capitalised words for a name just because punctuation sets them
    apart. In a heading such words are seldom a name.
    """
    for piece in _NEXT_PIECE.split(text):
        heading, *makers = piece.strip().split(" / ")
        for each in (*makers, *(_NAME_FIRST().findall(heading) if ": " in heading else ())):
            yield ResponsibilityStatement(place=place, value=each, text=each)
        if _may_name_a_maker(heading) or _TWO_CAPITALS.search(heading):
            yield ResponsibilityStatement(place=place, value=heading, text=heading, field="contents")
        yield from _marked_as_translated(heading, place)
        yield from mentions.in_text(piece, place)


def is_made_anew(text: str) -> bool:
    """Tell whether a text speaks of a new translation or edition, as in `neu übersetzt` or `Neuausgabe`.

    An online resource that says so may be an edition of its own, and not just a scan of an old print.
    """
    return bool(_MADE_ANEW().search(text))


def _statement_if_maker_named(text: str, place: Place) -> Iterator[ResponsibilityStatement]:
    """Yield a title or an abstract as a ResponsibilityStatement, if the text may credit a contributor.

    Examples are `Bilder von Erika Jung` and `Bilder: Erika Jung`. The statement is searched for names later.
    """
    if _may_name_a_maker(text):
        yield ResponsibilityStatement(place=place, value=text, text=text, field="other")


def _may_name_a_maker(text: str) -> bool:
    """Tell whether a text may credit a contributor, as `Bilder von Erika Jung` and `Bilder: Erika Jung` do.

    The text must have a word for "by" after another word, or a label such as `Bilder:`. Nothing else can introduce a
    contributor in a title or a note, and most texts have neither.
    """
    if _BY.search(text):
        return True
    return any(word_class_of(plain_words(word)) in LEADS_TO_A_MAKER for word in _LABEL.findall(text))


def leads_to_original(label: str, *, printed: bool) -> bool:
    """Tell from a catalogue link's label, such as `Druckausg.`, whether the link leads to the print that was scanned.

    The same link fields also lead from a reprint or a translation to its source, and those links do not count. A link
    without a label normally counts.

    `printed` means that the linking catalogue record itself describes a print. A label is then required, and a vague
    label such as `Original` is not enough.
    """
    if REPRINT.search(label):
        return False
    if printed:
        return bool(re.search(r"druck|print|(?:elektron|digital).* von", label, re.I))
    return not label or bool(re.search(r"druck|print|reprodu.* (?:von|of)|digital.* von|primär|original", label, re.I))


_ARRANGEMENT = WordList("media", "arrangement")


def arrangement(text: str, place: Place) -> Iterator[Fact]:
    """Yield the fact that a work is an arrangement of music, if its uniform title has `arr.` or `Klavierauszug`."""
    if _ARRANGEMENT.matches(text):
        yield Arrangement(place=place, value=text)
