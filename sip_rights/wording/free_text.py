"""Finds facts that bear on copyright (contributors, translations, years) in free-text metadata of any format.

There is one function for each kind of field. A text that may name contributors is yielded as a ResponsibilityStatement,
and parsed later, once the creators in the catalogue are known.
"""

from collections.abc import Iterator

from sip_rights.base.language import Place
from sip_rights.base.words import plain_words
from sip_rights.facts.model import ET_AL
from sip_rights.facts.raw import Arrangement, Contributor, Fact, ResponsibilityStatement, Translation
from sip_rights.wording import media
from sip_rights.wording.dates import later_years
from sip_rights.wording.patterns import lazy
from sip_rights.wording.responsibility import mentions
from sip_rights.wording.responsibility.word_classes import AND_OTHERS, FROM_A_LANGUAGE, LEADS_TO_A_MAKER, word_class_of
from sip_rights.wording.word_lists import WordList

_TRANSLATED = WordList("free_text", "translated")
_TRANSLATION_OF = WordList("free_text", "translation-of")
_LANGUAGE_IN_BRACKETS = WordList("free_text", "language-in-brackets")
_LANGUAGE_AT_THE_END = WordList("free_text", "language-at-the-end")
_MADE_ANEW = WordList("free_text", "made-anew")
_BY_AFTER_A_WORD = WordList("free_text", "by-after-a-word")
_OPENING_BY = WordList("free_text", "opening-by")
_DIVISION = WordList("free_text", "division")
_LIKE_A_CREDIT_LINE = WordList("free_text", "like-a-credit-line")
_AUTHOR_NAMED = WordList("free_text", "author-named")
_TAKEN_FROM = WordList("free_text", "taken-from")
_CONTAINS = WordList("free_text", "contains")
_ARRANGEMENT = WordList("media", "arrangement")
_REPRINT = WordList("free_text", "reprint")
_LINK_TO_A_PRINT = WordList("free_text", "link-to-a-print")
_LINK_TO_AN_ORIGINAL = WordList("free_text", "link-to-an-original")
_LABEL = lazy(r"\b([^\W\d]+)\.? ?[:,] ?[^\W\da-z]")
_TWO_CAPITALS = lazy(r"\b[^\W\da-z]\w*\.? [^\W\da-z]")
_NEXT_PIECE = lazy(r"--|\. [-–] | — ")
_NAME_FIRST = lazy(r"(?:^|[:;] )([^\W\da-z][\w-]+, [^\W\da-z][\w. -]{0,30}): ")
_FULL_NAME = r"([A-ZÄÖÜ][\w.-]{0,30}(?: [A-ZÄÖÜ][\w.-]{0,30}){1,2})"
_NAME_SET_APART = lazy(rf"(?:^|(?:--|[;:]) ?){_FULL_NAME}: |\({_FULL_NAME}\)|\w/ ?{_FULL_NAME}")
_SENTENCE_END = lazy(r"(?<=[a-zß-ÿ]{4})[.!?] |--| [–—] ")
_LONGEST_CREDIT = 200
"""How many characters after an opening "by" are read as a credit line."""


def responsibility(text: str, place: Place) -> Iterator[Fact]:
    """Yield facts about the contributors in a title page's credit line, such as `von Karl Altmann u. a.`

    These are the line itself, to be searched for names later, the people whom it names with life dates, and a
    contributor "et al." if it says that there are others.
    """
    return _credit_line(text, place, is_whole_field=True)


def _credit_line(text: str, place: Place, *, is_whole_field: bool = False) -> Iterator[Fact]:
    """Yield the facts in a credit line, which may be a field of its own or a passage in a note."""
    if text:
        if AND_OTHERS.matches(text):
            yield Contributor(place=place, value=text, name=ET_AL)
        yield ResponsibilityStatement(place=place, value=text, text=text, is_whole_field=is_whole_field)
        yield from mentions.in_text(text, place)


def _sentences_that_open_with_by(text: str, place: Place) -> Iterator[Fact]:
    """Yield each sentence such as `Von Erika Jung.` in a note or an abstract, to be read like a credit line."""
    for found in _OPENING_BY.compiled.finditer(text):
        sentence = _SENTENCE_END().split(text[found.start() : found.start() + _LONGEST_CREDIT])[0]
        yield ResponsibilityStatement(place=place, value=sentence, text=sentence)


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
    if _LANGUAGE_AT_THE_END.matches(text):
        yield Translation(place=place, value=text)


def _marked_as_translated(text: str, place: Place) -> Iterator[Fact]:
    """Yield the fact that a work is a translation, if its title has a language in brackets, as in `Hamlet <dt.>`."""
    if any(bracket in text for bracket in "<[(") and _LANGUAGE_IN_BRACKETS.matches(text):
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
    if _TRANSLATION_OF.matches(text):
        yield Translation(place=place, value=text)


def note(text: str, place: Place) -> Iterator[Fact]:
    """Yield the facts that bear on copyright in a cataloguer's general note on a work.

    These are signs of a translation, of a recording or of an unpublished work, a year of printing or making, people
    with life dates, and passages to be searched later for contributors' names. A note that begins like `Enthält:` is
    also read as a table of contents.
    """
    if _TRANSLATED.matches(text) or FROM_A_LANGUAGE.matches(text):
        yield Translation(place=place, value=text)
    yield from later_years.in_note(text, place)
    yield from media.note(text, place)
    if _CONTAINS.matches(text):
        yield from contents(text, place)
        return
    yield from _marked_as_translated(text, place)
    if _TWO_CAPITALS().search(text) or _may_name_a_maker(text):
        yield ResponsibilityStatement(place=place, value=text, text=text, field="note")
    yield from mentions.in_text(text, place)
    if _TAKEN_FROM.matches(text):
        return
    yield from _sentences_that_open_with_by(text, place)
    after_a_slash = filter(_LIKE_A_CREDIT_LINE.matches, text.split(" / ")[1:])
    after_a_label = _AUTHOR_NAMED.compiled.findall(text) if ":" in text else []
    for makers in (*after_a_slash, *after_a_label):
        yield from _credit_line(_NEXT_PIECE().split(makers)[0].strip(), place)


def description(text: str, place: Place) -> Iterator[Fact]:
    """Yield facts about the people whom an abstract or a physical description mentions.

    A text that may credit somebody, such as `Mit Bildern von Erika Jung` or `Von Erika Jung`, is yielded to be searched
    for names later. Each name with life dates is yielded as a Contributor. Nothing else in the text is read.
    """
    yield from _statement_if_maker_named(text, place)
    yield from _sentences_that_open_with_by(text, place)
    yield from mentions.in_text(text, place)


def contents(text: str, place: Place) -> Iterator[Fact]:
    """Yield the possible contributors and the signs of a translation in a table of contents.

    Each heading is read, and capitalised words that punctuation sets apart count as a name. An example is `Der Wolf /
    Erika Jung -- Vorwort von Max Alt -- Alt, Max: Die Mühle`.
    """
    yield from headings(text, place)
    for found in _NAME_SET_APART().finditer(text):
        name = found[found.lastindex or 0]
        if not _DIVISION.matches(name):
            yield ResponsibilityStatement(place=place, value=found[0], text=name)


def headings(text: str, place: Place) -> Iterator[Fact]:
    """Yield the facts in chapter headings that point to contributors or to a translation.

    A passage such as `Vorwort von Max Alt` is yielded to be searched for names later. A name with life dates gives a
    Contributor, and a language in brackets gives a Translation.

    Unlike `contents`, this function does not take two capitalised words for a name just because punctuation sets them
    apart. In a heading such words are seldom a name.
    """
    for piece in _NEXT_PIECE().split(text):
        heading, *makers = piece.strip().split(" / ")
        for each in (*makers, *(_NAME_FIRST().findall(heading) if ": " in heading else ())):
            yield ResponsibilityStatement(place=place, value=each, text=each)
        if _may_name_a_maker(heading) or _TWO_CAPITALS().search(heading):
            yield ResponsibilityStatement(place=place, value=heading, text=heading, field="contents")
        yield from _marked_as_translated(heading, place)
        yield from mentions.in_text(piece, place)


def is_made_anew(text: str) -> bool:
    """Tell whether a text speaks of a new translation or edition, as in `neu übersetzt` or `Neuausgabe`.

    An online resource that says so may be an edition of its own, and not just a scan of an old print.
    """
    return _MADE_ANEW.matches(text)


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
    if _BY_AFTER_A_WORD.matches(text):
        return True
    return any(word_class_of(plain_words(word)) in LEADS_TO_A_MAKER for word in _LABEL().findall(text))


def is_reprint(label: str) -> bool:
    """Tell whether a label, such as `Nachdruck von`, leads from a reprint or a translation to its source."""
    return _REPRINT.matches(label)


def leads_to_original(label: str, *, printed: bool) -> bool:
    """Tell from a catalogue link's label, such as `Druckausg.`, whether the link leads to the print that was scanned.

    The same link fields also lead from a reprint or a translation to its source, and those links do not count. A link
    without a label normally counts.

    `printed` means that the linking catalogue record itself describes a print. A label is then required, and a vague
    label such as `Original` is not enough.
    """
    if is_reprint(label):
        return False
    if printed:
        return _LINK_TO_A_PRINT.matches(label)
    return not label or _LINK_TO_AN_ORIGINAL.matches(label)


def arrangement(text: str, place: Place) -> Iterator[Fact]:
    """Yield the fact that a work is an arrangement of music, if its uniform title has `arr.` or `Klavierauszug`."""
    if _ARRANGEMENT.matches(text):
        yield Arrangement(place=place, value=text)
